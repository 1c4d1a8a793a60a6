local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local tests = {}

local function assert_same(actual, expected, note)
  lu.assertTrue(actual == expected, ("%s: %s is not %s"):format(note or "", actual, expected))
end

function tests.test_dummies_of_the_right_side_never_clash()
  local _ENV = prelude()
  local square = v(a) * v(-a)
  assert_same(ReplaceAll(phi() ^ 2, MakeRule { phi(), square }), square * v(b) * v(-b))
  local rule = MakeRule { w(c), A(c) * v(-b) * v(b) }
  assert_same(ReplaceAll(A(-a) * A(a) * w(c), rule), A(-a) * A(a) * A(c) * v(b) * v(-b))
  assert_same(ReplaceAll(A(-b) * w(b), rule), A(-c) * A(c) * square)
end

function tests.test_products_match_in_powers_denominators_and_arguments()
  local _ENV = prelude()
  local square = Scalar(v(b) * v(-b))
  local rule = MakeRule { v(a) * v(-a), kappa }
  assert_same(ReplaceAll(w(a) / square, rule), w(a) / kappa)
  assert_same(ReplaceAll(square ^ 3 * v(a), rule), kappa ^ 3 * v(a))
  assert_same(ReplaceAll(V(square) / Sqrt(1 + square), rule), V(kappa) / Sqrt(1 + kappa))
  assert_same(ReplaceAll(g(-a, -b) * v(a) * v(b), rule), kappa)
  assert_same(ReplaceAll(v(a) * v(b) * S(-a, -b), rule), v(a) * v(b) * S(-a, -b))
end

function tests.test_a_power_is_taken_out_as_often_as_it_fits()
  local _ENV = prelude()
  local rule = MakeRule { phi() ^ 2, psi() }
  assert_same(ReplaceAll(phi() ^ 5 + phi(), rule), psi() ^ 2 * phi() + phi())
  assert_same(ReplaceAll(phi() ^ -3, rule), 1 / (psi() * phi()))
  rule = MakeRule { phi() * v(a) * v(-a), psi() }
  assert_same(ReplaceAll(1 / (phi() ^ 2 * v(a) * v(-a)), rule), 1 / (phi() * psi()))
  assert_same(ReplaceAll(Sqrt(-Detg()), MakeRule { Sqrt(-Detg()), rho() }), rho())
end

function tests.test_an_abbreviation_works_in_both_directions()
  local _ENV = prelude()
  local kinetic = -CD(-a)(phi()) * CD(a)(phi()) / 2
  local short, long = U(phi(), psi()) * psi() ^ 2, U(phi(), kinetic) * kinetic ^ 2
  assert_same(ReplaceAll(long, MakeRule { kinetic, psi() }), short)
  assert_same(ReplaceAll(short, MakeRule { psi(), kinetic }), long)
  assert_same(ReplaceAll(CD(-b)(psi()), MakeRule { psi(), kinetic }), CD(-b)(kinetic))
end

function tests.test_slot_symmetries_give_their_signs()
  local _ENV = prelude()
  local rule = MakeRule { MaxwellF(a, b) * v(-b), w(a) }
  assert_same(ReplaceAll(MaxwellF(-c, -d) * v(c) * phi(), rule), -w(-d) * phi())
  rule = MakeRule { RiemannCD(-a, -b, -c, -d) * v(d), T(-a, -b) * w(-c) - T(-b, -a) * w(-c) }
  assert_same(
    ReplaceAll(RiemannCD(i, j, k, l) * v(-i), rule),
    T(l, k) * w(j) - T(k, l) * w(j) -- R_ijkl = -R_klji
  )
end

function tests.test_large_symmetric_tensors_match_in_any_order()
  local _ENV = prelude()
  DefTensor("P", { a, b, c, d, e }, M, Symmetric { 1, 2, 3, 4, 5 })
  local rule = MakeRule { P(a, b, c, d, e) * P(-c, -d, -e, i, j), S(a, b) * S(i, j) }
  assert_same(ReplaceAll(P(k, -a, l, -b, m) * P(-m, c, -k, d, -l), rule), S(-a, -b) * S(c, d))
  local two_shared = P(k, a, l, b, m) * P(n, c, -k, d, -l)
  assert_same(ReplaceAll(two_shared, rule), two_shared)

  DefTensor(
    "Q",
    { a, b, c, d, e, f, i, j, k, l, m, n },
    M,
    Antisymmetric {
      a,
      b,
      c,
      d,
      e,
      f,
      i,
      j,
      k,
      l,
      m,
      n,
    }
  )
  local first = Q(a, b, c, d, e, f, i, j, k, l, m, n)
  rule = MakeRule { first * Q(-a, -b, -c, -d, -e, -f, -i, -j, -k, -l, -m, -n), phi() }
  assert_same(ReplaceAll(first * Q(-b, -a, -c, -d, -e, -f, -i, -j, -k, -l, -m, -n), rule), -phi())
  local open = first * Q(-a, -b, -c, -d, -e, -f, -i, -j, -k, -l, -m, p)
  assert_same(ReplaceAll(open, rule), open)
end

function tests.test_a_cyclic_symmetry_is_searched_by_its_chain()
  local _ENV = prelude()
  DefTensor("C", { a, b, c, d }, M, GenSet(-Cycles { 1, 2, 3, 4 }))
  local rule = MakeRule { C(a, b, c, d) * v(-a) * w(-b), T(c, d) }
  assert_same(ReplaceAll(C(d, a, b, c) * v(-a) * w(-b), rule), -T(c, d))
  assert_same(ReplaceAll(C(c, d, a, b) * v(-a) * w(-b), rule), T(c, d))
  assert_same(ReplaceAll(C(b, a, c, d) * v(-a) * w(-b), rule), C(b, a, c, d) * v(-a) * w(-b))
end

function tests.test_one_factor_matches_under_operators()
  local _ENV = prelude()
  local rule = MakeRule { v(a), phi() * w(a) }
  for _, operator in ipairs { CD(-b), CD(a), PD(-b), ND(-b), LieD(A(c)), Perturbation } do
    assert_same(ReplaceAll(operator(v(-a)), rule), operator(phi() * w(-a)))
  end
  assert_same(ReplaceAll(LieD(v(a))(psi()), rule), LieD(phi() * w(a))(psi()))
  rule = MakeRule { PD(-a)(v(a)), phi() }
  assert_same(ReplaceAll(PD(-b)(PD(-c)(v(b))), rule), PD(-c)(phi()))
end

function tests.test_frozen_positions_do_not_match()
  local _ENV = prelude()
  local rule = MakeRule { PD(-a)(v(b)), T(b, -a) }
  assert_same(ReplaceAll(PD(-c)(v(c)), rule), T(c, -c))
  assert_same(ReplaceAll(PD(-a)(v(-b)), rule), PD(-a)(v(-b)))
  rule = MakeRule { Perturbation(w(a)) * A(-a), phi() }
  assert_same(ReplaceAll(Perturbation(w(-a)) * A(a), rule), Perturbation(w(-a)) * A(a))
  assert_same(ReplaceAll(v(-a), MakeRule({ v(a), w(a) }, { MetricOn = false })), v(-a))
end

function tests.test_wildcard_labels()
  local _ENV = prelude()
  local any = LI("n")
  local rule = MakeRule { h(any, -a, -b), dphi(any) * g(-a, -b) }
  assert_same(
    ReplaceAll(h(LI(1), a, -a) * CD(-c)(h(LI(3), c, b)), rule),
    4 * dphi(LI(1)) * CD(b)(dphi(LI(3)))
  )
  rule = MakeRule { xi(any, a) * dv(any, -a), Perturbation(dphi(any)) }
  assert_same(
    ReplaceAll(xi(LI(2), a) * (dv(LI(1), -a) + dv(LI(2), -a)), rule),
    xi(LI(2), a) * dv(LI(1), -a) + dphi(LI(3))
  )
  lu.assertErrorMsgContains('LI("n")', MakeRule, { phi(), dphi(any) })
  lu.assertErrorMsgContains("wildcard", Verify, dphi(any), 0)
end

function tests.test_a_wildcard_may_start_at_an_order()
  local _ENV = prelude()
  local x = dphi(LI(1)) + dphi(LI(2)) + dphi(LI(5))
  local rule = MakeRule { dphi(LI("n+2")), dpsi(LI("n")) }
  assert_same(ReplaceAll(x, rule), dphi(LI(1)) + psi() + dpsi(LI(3)))
  Assume(MakeRule { h(LI("n+2"), a, b), 0 })
  assert_same(ExpandPerturbation(Perturbation(g(a, b), 2)), 2 * h(LI(1), a, c) * h(LI(1), -c, b))
  for _, label in ipairs { "n+", "n-1", "nn", "n+99999999999", "" } do
    lu.assertErrorMsgContains("a label", LI, label)
  end
end

function tests.test_a_formula_replaces_a_function_at_any_argument()
  local _ENV = prelude()
  local function formula(x, y)
    return x * Exp(kappa * y) + alpha * y ^ 2
  end
  local function action(F)
    return CD(-b)(CD(b)(F(v(a) * v(-a), F(phi(), psi()))))
  end
  assert_same(ReplaceAll(action(U), MakeRule { U, formula }), action(formula))
  assert_same(ReplaceAll(Derivative(0, 2)(U)(0, phi()), MakeRule { U, formula }), 2 * alpha)

  Assume(MakeRule {
    V,
    function(x)
      return x ^ 3
    end,
  })
  lu.assertFalse(V(phi(), psi()) == phi() ^ 3)
  lu.assertErrorMsgContains("one parameter for each", MakeRule, { V, math.max })
  assert_same(ExpandPerturbation(Perturbation(V(phi()))), 3 * phi() ^ 2 * dphi(LI(1)))
  lu.assertErrorMsgContains(
    "loop",
    Assume,
    MakeRule {
      U,
      function(x)
        return U(2 * x)
      end,
    }
  )
  lu.assertErrorMsgContains("free indices", MakeRule, {
    V,
    function(x)
      return x * v(a)
    end,
  })
end

function tests.test_constants_and_functions()
  local _ENV = prelude()
  local x = kappa ^ 2 * v(a) / (1 + kappa) + phi() ^ kappa * V(kappa) * w(a)
  assert_same(ReplaceAll(x, MakeRule { kappa, 2 }), 4 * v(a) / 3 + phi() ^ 2 * V(2) * w(a))
  assert_same(ReplaceAll(alpha / kappa, MakeRule { kappa, phi() }), alpha / phi())
  lu.assertErrorMsgContains("division by zero", ReplaceAll, x, MakeRule { kappa, -1 })
  local rule = MakeRule { V(phi()), kappa * phi() ^ 3 }
  assert_same(ReplaceAll(CD(-a)(V(phi())), rule), CD(-a)(kappa * phi() ^ 3))
end

function tests.test_products_of_constants()
  local _ENV = prelude()
  local square = MakeRule { 2 * kappa ^ 2, alpha }
  assert_same(ReplaceAll(kappa ^ 5 / (1 + kappa ^ 2), square), kappa * alpha ^ 2 / (4 + 2 * alpha))
  assert_same(ReplaceAll(kappa * alpha ^ 2 + kappa, MakeRule { kappa * alpha, 1 }), alpha + kappa)
  assert_same(ReplaceAll(6 / alpha ^ 2, MakeRule { 1 / alpha ^ 2, Lambda / 3 }), 2 * Lambda)
  assert_same(ReplaceAll((1 + eps * phi()) ^ 3, MakeRule { eps ^ 2, 0 }), 1 + 3 * eps * phi())
  lu.assertErrorMsgContains("product of constants", MakeRule, { kappa + alpha, 1 })
end

function tests.test_a_value_of_a_function_says_nothing_of_its_derivatives()
  local _ENV = prelude()
  local slope, mass = Derivative(1)(V)(phi()), Derivative(2)(V)(phi())
  assert_same(ReplaceAll(slope + mass, MakeRule { slope, 0 }), mass)
  assert_same(ReplaceAll(slope, MakeRule { V(phi()), Lambda }), slope)
  assert_same(ReplaceAll(mass, MakeRule { slope, 2 * V(phi()) / phi() }), mass)
  assert_same(ReplaceAll(mass, MakeRule { slope, kappa * phi() }), kappa)
end

function tests.test_rules_reach_the_traces_of_curvature()
  local _ENV = prelude("dim")
  local ricci, scalar = RicciCD(-a, -b), RicciScalarCD()
  assert_same(ReplaceAll(V(scalar), MakeRule { ricci, Lambda * g(-a, -b) }), V(dim * Lambda))
  local form = g(-a, -c) * g(-b, -d) - g(-a, -d) * g(-b, -c)
  local sphere = MakeRule { RiemannCD(-a, -b, -c, -d), form }
  assert_same(ReplaceAll(scalar * ricci, sphere), dim * (dim - 1) ^ 2 * g(-a, -b))
  assert_same(ReplaceAll(scalar, { sphere, MakeRule { scalar, phi() } }), phi())
  assert_same(ReplaceAll(ricci * v(b), MakeRule { RiemannCD(a, b, c, d) * v(-d), 0 }), 0 * phi())
  assert_same(
    ReplaceAll(CD(c)(scalar), MakeRule { CD(c)(ricci), v(c) * S(-a, -b) }),
    v(c) * S(a, -a)
  )
  local without_metric = MakeRule { RiemannND(-a, -b, -c, d), MaxwellF(-a, -b) * T(d, -c) }
  assert_same(ReplaceAll(RicciND(-a, -b), without_metric), MaxwellF(-a, -c) * T(c, -b))
end

function tests.test_a_trace_that_would_come_back_is_left_alone()
  local _ENV = prelude()
  local ricci, scalar = RicciCD(-a, -b), RicciScalarCD()
  local einstein = MakeRule { ricci, S(-a, -b) + scalar * g(-a, -b) / 2 }
  assert_same(ReplaceAll(ricci - scalar * g(-a, -b) / 2, einstein), S(-a, -b))
  local both = { MakeRule { ricci, S(-a, -b) }, MakeRule { S(a, -a), scalar } }
  assert_same(ReplaceRepeated(ricci * S(c, -c), both), S(-a, -b) * scalar)
end

function tests.test_a_determinant_may_take_its_value_in_a_chart()
  local _ENV = prelude()
  local volume = Sqrt(-Detg())
  local first_order = ExpandPerturbation(Perturbation(volume))
  assert_same(ReplaceAll(first_order, MakeRule { Detg(), -1 }), h(LI(1), a, -a) / 2)
  assert_same(ReplaceAll(Detg() * phi(), MakeRule { volume, 2 }), -4 * phi())
  assert_same(ReplaceAll(volume * phi(), MakeRule { volume, psi() ^ 4 }), psi() ^ 4 * phi())
  lu.assertErrorMsgContains("weights", ReplaceAll, volume + rho(), MakeRule { volume, 1 })
  lu.assertErrorMsgContains("one chart", Assume, MakeRule { volume, 1 })
end

function tests.test_each_part_is_replaced_once()
  local _ENV = prelude()
  local exchange = { MakeRule { v(a), w(a) }, { MakeRule { w(a), v(a) } } }
  assert_same(ReplaceAll(v(a) * w(b) * V(v(c) * v(-c)), exchange), w(a) * v(b) * V(w(c) * w(-c)))
end

function tests.test_loops_are_errors()
  local _ENV = prelude()
  for _, rules in ipairs {
    { MakeRule { phi(), phi() + 1 } },
    { MakeRule { phi(), psi() }, MakeRule { psi(), phi() } },
    { MakeRule { phi(), psi() + psi() ^ 2 }, MakeRule { psi(), phi() + phi() ^ 2 } },
  } do
    lu.assertErrorMsgContains("loop", ReplaceRepeated, phi(), rules)
    lu.assertErrorMsgContains("loop", Assume, rules)
  end
  assert_same(ReplaceRepeated(phi(), MakeRule { phi(), phi() }), phi())
  assert_same(ReplaceRepeated(phi() ^ 64, MakeRule { phi() ^ 2, phi() }), phi())
end

function tests.test_bad_rules_are_refused()
  local _ENV = prelude()
  lu.assertErrorMsgContains("{a} and {-a}", MakeRule, { v(a), w(-a) })
  lu.assertErrorMsgContains("one term", MakeRule, { v(a) + w(a), 0 })
  lu.assertErrorMsgContains("weights", MakeRule, { rho(), phi() })
  lu.assertErrorMsgContains("product of constants", MakeRule, { 2, phi() })
  lu.assertErrorMsgContains("is zero", MakeRule, { MaxwellF(a, -a), 1 })
  lu.assertErrorMsgContains("{lhs, rhs}", MakeRule, { phi() })
  lu.assertErrorMsgContains("a rule from MakeRule", ReplaceAll, phi(), { phi(), psi() })
end

function tests.test_true_equations_keep_the_value()
  local _ENV = prelude()
  local rules = {}
  for _, lhs in ipairs {
    RiemannCD(-a, -b, -c, -d) * v(d),
    MaxwellF(a, b) * S(-b, -c),
    v(a) * A(-a),
    CD(-a)(v(b)),
    MaxwellF(a, b),
    phi() ^ 2,
  } do
    table.insert(rules, MakeRule { lhs, lhs })
  end
  for seed = 1, 40 do
    local x = random_expression.new(_ENV, seed, { dimension = 4 })
    assert_same(ReplaceAll(x, rules), x, seed)
  end
end

function tests.test_every_term_matches_itself()
  local _ENV = prelude()
  for seed = 101, 300 do
    local term = random_expression.new(_ENV, seed, { dimension = 4 }):ContractMetric()[1]
    local is_rule, rule = pcall(MakeRule, { term, 0 })
    lu.assertTrue(not is_rule or IsZero(ReplaceAll(term, rule)), seed)
  end
end

function tests.test_a_background_value_never_drops_a_named_perturbation()
  local _ENV = prelude()
  local x = Perturbation(CD(-a)(phi()) * CD(a)(phi()), 2)
  for _, rule in ipairs { MakeRule { phi(), 0 }, MakeRule { phi(), kappa } } do
    lu.assertErrorMsgContains("ExpandPerturbation first", ReplaceAll, x, rule)
    assert_same(
      ReplaceAll(ExpandPerturbation(x), rule),
      2 * CD(a)(dphi(LI(1))) * CD(-a)(dphi(LI(1)))
    )
    lu.assertTrue(IsZero(ReplaceAll(x, { rule, MakeRule { dphi(LI("n")), 0 } })))
  end
  local renamed = ReplaceAll(Perturbation(CD(a)(phi())), MakeRule { phi(), psi() })
  assert_same(renamed, Perturbation(CD(a)(psi())))
  lu.assertTrue(IsZero(ReplaceAll(Perturbation(CD(a)(w(b))), MakeRule { w(a), 0 })))
end

function tests.test_a_rule_that_changes_the_metric_must_reach_all_that_depends_on_it()
  local _ENV = prelude()
  local rescaled = MakeRule { g(-a, -b), phi() ^ 2 * g(-a, -b) }
  for _, x in ipairs { RicciScalarCD(), V(KretschmannCD()), Sqrt(-Detg()), CD(-a)(v(b)) } do
    lu.assertErrorMsgContains("Conformal", ReplaceAll, x, rescaled)
  end
  local x = g(-a, -b) * v(a) * v(b) * Detg()
  local both = { rescaled, MakeRule { Detg(), phi() ^ 8 * Detg() } }
  assert_same(ReplaceAll(x, both), phi() ^ 10 * x)
  x = g(a, b) * RicciCD(-a, -b)
  assert_same(ReplaceAll(x, MakeRule { g(a, b), kappa * g(a, b) }), kappa * x)
  local split = S(a, b) - v(a) * v(b)
  assert_same(ReplaceAll(x, MakeRule { g(a, b), split }), split * RicciCD(-a, -b))
end

return tests
