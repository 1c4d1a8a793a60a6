-- From two actions to their Friedmann equations: a scalar field, and f(R).
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l m n")
DefMetric(-1, "g", { -i, -j }, "CD")
DefTensor("phi", {}, M)
DefConstantSymbol("K") -- the curvature of space
for _, name in ipairs { "a", "H", "varphi", "V", "f" } do
  DefScalarFunction(name)
end

DefChart("B", M, "t r theta psi")
local radius = a(t) * r
SetComponents(
  g(-i, -j),
  B,
  Diagonal { -1, a(t) ^ 2 / (1 - K * r ^ 2), radius ^ 2, radius ^ 2 * Sin(theta) ^ 2 }
)
SetComponents(phi(), B, varphi(t))

local hubble = MakeRule { D(a(t), t), a(t) * H(t) }
local function in_chart(equations)
  return ReplaceRepeated(Components(equations, B), hubble)
end

local scalar = RicciScalarCD() / 2 - CD(-i)(phi()) * CD(i)(phi()) / 2 - V(phi())
local einstein = in_chart(2 * VarL(g(i, j))(scalar))
local wave = in_chart(VarL(phi())(scalar))
print("Friedmann:", einstein[1][1])
print("Acceleration:", einstein[3][3] / radius ^ 2)
print("Klein-Gordon:", wave)

local modified = in_chart(VarL(g(i, j))(f(RicciScalarCD())))
print("Friedmann of f(R):", modified[1][1])

return _ENV, einstein, wave, modified
