local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

function tests.test_coefficients_of_a_constant()
  local _ENV = prelude()
  local x = (1 + kappa * eps) ^ 3 * v(a) / (1 + kappa) + w(a) / eps ^ 2 + eps * A(a)
  lu.assertTrue(Coefficient(x, eps) == 3 * kappa / (1 + kappa) * v(a) + A(a))
  lu.assertTrue(Coefficient(x, eps, 0) == v(a) / (1 + kappa))
  lu.assertTrue(Coefficient(x, eps, -2) == w(a))
  lu.assertTrue(IsZero(Coefficient(x, eps, 4)))
  lu.assertTrue(Coefficient(LieD(eps * v(a))(phi()), eps) == LieD(v(a))(phi()))
end

function tests.test_coefficients_of_a_field_or_a_function()
  local _ENV = prelude()
  local kinetic = CD(-a)(phi()) * CD(a)(phi())
  local x = kinetic + (phi() + V(psi())) ^ 3
  lu.assertTrue(Coefficient(x, phi(), 2) == 3 * V(psi()))
  lu.assertTrue(Coefficient(x, phi(), 0) == kinetic + V(psi()) ^ 3)
  lu.assertTrue(Coefficient(x, V(psi())) == 3 * phi() ^ 2)
  lu.assertTrue(Coefficient(Exp(2 * phi()) * psi() + Exp(phi()), Exp(phi()), 2) == psi())
end

function tests.test_what_is_no_polynomial_has_no_coefficients()
  local _ENV = prelude()
  local hiding = { 1 / (1 + eps), Sqrt(eps), phi() ^ eps, V(eps * phi()), 1 / (eps + phi()) }
  for _, x in ipairs(hiding) do
    lu.assertErrorMsgContains("in eps: expand it with Series", Coefficient, x, eps)
  end
  lu.assertErrorMsgContains("in phi: expand it with Series", Coefficient, V(phi()), phi())
  for _, variable in ipairs { 2 * eps, eps + 1, v(a) * w(b), phi() ^ 2, 1 } do
    lu.assertErrorMsgContains("a variable must be", Coefficient, phi(), variable)
  end
end

function tests.test_known_taylor_series()
  local _ENV = prelude()
  local t = eps * phi()
  local known = {
    { 1 / (1 - eps - eps ^ 2), 1 + eps + 2 * eps ^ 2 + 3 * eps ^ 3 },
    { 1 / (1 + t) ^ 2, 1 - 2 * t + 3 * t ^ 2 - 4 * t ^ 3 },
    { Sqrt(1 + t), 1 + t / 2 - t ^ 2 / 8 + t ^ 3 / 16 },
    { Sqrt(4 + eps), 2 + eps / 4 - eps ^ 2 / 64 + eps ^ 3 / 512 },
    { Log(1 + t), t - t ^ 2 / 2 + t ^ 3 / 3 },
    { Sin(t) / Cos(t), t + t ^ 3 / 3 },
    { Exp(Sin(t)), 1 + t + t ^ 2 / 2 },
    { (1 + eps) ^ eps, 1 + eps ^ 2 - eps ^ 3 / 2 },
  }
  for _, case in ipairs(known) do
    lu.assertTrue(Series(case[1], eps, 3) == case[2], InputForm(case[1]))
  end
  lu.assertTrue(Series(phi() ^ (2 + eps), eps, 1) == phi() ^ 2 * (1 + eps * Log(phi())))
  lu.assertTrue(Series((1 + t) ^ kappa, eps, 2) == 1 + kappa * t + kappa * (kappa - 1) * t ^ 2 / 2)
end

function tests.test_known_laurent_series()
  local _ENV = prelude()
  lu.assertTrue(Series(1 / (Exp(eps) - 1), eps, 3) == 1 / eps - 1 / 2 + eps / 12 - eps ^ 3 / 720)
  lu.assertTrue(Series(Cos(eps) / Sin(eps) ^ 3, eps, 1) == 1 / eps ^ 3 - eps / 15)
  lu.assertTrue(Series((Sin(eps) - eps) / eps ^ 5, eps, 0) == -1 / (6 * eps ^ 2) + 1 / 120)
  lu.assertTrue(Series(1 / (eps ^ 2 * (1 - eps)), eps, -1) == 1 / eps ^ 2 + 1 / eps)
  lu.assertTrue(Series((1 + eps) ^ (1 / eps), eps, 1) == Exp(1) * (1 - eps / 2))
end

function tests.test_a_series_in_a_field()
  local _ENV = prelude()
  lu.assertTrue(
    Series(V(phi()) * v(a) / phi(), phi(), 0) == (V(0) / phi() + Derivative(1)(V)(0)) * v(a)
  )
  lu.assertTrue(Series(1 / (psi() - phi()), phi(), 1) == 1 / psi() + phi() / psi() ^ 2)
end

function tests.test_the_series_of_perturbed_arguments_is_the_perturbed_function()
  local _ENV = prelude()
  local function formula(x, y)
    return U(x, x * y) * Sqrt(x) / y
  end
  local series = Series(formula(Perturbed(phi(), 3), Perturbed(psi(), 3)), eps, 3)
  lu.assertTrue(series == Perturbed(formula(phi(), psi()), 3))
end

function tests.test_singular_points_have_no_series()
  local _ENV = prelude()
  lu.assertErrorMsgContains("where its base is zero", Series, Sqrt(eps), eps, 2)
  lu.assertErrorMsgContains("Log has no series in eps", Series, Log(eps), eps, 2)
  lu.assertErrorMsgContains("argument is infinite", Series, Exp(phi() / eps), eps, 2)
  lu.assertErrorMsgContains("use LieDToCovD", Series, LieD(V(eps) * v(a))(w(b)), eps, 2)
end

function tests.test_collecting_changes_only_how_a_value_prints()
  local _ENV = prelude()
  local x = (1 + eps) * phi() + eps * psi() + eps ^ 2 * phi() * psi()
  lu.assertTrue(Collect(x, eps) == x)
  lu.assertEquals(InputForm(Collect(x, eps)), "phi[] + eps*(phi[] + psi[]) + eps^2*phi[]*psi[]")
  lu.assertEquals(InputForm(Collect(0, eps)), "0")
end

function tests.test_the_printed_groups_add_up_to_the_expression()
  local _ENV = prelude()
  local x = (1 + eps * phi() + psi() / eps) ^ 3 * (v(a) + V(eps) * w(a) / (eps + kappa))
  local groupings = { Collect(x, eps, phi()), Collect(x, { psi(), kappa }), CollectTensors(x) }
  for _, grouped in ipairs(groupings) do
    lu.assertTrue(Parse(InputForm(grouped)) == x)
  end
end

function tests.test_equal_tensors_are_collected_however_they_are_written()
  local _ENV = prelude()
  local x = phi() * S(a, b) * v(-b) + psi() * g(b, c) * S(-c, a) * v(-b)
  lu.assertStrContains(InputForm(CollectTensors(x)), "(phi[] + psi[])")
end

return tests
