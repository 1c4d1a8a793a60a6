-- Runs the specs that are named, or all of them. A name is that of a file without "_spec.lua", or
-- of a folder in spec/. Options go to LuaUnit:
--
--   build/luapert spec/run.lua core/canonical verify --pattern dummy --verbose
local lu = require("luaunit")
local folder = require("spec.support.folder")

local names, options = {}, {}
for _, word in ipairs(arg) do
  table.insert((#options > 0 or word:find("^%-")) and options or names, word)
end

local function is_named(path, name)
  return path:find("/" .. name .. "/", 1, true) or path:find("/" .. name .. "_spec.lua", 1, true)
end

local paths, used = {}, {}
for _, path in ipairs(folder.find("spec", "*_spec.lua")) do
  local is_wanted = #names == 0
  for _, name in ipairs(names) do
    if is_named(path, name) then
      is_wanted, used[name] = true, true
    end
  end
  paths[#paths + 1] = is_wanted and path or nil
end
for _, name in ipairs(names) do
  if not used[name] then
    io.stderr:write(("spec/ has no folder %s and no file %s_spec.lua\n"):format(name, name))
    os.exit(2, true)
  end
end

--- A file that does not load is one failing test, so that the other files still run.
local function load_tests(path)
  local loaded, tests = xpcall(dofile, debug.traceback, path)
  if loaded and type(tests) == "table" then
    return tests
  end
  return {
    test_the_file_loads = function()
      lu.fail(loaded and "the file does not return a table of tests" or tests)
    end,
  }
end

local suites = {}
for i, path in ipairs(paths) do
  suites[i] = { path:match("([^/]*)_spec%.lua$"), load_tests(path) }
end

local runner = lu.LuaUnit.new()
runner:initFromArguments("--output", "text", table.unpack(options))
runner:registerSuite()
runner:internalRunSuiteByInstances(suites) -- runSuiteByInstances takes one option at most
runner:unregisterSuite()

local result = runner.result
local skipped = result.skippedCount > 0 and (", %d skipped"):format(result.skippedCount) or ""
print(("%d passed, %d failed%s"):format(result.successCount, result.notSuccessCount, skipped))
os.exit(result.notSuccessCount == 0 and result.successCount > 0, true)
