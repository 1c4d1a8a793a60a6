local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_fractions_are_in_lowest_terms()
  local _ENV = prelude()
  lu.assertEquals(InputForm(Rational(-1, -3)), "1/3")
  lu.assertEquals(InputForm(Rational("-600000000000000000000", "+400000000000000000000")), "-3/2")
  lu.assertTrue(Rational(7) == Rational(14.0, 2))
end

function tests.test_coefficients_do_not_overflow()
  local _ENV = prelude()
  lu.assertTrue((v(a) / 3 ^ 20) / 3 ^ 20 == v(a) * Rational(1, "12157665459056928801"))
  lu.assertEquals(InputForm(Rational(math.maxinteger) + 1), "9223372036854775808")
  lu.assertEquals(InputForm(-Rational(math.mininteger)), "9223372036854775808")
  lu.assertEquals(InputForm(Rational(2) ^ 100), "1267650600228229401496703205376")
end

function tests.test_a_float_is_the_fraction_that_it_rounds()
  local _ENV = prelude()
  math.randomseed(1)
  for _ = 1, 2000 do
    local p = math.random(-10 ^ math.random(6), 10 ^ math.random(6))
    local q = math.random(10 ^ math.random(6))
    lu.assertTrue(IsZero(Rational(p, q) - p / q), p .. "/" .. q)
  end
  for _, pair in ipairs { { 1, 1000000 }, { 999999, 1000000 }, { 1000000, 999999 } } do
    lu.assertTrue(IsZero(Rational(pair[1], pair[2]) - pair[1] / pair[2]))
  end
  lu.assertTrue(IsZero(Rational("9007199254740991") - (2 ^ 53 - 1)))
end

function tests.test_a_float_may_have_been_rounded_a_few_times()
  local _ENV = prelude()
  lu.assertTrue((1 - 1 / 3) * v(a) == Rational(2, 3) * v(a))
  lu.assertTrue((0.1 + 0.2) * v(a) == Rational(3, 10) * v(a))
  lu.assertTrue((1 / 2 - 1 / 3 - 1 / 7) * v(a) == v(a) / 42)
  lu.assertTrue(0.1 * 3 * 10 * v(a) == 3 * v(a))
end

function tests.test_any_other_float_is_refused()
  local _ENV = prelude()
  for float in ("math.pi 0.3+1e-13 2^53 -2^53 1/1000001 1000001/2 1e-300 1/0 0/0"):gmatch("%S+") do
    refuses(_ENV, ("(%s) * phi()"):format(float), "Rational")
  end
end

function tests.test_rational_takes_whole_numbers_only()
  local _ENV = prelude()
  refuses(_ENV, "Rational(1, 0)", "zero")
  refuses(_ENV, 'Rational("1.5", 2)', "1.5")
  refuses(_ENV, "Rational(1.5, 2)", "1.5")
  refuses(_ENV, "Rational(1, nil)", "nil")
  refuses(_ENV, "Rational(kappa, 2)", "integers")
end

return tests
