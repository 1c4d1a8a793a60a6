local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_indices_are_named_by_a_string_or_a_list()
  local _ENV = luapert.session()
  lu.assertIs(DefManifold("M", 2, " a,  b\n"), _ENV.M)
  DefManifold("N", 3, { "μ", "nu" })
  lu.assertEquals({ tostring(b), tostring(-_ENV["μ"]) }, { "b", "-μ" })
  lu.assertTrue(IsZero(delta(a, -a) * delta(-nu, nu) - 6))
end

function tests.test_an_index_has_one_value_for_each_position()
  local _ENV = prelude()
  local lower = -a
  lu.assertTrue(rawequal(lower, -a) and rawequal(-lower, a) and lower ~= a)
  lu.assertIs(FreeIndices(A(-a))[1], lower)
end

function tests.test_a_metric_and_a_connection_bring_their_tensors()
  local _ENV = prelude()
  local names = "Detg epsilong ChristoffelCD RiemannCD RicciCD RicciScalarCD EinsteinCD WeylCD "
    .. "TFRicciCD SchoutenCD KretschmannCD ChristoffelND RiemannND RicciND TorsionTD"
  for name in names:gmatch("%S+") do
    lu.assertTrue(IsDefined(name), name)
  end
  lu.assertFalse(IsDefined("TorsionND") or IsDefined("WeylND"))
end

function tests.test_a_failed_definition_defines_nothing()
  local _ENV = prelude()
  refuses(_ENV, 'DefManifold("N", 3, "x y a")', "a is already defined")
  lu.assertFalse(IsDefined("N") or IsDefined("x"))
  DefManifold("N", 3, "x y")
  DefTensor("RicciDD", {}, N)
  refuses(_ENV, 'DefMetric(1, "G", { -x, -y }, "DD")', "RicciDD is already defined")
  lu.assertFalse(IsDefined("G") or IsDefined("DetG"))
  DefMetric(1, "G", { -x, -y }, "D")
  lu.assertTrue(IsZero(G(x, y) * G(-x, -y) - 3))
end

function tests.test_labels_stand_anywhere_and_are_not_slots()
  local _ENV = prelude()
  DefTensor("Y", { a, LI, b, LI }, M, Antisymmetric { 1, 2 })
  lu.assertTrue(Y(a, LI(2), b, LI(-1)) == -Y(b, LI(2), a, LI(-1)))
  lu.assertFalse(Y(a, LI(2), b, LI(1)) == Y(a, LI(1), b, LI(2)))
  DefTensorPerturbation("dY", Y)
  lu.assertTrue(Perturbation(Y(a, LI(2), b, LI(5)), 3) == dY(LI(3), a, LI(2), b, LI(5)))
end

function tests.test_symmetry_and_options_are_each_optional()
  local _ENV = prelude()
  DefTensor("X", { a, b }, M, { WeightOfTensor = 2 })
  DefTensor("Y", { a, b }, M, nil, { WeightOfTensor = -1 })
  DefTensor("Z", { a, b }, M, Symmetric { a, b }, { WeightOfTensor = 1 / 2 })
  lu.assertEquals({ WeightOf(X(a, b)), WeightOf(Y(a, b)) }, { 2, -1 })
  lu.assertTrue(WeightOf(Z(a, b)) == Rational(1, 2))
  lu.assertEquals({ X(a, b) == X(b, a), Z(a, b) == Z(b, a) }, { false, true })
end

-- How many of the 24 orders of four indices give the tensor itself, and how many its negative.
local function census(symmetry)
  local _ENV = prelude()
  DefTensor("X", { a, b, c, d }, M, symmetry)
  local same, opposite = 0, 0
  for number = 0, 23 do
    local pool, order, rest = { a, b, c, d }, {}, number
    for left = 4, 1, -1 do
      order[left], rest = table.remove(pool, rest % left + 1), rest // left
    end
    same = same + (X(table.unpack(order)) == X(a, b, c, d) and 1 or 0)
    opposite = opposite + (X(table.unpack(order)) == -X(a, b, c, d) and 1 or 0)
  end
  return { same, opposite }
end

function tests.test_each_symmetry_generates_its_group()
  local _ENV = luapert.session()
  lu.assertEquals(census(GenSet()), { 1, 0 })
  lu.assertEquals(census(Antisymmetric { 2 }), { 1, 0 })
  lu.assertEquals(census(Symmetric { 1, 2, 3, 4 }), { 24, 0 })
  lu.assertEquals(census(Antisymmetric { 1, 2, 3, 4 }), { 12, 12 })
  lu.assertEquals(census(Antisymmetric { 4, 1, 2 }), { 3, 3 })
  lu.assertEquals(census(RiemannSymmetric { 1, 2, 3, 4 }), { 4, 4 })
  lu.assertEquals(census { Symmetric { 1, 2 }, Antisymmetric { 3, 4 } }, { 2, 2 })
  lu.assertEquals(census(-Cycles({ 1, 2, 3, 4 })), { 2, 2 })
  lu.assertEquals(census(GenSet(Cycles({ 1, 2, 3 }), Cycles({ 1, 2 }, { 3, 4 }))), { 12, 0 })
  lu.assertEquals(census(-Cycles({ 1, 2, 3 })), { 24, 24 }) -- its cube is minus the identity
end

function tests.test_a_field_varies_only_on_its_manifolds()
  local _ENV = prelude()
  DefManifold("N", 2, "x y")
  DefTensor("chi", {}, { M, N })
  lu.assertTrue(IsZero(PD(-x)(phi())))
  lu.assertFalse(IsZero(PD(-x)(chi())) or IsZero(PD(-a)(chi())))
end

function tests.test_later_definitions_reach_earlier_expressions()
  local _ENV = prelude()
  local perturbed, second = Perturbation(w(a)), h(LI(2), a, -a) + phi()
  DefTensorPerturbation("dw", w)
  TruncatePerturbation(h, 1)
  lu.assertTrue(perturbed == dw(LI(1), a))
  lu.assertEquals({ #second, #ToCanonical(second), #(second + psi()) }, { 1, 1, 2 })
  lu.assertEquals({ InputForm(perturbed), InputForm(second[1]) }, { "dw[LI[1],a]", "phi[]" })
end

function tests.test_a_truncation_may_leave_an_expression_without_a_value()
  local _ENV = prelude()
  inverse = 1 / dphi(LI(2))
  TruncatePerturbation(dphi, 1)
  refuses(_ENV, "#inverse", "no value after TruncatePerturbation", "division by zero")
end

function tests.test_a_truncation_reaches_a_collected_sum()
  local _ENV = prelude()
  local collected = Collect(Perturbed(phi(), 2), eps)
  TruncatePerturbation(dphi, 1)
  lu.assertEquals(InputForm(collected), InputForm(phi() + eps * dphi(LI(1))))
end

function tests.test_a_truncation_reaches_a_sum_that_is_still_growing()
  local _ENV = prelude()
  local sums = { 0, 0 }
  for n = 1, 600 do
    sums = { sums[1] + dphi(LI(n)), sums[2] + dphi(LI(n)) }
  end
  TruncatePerturbation(dphi, 2)
  lu.assertEquals(#sums[1], 2)
  lu.assertEquals({ #ToCanonical(sums[1]), #(sums[2] + psi()) }, { 2, 3 })
end

function tests.test_objects_print_as_they_are_written()
  local _ENV = prelude()
  for _, code in ipairs {
    "M",
    "CD",
    "PD(-a)",
    "CD(b)",
    "delta",
    "LI(2)",
    "Exp",
    "Derivative(1, 0)(U)",
    "GenSet(-Cycles({1, 2}, {a, -b}))",
  } do
    lu.assertEquals(tostring(load("return " .. code, code, "t", _ENV)()), code)
  end
end

return tests
