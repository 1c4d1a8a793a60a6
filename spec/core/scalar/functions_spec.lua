-- π, the built-in functions, floats, and the zero test that guards each division.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local prelude = require("spec.support.prelude")
local refusal = require("spec.support.refusal")

local tests = {}

local function session()
  local made = prelude()
  made.DefChart("B", made.M, "t r th ph")
  return made
end

function tests.test_sines_of_multiples_of_pi()
  local _ENV = session()
  for k = -30, 30 do
    for _, pieces in ipairs { 12, 7 } do
      local angle = k * math.pi / pieces
      lu.assertAlmostEquals(ToNumber(Sin(k * Pi / pieces)), math.sin(angle), 1e-14)
      lu.assertAlmostEquals(ToNumber(Cos(k * Pi / pieces - 1)), math.cos(angle - 1), 1e-14)
    end
    lu.assertNotStrContains(InputForm(Cos(k * Pi / 12)), "Pi")
  end
  assert_values(Sin(th + Pi / 6), (Sqrt(3) * Sin(th) + Cos(th)) / 2)
  assert_values(Cos(kappa + 1 / r + Pi), -Cos(1 / r + kappa))
  assert_values(Sin(3 * Pi / 7), Cos(Pi / 14))
  refusal(_ENV, "D(r, Pi)", "a coordinate or a constant")
  refusal(_ENV, "GenerateCode { r, Arguments = { r, Pi } }", "an argument must be")
  refusal(_ENV, "Tan(Pi / 2)", "division by zero")
  refusal(_ENV, "Csc(3 * Pi)", "division by zero")
end

function tests.test_inverse_functions()
  local _ENV = session()
  for k = -5, 5 do
    local angle = k * Pi / 12
    assert_values(
      { ArcSin(Sin(angle)), ArcTan(Tan(angle)), ArcCos(Sin(angle)) },
      { angle, angle, Pi / 2 - angle }
    )
  end
  assert_values(ArcSin(r) + ArcCos(r), Pi / 2)
  assert_values(Cos(2 * ArcTan(r)), (1 - r ^ 2) / (1 + r ^ 2))
  assert_values(Sin(ArcSin(r) + ArcCos(t)), r * t + Sqrt(1 - r ^ 2) * Sqrt(1 - t ^ 2))
  assert_values(D(ArcTan(r / t), r, 2) + D(ArcTan(r / t), t, 2), 0)
  assert_values(D(ArcCos(r), r, 3), -(1 + 2 * r ^ 2) / (1 - r ^ 2) ^ (5 / 2))
  assert_values(Coefficient(Series(ArcSin(eps), eps, 7), eps, 7), Rational(15, 336))
  assert_values(Coefficient(Series(ArcTan(eps), eps, 7), eps, 7), Rational(-1, 7))
  refusal(_ENV, "ArcTan(2 * I)", "between -I and I")
  refusal(_ENV, "ArcSin(2)", "from -1 to 1")
end

function tests.test_absolute_values()
  local _ENV = session()
  assert_values(
    { Abs(1 - r) ^ 2, Abs(-2 * r * (r - 1)), Log((r - 1) ^ 2) },
    { (r - 1) ^ 2, 2 * r * Abs(r - 1), 2 * Log(Abs(r - 1)) }
  )
  assert_values(D(Log(Abs(r - 1)), r), 1 / (r - 1))
  lu.assertTrue(Abs(phi() * psi()) == Abs(phi()) * Sqrt(psi() ^ 2))
  lu.assertFalse(Abs(phi()) == phi())
  lu.assertTrue(Sqrt(Abs(Detg())) == Sqrt(-Detg()))
  lu.assertTrue(Abs(rho()) * phi() == Sqrt(rho() ^ 2 * phi() ^ 4) / phi())
end

function tests.test_perturbations_of_the_functions_agree_with_verify_and_with_components()
  local _ENV = session()
  SetComponents(phi(), B, r - 1)
  SetComponents(dphi(LI(1)), B, t)
  TruncatePerturbation(dphi, 1)
  for _, f in ipairs { ArcSin, ArcCos, ArcTan, Abs } do
    local x = Perturbation(f(phi()) * phi(), 3)
    lu.assertTrue(Verify(x, ExpandPerturbation(x)))
    assert_values(Components(x, B), t ^ 3 * D(f(r - 1) * (r - 1), r, 3))
  end
  lu.assertTrue(Verify(CD(-a)(ArcTan(phi())) * (1 + phi() ^ 2), CD(-a)(phi())))
  lu.assertFalse(Verify(ArcTan(phi()), Pi * phi()))
  refusal(_ENV, "Verify(ArcTan(phi()) + ArcTan(1 / phi()), Pi / 2)", "cannot decide")
  refusal(_ENV, "Verify(4 * Cos(Pi / 5), 1 + Sqrt(5))", "cannot decide")
end

function tests.test_to_number_gives_the_nearest_float()
  local _ENV = session()
  lu.assertEquals({ ToNumber(Pi) }, { math.pi, 0 })
  lu.assertEquals({ ToNumber(Sqrt(-2) + Rational(1, 3)) }, { 1 / 3, math.sqrt(2) })
  lu.assertEquals({ ToNumber(Sqrt(3 + 2 * Sqrt(2)) - 1 - Sqrt(2)) }, { 0, 0 })
  lu.assertEquals(ToNumber(Sin(Rational(10) ^ 22)), -0.8522008497671888)
  lu.assertEquals(ToNumber { Rational(1, 4), { 2 } }, { 0.25, { 2 } })
  refusal(_ENV, "ToNumber(kappa + 1)", "kappa")
  refusal(_ENV, "ToNumber(V(1))", "V")
  refusal(_ENV, "ToNumber(v(a))", "tensors")
  refusal(_ENV, "ToNumber(Exp(1000))", "too large")
  refusal(_ENV, "ToNumber(Rational(-8) ^ (1 / 3))", "odd root")
end

function tests.test_a_divisor_that_cannot_be_told_from_zero_is_refused()
  local _ENV = session()
  for _, zero in ipairs {
    "Sqrt(3 + 2 * Sqrt(2)) - 1 - Sqrt(2)",
    "4 * ArcTan(Rational(1, 5)) - ArcTan(Rational(1, 239)) - Pi / 4",
    "Cos(Pi / 7) - Cos(2 * Pi / 7) + Cos(3 * Pi / 7) - 1 / 2",
    "ArcTan(r) + ArcTan(1 / r) - Pi / 2",
    "Sqrt(r - 50) * Sqrt(r - 60) - Sqrt((r - 50) * (r - 60))",
    "V(phi() * Sqrt(3 + 2 * Sqrt(2))) - V(phi() * (1 + Sqrt(2)))",
  } do
    for _, use in ipairs {
      "v(a) / (%s)",
      "(%s) ^ -2",
      "Derivative(1)(Log)(%s)",
      "ReplaceAll(1 / kappa, MakeRule { kappa, %s })",
      "ReplaceAll(1 / psi(), MakeRule { psi(), %s })",
    } do
      refusal(_ENV, use:format(zero), "cannot decide whether a divisor is zero")
    end
  end
  refusal(
    _ENV,
    "SetComponents(g(-a, -b), B, Diagonal { -1, 1, 1, ArcTan(r) + ArcTan(1 / r) - Pi / 2 })",
    "cannot decide"
  )
  refusal(_ENV, "1 / Log(Sin(kappa) ^ 2 + Cos(kappa) ^ 2)", "division by zero")
  refusal(_ENV, "Log(Log(4) - 2 * Log(2))", "logarithm of zero")
end

function tests.test_a_divisor_that_is_only_small_or_seldom_real_is_accepted()
  local _ENV = session()
  for _, divisor in ipairs {
    Exp(Pi * Sqrt(163)) - 262537412640768744,
    Log(1 + Exp(-500)),
    1 + Sqrt(r - 1000000),
    t + Log(-t),
    ArcSin(1000 * r),
    Sin(Exp(Exp(r))),
    V(Log(r)) - V(Sqrt(r)),
  } do
    assert_values(divisor * (r / divisor), r)
  end
end

function tests.test_irrational_constants_are_coefficients()
  local _ENV = session()
  assert_values(
    ReplaceAll(kappa, SolveConstants(kappa * phi() - Sqrt(2) * phi(), { kappa })),
    Sqrt(2)
  )
  local equation = (kappa + Sqrt(3) * alpha - Log(2)) * v(a) + (Sqrt(3) * kappa + alpha) * w(a)
  assert_values(
    ReplaceAll({ kappa, alpha }, SolveConstants(equation, { kappa, alpha })),
    { -Log(2) / 2, Sqrt(3) * Log(2) / 2 }
  )
  lu.assertNil(SolveConstants(kappa * v(a) + Sqrt(2) * w(a), { kappa }))
  lu.assertEquals(#IndependentTerms { phi(), Sqrt(2) * phi() }, 1)
  lu.assertEquals(#IndependentTerms { v(a) + I * w(a), w(a) - I * v(a), Sqrt(kappa) * v(a) }, 2)
end

function tests.test_the_new_scalars_are_read_back_even_where_their_names_are_taken()
  local _ENV = session()
  local x = Pi * I * Abs(phi()) * ArcSin(r / Pi) + Exp(I * Pi * t) * ArcCos(kappa) * ArcTan(psi())
  lu.assertTrue(Parse(InputForm(x)) == x)
  DefConstantSymbol("Pi")
  DefTensor("I", {}, M)
  lu.assertTrue(Parse(InputForm(x * Pi * I())) == x * Pi * I())
  lu.assertFalse(IsZero(Sin(Pi)))
end

return tests
