-- The spellings that xTensor and xTras have for rules, contractions and ansätze, where they differ
-- from the session's commands.

local options = require("luapert.xact.options")
local syntax = require("luapert.wolfram.syntax")

---@type table<string, luapert.xact.Rule>
local forms = {}

---@type fun(call: luapert.xact.Node, fewest: integer, most: integer, usage: string)
local function check_count(call, fewest, most, usage)
  if #call < fewest or #call > most then
    syntax.fail(call.at, "expected %s%s", call.head.text, usage)
  end
end

---The product of the tensors in IndexFree[R^2 T], each with new indices.
---@type luapert.xact.Rule
local function with_indices(script, node)
  local product = script.commands.Rational(1)
  if node.kind == "Times" then
    for _, factor in ipairs(node) do
      product = product * with_indices(script, factor)
    end
    return product
  elseif node.kind == "Power" and math.type(script:value(node[2])) then
    for _ = 1, script:value(node[2]) do
      product = product * with_indices(script, node[1])
    end
    return product
  end
  local is_operator = node.kind == "call" and #node == 1
  local name = is_operator and syntax.head_name(node) or node.kind == "symbol" and node.text or nil
  local slots = script:slots_of(name)
  local head = slots and script:meaning(name)
  if not slots or is_operator ~= (script.internal.kind(head) == "derivative") then
    syntax.fail(node.at, "IndexFree takes a product of tensors, their powers and derivatives")
  end
  local indices = {}
  for i, slot in ipairs(slots) do
    if not slot then
      syntax.fail(node.at, "IndexFree cannot choose the label of %s", node.text)
    end
    indices[i] = -script:new_index("an index of IndexFree", slot.manifold)
  end
  local value = head(table.unpack(indices))
  return is_operator and value(with_indices(script, node[1])) or value
end

---@type luapert.xact.Rule
local function contractions(script, call)
  check_count(call, 1, 2, "[x], or a list of free indices after x")
  local is_index_free = syntax.head_name(call[1]) == "IndexFree" and #call[1] == 1
  local term = is_index_free and with_indices(script, call[1][1]) or script:value(call[1])
  return script:apply(
    script.commands.AllContractions,
    { term, call[2] and script:value(call[2]) },
    call
  )
end

---@type fun(script: luapert.xact.Script, node: luapert.xact.Node, terms_of: luapert.xact.Rule): any
local function ansatz(script, node, terms_of)
  local call, given = options.split(script, node)
  local prefix = given.ConstantPrefix
  given.ConstantPrefix = nil
  options.refuse(call.head.text, given)
  if prefix then
    prefix = prefix.kind == "symbol" and not script:is_taken(prefix.text) and prefix.text
      or script:value(prefix)
  end
  local terms = terms_of(script, call)
  return script:apply(script.commands.MakeAnsatz, { terms, { ConstantPrefix = prefix } }, call)
end

function forms.AllContractions(script, node)
  local call, given = options.split(script, node)
  options.refuse("AllContractions", given)
  return contractions(script, call)
end

function forms.MakeAnsatz(script, node)
  return ansatz(script, node, function(_, call)
    check_count(call, 1, 1, "[{x, y, ...}]")
    return script:value(call[1])
  end)
end

function forms.MakeContractionAnsatz(script, node)
  return ansatz(script, node, contractions)
end

---As from Solve, the result is a list of solutions: here one, or none.
function forms.SolveConstants(script, call)
  check_count(call, 1, 2, "[equations], or the unknowns after them")
  local equations, unknowns = script:value(call[1]), call[2] and script:value(call[2])
  local differences = {}
  for _, equation in ipairs(script:is_list(equations) and equations or { equations }) do
    if equation == false then
      return {}
    elseif equation ~= true then
      local is_equation = script:is_equation(equation)
      table.insert(differences, is_equation and equation[1] - equation[2] or equation)
    end
  end
  unknowns = unknowns and (script:is_list(unknowns) and unknowns or { unknowns })
  script.at = call.at
  return { script.commands.SolveConstants(differences, unknowns) }
end

function forms.AutomaticRules(script, node)
  local call, given = options.split(script, node)
  options.refuse("AutomaticRules", given)
  check_count(call, 2, 2, "[symbol, rules]")
  script:value(call[1])
  return script:apply(script.commands.Assume, { script:value(call[2]) }, call)
end

function forms.IndexRule(script, call)
  check_count(call, 2, 2, "[lhs, rhs]")
  return script.rules.Rule(script, call)
end
forms.IndexRuleDelayed = forms.IndexRule

function forms.ToRule(script, call)
  check_count(call, 1, 1, "[lhs == rhs]")
  local equation = script:value(call[1])
  if not script:is_equation(equation) then
    syntax.fail(call.at, "ToRule expects an equation, not %s", script:describe(equation))
  end
  return { script:apply(script.commands.MakeRule, { { equation[1], equation[2] } }, call) }
end

function forms.IndexList(script, call)
  return script.rules.List(script, call)
end

return forms
