-- Random values keep their numbers, in the normal form and in compiled C. `make test-scalars` runs
-- many more of them.
local lu = require("luaunit")
local random_values = require("spec.support.random_values")

local tests = {}

local ASKED = math.tointeger(os.getenv("LUAPERT_FORMULAS") or "")

function tests.test_values_agree_with_ball_arithmetic_on_the_formula_as_typed()
  local count = ASKED or 500
  local tally = random_values.judge(1, count)
  local refused = 0
  for reason, formulas in pairs(tally.refusals) do
    refused = refused + #formulas
    if ASKED then
      print(("%d refused, such as %s: %s"):format(#formulas, formulas[1], reason))
    end
  end
  if ASKED then
    print(("%d formulas, %d points, %d in C"):format(count, tally.points, tally.compiled))
    print(("%d in C are within only the typed formula's error bound"):format(tally.unlucky))
  end
  lu.assertEquals(tally.faults, {})
  lu.assertTrue(tally.points > 2 * count and tally.compiled > 2 * count)
  lu.assertTrue(refused < count / 50)
end

function tests.test_formulas_that_only_the_long_run_meets()
  for _, seed in ipairs { 10729, 47000 } do
    lu.assertEquals(random_values.judge(seed, seed).faults, {})
  end
end

return tests
