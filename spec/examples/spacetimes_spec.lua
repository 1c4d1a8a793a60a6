-- The examples on concrete spacetimes give the results of the literature.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local run = require("spec.support.run_example")

local tests = {}

function tests.test_black_holes()
  local _ENV, einstein, maxwell, ricci = run("black_holes")
  assert_values(Components(KretschmannCD(), Schwarzschild), 48 * m ^ 2 / r ^ 6)
  assert_values(Components(RicciCD(-i, -j), Schwarzschild), 0)
  assert_values({ einstein, maxwell, ricci }, 0)
  assert_values(Components(EinsteinCD(i, -j), Charged)[1][1], -q ^ 2 / r ^ 4)
  assert_values(
    Components(KretschmannCD(), Charged),
    8 * (6 * m ^ 2 * r ^ 2 - 12 * m * q ^ 2 * r + 7 * q ^ 4) / r ^ 8
  )
  local z = a * Cos(theta)
  local Sigma = r ^ 2 + z ^ 2
  assert_values(
    Components(KretschmannCD(), Kerr),
    48 * m ^ 2 * (r ^ 2 - z ^ 2) * (Sigma ^ 2 - 16 * r ^ 2 * z ^ 2) / Sigma ^ 6
  )
  assert_values(Components(Sqrt(-Detg()), Kerr), Sigma * Sin(theta))
end

function tests.test_friedmann_equations()
  local _ENV, einstein, wave, modified = run("friedmann")
  local hubble, curvature, kinetic = H(t), K / a(t) ^ 2, D(varphi(t), t) ^ 2 / 2
  local potential = V(varphi(t))
  assert_values(einstein[1][1], 3 * (hubble ^ 2 + curvature) - kinetic - potential)
  assert_values(
    einstein[3][3] / (a(t) * r) ^ 2,
    -2 * D(hubble, t) - 3 * hubble ^ 2 - curvature - kinetic + potential
  )
  assert_values(
    -wave,
    D(varphi(t), t, 2) + 3 * hubble * D(varphi(t), t) + Derivative(1)(V)(varphi(t))
  )
  local R = 6 * (D(hubble, t) + 2 * hubble ^ 2 + curvature)
  local R_dot = 6 * (D(hubble, t, 2) + 4 * hubble * D(hubble, t) - 2 * hubble * curvature)
  local F, F_dot = Derivative(1)(f)(R), Derivative(2)(f)(R) * R_dot
  assert_values(
    modified[1][1],
    3 * F * (hubble ^ 2 + curvature) - (F * R - f(R)) / 2 + 3 * hubble * F_dot
  )
end

-- Mukhanov, Feldman and Brandenberger (1992) at first order; Ananda, Clarkson and Wands (2007) and
-- Baumann, Steinhardt, Takahashi and Ichiki (2007) at second.
function tests.test_cosmological_perturbations()
  local _ENV, scalar, tensor, induced = run("cosmology")
  local lapse, depth, hubble = Phi(eta, x, y, z), Psi(eta, x, y, z), H(eta)
  local function laplacian(u)
    return D(u, x, 2) + D(u, y, 2) + D(u, z, 2)
  end
  local function wave(u)
    return D(u, eta, 2) + 2 * hubble * D(u, eta) - laplacian(u)
  end
  local flow, slip = D(depth, eta) + hubble * lapse, lapse - depth
  local pressure = D(depth, eta, 2)
    + hubble * D(lapse + 2 * depth, eta)
    + (2 * D(hubble, eta) + hubble ^ 2) * lapse
    + laplacian(slip) / 2
  assert_values(scalar[1][1], 6 * hubble * flow - 2 * laplacian(depth))
  for row, first in ipairs { x, y, z } do
    assert_values(scalar[1][row + 1], -2 * D(flow, first))
    for column, second in ipairs { x, y, z } do
      local trace = row == column and 2 * pressure or 0
      assert_values(scalar[row + 1][column + 1], trace - D(slip, first, second))
    end
  end

  local stretch, shear = wave(plus(eta, z)) / 2, wave(cross(eta, z)) / 2
  assert_values(tensor, { 0, { 0, stretch, shear, 0 }, { 0, shear, -stretch, 0 }, 0 })

  flow = D(lapse, eta) + hubble * lapse
  local source = 4 * lapse * D(lapse, x, y)
    + 2 * D(lapse, x) * D(lapse, y)
    - 4 * D(flow, x) * D(flow, y) / (3 * (1 + w) * hubble ^ 2)
  assert_values(induced, wave(cross(eta, z)) / 4 + source)
end

function tests.test_regge_wheeler()
  local _ENV, equation = run("regge_wheeler")
  local f, u = 1 - 2 * m / r, Q(t, r)
  local potential = f * (l * (l + 1) / r ^ 2 - 6 * m / r ^ 3)
  assert_values(equation, -D(u, t, 2) + f * D(f * D(u, r), r) - potential * u)
end

--- A chart with a metric that is a sum of squares, each given as a factor and a one-form.
local function spacetime(coordinates, squares_of)
  local _ENV = require("luapert").session()
  DefManifold("M", 4, "i j k l")
  DefMetric(-1, "g", { -i, -j }, "CD")
  DefConstantSymbol("m")
  DefConstantSymbol("n")
  DefScalarFunction("u")
  DefChart("B", M, coordinates)
  local rows = Diagonal { 0, 0, 0, 0 }
  for _, square in ipairs(squares_of(_ENV)) do
    for row, left in ipairs(square[2]) do
      for column, right in ipairs(square[2]) do
        rows[row][column] = rows[row][column] + square[1] * left * right
      end
    end
  end
  SetComponents(g(-i, -j), B, rows)
  return _ENV
end

local function diagonal(time, first, second, third)
  return {
    { -time, { 1 } },
    { first, { 0, 1 } },
    { second, { 0, 0, 1 } },
    { third, { 0, 0, 0, 1 } },
  }
end

function tests.test_schwarzschild_in_isotropic_coordinates()
  local radius
  local _ENV = spacetime("t x y z", function(_ENV)
    radius = Sqrt(x ^ 2 + y ^ 2 + z ^ 2)
    local psi = 1 + m / (2 * radius)
    return diagonal(((2 - psi) / psi) ^ 2, psi ^ 4, psi ^ 4, psi ^ 4)
  end)
  local kretschmann = Components(KretschmannCD(), B)
  assert_values(kretschmann, 48 * m ^ 2 / (radius * (1 + m / (2 * radius)) ^ 2) ^ 6)
  assert_values(ReplaceAll(kretschmann, MakeRule { m, 2 * radius }), 3 / (64 * radius ^ 4))
  assert_values(Components(RicciCD(-i, -j), B), 0)
end

function tests.test_two_extremal_black_holes()
  local potential
  local _ENV = spacetime("t x y z", function(_ENV)
    potential = 1 + m / Sqrt(x ^ 2 + y ^ 2 + (z - 1) ^ 2) + n / Sqrt(x ^ 2 + y ^ 2 + (z + 1) ^ 2)
    return diagonal(potential ^ -2, potential ^ 2, potential ^ 2, potential ^ 2)
  end)
  assert_values(Components(RicciScalarCD(), B), 0)
  assert_values(Components(ChristoffelCD(i, -j, -k), B)[1][1][2], -D(potential, x) / potential)
end

function tests.test_taub_nut_with_half_angles()
  local _ENV = spacetime("t r theta varphi", function(_ENV)
    local area = r ^ 2 + n ^ 2
    local f = (r ^ 2 - 2 * m * r - n ^ 2) / area
    local squares = diagonal(f, 1 / f, area, area * Sin(theta) ^ 2)
    squares[1][2] = { 1, 0, 0, 4 * n * Sin(theta / 2) ^ 2 }
    return squares
  end)
  assert_values(Components(RicciCD(-i, -j), B), 0)
  assert_values(Components(Sqrt(-Detg()), B), (r ^ 2 + n ^ 2) * Sin(theta))
end

function tests.test_the_energy_density_of_a_warp_drive()
  local radius
  local _ENV = spacetime("t x y z", function(_ENV)
    radius = Sqrt((x - n * t) ^ 2 + y ^ 2 + z ^ 2)
    local squares = diagonal(1, 1, 1, 1)
    squares[2][2] = { -n * u(radius), 1 }
    return squares
  end)
  assert_values(
    Components(EinsteinCD(i, j), B)[1][1],
    -(n * Derivative(1)(u)(radius)) ^ 2 * (y ^ 2 + z ^ 2) / (4 * radius ^ 2)
  )
end

function tests.test_a_universe_of_dust_and_a_cosmological_constant()
  local _ENV = spacetime("t x y z", function(_ENV)
    local square = Sinh(3 * n * t / 2) ^ (4 / 3)
    return diagonal(1, square, square, square)
  end)
  local pressure = -3 * n ^ 2
  local expected = Diagonal { pressure / Tanh(3 * n * t / 2) ^ 2, pressure, pressure, pressure }
  assert_values(Components(EinsteinCD(i, -j), B), expected)
end

-- Zerilli (1970), with n = (l - 1)(l + 2)/2.
function tests.test_zerillis_equation_solves_the_even_perturbations()
  local _ENV = spacetime("t r theta varphi", function(_ENV)
    return diagonal(1 - 2 * m / r, r / (r - 2 * m), r ^ 2, (r * Sin(theta)) ^ 2)
  end)
  DefMetricPerturbation(g, "h", "eps")
  local f, Y, Z, width = 1 - 2 * m / r, DefScalarFunction("P")(theta), u(t, r), n * r + 3 * m
  local K = (n * (n + 1) * r ^ 2 + 3 * n * m * r + 6 * m ^ 2) / (r ^ 2 * width) * Z + f * D(Z, r)
  local flux = (n * r ^ 2 - 3 * n * m * r - 3 * m ^ 2) / (r * width) * Z + r * f * D(Z, r)
  local H, drag = D(flux, r) - K, D(flux, t) / f * Y
  local even = Diagonal { f * H * Y, H * Y / f, r ^ 2 * K * Y, (r * Sin(theta)) ^ 2 * K * Y }
  even[1][2], even[2][1] = drag, drag
  SetComponents(h(LI(1), -i, -j), B, even)
  local cubic = n ^ 2 * (n + 1) * r ^ 3 + 3 * n ^ 2 * m * r ^ 2 + 9 * n * m ^ 2 * r + 9 * m ^ 3
  local potential = 2 * f * cubic / (r ^ 3 * width ^ 2)
  local legendre = MakeRule { D(Y, theta, 2), -Cot(theta) * D(Y, theta) - 2 * (n + 1) * Y }
  local zerilli = MakeRule { D(Z, t, 2), f * D(f * D(Z, r), r) - potential * Z }
  local ricci = ReplaceRepeated(Components(Perturbation(RicciCD(-i, -j)), B), legendre)
  lu.assertFalse(IsZero(ricci))
  assert_values(ReplaceRepeated(ricci, zerilli), 0)
end

return tests
