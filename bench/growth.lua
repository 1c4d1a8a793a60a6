-- The work whose growth is measured. `luapert bench/growth.lua SHAPE SIZE JOB PATH` builds an input
-- of about that many terms, runs one job on it, and prints its time.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
DefTensor("v", { a }, M)
DefTensor("w", { a }, M)
DefScalarFunction("V")
DefConstantSymbol("kappa")

local shape, size, job, path = arg[1], tonumber(arg[2]), arg[3], arg[4]

--- Each gives the i-th term.
---@type table<string, fun(i: integer): Expression>
local shapes = {}

function shapes.products(i)
  local first, second, third = i % 50 + 1, i // 50 % 50 + 51, i // 2500 + 101
  return i * h(LI(first), a, b) * h(LI(second), -b, c) * CD(-c)(h(LI(third), -a, d)) * v(-d)
end

function shapes.functions(i)
  return (kappa + i) / 3 * V(i * v(a) * w(-a)) * v(b) * v(-b)
end

function shapes.symbols(i)
  return DefConstantSymbol("k" .. i) * DefTensor("u" .. i, { a }, M)(a) * v(-a)
end

---@return Expression
local function build()
  local sum = 0
  for i = 1, size do
    sum = sum + shapes[shape](i)
  end
  assert(#sum == size)
  return sum
end

--- Each prepares its input, and gives the function to measure.
---@type table<string, fun(): function>
local jobs = {}

function jobs.build()
  return build
end

function jobs.print()
  local x = build()
  return function()
    return tostring(x)
  end
end

function jobs.parse()
  local text = InputForm(build())
  return function()
    assert(#Parse(text) == size)
  end
end

function jobs.rules()
  local x, rules = build(), { MakeRule { v(a), 2 * w(a) } }
  for i = 1, shape == "symbols" and size or 0 do
    rules[i + 1] = MakeRule { _ENV["u" .. i](a), CD(a)(V(i * v(b) * w(-b))) }
  end
  return function()
    assert(#ReplaceAll(x, rules) >= size)
  end
end

function jobs.files()
  local x = build()
  return function()
    Save(path, { x = x })
    assert(#Load(path).x == size)
    os.remove(path)
  end
end

local work = jobs[job]()
collectgarbage()
local start = os.clock()
work()
print("work=" .. os.clock() - start)
