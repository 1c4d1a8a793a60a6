local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_identity = require("spec.support.random_identity")

local tests = {}

function tests.test_it_finds_what_vanishes()
  local _ENV = prelude(4)
  for seed = 1, 25 do
    lu.assertEquals(#Shorten(random_identity.new(_ENV, seed, 4)), 0, seed)
  end
end

function tests.test_it_keeps_a_term_whose_normal_form_is_long()
  local _ENV = prelude(4)
  local x = CD(a)(CD(b)(CD(c)(v(d))))
  local y = CD(c)(CD(b)(CD(a)(v(d))))
  local cyclic = RiemannCD(a, b, c, d) + RiemannCD(b, c, a, d) + RiemannCD(c, a, b, d)
  lu.assertTrue(Shorten(x + phi() * cyclic) == x)
  lu.assertTrue(Shorten(y + phi() * cyclic) == y)
  lu.assertTrue(Shorten(WeylCD(a, b, c, d)) == WeylCD(a, b, c, d))
end

function tests.test_it_brings_in_a_new_term_for_two_old_ones()
  local _ENV = prelude("dim")
  local commutator = CD(-a)(CD(-b)(v(a))) - CD(-b)(CD(-a)(v(a)))
  local shorter = kappa * RicciCD(-b, -a) * v(a) + EinsteinCD(-b, -a) * w(a)
  lu.assertTrue(Shorten(kappa * commutator + EinsteinCD(-b, -a) * w(a)) == shorter)
end

function tests.test_it_is_equal_and_never_longer()
  local _ENV = prelude(4)
  for _, tensor in ipairs { WeylCD(-a, -b, -c, -d), EinsteinCD(-a, -b), KretschmannCD() } do
    local x = ToCanonical(ContractMetric(ExpandPerturbation(Perturbation(tensor, 2))))
    local short = Shorten(x)
    lu.assertTrue(#short <= math.min(#x, #FullSimplification(x)))
    lu.assertTrue(Verify(x, short))
  end
end

function tests.test_it_uses_the_assumptions()
  local _ENV = prelude(4)
  local x = CD(-a)(CD(-b)(v(a))) - CD(-b)(CD(-a)(v(a))) + w(-b)
  Assume(MakeRule { RicciCD(-a, -b), 0 })
  lu.assertTrue(Shorten(x) == w(-b))
end

return tests
