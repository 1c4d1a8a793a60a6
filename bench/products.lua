-- Vertices, long products and many constants. `luapert bench/products.lua NAME SIZE` runs one job,
-- and prints its time and the terms of its result.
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

function jobs.weyl(count)
  local product = 1
  for n = 1, count do
    local after = n % count + 1
    product = product * WeylCD(index("a", n), index("b", n), -index("a", after), -index("b", after))
  end
  return function()
    return ToCanonical(ContractMetric(WeylToRiemann(product)))
  end
end

function jobs.counted_sum(count)
  local terms = {}
  for n = 1, count do
    terms[n] = h(LI(n % 200 + 1), a, b) * h(LI(n // 200 + 201), -a, -b)
  end
  return function()
    local sum = 0
    for n, term in ipairs(terms) do
      sum = sum + term
      assert(#sum == n)
    end
    return sum
  end
end

function jobs.coefficients(count)
  local terms = {}
  for n = 1, count do
    terms[n] = n * h(LI(n % 2 + 1), a, -a)
  end
  local ansatz = MakeAnsatz(terms)
  return function()
    for n = 1, count do
      terms[n] = Coefficient(ansatz, _ENV["C" .. n])
    end
    return Sum(terms)
  end
end

--- A cubic in all the scalar products of some vectors, each of which is replaced by a constant.
function jobs.kinematics(count)
  local vectors, rules, products = {}, {}, {}
  for i = 1, count do
    vectors[i] = DefTensor("k" .. i, { a }, M)
    for j = 1, i do
      local product = vectors[i](a) * vectors[j](-a)
      rules[#rules + 1] = MakeRule { product, DefConstantSymbol(("s%dx%d"):format(j, i)) }
      products[#products + 1] = (i + j) * product
    end
  end
  local amplitude = ToCanonical(Sum(products) ^ 3)
  return function()
    return ReplaceRepeated(amplitude, rules)
  end
end

--- Which cubic graviton vertices with this many derivatives have linear gauge invariance. It gives
--- the rules that fix the constants.
function jobs.ansatz(derivatives)
  Assume(FlatRules(CD))
  local used, terms = 0, {}
  local function fresh()
    used = used + 1
    return index("a", used)
  end
  local function extend(product, factors, left, most)
    if factors == 0 then
      local found = left == 0 and AllContractions(product) or {}
      return table.move(found, 1, #found, #terms + 1, terms)
    end
    for count = 0, math.min(most, left) do
      local factor = h(LI(1), fresh(), fresh())
      for _ = 1, count do
        factor = CD(fresh())(factor)
      end
      extend(product * factor, factors - 1, left - count, count)
    end
  end
  extend(1, 3, derivatives, derivatives // 2)
  return function()
    return SolveConstants(ToCanonical(CD(-a)(VarD(h(LI(1), -a, -b))(MakeAnsatz(terms)))))
  end
end

local work = jobs[arg[1]](tonumber(arg[2]))
local start = os.clock()
local terms = #work()
print(("work=%f terms=%d"):format(os.clock() - start, terms))
