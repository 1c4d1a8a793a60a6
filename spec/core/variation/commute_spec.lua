-- SortCovDs and CommuteCovDs.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

function tests.test_the_ricci_identity()
  local _ENV = prelude(4)
  local x = CD(-a)(CD(-b)(A(-c)))
  local commuted = CD(-b)(CD(-a)(A(-c))) + RiemannCD(-a, -b, -c, d) * A(-d)
  lu.assertTrue(SortCovDs(x) == commuted)
  lu.assertTrue(CommuteCovDs(x, CD, { -b, -a }) == commuted)
  lu.assertTrue(CommuteCovDs(x, CD, { -a, -b }) == commuted)
  lu.assertTrue(SortCovDs(x, ND) == x)
  lu.assertErrorMsgContains("two indices", CommuteCovDs, x, CD, { a })
end

function tests.test_divergences_go_inside()
  local _ENV = prelude(4)
  local x = CD(-b)(CD(-a)(v(b)))
  local commuted = CD(-a)(CD(-b)(v(b))) + RicciCD(-a, -b) * v(b)
  lu.assertTrue(SortCovDs(x) == commuted)
  lu.assertTrue(CommuteCovDs(x, CD, { -a, -b }) == commuted)
end

function tests.test_the_names_of_dummies_do_not_decide_the_order()
  local _ENV = prelude(4)
  local commutator = CD(-a)(CD(-b)(A(-c))) - CD(-b)(CD(-a)(A(-c)))
  local curvature = RiemannCD(-a, -b, -c, d) * A(-d)
  for _, cofactor in ipairs { v(a) * w(b), MaxwellF(a, b), T(a, b) } do
    lu.assertTrue(SortCovDs(cofactor * commutator) == cofactor * curvature)
  end
end

function tests.test_sorting_keeps_the_value_and_is_idempotent()
  local _ENV = prelude(3)
  for _, D in ipairs { CD, ND, TD } do
    for _, x in ipairs {
      D(-a)(D(-b)(D(-c)(T(d, -e)))),
      D(-a)(D(-b)(rho() * v(a))),
      D(-a)(D(-b)(D(-c)(rho()))) * MaxwellF(a, c),
      PD(-c)(D(-a)(D(-b)(v(a)))) * Perturbation(D(-d)(D(-e)(w(d)))),
      V(D(-a)(D(-b)(v(a))) * w(b)),
    } do
      local sorted = SortCovDs(x)
      lu.assertTrue(Verify(sorted, x), tostring(x))
      lu.assertTrue(SortCovDs(sorted) == sorted, tostring(x))
      lu.assertTrue(Verify(CommuteCovDs(x, D, { a, b }), x), tostring(x))
    end
  end
end

return tests
