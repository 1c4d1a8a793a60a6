-- Every example in the reference, the README and docs/ runs and prints what it says.
local lu = require("luaunit")
local examples = require("spec.support.examples")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}
local root = os.getenv("PWD")

--- In a process and a folder of its own, since an example may write files.
local function test_of(check, subject)
  return function()
    local scratch <close> = folder.temporary()
    local script = ([[
      package.path = %q .. package.path
      local problems = require("spec.support.examples").%s(%q)
      assert(#problems == 0, table.concat(problems, "\n\n"))
    ]]):format(root .. "/?.lua;", check, subject)
    local result = process.luapert({ "-e", script }, { cwd = scratch.path })
    if result.status ~= 0 then
      lu.fail(result.stderr)
    end
  end
end

for _, area in ipairs((require("luapert.reference"))) do
  tests["test_reference_of_" .. area] = test_of("check_area", area)
end

tests.test_readme = test_of("check_page", root .. "/README.md")
for _, file in ipairs(folder.list("docs")) do
  local page = file:match("^(.*)%.md$")
  if page and page ~= "reference" then
    tests["test_page_" .. page] = test_of("check_page", root .. "/docs/" .. file)
  end
end

local function count_problems(code)
  return #examples.check(code, "example", setmetatable({}, { __index = _G }))
end

function tests.test_an_example_that_tells_the_truth_passes()
  lu.assertEquals(count_problems("print(0)\nprint(1, 2) --> 1  2"), 0)
  lu.assertEquals(count_problems("for i = 1, 2 do\nprint(i)\nend\n--> 1\n--> 2"), 0)
end

function tests.test_an_example_that_does_not_fails()
  lu.assertEquals(count_problems("print(1) --> 2"), 1)
  lu.assertEquals(count_problems("print(1) --> 1\nlocal x = 1 --> 1"), 1)
  lu.assertEquals(count_problems("print('1\\n2') --> 1"), 1)
  lu.assertEquals(count_problems("error('no')"), 1)
  lu.assertEquals(count_problems("print("), 1)
end

function tests.test_only_lua_blocks_run_and_they_keep_their_lines()
  lu.assertEquals(examples.code_of("a\n```sh\nb\n```\n```lua\nc\n```\nd"), "\n\n\n\n\nc\n\n")
end

return tests
