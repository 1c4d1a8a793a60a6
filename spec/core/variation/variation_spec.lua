-- VarD, VarL and IsTotalDerivative.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_the_einstein_hilbert_action_gives_the_einstein_tensor()
  local _ENV = prelude("dim")
  local volume = Sqrt(-Detg())
  local einstein = EinsteinToRicci(EinsteinCD(-a, -b))
  lu.assertTrue(VarL(g(a, b))(RicciScalarCD()) == einstein)
  lu.assertTrue(VarL(g(-c, -d))(RicciScalarCD()) == -einstein * g(a, c) * g(b, d))
  lu.assertTrue(VarD(g(a, b), CD)(volume * RicciScalarCD()) == volume * einstein)
  lu.assertTrue(VarD(g(a, b), CD)(RicciScalarCD()) == RicciCD(-a, -b))
end

function tests.test_fields_vary_inside_functions_powers_and_derivatives()
  local _ENV = prelude(4)
  local function box(x)
    return CD(-c)(CD(c)(x))
  end
  local square = CD(-a)(phi()) * CD(a)(phi())
  local vary = VarD(phi(), CD)
  lu.assertTrue(vary(-square / 2 - V(phi())) == box(phi()) - Derivative(1)(V)(phi()))
  lu.assertTrue(vary(box(phi()) ^ 2) == 2 * box(box(phi())))
  lu.assertTrue(vary(Sqrt(1 + square)) == -CD(-b)(CD(b)(phi()) / Sqrt(1 + square)))
  lu.assertTrue(vary(Sin(phi()) * Exp(2 * phi())) == Exp(2 * phi()) * (Cos(phi()) + 2 * Sin(phi())))
  lu.assertTrue(IsZero(vary(psi() * dphi(LI(1)))))
end

function tests.test_other_fields_are_fixed_in_their_natural_positions()
  local _ENV = prelude(4)
  lu.assertTrue(VarD(g(a, b), CD)(A(-c) * A(c)) == A(-a) * A(-b))
  lu.assertTrue(VarD(g(a, b), CD)(v(-c) * v(c)) == -v(-a) * v(-b))
  lu.assertTrue(IsZero(VarD(g(a, b), CD)(A(c) * v(-c))))
end

function tests.test_an_equation_has_the_symmetry_of_its_field()
  local _ENV = prelude(4)
  local slots = { -a, -b, -c, -d }
  DefTensor("Y", { a, b, c, d }, M)
  for name, symmetry in pairs {
    Pairs = RiemannSymmetric(slots),
    Ring = GenSet(-Cycles { 1, 2, 3, 4 }),
    Even = GenSet(Cycles { 1, 2, 3 }, Cycles { 2, 3, 4 }),
    Form = Antisymmetric(slots),
  } do
    local X = DefTensor(name, slots, M, symmetry)
    local vary = VarD(X(-a, -b, -c, -d), CD)
    local lagrangian = X(-e, -f, -i, -j) * Y(e, f, i, j)
    local projected = vary(lagrangian)
    lu.assertTrue(projected * X(-a, -b, -c, -d) == lagrangian, name)
    lu.assertTrue(vary(X(-e, -f, -i, -j) * X(e, f, i, j)) == 2 * X(a, b, c, d), name)
    for _, order in ipairs { { b, a, c, d }, { c, d, a, b }, { b, c, a, d }, { b, c, d, a } } do
      local moved = X(-order[1], -order[2], -order[3], -order[4])
      for sign = -1, 1, 2 do
        if moved == sign * X(-a, -b, -c, -d) then
          lu.assertTrue(VarD(moved, CD)(lagrangian) == sign * projected, name)
        end
      end
    end
  end
end

-- ExpandPerturbation has formulas of its own, and h(LI(1)) stands for the variation of the metric.
function tests.test_varying_the_metric_agrees_with_perturbing_it()
  local _ENV = prelude(3)
  local volume = Sqrt(-Detg())
  for number, scalar in ipairs {
    KretschmannCD() * phi(),
    EinsteinCD(a, b) * CD(-a)(v(-b)),
    CD(a)(RicciCD(b, c)) * CD(-b)(S(-a, -c)),
    epsilong(a, b, c) * A(-a) * CD(-b)(v(-c)),
    U(RicciScalarCD(), CD(-a)(v(a))),
    CD(-a)(rho()) * A(a) / volume,
    PD(-a)(v(-b)) * S(a, b),
    LieD(v(a))(S(b, -c)) * S(-b, c),
    TD(-a)(A(b)) * S(a, -b),
    ChristoffelCD(a, -b, -c) * v(-a) * S(b, c),
  } do
    local density = volume * scalar
    local expected = VarD(h(LI(1), -a, -b), CD)(Perturbation(density))
    lu.assertTrue(Verify(VarD(g(-a, -b), CD)(density), expected), number)
    lu.assertTrue(Verify(volume * VarL(g(-a, -b))(scalar), expected), number)
  end
end

function tests.test_a_connection_varies_as_in_palatinis_action()
  local _ENV = prelude(3)
  for _, name in ipairs { "ND", "TD" } do
    local gamma = _ENV["Christoffel" .. name](a, -b, -c)
    local density = rho() * (_ENV["Ricci" .. name](-d, -e) * S(d, e) + _ENV[name](-d)(v(d)))
    local in_partials = ChangeCovD(RiemannToChristoffel(density), _ENV[name], PD)
    lu.assertTrue(Verify(VarD(gamma, _ENV[name])(density), VarD(gamma, PD)(in_partials)), name)
  end
end

function tests.test_total_derivatives_are_recognised()
  local _ENV = prelude(4)
  local gradient = CD(-a)(S(-b, -c)) * CD(a)(S(b, c))
  lu.assertTrue(IsTotalDerivative(gradient + S(-b, -c) * CD(a)(CD(-a)(S(b, c)))))
  lu.assertTrue(IsTotalDerivative(CD(-a)(V(RicciScalarCD()) * v(a))))
  lu.assertTrue(IsTotalDerivative(PD(-a)(rho() * v(a))))
  lu.assertTrue(IsTotalDerivative(PD(-a)(v(a)) + ChristoffelCD(a, -a, -b) * v(b)))
  lu.assertTrue(IsTotalDerivative(epsilong(a, b, c, d) * CD(-a)(A(-b)) * CD(-c)(A(-d))))
  lu.assertTrue(IsTotalDerivative(0))
  for _, x in ipairs { gradient, RicciScalarCD(), kappa, PD(-a)(v(a)), TD(-a)(rho() * v(a)) } do
    lu.assertFalse(IsTotalDerivative(x), tostring(x))
  end
end

function tests.test_what_cannot_be_varied_is_refused()
  local _ENV = prelude(4)
  lu.assertErrorMsgContains("one tensor", VarL, 2 * phi())
  lu.assertErrorMsgContains("one tensor", VarL, S(a, -a))
  lu.assertErrorMsgContains("no independent field", VarL, RicciCD(-a, -b))
  lu.assertErrorMsgContains("no independent field", VarL, CD(-a)(phi()))
  lu.assertErrorMsgContains("a Lagrangian", VarL(phi()), v(a))
  lu.assertErrorMsgContains("use VarD", VarL(phi()), rho())
  lu.assertErrorMsgContains("derivative of a metric", VarL, phi(), ND)
end

function tests.test_assumptions_act_on_the_result_and_bar_the_fields_that_they_constrain()
  local _ENV = prelude(4)
  Assume(VacuumRules(CD))
  lu.assertEquals(#VarL(g(a, b))(RicciScalarCD()), 0)
  local equations = VarL(g(a, b))(phi() * RicciScalarCD())
  lu.assertTrue(equations == g(-a, -b) * CD(-c)(CD(c)(phi())) - CD(-a)(CD(-b)(phi())))
  local changed = ToCanonical(phi() * (RicciScalarCD() + phi()))
  lu.assertTrue(VarL(phi())(changed) == 2 * phi())
  lu.assertErrorMsgContains("assumption", VarL(g(a, b)), changed)
end

function tests.test_varying_defines_no_name()
  local session = require("luapert").session()
  local names = require("luapert.session").names
  local _ENV = session
  DefManifold("M", 4, "a b")
  DefMetric(-1, "g", { -a, -b }, "CD")
  local before = names(session)
  VarL(g(a, b))(KretschmannCD())
  lu.assertEquals(names(session), before)
end

function tests.test_a_symmetry_that_needs_the_metric_cannot_be_held_fixed()
  local _ENV = prelude()
  DefTensor("Q", { a, -b }, M, Symmetric { 1, 2 })
  refuses(_ENV, "VarL(g(a, b))(Q(c, -d) * A(-c) * v(d))", "Q exchanges upper and lower slots")
  lu.assertTrue(VarL(v(a))(Q(c, -d) * A(-c) * v(d)) == Q(c, -a) * A(-c))
end

return tests
