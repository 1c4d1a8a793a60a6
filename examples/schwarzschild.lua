-- Schwarzschild's metric from a static ansatz, by Einstein's equations and by the reduced action.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefConstantSymbol("m")
DefScalarFunction("N")
DefScalarFunction("f")

DefChart("B", M, "t r theta varphi")
local metric = Diagonal { -N(r) ^ 2 * f(r), 1 / f(r), r ^ 2, r ^ 2 * Sin(theta) ^ 2 }
SetComponents(g(-a, -b), B, metric)

-- The equations give N′ and f′, and both separate. The constants of integration set the unit of
-- time and name the mass.
local function solution_of(equations)
  local slopes = Solve(equations, { D(N(r), r), D(f(r), r) })[1]
  local function first_integral(u, divisor)
    return Integrate((D(u, r) - ReplaceAll(D(u, r), slopes)) / divisor, r)
  end
  local lapse, mass = first_integral(N(r), 1), Exp(first_integral(f(r), f(r) - 1))
  return metric:ReplaceAll(Solve({ lapse - 1, mass + 2 * m }, { N(r), f(r) })[1])
end

local einstein = Components(EinsteinCD(a, -b), B)
local from_equations = solution_of { einstein[1][1], einstein[2][2] }
print("From Einstein's equations:\n" .. from_equations)

local density = Components(Sqrt(-Detg()) * RicciScalarCD(), B)
local L = IntegrateByParts(Integrate(density, theta, 0, Pi) / 4)
local from_action = solution_of { VarD(N(r))(L), VarD(f(r))(L) }
print("The reduced Lagrangian:", L)
print("It gives the same metric:", from_action == from_equations)

return _ENV, from_equations, from_action, L
