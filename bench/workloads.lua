-- The work that LuaPert is timed on. `luapert bench/workloads.lua NAME ARGUMENT...` runs one
-- function of this file, and prints the figures that it returns.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")

local curvature = {
  riemann = RiemannCD(-a, -b, -c, d),
  ricci = RicciCD(-a, -b),
  scalar = RicciScalarCD(),
  einstein = EinsteinCD(-a, -b),
}

---@param work function
---@return number seconds of CPU time
---@return any result
local function timed(work, ...)
  local start = os.clock()
  local result = work(...)
  return os.clock() - start, result
end

---@param tensor string a key of `curvature`
---@param order integer
---@return Expression
local function expanded(tensor, order)
  return Perturbation(curvature[tensor], order):ExpandPerturbation():ContractMetric():ToCanonical()
end

---@type table<string, fun(...: string|integer): table<string, number>>
local workloads = {}

function workloads.pipeline(tensor, order)
  local work, result = timed(expanded, tensor, order)
  return { work = work, terms = #result }
end

--- The Ricci scalar, scaled to have coefficients as long as those of a higher order.
function workloads.scalar_on_ranks(order, as_if_order)
  local ranks, scalar = require("luapert.ranks"), RicciScalarCD()
  for n = order + 1, as_if_order do
    scalar = n * (n == order + 1 and g(a, b) * RicciCD(-a, -b) or scalar)
  end
  local result = Perturbation(scalar, order):ExpandPerturbation():ContractMetric():ToCanonical()
  return { terms = #result, ranks = ranks.size, sent = ranks.bytes_sent() }
end

---@param count integer
---@return function[]
local function vectors(count)
  local list = {}
  for i = 1, count do
    list[i] = DefTensor("k" .. i, { a }, M)
  end
  return list
end

--- Rules on products that the expression does not hold, though it has one factor of each.
function workloads.idle_rules(count, order)
  local x, rules = expanded("ricci", order), {}
  for i = 1, count do
    rules[i] = MakeRule { h(LI(i % order + 1), a, b) * h(LI(order + 1 + i // order), -a, -b), 0 }
  end
  local work, result = timed(ReplaceAll, x, rules)
  return { work = work, terms = #result }
end

--- Replaces the scalar products in the cube of their sum, by numbers or by constants.
function workloads.kinematics(count, values)
  local list, rules, products = vectors(count), {}, {}
  for i = 1, count do
    for j = 1, i do
      local product = list[i](a) * list[j](-a)
      local value = values == "constants" and DefConstantSymbol(("s%d_%d"):format(j, i)) or i * j
      rules[#rules + 1] = MakeRule { product, value }
      products[#products + 1] = (i + j) * product
    end
  end
  local amplitude = ToCanonical(Sum(products) ^ 3)
  return { work = timed(ReplaceRepeated, amplitude, rules), terms = #amplitude }
end

--- One call of Assume for each of many fields.
function workloads.assume(count)
  local list = vectors(count)
  local work = timed(function()
    for _, vector in ipairs(list) do
      Assume(MakeRule { CD(-a)(vector(a)), 0 })
    end
  end)
  return { work = work, terms = #ToCanonical(CD(-a)(list[count](a))) }
end

--- Term-wise commands other than expansion take most of this time.
function workloads.divergence(order)
  return {
    terms = #CD(a)(expanded("einstein", order)):SeparateMetric():ContractMetric():ToCanonical(),
  }
end

---@param count integer
---@return Expression[]
local function scalar_fields(count)
  local fields = {}
  for i = 1, count do
    fields[i] = DefTensor("phi" .. i, {}, M)()
  end
  return fields
end

function workloads.leibniz(count, order)
  local product = 1
  for _, field in ipairs(scalar_fields(count)) do
    product = product * field
  end
  local work, result = timed(Perturbation, product, order)
  return { work = work, terms = #result }
end

function workloads.chain(count, order)
  local value = DefScalarFunction("V")(table.unpack(scalar_fields(count)))
  local work, result = timed(Perturbation, value, order)
  return { work = work, terms = #result }
end

--- See bench/harness/terms.lua. The tensor is by default the user's, since RiemannCD would lose its
--- traces to the Ricci tensor before the clock starts.
---@param path string
---@param as_curvature boolean?
---@return Expression[]
local function read_terms(path, as_curvature)
  local file <close> = assert(io.open(path))
  local symmetry = file:read("l"):gmatch("%w+")
  local group = ({
    riemann = RiemannSymmetric,
    symmetric = Symmetric,
    antisymmetric = Antisymmetric,
  })[symmetry()]
  local rank, factors = tonumber(symmetry()), tonumber(symmetry())

  local names, indices = {}, {}
  for i = 1, rank * factors // 2 do
    names[i] = "i" .. i
  end
  DefManifold("Space", DefConstantSymbol("dim"), names)
  DefMetric(1, "metric", { -i1, -i2 }, "Nabla")
  for i, name in ipairs(names) do
    indices[i] = _ENV[name]
  end
  local slots = table.move(indices, 1, rank, 1, {})
  local X = as_curvature and RiemannNabla or DefTensor("X", slots, Space, group(slots))

  local terms = {}
  for line in file:lines() do
    local term, written, seen = 1, {}, {}
    for dummy in line:gmatch("%d+") do
      local index = indices[tonumber(dummy) + 1]
      written[#written + 1], seen[dummy] = seen[dummy] and -index or index, true
      if #written == rank then
        term, written = term * X(table.unpack(written)), {}
      end
    end
    terms[#terms + 1] = term
  end
  return terms
end

--- Seconds for a term: with a call from Lua for each, and with one call for their sum.
function workloads.canonical(path)
  local terms, zeros, canonical = read_terms(path), 0, ToCanonical
  local sum = Sum(terms)
  local rounds = #terms // #sum -- few small terms differ as written
  collectgarbage()
  local each = timed(function()
    for i = 1, #terms do
      canonical(terms[i])
    end
  end)
  for _, term in ipairs(terms) do
    zeros = zeros + 1 - #canonical(term)
  end
  local together = timed(function()
    for _ = 1, rounds do
      canonical(sum)
    end
  end)
  return { each = each / #terms, in_sum = together / (rounds * #sum), zeros = zeros }
end

function workloads.meld(path)
  local terms = read_terms(path, true)
  local work, form = timed(function()
    return FullSimplification(Sum(terms))
  end)
  return { work = work, terms = #form }
end

function workloads.accumulate(order)
  local terms = {}
  for i, term in ipairs(expanded("riemann", order)) do
    terms[i] = term
  end
  local work, count = timed(function()
    local sum = 0
    for _, term in ipairs(terms) do
      sum = sum + term
    end
    return #sum
  end)
  return { work = work, terms = count }
end

function workloads.walk(order)
  local x, count = expanded("riemann", order), 0
  local work = timed(function()
    for _, term in ipairs(x) do
      count = count + #term
    end
  end)
  return { work = work, terms = count }
end

function workloads.print(order)
  local x = expanded("riemann", order)
  return { work = timed(tostring, x), terms = #x }
end

function workloads.discard(order, rounds)
  local count = 0
  local work = timed(function()
    for _ = 1, rounds do
      count = count + #expanded("riemann", order)
    end
  end)
  return { work = work, terms = count }
end

function workloads.scalars(dimension, kind, size)
  local riemann_scalars = require("spec.support.riemann_scalars")
  local session = riemann_scalars.session(dimension)
  local scalars = riemann_scalars[kind](session, size)
  local work, independent = timed(session.IndependentTerms, scalars)
  return { work = work, given = #scalars, terms = #independent }
end

function workloads.simplify(dimension, tensor, order)
  TruncatePerturbation(h, 1)
  local x = expanded(tensor, order)
  local work, form = timed(FullSimplification, x, { DimensionIdentities = dimension == 4 })
  return { work = work, given = #x, terms = #form }
end

--- Derivatives in the reverse of the order that the normal form has.
function workloads.commute(dimension, count)
  local session = require("spec.support.prelude")(dimension)
  local x = session.v(session.q)
  for name in ("abcdefij"):sub(1, count):gmatch(".") do
    x = session.CD(session[name])(x)
  end
  local work, form = timed(session.FullSimplification, x)
  return { work = work, given = #x, terms = #form }
end

function workloads.verify(tensor, order)
  local x = expanded(tensor, order)
  local work, holds = timed(Verify, Perturbation(curvature[tensor], order), x)
  assert(holds, "the expansion is wrong")
  return { work = work, terms = #x }
end

function workloads.files(tensor, order, path)
  local x = expanded(tensor, order)
  local save = timed(Save, path, { x = x })
  local load, loaded = timed(Load, path)
  local write, text = timed(InputForm, x)
  local parse, parsed = timed(Parse, text)
  assert(loaded.x == x and parsed == x, "the expression did not survive")
  local file <close> = assert(io.open(path, "rb"))
  local bytes = file:seek("end")
  os.remove(path)
  return { terms = #x, save = save, load = load, bytes = bytes, write = write, parse = parse }
end

local arguments = {}
for i = 2, #arg do
  arguments[i - 1] = tonumber(arg[i]) or arg[i]
end
for name, value in pairs(workloads[arg[1]](table.unpack(arguments))) do
  print(name .. "=" .. value)
end
