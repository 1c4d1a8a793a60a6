-- The Zerilli equation, from the even-parity perturbations of Schwarzschild for any l.
-- They are in Regge and Wheeler's gauge, with the frequency omega and λ = (l - 1)(l + 2)/2.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
for _, name in ipairs { "m", "lambda", "omega" } do
  DefConstantSymbol(name)
end
for _, name in ipairs { "P", "H0", "H1", "H2", "K", "Z" } do
  DefScalarFunction(name)
end

DefChart("B", M, "t r theta varphi")
local f, sphere = 1 - 2 * m / r, r ^ 2 * Sin(theta) ^ 2
SetComponents(g(-a, -b), B, Diagonal { -f, 1 / f, r ^ 2, sphere })

local mode = Cos(omega * t) * P(theta)
local even = mode * Diagonal { f * H0(r), H2(r) / f, r ^ 2 * K(r), sphere * K(r) }
even[1][2] = H1(r) * D(mode, t)
even[2][1] = even[1][2]
SetComponents(h(LI(1), -a, -b), B, even)

local legendre = D(Sin(theta) * D(P(theta), theta), theta) / Sin(theta)
  + 2 * (lambda + 1) * P(theta)
local G = Components(Perturbation(EinsteinCD(a, -b)), B)
G = G:ReplaceAll(Solve(legendre, D(P(theta), theta, 2))[1])

-- One equation gives H2. Four more give H0, and the derivatives of K, H1 and H0.
G = G:ReplaceAll(Solve(G[3][3] - G[4][4], H2(r))[1])
local unknowns = { H0(r), D(H0(r), r), D(H1(r), r), D(K(r), r) }
local system = Solve({ G[1][2], G[1][3], G[2][2], G[2][3] }, unknowns)[1]

-- Zerilli's function and its derivatives along the tortoise coordinate, in terms of K and H1.
local function along(x)
  return f * D(x, r)
end
local master = r * (r * K(r) - f * H1(r)) / (lambda * r + 3 * m)
local first = along(master):ReplaceAll(system)
local second = along(first):ReplaceAll(system)

local metric = Solve({ Z(r) - master, along(Z(r)) - first }, { K(r), H1(r) })[1]
local potential = second:ReplaceAll(metric) / Z(r) + omega ^ 2
print("d²Z/dr*² + (ω² - V) Z = 0, with V =", potential)

return _ENV, potential, metric
