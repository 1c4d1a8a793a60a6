-- The fuzz targets without the fuzzer: their seeds, and each kind of input that was a fault.
local lu = require("luaunit")
local checks = require("spec.fuzz.checks")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local script = require("luapert.xact.script")
local sessions = require("luapert.session")

local tests = {}

local MUTATIONS = 100

for _, name in ipairs { "parse", "script", "load" } do
  tests["test_" .. name .. "_accepts_its_seeds_and_survives_their_mutations"] = function()
    local target = require("spec.fuzz." .. name)
    local seeds = target.seeds()
    for _, seed in ipairs(seeds) do
      local is_accepted, refusal = target.run(seed)
      lu.assertTrue(is_accepted or checks.is_limit(refusal), refusal)
    end
    for number = 1, MUTATIONS do
      target.run(target.mutate(seeds[number % #seeds + 1], number) or "")
    end
  end
end

--- The last line that a script prints, or its error.
local function outcome_of(text, options)
  local session, last = prelude(), nil
  session.SetOptions(options or {})
  local _, refusal = checks.attempt(text, script.run, session, text, "test.wl", function(line)
    last = line
  end)
  return refusal or last
end

local function assert_outcomes(cases, options)
  for _, case in ipairs(cases) do
    lu.assertStrContains(outcome_of(case[1], options), case[2], false, case[1]:sub(1, 80))
  end
end

function tests.test_false_is_a_value()
  assert_outcomes { { "False", "False" }, { "x = 1 == 2; {x, x}", "{False, False}" } }
end

function tests.test_depth_and_length_meet_limits_of_the_reader_and_not_of_lua()
  assert_outcomes {
    { ("(*"):rep(5000) .. ("*)"):rep(5000) .. " 7", "7" },
    { ("(*"):rep(50000), "never closed" },
    { "r = #[#] &; r[r]", "nested too deeply" },
    { "r = V[#[#], Option -> 1] &; r[r]", "nested too deeply" },
    { 'x = "ab"; ' .. ("x = x <> x; "):rep(40), "bytes in a string" },
  }
end

function tests.test_the_time_limit_holds_for_many_quick_steps()
  local doublings = "u0[x_] := x; "
  for n = 1, 40 do
    doublings = doublings .. ("u%d[x_] := u%d[u%d[x]]; "):format(n, n - 1, n - 1)
  end
  assert_outcomes({
    { "999999999999!", "TimeLimit" },
    { doublings .. "u40[1]", "TimeLimit" },
    { "x = {}; " .. ("x = {x, x}; "):rep(60), "TimeLimit" },
    { "x = {1}; " .. ("x = Join[x, x]; "):rep(60), "TimeLimit" },
  }, { TimeLimit = 0.001 })
  local _ENV = prelude()
  SetOptions { TimeLimit = 1e-6 }
  lu.assertErrorMsgContains("TimeLimit", Parse, ("2 "):rep(1000))
end

function tests.test_a_long_text_means_what_a_short_one_does()
  lu.assertTrue(prelude().Parse("(2 == 2)" .. (" "):rep(2000)))
end

function tests.test_an_escape_must_stand_for_a_character()
  assert_outcomes {
    { [=[DefManifold[N, 2, IndexRange[\:d800, z]]]=], [[\:d800 is not supported]] },
    { [=[DefManifold[N, 2, IndexRange[y, \|ffffff]]]=], [[\|ffffff is not supported]] },
    { [=[DefManifold[N, 2, IndexRange[y, \|10ffff]]]=], "of one alphabet" },
  }
end

function tests.test_no_derivative_arises_that_cannot_be_written()
  assert_outcomes {
    { "Parse[ToString[Perturbation[Derivative[1000][V][phi[]]]]]", "Derivative[1001][V]" },
    { "Perturbation[Derivative[2^20][V][phi[]]]", "limit of 1048576" },
  }
end

function tests.test_a_load_that_fails_on_its_last_value_defines_nothing()
  local scratch <close> = folder.temporary()
  local _ENV = luapert.session()
  DefChart("B", DefManifold("M", 2, "a b"), "r t")
  Save(scratch:file("x.lpt"), { x = { r / (1 + t) } })
  local reader, number = luapert.session(), 0
  repeat
    lu.assertFalse(reader.IsDefined("B"), number)
    number = number + 1
    sessions.context(reader).internal.fail_allocation(number)
    local is_loaded = pcall(reader.Load, scratch:file("x.lpt"))
    sessions.context(reader).internal.fail_allocation(0)
  until is_loaded
end

function tests.test_a_factorial_is_the_product_of_its_factors()
  assert_outcomes { { "{0!, 1!, 2!, 25!}", "{1, 1, 2, 15511210043330985984000000}" } }
end

return tests
