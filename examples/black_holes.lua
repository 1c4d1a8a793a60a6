-- Three black holes, each in a chart of its own: Schwarzschild, Reissner-Nordström and Kerr.
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefTensor("A", { -i }, M)
for _, name in ipairs { "m", "q", "a" } do
  DefConstantSymbol(name)
end
for _, name in ipairs { "Schwarzschild", "Charged", "Kerr" } do
  DefChart(name, M, "t r theta varphi")
end

local function spherical(f)
  return Diagonal { -f, 1 / f, r ^ 2, r ^ 2 * Sin(theta) ^ 2 }
end

SetComponents(g(-i, -j), Schwarzschild, spherical(1 - 2 * m / r))
print("Schwarzschild's Kretschmann scalar:", Components(KretschmannCD(), Schwarzschild))

SetComponents(g(-i, -j), Charged, spherical(1 - 2 * m / r + q ^ 2 / r ^ 2))
SetComponents(A(-i), Charged, { -q / r, 0, 0, 0 })
local function F(first, second)
  return CD(first)(A(second)) - CD(second)(A(first))
end
local stress = 2 * F(-i, -k) * F(-j, k) - g(-i, -j) * F(-k, -l) * F(k, l) / 2
local einstein = Components(EinsteinCD(-i, -j) - stress, Charged)
local maxwell = Components(CD(-i)(F(i, j)), Charged)
print("Reissner-Nordström's energy density:", Components(stress, Charged)[1][1])
print("What is left of Einstein's and Maxwell's equations:", einstein[1][1], maxwell[1])

local Sigma, Delta = r ^ 2 + a ^ 2 * Cos(theta) ^ 2, r ^ 2 - 2 * m * r + a ^ 2
local drag = -2 * m * r * a * Sin(theta) ^ 2 / Sigma
SetComponents(g(-i, -j), Kerr, {
  { -1 + 2 * m * r / Sigma, 0, 0, drag },
  { 0, Sigma / Delta, 0, 0 },
  { 0, 0, Sigma, 0 },
  { drag, 0, 0, (r ^ 2 + a ^ 2 - a * drag) * Sin(theta) ^ 2 },
})
local ricci = Components(RicciCD(-i, -j), Kerr)
print("Kerr's Ricci tensor, first row:", table.unpack(ricci[1]))
print("Kerr's Kretschmann scalar:", Components(KretschmannCD(), Kerr))

return _ENV, einstein, maxwell, ricci
