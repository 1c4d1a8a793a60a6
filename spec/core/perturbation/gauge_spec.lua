local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

local function lie_derivatives(_ENV)
  return LieD(xi(LI(1), q)), LieD(xi(LI(2), q)), LieD(xi(LI(3), q))
end

function tests.test_perturbed_is_the_taylor_polynomial()
  local _ENV = prelude()
  lu.assertTrue(
    Perturbed(g(-a, -b), 2) == g(-a, -b) + eps * h(LI(1), -a, -b) + eps ^ 2 * h(LI(2), -a, -b) / 2
  )
  lu.assertTrue(Perturbed(phi(), 1, alpha) == phi() + alpha * dphi(LI(1)))
  lu.assertTrue(Perturbed(phi(), 0) == phi())
end

function tests.test_perturbed_asks_for_a_parameter_unless_there_is_just_one()
  local _ENV = require("luapert").session()
  DefManifold("M", 2, "a b")
  DefManifold("N", 2, "r s")
  DefMetric(1, "g", { -a, -b }, "CD")
  DefMetric(1, "q", { -r, -s }, "QD")
  lu.assertErrorMsgContains("third argument", Perturbed, g(-a, -b), 1)
  DefMetricPerturbation(g, "h", "eps")
  DefMetricPerturbation(q, "k", "eta")
  lu.assertErrorMsgContains("eps and eta are both", Perturbed, g(-a, -b), 1)
end

function tests.test_orders_add_up_over_a_term()
  local _ENV = prelude()
  lu.assertEquals(PerturbationOrder(V(phi()) * RicciScalarCD()), 0)
  lu.assertEquals(PerturbationOrder(CD(-a)(h(LI(2), a, b)) * Perturbation(w(c), 3)), 5)
  lu.assertEquals(PerturbationOrder(dphi(LI(2)) ^ 3 / (dpsi(LI(1)) + h(LI(1), a, -a))), 5)
  lu.assertEquals(PerturbationOrder(LieD(dv(LI(2), a))(dphi(LI(1)))), 3)
  lu.assertEquals(PerturbationOrder(ExpandPerturbation(Perturbation(RicciScalarCD(), 3))), 3)
  lu.assertTrue(PerturbationOrder(Sqrt(dphi(LI(1)))) == Rational(1, 2))
  lu.assertErrorMsgContains("orders, from 0 to 2", PerturbationOrder, Perturbed(phi(), 2))
  lu.assertErrorMsgContains("V of a perturbation", PerturbationOrder, V(dphi(LI(1))))
end

function tests.test_a_label_is_an_order_once_its_vector_has_generated_a_gauge_change()
  local _ENV = prelude()
  lu.assertEquals(PerturbationOrder(xi(LI(2), a)), 0)
  lu.assertEquals(PerturbationOrder(GaugeChange(h(LI(4), -a, -b), xi)), 4)
  lu.assertEquals(PerturbationOrder(xi(LI(2), a)), 2)
end

function tests.test_the_third_order_is_that_of_the_paper()
  local _ENV = prelude()
  local L1, L2, L3 = lie_derivatives(_ENV)
  local F = MaxwellF(a, b)
  local expected = Perturbation(F, 3)
    + 3 * L1(Perturbation(F, 2))
    + 3 * L1(L1(Perturbation(F)))
    + L1(L1(L1(F)))
    + 3 * L1(L2(F))
    + 3 * L2(Perturbation(F))
    + L3(F)
  lu.assertEquals(InputForm(GaugeChange(Perturbation(F, 3), xi)), InputForm(expected))
end

function tests.test_the_terms_are_counted_by_partitions()
  local _ENV = prelude()
  local partitions_up_to_8 = 1 + 1 + 2 + 3 + 5 + 7 + 11 + 15 + 22
  lu.assertEquals(#GaugeChange(dphi(LI(8)), xi), partitions_up_to_8)
end

function tests.test_named_perturbations_change_in_their_natural_positions()
  local _ENV = prelude()
  local change = GaugeChange(h(LI(1), a, b), xi) - h(LI(1), a, b)
  lu.assertTrue(LieDToCovD(change, CD) == CD(a)(xi(LI(1), b)) + CD(b)(xi(LI(1), a)))
  local L1 = lie_derivatives(_ENV)
  lu.assertTrue(GaugeChange(V(CD(a)(dv(LI(1), -a))), xi) == V(CD(-a)(dv(LI(1), a) + L1(v(a)))))
end

function tests.test_a_gauge_change_respects_products_and_functions()
  local _ENV = prelude()
  local x = V(phi()) * v(a) * A(-b)
  local L1, L2 = lie_derivatives(_ENV)
  local expected = Perturbation(x, 2) + 2 * L1(Perturbation(x)) + L1(L1(x)) + L2(x)
  lu.assertTrue(GaugeChange(Perturbation(x, 2), xi) == expected)
end

function tests.test_a_connection_changes_inhomogeneously()
  local _ENV = prelude()
  local L1 = lie_derivatives(_ENV)
  local gamma = ChristoffelTD(a, -b, -c)
  local change = GaugeChange(Perturbation(gamma), xi) - Perturbation(gamma)
  lu.assertTrue(
    TorsionToChristoffel(RiemannToChristoffel(ChangeCovD(change)))
      == LieDToCovD(L1(gamma)) + PD(-b)(PD(-c)(xi(LI(1), a)))
  )
end

function tests.test_a_gauge_change_commutes_with_expansion()
  local _ENV = prelude(3)
  local function commutes(x)
    return Verify(GaugeChange(x, xi), GaugeChange(ExpandPerturbation(x), xi))
  end
  for order = 1, 3 do
    lu.assertTrue(commutes(Perturbation(RicciCD(-a, -b), order)), order)
  end
  local others = { RiemannTD(-a, -b, -c, d), ND(-a)(rho()), CD(a)(w(-b)), Detg(), g(a, b) }
  for _, x in ipairs(others) do
    lu.assertTrue(commutes(Perturbation(x, 2)), InputForm(x))
  end
end

function tests.test_what_is_no_tensor_is_expanded_first()
  local _ENV = prelude()
  local L1 = lie_derivatives(_ENV)
  lu.assertTrue(GaugeChange(Perturbation(PD(-a)(v(b))), xi) == PD(-a)(dv(LI(1), b) + L1(v(b))))
  for _, x in ipairs { h(LI(1), a, b), ChristoffelCD(a, -b, -c), ChristoffelND(-a, -b, -c) } do
    local wrapped = Perturbation(x)
    lu.assertTrue(GaugeChange(wrapped, xi) == GaugeChange(ExpandPerturbation(wrapped), xi))
  end
end

function tests.test_the_generator_must_be_a_labelled_vector()
  local _ENV = prelude()
  lu.assertErrorMsgContains("w cannot generate a gauge change", GaugeChange, dphi(LI(1)), w)
  lu.assertErrorMsgContains("dv cannot generate a gauge change", GaugeChange, dphi(LI(1)), dv)
end

return tests
