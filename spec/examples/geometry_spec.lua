-- The examples on bundles, two metrics and parameters give the results of the literature.
local lu = require("luaunit")
local run = require("spec.support.run_example")

local tests = {}

local function assert_same(_ENV, x, expected)
  lu.assertTrue(IsZero(FullSimplification(x - expected)))
  lu.assertTrue(Verify(x, expected))
end

function tests.test_yang_mills()
  local _ENV = run("yang_mills")
  assert_same(_ENV, equation, DA(-b)(FRiemannDA(b, a, P, Q)))
  assert_same(_ENV, commutator, -FRiemannDA(-a, -b, -Q, P) * phi(Q))
  lu.assertTrue(Verify(commutator, DA(-a)(DA(-b)(phi(P))) - DA(-b)(DA(-a)(phi(P)))))
  lu.assertTrue(IsZero(bianchi))
  local covariant = CD(-b)(G(-P, b, a)) + f(-P, -Q, -R) * B(Q, -b) * G(R, b, a)
  lu.assertTrue(explicit_equation == ReplaceAll(covariant, in_potentials))
end

-- Hassan, Schmidt-May and von Strauss: the mass is proportional to β₁ + 2 β₂ + β₃.
function tests.test_bimetric()
  local _ENV = run("bimetric")
  lu.assertEquals({ #einstein_g, #einstein_f }, { 34, 34 })
  lu.assertTrue(Verify(einstein_g, Perturbation(EinsteinCD(-a, -b), 2)))
  lu.assertTrue(Verify(einstein_f, Perturbation(EinsteinFD(-a, -b), 2)))
  local fierz_pauli = H(a, b) * H(-a, -b) - H(a, -a) * H(b, -b)
  assert_same(_ENV, mass_term, -(beta1 + 2 * beta2 + beta3) * fierz_pauli / 8)
  lu.assertTrue(Verify(ExpandPerturbation(second_order), second_order))
end

function tests.test_two_parameters()
  local _ENV = run("two_parameters")
  local product = h(LI(1, 0), a, c) * h(LI(0, 1), -c, b)
  assert_same(_ENV, inverse, 2 * Symmetrize(product) - h(LI(1, 1), a, b))
  for m = 0, 2 do
    for n = 0, 2 do
      lu.assertTrue(Verify(ricci[m][n], Perturbation(RicciCD(-a, -b), { m, n })))
    end
  end
  local step_by_step = ExpandPerturbation(Perturbation(ricci[2][0], { 0, 2 }))
  lu.assertTrue(Verify(step_by_step, ricci[2][2]))
end

-- Hamilton's evolution of the scalar curvature is the last.
function tests.test_ricci_flow()
  local _ENV = run("ricci_flow")
  local function rate(first, second)
    return D(g(first, second), tau)
  end
  local lowered = CD(-b)(rate(-d, -c)) + CD(-c)(rate(-d, -b)) - CD(-d)(rate(-b, -c))
  assert_same(_ENV, connection_rate, g(a, d) * lowered / 2)
  local trace = Scalar(g(c, d) * rate(-c, -d))
  assert_same(
    _ENV,
    scalar_rate,
    CD(a)(CD(b)(rate(-a, -b))) - CD(a)(CD(-a)(trace)) - RicciCD(a, b) * rate(-a, -b)
  )
  assert_same(
    _ENV,
    under_flow,
    CD(a)(CD(-a)(RicciScalarCD())) + 2 * RicciCD(a, b) * RicciCD(-a, -b)
  )
end

return tests
