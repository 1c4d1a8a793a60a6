-- Assumptions that act as relations: AssumeIdentity, rules that rearrange their own indices, and
-- the conditions and total derivatives that rules hide.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

local function assert_vanishes(_ENV, x)
  lu.assertEquals(InputForm(FullSimplification(x)), "0")
end

local function assert_stays(_ENV, x)
  lu.assertTrue(#FullSimplification(x) > 0, tostring(x))
end

function tests.test_killing_s_equation_may_be_an_identity_or_a_rule()
  for _, dimension in ipairs { "dim", 4 } do
    for _, is_rule in ipairs { false, true } do
      local _ENV = prelude(dimension)
      if is_rule then
        Assume(MakeRule { CD(-a)(v(-b)), -CD(-b)(v(-a)) })
      else
        AssumeIdentity(CD(-a)(v(-b)) + CD(-b)(v(-a)))
      end
      local box = FullSimplification(CD(a)(CD(-a)(v(-b))))
      lu.assertTrue(IsZero(CD(a)(v(-a))) and S(a, b) * CD(-a)(v(-b)) == 0 * phi())
      assert_vanishes(_ENV, CD(-a)(CD(-b)(v(-c))) - RiemannCD(-c, -b, -a, -d) * v(d))
      assert_vanishes(_ENV, v(a) * CD(-a)(RicciScalarCD()))
      assert_vanishes(_ENV, LieDToCovD(LieD(v(e))(RicciCD(-a, -b)), CD))
      assert_vanishes(_ENV, LieD(w(e))(CD(-a)(v(-b)) + CD(-b)(v(-a))))
      assert_stays(_ENV, CD(-a)(v(-b)))
      lu.assertErrorMsgContains("assumption on", Perturbation, box)
      Forget()
      lu.assertTrue(box == -RicciCD(-b, -a) * v(a))
      assert_stays(_ENV, CD(a)(v(-a)))
    end
  end
end

local function lie_algebra()
  local _ENV = prelude()
  DefConstantSymbol("N")
  DefVBundle("Adjoint", M, N, "P Q R W X Y Z")
  DefMetric(1, "killing", { -P, -Q })
  DefTensor("C", { P, Q, R }, {}, Antisymmetric { P, Q, R })
  DefTensor("B", { P, -a }, M)
  return _ENV
end

local function jacobi_rest(_ENV)
  return C(Q, R, X) * C(-X, P, W) + C(R, P, X) * C(-X, Q, W)
end

function tests.test_the_jacobi_identity_holds_with_all_its_contractions()
  for _, is_rule in ipairs { false, true } do
    local _ENV = lie_algebra()
    local first = C(P, Q, X) * C(-X, R, W)
    if is_rule then
      Assume(MakeRule { first, -jacobi_rest(_ENV) })
    else
      AssumeIdentity(first + jacobi_rest(_ENV))
    end
    lu.assertTrue(IsZero(first + jacobi_rest(_ENV)))
    -- A triangle of structure constants is half a bubble.
    local triangle = C(P, X, -Y) * C(Q, Y, -Z) * C(R, Z, -X)
    assert_vanishes(_ENV, triangle - C(P, Q, W) * C(-W, X, Y) * C(R, -X, -Y) / 2)
    assert_stays(_ENV, triangle)
    lu.assertEquals(#IndependentTerms { first, C(Q, R, X) * C(-X, P, W), jacobi_rest(_ENV) }, 2)
  end
end

function tests.test_yang_mills_fields_obey_bianchi_s_identity_and_conserve_their_current()
  local _ENV = lie_algebra()
  DefTensor("G", { P, -a, -b }, M, Antisymmetric { -a, -b })
  local strength = CD(-a)(B(P, -b)) - CD(-b)(B(P, -a)) + C(P, -Q, -R) * B(Q, -a) * B(R, -b)
  local in_potentials = MakeRule { G(P, -a, -b), strength }
  local gradient = CD(-c)(G(P, -a, -b)) + C(P, -Q, -R) * B(Q, -c) * G(R, -a, -b)
  local bianchi = ReplaceAll(Antisymmetrize(gradient, { -a, -b, -c }), in_potentials)
  local function current(index)
    return CD(a)(G(index, -a, -b)) + C(index, -X, -Y) * B(X, a) * G(Y, -a, -b)
  end
  local divergence = CD(b)(current(P)) + C(P, -Q, -R) * B(Q, b) * current(R)
  divergence = ReplaceAll(divergence, in_potentials)
  assert_stays(_ENV, bianchi)
  assert_stays(_ENV, divergence)
  AssumeIdentity(C(P, Q, X) * C(-X, R, W) + jacobi_rest(_ENV))
  assert_vanishes(_ENV, bianchi)
  assert_vanishes(_ENV, divergence)
end

function tests.test_an_identity_holds_under_every_derivative()
  local _ENV = lie_algebra()
  DefCovD("DA", M, { VBundle = Adjoint, ExtendedFrom = CD })
  local zero = B(P, -a) * v(a) - phi() * B(P, -a) * w(a)
  AssumeIdentity(zero)
  for _, operator in ipairs { CD(b), DA(-b), PD(-b), TD(-b), LieD(w(b)) } do
    assert_vanishes(_ENV, operator(zero))
    assert_vanishes(_ENV, CD(c)(operator(zero)))
  end
end

function tests.test_traces_and_symmetries_of_an_identity_may_cancel_its_highest_terms()
  local _ENV = prelude("dim")
  AssumeIdentity(CD(a)(w(b)) - CD(b)(w(a)) - T(a, b))
  assert_vanishes(_ENV, T(a, -a))
  assert_vanishes(_ENV, T(a, b) + T(b, a))
  assert_stays(_ENV, T(a, b))
  AssumeIdentity(g(a, b) * CD(c)(phi()) - S(a, b) * A(c))
  assert_vanishes(_ENV, dim * CD(c)(phi()) - S(a, -a) * A(c))
end

function tests.test_a_conformal_killing_vector_has_its_integrability_condition()
  local _ENV = prelude("dim")
  AssumeIdentity(CD(-a)(v(-b)) + CD(-b)(v(-a)) - 2 * psi() * g(-a, -b))
  assert_vanishes(_ENV, CD(a)(v(-a)) - dim * psi())
  assert_vanishes(_ENV, CD(a)(CD(-a)(v(-b))) + RicciCD(-b, -a) * v(a) + (dim - 2) * CD(-b)(psi()))
  local R = RicciScalarCD()
  assert_vanishes(_ENV, v(a) * CD(-a)(R) + 2 * psi() * R + 2 * (dim - 1) * CD(a)(CD(-a)(psi())))
end

function tests.test_field_equations_may_be_an_identity()
  local _ENV = prelude()
  AssumeIdentity(EinsteinCD(-a, -b) + Lambda * g(-a, -b) - kappa * S(-a, -b))
  assert_vanishes(_ENV, CD(a)(S(-a, -b)))
  assert_vanishes(_ENV, RicciScalarCD() - 4 * Lambda + kappa * S(a, -a))
  AssumeIdentity(phi() ^ 2 + psi() ^ 2 - 1)
  assert_vanishes(_ENV, phi() ^ 4 - psi() ^ 4 - phi() ^ 2 + psi() ^ 2)
  assert_vanishes(_ENV, phi() * CD(a)(phi()) + psi() * CD(a)(psi()))
end

function tests.test_an_identity_may_hold_at_every_order()
  local _ENV = prelude()
  AssumeIdentity(CD(a)(h(LI("n"), -a, -b)) - CD(-b)(h(LI("n"), a, -a)) / 2)
  assert_vanishes(_ENV, CD(b)(2 * CD(a)(h(LI(2), -a, -b)) - CD(-b)(h(LI(2), a, -a))))
end

function tests.test_an_identity_that_cannot_hold_is_refused_and_leaves_nothing()
  local _ENV = prelude()
  AssumeIdentity(0 * phi())
  lu.assertErrorMsgContains("must hold a field", AssumeIdentity, kappa - 1)
  Assume(MakeRule { phi(), 2 })
  lu.assertErrorMsgContains("contradict", AssumeIdentity, phi() - 3)
  AssumeIdentity(w(a) * w(-a) + psi() * w(a) * v(-a))
  lu.assertErrorMsgContains("assumption needs it", Undef, w)
  lu.assertErrorMsgContains("cannot decide", Verify, w(a) * w(-a), -psi() * w(a) * v(-a))
end

function tests.test_a_congruence_obeys_raychaudhuri_s_equation()
  local _ENV = prelude()
  Assume {
    MakeRule { CD(-a)(v(-b)), S(-a, -b) - v(-a) * A(-b) },
    MakeRule { v(a) * v(-a), -1 },
    MakeRule { v(a) * S(-a, -b), 0 },
    MakeRule { v(a) * A(-a), 0 },
  }
  local focusing = v(a) * CD(-a)(S(b, -b)) + S(a, b) * S(-a, -b) + RicciCD(-a, -b) * v(a) * v(b)
  assert_vanishes(_ENV, focusing - CD(-a)(A(a)))
  assert_stays(_ENV, focusing)
end

function tests.test_an_isotropic_expansion_may_be_assumed_geodesic_too()
  for _, is_unit in ipairs { false, true } do
    local _ENV = prelude("dim")
    Assume(MakeRule { v(a) * CD(-a)(v(b)), 0 })
    Assume(MakeRule { CD(-a)(v(-b)), phi() * (g(-a, -b) + v(-a) * v(-b)) })
    assert_vanishes(_ENV, v(a) * CD(-a)(v(b)))
    assert_vanishes(_ENV, v(b) * (CD(a)(v(-a)) - (dim - 1) * phi()))
    if is_unit then
      Assume(MakeRule { v(a) * v(-a), -1 })
      local acceleration = v(a) * CD(-a)(phi()) + phi() ^ 2
      assert_vanishes(_ENV, RicciCD(a, b) * v(-a) * v(-b) + (dim - 1) * acceleration)
    end
  end
end

function tests.test_a_total_derivative_is_seen_after_an_assumption_has_rewritten_it()
  local _ENV = prelude("dim")
  for _, case in ipairs {
    { CD(a)(v(-a)), psi(), v(a) },
    { CD(a)(CD(-a)(phi())), kappa * phi(), CD(a)(phi()) },
    { CD(-a)(v(-b)), MaxwellF(-a, -b), v(b) * CD(-b)(v(a)) },
    { CD(-a)(v(-b)), S(-a, -b), v(b) * CD(-b)(v(a)) },
    { CD(-a)(v(-b)), psi() * g(-a, -b), v(a) },
  } do
    Assume(MakeRule { case[1], case[2] })
    lu.assertEquals(#IntegrateByParts(ToCanonical(CD(-a)(case[3]))), 0, tostring(case[1]))
    lu.assertFalse(IsTotalDerivative(psi() * w(a) * w(-a)))
    Forget()
  end
  AssumeIdentity(CD(a)(v(-a)) - psi())
  lu.assertEquals(#IntegrateByParts(psi()), 0)
end

function tests.test_derivatives_along_two_manifolds_commute()
  local _ENV = prelude()
  DefManifold("Time", 1, "s t")
  DefTensor("u", { a }, { M, Time })
  local function box(x)
    return CD(c)(CD(-c)(x))
  end
  lu.assertTrue(PD(-t)(box(u(a))) == box(PD(-t)(u(a))))
  lu.assertTrue(IsZero(CD(b)(PD(-t)(CD(c)(u(a)))) - PD(-t)(CD(b)(CD(c)(u(a))))))
  lu.assertFalse(CD(b)(PD(-t)(CD(c)(u(a)))) == PD(-t)(CD(c)(CD(b)(u(a)))))
end

return tests
