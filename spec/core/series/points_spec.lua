-- Series away from zero, and series that stay truncated.
local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local polar = require("spec.support.polar")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_series_about_a_point()
  local _ENV = polar()
  local step = r - 2 * mass
  assert_values(Series(1 / (1 - 2 * mass / r), r, 0, { At = 2 * mass }), 2 * mass / step + 1)
  assert_values(Series(Log(r), r, 2, { At = 1 }), (r - 1) - (r - 1) ^ 2 / 2)
  assert_values(Series(Sin(theta), theta, 3, { At = Pi / 2 }), 1 - (theta - Pi / 2) ^ 2 / 2)
  assert_values(Series(v(a) / kappa, kappa, 1, { At = 1 }), (2 - kappa) * v(a))
  assert_values(Series(V(phi()), phi(), 1, { At = 1 }), V(1) + Derivative(1)(V)(1) * (phi() - 1))
end

function tests.test_series_at_infinity()
  local _ENV = polar()
  local far, u = { At = Infinity }, mass / r
  assert_values(Series(Sqrt(1 - 2 * u), r, 3, far), 1 - u - u ^ 2 / 2 - u ^ 3 / 2)
  assert_values(Series((1 + u) ^ ell, r, 2, far), 1 + ell * u + ell * (ell - 1) * u ^ 2 / 2)
  assert_values(Series(Log(r + mass), r, 2, far), Log(r) + u - u ^ 2 / 2)
  assert_values(Series(r ^ 3 / (r + 1), r, -1, far), r ^ 2 - r)
  assert_values(Series(Sqrt(t ^ 2 + 1), t, 1, { At = -Infinity }), -t - 1 / (2 * t))
  for value in ("Exp(r) Sin(r) Sqrt(r) 1+r^(ell-5) Sf(r)"):gmatch("%S+") do
    refuses(_ENV, ("Series(%s, r, 2, { At = Infinity })"):format(value), "has no series")
  end
end

function tests.test_a_random_series_is_taylors()
  local _ENV = polar()
  local outer = { Exp, Sin, Cos, ArcTan, Sf }
  for seed = 1, 12 do
    math.randomseed(seed)
    local function random_call(argument)
      return outer[math.random(#outer)](argument)
    end
    local value = random_call(r * random_call(r - 1)) * Sqrt(r + 3) / (r + math.random(3)) ^ 2
    local taylor, slope = 0, value
    for order = 0, 3 do
      taylor = taylor + ReplaceAll(slope, MakeRule { r, 1 }) * (r - 1) ^ order
      slope = D(slope, r) / (order + 1)
    end
    assert_values(Series(value, r, 3, { At = 1 }), taylor, "seed " .. seed)
  end
end

function tests.test_a_leading_term_that_is_zero_in_disguise()
  local _ENV = polar()
  local pole, expected = 1 / (Log(4 + eps) - 2 * Log(2)), 4 / eps + 1 / 2 - eps / 48
  for _, factor in ipairs { 1, r, v(a) } do
    assert_values(Series(pole * factor, eps, 1), expected * factor)
  end
end

-- Multiplying out one series for each field would take 3^40 terms.
function tests.test_the_exponential_of_many_fields()
  local _ENV = polar()
  local fields, functions = 0, 0
  for number = 1, 40 do
    fields = fields + DefTensor("field" .. number, {}, M)()
    functions = functions + DefScalarFunction("unknown" .. number)(r)
  end
  for _, sum in ipairs { fields, functions } do
    assert_values(
      Series(Exp(eps * sum) / Sin(eps), eps, 1),
      1 / eps + sum + eps * (sum ^ 2 / 2 + 1 / 6)
    )
  end
end

function tests.test_a_field_that_depends_on_the_variable_is_not_taken_for_a_constant()
  local _ENV = polar()
  DefParameter("tau")
  DefTensor("u", { a }, { M, tau })
  DefManifold("N", 2, "x y")
  DefMetric(1, "G", { -x, -y }, "DG", { OtherDependencies = { tau } })
  DefTensor("fixed", { x }, N)
  for value in
    ("u(a) V(u(a)*v(-a)) 1/(tau+u(a)*v(-a)) fixed(x)*fixed(-x) RicciScalarDG()"):gmatch("%S+")
  do
    refuses(_ENV, ("Series(%s, tau, 1)"):format(value), "depends on tau")
    refuses(_ENV, ("Series(%s, tau, 1, { At = 1 })"):format(value), "depends on tau")
    refuses(_ENV, ("Limit(%s, tau, 0)"):format(value), "depends on tau")
    refuses(_ENV, ("Integrate(%s, tau)"):format(value), "depends on tau")
  end
  assert_values(Series(fixed(x) * phi() / (1 - tau), tau, 1), fixed(x) * phi() * (1 + tau))
  assert_values(Integrate(Cos(tau) * v(a), tau), Sin(tau) * v(a))
end

local function kerr()
  local _ENV = polar()
  local Sigma, square = r ^ 2 + ell ^ 2 * Cos(theta) ^ 2, Sin(theta) ^ 2
  local drag = -2 * mass * r * ell * square / Sigma
  local metric = Diagonal {
    2 * mass * r / Sigma - 1,
    Sigma / (r ^ 2 - 2 * mass * r + ell ^ 2),
    Sigma,
    (r ^ 2 + ell ^ 2 - ell * drag) * square,
  }
  metric[1][4], metric[4][1] = drag, drag
  SetComponents(g(-a, -b), Polar, metric)
  return _ENV, metric
end

function tests.test_a_metric_that_is_given_to_some_order_solves_the_equations_to_that_order()
  local _ENV, metric = kerr()
  SetComponents(g(-a, -b), Polar, Series(metric, ell, 2))
  local z = ell * Cos(theta)
  assert_values(Components(RicciCD(-a, -b), Polar, { Series = { ell, 2 } }), 0)
  lu.assertFalse(IsZero(Components(RicciCD(-a, -b), Polar, { Series = { ell, 3 } })))
  assert_values(
    Components(KretschmannCD(), Polar, { Series = { ell, 2 } }),
    48 * mass ^ 2 / r ^ 6 * (1 - 21 * z ^ 2 / r ^ 2)
  )
end

function tests.test_truncated_components_are_the_series_of_the_exact_ones()
  local _ENV = kerr()
  SetComponents(phi(), Polar, Exp(ell * t) / (r + ell))
  SetComponents(h(LI(1), -a, -b), Polar, Diagonal { Sf(r + ell), 0, ell, 0 })
  local cases = {
    ChristoffelCD(a, -b, -c),
    Sqrt(-Detg()) * V(phi()) / (1 + ell),
    CD(a)(phi() ^ ell) * ell,
    Perturbation(RicciScalarCD()),
  }
  for _, case in ipairs(cases) do
    assert_values(
      Components(case, Polar, { Series = { ell, 3 } }),
      Series(Components(case, Polar), ell, 3)
    )
  end
  assert_values(Components(ell ^ 2 * g(a, b), Polar, { b, a }, { Series = { ell, 1 } }), 0)
end

function tests.test_a_truncation_that_would_lose_orders_is_refused()
  local _ENV = kerr()
  SetComponents(phi(), Polar, ell ^ 4 * r)
  for scalar in ("phi()/ell Sqrt(phi()) 1/phi() (1+phi())^(1/ell)"):gmatch("%S+") do
    refuses(_ENV, ("Components(%s, Polar, { Series = { ell, 2 } })"):format(scalar), "truncated")
  end
  refuses(_ENV, "Components(phi(), Polar, { Series = { r, 2 } })", "constant")
  refuses(_ENV, "Components(phi(), Polar, { Series = ell })", "a constant and an order")
end

function tests.test_inverse_sines_at_their_branch_points()
  local _ENV = polar()
  local u = mass / r
  local angle = ArcCos(r / Sqrt(r ^ 2 + mass ^ 2)) -- which is ArcTan(u)
  assert_values(Series(angle, r, 3, { At = Infinity }), u - u ^ 3 / 3)
  assert_values(Series(ArcCos(1 - r ^ 2), r, 3), Sqrt(2) * (r + r ^ 3 / 12)) -- 2 ArcSin(r / √2)
  assert_values(Series(ArcCos(r ^ 2 - 1), r, 1), Pi - Sqrt(2) * r)
  assert_values(Series(ArcSin(r ^ 2 - 1), r, 1), Sqrt(2) * r - Pi / 2)
  refuses(_ENV, "Series(ArcSin(r), r, 1, { At = 1 })", "ArcSin has no series")
  refuses(_ENV, "Series(ArcCos(1 - eps ^ 2 * phi()), eps, 1)", "ArcCos has no series")
  refuses(_ENV, "Series(ArcTan(I + r), r, 0)", "ArcTan")
end

function tests.test_a_series_on_a_branch_cut_keeps_to_its_side()
  local _ENV = polar()
  refuses(_ENV, "Series(Sqrt(-1 - I * eps) * phi(), eps, 1)", "which side")
  refuses(_ENV, "Series(Abs(Log(r - 2)), r, 1, { At = 1 })", "cannot expand Abs")
  lu.assertTrue(Series(Log(-1 + eps - eps ^ 2 * Sqrt(eps - 2)), eps, 0) == -I * Pi)
  DeclareSign(eps, "Positive")
  lu.assertTrue(Series(Sqrt(-1 - I * eps) * phi(), eps, 1) == (eps / 2 - I) * phi())
  lu.assertTrue(Series(Log(-1 - I * eps), eps, 1) == I * (eps - Pi))
end

function tests.test_the_signs_that_an_expression_rests_on_must_hold_at_zero()
  local _ENV = polar()
  DeclareSign(r - 2, "Positive")
  DeclareSign(eps - 2, "Positive")
  refuses(_ENV, "Series(Abs(r - 2), r, 1)", "declared positive")
  refuses(_ENV, "Limit(Abs(r - 2), r, 0)", "declared positive")
  refuses(_ENV, "Series(Abs(eps - 2) * phi(), eps, 1)", "declared positive")
  assert_values(Series(1 / (r - 2), r, 0), -1 / 2)
end

function tests.test_a_truncated_argument_is_refused_on_a_branch()
  local _ENV = polar()
  SetComponents(phi(), Polar, 1 - eps ^ 2 / r ^ 2)
  SetComponents(psi(), Polar, -1 - I * eps ^ 2 / r ^ 2)
  for call in ("ArcCos(phi()) Sqrt(psi()) Log(psi())"):gmatch("%S+") do
    refuses(_ENV, ("Components(%s, Polar, { Series = { eps, 1 } })"):format(call), "branch")
  end
end

return tests
