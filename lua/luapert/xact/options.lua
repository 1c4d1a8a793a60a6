-- xAct's options. One is dropped only if this table shows that it cannot change a result's value.
-- Any other goes to the command, which refuses what it does not know.

local syntax = require("luapert.wolfram.syntax")

local options = {}

local ANY = true

---@type table<string, string|true> For each option, the value that says what LuaPert does anyway.
local WITHOUT_EFFECT = {
  -- Messages and bookkeeping.
  DefInfo = ANY,
  Master = ANY,
  MathLink = ANY,
  ProtectNewSymbol = ANY,
  TestIndices = ANY,
  TimeVerbose = ANY,
  Verbose = ANY,
  -- A choice between equal forms.
  AllowUpperDerivatives = ANY,
  ContractMetrics = ANY,
  Evaluate = ANY,
  OverDerivatives = ANY,
  UseMetricOnVBundle = ANY,
  -- Mathematics.
  Curvature = "True",
  CurvatureRelations = "True",
  Dagger = "Real",
  DefMetricPerturbation = "False",
  FlatMetric = "False",
  FromMetric = "Null",
  InducedFrom = "Null",
  MetricOn = "All",
  PatternIndices = "All",
  Torsion = "False",
  UseSymmetries = "True",
  VanishingQ = "False",
  WeightedWithBasis = "AIndex",
}

---Whether a node is `Name -> value`, where the name is neither a symbol nor a variable.
---@param script luapert.xact.Script
---@param node luapert.xact.Node
---@return boolean
local function is_option(script, node)
  return (node.kind == "Rule" or node.kind == "RuleDelayed")
    and node[1].kind == "symbol"
    and not script:is_taken(node[1].text)
end

---Splits the arguments of a call into those before the options, and the options that matter.
---@param script luapert.xact.Script
---@param call luapert.xact.Node
---@return luapert.xact.Node positional
---@return table<string, luapert.xact.Node> given
function options.split(script, call)
  local count, given = #call, {}
  while count > 0 and is_option(script, call[count]) do
    local name, value = call[count][1].text, call[count][2]
    local harmless = WITHOUT_EFFECT[name]
    local is_dropped = harmless == ANY or value.kind == "symbol" and value.text == harmless
    given[name] = not is_dropped and value or nil
    count = count - 1
  end
  return table.move(call, 1, count, 1, { kind = "call", at = call.at, head = call.head }), given
end

---@param given table<string, luapert.xact.Node>
---@return string? name the first in the text
function options.first(given)
  local first
  for name, value in pairs(given) do
    first = (not first or value.at < given[first].at) and name or first
  end
  return first
end

---Refuses the options that are left.
---@param command string
---@param given table<string, luapert.xact.Node>
function options.refuse(command, given)
  local name = options.first(given)
  if name then
    local only = WITHOUT_EFFECT[name]
      and ", other than as " .. name .. " -> " .. WITHOUT_EFFECT[name]
    syntax.fail(given[name].at, "the option %s of %s is not supported%s", name, command, only or "")
  end
end

return options
