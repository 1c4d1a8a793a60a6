-- The examples that solve their equations give the results of the literature.
local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local run = require("spec.support.run_example")

local tests = {}

function tests.test_schwarzschild_follows_from_a_static_ansatz()
  local _ENV, from_equations, from_action, L = run("schwarzschild")
  local lapse = 1 - 2 * m / r
  local expected = Diagonal { -lapse, 1 / lapse, r ^ 2, r ^ 2 * Sin(theta) ^ 2 }
  assert_values({ from_equations, from_action }, { expected, expected })
  lu.assertTrue(IsTotalDerivative(L - N(r) * D(r * (1 - f(r)), r)))
end

-- Zerilli (1970).
function tests.test_the_zerilli_equation()
  local _ENV, potential, metric = run("zerilli")
  local f, width = 1 - 2 * m / r, lambda * r + 3 * m
  local cubic = lambda ^ 2 * (lambda + 1) * r ^ 3
    + 3 * lambda ^ 2 * m * r ^ 2
    + 9 * lambda * m ^ 2 * r
    + 9 * m ^ 3
  assert_values(potential, 2 * f * cubic / (r ^ 3 * width ^ 2))
  local weight = lambda * (lambda + 1) * r ^ 2 + 3 * lambda * m * r + 6 * m ^ 2
  assert_values(ReplaceAll(K(r), metric), f * D(Z(r), r) + weight * Z(r) / (r ^ 2 * width))
end

-- Kobayashi, Yamaguchi and Yokoyama (2011).
function tests.test_horndeski_cosmology()
  local _ENV, energy, pressure, mass, speed = run("horndeski_cosmology")
  local function slope(G, by_field, by_kinetic)
    return Derivative(by_field, by_kinetic)(G)(phi(t), X(t))
  end
  local hubble, kinetic, rate, acceleration = H(t), X(t), D(phi(t), t), D(phi(t), t, 2)
  local planck = 2 * slope(G4, 0, 0)
    - 4 * kinetic * slope(G4, 0, 1)
    + 2 * kinetic * (slope(G5, 1, 0) - hubble * rate * slope(G5, 0, 1))
  local tension = slope(G4, 0, 0) - kinetic * (slope(G5, 1, 0) + acceleration * slope(G5, 0, 1))
  assert_values(mass, planck)
  assert_values(speed, 2 * tension / planck)

  local friedmann = Sum {
    2 * kinetic * slope(G2, 0, 1) - slope(G2, 0, 0),
    6 * kinetic * rate * hubble * slope(G3, 0, 1) - 2 * kinetic * slope(G3, 1, 0),
    -6 * hubble ^ 2 * slope(G4, 0, 0),
    24 * hubble ^ 2 * kinetic * (slope(G4, 0, 1) + kinetic * slope(G4, 0, 2)),
    -6 * hubble * rate * (2 * kinetic * slope(G4, 1, 1) + slope(G4, 1, 0)),
    2 * hubble ^ 3 * kinetic * rate * (5 * slope(G5, 0, 1) + 2 * kinetic * slope(G5, 0, 2)),
    -6 * hubble ^ 2 * kinetic * (3 * slope(G5, 1, 0) + 2 * kinetic * slope(G5, 1, 1)),
  }
  assert_values(energy, friedmann)

  local function dot(value)
    return ReplaceAll(D(value, t), MakeRule { D(kinetic, t), rate * acceleration })
  end
  local expansion = 3 * hubble ^ 2 + 2 * dot(hubble)
  local expected = Sum {
    slope(G2, 0, 0) - 2 * kinetic * (slope(G3, 1, 0) + acceleration * slope(G3, 0, 1)),
    2 * expansion * slope(G4, 0, 0),
    -4 * (expansion * kinetic + hubble * dot(kinetic)) * slope(G4, 0, 1),
    -8 * hubble * kinetic * dot(kinetic) * slope(G4, 0, 2),
    2 * (acceleration + 2 * hubble * rate) * slope(G4, 1, 0) + 4 * kinetic * slope(G4, 2, 0),
    4 * kinetic * (acceleration - 2 * hubble * rate) * slope(G4, 1, 1),
    -2
      * kinetic
      * hubble
      * (2 * (hubble ^ 2 + dot(hubble)) * rate + 3 * hubble * acceleration)
      * slope(G5, 0, 1),
    -4 * hubble ^ 2 * kinetic ^ 2 * acceleration * slope(G5, 0, 2),
    4 * hubble * kinetic * (dot(kinetic) - hubble * kinetic) * slope(G5, 1, 1),
    2 * (2 * dot(hubble * kinetic) + 3 * hubble ^ 2 * kinetic) * slope(G5, 1, 0),
    4 * hubble * kinetic * rate * slope(G5, 2, 0),
  }
  assert_values(pressure, expected)
end

-- Hartle and Thorne (1968), with the quadrupole moment J²/m of a black hole.
function tests.test_slow_rotation()
  local _ENV, metric = run("slow_rotation")
  local J, f, P2 = a * m, 1 - 2 * m / r, (3 * Cos(theta) ^ 2 - 1) / 2
  local area = r ^ 2 * (1 - 2 * J ^ 2 / (m * r ^ 3) * (1 + 2 * m / r) * P2)
  local lapse = (f + 2 * J ^ 2 / r ^ 4) * (1 + 2 * J ^ 2 / (m * r ^ 3) * (1 + m / r) * P2)
  local radial = (1 - 2 * J ^ 2 / (m * r ^ 3) * (1 - 5 * m / r) * P2) / (f + 2 * J ^ 2 / r ^ 4)
  local drag, axial = 2 * J / r ^ 3, area * Sin(theta) ^ 2
  local expected = Diagonal { axial * drag ^ 2 - lapse, radial, area, axial }
  expected[1][4], expected[4][1] = -axial * drag, -axial * drag
  assert_values(Series(metric - expected, a, 2), 0)
end

return tests
