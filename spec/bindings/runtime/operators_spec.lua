local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_numbers_stand_on_either_side()
  local _ENV = prelude()
  lu.assertTrue(2 * phi() - 1 == -(1 - phi() * 2))
  lu.assertTrue(1 / phi() == phi() ^ -1)
  lu.assertTrue(0 + v(a) == v(a) - 0)
  lu.assertEquals({ IsZero(0), IsZero(1 / 2), #ToCanonical(3) }, { true, false, 1 })
end

function tests.test_dummies_never_clash()
  local _ENV = prelude()
  lu.assertTrue((v(a) * v(-a)) ^ 2 == v(a) * v(-a) * v(b) * v(-b))
  lu.assertTrue((v(a) * v(-a)) * (v(a) * v(-a)) == (v(b) * v(-b)) ^ 2)
  lu.assertEquals(FreeIndices(v(a) / (v(a) * v(-a))), { a })
  lu.assertTrue(T(a, -a) * v(a) == T(b, -b) * v(a))
end

function tests.test_a_chain_of_products_remembers_what_it_contracted()
  local _ENV = prelude()
  for _, code in ipairs {
    "v(a) * A(-a) * w(a)",
    "v(a) * (A(-a) * w(a))",
    "v(a) * A(-a) * 2 * v(b) * A(-b) * w(a)",
  } do
    refuses(_ENV, code, "index a", "Scalar(x)", "ReplaceDummies(x)")
  end
end

function tests.test_any_other_operation_forgets_it()
  local _ENV = prelude()
  local dot = v(a) * A(-a)
  for _, same in ipairs { Scalar(dot), ReplaceDummies(dot), NoScalar(dot), dot + 0, dot / 1 } do
    lu.assertTrue(same * w(a) == v(b) * A(-b) * w(a))
  end
  refuses(_ENV, "Scalar(v(a))", "{a}")
end

function tests.test_equality_uses_symmetries_and_the_metric()
  local _ENV = prelude()
  lu.assertTrue(IsZero(v(-a) * v(b) - v(b) * v(-a)))
  lu.assertTrue(IsZero(MaxwellF(b, -a) + MaxwellF(-a, b)))
  lu.assertTrue(g(-a, -b) * v(b) == v(-a))
  lu.assertFalse(v(a) == v(b) or v(a) == v(-a) or v(a) == phi() or phi() == phi or a == phi())
end

function tests.test_terms_are_counted_and_listed()
  local _ENV = prelude()
  local x = v(a) + 2 * w(a) + phi() * A(a)
  local terms = {}
  for number, term in ipairs(x) do
    lu.assertEquals(#term, 1)
    terms[number] = term
  end
  lu.assertEquals({ #x, #terms, #(x - x) }, { 3, 3, 0 })
  lu.assertTrue(Sum(terms) == x)
  lu.assertEquals(("%s + %s + %s"):format(x[1], x[2], x[3]), "" .. x)
  lu.assertEquals({ x[0], x[4], x[-1], x[1.5] }, {})
end

function tests.test_partial_sums_keep_their_values()
  local _ENV = prelude()
  local sums = { [0] = 0 }
  for n = 1, 3000 do
    sums[n] = sums[n - 1] + xi(LI(n), a)
  end
  for _, n in ipairs { 2999, 1, 1500, 3000, 700 } do
    lu.assertEquals(#sums[n], n)
    lu.assertTrue(sums[n] - sums[n - 1] == xi(LI(n), a))
  end
end

function tests.test_commands_are_methods()
  local _ENV = prelude()
  local einstein = EinsteinCD(-a, -b):Perturbation(2):ExpandPerturbation()
  lu.assertEquals(#einstein:ContractMetric():ToCanonical(), 34)
  lu.assertTrue(phi():Exp():Perturbation(0) == Exp(phi()))
end

function tests.test_the_metric_may_be_named_as_in_xact()
  local _ENV = prelude()
  for _, separated in ipairs { SeparateMetric()(v(-a)), SeparateMetric(g)(v(-a)) } do
    lu.assertEquals(#ToCanonical(separated - g(-a, -b) * v(b)), 0)
    lu.assertEquals(#(ContractMetric(separated, g) - v(-a)), 0)
  end
end

function tests.test_the_metric_hides_under_a_perturbation()
  local _ENV = prelude()
  local product = ContractMetric(Perturbation(g(-a, -b)) * v(b))
  lu.assertTrue(product == h(LI(1), -a, -b) * v(b))
  lu.assertTrue(ExpandPerturbation(Perturbation(v(-a))) == dv(LI(1), -a) + product)
  lu.assertFalse(Perturbation(w(a)) * A(-a) == Perturbation(w(-a)) * A(a))
end

function tests.test_the_metric_does_not_pass_through_a_partial_derivative()
  local _ENV = prelude()
  local x = g(a, b) * PD(-c)(v(-b))
  lu.assertEquals(#(ContractMetric(x) - x), 0)
  lu.assertFalse(x == PD(-c)(v(a)))
  lu.assertFalse(PD(-a)(v(a)) == PD(a)(v(-a)))
end

function tests.test_derivatives_commute_only_where_they_should()
  local _ENV = prelude()
  local function commute(derivative, first, x)
    return derivative(first)(derivative(-b)(x)) == derivative(-b)(derivative(first)(x))
  end
  lu.assertTrue(commute(CD, -a, phi()) and commute(CD, -a, S(c, -c)) and commute(PD, -a, v(c)))
  lu.assertFalse(commute(CD, -a, S(-c, -d)))
  lu.assertFalse(commute(PD, a, phi()))
  lu.assertFalse(commute(ND, -a, rho()))
  lu.assertFalse(commute(TD, -a, phi()))
end

return tests
