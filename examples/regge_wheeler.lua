-- The Regge-Wheeler equation, from the odd-parity perturbations of Schwarzschild for any l.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
DefConstantSymbol("m")
DefConstantSymbol("l")
for _, name in ipairs { "P", "Q", "h0" } do
  DefScalarFunction(name)
end

DefChart("B", M, "t r theta varphi")
local f = 1 - 2 * m / r
SetComponents(g(-a, -b), B, Diagonal { -f, 1 / f, r ^ 2, r ^ 2 * Sin(theta) ^ 2 })

local harmonic = Sin(theta) * D(P(theta), theta)
local h_t, h_r = h0(t, r) * harmonic, r * Q(t, r) / f * harmonic
local odd = { { 0, 0, 0, h_t }, { 0, 0, 0, h_r }, { 0, 0, 0, 0 }, { h_t, h_r, 0, 0 } }
SetComponents(h(LI(1), -a, -b), B, odd)

local legendre = MakeRule {
  D(P(theta), theta, 2),
  -Cos(theta) / Sin(theta) * D(P(theta), theta) - l * (l + 1) * P(theta),
}
local ricci = ReplaceRepeated(Components(Perturbation(RicciCD(-a, -b)), B), legendre)

-- The θφ equation gives the time derivative of h0, and leaves the rφ equation with Q alone.
local radial = ReplaceAll(ricci[2][4], Solve(ricci[3][4], D(h0(t, r), t))[1])
local equation = -radial / Coefficient(radial, D(Q(t, r), t, 2), 1)
print("Potential:", -Coefficient(equation, Q(t, r), 1))
print("0 =", Format(equation, { Names = { f = f } }))

return _ENV, equation
