-- What tools/test_release.sh lets pass in the manual of an earlier release, and what it does not.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

local function run_page(code)
  local release <close> = folder.temporary()
  release:write("page.md", "```lua\n" .. code .. "\n```\n")
  return process.luapert { "tools/run_old_page.lua", release.path, "page.md" }
end

function tests.test_a_page_that_prints_what_it_says_passes_in_silence()
  lu.assertEquals(run_page("print(delta(a, -a)) --> 4"), { status = 0, stdout = "", stderr = "" })
end

function tests.test_another_form_is_reported_and_passes()
  local result = run_page("print('b + a', true) --> a + b true")
  lu.assertStrMatches(result.stderr, "Prints another form: page.md:2: .*a %+ b.*b %+ a.*")
  lu.assertEquals(result.status, 0)
end

function tests.test_an_error_or_a_lost_truth_fails()
  for _, code in ipairs { "NoSuchCommand()", "print(", "print(phi() == psi()) --> true" } do
    local result = run_page(code)
    lu.assertStrMatches(result.stderr, "Broken: page.md.*")
    lu.assertEquals(result.status, 1)
  end
end

function tests.test_missing_history_is_named()
  local result = process.run { "tools/test_release.sh", ".", ("0"):rep(40) }
  lu.assertStrContains(result.stderr, "the history of this copy does not hold it")
  lu.assertEquals(result.status, 1)
end

return tests
