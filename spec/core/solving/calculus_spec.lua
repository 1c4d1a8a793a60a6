-- Limits and integrals.
local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local refuses = require("spec.support.refusal")
local session = require("spec.support.solving")

local tests = {}

function tests.test_limits_at_a_point()
  local _ENV = session()
  assert_values(Limit((1 - Cos(mass * r)) / r ^ 2, r, 0), mass ^ 2 / 2)
  assert_values(Limit(1 / Sin(r) ^ 2 - 1 / r ^ 2, r, 0), 1 / 3)
  assert_values(Limit((Sf(r) - Sf(mass)) / (r - mass), r, mass), Derivative(1)(Sf)(mass))
  assert_values(Limit(Cos(theta) / (theta - Pi / 2), theta, Pi / 2), -1)
  assert_values(Limit((x ^ 3 - 1) / (x - 1) * v(a), x, 1), 3 * v(a))
  assert_values(Limit({ Sin(r) / r, t }, r, 0), { 1, t })
end

function tests.test_limits_at_infinity()
  local _ENV = session()
  assert_values(Limit(r * (1 - Sqrt(1 - 2 * mass / r)), r, Infinity), mass)
  assert_values(Limit((1 + mass / r) ^ r, r, Infinity), Exp(mass))
  assert_values(Limit(r ^ 9 * Exp(-mass * r) * Cos(r) + 2, r, Infinity), 2)
  assert_values(Limit((r + Sin(r)) / r, r, Infinity), 1)
  assert_values({ Limit(Tanh(t), t, Infinity), Limit(Tanh(t), t, -Infinity) }, { 1, -1 })
  assert_values(Limit(ArcTan(t), t, -Infinity), -Pi / 2)
  assert_values(Limit(Log(r) / r, r, Infinity), 0)
end

function tests.test_a_limit_that_does_not_exist_is_refused()
  local _ENV = session()
  DeclareSign(y, "Real")
  refuses(_ENV, "Limit(1 / r, r, 0)", "diverges")
  refuses(_ENV, "Limit(Exp(r) / r ^ 9, r, Infinity)", "diverges")
  refuses(_ENV, "Limit(Sin(r), r, Infinity)", "oscillates")
  refuses(_ENV, "Limit(Exp(-I * r), r, Infinity)", "oscillates")
  refuses(_ENV, "Limit(Log(r), r, Infinity)", "logarithm")
  refuses(_ENV, "Limit(Abs(r - 1) / (r - 1), r, 1)", "Abs has no series")
  refuses(_ENV, "Limit(Exp(y * r), r, Infinity)", "DeclareSign")
  refuses(_ENV, "Limit(1 + Sf(r) * Exp(-r), r, Infinity)", "Sf has no series")
  refuses(_ENV, "Limit(1 / (r * Sin(r)), r, Infinity)", "denominator")
  refuses(_ENV, "Limit(r, r, r + 1)", "must not depend on r")
  refuses(_ENV, "Limit(r * phi(), r, 1)", "phi depends on r")
  refuses(_ENV, "Limit(Sqrt(r ^ 2), r, -1)", "DeclareSign")
end

function tests.test_an_antiderivative_has_the_integrand_as_its_derivative()
  local _ENV = session()
  local poles = { r, r - 2 * mass, r + 1, r ^ 2 + ell ^ 2, r ^ 2 - 2, r ^ 2 + r + 1 }
  local waves = { r, Sin(r), Cos(2 * r), Exp(-mass * r), Sin(ell * r + t), Cosh(r), Cos(r / 2) }
  for seed = 1, 20 do
    math.randomseed(seed)
    local rational, wave = r ^ math.random(0, 6) + math.random(5) * t, Rational(1)
    for _ = 1, 3 do
      rational = rational / poles[math.random(#poles)]
      wave = wave * (waves[math.random(#waves)] + math.random(0, 1))
    end
    for _, integrand in ipairs { rational, wave + 1 / r } do
      assert_values(D(Integrate(integrand, r), r), integrand, "seed " .. seed)
    end
  end
end

function tests.test_the_tortoise_coordinate()
  local _ENV = session()
  assert_values(Integrate(1 / (1 - 2 * mass / r), r), r + 2 * mass * Log(r - 2 * mass))
end

function tests.test_derivatives_of_unknown_functions_are_recognised()
  local _ENV = session()
  local u = Sf(r)
  for _, primitive in ipairs { r * u ^ 2 * D(u, r), Log(u), V(u) * Sin(r), D(Wf(t, r), t) / r } do
    assert_values(Integrate(D(primitive, r), r), primitive)
  end
  assert_values(Integrate(D(r * u, r), r, 1, 2), 2 * Sf(2) - Sf(1))
end

function tests.test_known_definite_integrals()
  local _ENV = session()
  local P2 = (3 * Cos(theta) ^ 2 - 1) / 2
  assert_values(Integrate(P2 ^ 2 * Sin(theta), theta, 0, Pi), 2 / 5)
  assert_values(Integrate(Sin(varphi) ^ 4, varphi, 0, 2 * Pi), 3 * Pi / 4)
  assert_values(Integrate(Exp(2 * I * varphi), varphi, 0, 2 * Pi), 0)
  assert_values(Integrate(r ^ 4 * Exp(-mass * r), r, 0, Infinity), 24 / mass ^ 5)
  assert_values(Integrate(Exp(-r) * Sin(ell * r), r, 0, Infinity), ell / (1 + ell ^ 2))
  assert_values(Integrate(1 / (t ^ 2 + ell ^ 2) ^ 2, t, -Infinity, Infinity), Pi / (2 * ell ^ 3))
  assert_values(Integrate(1 / (r * (r + 1)), r, Infinity, 1), -Log(2))
  assert_values(Integrate(x ^ 2 * Exp(-x), x, 0, Infinity), 2)
  assert_values(Integrate(r * Exp((I * ell - 1) * r), r, 0, Infinity), 1 / (1 - I * ell) ^ 2)
  assert_values(Integrate(Exp(-(I * ell + 1) * r), r, 0, Infinity), 1 / (1 + I * ell))
  assert_values(Integrate(1 / x, x, -2, -1), -Log(2))
  assert_values(Integrate(1 / (r - 2 * mass), r, 3 * mass, 5 * mass), Log(3))
  assert_values(Integrate((3 * x ^ 2 - 2) / (x ^ 3 - 2 * x + 2), x, 0, 2), Log(3))
  assert_values(Integrate(x * v(a) + w(a), x, 0, 2), 2 * v(a) + 2 * w(a))
end

function tests.test_an_integral_outside_the_class_is_refused()
  local _ENV = session()
  for integrand in ("Exp(-r^2) Sqrt(r) Log(r) Sf(r) 1/Sin(r) Sin(r)/r r^ell"):gmatch("%S+") do
    refuses(_ENV, ("Integrate(%s, r)"):format(integrand), "cannot integrate", "neither a rational")
  end
  refuses(_ENV, "Integrate(1 / (r ^ 3 + 2), r)", "linear and quadratic")
  refuses(_ENV, "Integrate(phi(), r)", "phi depends on r")
  refuses(_ENV, "Integrate(r, r, 0)", "a point")
end

function tests.test_a_pole_in_the_range_is_never_passed_over()
  local _ENV = session()
  refuses(_ENV, "Integrate(1 / x ^ 2, x, -1, 1)", "diverges")
  refuses(_ENV, "Integrate(1 / x, x, 0, 1)", "diverges")
  refuses(_ENV, "Integrate(1 / (x ^ 2 - 2), x, -2, 2)", "diverges")
  refuses(_ENV, "Integrate(1 / x ^ 2, x, -Infinity, Infinity)", "diverges")
  refuses(_ENV, "Integrate(x / (x ^ 2 + 1), x, -Infinity, Infinity)", "diverges")
  refuses(_ENV, "Integrate(Cos(x), x, 0, Infinity)", "oscillates")
  refuses(_ENV, "Integrate(1 / (r - mass) ^ 2, r, 0, ell)", "cannot tell", "DeclareSign")
  refuses(_ENV, "Integrate(Sqrt(Sin(theta) ^ 2), theta, 0, 2 * Pi)", "DeclareSign")
  refuses(_ENV, "Integrate(D(1 / Sf(r), r), r, 0, 1)", "cannot integrate")
  lu.assertTrue(Integrate(1 / (r + mass) ^ 2, r, 0, ell) == 1 / mass - 1 / (mass + ell))
end

function tests.test_a_limit_onto_a_branch_cut_takes_its_side()
  local _ENV = session()
  for side = -1, 1, 2 do
    assert_values(Limit(Sqrt(-1 + side * I / r), r, Infinity), side * I)
    assert_values(Limit(Log(side * I - r) - Log(r), r, Infinity), side * I * Pi)
    assert_values(Limit((side * I / r ^ 3 - 1) ^ ell, r, Infinity), Exp(side * I * Pi * ell))
    assert_values(Limit(Log(side * I * x ^ 2 - 1), x, 0), side * I * Pi)
  end
  DeclareSign(t, "Real")
  assert_values(Limit(Sqrt(-1 - I / t), t, -Infinity), I)
  refuses(_ENV, "Limit(Log(-1 - I * x), x, 0)", "which side", "DeclareSign")
  refuses(_ENV, "Limit(Sqrt(-1 - I * (r - 1)), r, 1)", "which side")
  DeclareSign(x, "Positive")
  assert_values(Limit(Log(-1 - I * x), x, 0), -I * Pi)
  refuses(_ENV, "Limit(Sin(Sqrt(1 - r)) / r, r, Infinity)", "complex angle")
  refuses(_ENV, "Limit(Abs(Sqrt(r - 2) + 1), r, 1)", "taken to be positive")
  refuses(_ENV, "Limit(Log(-1 - Sqrt(1 - r ^ 2) / r ^ 2), r, Infinity)", "does not last")
end

function tests.test_a_limit_at_a_branch_point_of_an_inverse_sine()
  local _ENV = session()
  assert_values(Limit(ArcCos(Cos(theta)) / theta, theta, 0), 1)
  assert_values(Limit(t * ArcCos((t ^ 2 - 1) / (t ^ 2 + 1)), t, -Infinity), -2)
  refuses(_ENV, "Limit(ArcCos(1 - r) ^ 2 / r, r, 0)", "ArcCos has no series")
end

function tests.test_a_sign_must_last_to_infinity()
  local _ENV = session()
  DeclareSign(r - 2, "Positive")
  DeclareSign(3 - t, "Positive")
  assert_values(Limit(Abs(r - 2) / r, r, Infinity), 1)
  assert_values(Integrate(Abs(r - 2) / r ^ 3, r, 2, Infinity), 1 / 4)
  refuses(_ENV, "Limit(Abs(3 - t) / t, t, Infinity)", "does not last")
  refuses(_ENV, "Limit(Abs(Sin(theta)) - Sin(theta), theta, Infinity)", "does not last")
end

function tests.test_a_sign_must_hold_over_the_whole_range()
  local _ENV = session()
  assert_values(Integrate(Abs(Sin(mass * t)), t, 0, Pi / mass), 2 / mass)
  assert_values(Integrate(Abs(Sin(t)), t, 2 * Pi, 3 * Pi), 2)
  assert_values(Integrate(Abs(Cos(theta / 2)), theta, -Pi, Pi), 4)
  refuses(_ENV, "Integrate(Abs(Sin(mass * t)), t, 0, 2 * Pi / mass)", "may change in the range")
  refuses(_ENV, "Integrate(Abs(Sin(r / mass)), r, 0, 2 * Pi * mass)", "may change in the range")
  refuses(_ENV, "Integrate(Abs(Sin(t)), t, 0, 14 * Pi)", "may change in the range")
  refuses(_ENV, "Integrate(Abs(Sin(t)), t, 0, 2 * ell)", "may change in the range")
  refuses(_ENV, "Integrate(Abs(Sin(t)), t, Pi, 2 * Pi)", "taken to be positive")
  area = Integrate(Abs(Sin(t)), t, 0, ell)
  assert_values(ReplaceAll(area, MakeRule { ell, Pi }), 2)
  refuses(_ENV, "ReplaceAll(area, MakeRule { ell, 2 * Pi })", "taken to be positive")
  DeclareSign(r ^ 2 - 3 * r + 2, "Positive")
  refuses(_ENV, "Integrate(Abs(r ^ 2 - 3 * r + 2), r, 0, 30)", "may change in the range")
end

return tests
