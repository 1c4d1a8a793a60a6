-- Bimetric gravity: the Einstein tensors of both metrics to second order, and the mass of the
-- graviton that their interaction gives to the difference of their perturbations.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d e i j")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetric(-1, "f", { -a, -b }, "FD")
DefMetricPerturbation(g, "h", "eps")
DefMetricPerturbation(f, "l", "eps")

einstein_g = ExpandPerturbation(Perturbation(EinsteinCD(-a, -b), 2))
einstein_f = ExpandPerturbation(Perturbation(EinsteinFD(-a, -b), 2))
print(("The second-order Einstein tensors have %d and %d terms."):format(#einstein_g, #einstein_f))

-- The interaction is −√−g Σ βₙ eₙ(S), with S = √(g⁻¹f) and the elementary symmetric eₙ.
-- About f = g, S is 1 + Y with Y = X/2 − X²/8 + …, where X = g⁻¹f − 1.
local function X(up, down)
  return f(up, down) - delta(up, down)
end
local e1 = X(a, -a) / 2 - X(a, -b) * X(b, -a) / 8
local e2 = (X(a, -a) * X(b, -b) - X(a, -b) * X(b, -a)) / 8

-- eₙ(1 + Y) = Σ C(4 − m, n − m) eₘ(Y). Flat space solves both field equations for these β₀ and β₄.
for n = 1, 3 do
  DefConstantSymbol("beta" .. n)
end
local beta0, beta4 = -3 * beta1 - 3 * beta2 - beta3, -beta1 - 3 * beta2 - 3 * beta3
local potential = (beta0 + 4 * beta1 + 6 * beta2 + 4 * beta3 + beta4)
  + (beta1 + 3 * beta2 + 3 * beta3 + beta4) * e1
  + (beta2 + 2 * beta3 + beta4) * e2

second_order = Perturbation(-Sqrt(-Detg()) * potential, 2) / 2
local expanded = ExpandPerturbation(second_order) / Sqrt(-Detg())

DefTensor("H", { -a, -b }, M, Symmetric { -a, -b }) -- the difference l − h
local on_background = {
  MakeRule { f(-a, -b), g(-a, -b) },
  MakeRule { l(LI(1), -a, -b), h(LI(1), -a, -b) + H(-a, -b) },
}
mass_term = ReplaceAll(expanded, on_background):ContractMetric():ToCanonical()
print("The Fierz–Pauli mass term:", mass_term)

return _ENV
