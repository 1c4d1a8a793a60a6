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
