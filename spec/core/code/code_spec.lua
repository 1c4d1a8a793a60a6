-- CForm, FortranForm and GenerateCode on scalars, against the floating point of Lua itself.
local lu = require("luaunit")
local luapert = require("luapert")
local compiled = require("spec.support.compiled")
local prelude = require("spec.support.prelude")
local assert_refused = require("spec.support.refusal")

local tests = {}

local function constant(value)
  return function()
    return value
  end
end

local POINT = { kappa = 0.75, alpha = -1.25, phi = constant(0.625), psi = constant(-1.75) }

local function at_point(formula)
  return compiled.evaluate(formula, POINT)
end

-- A formula that is both an expression and Lua's arithmetic; or a formula and its value.
local FORMULAS = {
  "0",
  "-1 / 2",
  "phi() / 3 - 2 / 7",
  "-psi() ^ 2",
  "(-psi()) ^ 3 - psi() ^ -3",
  "1 / (phi() * psi()) - phi() / (3 * psi() ^ 2)",
  "phi() ^ 23 * psi() ^ -14",
  "(1 + phi() - psi() * kappa) ^ 7 / 6",
  "(kappa ^ 2 - alpha ^ 2) / (2 + alpha) ^ 3 * phi() - psi() / (kappa - alpha)",
  "1 / (1 - phi()) ^ 2 - psi() / (phi() - 1) + 1 / (1 + 1 / (2 + psi()))",
  "Sqrt(-psi()) ^ 3 + Sqrt(1 - phi() ^ 2) ^ -5 + Sqrt(12)",
  "(-psi()) ^ (3 / 4) + phi() ^ (-7 / 3) + 5 ^ (1 / 3 + 0 * kappa)",
  "phi() ^ alpha + (1 - psi()) ^ (-kappa / 2) + 2 ^ (1 - kappa) + kappa ^ psi()",
  "(phi() ^ kappa) ^ alpha - (-psi()) ^ -kappa",
  "Exp(phi() - kappa * psi() / 3) * Log(-psi()) - Sin(psi()) ^ 2 / Cos(2 * phi() - 1)",
  "Exp(2000 * phi() + 714 * psi())",
  { "psi() ^ (1 / 3)", -(1.75 ^ (1 / 3)) },
  { "psi() ^ (-5 / 3)", -(1.75 ^ (-5 / 3)) },
  { "psi() ^ (4 / 3) + psi() ^ (2 / 5)", 1.75 ^ (4 / 3) + 1.75 ^ (2 / 5) },
  { "(psi() - phi()) ^ (3 / 7)", -(2.375 ^ (3 / 7)) },
  { "Rational(-8, 27) ^ (1 / 3)", -2 / 3 },
  { "Rational(3, 1) ^ 40 * phi()", 3.0 ^ 40 * 0.625 },
  { "Rational(7, 1) ^ -300", 7.0 ^ -300 },
  { "(Rational(10, 1) ^ 400 + 1) / Rational(10, 1) ^ 399 + phi()", 10.625 },
}

local function formula_cases(session)
  local cases = {}
  for i, formula in ipairs(FORMULAS) do
    local text = formula[1] or formula
    local x = assert(load("return " .. text, text, "t", session))()
    cases[i] = { x, formula[2] or at_point(text), label = text }
  end
  return cases
end

function tests.test_formulas_compile_to_their_values()
  local session = prelude()
  local cases = formula_cases(session)
  local c, fortran = {}, {}
  for i, case in ipairs(cases) do
    c[i] = ('printf("%%.17e ", %s);'):format(session.CForm(case[1]))
    fortran[i] = "print *, " .. session.FortranForm(case[1])
  end
  local programs = {
    C = [[
      #include <math.h>
      #include <stdio.h>
      int main(void) {
        double kappa = 0.75, alpha = -1.25, phi = 0.625, psi = -1.75;
    ]] .. table.concat(c, "\n") .. "}",
    Fortran = [[
      implicit none
      double precision :: kappa = 0.75d0, alpha = -1.25d0, phi = 0.625d0, psi = -1.75d0
    ]] .. table.concat(fortran, "\n") .. "\nend",
  }
  for language, source in pairs(programs) do
    local found = compiled.program(language, source)
    for i, case in ipairs(cases) do
      compiled.assert_close({ found[i] }, { case[2] }, language .. " " .. case.label)
    end
  end
end

function tests.test_functions_compile_to_their_values()
  local session = prelude()
  compiled.check(session, formula_cases(session), at_point)
end

local function random_formula(depth)
  local leaves = { "phi()", "psi()", "kappa", "alpha", "(phi() - 2)", "(2 / 3 * psi())" }
  local shapes = {
    "(? + ?)",
    "(? - ?)",
    "? * ?",
    "? / (3 + (?) ^ 2)",
    "(-?)",
    "(?) ^ 2",
    "Sin(?)",
    "Exp(Cos(?))",
    "Sqrt(1 + (?) ^ 2)",
  }
  local choices = depth == 0 and leaves or shapes
  return (
    choices[math.random(#choices)]:gsub("?", function()
      return random_formula(depth - 1)
    end)
  )
end

function tests.test_random_formulas_that_share_their_parts()
  math.randomseed(7)
  local session = prelude()
  local values, expected = {}, {}
  for i = 1, 150 do
    local text = random_formula(1 + i % 3)
    values[i], expected[i] = load("return " .. text, text, "t", session)(), at_point(text)
  end
  compiled.check(session, { { values, expected } }, at_point)
end

function tests.test_a_table_keeps_its_subscripts_and_its_zeros()
  local _ENV = prelude()
  local x = phi()
  compiled.check(_ENV, {
    { { { 1, x, 0 }, { -x, 0, x ^ 2 } }, { { 1, 0.625, 0 }, { -0.625, 0, 0.625 ^ 2 } } },
    { { { { 1, 2 } }, { { 3, 4 } }, { { 5, 6 } } }, { 1, 2, 3, 4, 5, 6 } },
    { { 0, 0 }, { 0, 0 } },
    { { x }, { 0.625 } },
  }, at_point)
  lu.assertEquals(GenerateCode { x, 1, Name = "f" }, GenerateCode({ x, 1 }, { Name = "f" }))
  lu.assertEquals(GenerateCode { x, Name = "f" }, x:GenerateCode { Name = "f" })
end

function tests.test_each_call_of_an_unknown_function_is_an_argument()
  local _ENV = prelude()
  local x = V(phi()) - V(psi()) * Derivative(2)(V)(phi()) + Derivative(0, 1)(U)(phi(), kappa) ^ 2
  local values = {
    ["V[phi[]]"] = 2,
    ["V[psi[]]"] = 3,
    ["Derivative[2][V][phi[]]"] = 5,
    ["Derivative[0,1][U][phi[],kappa]"] = 7,
  }
  compiled.check(_ENV, { { x, 2 - 3 * 5 + 49 } }, function(meaning)
    return values[meaning]
  end)
  lu.assertEquals(CForm(Derivative(0, 1)(U)(phi(), kappa)), "U_d0_1(phi, kappa)")
  local slope = Derivative(1)(V)
  lu.assertEquals(CForm(slope(phi()) * V(psi()) / slope(kappa)), "V_d1(phi)*V(psi)/V_d1(kappa)")
end

function tests.test_arguments_fix_the_signature()
  local _ENV = prelude()
  local options = { Arguments = { psi, "kappa", { phi(), "x" }, v } }
  lu.assertStrContains(
    GenerateCode(phi() * kappa, options),
    "double evaluate(double psi, double kappa, double x, const double v[4])"
  )
  compiled.check(_ENV, { { phi() * kappa, 0.625 * 0.75, options = options } }, function(meaning)
    return meaning == "v[a]" and { 1, 2, 3, 4 } or at_point(meaning)
  end)
end

local function occurrences(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

function tests.test_common_subexpressions_are_worked_out_once()
  local _ENV = prelude()
  local root = Sqrt(1 + Sin(phi()) ^ 2)
  local code = GenerateCode { root, -root * psi(), Cos(phi()) / root ^ 3, Sin(phi()) }
  lu.assertEquals({ occurrences(code, "sin%("), occurrences(code, "sqrt%(") }, { 1, 1 })
  lu.assertEquals(occurrences(GenerateCode(phi() ^ 64), "%*"), 6)
end

function tests.test_a_long_polynomial_takes_one_product_for_each_term_and_short_statements()
  local _ENV = prelude()
  local terms, expected = {}, 0
  for n = 1, 1500 do
    local x_power, y_power = n % 50, n // 50
    terms[n] = (n * n % 97 + 1) * phi() ^ x_power * kappa ^ y_power * psi() ^ (y_power % 2)
    expected = expected
      + (n * n % 97 + 1) * 0.625 ^ x_power * 0.75 ^ y_power * (-1.75) ^ (y_power % 2)
  end
  compiled.check(_ENV, { { Sum(terms), expected } }, at_point)
  lu.assertTrue(occurrences(GenerateCode(Sum(terms)), "%*") < 1600)
end

local AWKWARD = "r R gamma gamma_ y0 j1 sin pow sign merge double int real end_ M_PI NAN FP_NAN"
  .. " linux errno _ _x __LINE__ t1 T2 i1 w1 out OUT unused case1 theta θ Θ ж é 𝒟 r_2 "
  .. ("x"):rep(70)
  .. "a "
  .. ("x"):rep(70)
  .. "b "
  .. ("ж"):rep(90)

--- Constants with awkward names, each of which is worth its place in the list.
local function awkward_session()
  local session, constants, places = luapert.session(), {}, {}
  for name in AWKWARD:gmatch("%S+") do
    constants[#constants + 1] = session.DefConstantSymbol(name, { PrintAs = "*/ ! \\" })
    local escaped = name:gsub("[\xc2-\xf4][\x80-\xbf]*", function(character)
      return ("<U+%04X>"):format(utf8.codepoint(character))
    end)
    places[escaped] = #constants
  end
  return session, constants, places
end

function tests.test_awkward_names_stay_apart_in_a_function()
  local session, constants, places = awkward_session()
  local values, expected = {}, {}
  for i, x in ipairs(constants) do
    values[i] = i % 2 == 0 and session.Sin(x) ^ 4 * x or x ^ (1 / 5)
    expected[i] = i % 2 == 0 and math.sin(i) ^ 4 * i or i ^ (1 / 5)
  end
  values[1], expected[1] = 0, 0
  compiled.check(
    session,
    { { values, expected, options = { Arguments = constants } } },
    function(name)
      return places[name:gsub(" ", "")]
    end
  )
end

function tests.test_a_symbol_has_one_name_in_all_formulas()
  local session, constants = awkward_session()
  local c, fortran = {}, {}
  for i, x in ipairs(constants) do
    c[i] = "double " .. session.CForm(x) .. ";\n"
    fortran[i] = "double precision :: " .. session.FortranForm(x) .. " = 0\n"
  end
  compiled.program("C", "#include <math.h>\n" .. table.concat(c) .. "int main(void) {}")
  compiled.program("Fortran", "module names\n" .. table.concat(fortran) .. "end module\nend")
  lu.assertEquals(session.CForm(session.r / session.R), "r/R")
  lu.assertEquals(session.FortranForm(session.r / session.R), "r/R_2")
  lu.assertEquals(session.CForm(session.gamma), "gamma_")
end

function tests.test_what_has_no_code_is_refused()
  local session = prelude()
  for _, case in ipairs {
    { "CForm(v(a))", "free indices {a}", "GenerateCode" },
    { "FortranForm(V(v(a) * v(-a)))", "contraction", "GenerateCode" },
    { "CForm { 1, 'x' }", "CForm expects an expression" },
    { "CForm(Sqrt(-2) * phi())", "negative number" },
    { "GenerateCode(Log(1 - Sqrt(2)))", "negative number" },
    { "CForm(Rational(10, 1) ^ 400)", "range of double" },
    { "FortranForm(Exp(1000))", "range of double" },
    { "FortranForm(phi() ^ (1 << 40))", "limit" },
    { "GenerateCode()", "not nil" },
    { "GenerateCode { Name = 'f' }", "needs a value" },
    { "GenerateCode { {} }", "empty" },
    { "GenerateCode { { { 1, 2 }, { 3 } } }", "rectangular" },
    { "GenerateCode { 1, { 2 } }", "rectangular" },
    { "GenerateCode { 1, nil, 2 }", "nil" },
    { "GenerateCode { 'x' }", "expression" },
    { "local loop = {}; loop[1] = loop; GenerateCode(loop)", "15 subscripts" },
    { "GenerateCode { 1, name = 'f' }", "no option name", "Name, Language, Arguments" },
    { "GenerateCode { 1, Language = 'Ada' }", '"C" or "Fortran"' },
    { "GenerateCode { 1, Name = 'f(void); int g' }", "ASCII letter" },
    { "GenerateCode { 1, Name = ('f'):rep(64) }", "62 more" },
    { "GenerateCode { 1, Name = 'sinf' }", "reserved" },
    {
      "GenerateCode { 1, Name = 'f', Language = 'Fortran', Arguments = { { phi, 'F' } } }",
      "case",
    },
    { "GenerateCode { phi() * kappa, Arguments = { phi } }", "needs kappa" },
    { "GenerateCode { phi(), Arguments = { phi, phi() } }", "phi[] twice" },
    { "GenerateCode { phi(), Arguments = { 2 * phi() } }", "not 2*phi[]" },
    { "GenerateCode { 1, Arguments = { Sin(phi()) } }", "not Sin[phi[]]" },
    { "GenerateCode { 1, Arguments = { T(a, -a) } }", "no trace" },
    { "GenerateCode { 1, Arguments = { 'nobody' } }", "arguments such as" },
    { "GenerateCode { 1, Arguments = { { phi } } }", '{ x, "name" }' },
    { "GenerateCode { v(a), v(b) }", "{a}", "{b}" },
    { "GenerateCode { v(a), Indices = { -a } }", "{-a}", "{a}" },
    { "GenerateCode { T(a, b), Indices = { a, a } }", "{a, a}" },
    { "GenerateCode { v(a), Dimension = 3 }", "M", "3" },
  } do
    assert_refused(session, table.unpack(case))
  end
end

return tests
