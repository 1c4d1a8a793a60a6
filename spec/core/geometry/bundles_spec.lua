-- Inner bundles, their constant metrics and their connections.
local lu = require("luaunit")
local geometry = require("spec.support.geometry")
local luapert = require("luapert")
local refusal = require("spec.support.refusal")

local tests = {}

function tests.test_a_constant_metric_moves_indices_through_every_operator()
  local _ENV = geometry.session()
  lu.assertTrue(k(-P, -Q) * phi(Q) == phi(-P))
  lu.assertTrue(IsZero(k(P, Q) * k(-P, -Q) - 3))
  local operators = { PD(-a), CD2(-a), DA(-a), DP(-a), LieD(v(a)), Perturbation, ParamD(tau) }
  for _, operator in ipairs(operators) do
    lu.assertTrue(IsZero(operator(k(-P, -Q))))
    lu.assertTrue(k(-P, -Q) * operator(phi(Q)) == operator(phi(-P)))
  end
end

function tests.test_the_volume_form_of_three_dimensions_obeys_the_jacobi_identity()
  local _ENV = geometry.session()
  local product = epsilonk(P, Q, S1) * epsilonk(-S1, R, S)
  lu.assertTrue(product == k(P, R) * k(Q, S) - k(P, S) * k(Q, R))
  lu.assertTrue(IsZero(Antisymmetrize(product, { P, Q, R })))
  lu.assertTrue(IsZero(DA(-a)(epsilonk(P, Q, R))))
end

function tests.test_the_commutator_defines_the_field_strength()
  local _ENV = geometry.session()
  local function commutator(derivative, x)
    return derivative(-a)(derivative(-b)(x)) - derivative(-b)(derivative(-a)(x))
  end
  for left, right in pairs {
    [commutator(DA, phi(-P))] = FRiemannDA(-a, -b, -P, Q) * phi(-Q),
    [commutator(DB, chi(-X))] = FRiemannDB(-a, -b, -X, Y) * chi(-Y),
    [commutator(DB, psi(X, P))] = -FRiemannDB(-a, -b, -Y, X) * psi(Y, P)
      - FRiemannDA(-a, -b, -Q, P) * psi(X, Q),
    [commutator(DT, chi(-X))] = FRiemannDT(-a, -b, -X, Y) * chi(-Y)
      - TorsionDT(c, -a, -b) * DT(-c)(chi(-X)),
    [commutator(DA, phi(P) * w(-c))] = RiemannCD(-a, -b, -c, d) * w(-d) * phi(P)
      - FRiemannDA(-a, -b, -Q, P) * phi(Q) * w(-c),
  } do
    lu.assertTrue(Verify(left, right))
    lu.assertFalse(Verify(left, -right))
    lu.assertTrue(IsZero(FullSimplification(left - right)))
  end
end

function tests.test_the_potential_is_what_the_connection_adds()
  local _ENV = geometry.session()
  local A = AChristoffelDA
  lu.assertTrue(ChangeCovD(DA(-a)(phi(P)), DA, CD) == CD(-a)(phi(P)) + A(P, -a, -Q) * phi(Q))
  local half = PD(-b)(A(Q, -a, -P)) + A(R, -a, -P) * A(Q, -b, -R)
  lu.assertTrue(ChangeCurvature(FRiemannDA(-a, -b, -P, Q)) == 2 * Antisymmetrize(half, { -a, -b }))
  lu.assertTrue(A(P, -a, Q) == -A(Q, -a, P))
end

function tests.test_a_gauge_connection_is_its_parent_where_it_has_nothing_to_act_on()
  local _ENV = geometry.session()
  lu.assertTrue(DB(-a)(v(b)) == CD(-a)(v(b)))
  lu.assertTrue(DB(-a)(phi(P)) == DA(-a)(phi(P)))
  lu.assertTrue(DP(-a)(v(b)) == PD(-a)(v(b)))
  lu.assertTrue(k(-P, -Q) * DA(-a)(B(P, Q, -b)) == CD(-a)(B(P, -P, -b)))
  lu.assertTrue(IsZero(CD(-a)(C(P, -Q))))
  lu.assertFalse(IsZero(DA(-a)(C(P, -Q))))
  lu.assertTrue(IsZero(delta(-P, Q) * DA(-a)(C(P, -Q))))
end

function tests.test_the_field_strength_obeys_its_bianchi_identity()
  local _ENV = geometry.session(4)
  for _, cyclic in ipairs {
    DA(-a)(FRiemannDA(-b, -c, -P, Q)),
    DP(-a)(FRiemannDP(-b, -c, -P, Q)),
    DB(-a)(FRiemannDB(-b, -c, -X, Y)),
    DB(-a)(FRiemannDB(-b, -c, -X, X)),
    DT(-a)(FRiemannDT(-b, -c, -X, Y)) + TorsionDT(d, -a, -b) * FRiemannDT(-d, -c, -X, Y),
  } do
    local x = Antisymmetrize(cyclic, { -a, -b, -c })
    lu.assertFalse(IsZero(x))
    lu.assertTrue(IsZero(FullSimplification(x)) and Verify(x, 0))
  end
end

function tests.test_the_stress_tensor_of_yang_mills_is_conserved_on_shell()
  local _ENV = geometry.session(4)
  local F = FRiemannDA
  local stress = 2 * VarL(g(-a, -b))(-F(-a, -b, -P, -Q) * F(a, b, P, Q) / 4)
  lu.assertTrue(
    stress == F(a, c, P, Q) * F(b, -c, -P, -Q) - g(a, b) * F(c, d, P, Q) * F(-c, -d, -P, -Q) / 4
  )
  local source = DA(-a)(F(a, c, P, Q)) * F(b, -c, -P, -Q)
  lu.assertTrue(IsZero(FullSimplification(CD(-a)(stress) - source)))
end

function tests.test_gauge_covariant_derivatives_integrate_by_parts()
  local _ENV = geometry.session(4)
  local kinetic = DA(-a)(phi(P)) * DA(a)(phi(-P))
  local divergence = kinetic + phi(P) * DA(-a)(DA(a)(phi(-P)))
  lu.assertTrue(IsZero(IntegrateByParts(divergence)) and IsTotalDerivative(divergence))
  lu.assertFalse(IsTotalDerivative(kinetic))
  local mixed = CD(-a)(s()) * phi(P) * DA(a)(phi(-P)) + s() * divergence
  lu.assertTrue(IsZero(IntegrateByParts(mixed)))
  local F = FRiemannDA
  lu.assertTrue(IsTotalDerivative(epsilong(a, b, c, d) * F(-a, -b, P, Q) * F(-c, -d, -P, -Q)))
  lu.assertTrue(VarL(phi(P))(kinetic) == -2 * DA(-a)(DA(a)(phi(-P))))
end

function tests.test_a_flat_gauge_connection_has_commuting_derivatives()
  local _ENV = geometry.session()
  Assume(FlatRules(DA))
  lu.assertTrue(IsZero(FullSimplification(DA(-a)(DA(-b)(B(P, Q, c))) - DA(-b)(DA(-a)(B(P, Q, c))))))
end

-- Wu and Yang's monopole solves the field equation, with F_abP^Q F^abP_Q = 4/r⁴.
function tests.test_components_on_a_bundle()
  local _ENV = luapert.session()
  DefManifold("M", 3, "a b c")
  DefMetric(1, "g", { -a, -b }, "CD")
  DefVBundle("E", M, 3, "P Q R")
  DefMetric(1, "k", { -P, -Q })
  DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD })
  DefTensor("position", { a }, M)
  DefTensor("frame", { P, -a }, M)
  DefChart("B", M, "x y z")
  SetComponents(g(-a, -b), B, Diagonal { 1, 1, 1 })
  refusal(_ENV, "SetComponents(k(-P, -Q), B, Diagonal { x, 1, 1 })", "k", "does not depend on M")
  SetComponents(k(-P, -Q), B, Diagonal { 1, 1, 1 })
  SetComponents(frame(P, -a), B, Diagonal { 1, 1, 1 })
  SetComponents(position(a), B, { x, y, z })
  local square = x ^ 2 + y ^ 2 + z ^ 2
  local hedgehog = frame(P, -b) * position(b) * frame(-Q, -a)
    - frame(-Q, -b) * position(b) * frame(P, -a)
  SetComponents(AChristoffelDA(P, -a, -Q), B, hedgehog / square)
  lu.assertTrue(IsZero(Components(DA(a)(FRiemannDA(-a, -b, -P, Q)), B, { -b, -P, Q })))
  lu.assertTrue(
    Components(FRiemannDA(-a, -b, -P, -Q) * FRiemannDA(a, b, P, Q), B) == 4 / square ^ 2
  )
end

function tests.test_a_table_has_the_dimension_of_each_slot()
  local _ENV = geometry.session()
  DefChart("Grid", M, "x y z")
  SetComponents(psi(X, P), Grid, { { x, y, z }, { 1, 2, 3 } })
  local gradient = Components(PD(-a)(psi(X, P)), Grid, { X, -a, P })
  lu.assertEquals({ #gradient, #gradient[1], #gradient[1][1] }, { 2, 3, 3 })
  lu.assertTrue(IsZero(gradient[1][2][2] - 1) and IsZero(gradient[2][2][2]))
end

function tests.test_an_index_of_the_wrong_bundle_is_named()
  local _ENV = geometry.session()
  refusal(_ENV, "phi(a)", "a is an index of M", "phi", "E")
  refusal(_ENV, "v(P)", "P is an index of E", "v")
  refusal(_ENV, "DA(-P)(phi(Q))", "DA", "-P", "E")
  refusal(_ENV, "PD(-P)(phi(Q))", "PD", "-P", "E")
  refusal(_ENV, "delta(a, -P)", "-P is an index of E")
  refusal(_ENV, "LieD(phi(P))(s())", "tangent vector", "E")
  refusal(_ENV, "chi(X)", "W has no metric", "chi")
  refusal(_ENV, "Symmetrize(v(a) * phi(P))", "a and P", "bundles")
  refusal(_ENV, 'DefTensor("N", { a, P }, M, Symmetric { a, P })', "N", "bundles")
  refusal(_ENV, 'DefMetric(1, "N", { -X, -Y })', "DB acts on W already")
  refusal(_ENV, 'DefMetric(1, "N", { -P, -Q }, "ND")', "constant")
  refusal(_ENV, 'DefCovD("N", M, { VBundle = E, ExtendedFrom = DB })', "DB acts on E already")
  refusal(_ENV, 'DefCovD("N", M, { VBundle = M })', "VBundle")
  refusal(_ENV, 'DefMetricPerturbation(k, "N", eps)', "k is constant")
  lu.assertFalse(IsDefined("N"))
end

function tests.test_a_gauge_connection_sorts_the_derivatives_that_it_extends()
  local _ENV = geometry.session()
  local x = DA(-a)(DA(-b)(v(c))) - DA(-b)(DA(-a)(v(c)))
  lu.assertTrue(SortCovDs(x, DA) == -RiemannCD(-a, -b, -d, c) * v(d))
end

function tests.test_a_rule_on_a_gauge_derivative_finds_its_inner_traces()
  local _ENV = geometry.session()
  local rule = MakeRule { DA(-a)(B(P, -Q, a)), phi(P) * phi(-Q) }
  lu.assertTrue(ReplaceAll(DA(-a)(B(P, -P, a)), rule) == phi(P) * phi(-P))
  Assume(rule)
  lu.assertTrue(CD(-a)(B(P, -P, a)) == phi(P) * phi(-P))
end

return tests
