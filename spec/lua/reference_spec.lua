-- The reference is whole, and what is made from it is current.
local lu = require("luaunit")
local luapert = require("luapert")
local manual = require("luapert.manual")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

function tests.test_the_index_names_every_area()
  local files = { "init.lua" }
  for _, area in ipairs((require("luapert.reference"))) do
    files[#files + 1] = area .. ".lua"
  end
  table.sort(files)
  lu.assertEquals(files, folder.list("lua/luapert/reference"))
end

function tests.test_each_name_of_a_new_session_has_one_entry_and_no_other_has_any()
  local balance = {}
  for name in pairs(luapert.session()) do
    balance[name] = -1
  end
  for _, entry in ipairs(manual.entries()) do
    local count = (balance[entry.name] or 0) + 1
    balance[entry.name] = count ~= 0 and count or nil
  end
  lu.assertEquals(balance, {}, "-1 lacks an entry, and 1 has one too many")
end

function tests.test_each_example_uses_its_command()
  for _, entry in ipairs(manual.entries()) do
    lu.assertStrContains(entry.example, entry.name)
  end
end

function tests.test_the_generated_files_are_current()
  for path, text in pairs(require("tools.docs.files")) do
    lu.assertTrue(folder.read(path) == text, path .. " is out of date: run `make docs`")
  end
end

function tests.test_the_annotations_are_lua_that_declares_every_command()
  local declared = {}
  assert(loadfile("lua/annotations/luapert.lua", "t", declared))()
  for _, entry in ipairs(manual.entries()) do
    lu.assertEquals(type(declared[entry.name]), entry.params and "function" or "nil", entry.name)
  end
end

local function help(input)
  local result = process.luapert({}, { input = input })
  lu.assertEquals(result.stderr, "")
  return result.stdout
end

function tests.test_help_shows_an_entry_with_its_example()
  local shown = help("help(ToCanonical)")
  lu.assertStrMatches(shown, "ToCanonical%(x: Expression%).*Example:\n.*ToCanonical.*")
  lu.assertEquals(help('help("ToCanonical")'), shown)
  lu.assertEquals(help("?ToCanonical"), shown)
end

function tests.test_help_lists_and_searches()
  local listing = help("help()")
  for _, entry in ipairs(manual.entries()) do
    lu.assertStrContains(listing, entry.name)
  end
  lu.assertStrContains(help("?canonical"), "ToCanonical")
  lu.assertNotStrContains(help("?canonical"), "DefConstantSymbol")
  lu.assertStrContains(help("?zzz"), 'No command mentions "zzz"')
  lu.assertStrContains(help("help(print)"), "not a command")
end

return tests
