-- The examples that derive field equations give the results of the literature.
local lu = require("luaunit")
local run = require("spec.support.run_example")

local tests = {}

local function box(session, x)
  return session.CD(session.f)(session.CD(-session.f)(x))
end

function tests.test_f_of_r()
  local _ENV, equations = run("f_of_r")
  local slope = Derivative(1)(F)(RicciScalarCD())
  local expected = slope * RicciCD(-a, -b)
    - F(RicciScalarCD()) * g(-a, -b) / 2
    + g(-a, -b) * box(_ENV, slope)
    - CD(-a)(CD(-b)(slope))
  lu.assertTrue(equations == expected)
end

function tests.test_einstein_maxwell_scalar()
  local _ENV, einstein, maxwell, scalar = run("einstein_maxwell_scalar")
  local function F(first, second)
    return CD(first)(A(second)) - CD(second)(A(first))
  end
  local square = F(-c, -d) * F(c, d)
  local stress = Z(phi()) * (F(-a, -c) * F(-b, c) - g(-a, -b) * square / 4)
    + CD(-a)(phi()) * CD(-b)(phi())
    - g(-a, -b) * (CD(-c)(phi()) * CD(c)(phi()) / 2 + V(phi()))
  local force = Derivative(1)(V)(phi()) + Derivative(1)(Z)(phi()) * square / 4
  lu.assertTrue(einstein == EinsteinCD(-a, -b) - stress)
  lu.assertTrue(maxwell == CD(-b)(Z(phi()) * F(b, a)))
  lu.assertTrue(scalar == box(_ENV, phi()) - force)
end

function tests.test_horndeskis_equations_are_of_second_order_and_obey_noethers_identity()
  local _ENV, metric, scalar = run("horndeski")
  for _, equation in ipairs { metric, scalar } do
    local text = InputForm(equation)
    lu.assertStrContains(text, "CD%b[]%[CD%b[]%[phi", true)
    lu.assertNotStrContains(text, "CD%b[]%[CD%b[]%[CD", true)
    lu.assertNotStrContains(text, "CD%b[]%[[RE]", true)
  end
  lu.assertTrue(Verify(2 * CD(a)(metric), -scalar * CD(-b)(phi())))
end

function tests.test_gauss_bonnet_gives_zero_or_the_lanczos_tensor()
  local results = run("gauss_bonnet")
  lu.assertEquals(#results[4].equations, 0)
  local _ENV, equations = results[5].session, results[5].equations
  local L = RicciScalarCD() ^ 2 - 4 * RicciCD(c, d) * RicciCD(-c, -d) + KretschmannCD()
  local lanczos = 2 * RicciScalarCD() * RicciCD(-a, -b)
    - 4 * RicciCD(-a, c) * RicciCD(-b, -c)
    - 4 * RicciCD(c, d) * RiemannCD(-a, -c, -b, -d)
    + 2 * RiemannCD(-a, c, d, e) * RiemannCD(-b, -c, -d, -e)
    - g(-a, -b) * L / 2
  lu.assertTrue(Verify(equations, lanczos))
  lu.assertFalse(Verify(equations, 0))
end

function tests.test_fierz_pauli()
  local _ENV, expanded, invariant = run("fierz_pauli")
  local function dh(derivative, first, second)
    return CD(derivative)(h(LI(1), first, second))
  end
  local expected = -dh(-a, -b, -c) * dh(a, b, c) / 4
    + dh(-a, a, b) * dh(c, -c, -b) / 2
    - dh(-a, a, b) * dh(-b, c, -c) / 2
    + dh(-a, b, -b) * dh(a, c, -c) / 4
  lu.assertTrue(IsTotalDerivative(expanded - expected))
  lu.assertEquals({ #expanded, #invariant }, { 4, 4 })
  DefConstantSymbol("ratio")
  local multiple = SolveConstants(invariant - ratio * expanded, { ratio })
  lu.assertFalse(IsZero(ReplaceAll(ratio, multiple)))
end

function tests.test_lichnerowicz()
  local _ENV, equation = run("lichnerowicz")
  local curvature = 2 * RiemannCD(-a, -c, -b, -d) * h(LI(1), c, d)
  lu.assertTrue(equation == box(_ENV, h(LI(1), -a, -b)) + curvature)
end

function tests.test_the_graviton_on_de_sitter_space()
  local _ENV, equation = run("de_sitter")
  lu.assertTrue(equation == box(_ENV, h(LI(1), -a, -b)) - 2 * K * h(LI(1), -a, -b))
end

function tests.test_the_vertices_generate_einsteins_equations_order_by_order()
  local _ENV, vertices = run("vertices")
  local volume = Sqrt(-Detg())
  for order, factorial in pairs { [3] = 2, [4] = 6 } do
    local source = ExpandPerturbation(Perturbation(-volume * EinsteinCD(a, b), order - 1))
    lu.assertTrue(VarL(h(LI(1), -a, -b))(vertices[order]) == source / (factorial * volume), order)
  end
end

return tests
