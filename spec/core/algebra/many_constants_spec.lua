-- Coefficients that are long polynomials, in many constants.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

local function constants(session, count)
  local list = {}
  for i = 1, count do
    list[i] = session.DefConstantSymbol("k" .. i)
  end
  return list
end

-- `Sum` lets the addends of a long coefficient wait, where `+` adds them as they come.
function tests.test_a_sum_in_one_step_is_the_same_coefficient()
  local _ENV = prelude(4)
  local k, rules = constants(_ENV, 70), {}
  for i, constant in ipairs(k) do
    rules[i] = MakeRule { constant, 2 }
  end
  for seed = 1, 10 do
    math.randomseed(seed)
    local terms, one_by_one, at_two = {}, 0, 0
    for i = 1, 60 do
      local number = Rational(math.random(-9, 9), math.random(6))
      number = number * Rational(3) ^ math.random(0, seed * 6)
      local first, second = math.random(0, seed % 2 * 200 + 2), math.random(0, 2)
      terms[i] = number * k[math.random(70)] ^ first * k[math.random(70)] ^ second
      at_two = at_two + number * Rational(2) ^ (first + second)
      if seed % 4 == 0 and i % 25 == 0 then
        terms[i] = terms[i] / (k[1] - 1)
      end
      one_by_one = one_by_one + terms[i]
    end
    lu.assertEquals(InputForm(Sum(terms)), InputForm(one_by_one), seed)
    lu.assertTrue(IsZero(ReplaceAll(Sum(terms), rules) - at_two), seed)
    for i = 1, 60 do
      terms[60 + i] = -terms[61 - i]
    end
    lu.assertEquals(#Sum(terms), 0, seed)
  end
end

function tests.test_each_coefficient_of_a_long_polynomial()
  local _ENV = prelude(4)
  local k, terms = constants(_ENV, 100), {}
  for i, constant in ipairs(k) do
    terms[i] = i * constant + constant ^ 3
  end
  local x = Sum(terms) * v(a) / (kappa + 1)
  for i = 1, 100, 9 do
    lu.assertTrue(Coefficient(x, k[i]) == i * v(a) / (kappa + 1))
    lu.assertTrue(Coefficient(x, k[i], 0) == x - terms[i] * v(a) / (kappa + 1))
    lu.assertTrue(IsZero(Coefficient(x, k[i], 2)) and IsZero(Coefficient(x, k[i], -1)))
  end
end

function tests.test_a_system_in_many_unknowns_is_solved()
  local _ENV = prelude(4)
  local k, equations = constants(_ENV, 80), {}
  math.randomseed(1)
  for row = 1, 8 do
    local terms = { row == 8 and kappa or row }
    for i, constant in ipairs(k) do
      terms[i + 1] = math.random(-3, 3) * constant * (i == row and kappa or 1)
    end
    equations[row] = Sum(terms)
  end
  local rules = SolveConstants(equations, k)
  lu.assertEquals(#rules, 8)
  for _, equation in ipairs(equations) do
    lu.assertTrue(IsZero(ReplaceAll(equation, rules)))
  end
end

return tests
