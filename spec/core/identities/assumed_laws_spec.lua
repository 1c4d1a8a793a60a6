-- The laws of FullSimplification and IntegrateByParts under random assumptions.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_background = require("spec.support.random_background")

local tests = {}

local function for_cases(check)
  for number = 1, random_background.count do
    local _ENV = prelude()
    local background = random_background.new(_ENV, number)
    for seed = 1, background.is_overdetermined and 4 or 12 do
      math.randomseed(seed)
      check(_ENV, background, ("background %d, seed %d"):format(number, seed))
    end
  end
end

local function assert_form(_ENV, x, expected, case)
  lu.assertEquals(InputForm(x), InputForm(expected), case)
end

local function vanishes_on(_ENV, background, x)
  if background.model then
    return Verify(ReplaceAll(x, background.model), 0)
  end
  return #x == 0 or IsZero(Components(x, B))
end

local function with_a_term(_ENV, zero)
  zero = ToCanonical(zero)
  return zero, #zero > 0 and zero[math.random(#zero)] or zero
end

function tests.test_adding_an_assumed_zero_changes_neither_the_form_nor_the_value()
  for_cases(function(_ENV, background, case)
    local zero, term = with_a_term(_ENV, random_background.zero(_ENV, background))
    random_background.assume(_ENV, background)
    local form = FullSimplification(term)
    assert_form(_ENV, FullSimplification(zero), 0, case)
    if not background.is_overdetermined then
      assert_form(_ENV, FullSimplification(term - zero), form, case)
      assert_form(_ENV, FullSimplification(form), form, case)
    end
    Forget()
    lu.assertTrue(vanishes_on(_ENV, background, term - form), case)
  end)
end

function tests.test_a_divergence_is_dropped_and_nothing_else()
  for_cases(function(_ENV, background, case)
    local zero, term = with_a_term(_ENV, random_background.divergence(_ENV, background))
    random_background.assume(_ENV, background)
    local form = IntegrateByParts(term)
    assert_form(_ENV, IntegrateByParts(zero), 0, case)
    if not background.is_overdetermined then
      assert_form(_ENV, IntegrateByParts(term - zero), form, case)
    end
    Forget()
    if background.is_polynomial then
      local difference = Parse(InputForm(term - form)) -- which sheds the mark of the assumptions
      lu.assertTrue(IsTotalDerivative(ReplaceAll(difference, background.model)), case)
    end
  end)
end

return tests
