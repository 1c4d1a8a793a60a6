-- Random scalar formulas, and their values and slopes in floating point.
--
-- Verify sees an expression only after the rules for powers and functions have acted on it, and
-- knows no real signs. Here the formula as typed is evaluated too, in dual numbers.
local random_expression = require("spec.support.random_expression")

local real_scalars = {}

local NUMBERS = { "2", "3", "4", "12", "(-1)", "(-2)", "(1/2)", "(8/9)", "(-9/4)" }
local EXPONENTS = { "2", "2", "3", "-1", "-1", "-2", "1/2", "1/2", "-1/2", "3/2", "1/3", "-2/3" }
local UNARY = { "Sqrt(%s)", "Sqrt(%s)", "(-%s)", "Exp(%s)", "Log(%s)", "Sin(%s)", "Cos(%s)" }
local BINARY = { "(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s * %s)", "(%s / %s)" }

--- A formula in Lua. Parts are used again, so that they cancel and merge.
---@param seed integer
---@param atoms string[]
---@param exponents string[] besides rational ones
function real_scalars.formula(seed, atoms, exponents)
  local maker = random_expression.maker(seed, { dimension = 2 })
  local parts = { maker:pick(atoms), maker:pick(atoms), maker:pick(atoms), maker:pick(NUMBERS) }
  for _ = 1, 2 + maker:draw(5) do
    local kind, last = maker:draw(7), maker:pick { parts[#parts], parts[#parts], maker:pick(parts) }
    if kind <= 2 then
      local exponent = maker:pick(maker:draw(5) == 1 and exponents or EXPONENTS)
      parts[#parts + 1] = ("(%s^(%s))"):format(last, exponent)
    elseif kind == 3 then
      parts[#parts + 1] = maker:pick(UNARY):format(last)
    else
      local operands = maker:shuffled { last, maker:pick(parts) }
      parts[#parts + 1] = maker:pick(BINARY):format(table.unpack(operands))
    end
  end
  return parts[#parts]
end

local function evaluate(formula, names, number)
  local code = formula:gsub("%f[%w]%d+", "Number('%0')")
  local scope = setmetatable({ Number = number }, { __index = names })
  return assert(load("return " .. code, "=" .. formula, "t", scope))()
end

--- The formula as an expression of the session.
function real_scalars.build(session, formula)
  return evaluate(formula, session, session.Rational)
end

-- A dual number also bounds its rounding errors, in units of the machine's precision.
local Dual = {}

local function dual(value, slope, noise)
  assert(math.abs(value) < 1e30, "out of range")
  return setmetatable({ value = value, slope = slope or 0, noise = noise or math.abs(value) }, Dual)
end
real_scalars.dual = dual

--- f(x), given f and f' there.
local function chained(x, value, derivative)
  return dual(value, derivative * x.slope, math.abs(value) + math.abs(derivative) * x.noise)
end

local function assert_clear_of_zero(x)
  assert(math.abs(x.value) > 1e-9 * x.noise, "out of range")
end

function Dual.__add(x, y)
  return dual(x.value + y.value, x.slope + y.slope, x.noise + y.noise)
end

function Dual.__unm(x)
  return dual(-x.value, -x.slope, x.noise)
end

function Dual.__sub(x, y)
  return x + -y
end

function Dual.__mul(x, y)
  local noise = math.abs(x.value) * y.noise + math.abs(y.value) * x.noise
  return dual(x.value * y.value, x.value * y.slope + y.value * x.slope, noise)
end

function Dual.__div(x, y)
  assert_clear_of_zero(y)
  return x * chained(y, 1 / y.value, -1 / y.value ^ 2)
end

local FUNCTIONS = {}

function Dual.__pow(x, y)
  local whole = y.slope == 0 and math.tointeger(y.value)
  assert_clear_of_zero(x)
  if whole then
    return chained(x, x.value ^ whole, whole * x.value ^ (whole - 1))
  end
  return FUNCTIONS.Exp(y * FUNCTIONS.Log(x))
end

function FUNCTIONS.Exp(x)
  return chained(x, math.exp(x.value), math.exp(x.value))
end

function FUNCTIONS.Log(x)
  assert_clear_of_zero(x)
  assert(x.value > 0, "not real")
  return chained(x, math.log(x.value), 1 / x.value)
end

function FUNCTIONS.Sqrt(x)
  return x ^ dual(0.5)
end

function FUNCTIONS.Abs(x)
  assert_clear_of_zero(x)
  return x.value < 0 and -x or x
end

function FUNCTIONS.Sin(x)
  return chained(x, math.sin(x.value), math.cos(x.value))
end

function FUNCTIONS.Cos(x)
  return chained(x, math.cos(x.value), -math.sin(x.value))
end

--- The dual number of a formula in Lua or InputForm. Gives nil and "not real" if a radicand is
--- negative, or nil and "out of range" at a pole or an overflow.
---@param formula string
---@param names table what the atoms mean
function real_scalars.value(formula, names)
  if formula:find("%f[%w]I%f[%W]") then
    return nil, "not real"
  end
  local scope = setmetatable(names, { __index = FUNCTIONS })
  local ran, result = pcall(evaluate, random_expression.to_lua(formula), scope, function(digits)
    return dual(tonumber(digits .. ".0"))
  end)
  if ran then
    return result
  end
  return nil, assert(result:match("not real$") or result:match("out of range$"), result)
end

--- Whether two numbers agree within the rounding errors of the dual numbers that they came from.
function real_scalars.agree(first, second, x, y)
  return math.abs(first - second) <= 1e-9 * (1 + x.noise + y.noise + math.abs(first))
end

return real_scalars
