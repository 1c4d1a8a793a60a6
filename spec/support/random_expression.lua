-- Seeded random expressions in the prelude's symbols, with every feature in every nesting.
--
-- An expression is made as text in xAct's syntax, so a failing case can be read and pasted. Each
-- dummy has a name of its own, and each subexpression has weight 0, so any two may be added.
local random_expression = {}

local INDEX_NAMES = "abcdefijklmnpq"

-- By rank. Each ? is an index, and # an order.
local TENSORS = {
  [0] = { "phi[]", "psi[]", "RicciScalarCD[]", "dphi[LI[#]]", "KretschmannCD[]" },
  { "v[?]", "w[?]", "A[?]", "xi[LI[#],?]", "dv[LI[#],?]", "dA[LI[#],?]" },
  {
    "g[?,?]",
    "h[LI[#],?,?]",
    "S[?,?]",
    "dS[LI[#],?,?]",
    "T[?,?]",
    "MaxwellF[?,?]",
    "RicciCD[?,?]",
    "EinsteinCD[?,?]",
    "TFRicciCD[?,?]",
    "RicciND[?,?]",
    "RicciTD[?,?]",
  },
  { "ChristoffelCD[?,?,?]", "ChristoffelND[?,?,?]", "ChristoffelTD[?,?,?]", "TorsionTD[?,?,?]" },
  { "RiemannCD[?,?,?,?]", "WeylCD[?,?,?,?]", "RiemannND[?,?,?,?]", "RiemannTD[?,?,?,?]" },
}
local COEFFICIENTS = { "2", "-3", "1/2", "-2/3", "kappa", "1/(1 + kappa)", "(alpha - Lambda)" }
local EXPONENTS = { "2", "3", "-1", "-2", "1/2", "-3/2", "1/3", "alpha", "1 - alpha/2" }
local FUNCTIONS = { "V", "Exp", "Log", "Sin", "Cos", "Derivative[1][V]" }
local DENSITIES = { "rho[]", "Sqrt[-Detg[]]", "(rho[]^3/Detg[])" }
local DERIVATIVES = { "CD", "CD", "CD", "PD", "ND", "TD" }

local Maker = {}
Maker.__index = Maker

--- From 1 to n. Lua's own generator is left alone, as specs share it.
function Maker:draw(n)
  self.state = self.state * 6364136223846793005 + 1442695040888963407
  return ((self.state ~ self.state >> 29) * 0x2545F4914F6CDD1D >> 33) % n + 1
end

function Maker:pick(list)
  return list[self:draw(#list)]
end

function Maker:shuffled(list, ...)
  local result = { ... }
  table.move(list, 1, #list, #result + 1, result)
  for i = #result, 2, -1 do
    local j = self:draw(i)
    result[i], result[j] = result[j], result[i]
  end
  return result
end

function Maker:names_left()
  return #self.names
end

--- A new name, in a random position and then in the other.
function Maker:new_index()
  local name = self.names:sub(1, 1)
  self.names = self.names:sub(2)
  return table.unpack(self:shuffled { name, "-" .. name })
end

function Maker:tensor(indices)
  local choices = self.tensors[#indices]
  local slots = self:shuffled(indices)
  return (
    self:pick(choices):gsub("[?#]", function(mark)
      return mark == "#" and self:draw(2) or table.remove(slots)
    end)
  )
end

-- Each rule returns an expression with the given free indices, or nothing if it does not apply.
local rules = {}

function rules.trace(self, indices, depth)
  if #indices <= 2 and self:names_left() > 0 then
    return self:any(self:shuffled(indices, self:new_index()), depth)
  end
end

function rules.product(self, indices, depth)
  local left, right = {}, {}
  for _, index in ipairs(indices) do
    table.insert(self:pick { left, right }, index)
  end
  while #left < 3 and #right < 3 and self:names_left() > 0 and self:draw(3) > 1 do
    left[#left + 1], right[#right + 1] = self:new_index()
  end
  return ("%s*%s"):format(self:any(left, depth), self:any(right, depth - 1))
end

function rules.sum(self, indices, depth)
  local first, coefficient = self:any(indices, depth), self:pick(COEFFICIENTS)
  return ("(%s + (%s)*%s)"):format(first, coefficient, self:any(indices, depth - 1))
end

--- An operator around an expression, or around a density whose weight is then taken out again.
function Maker:apply(operator, indices, depth)
  local operand = self:any(indices, depth)
  if self:draw(5) > 1 then
    return operator:format(operand)
  end
  local density = self:pick(DENSITIES)
  return ("(%s/%s)"):format(operator:format(density .. "*" .. operand), self:pick(DENSITIES))
end

function rules.derivative(self, indices, depth)
  local rest = self:shuffled(indices)
  local index = table.remove(rest)
  return index and self:apply(("%s[%s][%%s]"):format(self:pick(DERIVATIVES), index), rest, depth)
end

function rules.perturbation(self, indices, depth)
  local order = self:draw(2)
  if order <= self.orders_left then
    self.orders_left = self.orders_left - order
    return self:apply(("Perturbation[%%s,%d]"):format(order), indices, depth)
  end
end

function Maker:vector(depth)
  return self:any({ (self:new_index():gsub("-", "")) }, depth)
end

function rules.lie(self, indices, depth)
  if self:names_left() > 0 then
    return self:apply(("LieD[%s][%%s]"):format(self:vector(depth - 1)), indices, depth)
  end
end

function rules.bracket(self, indices, depth)
  if #indices == 1 and self:names_left() > 1 then
    local first = self:vector(0)
    return ("Bracket[%s,%s][%s]"):format(first, self:vector(depth - 1), indices[1])
  end
end

--- A scalar that is never zero, even where the tensors in it are.
function Maker:argument(depth)
  local scalar = self:any({}, depth)
  if scalar:find("^p%a+%[%]$") then
    return scalar
  end
  return ("Scalar[%s + %s]"):format(scalar, self:pick { "psi[]^5", "kappa" })
end

function Maker:function_of(depth)
  local kind = self:draw(5)
  if kind == 1 then
    return ("U[%s,%s]"):format(self:argument(depth), self:argument(0))
  elseif kind == 2 then
    return ("%s[%s]"):format(self:pick(FUNCTIONS), self:argument(depth))
  elseif kind == 3 and self:names_left() > 0 then
    local first, second = self:new_index()
    local square = ("%s*%s"):format(self:tensor { first }, self:tensor { second })
    return ("Scalar[%s]^(%s)"):format(square, self:pick(EXPONENTS))
  end
  return ("%s^(%s)"):format(self:argument(depth), self:pick(EXPONENTS))
end

function rules.scalar_factor(self, indices, depth)
  local factor = self:function_of(depth - 1)
  return #indices == 0 and factor or ("%s*%s"):format(factor, self:any(indices, depth - 1))
end

function rules.dual(self, indices, depth)
  local dimension = math.tointeger(self.dimension)
  if not dimension or dimension - #indices > math.min(3, self:names_left()) then
    return
  end
  local own, rest = {}, self:shuffled(indices)
  while #own < dimension and #rest > 0 do
    own[#own + 1] = table.remove(rest)
  end
  while #own < dimension do
    own[#own + 1], rest[#rest + 1] = self:new_index()
  end
  return ("epsilong[%s]*%s"):format(table.concat(self:shuffled(own), ","), self:any(rest, depth))
end

local RULES = {}
for name in
  ([[trace trace product product product sum derivative derivative derivative
  perturbation perturbation lie bracket scalar_factor scalar_factor dual]]):gmatch("%S+")
do
  RULES[#RULES + 1] = rules[name]
end

function Maker:any(indices, depth)
  local text
  while depth > 0 and not text do
    text = self:pick(RULES)(self, indices, depth - 1)
  end
  return text or self:tensor(indices)
end

--- Makes every name but those of `indices` available again, and the orders too.
function Maker:restart(indices)
  self.names = INDEX_NAMES:gsub(("[ %s]"):format(table.concat(indices):gsub("-", "")), "")
  self.orders_left = self.orders
end

--- An expression with free indices of its own choice.
function Maker:whole(depth)
  local indices = {}
  for i = 1, self:pick { 0, 0, 1, 1, 2, 2, 3, 4 } do
    indices[i] = self:new_index()
  end
  return self:any(indices, depth)
end

local function tensors_for(options)
  local tensors = {}
  for rank = 0, #TENSORS do
    local more = options.tensors and options.tensors[rank] or {}
    tensors[rank] = table.move(more, 1, #more, #TENSORS[rank] + 1, { table.unpack(TENSORS[rank]) })
  end
  if options.dimension ~= 2 then
    table.insert(tensors[2], 1, "SchoutenCD[?,?]")
  end
  return tensors
end

---@class RandomExpressionOptions
---@field dimension integer|"dim" that of the prelude's session
---@field depth? integer how deeply operations nest; 3 by default
---@field orders? integer the most that the orders of its Perturbations add up to; 2 by default
---@field tensors? table<integer, string[]> more tensors than the prelude's, by rank

--- A source of many expressions, and of other random choices.
---@param seed integer
---@param options RandomExpressionOptions
function random_expression.maker(seed, options)
  local maker = setmetatable({
    state = seed,
    dimension = options.dimension,
    tensors = tensors_for(options),
    orders = options.orders or 2,
  }, Maker)
  maker:restart {}
  return maker
end

--- An expression in xAct's syntax.
---@param seed integer
---@param options RandomExpressionOptions
---@return string
function random_expression.text(seed, options)
  return random_expression.maker(seed, options):whole(options.depth or 3)
end

--- The Lua for a text in xAct's syntax.
---@param text string
---@return string
function random_expression.to_lua(text)
  return (text:gsub("[][]", { ["["] = "(", ["]"] = ")" }))
end

--- The expression in a session of the prelude, and its text.
---@param session table
---@param seed integer
---@param options RandomExpressionOptions
---@return Expression, string
function random_expression.new(session, seed, options)
  local text = random_expression.text(seed, options)
  local code = random_expression.to_lua(text)
  return assert(load("return " .. code, "=" .. text, "t", session))(), text
end

return random_expression
