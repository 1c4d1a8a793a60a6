local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_powers_merge()
  local _ENV = prelude()
  lu.assertTrue((3 * phi() ^ 2) ^ 2 == 9 * phi() ^ 4)
  lu.assertTrue(phi() ^ (1 / 3) * phi() ^ (2 / 3) == phi())
  lu.assertTrue(phi() ^ alpha * phi() ^ (1 - alpha) == phi())
  lu.assertTrue(IsZero(phi() ^ 0 - 1))
  lu.assertTrue((phi() + psi()) ^ 2 == phi() ^ 2 + 2 * phi() * psi() + psi() ^ 2)
  lu.assertTrue(IsZero(v(a) * v(-a) / (v(b) * v(-b)) - 1))
end

function tests.test_a_divisor_gives_up_its_repeated_factors()
  local _ENV = prelude()
  local x, y, square = phi(), psi(), v(a) * v(-a)
  lu.assertTrue(1 / (x + kappa) ^ 2 == (x + kappa) ^ -2)
  lu.assertTrue(1 / (1 - square / 2) ^ 3 == (1 - square / 2) ^ -3)
  lu.assertTrue(1 / (x * (1 + y) ^ 2 * (x - y)) == 1 / x / (1 + y) / (1 + y) / (x - y))
  lu.assertTrue(1 / (1 + x / kappa) == kappa / (kappa + x))
  lu.assertTrue(Sqrt(1 - x ^ 2) / (1 - x ^ 2) == 1 / Sqrt(1 - x ^ 2))
  refuses(_ENV, "1 / (1 / (1 + phi()) + phi() / (1 + phi()) - 1)", "zero")
end

function tests.test_a_divisor_that_is_zero_in_disguise_is_refused()
  local _ENV = prelude()
  for _, x in ipairs {
    phi() / (phi() + psi()) + psi() / (phi() + psi()) - 1,
    Sin(phi()) ^ 2 + Cos(phi()) ^ 2 - 1,
    Sqrt(1 + phi()) ^ 3 - (1 + phi()) * Sqrt(1 + phi()),
  } do
    disguised = x
    for _, quotient in ipairs { "1 / disguised", "disguised / disguised", "disguised ^ -0.5" } do
      refuses(_ENV, quotient, "division by zero")
    end
    refuses(_ENV, "disguised ^ 0", "indeterminate")
    lu.assertTrue((x + 1) / (x + 1) == x + 1)
  end
end

function tests.test_roots_assume_no_sign()
  local _ENV = prelude()
  lu.assertTrue(Sqrt(phi()) ^ 2 == phi())
  lu.assertFalse(Sqrt(phi() ^ 2) == phi())
  lu.assertFalse(Sqrt(phi() * psi()) == Sqrt(phi()) * Sqrt(psi()))
  lu.assertFalse(Sqrt(-phi()) * Sqrt(-psi()) == Sqrt(phi()) * Sqrt(psi()))
  lu.assertTrue(Sqrt(-Detg()) * Sqrt(-Detg()) == -Detg())
end

function tests.test_roots_of_numbers_are_exact()
  local _ENV = prelude()
  lu.assertTrue(Sqrt(9 / 4) == Rational(3, 2))
  lu.assertTrue(Sqrt(8) == 2 * Sqrt(2))
  lu.assertTrue(Sqrt(2) * Sqrt(3) == Sqrt(6))
  lu.assertTrue(1 / Sqrt(2) == Sqrt(2) / 2)
end

function tests.test_rational_functions_are_in_lowest_terms()
  local _ENV = prelude("dim")
  lu.assertEquals(#((dim ^ 2 - 1) / (dim - 1) - dim - 1), 0)
  lu.assertEquals(#(v(a) / (dim - 1) - v(a) / (dim + 1) - 2 * v(a) / (dim ^ 2 - 1)), 0)
  lu.assertTrue(g(a, b) * g(-a, -b) / dim == kappa / kappa)
end

function tests.test_arguments_are_canonical()
  local _ENV = prelude()
  local vectors = v(a) * v(b) * v(c) * v(d)
  lu.assertTrue(IsZero(V(S(-a, -b) * S(-c, -d) * vectors) - V(S(-a, -c) * S(-b, -d) * vectors)))
  lu.assertFalse(U(phi(), psi()) == U(psi(), phi()))
end

function tests.test_derivatives_obey_the_chain_rule()
  local _ENV = prelude()
  local x, y, D = phi(), v(b) * A(-b), CD(-a)
  lu.assertTrue(D(U(x, y)) == Derivative(1, 0)(U)(x, y) * D(x) + Derivative(0, 1)(U)(x, y) * D(y))
  lu.assertTrue(D(x ^ alpha) == alpha * x ^ (alpha - 1) * D(x))
  lu.assertTrue(D(Sqrt(y)) == D(y) / (2 * Sqrt(y)))
  lu.assertTrue(D(Exp(2 * x)) == 2 * Exp(2 * x) * D(x))
  lu.assertTrue(D(Log(y)) == D(y) / y)
  lu.assertTrue(IsZero(D(Sin(x) ^ 2 + Cos(x) ^ 2)))
  lu.assertTrue(D(2 ^ x) == Log(2) * 2 ^ x * D(x))
  lu.assertTrue(IsZero(D(V(kappa))))
end

function tests.test_known_functions_have_known_derivatives()
  local _ENV = prelude()
  lu.assertTrue(Derivative(3)(Sin)(phi()) == -Cos(phi()))
  lu.assertTrue(Derivative(3)(Log)(phi()) == 2 / phi() ^ 3)
  lu.assertTrue(Derivative(0, 0)(U)(phi(), 1) == U(phi(), 1))
end

function tests.test_perturbations_obey_the_chain_rule()
  local _ENV = prelude()
  local first, second = Derivative(1)(V)(phi()), Derivative(2)(V)(phi())
  local expected = first * dphi(LI(2)) + second * dphi(LI(1)) ^ 2
  lu.assertTrue(ExpandPerturbation(Perturbation(V(phi()), 2)) == expected)
  local volume = Sqrt(-Detg())
  lu.assertTrue(ExpandPerturbation(Perturbation(volume)) == volume * h(LI(1), a, -a) / 2)
end

function tests.test_a_whole_power_is_perturbed_like_a_product_at_any_order()
  local _ENV = prelude()
  for _, x in ipairs { phi(), V(phi()) } do
    for order = 1, 6 do
      local stepwise = Perturbation(Perturbation(x ^ 3, order - 1))
      lu.assertTrue(Perturbation(x ^ 3, order) == stepwise)
    end
  end
  -- The partitions of n into at most two parts, and into at most three.
  lu.assertEquals(#Perturbation(phi() ^ 2, 300), 300 // 2 + 1)
  lu.assertEquals(#Perturbation(phi() ^ 3, 123), (123 + 3) ^ 2 // 12)
end

function tests.test_exp_undoes_log()
  local _ENV = prelude()
  lu.assertTrue(Exp(Log(1 + phi())) == 1 + phi())
  lu.assertTrue(Exp(psi() - Log(phi()) / 2) == Exp(psi()) / Sqrt(phi()))
  lu.assertTrue(phi() ^ (psi() + alpha) == phi() ^ alpha * phi() ^ psi())
  lu.assertEquals(WeightOf(Exp(Log(-Detg()))), 0)
end

function tests.test_weights_add()
  local _ENV = prelude()
  lu.assertEquals({ WeightOf(Detg() * rho()), WeightOf(1 / rho()), WeightOf(0) }, { 3, -1, 0 })
  lu.assertTrue(WeightOf(rho() ^ alpha) == alpha)
  refuses(_ENV, "rho() + phi()", "weight")
end

function tests.test_only_scalars_are_raised_or_divided_by()
  local _ENV = prelude()
  for _, code in ipairs { "v(a) ^ 2", "1 / v(a)", "2 ^ v(a)", "Sqrt(v(a))", "V(v(a))" } do
    refuses(_ENV, code, "{a}")
  end
  refuses(_ENV, "phi() / 0", "zero")
  refuses(_ENV, "1 / (MaxwellF(a, b) * S(-a, -b))", "zero")
end

function tests.test_the_orders_of_nested_derivatives_add_up()
  local _ENV = prelude()
  local nested = Derivative(1, 2)(Derivative(1, 0)(U))
  lu.assertTrue(nested(phi(), psi()) == Derivative(2, 2)(U)(phi(), psi()))
  lu.assertTrue(Derivative(1)(Derivative(1)(Sin))(phi()) == -Sin(phi()))
  refuses(_ENV, "Derivative(1)(Derivative(1, 0)(U))", "1 and 2 orders")
  refuses(_ENV, "Derivative(1)(Sqrt)", "write a root as a power")
end

return tests
