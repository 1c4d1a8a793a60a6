-- FullSimplification and IntegrateByParts under assumptions.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

local function assume_zero(_ENV, x)
  Assume(MakeRule { x, 0 })
end

function tests.test_in_vacuum_riemann_has_no_divergence_and_obeys_a_wave_equation()
  local _ENV = prelude("dim")
  Assume(VacuumRules(CD))
  local R = RiemannCD
  lu.assertEquals(#FullSimplification(CD(a)(R(-a, -b, -c, -d))), 0)
  -- Penrose's equation
  local wave = CD(e)(CD(-e)(R(-a, -b, -c, -d)))
    + R(-a, -b, e, f) * R(-c, -d, -e, -f)
    + 2 * (R(-a, -e, -c, -f) * R(-b, e, -d, f) - R(-a, -e, -d, -f) * R(-b, e, -c, f))
  lu.assertEquals(#FullSimplification(wave), 0)
  Forget()
  lu.assertTrue(#FullSimplification(wave) > 0)
end

function tests.test_a_gauge_condition_holds_after_commuting()
  local _ENV = prelude("dim")
  assume_zero(_ENV, CD(c)(S(-b, -c)))
  local curvature = RicciCD(-a, c) * S(-b, -c) - RiemannCD(-a, -c, -b, -d) * S(c, d)
  lu.assertTrue(FullSimplification(CD(c)(CD(-a)(S(-b, -c)))) == FullSimplification(curvature))
  lu.assertEquals(#IntegrateByParts(S(a, b) * CD(-a)(A(-b))), 0)
end

function tests.test_constant_curvature_turns_commutators_into_metrics()
  local _ENV = prelude("dim")
  Assume(SymmetricSpaceRules(CD, kappa))
  local commutator = CD(-b)(CD(-a)(v(b))) - CD(-a)(CD(-b)(v(b)))
  lu.assertTrue(FullSimplification(commutator) == (dim - 1) * kappa * v(-a))
end

function tests.test_on_flat_space_any_derivative_is_moved_by_parts()
  local _ENV = prelude()
  Assume(FlatRules(CD))
  local current = CD(-b)(CD(-c)(S(a, d))) * v(b) * S(c, -d)
  for _, term in ipairs(CD(-a)(current)) do
    lu.assertTrue(IntegrateByParts(term) == IntegrateByParts(term - CD(-a)(current)))
  end
end

function tests.test_an_assumption_on_einstein_s_tensor_is_solved_for_ricci()
  local _ENV = prelude()
  Assume(MakeRule { EinsteinCD(-a, -b), -Lambda * g(-a, -b) })
  lu.assertTrue(FullSimplification(RicciCD(-a, -b)) == Lambda * g(-a, -b))
  lu.assertTrue(FullSimplification(V(RicciScalarCD())) == V(4 * Lambda))
  lu.assertEquals(#FullSimplification(CD(a)(RiemannCD(-a, -b, -c, -d))), 0)
end

function tests.test_an_assumption_on_weyl_s_tensor_is_solved_for_riemann()
  local _ENV = prelude()
  assume_zero(_ENV, WeylCD(-a, -b, -c, -d))
  local expected = 2 * RicciCD(a, b) * RicciCD(-a, -b) - RicciScalarCD() ^ 2 / 3
  lu.assertTrue(FullSimplification(KretschmannCD()) == expected)
end

function tests.test_a_result_that_used_an_assumption_cannot_be_perturbed()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  local form = FullSimplification(CD(a)(RiemannCD(-a, -b, -c, -d)) + v(-b) * MaxwellF(-c, -d))
  lu.assertErrorMsgContains("assum", Perturbation, form)
end

local function assert_vanishes(_ENV, x)
  lu.assertEquals(InputForm(FullSimplification(x)), "0")
end

function tests.test_curvature_annihilates_a_parallel_vector()
  for _, dimension in ipairs { "dim", 3 } do
    local _ENV = prelude(dimension)
    assume_zero(_ENV, CD(-a)(v(-b)))
    assert_vanishes(_ENV, RiemannCD(a, b, c, d) * v(-d))
    assert_vanishes(_ENV, v(e) * CD(-e)(RiemannCD(a, b, c, d)))
    assert_vanishes(_ENV, v(a) * CD(-a)(RicciScalarCD()))
    lu.assertEquals(#FullSimplification(RicciScalarCD() * v(a)), 1)
    lu.assertErrorMsgContains(
      "assum",
      Perturbation,
      FullSimplification(RicciCD(a, b) * v(-b) + w(a))
    )
  end
end

function tests.test_a_killing_vector_leaves_the_curvature_invariant()
  local _ENV = prelude("dim")
  Assume(MakeRule { CD(-a)(v(-b)), MaxwellF(-a, -b) })
  assert_vanishes(_ENV, CD(-a)(CD(-b)(v(-c))) - RiemannCD(-c, -b, -a, -d) * v(d))
  assert_vanishes(_ENV, CD(a)(CD(-a)(v(b))) + RicciCD(b, -a) * v(a))
  for _, x in ipairs { RicciScalarCD(), RiemannCD(-a, -b, -c, -d), CD(-c)(RicciCD(-a, -b)) } do
    assert_vanishes(_ENV, LieDToCovD(LieD(v(e))(x), CD))
  end
  lu.assertEquals(#FullSimplification(RicciCD(a, b) * v(-b)), 1)
end

function tests.test_field_equations_conserve_their_sources()
  local _ENV = prelude()
  Assume(MakeRule { CD(-a)(MaxwellF(a, b)), w(b) })
  assert_vanishes(_ENV, CD(-b)(CD(-a)(w(a))))
  Assume(MakeRule { CD(-a)(CD(a)(A(b))), CD(-a)(CD(b)(A(a))) + kappa * A(b) })
  assert_vanishes(_ENV, CD(a)(A(-a)))
  Assume(MakeRule { EinsteinCD(-a, -b), kappa * S(-a, -b) })
  assert_vanishes(_ENV, CD(a)(S(-a, -b)))
end

function tests.test_schur_s_theorem_fails_in_the_plane()
  for dimension, terms in pairs { [2] = 1, [3] = 0, dim = 0 } do
    local _ENV = prelude(dimension)
    Assume(MakeRule { RicciCD(-a, -b), phi() * g(-a, -b) })
    lu.assertEquals(#FullSimplification(CD(a)(phi())), terms)
  end
end

function tests.test_a_conformally_flat_space_has_no_cotton_tensor()
  local _ENV = prelude()
  assume_zero(_ENV, WeylCD(-a, -b, -c, -d))
  assert_vanishes(_ENV, CD(-a)(SchoutenCD(-b, -c)) - CD(-b)(SchoutenCD(-a, -c)))
end

function tests.test_an_assumption_may_put_derivatives_in_the_place_of_curvature()
  local _ENV = prelude("dim")
  Assume(MakeRule { RicciCD(-a, -b), CD(-a)(CD(-b)(phi())) })
  -- Hamilton's identity for a steady soliton
  assert_vanishes(_ENV, CD(-a)(RicciScalarCD() + CD(b)(phi()) * CD(-b)(phi())))
end

function tests.test_an_assumption_on_a_product_with_einstein_s_tensor_survives_writing_it_out()
  local _ENV = prelude()
  assume_zero(_ENV, v(a) * EinsteinCD(-a, -b))
  assert_vanishes(_ENV, v(a) * RicciCD(-a, -b) - v(-b) * RicciScalarCD() / 2)
  assert_vanishes(_ENV, CD(b)(v(a)) * EinsteinCD(-a, -b))
end

function tests.test_a_gradient_along_a_conserved_current_is_a_total_derivative()
  local _ENV = prelude()
  assume_zero(_ENV, CD(-a)(v(a)))
  for _, x in ipairs { phi(), phi() ^ 3, V(phi()), Exp(phi()), Sqrt(1 + phi() ^ 2) } do
    lu.assertEquals(#IntegrateByParts(v(a) * CD(-a)(x)), 0)
  end
  lu.assertFalse(IsTotalDerivative(psi() * v(a) * CD(-a)(phi())))
end

function tests.test_a_topological_term_stays_one_under_assumptions()
  local _ENV = prelude()
  assume_zero(_ENV, CD(a)(A(-a)))
  local square = RicciScalarCD() ^ 2
  lu.assertTrue(IsTotalDerivative(KretschmannCD() - 4 * RicciCD(a, b) * RicciCD(-a, -b) + square))
  lu.assertFalse(IsTotalDerivative(square))
  assert_vanishes(_ENV, CD(a)(A(-a)))
end

function tests.test_a_lone_field_that_replaces_curvature_is_left_alone()
  local _ENV = prelude(2)
  Assume(MakeRule { EinsteinCD(-a, -b), kappa * S(-a, -b) })
  assert_vanishes(_ENV, CD(a)(S(-a, -b)))
end

return tests
