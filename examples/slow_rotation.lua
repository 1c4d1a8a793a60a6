-- A slowly rotating black hole, to second order in its spin a = J/m, in Hartle's coordinates.
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefConstantSymbol("m")
DefConstantSymbol("a")
for _, name in ipairs { "w", "h0", "h2", "m0", "m2", "k2" } do
  DefScalarFunction(name)
end

DefChart("B", M, "t r theta varphi")
local f, P2 = 1 - 2 * m / r, (3 * Cos(theta) ^ 2 - 1) / 2
local area = r ^ 2 * (1 + 2 * a ^ 2 * k2(r) * P2)
local metric = Diagonal {
  -f - 2 * a ^ 2 * (h0(r) + f * h2(r) * P2),
  (1 + 2 * a ^ 2 * (m0(r) / f + m2(r) * P2)) / f,
  area,
  0,
}
local rotation = { -a * w(r), 0, 0, 1 } -- the one-form dφ - a w dt
metric = metric + area * Sin(theta) ^ 2 * Dot(Transpose { rotation }, { rotation })
SetComponents(g(-i, -j), B, metric)
local ricci = Components(RicciCD(-i, -j), B, { Series = { a, 2 } })
print("Frame dragging: 0 =", ricci[1][4]:Coefficient(a, 1))

-- Each function is tried as a polynomial in 1/r. It starts at 1/r², which leaves the mass alone.
local function solve_for(functions, equations)
  local trial = {}
  for number, unknown in ipairs(functions) do
    trial[number] = MakeRule { unknown(r), MakeAnsatz { r ^ -2, r ^ -3, r ^ -4, r ^ -5 } }
  end
  local constants = SolveConstants(ReplaceAll(equations, trial))
  for number, rule in ipairs(trial) do
    trial[number] = MakeRule { rule[1], rule[2]:ReplaceAll(constants) }
  end
  return trial
end

-- The first order leaves one constant, which the angular momentum fixes: far away w = 2 m/r³.
local drag = solve_for({ w }, { ricci[1][4]:Coefficient(a, 1) })[1][2]
drag = MakeRule { w(r), 2 * m * drag / Limit(r ^ 3 * drag, r, Infinity) }
local R = ricci:Coefficient(a, 2):ReplaceAll(drag)
local shape = solve_for({ h0, h2, m0, m2, k2 }, { R[1][1], R[2][2], R[2][3], R[3][3], R[4][4] })
for _, rule in ipairs { drag, table.unpack(shape) } do
  print(rule)
end

return _ENV, metric:ReplaceAll { drag, shape }
