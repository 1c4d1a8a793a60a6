-- Reads a condition that asks for every order above some bound, wherever it is written. It may be
-- part of a rule, or of the one definition by pattern that the engine has, which must cover every
-- index: h[LI[n_], a_, b_] := 0 /; n > 1.

local syntax = require("luapert.wolfram.syntax")

---How far below the bound the highest kept order is, for `n OPERATOR bound`.
local BELOW_BOUND = { Greater = 0, GreaterEqual = 1 }
local MIRRORED = { Less = "Greater", LessEqual = "GreaterEqual" }

---The name, the number of underscores and the head of a blank such as n_Integer.
---@type fun(node: luapert.xact.Node): string?, integer?, string?
local function blank_parts(node)
  if node.kind == "blank" then
    local name, underscores, head = node.text:match("^([^_]*)(_+)(.*)$")
    return name, #underscores, head
  end
end

---The highest order for which a condition on `variable` fails.
---@type fun(script: luapert.xact.Script, condition: luapert.xact.Node, variable: string): integer?
local function highest_kept(script, condition, variable)
  local kind, left, right = condition.kind, condition[1], condition[2]
  if MIRRORED[kind] then
    kind, left, right = MIRRORED[kind], right, left
  end
  local is_unequal = kind == "Unequal" or kind == "UnsameQ"
  if not (BELOW_BOUND[kind] or is_unequal) or left.text ~= variable then
    return nil
  end
  local bound = script.internal.plain_number(script:value(right))
  if is_unequal then
    return bound == 1 and 1 or nil -- order 0 is the background, whatever a script defines
  end
  return math.type(bound) and bound - BELOW_BOUND[kind]
end

---Whether the patterns after the order match a tensor's other slots, whatever is in them.
---@type fun(call: luapert.xact.Node, slot_count: integer): boolean
local function covers_all_slots(call, slot_count)
  local seen, fewest, is_open = {}, 0, false
  for place = 2, #call do
    local pattern = call[place].kind == "Minus" and call[place][1] or call[place]
    local name, underscores, head = blank_parts(pattern)
    if not name or seen[name] or head ~= "" and head ~= "Symbol" then
      return false
    end
    seen[name] = name ~= ""
    fewest = fewest + (underscores < 3 and 1 or 0)
    is_open = is_open or underscores > 1
  end
  return fewest == slot_count or is_open and fewest < slot_count
end

local M = {}

---A pattern h[LI[n_], ...] and its value, with their one condition on n taken off.
---@param script luapert.xact.Script
---@param target luapert.xact.Node
---@param value luapert.xact.Node
---@return integer? bound the highest order that fails the condition; nil if there is no such one
---@return luapert.xact.Node? target
---@return luapert.xact.Node? value
function M.bounded(script, target, value)
  local conditions = {}
  local function without_condition(node)
    while node.kind == "Condition" do
      table.insert(conditions, node[2])
      node = node[1]
    end
    return node
  end
  target, value = without_condition(target), without_condition(value)
  local label = target.kind == "call" and target[1]
  if not (label and syntax.head_name(label) == "LI" and #label == 1) then
    return nil
  end
  local order, variable = without_condition(label[1]), nil
  if order.kind == "PatternTest" and order[2].kind == "Function" then
    table.insert(conditions, order[2][1])
    order, variable = order[1], "#"
  end
  local name, underscores, head = blank_parts(order)
  if #conditions ~= 1 or underscores ~= 1 or head ~= "" and head ~= "Integer" then
    return nil
  end
  local plain =
    table.move(target, 1, #target, 1, { kind = "call", at = target.at, head = target.head })
  plain[1] = { kind = "call", at = label.at, head = label.head, order }
  return highest_kept(script, conditions[1], variable or name) or nil, plain, value
end

---The perturbation and the highest order that `target := value` keeps, if it is a truncation.
---@param script luapert.xact.Script
---@param target luapert.xact.Node
---@param value luapert.xact.Node
---@return any? tensor
---@return integer? order
function M.read(script, target, value)
  local highest, pattern, zero = M.bounded(script, target, value)
  local tensor = highest and script.symbols[syntax.head_name(pattern)]
  if
    tensor
    and (zero.kind == "integer" and zero.text == "0")
    and covers_all_slots(pattern, #script.internal.tensor_facts(tensor) - 1)
  then
    return tensor, highest
  end
end

return M
