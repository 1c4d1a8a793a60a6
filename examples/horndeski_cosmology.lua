-- Horndeski's theory on flat FLRW: the background equations, and the speed of gravitational waves.
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefTensor("chi", {}, M)
DefConstantSymbol("eps")
for _, name in ipairs { "G2", "G3", "G4", "G5" } do
  DefScalarFunction(name, { ArgumentNames = { "φ", "X" } })
end
for _, name in ipairs { "a", "N", "H", "phi", "X", "h" } do
  DefScalarFunction(name)
end

local function hessian(first, second)
  return CD(first)(CD(second)(chi()))
end
local kinetic, box = -CD(-i)(chi()) * CD(i)(chi()) / 2, hessian(i, -i)
local square = hessian(i, -j) * hessian(j, -i)
local cube = hessian(i, -j) * hessian(j, -k) * hessian(k, -i)
local horndeski = G2(chi(), kinetic)
  - G3(chi(), kinetic) * box
  + G4(chi(), kinetic) * RicciScalarCD()
  + Derivative(0, 1)(G4)(chi(), kinetic) * (box ^ 2 - square)
  + G5(chi(), kinetic) * EinsteinCD(i, j) * hessian(-i, -j)
  - Derivative(0, 1)(G5)(chi(), kinetic) * (box ^ 3 - 3 * box * square + 2 * cube) / 6

-- The metric has a lapse, and a wave that runs along z. The action is needed to second order in it.
DefChart("B", M, "t x y z")
local area, stretch = a(t) ^ 2, Exp(eps * h(t, z))
SetComponents(g(-i, -j), B, Diagonal { -N(t) ^ 2, area * stretch, area / stretch, area })
SetComponents(chi(), B, phi(t))
local L = Components(Sqrt(-Detg()) * horndeski, B, { Series = { eps, 2 } })

local cosmic_time = { MakeRule { N(t), 1 }, MakeRule { D(a(t), t), a(t) * H(t) } }
local function equation(field, order)
  local varied = VarD(field)(L:Coefficient(eps, order)) / a(t) ^ 3
  return varied:ReplaceRepeated(cosmic_time):ReplaceAll(MakeRule { D(phi(t), t) ^ 2, 2 * X(t) })
end

local energy, pressure = -equation(N(t), 0), a(t) * equation(a(t), 0) / 3
local wave = equation(h(t, z), 2)
local mass = -2 * wave:Coefficient(D(h(t, z), t, 2))
local speed = 2 * area * wave:Coefficient(D(h(t, z), z, 2)) / mass
print("Friedmann: 0 =", energy)
print("Acceleration: 0 =", pressure)
print("M*² =", mass)
print("c_T² =", speed)

return _ENV, energy, pressure, mass, speed
