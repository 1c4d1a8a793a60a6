-- Numerators, denominators, and the coefficients of tensors and functions.
local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local refuses = require("spec.support.refusal")
local session = require("spec.support.solving")

local tests = {}

function tests.test_a_fraction_is_in_lowest_terms()
  local _ENV = session()
  local cases = {
    { r + 2 * mass * Sin(theta), 2 * mass * r * Sin(theta) },
    { 1, 3 * Sqrt(r + mass) },
    { r + 1, Exp(t) },
    { phi() + psi(), phi() * psi() },
    { (kappa + 1) * v(a) + phi() * w(a), (kappa + 1) * phi() },
    { 3, 4 },
    { 0, 1 },
  }
  for _, case in ipairs(cases) do
    local fraction = Sum { case[1] } / case[2]
    assert_values({ Numerator(fraction), Denominator(fraction) }, case)
    assert_values(Factor(fraction), fraction)
  end
end

function tests.test_a_factored_expression_prints_as_a_product()
  local _ENV = session()
  lu.assertEquals(tostring(Factor(phi() ^ 2 - psi() ^ 2)), "(φ - ψ) (φ + ψ)")
  lu.assertEquals(InputForm(Factor(r * Sf(r) + r ^ 2)):match("^r%*%b()$") ~= nil, true)
end

function tests.test_the_coefficient_of_a_cosine_is_linear()
  local _ENV = session()
  local cosine = Cos(theta)
  assert_values(Coefficient(Cos(2 * theta), cosine, 2), 2)
  assert_values(Coefficient(Cos(2 * theta) + cosine, cosine, 2), 2)
  assert_values(Coefficient(Cos(theta + t), cosine), Cos(t))
  assert_values(Coefficient(Cos(theta + t) + Cos(t), cosine), Cos(t))
  assert_values(Coefficient(Sin(3 * theta) * v(a), Sin(theta), 3), -4 * v(a))
  refuses(_ENV, "Coefficient(Cos(theta / 2), Cos(theta))", "fraction of the angle")
end

function tests.test_the_coefficient_of_a_function_by_its_name()
  local _ENV = session()
  assert_values(Coefficient(r * Sf(r) + D(Sf(r), r), Sf), r)
  assert_values(Coefficient(r, Sf, 0), r)
  refuses(_ENV, "Coefficient(Sf(r) + Sf(t), Sf)", "several arguments")
end

function tests.test_the_coefficient_of_a_tensor_as_it_is_written()
  local _ENV = session()
  local sum = phi() * v(a) * w(b) + v(b) * A(a) + psi() * MaxwellF(a, b)
  assert_values(Coefficient(sum, v(a)), phi() * w(b))
  assert_values(Coefficient(sum, v(a), 0), sum - phi() * v(a) * w(b))
  assert_values(Coefficient(sum, MaxwellF(b, a)), -psi())
  assert_values(Coefficient((v(a) * v(-a) + phi()) ^ 3 * w(b), v(c) * v(-c), 2), 3 * phi() * w(b))
  assert_values(Coefficient(v(c) * w(-c) + phi(), v(a)), w(-a))
  refuses(_ENV, "Coefficient(S(a, b) * v(-b), S(a, b))", "all the indices")
  refuses(_ENV, "Coefficient(V(v(a) * v(-a)), v(a) * v(-a))", "not a polynomial")
end

function tests.test_an_index_coefficient_has_the_symmetry_of_its_tensor()
  local _ENV = session()
  local linear = phi() * S(c, -c) + S(c, d) * v(-c) * w(-d)
  local expected = phi() * g(a, b) + (v(a) * w(b) + v(b) * w(a)) / 2
  assert_values(IndexCoefficient(linear + psi() + CD(-c)(S(c, d)) * v(-d), S(-a, -b)), expected)
  local hessian = CD(-a)(CD(-b)(phi()))
  assert_values(IndexCoefficient(hessian * T(a, b), hessian), (T(a, b) + T(b, a)) / 2)
  local open = RiemannCD(e, -i, -j, -k) * T(i, j) * v(k) * phi()
  lu.assertTrue(IndexCoefficient(open, RiemannCD(a, b, c, d)) * RiemannCD(a, b, c, d) == open)
  refuses(_ENV, "IndexCoefficient(v(c) * v(-c), v(a))", "not linear in v")
  refuses(_ENV, "IndexCoefficient(V(v(c) * w(-c)), v(a))", "not linear in v")
  refuses(_ENV, "IndexCoefficient(v(a), v(a))", "must differ")
  refuses(_ENV, "IndexCoefficient(v(a), 2 * v(b))", "one tensor")
end

function tests.test_collecting_by_functions_and_tensors()
  local _ENV = session()
  local tensors = (phi() + kappa) * (v(a) * w(-a) + S(a, -a)) * A(b) + psi() * v(b) + phi() * v(b)
  local value = (Sf(r) * (r + 1) + D(Sf(r), r) * (t + r) + Hf(r)) / r
  for _, grouped in ipairs {
    Collect(tensors, S, v),
    Collect(tensors, v(b)),
    Collect(tensors, { w, kappa }),
  } do
    lu.assertTrue(Parse(InputForm(grouped)) == tensors)
  end
  lu.assertStrContains(InputForm(Collect(tensors, v(b))), "(phi[] + psi[])*v[b]")
  lu.assertTrue(Parse(InputForm(Collect(value, Sf))) == value)
  lu.assertEquals(select(2, InputForm(Collect(value, Sf)):gsub("Sf", "")), 2)
end

function tests.test_sines_and_cosines_contribute_to_fourier_modes()
  local _ENV = session()
  local phase = Exp(I * theta)
  local wave = x * phase + y * Cos(theta)
  for n, mode in pairs { [-1] = y / 2, [0] = 0 * y, [1] = x + y / 2 } do
    lu.assertTrue(Coefficient(wave, phase, n) == mode)
  end
  lu.assertTrue(Coefficient(Sin(theta) ^ 2 * Cos(theta + t), phase, 3) == -Exp(I * t) / 8)
  lu.assertTrue(Coefficient(Sin(theta) * v(a), phase) == -I * v(a) / 2)
  lu.assertTrue(Collect(wave, phase) == wave)
  lu.assertNotStrContains(tostring(Collect(wave, phase)), "cos")
  lu.assertErrorMsgContains("write out the argument", Coefficient, wave, Exp)
  lu.assertErrorMsgContains("not a polynomial", Coefficient, 1 / Cos(theta), phase)
  lu.assertErrorMsgContains("not a polynomial", Coefficient, Cos(theta / 2), phase)
end

return tests
