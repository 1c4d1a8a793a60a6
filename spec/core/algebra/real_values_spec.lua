-- The rules for powers, roots and functions keep real values, signs included.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local real_scalars = require("spec.support.real_scalars")

local tests = {}

local FORMULAS = 1500
local dual = real_scalars.dual

local function always(x)
  return function()
    return x
  end
end

--- Fields on a line with the metric 1, where a contraction is a product.
local function random_point()
  local function number()
    return (math.random() * 2 + 0.2) * (math.random(3) == 1 and -1 or 1)
  end
  local names = { kappa = dual(number()), alpha = dual(number()), a = dual(0) }
  for name in ("phi psi v A"):gmatch("%S+") do
    names[name] = always(dual(number(), number()))
  end
  for name in ("bcdefijklmnpq"):gmatch(".") do
    names[name] = names.a
  end
  function names.Scalar(x)
    return x
  end
  function names.PD()
    return function(x)
      return dual(x.slope)
    end
  end
  return names
end

local function check(formula, result, of, point)
  local expected = real_scalars.value(formula, point)
  if not expected then
    return false
  end
  local found, why = real_scalars.value(result, point)
  local holds = why == "out of range"
    or found and real_scalars.agree(expected[of], found.value, expected, found)
  local report = "%s has the %s %s, but %s is %s"
  lu.assertTrue(holds, report:format(formula, of, expected[of], result, why or found.value))
  return found ~= nil
end

function tests.test_a_formula_keeps_its_value_and_its_slope()
  local session = prelude()
  local atoms = { "phi()", "phi()", "psi()", "kappa", "Scalar(v(a)*A(-a))" }
  local checked = 0
  for seed = 1, FORMULAS do
    math.randomseed(seed)
    local formula = real_scalars.formula(seed, atoms, { "alpha", "1 - alpha", "alpha/2", "psi()" })
    local built, x = pcall(real_scalars.build, session, formula)
    local texts = built
      and #x < 20
      and {
        value = session.InputForm(x),
        slope = session.InputForm(session.PD(-session.q)(x)),
      }
    for _ = 1, 3 do
      local point = random_point()
      lu.assertTrue(built or not real_scalars.value(formula, point), formula)
      for of, text in pairs(texts or {}) do
        checked = checked + (not text:find("%$") and check(formula, text, of, point) and 1 or 0)
      end
    end
  end
  lu.assertTrue(checked > 3 * FORMULAS)
end

function tests.test_a_value_in_a_chart_keeps_its_value_and_its_slope()
  local _ENV = prelude(2)
  DefChart("B", M, "r t")
  local checked = 0
  for seed = 1, FORMULAS do
    math.randomseed(seed)
    local atoms = { "r", "r", "t", "kappa", "Sin(r)", "Cos(r)", "Exp(t)", "(1 + r)" }
    local formula = real_scalars.formula(seed, atoms, { "alpha", "1 - alpha", "alpha/2", "t" })
    local built, texts = pcall(function()
      local x = real_scalars.build(_ENV, formula)
      return { value = InputForm(Components(x, B)), slope = InputForm(D(x, r)) }
    end)
    for _ = 1, 3 do
      local point = { alpha = dual(math.random()), r = dual(0.2 + 2.5 * math.random(), 1) }
      point.t, point.kappa = dual(0.2 + 2 * math.random()), dual(0.2 + 2 * math.random())
      lu.assertTrue(built or not real_scalars.value(formula, point), formula)
      for of, text in pairs(built and texts or {}) do
        checked = checked + (check(formula, text, of, point) and 1 or 0)
      end
    end
  end
  lu.assertTrue(checked > 3 * FORMULAS)
end

return tests
