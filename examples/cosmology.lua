-- Perturbations of a flat universe, in conformal time and Newtonian gauge:
--   ds² = a² [-(1 + 2 ε Φ) dη² + ((1 - 2 ε Ψ) δ_ij + γ_ij) dx^i dx^j].
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefMetricPerturbation(g, "h", "eps")
DefConstantSymbol("w") -- the fluid's pressure over its density
for _, name in ipairs { "a", "H", "Phi", "Psi", "plus", "cross" } do
  DefScalarFunction(name)
end

DefChart("B", M, "eta x y z")
SetComponents(g(-i, -j), B, Diagonal { -a(eta) ^ 2, a(eta) ^ 2, a(eta) ^ 2, a(eta) ^ 2 })
local hubble = MakeRule { D(a(eta), eta), a(eta) * H(eta) }

--- a² times a perturbation of G^i_j.
local function einstein(order)
  local G = a(eta) ^ 2 * Perturbation(EinsteinCD(i, -j), order)
  return ReplaceRepeated(Components(G, B), hubble)
end

local lapse, depth = -2 * a(eta) ^ 2 * Phi(eta, x, y, z), -2 * a(eta) ^ 2 * Psi(eta, x, y, z)
local potentials = Diagonal { lapse, depth, depth, depth }
local stretch, shear = a(eta) ^ 2 * plus(eta, z), a(eta) ^ 2 * cross(eta, z)
local wave = { { 0, 0, 0, 0 }, { 0, stretch, shear, 0 }, { 0, shear, -stretch, 0 }, { 0, 0, 0, 0 } }

SetComponents(h(LI(1), -i, -j), B, wave)
local tensor = einstein(1)
print("A wave along z:", tensor[2][3])

SetComponents(h(LI(1), -i, -j), B, potentials)
local scalar = einstein(1)
print("Energy:", scalar[1][1])
print("Momentum:", scalar[1][2])
print("Anisotropic stress:", scalar[2][3])

-- At second order the potentials drive a wave, γ = ε² γ₂ / 2. The fluid's stress off the diagonal
-- is its momentum squared, over its density and pressure.
SetComponents(h(LI(2), -i, -j), B, wave)
local stress = scalar[1][2] * scalar[1][3] / (3 * (1 + w) * H(eta) ^ 2)
local no_slip = MakeRule { Psi(eta, x, y, z), Phi(eta, x, y, z) }
local induced = ReplaceAll(einstein(2)[2][3] / 2 - stress, no_slip)
print("Scalar-induced waves:", induced)

return _ENV, scalar, tensor, induced
