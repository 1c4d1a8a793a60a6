-- Tools that compare expressions by their components, on random sparse fields in a chart.
--
-- Each works in a new session, where a field gets its components when they are first asked for.
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local charts = {}

-- The slots of each field, and the sign with which its last two may be exchanged.
local FIELDS = {
  phi = { "" },
  psi = { "" },
  rho = { "" },
  v = { "a" },
  w = { "a" },
  xi = { "a" },
  A = { "-a" },
  h = { "-a, -b", 1 },
  S = { "-a, -b", 1 },
  T = { "a, -b" },
  MaxwellF = { "a, b", -1 },
  ChristoffelND = { "a, -b, -c", 1 },
  ChristoffelTD = { "a, -b, -c" },
}

--- The diagonal of each metric, in the coordinates x1, x2, ...
local DIAGONALS = {
  flat = function(_ENV)
    return { -1, x1 ^ 2, 1, x3 and x3 ^ 2, 1 }
  end,
  -- Kasner's space with the time x1^3. It is flat below four dimensions.
  vacuum = function(_ENV, dimension)
    return dimension < 4 and { -1, x1 ^ 2, 1 } or { -9 * x1 ^ 4, x1 ^ -2, x1 ^ 4, x1 ^ 4, 1 }
  end,
  -- De Sitter space, with K = 1/4.
  symmetric = function(_ENV)
    local scale = 4 / x1 ^ 2
    return { -scale, scale, scale, scale, scale }
  end,
}

local Chart = {}
Chart.__index = Chart

function Chart:monomial()
  local maker = self.maker
  local first, second = maker:pick(self.coordinates), self.coordinates[maker:draw(2)]
  return maker:pick { 1, 2, -1, 3 } * first ^ maker:draw(3) * second ^ (maker:draw(2) - 1)
end

function Chart:array(rank)
  if rank == 0 then
    return self.maker:draw(2) == 1 and self:monomial() or 0
  end
  local rows = {}
  for n = 1, #self.coordinates do
    rows[n] = self:array(rank - 1)
  end
  return rows
end

local function symmetrise(rows, rank, sign)
  for i = 1, #rows do
    for j = i, rank == 2 and #rows or 0 do
      rows[j][i] = i == j and sign < 0 and 0 or sign * rows[i][j]
    end
    if rank > 2 then
      symmetrise(rows[i], rank - 1, sign)
    end
  end
end

--- Gives components to a tensor as an error names it: "v" or "dxi(LI(1), LI(2))".
function Chart:furnish(name, labels)
  local _ENV = self.session
  local slots, sign = table.unpack(FIELDS[name] or FIELDS[name:sub(2)])
  local rank = select(2, slots:gsub("%a", ""))
  local rows = rank == 0 and self:monomial() + 1 or self:array(rank)
  if rank == 1 then
    rows[1] = self:monomial()
  elseif sign then
    symmetrise(rows, rank, sign)
  end
  local arguments = labels .. (labels ~= "" and slots ~= "" and ", " or "") .. slots
  SetComponents(load(("return %s(%s)"):format(name, arguments), "=field", "t", _ENV)(), B, rows)
end

function Chart:random_metric()
  local _ENV = self.session
  local diagonal = {}
  for n = 1, #self.coordinates do
    diagonal[n] = self.maker:pick { 1, x1 ^ 2, x2 ^ 2, x1 * x2, 1 + x1 ^ 2, Exp(x2), Sin(x1) ^ 2 }
  end
  diagonal[1] = -diagonal[1]
  local rows = Diagonal(diagonal)
  rows[1][2] = self.maker:pick { 0, 0, 1, x2 }
  rows[2][1] = rows[1][2]
  return rows
end

local function new_chart(original, seed, background)
  local dimension = tonumber(tostring(original.delta(original.a, -original.a)))
  local _ENV = prelude(dimension)
  SetOptions(original.SetOptions())
  for name in ("w T MaxwellF xi rho ChristoffelND ChristoffelTD"):gmatch("%S+") do
    DefTensorPerturbation("d" .. name, _ENV[name])
  end
  local names = { table.unpack({ "x1", "x2", "x3", "x4", "x5" }, 1, dimension) }
  DefChart("B", M, names)
  local chart = { session = _ENV, coordinates = {}, maker = random_expression.maker(seed, {}) }
  setmetatable(chart, Chart)
  for n, name in ipairs(names) do
    chart.coordinates[n] = _ENV[name]
  end
  if background then
    local diagonal = DIAGONALS[background]({ x1 = x1, x3 = chart.coordinates[3] }, dimension)
    SetComponents(g(-a, -b), B, Diagonal { table.unpack(diagonal, 1, dimension) })
  else
    SetComponents(g(-a, -b), B, chart:random_metric())
  end
  return chart
end

--- The components of an expression of the chart's session, as one list.
function Chart:components(x, order)
  local ran, result = pcall(self.session.Components, x, self.session.B, order)
  if not ran then
    local name, labels = result:match("(%w+)%(?([%w(), ]-)%)? has no components in")
    self:furnish(name or error(result, 0), labels)
    return self:components(x, order)
  end
  local list = { result }
  for _ = 1, #order do
    local longer = {}
    for _, rows in ipairs(list) do
      table.move(rows, 1, #rows, #longer + 1, longer)
    end
    list = longer
  end
  return list
end

--- Whether two expressions have the same components, on a random metric or a named background.
function charts.SameComponents(original, x, y, seed, background)
  local chart = new_chart(original, seed, background)
  local _ENV = chart.session
  x, y = Parse(original.InputForm(x)), Parse(original.InputForm(y))
  local order = FreeIndices(#x > 0 and x or y)
  local first, second = chart:components(x, order), chart:components(y, order)
  for n = 1, #first do
    if first[n] ~= second[n] then
      return false
    end
  end
  return true
end

--- Whether the components of PD of `x` are the derivatives of those of `x`.
function charts.SlopesAgree(original, x, seed)
  local chart = new_chart(original, seed)
  local _ENV = chart.session
  x = Parse(original.InputForm(x))
  local order = FreeIndices(x)
  local values = chart:components(x, order)
  order[#order + 1] = -q
  local slopes, dimension = chart:components(PD(-q)(x), order), #chart.coordinates
  for n, slope in ipairs(slopes) do
    if slope ~= D(values[(n - 1) // dimension + 1], chart.coordinates[(n - 1) % dimension + 1]) then
      return false
    end
  end
  return true
end

return charts
