-- Routines that are split into parts, and unknown functions bound to the caller's routines.
local lu = require("luaunit")
local compiled = require("spec.support.compiled")
local polar = require("spec.support.polar")
local prelude = require("spec.support.prelude")

local tests = {}

function tests.test_a_split_routine_gives_the_same_values()
  local _ENV = polar()
  local point = { r = 1.25, t = 0.5, theta = 0.75, mass = 0.25 }
  local function formula(sine, R, T, angle, m, k)
    return (R + k * T + m) ^ 4 / (R - m) + sine(angle) ^ k * (R - T) ^ 3
  end
  local values, expected, cases = {}, {}, {}
  for k = 1, 5 do
    values[k] = formula(Sin, r, t, theta, mass, k)
    expected[k] = formula(math.sin, point.r, point.t, point.theta, point.mass, k)
  end
  values[6], expected[6] = 0, 0
  for _, size in ipairs { 1, 2, 7 } do
    lu.assertStrContains(GenerateCode(values, { Split = size }), "evaluate_part3(")
    cases[#cases + 1] = { values, expected, options = { Split = size } }
    cases[#cases + 1] = { values[5], expected[5], options = { Split = size } }
  end
  compiled.check(_ENV, cases, function(meaning)
    return point[meaning]
  end)
end

function tests.test_parts_share_work_arrays()
  local _ENV = prelude(2)
  local fields = { ["T[a,-b]"] = { { 1, 2 }, { 3, 4 } }, ["v[a]"] = { 1, -1 }, ["phi[]"] = 3 }
  local square = T(a, -b) * T(b, -c)
  local trace = Scalar(square * T(c, -a)) -- T² is {{7, 10}, {15, 22}}, and T³ has the trace 155
  local cases = {}
  for _, size in ipairs { 1, 40 } do
    local options = { Split = size }
    local vector = square * v(c) * trace + phi() * T(a, -b) * v(b)
    cases[#cases + 1] = { vector, { -3 * 155 - 3, -7 * 155 - 3 }, options = options }
    cases[#cases + 1] = { trace * phi() + square * delta(c, -a), 3 * 155 + 29, options = options }
  end
  compiled.check(_ENV, cases, function(meaning)
    return fields[meaning]
  end)
end

function tests.test_only_a_large_routine_is_split()
  local _ENV = polar()
  local terms = { Sf(t) }
  for i, term in ipairs((r + t + theta + mass + 1) ^ 18) do
    terms[i + 1] = term
  end
  local large = Sum(terms)
  lu.assertNotNil(GenerateCode(large):find("static void evaluate_part2(", 1, true))
  lu.assertNotStrContains(GenerateCode(large, { Split = false }), "part")
  lu.assertNotStrContains(GenerateCode((r + t) ^ 9 + 1), "part")
  lu.assertErrorMsgContains("Split", GenerateCode, r, { Split = 0 })
end

-- W(x, y) = exp(2 x + 3 y), and S is the sine.
local C = [[
#include <stdio.h>
%s
double wave(int n1, int n2, double x, double y) { return pow(2, n1)*pow(3, n2)*exp(2*x + 3*y); }
double sine(double x) { return sin(x); }
double cosine(double x) { return cos(x); }
int main(void) { printf("%%.17e", evaluate(0.5, 0.25)); }
]]

local FORTRAN = [[
pure double precision function wave(n1, n2, x, y)
  integer, intent(in) :: n1, n2
  double precision, intent(in) :: x, y
  wave = 2**n1*3**n2*exp(2*x + 3*y)
end function
pure double precision function sine(x)
  double precision, intent(in) :: x
  sine = sin(x)
end function
pure double precision function cosine(x)
  double precision, intent(in) :: x
  cosine = cos(x)
end function
]]

local DRIVER = "module generated\ncontains\n%s\nend module\n"
  .. "program driver\nuse generated\nprint *, evaluate(0.5d0, 0.25d0)\nend\n"

function tests.test_bound_functions_are_called()
  local _ENV = polar()
  local x = D(Wf(t, Sf(r)), t, 2, r) + Sf(t - r) * Wf(r, 1)
  local expected = 12 * math.exp(1 + 3 * math.sin(0.25)) * math.cos(0.25)
    + math.sin(0.25) * math.exp(3.5)
  for _, split in ipairs { false, 1 } do
    local options = { Functions = { [Wf] = "wave", Sf = { "sine", "cosine" } }, Split = split }
    local found = compiled.program("C", C:format(GenerateCode(x, options)))
    options.Language = "Fortran"
    found[2] = compiled.program("Fortran", FORTRAN .. DRIVER:format(GenerateCode(x, options)))[1]
    options.Module = "mine"
    local module = ("module mine\ncontains\n%send module\n"):format(FORTRAN)
    found[3] = compiled.program("Fortran", module .. DRIVER:format(GenerateCode(x, options)))[1]
    compiled.assert_close(found, { expected, expected, expected }, tostring(split))
  end
end

function tests.test_bad_bindings_are_named()
  local _ENV = polar()
  local x = D(Sf(t), t, 2) + D(Wf(t, r), r) + Hf(t) + Hf(t, r)
  for message, functions in pairs {
    ["derivative 2 of Sf"] = { Sf = { "s", "ds" } },
    ["one routine, not a list"] = { Wf = { "w", "dw" } },
    ["two different ways"] = { Hf = "h" },
    ["unknown functions as the keys"] = { [Sin] = "s" },
    ["an ASCII letter"] = { Sf = "s(); stop" },
    ["reserved or in use"] = { Sf = "evaluate" },
    ["lists no routine"] = { Sf = {} },
    ["twice"] = { Sf = "s", [Sf] = "s" },
  } do
    lu.assertErrorMsgContains(message, GenerateCode, x, { Functions = functions })
  end
  lu.assertErrorMsgContains("only for Fortran", GenerateCode, x, { Module = "mine" })
end

return tests
