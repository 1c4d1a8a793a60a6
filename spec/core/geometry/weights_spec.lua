-- Density weights: one on each manifold, and the same in every term.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

local function product()
  local _ENV = prelude(2)
  DefManifold("N", 2, "r s t")
  DefMetric(1, "gN", { -r, -s }, "DN")
  DefTensor("sigma", {}, N, { WeightOfTensor = 1 })
  DefTensor("u", { r }, { M, N })
  DefTensor("chi", {}, { M, N })
  return _ENV
end

function tests.test_each_manifold_has_its_own_weight()
  local _ENV = product()
  local x = Sqrt(rho() * chi() / sigma() ^ 4 + rho() / DetgN() ^ 2)
  lu.assertEquals({ WeightOf(x ^ 2, M), WeightOf(x, N), WeightOf(sigma()) }, { 1, -2, 1 })
  refuses(_ENV, "WeightOf(rho() * sigma())", "several manifolds")
  lu.assertFalse(rho() == sigma())
end

function tests.test_weights_on_two_manifolds_do_not_cancel()
  local _ENV = product()
  refuses(_ENV, "rho() + sigma()", "different weights, 1 and 0 on M")
  refuses(_ENV, "1 + rho() / sigma()", "different weights")
  refuses(_ENV, "V(rho() / sigma())", "is a density")
  refuses(_ENV, "(rho() / sigma()) ^ phi()", "exponent of a density")
  refuses(_ENV, "CD(-a)(Log(rho() / sigma()))", "density")
  refuses(_ENV, "LieD(rho() / sigma() * v(a))(phi())", "not a density")
  refuses(_ENV, "MakeRule { rho(), sigma() }", "different weights")
end

function tests.test_a_derivative_sees_only_the_weight_on_its_manifold()
  local _ENV = product()
  local x = LieD(u(r))(sigma())
  local twice = ND(-b)(ND(-a)(x))
  lu.assertTrue(IsZero(SortCovDs(twice - ND(-a)(ND(-b)(x)))))
  lu.assertTrue(Verify(CommuteCovDs(twice, ND, { -a, -b }), twice))
  lu.assertTrue(Verify(VarD(ChristoffelND(a, -b, -c), CD)(v(a) * ND(-a)(x)), 0))
end

function tests.test_an_action_on_a_product_has_both_volume_elements()
  local _ENV = product()
  local volume = Sqrt(-Detg()) * Sqrt(DetgN())
  local box = CD(a)(CD(-a)(chi()))
  lu.assertTrue(IsZero(IntegrateByParts(PD(-a)(volume * chi() * v(a)))))
  lu.assertTrue(Verify(VarD(chi(), CD)(volume * chi() * box), 2 * volume * box))
  lu.assertTrue(Verify(VarL(chi(), CD)(sigma() * chi() * box), 2 * sigma() * box))
  -- With no weight on M, a partial divergence on M is no total derivative.
  lu.assertFalse(IsZero(IntegrateByParts(sigma() * PD(-a)(v(a)))))
end

function tests.test_a_constant_in_a_weight_cannot_change_in_some_terms_only()
  local _ENV = prelude()
  DefTensor("P", {}, M, { WeightOfTensor = alpha })
  local x = P() / rho() ^ alpha + phi()
  refuses(_ENV, "ReplaceAll(P() / rho() ^ alpha + phi(), MakeRule { alpha, 2 })", "weights")
  refuses(_ENV, "Series(P() / rho() ^ alpha + phi(), alpha, 1)", "weights")
  lu.assertTrue(ReplaceAll(kappa * x, MakeRule { kappa, 2 }) == 2 * x)
  lu.assertTrue(ReplaceAll(rho() ^ alpha, MakeRule { alpha, 2 }) == rho() ^ 2)
end

return tests
