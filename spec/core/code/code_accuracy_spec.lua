-- Compiled code keeps its digits where a value's normal form would lose them.
local lu = require("luaunit")
local compiled = require("spec.support.compiled")
local prelude = require("spec.support.prelude")

local tests = {}

local cos, exp, sin = math.cos, math.exp, math.sin

-- A formula in r, the same and its derivative in floating point, and where to try it.
local CASES = {
  {
    "Cos(r) + Cos(101 * r / 100)",
    function(r)
      return cos(r) + cos(1.01 * r), -sin(r) - 1.01 * sin(1.01 * r)
    end,
    { 0.7, 20 },
  },
  {
    "Sin(r) * Cos(100 * r)",
    function(r)
      return sin(r) * cos(100 * r), cos(r) * cos(100 * r) - 100 * sin(r) * sin(100 * r)
    end,
    { 0.3, -2 },
  },
  {
    "(1 + Exp(-r ^ 2)) ^ 4",
    function(r)
      return (1 + exp(-r ^ 2)) ^ 4, -8 * r * exp(-r ^ 2) * (1 + exp(-r ^ 2)) ^ 3
    end,
    { 0.5, 14 },
  },
  {
    "Tanh(100 * r)",
    function(r)
      local small = exp(-200 * math.abs(r))
      return r / math.abs(r) * (1 - small) / (1 + small), 400 * small / (1 + small) ^ 2
    end,
    { 0.01, 4, -9 },
  },
  {
    "1 + Exp(-(r - 30) ^ 2)",
    function(r)
      return 1 + exp(-(r - 30) ^ 2), -2 * (r - 30) * exp(-(r - 30) ^ 2)
    end,
    { 29.5, 10 },
  },
  {
    "1 / (1 + (r - 100) ^ 8)",
    function(r)
      return 1 / (1 + (r - 100) ^ 8), -8 * (r - 100) ^ 7 / (1 + (r - 100) ^ 8) ^ 2
    end,
    { 100.3, 98 },
  },
}

local function session()
  local made = prelude()
  made.DefChart("B", made.M, "t r th ph")
  return made
end

--- `make` gives the value and its derivative, from the formula's text.
local function check(make)
  local _ENV = session()
  for round = 1, 3 do
    local cases = {}
    for _, case in ipairs(CASES) do
      local place = case[3][round] or case[3][1]
      local values, expected = { make(_ENV, case[1]) }, { case[2](place) }
      for i = 1, 2 do
        local options = { Arguments = { { r, "r" .. #cases } } }
        cases[#cases + 1] =
          { values[i], expected[i], options = options, label = case[1], place = place }
      end
    end
    local used = 0
    compiled.check(_ENV, cases, function()
      used = used % #cases + 1
      return cases[used].place
    end)
  end
end

local function typed(_ENV, text)
  return assert(load("return " .. text, "=formula", "t", _ENV))()
end

function tests.test_a_typed_formula_and_its_derivative()
  check(function(_ENV, text)
    return typed(_ENV, text), D(typed(_ENV, text), r)
  end)
end

function tests.test_a_formula_whose_symbols_were_replaced()
  check(function(_ENV, text)
    local x = ReplaceAll(
      kappa * typed(_ENV, text:gsub("%f[%w]r", "t")),
      { MakeRule { kappa, 1 }, MakeRule { t, r } }
    )
    return x, D(x, r)
  end)
end

function tests.test_components_which_have_no_typed_formula()
  check(function(_ENV, text)
    SetComponents(phi(), B, 0) -- so that the angles of the last case are forgotten
    SetComponents(phi(), B, typed(_ENV, text))
    return Components(phi(), B), Components(PD(-a)(phi()), B)[2]
  end)
end

--- A row is a formula, its value, and then r and kappa; t is 2. `comp` forgets the typed formula.
local function check_values(rows)
  local routines, calls = {}, {}
  for i, row in ipairs(rows) do
    local _ENV = session()
    function _ENV.comp(x)
      SetComponents(phi(), B, x)
      return Components(phi(), B)
    end
    routines[i] = GenerateCode { typed(_ENV, row[1]), Name = "f" .. i, Arguments = { r, kappa, t } }
    calls[i] = ('printf("%%.17e ", f%d(%a, %a, 2));'):format(i, row[3], row[4] or 0)
  end
  local source = "#include <stdio.h>\n%s\nint main(void) {\n%s\n}\n"
  local found =
    compiled.program("C", source:format(table.concat(routines), table.concat(calls, "\n")))
  for i, row in ipairs(rows) do
    compiled.assert_close({ found[i] }, { row[2] }, row[1])
  end
end

function tests.test_a_small_leading_coefficient_is_not_divided_by()
  local series = "Series(Exp(kappa * r) * (1 + r)^4, r, 5)"
  check_values {
    { series, 1.5 ^ 4 * exp(0.5e-6), 0.5, 1e-6 },
    { series, 1.5 ^ 4, 0.5, 0 },
    { "comp((r - 1)^3 + kappa * r^4)", -0.125 + 1e-6 / 16, 0.5, 1e-6 },
    { "comp(1 + r + r^2 + r^3 + r^4 + r^5 / 1000000)", 1.9375 + 1e-6 / 32, 0.5 },
    { "comp((kappa * r - 1)^4 + 1)", 2, 0.5, 0 },
  }
end

function tests.test_no_rewriting_brings_in_terms_that_cancel()
  local x = 1e-9
  check_values {
    { "comp((1 + r)^4 - 1 + kappa)", 4 * x + 6 * x ^ 2, x, 0 },
    { "comp(Sin(r)^10 * Cos(r)^10)", (sin(0.02) / 2) ^ 10, 0.01 },
    { "comp(Sin(r)^10 * Cos(r)^10 + kappa)", (sin(3.12) / 2) ^ 10, 1.56, 0 },
    { "comp(Exp(r / 7) * (1 + Exp(-r^8)))", exp(100.1 / 7), 100.1 },
  }
end

function tests.test_shifted_powers_are_found_in_exponents_and_coefficients()
  local small = 0.5 ^ 8
  check_values {
    { "comp(Exp(-(r - 100)^8))", exp(-small), 100.5 },
    { "comp(Exp(-(r - 1000)^6))", exp(-0.5 ^ 6), 1000.5 },
    { "ReplaceAll(V(r), MakeRule { V(r), Exp(-(r - 100)^8) })", exp(-small), 100.5 },
    { "comp(Exp(-(r - kappa)^8 / t^2))", exp(-small / 4), 100.5, 100 },
    { "comp(Exp(-(r - 100)^8 / r))", exp(-small / 100.5), 100.5 },
    { "comp((r + 1) * Exp(-(r - 100)^8 - (t - 3)^4))", 101.5 * exp(-small - 1), 100.5 },
    { "comp(1 / (1 + Exp(-(r - 100)^8)))", 1 / (1 + exp(-small)), 100.5 },
    { "comp(t + Exp(-(r - 100)^8))", 2 + exp(-small), 100.5 },
    { "comp((r - 100)^8 * Sin(r) + 1)", small * sin(100.5) + 1, 100.5 },
    { "comp((r - 100)^8 * (t + 1) + 1 / t)", 3 * small + 0.5, 100.5 },
    {
      "comp((r - 100)^8 * Sin(r) + (r - 101)^6 * Cos(r))",
      small * sin(100.5) + 0.5 ^ 6 * cos(100.5),
      100.5,
    },
  }
end

function tests.test_derivatives_of_what_decays_do_not_overflow()
  check_values {
    { "D(1 / (1 + Exp(r)), r, 2)", exp(-400), 400 },
    { "D(1 / (1 + Exp(r)), r, 3)", -exp(-400), 400 },
    { "D(1 / (1 + Exp(r)), r, 2)", -exp(-400), -400 },
    { "D(1 / (1 + Exp(r)), r, 2)", 0, 1000 },
    { "D((1 + Exp(r))^-2, r, 2)", 4 * exp(-600), 300 },
    { "D(r / (Exp(r) - 1), r)", -399 * exp(-400), 400 },
    { "D(1 / Cosh(r)^2, r, 2)", 16 * exp(-400), 200 },
    { "D(1 / Cosh(r)^2, r)", 0, 800 },
    { "D(1 / Cosh(r)^2, r)", -2e-9, 1e-9 },
    { "D(1 / Sinh(r), r)", -2 * exp(-400), 400 },
  }
end

function tests.test_a_typed_abs_holds_for_negative_arguments()
  check_values {
    { "Exp(-Abs(r))", exp(-3), -3 },
    { "Abs(Sin(kappa * r))", sin(1), -2, 0.5 },
    { "Abs(kappa * r) + Abs(kappa)", 8, 3, -2 },
    { "-t * Abs(r)^3 / 2", -27, -3 },
    { "Abs(kappa) * r", 6, 3, -2 },
    { "Abs(r) / r", -1, -3 },
    { "t + (r - Abs(r)) / 2", -1, -3 },
    { "t^(Abs(r) / r)", 0.5, -3 },
    { "Sqrt(Abs(r)) + Log(Abs(r))", 2 + math.log(4), -4 },
    { "D(Exp(-Abs(r)), r)", exp(-3), -3 },
    { "D(1 / (1 + Exp(Abs(r))), r)", exp(3) / (1 + exp(3)) ^ 2, -3 },
    { "(t + 1) * (Abs(r) / r)", -3, -3 },
    { "D(Abs(r - Abs(r)), r)", -2, -3 },
    { "D(Abs(r)^3, r, 2)", 18, -3 },
    { "D(Abs(r)^3, r)", 0, 0 },
    { "ReplaceAll(kappa * Abs(r), MakeRule { kappa, 2 })", 6, -3 },
  }
end

function tests.test_random_formulas_with_abs_and_their_derivatives()
  local shapes = { "Abs(X)", "Abs(X)", "(X + Y)", "(X - Y)", "(X * Y)", "Sin(X)", "Exp(-X)", "X^2" }
  table.move({ "(X / (1 + Exp(Y)))", "(X * (Abs(r) / r))", "Sqrt(1 + Abs(X))" }, 1, 3, 9, shapes)
  local routines, calls, expected = {}, {}, {}
  for seed = 1, 200 do
    math.randomseed(seed)
    local parts = { "t", "kappa", "(r - t)", "r", "Abs(r)" }
    for _ = 1, 4 do
      local operands = { X = parts[#parts - math.random(0, 1)], Y = parts[math.random(#parts)] }
      parts[#parts + 1] = "(" .. shapes[math.random(#shapes)]:gsub("[XY]", operands) .. ")"
    end
    local formula, step = parts[#parts], 1e-6
    local function at(place)
      return compiled.evaluate(formula, { r = place, t = -0.3, kappa = -1.1 })
    end
    local _ENV = session()
    local x = typed(_ENV, formula)
    local values = { at(-0.7), (at(-0.7 + step) - at(-0.7 - step)) / (2 * step) }
    for i, value in ipairs { x, D(x, r) } do
      local n = #routines + 1
      routines[n] = GenerateCode { value, Name = "f" .. n, Arguments = { r, t, kappa } }
      calls[n] = ('printf("%%a ", f%d(-0.7, -0.3, -1.1));'):format(n)
      expected[n] = { values[i], ("%s, derivative %d"):format(formula, i - 1) }
    end
  end
  local source = "#include <stdio.h>\n%s\nint main(void) {\n%s\n}\n"
  local found = compiled.program("C", source:format(table.concat(routines), table.concat(calls)))
  local faults = {}
  for n, case in ipairs(expected) do
    if math.abs(found[n] - case[1]) > 1e-6 * (1 + math.abs(case[1])) then
      faults[#faults + 1] = case[2]
    end
  end
  lu.assertEquals(faults, {})
end

function tests.test_abs_leaves_the_code_if_the_sign_is_declared()
  local _ENV = session()
  DeclareSign(r, "Positive")
  lu.assertEquals(CForm(Exp(-Abs(r))), "exp(-r)")
  lu.assertEquals(CForm(Exp(-Abs(t))), "exp(-fabs(t))")
end

function tests.test_an_abs_that_is_multiplied_by_zero_is_not_in_the_code()
  local _ENV = session()
  lu.assertEquals(CForm(D(Abs(r) + t, t)), "1.0")
  lu.assertEquals(CForm(ReplaceAll(kappa * Abs(r) + t, MakeRule { kappa, 0 })), "t")
end

function tests.test_the_imaginary_unit_is_refused_by_name()
  local _ENV = session()
  for _, x in ipairs { I * r, Exp(I * r), 1 / (r + I), I * phi() } do
    lu.assertErrorMsgMatches(".*holds I.*Re and Im.*", CForm, x)
  end
end

function tests.test_the_code_reads_like_the_formula()
  local _ENV = session()
  lu.assertEquals(CForm(1 / (1 + (phi() - kappa) ^ 8)), "1.0/(1.0 + pow(phi - kappa, 8))")
  lu.assertEquals(FortranForm(Tanh(r) * ArcTan(Abs(t - 1))), "tanh(r)*atan(abs(t - 1.0d0))")
  lu.assertEquals(CForm(th + (Exp(r) - t)), "th + (exp(r) - t)")
end

function tests.test_related_angles_print_as_they_were_typed()
  local _ENV = session()
  lu.assertEquals(tostring(Cos(t) + Cos(30 * t)), "cos(t) + cos(30 t)")
end

function tests.test_what_has_cancelled_is_not_in_the_code()
  local _ENV = session()
  lu.assertNotStrContains(CForm((r ^ 2 - 1) / (r - 1)), "/")
  lu.assertNotStrContains(CForm((Sin(r) + kappa + 1) - kappa), "kappa")
end

return tests
