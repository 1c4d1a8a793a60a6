-- Perturbations in two parameters, such as the spin of a star and the amplitude of a wave on it.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d e f")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", { "eps", "eta" })

inverse = ExpandPerturbation(Perturbation(g(a, b), { 1, 1 }))
print("The inverse metric at order (1, 1):", inverse)

ricci = {}
for m = 0, 2 do
  ricci[m] = {}
  for n = 0, 2 do
    ricci[m][n] = ExpandPerturbation(Perturbation(RicciCD(-a, -b), { m, n }))
  end
end
print(("The Ricci tensor has %d terms at order (2, 2)."):format(#ricci[2][2]))

DefTensor("xi", { LI, a }, M)
print("A gauge change at order (1, 1):", GaugeChange(h(LI(1, 1), -a, -b), xi))

return _ENV
