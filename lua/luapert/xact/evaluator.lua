-- Gives a syntax tree its value in a session's algebra: the part that Parse and scripts share.
-- A name means only what `look_up` says, so text reaches neither Lua's globals nor `load`.

local sessions = require("luapert.session")
local syntax = require("luapert.wolfram.syntax")
local tables = require("luapert.tables")

---@alias luapert.xact.Rule fun(self: any, node: luapert.xact.Node): any

---@class luapert.xact.Evaluator
---@field context luapert.Context
---@field commands table<string, any>
---@field symbols table<string, any>
---@field internal table<string, function>
---@field look_up fun(self: any, name: string): any What a name means if it is not a symbol.
---@field at integer The place in the text to blame if the engine raises an error.
---@field started? number When the text or the statement began, if there is a TimeLimit.
---@field known table<luapert.xact.Node, any> The values of shared nodes that cannot change.
---@field nameless table<string, any> The indices that stand for dummies such as f$123.
---@field nameless_names string[] Their names, by number.
local Evaluator = {}
Evaluator.__index = Evaluator

---The symbols by their names in Mathematica, which has M$pl for the session's M_pl.
---@type fun(symbols: table<string, any>): table<string, any>
local function as_written(symbols)
  return setmetatable({}, {
    __index = function(found, name)
      if name then
        found[name] = symbols[syntax.session_name(name)]
        return rawget(found, name)
      end
    end,
  })
end

---@param context luapert.Context
---@param class table a class that extends Evaluator
---@return any
function Evaluator.new(context, class)
  return setmetatable({
    context = context,
    commands = context.commands,
    symbols = as_written(context.symbols),
    internal = context.internal,
    at = 1,
    known = {},
    nameless = {},
    nameless_names = {},
  }, class)
end

---After Undef, a name may mean something else.
function Evaluator:forget_symbols()
  self.symbols, self.known = as_written(self.context.symbols), {}
end

---The TimeLimit holds for the whole of a text or a statement, whose steps may each be quick.
function Evaluator:tick()
  if self.started then
    self.internal.check_clock(self.started)
  end
end

-- Lua's own limits, which only a text of great depth or length can reach.
local LIMITS_OF_LUA = {
  ["stack overflow"] = "the expression is nested too deeply",
  ["too many results to unpack$"] = "the call has too many arguments",
}

---Calls `body`. On an error it returns the fault, without the Lua line that the engine adds.
---@param body function
---@return luapert.xact.Fault? fault
---@return any result
function Evaluator:attempt(body)
  local ok, result = pcall(body)
  if ok then
    return nil, result
  elseif type(result) == "string" then
    for symptom, message in pairs(LIMITS_OF_LUA) do
      if result:find('^[^"]*' .. symptom) then
        return { at = self.at, message = message }
      end
    end
    local _, location = pcall(self.internal.fail, "")
    local is_located = result:sub(1, #location) == location
    return { at = self.at, message = is_located and result:sub(#location + 1) or result }
  elseif type(result) == "table" and result.at then
    return result
  end
  error(result, 0)
end

---A number or an expression, as an expression.
---@param value any
---@param node luapert.xact.Node where it came from
---@return any
function Evaluator:expression(value, node)
  local kind = self.internal.kind(value)
  if kind == "expression" then
    return value
  elseif math.type(value) then
    return self.commands.ReplaceDummies(value)
  end
  local hint = kind == "tensor" and ": give its indices, or [] for a scalar" or ""
  syntax.fail(node.at, "expected an expression, not %s%s", self:describe(value), hint)
end

---@param value any
---@return string
function Evaluator:describe(value)
  return tables.is_list(value) and "a list" or self.internal.describe(value)
end

---@type fun(self: luapert.xact.Evaluator, node: luapert.xact.Node): any
function Evaluator:operand(node)
  return self:expression(self:value(node), node)
end

---An expression as it leaves the reader: no nameless index is free, and no dummy is remembered.
---@param value any
---@param node luapert.xact.Node
---@return any
function Evaluator:release(value, node)
  if self.internal.kind(value) ~= "expression" then
    return value
  end
  local number = self.internal.free_nameless_index(value)
  if number then
    local name = self.nameless_names[number]
    syntax.fail(node.at, "%s is not an index of the manifold, so it can only be a dummy", name)
  end
  return self.internal.remembers_dummies(value) and self.commands.ReplaceDummies(value) or value
end

---@param name string for messages
---@param manifold any
---@return any index a new one, which equals no other
function Evaluator:new_index(name, manifold)
  table.insert(self.nameless_names, name)
  return self.internal.nameless_index(manifold, #self.nameless_names)
end

---The index for a dummy that xAct has named after a defined one: f$123, or f1.
---@param name string
---@return any?
function Evaluator:generated_index(name)
  if not self.nameless[name] then
    local model = self.symbols[name:match("^(.-)%$%d*$")]
    if self.internal.kind(model) == "index" then
      self.nameless[name] = self:new_index(name, self.internal.index_facts(model).manifold)
    end
  end
  return self.nameless[name] or sessions.numbered_index(self.context, syntax.session_name(name))
end

---@type fun(self: luapert.xact.Evaluator, name: string): any
function Evaluator:meaning(name)
  return self.symbols[name] or self:look_up(name)
end

---The value of what stands in a slot, where a generated dummy may be.
---@type luapert.xact.Rule
function Evaluator:slot_value(node)
  local is_lower = node.kind == "Minus"
  local symbol = is_lower and node[1] or node
  if symbol.kind == "symbol" and self:meaning(symbol.text) == nil then
    local index = self:generated_index(symbol.text)
    if index then
      return is_lower and -index or index
    end
  end
  return self:value(node)
end

local HAS_SLOTS = { tensor = true, derivative = true, operator = true }
local CANNOT_BE_CALLED = { expression = true, index = true, manifold = true }

---What a call applies. An index named delta does not hide the tensor in delta[a, -delta].
---@type luapert.xact.Rule
function Evaluator:callee(node)
  local name = node.kind == "symbol" and node.text
  if node.is_built_in and self.context.in_text[name] then
    return self.commands[name]
  elseif name and CANNOT_BE_CALLED[self.internal.kind(self.symbols[name])] then
    return self:look_up(name) or self.symbols[name]
  end
  return self:value(node)
end

---@param callee any
---@param node luapert.xact.Node
---@return any[]
function Evaluator:arguments(callee, node)
  local value_of = HAS_SLOTS[self.internal.kind(callee)] and self.slot_value or self.value
  local arguments = {}
  for i, argument in ipairs(node) do
    arguments[i] = self.internal.plain_number(value_of(self, argument))
  end
  return arguments
end

---@param callee any
---@param arguments any[]
---@param node luapert.xact.Node
---@return any
function Evaluator:apply(callee, arguments, node)
  local kind = self.internal.kind(callee)
  if type(callee) ~= "function" and (not kind or CANNOT_BE_CALLED[kind]) then
    local name = syntax.head_name(node) or self:describe(callee)
    syntax.fail(node.at, "%s cannot be applied to arguments", name)
  end
  self.at = node.at
  self:tick()
  return (callee(table.unpack(arguments)))
end

---@type table<string, luapert.xact.Rule> The value of each kind of node.
local rules = {}
Evaluator.rules = rules

---Whether a node's value stays the same, and finding it has no effect.
---@type fun(self: luapert.xact.Evaluator, node: luapert.xact.Node): boolean
function Evaluator.is_constant()
  return true
end

---@type luapert.xact.Rule
function Evaluator:value(node)
  local value = self.known[node]
  if value == nil then
    value = (self.rules[node.kind] or self.refuse)(self, node)
    if self.started then
      self:tick()
    end
    if node.is_shared and self:is_constant(node) then
      self.known[node] = value
    end
  end
  return value
end

---@param node luapert.xact.Node
function Evaluator.refuse(_, node)
  local is_operator = node.kind:find("^%u")
  local construct = is_operator and ("%s (%s)"):format(node.text, node.kind) or node.text
  syntax.fail(node.at, "%s is not supported here", node.kind == "get" and "<<" or construct)
end

local LONGEST_MACHINE_INTEGER = 18

function rules:integer(node)
  self.at = node.at
  local digits = node.text
  return #digits <= LONGEST_MACHINE_INTEGER and tonumber(digits) or self.commands.Rational(digits)
end

function rules.real(_, node)
  syntax.fail(node.at, "%s is not exact: write it as a fraction", node.text)
end

function rules:symbol(node)
  self.at = node.at
  local is_constant = node.is_built_in and (node.text == "Pi" or node.text == "I")
  local value = is_constant and self.commands[node.text] or self:meaning(node.text)
  if value == nil and node.text == "E" then
    return self.commands.Exp(1)
  elseif value == nil then
    syntax.fail(node.at, "%s is not defined", node.text)
  end
  return value
end

function rules:List(node)
  return self:arguments(nil, node)
end

function rules:Minus(node)
  local value = self:value(node[1])
  local is_permutation = type(value) == "table" and (getmetatable(value) or {}).__unm
  if not (is_permutation or math.type(value) or self.internal.kind(value) == "index") then
    value = self:expression(value, node)
  end
  self.at = node.at
  return -value
end

function rules:Plus(node)
  local terms = {}
  for i, term in ipairs(node) do
    terms[i] = self:operand(term)
  end
  self.at = node.at
  return self.commands.Sum(terms)
end

function rules:Times(node)
  local product = node[1] and self:operand(node[1]) or 1
  for i = 2, #node do
    local factor = self:operand(node[i])
    self.at = node.at
    product = product * factor
    if self.started then
      self:tick()
    end
  end
  return product
end

-- As in Mathematica, x/(y z^2) is x y^-1 z^-2: multiplying a denominator out loses its factors.
function rules:Divide(node)
  local quotient, contraction = self:operand(node[1]), nil
  for _, factor in ipairs(node[2].kind == "Times" and node[2] or { node[2] }) do
    if factor.kind == "Power" then
      local exponent = { kind = "Minus", at = factor.at, factor[2] }
      quotient = quotient * self:value { kind = "Power", at = factor.at, factor[1], exponent }
    else
      local divisor = self:operand(factor)
      self.at = node.at
      if self.internal.free_nameless_index(divisor) or self.commands.FreeIndices(divisor)[1] then
        contraction = contraction and contraction * divisor or divisor
      else
        quotient = quotient / divisor
      end
    end
  end
  return contraction and quotient / contraction or quotient
end

function rules:Power(node)
  local is_exponential = node[1].kind == "symbol" and node[1].text == "E" and not self:meaning("E")
  local base, exponent = is_exponential or self:operand(node[1]), self:operand(node[2])
  self.at = node.at
  return is_exponential and self.commands.Exp(exponent) or base ^ exponent
end

function rules:Equal(node)
  local left, right = self:operand(node[1]), self:operand(node[2])
  self.at = node.at
  return left == right
end

function rules:Derivative(node)
  local order = 0
  while node.kind == "Derivative" do
    node, order = node[1], order + 1
  end
  return self:apply(self.commands.Derivative(order), { self:value(node) }, node)
end

-- The operators that may be written as calls, with how many operands each takes.
local FULL_FORMS = { Plus = false, Times = false, List = false, Minus = 1, Divide = 2, Power = 2 }

function rules:call(node)
  local name = syntax.head_name(node)
  local count = FULL_FORMS[name]
  if count ~= nil and not self.symbols[name] then
    if count and count ~= #node then
      syntax.fail(node.at, "%s takes %d arguments, not %d", name, count, #node)
    end
    return self.rules[name](self, node)
  end
  local callee = self:callee(node.head)
  return self:apply(callee, self:arguments(callee, node), node)
end

---A class that inherits the methods and the rules, and may replace either.
---@return table
function Evaluator.extend()
  local class = { rules = setmetatable({}, { __index = rules }) }
  class.__index = class
  return setmetatable(class, Evaluator)
end

return Evaluator
