-- The jobs on concrete spacetimes: luapert bench/components.lua JOB. Each is timed from building
-- the metric to the last component, and gives an answer that the peers must match.
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefMetricPerturbation(g, "h", "eps")

---@param value table|Expression
---@param measure fun(x: Expression): integer
---@return integer
local function total(value, measure)
  if type(value) ~= "table" then
    return measure(value)
  end
  local sum = 0
  for _, entry in ipairs(value) do
    sum = sum + total(entry, measure)
  end
  return sum
end

local function kerr()
  DefConstantSymbol("m")
  DefConstantSymbol("a")
  DefChart("B", M, "t r theta varphi")
  local Sigma, square = r ^ 2 + a ^ 2 * Cos(theta) ^ 2, Sin(theta) ^ 2
  local drag = -2 * m * r * a * square / Sigma
  local rows = Diagonal {
    2 * m * r / Sigma - 1,
    Sigma / (r ^ 2 - 2 * m * r + a ^ 2),
    Sigma,
    (r ^ 2 + a ^ 2 - a * drag) * square,
  }
  rows[1][4], rows[4][1] = drag, drag
  SetComponents(g(-i, -j), B, rows)
end

--- The terms of the second-order G^i_j, for a² times an unknown function in each named entry.
---@param name_of fun(row: integer, column: integer): string?
local function einstein(name_of)
  DefChart("B", M, "eta x y z")
  local square = DefScalarFunction("a")(eta) ^ 2
  SetComponents(g(-i, -j), B, Diagonal { -square, square, square, square })
  for order = 1, 2 do
    local rows = Diagonal { 0, 0, 0, 0 }
    for place = 0, 15 do
      local row, column = place // 4 + 1, place % 4 + 1
      local name = name_of(math.min(row, column), math.max(row, column))
      if name then
        local unknown = IsDefined(name .. order) and _ENV[name .. order]
          or DefScalarFunction(name .. order)
        rows[row][column] = square * unknown(eta, x, y, z)
      end
    end
    SetComponents(h(LI(order), -i, -j), B, rows)
  end
  return total(Components(Perturbation(EinsteinCD(i, -j), 2), B), function(value)
    return #value
  end)
end

local jobs = {}

function jobs.riemann()
  kerr()
  return total(Components(RiemannCD(-i, -j, -k, l), B), function(value)
    return math.min(#value, 1)
  end)
end

--- A million times a value at one point.
local function sample(value)
  local point = { r = 2, m = 1, a = 1, theta = math.pi / 3, Cos = math.cos, Sin = math.sin }
  local text = InputForm(value):gsub("%[", "("):gsub("%]", ")")
  return math.floor(1e6 * load("return " .. text, "=value", "t", point)() + 0.5)
end

function jobs.kretschmann()
  kerr()
  return sample(Components(KretschmannCD(), B))
end

function jobs.series()
  kerr()
  return sample(Series(Components(KretschmannCD(), B), a, 8))
end

function jobs.newtonian()
  return einstein(function(row, column)
    return row == column and (row == 1 and "lapse" or "depth") or nil
  end)
end

function jobs.general()
  return einstein(function(row, column)
    return ("h%d%dn"):format(row, column)
  end)
end

local started = os.clock()
local answer = jobs[arg[1]]()
print(("answer=%d work=%g"):format(answer, os.clock() - started))
