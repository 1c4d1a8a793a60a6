-- D of abstract expressions, by parameters and by coordinates of other manifolds.
local lu = require("luaunit")
local geometry = require("spec.support.geometry")
local luapert = require("luapert")
local refusal = require("spec.support.refusal")

local tests = {}

function tests.test_it_obeys_the_leibniz_and_chain_rules()
  local _ENV = geometry.session()
  lu.assertTrue(
    D(tau ^ 2 * V(s()), tau) == 2 * tau * V(s()) + tau ^ 2 * Derivative(1)(V)(s()) * D(s(), tau)
  )
  lu.assertTrue(D(v(a), tau, 2, sigma) == D(D(D(v(a), sigma), tau), tau))
  lu.assertTrue(IsZero(D(w(-a), tau)) and IsZero(D(s(), sigma)) and IsZero(CD(-a)(tau)))
  lu.assertTrue(Perturbation(D(v(a), tau)) == D(dv(LI(1), a), tau))
end

function tests.test_indices_are_frozen_unless_the_metric_is_independent()
  local _ENV = geometry.session()
  lu.assertTrue(D(v(-a), sigma) == g(-a, -b) * D(v(b), sigma))
  lu.assertTrue(D(v(-a), tau) == g(-a, -b) * D(v(b), tau) + D(g(-a, -b), tau) * v(b))
  lu.assertFalse(g(a, c) * g(b, d) * D(g(-c, -d), tau) == D(g(a, b), tau))
  lu.assertTrue(D(g(a, b), tau) == -g(a, c) * g(b, d) * D(g(-c, -d), tau))
  lu.assertTrue(D(Sqrt(Detg()), tau) == Sqrt(Detg()) * g(a, b) * D(g(-a, -b), tau) / 2)
end

function tests.test_it_commutes_with_a_derivative_up_to_the_change_of_the_connection()
  local _ENV = geometry.session()
  lu.assertTrue(D(PD(-a)(v(b)), tau) == PD(-a)(D(v(b), tau)))
  lu.assertTrue(D(CD(-a)(v(b)), sigma) == CD(-a)(D(v(b), sigma)))
  lu.assertTrue(
    D(CD(-a)(v(b)), tau) == CD(-a)(D(v(b), tau)) + D(ChristoffelCD(b, -a, -c), tau) * v(c)
  )
  lu.assertTrue(
    D(DA(-a)(phi(P)), tau) == DA(-a)(D(phi(P), tau)) + D(AChristoffelDA(P, -a, -Q), tau) * phi(Q)
  )
end

-- Components differentiate concrete functions, so they share no formula with the abstract D.
function tests.test_it_agrees_with_the_derivative_of_components()
  local _ENV = geometry.session(2)
  DefChart("Grid", M, "x y")
  SetComponents(g(-a, -b), Grid, { { 1 + tau * x, y }, { y, tau } })
  SetComponents(g2(-a, -b), Grid, Diagonal { tau + sigma * y, x * sigma })
  SetComponents(v(a), Grid, { tau * y, sigma * x * tau ^ 2 })
  SetComponents(rho(), Grid, sigma * x)
  SetComponents(k(-P, -Q), Grid, Diagonal { 1, 2, 1 })
  SetComponents(phi(P), Grid, { tau * x, y, tau ^ 2 })
  local zero = { 0, 0, 0 }
  SetComponents(
    AChristoffelDA(-P, -a, -Q),
    Grid,
    { { { 0, tau * y, 0 }, { 0, 0, x } }, { { -tau * y, 0, 0 }, zero }, { zero, { -x, 0, 0 } } }
  )
  for _, tensor in ipairs {
    RicciScalarCD(),
    EinsteinCD2(a, -b),
    KretschmannCD2(),
    CD(a)(CD2(-b)(v(-a) * rho())),
    epsilong(a, -b),
    LieD(v(a))(RicciCD(a, b)),
    DA(a)(DA(-a)(phi(-P))),
    FRiemannDA(a, b, -P, Q) * phi(P),
    Detg2() * Invg2(a, -b),
  } do
    local indices = FreeIndices(tensor)
    for _, parameter in ipairs { tau, sigma } do
      local expected = D(Components(tensor, Grid, indices), parameter)
      lu.assertTrue(
        IsZero(Components(D(tensor, parameter), Grid, indices) - expected),
        tostring(tensor)
      )
    end
  end
  refusal(_ENV, "SetComponents(w(-a), Grid, { tau, 0 })", "w", "does not depend on tau")
end

function tests.test_a_coordinate_of_another_manifold_serves_as_well()
  local _ENV = luapert.session()
  DefManifold("Time", 1, "A B")
  DefChart("Clock", Time, "t")
  DefManifold("M", 3, "a b c")
  DefMetric(1, "g", { -a, -b }, "CD", { OtherDependencies = { t } })
  DefTensor("u", { a }, { M, t })
  DefTensor("w", { a }, M)
  DefTensor("lapse", {}, Time)
  lu.assertTrue(D(t * u(a), t) == u(a) + t * D(u(a), t))
  lu.assertTrue(PD(-A)(CD(-a)(u(b))) == D(CD(-a)(u(b)), t) * PD(-A)(t))
  lu.assertTrue(PD(-A)(w(-a)) == D(g(-a, -b), t) * w(b) * PD(-A)(t))
  refusal(_ENV, "D(lapse(), t)", "lapse varies on Time", "Components")
  refusal(_ENV, 'DefTensor("T", { A }, { Time, t })', "T varies on Time", "coordinate t")
end

function tests.test_variation_integrates_by_parts_in_the_parameter()
  local _ENV = geometry.session()
  local kinetic = D(s(), tau) ^ 2 / 2
  local expansion = g(a, b) * D(g(-a, -b), tau) / 2
  lu.assertTrue(VarL(s())(kinetic) == -D(s(), tau, 2) - expansion * D(s(), tau))
  lu.assertTrue(VarD(s(), CD)(rho() * kinetic) == -rho() * D(s(), tau, 2))
  lu.assertTrue(VarD(g(-a, -b), CD)(rho() * D(g2(a, -a), sigma)) == -rho() * D(g2(a, b), sigma))
  lu.assertFalse(IsTotalDerivative(D(s() ^ 2, tau)))
end

function tests.test_rules_reach_under_it()
  local _ENV = geometry.session()
  lu.assertTrue(ReplaceAll(D(v(a), tau), MakeRule { v(a), tau * w(a) }) == D(tau * w(a), tau))
  Assume(MakeRule { D(g(-a, -b), tau), 0 })
  lu.assertTrue(IsZero(D(RicciScalarCD(), tau)))
end

function tests.test_components_are_independent_of_a_parameter_in_their_natural_positions()
  local _ENV = geometry.session(2)
  DefChart("Grid", M, "x y")
  SetComponents(g(-a, -b), Grid, Diagonal { tau, 1 })
  SetComponents(w(a), Grid, { x / tau, y })
  lu.assertTrue(Components(w(-a), Grid)[1] == x and Components(w(a), Grid)[1] == x / tau)
  SetComponents(w(a), Grid, { x, y })
  refusal(_ENV, "Components(w(a), Grid)", "w does not depend on tau")
  refusal(_ENV, "Components(w(-a), Grid)", "w does not depend on tau")
  refusal(_ENV, "SetComponents(w(a), Grid, { sigma, y })", "does not depend on sigma")
end

function tests.test_a_divergence_is_one_on_the_manifold_at_each_value_of_the_parameter()
  local _ENV = geometry.session(2)
  lu.assertTrue(IsTotalDerivative(CD(-a)(V(s()) * D(v(a), tau, 2) * D(s(), tau) ^ 2)))
  lu.assertTrue(IsTotalDerivative(CD(-a)(Sin(D(s(), tau)) * D(v(-b), sigma) * D(g(a, b), tau))))
  lu.assertTrue(IsTotalDerivative(RicciScalarCD() + CD(-a)(D(v(a), tau))))
  lu.assertTrue(IsTotalDerivative(D(Sqrt(Detg()) * RicciScalarCD(), tau)))
  lu.assertFalse(IsTotalDerivative(D(Sqrt(Detg()) * s(), tau)))
  lu.assertFalse(IsTotalDerivative(w(a) * D(v(-a), sigma)))
end

function tests.test_a_gauge_change_brings_in_no_new_parameter()
  local _ENV = geometry.session()
  lu.assertTrue(GaugeChange(dv(LI(1), a), xi) == dv(LI(1), a) + LieD(xi(LI(1), b))(v(a)))
  refusal(_ENV, "GaugeChange(Perturbation(w(-a)), xi)", "xi depends on tau", "w and its")
end

function tests.test_the_rate_of_a_constraint_can_be_assumed()
  local _ENV = geometry.session()
  Assume(MakeRule { CD(-a)(v(a)), 0 })
  AssumeIdentity(D(CD(-a)(v(a)), sigma))
  lu.assertTrue(IsZero(FullSimplification(s() * CD(-a)(D(v(a), sigma)))))
end

return tests
