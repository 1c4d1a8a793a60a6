-- A metric that depends on a parameter τ: how its connection and its curvature change, in general
-- and under the Ricci flow.
local _ENV = require("luapert").session()

DefConstantSymbol("N")
DefManifold("M", N, "a b c d e")
DefParameter("tau")
DefMetric(1, "g", { -a, -b }, "CD", { OtherDependencies = { tau } })

connection_rate = D(ChristoffelCD(a, -b, -c), tau)
scalar_rate = FullSimplification(D(RicciScalarCD(), tau))
print("The change of the connection:", connection_rate)
print("The change of the Ricci scalar:", scalar_rate)

local flow = MakeRule { D(g(-a, -b), tau), -2 * RicciCD(-a, -b) }
under_flow = FullSimplification(ReplaceAll(scalar_rate, flow))
print("Under the Ricci flow:", under_flow)

return _ENV
