local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")

local tests = {}

local function assume_transverse_traceless(_ENV)
  Assume { MakeRule { h(LI(1), a, -a), 0 }, MakeRule { CD(a)(h(LI(1), -a, -b)), 0 } }
end

local function expanded(_ENV, x, order)
  return ExpandPerturbation(Perturbation(x, order))
end

function tests.test_a_divergence_vanishes_only_after_commuting()
  local _ENV = prelude()
  Assume(MakeRule { CD(c)(S(-b, -c)), 0 })
  local result = ToCanonical(CD(c)(CD(-a)(S(-b, -c))))
  lu.assertTrue(IsZero(CD(-a)(CD(c)(S(-b, -c)))))
  Forget()
  lu.assertTrue(result == RicciCD(-a, c) * S(-b, -c) - RiemannCD(-a, -c, -b, -d) * S(c, d))
end

function tests.test_commutators_are_right_at_any_depth()
  local _ENV = prelude()
  local divergence, box = CD(c)(S(-b, -c)), CD(c)(CD(-c)(v(b)))
  local cases = {
    { divergence, A(-b), CD(-e)(CD(c)(CD(-d)(CD(-a)(S(-b, -c))))) },
    { box, w(b), CD(c)(CD(-d)(CD(-c)(CD(-a)(v(b))))) },
    { TD(-c)(v(c)), psi(), TD(-c)(TD(-d)(TD(-a)(v(c)))) },
  }
  for _, case in ipairs(cases) do
    local lhs, rhs, x = table.unpack(case)
    Assume(MakeRule { lhs, rhs })
    local result = ToCanonical(x)
    Forget()
    -- Putting the left side back must give an identity.
    lu.assertNotEquals(InputForm(result), InputForm(ToCanonical(x)))
    lu.assertTrue(Verify(ReplaceAll(result, MakeRule { rhs, lhs }), x))
  end
end

function tests.test_gravitational_waves_on_flat_space()
  local _ENV = prelude()
  Assume(FlatRules(CD))
  assume_transverse_traceless(_ENV)
  local waves = expanded(_ENV, EinsteinCD(-a, -b))
  lu.assertTrue(Verify(Perturbation(EinsteinCD(-a, -b)), waves))
  Forget()
  lu.assertTrue(waves == -CD(c)(CD(-c)(h(LI(1), -a, -b))) / 2)
end

function tests.test_a_background_holds_only_after_expanding()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  lu.assertEquals(#RicciCD(-a, -b), 1)
  lu.assertEquals(#ToCanonical(Perturbation(RicciCD(-a, -b))), 1)
  lu.assertEquals(#expanded(_ENV, RicciCD(-a, -b)), 4)
  lu.assertTrue(IsZero(CD(-c)(EinsteinCD(a, b)) + CD(-c)(CD(d)(RiemannCD(a, e, b, -d))) * v(-e)))
end

function tests.test_pruning_early_loses_nothing()
  local _ENV = prelude("dim")
  local x = Sqrt(-Detg()) * (V(RicciScalarCD()) + RicciCD(a, b) * CD(-a)(A(-b)))
  local whole = expanded(_ENV, x, 2)
  for _, rules in ipairs { FlatRules(CD), VacuumRules(CD), SymmetricSpaceRules(CD, kappa) } do
    Assume(rules)
    lu.assertTrue(expanded(_ENV, x, 2) == whole)
    Forget()
  end
end

function tests.test_constant_curvature_determines_every_tensor()
  local _ENV = prelude("dim")
  Assume(SymmetricSpaceRules(CD, kappa))
  lu.assertTrue(RicciCD(a, -b) == (dim - 1) * kappa * delta(a, -b))
  lu.assertTrue(EinsteinCD(a, b) == -(dim - 1) * (dim - 2) * kappa * g(a, b) / 2)
  lu.assertTrue(KretschmannCD() == 2 * dim * (dim - 1) * kappa ^ 2)
  lu.assertTrue(IsZero(WeylCD(a, b, c, d)) and IsZero(CD(e)(RiemannCD(a, b, c, d))))
end

function tests.test_the_field_equations_give_the_ricci_tensor()
  local _ENV = prelude()
  Assume(MakeRule { EinsteinCD(-a, -b), -Lambda * g(-a, -b) })
  lu.assertTrue(RicciCD(a, b) == Lambda * g(a, b) and RicciScalarCD() == 4 * Lambda)
end

function tests.test_a_product_holds_under_any_derivatives()
  local _ENV = prelude()
  local covariant = { CD(c), CD(d), CD(-c), CD(e), CD(f), CD(-d) }
  local mixed = { PD(-c), LieD(w(a)), TD(-d), CD(c) }
  for _, sides in ipairs {
    { v(a) * v(-a), -1 },
    { v(a) * S(-a, -b), A(-b) },
    { v(a) * CD(-a)(v(b)), 0 },
    { CD(a)(phi()) * CD(-a)(phi()), psi() },
    { phi() * psi(), 1 },
    { V(phi()), kappa },
  } do
    Assume(MakeRule(sides))
    for _, operators in ipairs { covariant, mixed } do
      local x = sides[1] - sides[2]
      for order, operator in ipairs(operators) do
        x = operator(ReplaceDummies(x))
        lu.assertTrue(IsZero(x), ("%s, order %d"):format(sides[1], order))
      end
    end
    Forget()
  end
end

function tests.test_products_of_null_pairs_vanish_wherever_their_indices_stand()
  local _ENV = prelude()
  Assume { MakeRule { v(a) * v(-a), 0 }, MakeRule { v(a) * w(-a), 0 } }
  local pairs_of_vectors = { v(a) * w(-a), v(-a) * w(a), v(a) * v(-a) }
  for _, operator in ipairs { CD(-c), PD(-c), TD(-c), LieD(A(c)) } do
    for _, first in ipairs(pairs_of_vectors) do
      lu.assertTrue(IsZero(CD(e)(operator(first))) and IsZero(operator(CD(-e)(first))))
      for _, second in ipairs(pairs_of_vectors) do
        lu.assertTrue(IsZero(operator(first) * PD(-d)(ReplaceDummies(second))))
      end
    end
  end
  lu.assertFalse(IsZero(v(a) * PD(-c)(v(-a))))
end

-- u = w / |w| is a unit vector whatever w is, so Verify can check what the assumption did.
function tests.test_derivatives_of_a_product_keep_the_value()
  local _ENV = prelude(3)
  local unit = MakeRule { v(a), w(a) / Sqrt(w(b) * w(-b)) }
  for _, x in ipairs {
    v(a) * CD(b)(CD(-b)(v(-a))),
    v(a) * CD(-b)(CD(-c)(v(-a))) * v(b),
    v(-a) * PD(-b)(v(a)) + 2 * v(a) * PD(-b)(v(-a)),
  } do
    Assume(MakeRule { v(a) * v(-a), 1 })
    local result = ToCanonical(x)
    Forget()
    lu.assertFalse(result == x)
    lu.assertTrue(Verify(ReplaceAll(result, unit), ReplaceAll(x, unit)))
  end
end

function tests.test_geodesics_obey_the_raychaudhuri_equation()
  local _ENV = prelude()
  Assume(MakeRule { v(a) * CD(-a)(v(b)), 0 })
  local focusing = ToCanonical(v(a) * CD(-a)(CD(-b)(v(b))))
  Forget()
  lu.assertTrue(focusing == -CD(-a)(v(b)) * CD(-b)(v(a)) - RicciCD(-a, -b) * v(a) * v(b))
end

function tests.test_the_synchronous_gauge_at_every_order()
  local _ENV = prelude()
  Assume(MakeRule { v(a) * h(LI("n"), -a, -b), 0 })
  Assume(MakeRule { CD(-a)(v(b)), 0 })
  lu.assertTrue(IsZero(v(a) * CD(-d)(CD(-c)(h(LI(2), -a, -b)))))
  local time_time = ToCanonical(v(a) * v(b) * expanded(_ENV, RicciCD(-a, -b)))
  Forget()
  lu.assertTrue(time_time == -v(a) * v(b) * CD(-a)(CD(-b)(h(LI(1), c, -c))) / 2)
end

function tests.test_a_gradient_has_no_curl()
  local _ENV = prelude()
  Assume(MakeRule { CD(-a)(phi()), A(-a) })
  lu.assertTrue(IsZero(FullSimplification(CD(a)(A(b)) - CD(b)(A(a)))))
  lu.assertFalse(IsZero(FullSimplification(CD(a)(A(b)))))
end

function tests.test_a_rule_that_holds_its_own_trace_is_solved()
  local _ENV = prelude()
  Assume(MakeRule { RicciCD(a, b), S(a, b) + RicciScalarCD() * g(a, b) / 2 })
  lu.assertTrue(RicciScalarCD() == -S(a, -a) and EinsteinCD(a, b) == S(a, b))
end

function tests.test_a_vacuum_may_be_given_by_the_weyl_tensor()
  local _ENV = prelude()
  Assume(MakeRule { RiemannCD(a, b, c, d), WeylCD(a, b, c, d) })
  lu.assertTrue(IsZero(RicciCD(a, b)))
  lu.assertEquals(#FullSimplification(WeylCD(a, b, c, d)), 1)
end

function tests.test_a_field_at_a_minimum_keeps_its_mass()
  local _ENV = prelude()
  Assume { MakeRule { V(phi()), 0 }, MakeRule { Derivative(1)(V)(phi()), 0 } }
  Assume(MakeRule { phi(), kappa })
  lu.assertTrue(IsZero(V(kappa)))
  local potential = expanded(_ENV, V(phi()), 2)
  Forget()
  lu.assertTrue(potential == Derivative(2)(V)(kappa) * dphi(LI(1)) ^ 2)
end

function tests.test_assumptions_on_one_thing_are_reconciled_or_refused()
  local _ENV = prelude()
  Assume { MakeRule { phi(), psi() }, MakeRule { v(a) * A(-a), 1 } }
  Assume { MakeRule { phi(), 2 }, MakeRule { v(a), w(a) } }
  lu.assertTrue(IsZero(psi() - 2) and IsZero(w(a) * A(-a) - 1))
  lu.assertErrorMsgContains("contradict", Assume, MakeRule { psi(), 3 })
  Assume(VacuumRules(CD))
  lu.assertErrorMsgContains("contradict", Assume, SymmetricSpaceRules(CD, kappa))
  lu.assertFalse(IsZero(KretschmannCD() - 24 * kappa ^ 2))
  Assume(FlatRules(CD))
  lu.assertTrue(IsZero(KretschmannCD()))
end

function tests.test_flat_derivatives_commute_outside_perturbations()
  local _ENV = prelude()
  Assume(FlatRules(CD))
  local function commutator(x)
    return CD(-a)(CD(-b)(x)) - CD(-b)(CD(-a)(x))
  end
  lu.assertTrue(IsZero(CD(a)(commutator(CD(e)(S(c, d))))))
  lu.assertTrue(IsZero(MaxwellF(a, b) * CD(-a)(CD(-c)(CD(-b)(v(c))))))
  lu.assertTrue(V(T(a, b) * w(-c) * commutator(v(c))) == V(0))
  lu.assertFalse(IsZero(Perturbation(commutator(v(c)))))
  lu.assertFalse(IsZero(expanded(_ENV, commutator(v(c)))))
  lu.assertFalse(ND(-a)(ND(-b)(v(c))) == ND(-b)(ND(-a)(v(c))))
end

function tests.test_a_changed_result_cannot_be_perturbed()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  local changed = ToCanonical(phi() + RicciScalarCD())
  local untouched = ToCanonical(phi() + psi())
  Forget()
  local long = untouched
  for power = 1, 40 do
    long = long + phi() ^ power
  end
  for _, x in ipairs {
    changed,
    changed[1],
    (long + changed) + psi(),
    CD(-a)(V(2 * changed)),
    ReplaceAll(psi(), MakeRule { psi(), changed }),
  } do
    lu.assertErrorMsgContains("assumption on g", Perturbation, x)
    lu.assertErrorMsgContains("assumption on g", Perturbed, x, 1)
  end
  lu.assertEquals(#Perturbation(untouched), 2)
end

function tests.test_a_match_that_changes_nothing_leaves_no_mark()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  local x = phi() + RicciCD(a, b) * MaxwellF(-a, -b)
  for _, command in ipairs { ToCanonical, FullSimplification } do
    lu.assertTrue(Perturbation(command(x)) == dphi(LI(1)))
  end
end

function tests.test_a_gauge_condition_forbids_a_gauge_change_and_a_background_does_not()
  local _ENV = prelude()
  Assume(FlatRules(CD))
  local linear = expanded(_ENV, RicciScalarCD())
  lu.assertTrue(LieDToCovD(GaugeChange(linear, xi), CD) == linear)
  assume_transverse_traceless(_ENV)
  lu.assertErrorMsgContains("assumption on h", GaugeChange, expanded(_ENV, RicciCD(a, b)), xi)
end

function tests.test_a_file_keeps_the_mark_and_a_flat_metric()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefMetric(-1, "g", { -a, -b }, "CD", { FlatMetric = true })
  DefTensor("phi", {}, M)
  Forget()
  local path = os.tmpname()
  Save(path, { changed = ToCanonical(phi() + RicciScalarCD()), plain = phi() })
  local other = luapert.session()
  local loaded = other.Load(path)
  os.remove(path)
  lu.assertErrorMsgContains("assumption on g", other.Perturbation, loaded.changed)
  lu.assertEquals(#other.Perturbation(loaded.plain), 1)
  lu.assertTrue(other.IsZero(other.KretschmannCD()))
end

function tests.test_verify_honours_assumptions_or_says_that_it_cannot()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  lu.assertTrue(Verify(RicciCD(a, b), 0))
  lu.assertFalse(Verify(v(a), w(a)))
  lu.assertErrorMsgContains("cannot decide", Verify, KretschmannCD(), 0)
  Assume(MakeRule { alpha, 2 })
  lu.assertFalse(Verify(alpha, 3))
  Assume(MakeRule { Sqrt(kappa), 2 })
  lu.assertErrorMsgContains("cannot decide", Verify, kappa, 4)
end

function tests.test_einsteins_equations_hold_for_a_source_that_is_not_declared_symmetric()
  local _ENV = prelude()
  Assume(MakeRule { EinsteinCD(-a, -b), T(-a, -b) })
  lu.assertTrue(FullSimplification(KretschmannCD()) == KretschmannToRiemann(KretschmannCD()))
  lu.assertTrue(IsZero(CD(-a)(CD(-b)(T(a, b)))))
end

return tests
