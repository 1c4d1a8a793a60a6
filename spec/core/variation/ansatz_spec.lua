-- AllContractions, MakeAnsatz and SolveConstants.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

-- The counts are those of Martin-Garcia, Portugal and Manssur's Invar tables.
function tests.test_the_scalars_of_riemann_tensors_are_counted()
  local _ENV = prelude("dim")
  DefManifold("N", dim, "r1 r2 r3 r4 s1 s2 s3 s4 t1 t2 t3 t4 u1 u2 u3 u4 x1 x2 x3 x4")
  DefMetric(1, "gamma", { -r1, -r2 }, "DN")
  local product = 1
  for k, count in ipairs { 1, 4, 13, 57, 288 } do
    local function index(slot)
      return _ENV[("rstux"):sub(k, k) .. slot]
    end
    product = product * RiemannDN(index(1), index(2), index(3), index(4))
    lu.assertEquals(#AllContractions(product), count)
  end
end

function tests.test_contractions_may_have_free_indices()
  local _ENV = prelude(4)
  lu.assertEquals(#AllContractions(1, { a, b, -c, -d }), 3)
  lu.assertEquals(#AllContractions(T(a, b), { -a, -b }), 3)
  lu.assertEquals(#AllContractions(MaxwellF(a, b), { -a, -b }), 1)
  local found = AllContractions(RiemannCD(a, b, c, d), { -a, b })
  lu.assertEquals(#found, 2)
  lu.assertTrue(Sum(found) == RicciCD(-a, b) + delta(-a, b) * RicciScalarCD())
end

function tests.test_frozen_slots_are_contracted_by_a_metric()
  local _ENV = prelude(4)
  lu.assertTrue(Sum(AllContractions(PD(-a)(A(-b)))) == g(a, b) * PD(-a)(A(-b)))
  lu.assertTrue(Sum(AllContractions(PD(a)(v(b)))) == PD(-a)(v(a)))
end

function tests.test_there_may_be_no_contraction()
  local _ENV = prelude(4)
  for _, x in ipairs { v(a), MaxwellF(a, b), WeylCD(a, b, c, d), 0 } do
    lu.assertEquals(AllContractions(x), {})
  end
  lu.assertErrorMsgContains("one term", AllContractions, v(a) + w(a))
  lu.assertErrorMsgContains("must all differ", AllContractions, S(a, b), { a, -a })
end

function tests.test_an_ansatz_has_constants_of_its_own()
  local _ENV = prelude(4)
  DefConstantSymbol("C2")
  lu.assertErrorMsgContains("free indices", MakeAnsatz, { v(a), v(b) })
  lu.assertTrue(MakeAnsatz { v(a), w(a) } == C1 * v(a) + C3 * w(a))
  lu.assertTrue(MakeAnsatz { phi() } == C4 * phi())
end

function tests.test_the_conserved_tensor_of_second_order_is_einsteins()
  local _ENV = prelude("dim")
  local x = RicciCD(-a, -b) + MakeAnsatz { g(-a, -b) * RicciScalarCD() }
  lu.assertTrue(ReplaceAll(x, SolveConstants(CD(a)(x))) == EinsteinToRicci(EinsteinCD(-a, -b)))
  lu.assertTrue(ReplaceAll(C1, SolveConstants(g(a, b) * x)) == -1 / dim)
  lu.assertNil(SolveConstants { CD(a)(x), g(a, b) * x })
end

function tests.test_constants_are_solved_for_only_in_linear_equations()
  local _ENV = prelude(4)
  local x = (kappa + alpha - 3) * v(a) + (kappa - alpha - Lambda) * w(a)
  lu.assertErrorMsgContains("list of unknowns", SolveConstants, x)
  lu.assertTrue(ReplaceAll(kappa, SolveConstants(x, { kappa, alpha })) == (3 + Lambda) / 2)
  lu.assertEquals(SolveConstants(0, { kappa }), {})
  for _, bad in ipairs { kappa ^ 2, kappa * alpha, 1 / kappa, V(kappa * phi()) } do
    lu.assertErrorMsgContains("not linear in", SolveConstants, bad, { kappa, alpha })
  end
  lu.assertErrorMsgContains("phi is none", SolveConstants, x, { phi() })
end

function tests.test_the_constants_of_an_ansatz_may_have_a_prefix()
  local _ENV = prelude()
  lu.assertTrue(MakeAnsatz({ v(a), w(a) }, { ConstantPrefix = "k" }) == k1 * v(a) + k2 * w(a))
  lu.assertErrorMsgContains("ConstantPrefix", MakeAnsatz, { v(a) }, { Prefix = "k" })
end

return tests
