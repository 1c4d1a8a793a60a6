local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")
local random_identity = require("spec.support.random_identity")

local tests = {}

local function assert_form(session, x, expected, message)
  local wanted = session.ToCanonical(session.ContractMetric(expected))
  lu.assertEquals(session.InputForm(x), session.InputForm(wanted), message)
end

local function assert_simplifies(session, x, expected)
  assert_form(session, session.FullSimplification(x), expected)
end

local function vanishes(session, x)
  return #session.FullSimplification(x) == 0
end

function tests.test_the_cyclic_identity_pairs_antisymmetric_slots()
  local _ENV = prelude("dim")
  local R = RiemannCD
  assert_simplifies(_ENV, R(a, b, c, d) * R(-a, -c, -b, -d), R(a, b, c, d) * R(-a, -b, -c, -d) / 2)
  assert_simplifies(_ENV, RiemannND(-a, -b, -c, c), RicciND(-a, -b) - RicciND(-b, -a))
end

function tests.test_the_contracted_bianchi_identities_prefer_ricci()
  local _ENV = prelude("dim")
  assert_simplifies(_ENV, CD(a)(RicciCD(-a, -b)), CD(-b)(RicciScalarCD()) / 2)
  assert_simplifies(
    _ENV,
    CD(a)(RiemannCD(-a, -b, -c, -d)),
    CD(-c)(RicciCD(-b, -d)) - CD(-d)(RicciCD(-b, -c))
  )
  assert_simplifies(_ENV, CD(b)(CD(a)(RicciCD(-a, -b))), CD(a)(CD(-a)(RicciScalarCD())) / 2)
end

function tests.test_bianchi_holds_only_for_the_tensor_s_own_derivative()
  local _ENV = prelude()
  DefTensor("X", { a, b, c }, M, Antisymmetric { a, b, c })
  local function curl(derivative)
    return X(a, b, c) * derivative(-a)(RiemannCD(-b, -c, -d, -e))
  end
  lu.assertTrue(vanishes(_ENV, curl(CD)))
  lu.assertFalse(vanishes(_ENV, curl(PD)))
  lu.assertFalse(vanishes(_ENV, curl(ND)))
end

function tests.test_derivatives_commute_into_curvature()
  local _ENV = prelude("dim")
  assert_simplifies(
    _ENV,
    CD(a)(CD(-a)(CD(-b)(phi()))),
    CD(-b)(CD(a)(CD(-a)(phi()))) + RicciCD(-b, -a) * CD(a)(phi())
  )
  lu.assertTrue(vanishes(_ENV, CD(-a)(CD(-b)(MaxwellF(a, b)))))
end

function tests.test_commutators_of_every_connection_keep_the_value()
  local _ENV = prelude(3)
  for _, D in ipairs { CD, ND, TD } do
    local x = rho() * T(c, d)
    local commutator = D(-a)(D(-b)(x)) - D(-b)(D(-a)(x))
    local form = FullSimplification(commutator, { DimensionIdentities = false })
    lu.assertTrue(Verify(form, commutator))
    lu.assertNil(InputForm(form):find("D%[%-?%a%]%[%uD%["))
  end
end

function tests.test_torsion_enters_the_cyclic_and_bianchi_identities()
  local _ENV = prelude(3)
  for _, x in ipairs { TorsionTD(d, -b, -c), RiemannTD(-b, -c, -d, e) } do
    local curl = Antisymmetrize(TD(-a)(x), { -a, -b, -c })
    local form = FullSimplification(curl, { DimensionIdentities = false })
    lu.assertTrue(Verify(form, curl))
    lu.assertNil(InputForm(form):find("%f[%a]TD%["))
  end
end

function tests.test_derived_tensors_cancel_against_their_definitions()
  local _ENV = prelude("dim")
  local scalar, ricci = RicciScalarCD(), RicciCD(-a, -b)
  assert_simplifies(_ENV, EinsteinCD(-a, -b) + g(-a, -b) * scalar / 2, ricci)
  assert_simplifies(_ENV, TFRicciCD(-a, -b) + g(-a, -b) * scalar / dim, ricci)
  assert_simplifies(_ENV, SchoutenCD(a, -a), scalar / (2 * dim - 2))
  assert_simplifies(
    _ENV,
    WeylCD(a, b, c, d) * WeylCD(-a, -b, -c, -d) - KretschmannCD(),
    -4 / (dim - 2) * ricci * RicciCD(a, b) + 2 / ((dim - 1) * (dim - 2)) * scalar ^ 2
  )
  local cotton = CD(-c)(SchoutenCD(-d, -b)) - CD(-d)(SchoutenCD(-c, -b))
  lu.assertTrue(vanishes(_ENV, CD(a)(WeylCD(-a, -b, -c, -d)) - (dim - 3) * cotton))
end

function tests.test_identities_of_a_dimension_hold_in_no_higher_one()
  local highest_dimensions = {
    [2] = function(_ENV)
      return EinsteinCD(-a, -b)
    end,
    [3] = function(_ENV)
      return KretschmannCD() - 4 * RicciCD(a, b) * RicciCD(-a, -b) + RicciScalarCD() ^ 2
    end,
    [4] = function(_ENV)
      local square = WeylCD(a, c, d, e) * WeylCD(-b, -c, -d, -e)
      return square - delta(a, -b) * WeylCD(c, d, e, f) * WeylCD(-c, -d, -e, -f) / 4
    end,
  }
  for dimension, identity in pairs(highest_dimensions) do
    local own, higher, any = prelude(dimension), prelude(dimension + 1), prelude("dim")
    lu.assertTrue(vanishes(own, identity(own)))
    lu.assertFalse(vanishes(higher, identity(higher)))
    lu.assertFalse(vanishes(any, identity(any)))
    lu.assertTrue(#own.FullSimplification(identity(own), { DimensionIdentities = false }) > 0)
  end
end

function tests.test_low_dimensions_have_no_riemann_tensor_of_their_own()
  local _ENV = prelude(2)
  local wedge = g(-a, -c) * g(-b, -d) - g(-a, -d) * g(-b, -c)
  assert_simplifies(_ENV, RiemannCD(-a, -b, -c, -d), RicciScalarCD() * wedge / 2)
  _ENV = prelude(3)
  local x = CD(-e)(RiemannCD(-a, -b, -c, -d)) * MaxwellF(a, e)
  lu.assertNil(InputForm(FullSimplification(x)):find("Riemann"))
  lu.assertTrue(Verify(FullSimplification(x), x))
  _ENV = prelude(1)
  lu.assertTrue(vanishes(_ENV, CD(a)(CD(b)(v(c))) - CD(c)(CD(b)(v(a)))))
end

function tests.test_the_bel_robinson_tensor_is_symmetric_traceless_and_conserved()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  local R = RiemannCD
  local B = R(-a, -e, -c, -f) * R(-b, e, -d, f)
    + R(-a, -e, -d, -f) * R(-b, e, -c, f)
    - g(-a, -b) * g(-c, -d) * KretschmannCD() / 8
  lu.assertTrue(vanishes(_ENV, B - Symmetrize(B, { -a, -b, -c, -d })))
  lu.assertTrue(vanishes(_ENV, B * g(a, c)))
  lu.assertTrue(vanishes(_ENV, CD(a)(B)))
end

function tests.test_bach_s_tensor_comes_from_weyl_squared_and_is_traceless_and_conserved()
  local _ENV = prelude()
  local weyl = WeylCD(-a, -c, -b, -d)
  local bach = CD(c)(CD(d)(weyl)) + RicciCD(c, d) * weyl / 2
  local action = WeylCD(a, b, c, d) * WeylCD(-a, -b, -c, -d)
  lu.assertTrue(vanishes(_ENV, VarL(g(a, b))(action) - 4 * bach))
  lu.assertTrue(vanishes(_ENV, bach * g(a, b)))
  lu.assertTrue(vanishes(_ENV, CD(a)(bach)))
end

function tests.test_lovelock_s_cubic_term_vanishes_then_is_topological_then_has_equations()
  for dimension = 5, 7 do
    local _ENV = prelude(dimension)
    local R, ricci, scalar = RiemannCD, RicciCD, RicciScalarCD()
    local cubic = scalar ^ 3
      - 12 * scalar * ricci(a, b) * ricci(-a, -b)
      + 16 * ricci(a, -b) * ricci(b, -c) * ricci(c, -a)
      + 24 * ricci(-a, -b) * ricci(-c, -d) * R(a, c, b, d)
      + 3 * scalar * KretschmannCD()
      - 24 * ricci(-a, -b) * R(a, c, d, e) * R(b, -c, -d, -e)
      + 4 * R(a, b, -c, -d) * R(c, d, -e, -f) * R(e, f, -a, -b)
      - 8 * R(a, -c, b, -d) * R(c, -e, d, -f) * R(e, -a, f, -b)
    lu.assertEquals(vanishes(_ENV, cubic), dimension == 5)
    lu.assertEquals(IsTotalDerivative(cubic), dimension < 7)
    lu.assertTrue(vanishes(_ENV, CD(a)(VarL(g(a, b))(cubic))))
  end
end

function tests.test_the_volume_form_obeys_schouten_s_identity()
  local _ENV = prelude()
  local function dual(x, y)
    return epsilong(x, y, p, q) * MaxwellF(-p, -q)
  end
  local invariant = dual(c, d) * MaxwellF(-c, -d)
  lu.assertTrue(vanishes(_ENV, dual(a, c) * MaxwellF(-b, -c) - delta(a, -b) * invariant / 4))
end

function tests.test_each_manifold_has_its_own_dimension_even_without_a_metric()
  local _ENV = require("luapert").session()
  DefManifold("P", 2, "a b c")
  DefManifold("Q", 3, "i j k")
  DefTensor("X", { a, -b }, P)
  DefTensor("Y", { i, -j }, Q)
  local function cayley_hamilton(Z, p, q, r)
    local determinant = (Z(p, -p) * Z(q, -q) - Z(p, -q) * Z(q, -p)) / 2
    return Z(p, -r) * Z(r, -q) - Z(r, -r) * Z(p, -q) + determinant * delta(p, -q)
  end
  lu.assertTrue(vanishes(_ENV, cayley_hamilton(X, a, b, c) * Y(i, -j)))
  lu.assertFalse(vanishes(_ENV, cayley_hamilton(Y, i, j, k) * X(a, -b)))
end

function tests.test_the_derivatives_of_two_manifolds_commute()
  local _ENV = prelude(3)
  DefManifold("N", 2, "x y")
  DefMetric(1, "gamma", { -x, -y }, "DN")
  DefTensor("B", { -a, x }, { M, N })
  for _, D in ipairs { CD, PD, TD } do
    local commutator = D(-b)(DN(y)(B(-a, x))) - DN(y)(D(-b)(B(-a, x)))
    lu.assertTrue(Verify(commutator, 0))
    lu.assertTrue(vanishes(_ENV, commutator))
  end
end

function tests.test_fractions_are_related_over_one_denominator()
  local _ENV = prelude()
  local R, X = RicciScalarCD(), CD(a)(phi()) * CD(-a)(phi())
  local twisted = 2 * RiemannCD(a, b, c, d) * RiemannCD(-a, -c, -b, -d)
  lu.assertTrue(vanishes(_ENV, (twisted * R + KretschmannCD()) / (1 + R) - twisted))
  lu.assertEquals(#IndependentTerms { R / (1 + R), 1 / (1 + R), 1, 1 / (2 + R) }, 3)
  lu.assertEquals(#IndependentTerms { Sqrt(1 - X), 1 / Sqrt(1 - X), X / Sqrt(1 - X) }, 2)
  lu.assertEquals(
    #IndependentTerms { Sqrt(X - 1) ^ 3, 1 / Sqrt(X - 1), (X ^ 2 - 2 * X) / Sqrt(X - 1) },
    2
  )
  local solution = SolveConstants(alpha / (1 + phi()) + phi() / (1 + phi()) - 1, { alpha })
  lu.assertTrue(ReplaceAll(alpha, solution) == Rational(1, 1))
end

function tests.test_the_identities_of_the_dimension_can_be_left_out_everywhere()
  local _ENV = prelude(2)
  local options = { DimensionIdentities = false }
  local squares = { KretschmannCD(), RicciScalarCD() ^ 2 }
  lu.assertEquals({ #IndependentTerms(squares), #IndependentTerms(squares, options) }, { 1, 2 })
  local zero = squares[1] - squares[2]
  lu.assertEquals({ #IntegrateByParts(zero), #IntegrateByParts(zero, options) }, { 0, 2 })
end

function tests.test_arguments_and_denominators_are_simplified()
  local _ENV = prelude()
  local twisted = 2 * RiemannCD(a, b, c, d) * RiemannCD(-a, -c, -b, -d)
  lu.assertTrue(vanishes(_ENV, V(twisted) - V(KretschmannCD())))
  lu.assertTrue(vanishes(_ENV, Sqrt(1 + twisted) - Sqrt(1 + KretschmannCD())))
  lu.assertTrue(FullSimplification(twisted / KretschmannCD()) == Rational(1, 1))
end

function tests.test_the_perturbed_bianchi_identity_vanishes()
  for _, dimension in ipairs { 4, "dim" } do
    local _ENV = prelude(dimension)
    local identity = CD(a)(RicciCD(-a, -b)) - CD(-b)(RicciScalarCD()) / 2
    for order = 1, 3 do
      local perturbed = ExpandPerturbation(Perturbation(identity, order))
      lu.assertFalse(IsZero(perturbed))
      lu.assertTrue(vanishes(_ENV, perturbed))
    end
  end
end

-- One term of an identity must get the same form as minus all the others.
local function check_one_form(session, normal_form, zero, seed)
  zero = session.ToCanonical(zero)
  if #zero == 0 then
    return 0
  end
  local term = zero[seed % #zero + 1]
  local form = normal_form(term)
  assert_form(session, normal_form(term - zero), form, seed)
  assert_form(session, normal_form(form), form, seed)
  return 1, term, form
end

function tests.test_adding_an_identity_leaves_the_form_as_it_was()
  for dimension, seeds in pairs { dim = 80, [3] = 30 } do
    local _ENV = prelude(dimension)
    local checked = 0
    for seed = 1, seeds do
      local zero = random_identity.new(_ENV, seed, dimension)
      local count, term, form = check_one_form(_ENV, FullSimplification, zero, seed)
      checked = checked + count
      lu.assertTrue(count == 0 or dimension == "dim" or Verify(term, form), seed)
    end
    lu.assertTrue(checked > seeds / 3)
  end
end

function tests.test_many_free_indices_keep_the_value_and_get_one_form()
  local _ENV = prelude()
  local x = MaxwellF(a, b) * RiemannCD(c, d, e, q) * v(f) * w(-q)
  for _, indices in ipairs { { a, b, c, d, f }, { a, c, d, e, f } } do
    local zero = Antisymmetrize(MaxwellF(a, b) * CD(c)(MaxwellF(d, e)) * v(f), indices)
    lu.assertEquals(check_one_form(_ENV, FullSimplification, zero, 1), 1)
  end
  local zero = Antisymmetrize(x, { a, b, c, d, f })
  local _, term, form = check_one_form(_ENV, FullSimplification, zero, 2)
  lu.assertTrue(Verify(term, form))
end

function tests.test_random_expressions_keep_their_value_and_their_form()
  for _, dimension in ipairs { 2, 4 } do
    local _ENV = prelude(dimension)
    for seed = 1, 30 do
      local options = { dimension = dimension, depth = dimension // 2, orders = 1 }
      local x, text = random_expression.new(_ENV, seed, options)
      local form = FullSimplification(x)
      lu.assertTrue(Verify(x, form), text)
      assert_form(_ENV, FullSimplification(form), form, text)
    end
  end
end

function tests.test_adding_a_divergence_leaves_a_lagrangian_s_form_as_it_was()
  local _ENV = prelude("dim")
  local checked = 0
  for seed = 1, 40 do
    local zero = random_identity.divergence(_ENV, seed)
    checked = checked + check_one_form(_ENV, IntegrateByParts, zero, seed)
  end
  lu.assertTrue(checked > 20)
end

function tests.test_integration_by_parts_spreads_derivatives()
  local _ENV = prelude()
  local box, square = CD(a)(CD(-a)(phi())), CD(a)(phi()) * CD(-a)(phi())
  for _, volume in ipairs { 1, Sqrt(-Detg()) } do
    local form = IntegrateByParts(volume * V(phi()) * box)
    assert_form(_ENV, form, -volume * Derivative(1)(V)(phi()) * square)
  end
  assert_form(
    _ENV,
    IntegrateByParts(CD(a)(CD(b)(phi())) * CD(-a)(CD(-b)(phi()))),
    box ^ 2 - RicciCD(a, b) * CD(-a)(phi()) * CD(-b)(phi())
  )
  lu.assertEquals(#IntegrateByParts(CD(-a)(U(square, RicciScalarCD()) * CD(-b)(S(a, b)))), 0)
end

function tests.test_a_divergence_leaves_the_form_as_it_was_under_functions_of_curvature()
  local _ENV = prelude()
  local R, X = RicciScalarCD(), CD(a)(phi()) * CD(-a)(phi())
  local functions = {
    V(R),
    V(R) ^ 2,
    1 / V(R),
    R ^ alpha,
    Exp(R),
    Log(R),
    V(A(a) * A(-a)),
    V(R + X),
    U(phi(), X),
    V(phi()) * Sqrt(1 + X),
    Sqrt(X) * V(X),
    1 / X,
    1 / (1 + phi() ^ 2),
  }
  local currents = { A(a), CD(a)(R), RicciCD(a, b) * CD(-b)(phi()), CD(-b)(S(a, b)) }
  for _, scalar in ipairs(functions) do
    for _, current in ipairs(currents) do
      local zero = ContractMetric(CD(-a)(Scalar(scalar) * current))
      lu.assertEquals(#IntegrateByParts(zero), 0)
      for seed = 1, 2 do
        check_one_form(_ENV, IntegrateByParts, zero, seed)
      end
    end
  end
end

function tests.test_a_function_of_curvature_is_differentiated_as_little_as_it_can_be()
  local _ENV = prelude()
  local R = RicciScalarCD()
  local form = IntegrateByParts(Derivative(1)(V)(R) * CD(a)(R) * CD(-a)(R))
  assert_form(_ENV, form, -V(R) * CD(a)(CD(-a)(R)))
end

function tests.test_a_jacobian_is_a_total_derivative()
  local _ENV = prelude(2)
  lu.assertEquals(#IntegrateByParts(epsilong(a, b) * CD(-a)(phi()) * CD(-b)(psi())), 0)
end

function tests.test_gauss_bonnet_s_perturbations_are_total_derivatives_up_to_dimension_4()
  for dimension, is_topological in pairs { [4] = true, [5] = false } do
    local _ENV = prelude(dimension)
    local density = KretschmannCD() - 4 * RicciCD(a, b) * RicciCD(-a, -b) + RicciScalarCD() ^ 2
    for order = 1, 2 do
      local perturbed = ExpandPerturbation(Perturbation(Sqrt(-Detg()) * density, order))
      lu.assertEquals(#IntegrateByParts(perturbed) == 0, is_topological)
    end
  end
end

function tests.test_other_derivatives_are_moved_only_in_a_density()
  local _ENV = prelude()
  lu.assertEquals(#IntegrateByParts(PD(-a)(rho() * PD(-b)(S(a, b)))), 0)
  lu.assertEquals(#IntegrateByParts(ND(-a)(rho() * v(a))), 0)
  assert_form(_ENV, IntegrateByParts(TD(-a)(rho() * v(a))), rho() * TorsionTD(b, -b, -a) * v(a))
  lu.assertTrue(
    Verify(TD(-a)(rho() * v(a)) - PD(-a)(rho() * v(a)), rho() * TorsionTD(b, -b, -a) * v(a))
  )
  assert_form(_ENV, IntegrateByParts(PD(-a)(v(a))), PD(-a)(v(a)))
end

function tests.test_independent_terms_are_the_first_that_span_the_list()
  local _ENV = prelude()
  local twisted = RiemannCD(a, b, c, d) * RiemannCD(-a, -c, -b, -d)
  local square = RicciScalarCD() ^ 2
  local kept = IndependentTerms { 0, twisted, kappa * KretschmannCD(), square, square + twisted }
  lu.assertEquals(#kept, 2)
  lu.assertTrue(kept[1] == twisted and kept[2] == square)
  lu.assertEquals(IndependentTerms {}, {})
end

function tests.test_the_curried_spelling_works()
  local _ENV = prelude()
  local x = CD(a)(RicciCD(-a, -b))
  lu.assertTrue(FullSimplification()(x) == x:FullSimplification())
  lu.assertTrue(FullSimplification(g)(x) == x:FullSimplification())
end

function tests.test_what_has_no_meaning_is_refused()
  local _ENV = prelude()
  lu.assertErrorMsgContains("free ind", IntegrateByParts, v(a))
  lu.assertErrorMsgContains("weight 1", IntegrateByParts, Detg())
  lu.assertErrorMsgContains("free indices", IndependentTerms, { v(a), v(b) })
  lu.assertErrorMsgContains("Fast", FullSimplification, phi(), { Fast = true })
  lu.assertErrorMsgContains("zero", FullSimplification, 1 / CD(-a)(CD(-b)(MaxwellF(a, b))))
end

function tests.test_the_limits_stop_a_system_that_is_too_large()
  local _ENV = prelude()
  local x = v(a)
  for _, index in ipairs { b, c, d, e, f, i, j, k, l, m, n } do
    x = CD(index)(x)
  end
  SetOptions { MemoryLimit = 1 << 20 }
  lu.assertErrorMsgContains("MemoryLimit", FullSimplification, x)
  SetOptions { MemoryLimit = 1 << 32, TimeLimit = 0.05 }
  lu.assertErrorMsgContains("TimeLimit", FullSimplification, x)
  SetOptions { TimeLimit = 600 }
  lu.assertTrue(vanishes(_ENV, CD(-a)(CD(-b)(MaxwellF(a, b)))))
end

return tests
