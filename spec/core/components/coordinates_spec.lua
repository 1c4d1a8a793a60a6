-- Coordinates in abstract expressions: fixed scalars, which are neither perturbed nor varied.
local lu = require("luaunit")
local polar = require("spec.support.polar")

local tests = {}

function tests.test_a_gauge_change_leaves_coordinates_alone()
  local _ENV = polar()
  local x = Perturbation(CD(-a)(CD(-b)(t)))
  local changed = ExpandPerturbation(GaugeChange(x, xi))
  lu.assertTrue(Verify(changed, GaugeChange(ExpandPerturbation(x), xi)))
end

function tests.test_a_variation_holds_coordinates_fixed()
  local _ENV = polar()
  local equation = VarD(phi(), CD)(Sf(t) * CD(-a)(phi()) * CD(a)(phi()) / 2)
  lu.assertTrue(equation == -CD(-a)(Sf(t) * CD(a)(phi())))
  lu.assertErrorMsgContains("no independent field", function()
    VarD(t, CD)(Sf(t) * phi())
  end)
  lu.assertTrue(IsTotalDerivative(CD(-a)(t * v(a))))
  lu.assertFalse(IsTotalDerivative(t * CD(-a)(v(a))))
end

function tests.test_derivatives_of_a_coordinate_commute_as_a_scalars_do()
  local _ENV = polar()
  local commutator = CD(a)(CD(-a)(CD(-b)(t))) - CD(-b)(CD(a)(CD(-a)(t)))
  lu.assertTrue(FullSimplification(commutator) == RicciCD(-b, a) * CD(-a)(t))
end

return tests
