-- Long lists of rules and assumptions, and assumptions in files.
local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")

local tests = {}

local function vectors(_ENV, count)
  local list = {}
  for number = 1, count do
    list[number] = DefTensor("k" .. number, { a }, M)
  end
  return list
end

function tests.test_each_of_many_rules_finds_its_own_product()
  local _ENV = prelude()
  local list, rules, products, total = vectors(_ENV, 12), {}, {}, 0
  for first, x in ipairs(list) do
    for second, y in ipairs { table.unpack(list, first) } do
      products[#products + 1] = x(a) * y(-a)
      rules[#rules + 1] = MakeRule { x(a) * y(-a), 100 * first + second }
      total = total + 100 * first + second
    end
  end
  lu.assertTrue(ReplaceAll(Sum(products) ^ 2, rules) == 0 * phi() + total * total)
  lu.assertTrue(ReplaceAll(1 / (k1(a) * k2(-a)), rules) * 102 == 0 * phi() + 1)
end

function tests.test_the_first_of_several_rules_that_match_is_taken()
  local _ENV = prelude()
  local long, short = MakeRule { phi() * psi() * rho(), rho() }, MakeRule { phi() * psi(), 2 }
  lu.assertTrue(ReplaceAll(phi() * psi() * rho(), { long, short }) == rho())
  lu.assertTrue(ReplaceAll(phi() * psi() * rho(), { short, long }) == 2 * rho())
  local both, one = MakeRule { kappa * alpha, 2 }, MakeRule { alpha, 3 }
  lu.assertTrue(ReplaceAll(kappa * alpha * phi(), { both, one }) == 2 * phi())
  lu.assertTrue(ReplaceAll(kappa * alpha * phi(), { one, both }) == 3 * kappa * phi())
end

function tests.test_any_number_of_fields_may_be_assumed()
  local _ENV = prelude()
  local list = vectors(_ENV, 150)
  for _, x in ipairs(list) do
    Assume(MakeRule { CD(-a)(x(a)), 0 })
  end
  Assume(MakeRule { k150(a), k2(a) + w(a) })
  lu.assertTrue(IsZero(CD(-a)(w(a))) and IsZero(CD(-a)(k149(a))))
  local changed = ToCanonical(k100(a) * k100(-a) + CD(-a)(k100(a)) + k101(a) * k101(-a))
  lu.assertErrorMsgContains("assumption on", VarD(k100(a)), changed)
  lu.assertTrue(VarD(k101(a))(changed) == 2 * k101(-a))
  lu.assertErrorMsgContains("assumption needs it", Undef, k120)
end

function tests.test_a_chain_of_assumptions_is_followed_in_either_order()
  for _, step in ipairs { 1, -1 } do
    local _ENV = prelude()
    local list = vectors(_ENV, 8)
    for number = step > 0 and 1 or 7, step > 0 and 7 or 1, step do
      Assume(MakeRule { list[number](a), 2 * list[number + 1](a) })
    end
    lu.assertTrue(k1(a) == 128 * k8(a))
    lu.assertErrorMsgContains("loop", Assume, MakeRule { k8(a), phi() * k1(a) })
  end
end

local function reloaded(session, options)
  local path, other = os.tmpname(), luapert.session()
  session.Save(path, {}, options)
  other.Load(path)
  other.Load(path)
  os.remove(path)
  return other
end

function tests.test_a_file_keeps_the_assumptions_when_asked()
  local _ENV = prelude()
  Assume(VacuumRules(CD))
  Assume { MakeRule { h(LI("n"), a, -a), 0 }, MakeRule { w(a) * w(-a), kappa } }
  Assume(MakeRule({ T(a, -b), phi() * delta(a, -b) }, { MetricOn = false }))
  AssumeIdentity(CD(-a)(v(-b)) + CD(-b)(v(-a)))
  local plain = reloaded(_ENV)
  lu.assertFalse(plain.IsZero(plain.RicciScalarCD()))
  _ENV = reloaded(_ENV, { Assumptions = true })
  lu.assertTrue(IsZero(h(LI(3), b, -b)) and IsZero(w(a) * CD(b)(w(-a))))
  lu.assertTrue(IsZero(CD(a)(CD(-a)(v(b)))))
  lu.assertTrue(T(a, -b) == phi() * delta(a, -b))
  lu.assertFalse(T(-a, b) == phi() * delta(b, -a))
  Forget()
  lu.assertFalse(IsZero(RicciScalarCD()))
end

function tests.test_a_file_keeps_assumptions_whose_indices_have_no_names()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefMetric(-1, "g", { -a, -b }, "CD")
  Assume(SymmetricSpaceRules(CD, 1))
  _ENV = reloaded(_ENV, { Assumptions = true })
  lu.assertTrue(IsZero(KretschmannCD() - 24) and RicciCD(a, b) == 3 * g(a, b))
end

function tests.test_assumptions_that_cannot_be_kept_or_loaded_are_errors()
  local _ENV = prelude()
  local path = os.tmpname()
  Assume { MakeRule { phi(), 2 }, MakeRule { psi(), 1 } }
  Save(path, {}, { Assumptions = true })
  Forget()
  Assume(MakeRule { phi(), 3 })
  lu.assertErrorMsgContains("contradict", Load, path)
  lu.assertTrue(IsZero(phi() - 3) and not IsZero(psi() - 1))
  Assume(MakeRule {
    V,
    function(x)
      return x ^ 2
    end,
  })
  lu.assertErrorMsgContains("Lua function", Save, path, {}, { Assumptions = true })
  os.remove(path)
end

return tests
