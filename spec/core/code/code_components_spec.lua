-- Code for the components of a spacetime, against known values; and code for abstract expressions,
-- against their exact components.
local lu = require("luaunit")
local luapert = require("luapert")
local compiled = require("spec.support.compiled")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")

local tests = {}

local function at(point)
  return function(meaning)
    return point[meaning]
  end
end

local function spacetime(coordinates)
  local _ENV = luapert.session()
  DefManifold("M", 4, "b c d e")
  DefMetric(-1, "g", { -b, -c }, "CD")
  DefChart("B", M, coordinates)
  DefConstantSymbol("m")
  return _ENV
end

function tests.test_schwarzschild_has_its_christoffel_symbols_and_curvature()
  local _ENV = spacetime("t r theta varphi")
  local lapse = 1 - 2 * m / r
  SetComponents(g(-b, -c), B, Diagonal { -lapse, 1 / lapse, r ^ 2, r ^ 2 * Sin(theta) ^ 2 })
  local sin, cos = math.sin(0.75), math.cos(0.75)
  local christoffel = {
    { { 0, 1 / 15, 0, 0 }, { 1 / 15, 0, 0, 0 }, { 0, 0, 0, 0 }, { 0, 0, 0, 0 } },
    { { 3 / 125, 0, 0, 0 }, { 0, -1 / 15, 0, 0 }, { 0, 0, -3, 0 }, { 0, 0, 0, -3 * sin ^ 2 } },
    { { 0, 0, 0, 0 }, { 0, 0, 1 / 5, 0 }, { 0, 1 / 5, 0, 0 }, { 0, 0, 0, -sin * cos } },
    { { 0, 0, 0, 0 }, { 0, 0, 0, 1 / 5 }, { 0, 0, 0, cos / sin }, { 0, 1 / 5, cos / sin, 0 } },
  }
  local symbols = Components(ChristoffelCD(b, -c, -d), B)
  compiled.check(_ENV, {
    { symbols, christoffel },
    { Components(KretschmannCD(), B), 48 / 5 ^ 6 },
    { Components(Sqrt(-Detg()), B), 25 * sin },
  }, at { r = 5, theta = 0.75, m = 1 })
  lu.assertStrContains(
    GenerateCode(symbols),
    "(double r, double theta, double m, double out[4][4][4])"
  )
end

function tests.test_an_unknown_function_and_its_derivatives_are_arguments()
  local _ENV = spacetime("t x y z")
  DefScalarFunction("a")
  SetComponents(g(-b, -c), B, Diagonal { -1, a(t) ^ 2, a(t) ^ 2, a(t) ^ 2 })
  local einstein = Components(EinsteinCD(-b, -c), B)
  local options = { Arguments = { D(a(t), t, 2), { D(a(t), t), "adot" }, a(t), "t" } }
  compiled.check(_ENV, {
    { { einstein[1][1], einstein[2][2] }, { 3 * 9 / 4, -2 * 2 * 5 - 9 }, options = options },
    { Components(RicciScalarCD(), B), 6 * (5 / 2 + 9 / 4) },
  }, at { t = 0, ["a[t]"] = 2, ["Derivative[1][a][t]"] = 3, ["Derivative[2][a][t]"] = 5 })
end

function tests.test_values_are_factored_and_keep_their_digits_near_a_zero()
  local _ENV = spacetime("t r x y")
  lu.assertStrContains(FortranForm((r - m) ^ 9 / r), ")**9/r")
  compiled.check(_ENV, {
    { (r - m) ^ 9 / r, 2 ^ -90 / (1 + 2 ^ -10) },
    { (1 + x) * Exp(1000 * x + 2000 * y), -1 },
    { (x - 1) * Sqrt(1 - x) / (1 + y) + Sqrt(y), -3 * math.sqrt(3) / 2 + 1 },
    { (x + 3 * y) * x ^ (1 / 3), -(2 ^ (1 / 3)) },
    { (x + 3 * y) * (y - x) ^ (m / 2) * Log(-x), math.sqrt(3) * math.log(2) },
    { (Rational(10, 1) ^ 400 + 1) / Rational(10, 1) ^ 399 + x, 8 },
  }, at { r = 1 + 2 ^ -10, m = 1, x = -2, y = 1 })
end

--- A circular orbit in the equator has the angular velocity 1/(r^(3/2) + a) for m = 1.
function tests.test_the_example_keeps_a_circular_orbit_of_kerr_circular()
  local calls = {
    C = [[#include <stdio.h>
      %s
      int main(void) {
        double out[4];
        acceleration(1, 0.5, 4, acos(0.0), 8.5, 0, 0, 1, out);
        printf("%%.17g %%.17g %%.17g %%.17g ", out[0], out[1], out[2], out[3]);
        acceleration(1, 0, 4, 1, 1, 0, 0, 0, out);
        printf("%%.17g", out[1]);
      }]],
    Fortran = [[%s
      double precision :: out(4)
      call acceleration(1d0, 0.5d0, 4d0, acos(0d0), 8.5d0, 0d0, 0d0, 1d0, out)
      print *, out
      call acceleration(1d0, 0d0, 4d0, 1d0, 1d0, 0d0, 0d0, 0d0, out)
      print *, out(2)
      end]],
  }
  for language, program in pairs(calls) do
    local example = process.luapert { "examples/geodesics.lua", language }
    lu.assertEquals(example.stderr, "")
    local found = compiled.program(language, program:format(example.stdout))
    compiled.assert_close(found, { 0, 0, 0, 0, -1 / 32 }, language)
  end
end

local POINT = { x = 0.5, y = -0.25, z = 0.75, kappa = 1.5 }

local function numbers(session, components)
  if type(components) ~= "table" then
    return compiled.evaluate(session.InputForm(components), POINT)
  end
  local rows = {}
  for i, row in ipairs(components) do
    rows[i] = numbers(session, row)
  end
  return rows
end

function tests.test_abstract_code_gives_the_components_of_its_expression()
  local _ENV = prelude(3)
  DefChart("B", M, "x y z")
  SetComponents(
    g(-a, -b),
    B,
    { { -1, y, 0 }, { y, 1 - y ^ 2, z * x }, { 0, z * x, 1 + z ^ 2 * x ^ 2 } }
  )
  SetComponents(h(LI(1), -a, -b), B, { { x * z, 1, y ^ 2 }, { 1, z, x }, { y ^ 2, x, x * y } })
  SetComponents(h(LI(2), -a, -b), B, Diagonal { z ^ 2, x * y, 2 })
  SetComponents(v(a), B, { y * z, x ^ 2, 1 + y })
  SetComponents(dv(LI(1), a), B, { 1, z, x })
  SetComponents(T(a, -b), B, { { 1, x, y }, { z, 2, x * y }, { y * z, 3, x } })
  SetComponents(phi(), B, x * y ^ 2 + z)
  local function exact(value)
    return numbers(_ENV, Components(value, B, FreeIndices(value)))
  end
  local cases = {}
  for i, value in ipairs {
    Perturbation(EinsteinCD(-a, b), 2),
    Perturbation(RiemannCD(-a, -b, -c, d)),
    Sqrt(-Detg()) * CD(a)(phi()) * CD(-a)(v(b)) * v(-b),
    RiemannCD(a, b, -c, -d) * RicciCD(c, -a) * T(d, -b) / (2 + v(a) * v(-a)) ^ 2,
    epsilong(a, b, c) * CD(-b)(T(-c, d)) * kappa * x,
    LieD(v(c))(T(-a, b)) + PD(b)(PD(-c)(T(c, -a))) - PD(-a)(T(c, -c)) * v(b),
  } do
    cases[i] = { ExpandPerturbation(value), exact(value) }
  end
  cases[#cases + 1] = { Perturbation(v(-a)) * v(a), exact(Perturbation(v(-a)) * v(a)) }
  compiled.check(_ENV, cases, function(meaning)
    return exact(Parse(meaning))
  end)
end

return tests
