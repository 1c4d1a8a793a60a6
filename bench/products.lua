-- Vertices and long products. `luapert bench/products.lua NAME SIZE` runs one job, and prints its
-- time and the terms of its result.
local _ENV = require("luapert").session()

DefConstantSymbol("dim")
DefManifold("M", dim, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")

---@type fun(stem: string, number: integer): Index
local function index(stem, number)
  return _ENV[stem .. number]
end

--- Each prepares its input, and gives the function to measure.
---@type table<string, fun(size: integer): fun(): Expression>
local jobs = {}

function jobs.vertex(count)
  TruncatePerturbation(h, 1)
  local legs = {}
  for n = 1, count do
    legs[n] = { h(LI(1), -index("a", n), -index("b", n)), DefTensor("p" .. n, { a }, M) }
  end
  return function()
    return Vertex(Perturbation(Sqrt(-Detg()) * RicciScalarCD(), count), legs)
  end
end

function jobs.lovelock(order)
  local indices, product = {}, 1
  for n = 1, 2 * order do
    indices[n], indices[2 * order + n] = index("a", n), -index("b", n)
  end
  for n = 1, 2 * order, 2 do
    product = product * RiemannCD(-indices[n], -indices[n + 1], index("b", n), index("b", n + 1))
  end
  return function()
    return ToCanonical(Gdelta(table.unpack(indices)) * product)
  end
end

local work = jobs[arg[1]](tonumber(arg[2]))
local start = os.clock()
local terms = #work()
print(("work=%f terms=%d"):format(os.clock() - start, terms))
