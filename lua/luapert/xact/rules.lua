-- Turns `lhs -> rhs` and MakeRule into the session's rules. A blank may stand for an index, a label
-- or the remaining slots of a tensor, or for the argument of a scalar function. Each becomes an
-- ordinary index, a wildcard label or a placeholder, since the engine's rules match any index.

local options = require("luapert.xact.options")
local syntax = require("luapert.wolfram.syntax")
local truncation = require("luapert.xact.truncation")

local WILDCARDS = "nmlkjihgfedcbaopqrstuvwxyz"
local MOST_ARGUMENTS = 8 -- for which V -> f and V[x__] -> y give rules

---@class luapert.xact.Pattern
---@field script luapert.xact.Script
---@field named table<string, any[]> What each named blank stands for.
---@field wildcards integer How many are in use.
---@field least_order? integer That the first of them may stand for.
---@field is_lowered boolean Whether a_ stands for a lower index.
---@field has_either_position? boolean Whether it holds a blank with no sign.
local Pattern = {}
Pattern.__index = Pattern

---@type fun(value: any, model: luapert.xact.Node): luapert.xact.Node
local function known(value, model)
  return { kind = "known", at = model.at, value = value }
end

---@type fun(node: luapert.xact.Node): luapert.xact.Node
local function without_parts(node)
  local copy = { kind = node.kind, at = node.at, text = node.text }
  copy.value, copy.is_built_in = node.value, node.is_built_in
  return copy
end

---The name and the number of underscores of a blank that the engine can match.
---@type fun(node: luapert.xact.Node): string, integer
local function read_blank(node)
  local name, underscores, head = node.text:match("^([^_]*)(_+)(.*)$")
  if head ~= "" and head ~= "Symbol" and head ~= "Integer" then
    syntax.fail(node.at, "the pattern %s is not supported", node.text)
  end
  return name, #underscores
end

---@type fun(self: luapert.xact.Pattern, name: string, make: fun(): any[]): any[]
function Pattern:bind(name, make)
  local values = name ~= "" and self.named[name] or make()
  self.named[name] = values
  return values
end

---@type fun(self: luapert.xact.Pattern, node: luapert.xact.Node): any
function Pattern:new_wildcard(node)
  self.wildcards = self.wildcards + 1
  if self.wildcards > #WILDCARDS then
    syntax.fail(node.at, "a rule may have at most %d blank labels", #WILDCARDS)
  end
  local letter = WILDCARDS:sub(self.wildcards, self.wildcards)
  return self.wildcards == 1 and self.least_order and letter .. "+" .. self.least_order or letter
end

---@type fun(self: luapert.xact.Pattern, name: string, manifold: any): any
function Pattern:new_index(name, manifold)
  local script = self.script
  local index = script.symbols[name]
  local is_usable = script.internal.kind(index) == "index"
    and script.internal.index_facts(index).manifold == manifold
  return is_usable and index or script:new_index(name, manifold)
end

---What an unsigned blank stands for in `count` slots from `first` on.
---@param blank luapert.xact.Node
---@param slots table[] the facts of each slot, or false for a label
---@param first integer
---@param count integer
---@return any[]
function Pattern:fill(blank, slots, first, count)
  local name = read_blank(blank)
  return self:bind(name, function()
    local values = {}
    for place = first, first + count - 1 do
      if slots[place] then
        local index = self:new_index(count == 1 and name or "", slots[place].manifold)
        table.insert(values, self.is_lowered and -index or index)
        self.has_either_position = true
      else
        table.insert(values, self.script.commands.LI(self:new_wildcard(blank)))
      end
    end
    return values
  end)
end

---The slots of a tensor or a derivative, or nil for any other call. Among several manifolds, PD
---takes that of the index that its blank is named after.
---@type fun(self: luapert.xact.Pattern, call: luapert.xact.Node): table[]?
function Pattern:slots_of(call)
  local script, name = self.script, syntax.head_name(call)
  if not name or script:meaning(name) ~= script.commands.PD then
    return script:slots_of(name)
  end
  local blank = call[1] and (call[1][1] or call[1])
  local index = blank and blank.kind == "blank" and script.symbols[read_blank(blank)]
  if script.internal.kind(index) == "index" then
    return { script.internal.index_facts(index) }
  end
  local slots = {}
  for _, symbol in pairs(script.context.symbols) do
    slots[#slots + 1] = script.internal.kind(symbol) == "manifold" and { manifold = symbol } or nil
  end
  return #slots == 1 and slots or nil
end

---V[x_, y__] with `count` placeholders in the place of its blanks, or nil if they do not fit.
---@param call luapert.xact.Node
---@param count integer
---@return luapert.xact.Node?
function Pattern:function_of_placeholders(call, count)
  local copy, spare = { kind = "call", at = call.at, head = call.head }, count - #call
  for _, blank in ipairs(call) do
    local name, underscores = read_blank(blank)
    if name ~= "" and self.named[name] then
      syntax.fail(blank.at, "the pattern %s may stand only once among the arguments", blank.text)
    end
    self.named[name] = {}
    for i = 1, underscores > 1 and spare + 1 or 1 do
      self.named[name][i] = self.script.internal.placeholder(#copy + 1)
      table.insert(copy, known(self.named[name][i], blank))
    end
    spare = spare - (#self.named[name] - 1)
  end
  return #copy == count and copy or nil
end

---The left side, with values in the place of its blanks.
---@type fun(self: luapert.xact.Pattern, node: luapert.xact.Node): luapert.xact.Node
function Pattern:left_side(node)
  if node.kind == "blank" then
    syntax.fail(
      node.at,
      "a pattern (%s) is supported only for indices, labels and a function's arguments",
      node.text
    )
  end
  local copy, slots = without_parts(node), node.kind == "call" and self:slots_of(node)
  copy.head = node.head and self:left_side(node.head)
  for _, part in ipairs(node) do
    local place = #copy + 1
    if part.kind == "blank" and slots then
      local count = select(2, read_blank(part)) > 1 and #slots - #node + 1 or 1
      for _, value in ipairs(self:fill(part, slots, place, count)) do
        table.insert(copy, known(value, part))
      end
    elseif part.kind == "blank" and syntax.head_name(node) == "LI" then
      copy[place] = known(
        self:bind(read_blank(part), function()
          return { self:new_wildcard(part) }
        end)[1],
        part
      )
    elseif part.kind == "Minus" and part[1].kind == "blank" and slots and slots[place] then
      local name = read_blank(part[1])
      copy[place] = known(-self:bind(name, function()
        return { self:new_index(name, slots[place].manifold) }
      end)[1], part)
    else
      copy[place] = self:left_side(part)
    end
  end
  return copy
end

---The right side, with the same values. Dummies never clash, so a Module of indices is its body.
---@type fun(self: luapert.xact.Pattern, node: luapert.xact.Node): luapert.xact.Node[]
function Pattern:right_side(node)
  local copy, parts = without_parts(node), {}
  if node.kind == "symbol" and self.named[node.text] then
    for i, value in ipairs(self.named[node.text]) do
      parts[i] = known(value, node)
    end
    return parts
  elseif syntax.head_name(node) == "Module" and #node == 2 and node[1].kind == "List" then
    for _, index in ipairs(node[1]) do
      if self.script.internal.kind(self.script:slot_value(index)) ~= "index" then
        syntax.fail(index.at, "a Module in a rule is supported only for indices")
      end
    end
    return self:right_side(node[2])
  end
  copy.head = node.head and self:right_side(node.head)[1]
  for _, part in ipairs(node) do
    parts = self:right_side(part)
    table.move(parts, 1, #parts, #copy + 1, copy)
  end
  return { copy }
end

---Whether it is delta[-LI[1], LI[1]] -> 1 or the like, which xAct needs after a variation.
---@type fun(script: luapert.xact.Script, node: luapert.xact.Node): boolean
local function is_delta_of_labels(script, node)
  local labels = {}
  for i, part in ipairs(syntax.head_name(node[1]) == "delta" and node[1] or {}) do
    local label = part.kind == "Minus" and part[1] or part
    if syntax.head_name(label) ~= "LI" or #label ~= 1 then
      return false
    end
    labels[i] = label[1]
  end
  if #labels ~= 2 then
    return false
  elseif labels[1].kind == "blank" and labels[2].kind == "blank" then
    local is_one = node[2].text == "1" and labels[1].text == labels[2].text
    return is_one or syntax.head_name(node[2]) == "KroneckerDelta"
  end
  return script:value(node[2]) == (script:value(labels[1]) == script:value(labels[2]) and 1 or 0)
end

---The two sides, with T -> S spelled as T[i___] -> S[i], and _T as T[___].
---@param script luapert.xact.Script
---@param lhs luapert.xact.Node
---@param rhs luapert.xact.Node
---@return luapert.xact.Node lhs
---@return luapert.xact.Node rhs
local function with_arguments(script, lhs, rhs)
  local name = lhs.kind == "symbol" and lhs.text or lhs.kind == "blank" and lhs.text:match("^_(.+)")
  local kind = name and script.internal.kind(script:meaning(name))
  if kind ~= "tensor" and kind ~= "function" then
    return lhs, rhs
  end
  local function call(head, argument_kind, text)
    return {
      kind = "call",
      at = lhs.at,
      head = head,
      { kind = argument_kind, at = lhs.at, text = text },
    }
  end
  return call({ kind = "symbol", at = lhs.at, text = name }, "blank", "$all___"),
    lhs.kind == "symbol" and call(rhs, "symbol", "$all") or rhs
end

---Whether it is V[x_, y_] or V'[x_], for a scalar function V.
---@type fun(script: luapert.xact.Script, node: luapert.xact.Node): boolean
local function is_function_of_blanks(script, node)
  for _, part in ipairs(node) do
    if part.kind ~= "blank" then
      return false
    end
  end
  local head = node.kind == "call" and #node > 0 and node.head
  local is_named = head and (head.kind == "symbol" or head[1] and head[1].kind ~= "blank")
  return is_named and script.internal.kind(script:callee(head)) == "function" or false
end

---@type fun(script: luapert.xact.Script, fields: table): luapert.xact.Pattern
local function new_pattern(script, fields)
  fields.script, fields.named, fields.wildcards = script, {}, 0
  return setmetatable(fields, Pattern)
end

---@param lhs luapert.xact.Node with values in the place of its blanks
---@param rhs luapert.xact.Node
---@param at integer
---@return table rule
function Pattern:rule(lhs, rhs, at)
  local script = self.script
  local sides = { script:operand(lhs), script:operand(self:right_side(rhs)[1] or rhs) }
  script.at = at
  return script.commands.MakeRule(sides)
end

---A rule for each number of arguments that both sides accept.
---@param script luapert.xact.Script
---@param lhs luapert.xact.Node
---@param rhs luapert.xact.Node
---@param at integer
---@return table rules
local function function_rules(script, lhs, rhs, at)
  local rules, first_fault = {}, nil
  local bindings, values = script.bindings, script.known
  for count = 1, math.max(#lhs, MOST_ARGUMENTS) do
    local pattern = new_pattern(script, {})
    local call = pattern:function_of_placeholders(lhs, count)
    local fault, rule = script:attempt(function()
      return call and pattern:rule(call, rhs, at)
    end)
    script.bindings, script.known = bindings, values
    rules[#rules + 1], first_fault = rule, first_fault or fault
  end
  if #rules == 0 then
    error(first_fault, 0)
  end
  return #rules == 1 and rules[1] or rules
end

local M = {}

---A blank with no sign stands for either position, which matters on a metric or a frozen slot.
---@type luapert.xact.Rule
function M.rule(script, node)
  if is_delta_of_labels(script, node) then
    return {}
  end
  local bound, lhs, rhs = truncation.bounded(script, node[1], node[2])
  if not bound then
    lhs, rhs = with_arguments(script, node[1], node[2])
  end
  if is_function_of_blanks(script, lhs) then
    return function_rules(script, lhs, rhs, node.at)
  end
  local function make_rule(is_lowered)
    local least_order = bound and math.max(bound + 1, 0)
    local pattern = new_pattern(script, { is_lowered = is_lowered, least_order = least_order })
    return pattern:rule(pattern:left_side(lhs), rhs, node.at), pattern.has_either_position
  end
  local rule, has_either_position = make_rule(false)
  if not has_either_position then
    return rule
  end
  local fault, lowered = script:attempt(function()
    return make_rule(true)
  end)
  return fault and rule or { rule, lowered }
end

---As in xAct, the result is a list.
---@type luapert.xact.Rule
function M.make_rule(script, node)
  local call, given = options.split(script, node)
  local keeps_positions = given.MetricOn and given.MetricOn.text == "None"
  given.MetricOn = not keeps_positions and given.MetricOn or nil
  options.refuse("MakeRule", given)
  if #call ~= 1 then
    syntax.fail(call.at, "expected MakeRule[{lhs, rhs}], and then its options")
  end
  local sides = script:value(call[1])
  script.at = call.at
  return { script.commands.MakeRule(sides, { MetricOn = not keeps_positions }) }
end

return M
