-- The steps of examples/zerilli.lua: luapert bench/zerilli.lua JOB. The job "derivation" is timed
-- from building the metric, and "elimination" from the linearised equations. The answer is a
-- million times the potential at one point.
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

local started = os.clock()
local f, sphere = 1 - 2 * m / r, r ^ 2 * Sin(theta) ^ 2
SetComponents(g(-a, -b), B, Diagonal { -f, 1 / f, r ^ 2, sphere })
local mode = Cos(omega * t) * P(theta)
local even =
  Diagonal { f * H0(r) * mode, H2(r) * mode / f, r ^ 2 * K(r) * mode, sphere * K(r) * mode }
even[1][2] = H1(r) * D(mode, t)
even[2][1] = even[1][2]
SetComponents(h(LI(1), -a, -b), B, even)
local legendre = MakeRule {
  D(P(theta), theta, 2),
  -Cot(theta) * D(P(theta), theta) - 2 * (lambda + 1) * P(theta),
}
local G = Components(Perturbation(EinsteinCD(a, -b)), B)
local shear = ReplaceAll(G[3][3] - G[4][4], legendre)
local equations = ReplaceAll({ G[1][2], G[1][3], G[2][2], G[2][3] }, legendre)

if arg[1] == "elimination" then
  started = os.clock()
end
equations = ReplaceAll(equations, Solve(shear, H2(r))[1])
local system = Solve(equations, { H0(r), D(H0(r), r), D(H1(r), r), D(K(r), r) })[1]
local master = r * (r * K(r) - f * H1(r)) / (lambda * r + 3 * m)
local first = ReplaceAll(f * D(master, r), system)
local second = ReplaceAll(f * D(first, r), system)
local metric = Solve({ Z(r) - master, f * D(Z(r), r) - first }, { K(r), H1(r) })[1]
local potential = ReplaceAll(second, metric) / Z(r) + omega ^ 2
local work = os.clock() - started

local point = { MakeRule { r, 3 }, MakeRule { m, 1 }, MakeRule { lambda, 2 } }
print(
  ("answer=%d work=%g"):format(math.floor(1e6 * ToNumber(potential:ReplaceAll(point)) + 0.5), work)
)
