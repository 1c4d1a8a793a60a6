-- What `=`, `:=` and `^=` do in a script: set a variable or a setting, define a function, say how a
-- symbol prints, or truncate a perturbation. Any other definition by pattern is an error.

local definitions = require("luapert.xact.definitions")
local syntax = require("luapert.wolfram.syntax")
local truncation = require("luapert.xact.truncation")

local DEEPEST_RECURSION = 100

-- Settings that only concern display or messages. Their values are not even looked at.
local DISPLAY_SETTINGS = {
  ["$CovDFormat"] = true,
  ["$CVVerbose"] = true,
  ["$DefInfoQ"] = true,
  ["$HistoryLength"] = true,
  ["$IterationLimit"] = true,
  ["$LargeComponentSize"] = true,
  ["$RecursionLimit"] = true,
  ["$UndefInfoQ"] = true,
  ["$xCobaCacheVerbose"] = true,
}
local DISPLAY_FUNCTIONS = { Format = true, IndexForm = true }

-- The engine has xAct's default for each of these, and no other.
local CONVENTIONS = {
  ["$CommuteCovDsOnScalars"] = true,
  ["$epsilonSign"] = 1,
  ["$RicciSign"] = 1,
  ["$RiemannSign"] = 1,
  ["$TorsionSign"] = 1,
}

---@type fun(script: luapert.xact.Script, target: luapert.xact.Node, value: luapert.xact.Node)
local function change_setting(script, target, value)
  local name = target.text
  if name == "$PrePrint" then
    script.settings[name] = script:value(value)
  elseif CONVENTIONS[name] then
    if script:value(value) ~= CONVENTIONS[name] then
      syntax.fail(target.at, "%s can only be %s", name, script:text_of(CONVENTIONS[name], target))
    end
  elseif not DISPLAY_SETTINGS[name] then
    syntax.fail(target.at, "the setting %s is not supported", name)
  end
end

---@type fun(script: luapert.xact.Script, target: luapert.xact.Node, value: any)
local function store(script, target, value)
  if target.kind == "symbol" then
    if script.symbols[target.text] then
      syntax.fail(target.at, "cannot assign to the symbol %s: choose another name", target.text)
    end
    script.at, script.has_definitions = target.at, true
    script.session[target.text] = value
  elseif target.kind == "List" and script:is_list(value) and #value == #target then
    for i, part in ipairs(target) do
      store(script, part, value[i])
    end
  else
    syntax.fail(target.at, "only a name, or a list of names as long as the value, can be assigned")
  end
end

---@type fun(script: luapert.xact.Script, target: luapert.xact.Node, value: luapert.xact.Node)
local function set_print_as(script, target, value)
  local text = script:value(value)
  if #target ~= 1 or target[1].kind ~= "symbol" or type(text) ~= "string" then
    syntax.fail(target.at, 'expected a name and a string, as in PrintAs[h] ^= "H"')
  elseif definitions.is_plain(text) then
    script.at = target.at
    script.internal.set_print_as(syntax.session_name(target[1].text), text)
  end
end

---@type fun(script: luapert.xact.Script, target: luapert.xact.Node, body: luapert.xact.Node)
local function define_function(script, target, body)
  local name, parameters = target.head.text, {}
  for i, pattern in ipairs(target) do
    parameters[i] = pattern.kind == "blank" and pattern.text:match("^([^_]+)_$")
    if not parameters[i] or parameters[parameters[i]] then
      syntax.fail(pattern.at, "each argument in the definition of %s must be a new name_", name)
    end
    parameters[parameters[i]] = true
  end
  local depth = 0
  store(script, target.head, function(...)
    local count = select("#", ...)
    if count ~= #parameters then
      syntax.fail(script.at, "%s is defined for %d arguments, not %d", name, #parameters, count)
    elseif depth == DEEPEST_RECURSION then
      syntax.fail(target.at, "%s calls itself without end", name)
    end
    local bindings = {}
    for i, parameter in ipairs(parameters) do
      bindings[parameter] = select(i, ...)
    end
    depth = depth + 1
    local value = script:value_with(bindings, body)
    depth = depth - 1
    return value
  end)
end

---@type fun(script: luapert.xact.Script, node: luapert.xact.Node, name: string)
local function define_tensor_values(script, node, name)
  local tensor, order = truncation.read(script, node[1], node[2])
  if not tensor then
    local message =
      "the only definition (%s) that a tensor may have is %s[LI[n_], ___] := 0 /; n > 1"
    syntax.fail(node.at, message .. ", with any bound", node.text, name)
  end
  script.at = node.at
  script.commands.TruncatePerturbation(tensor, order)
end

---@type luapert.xact.Rule
local function assign(script, node)
  local target, value = node[1], node[2]
  local head = syntax.head_name(target.kind == "Condition" and target[1] or target)
  if target.kind == "symbol" and target.text:find("^%$") then
    change_setting(script, target, value)
  elseif head == "PrintAs" then
    set_print_as(script, target, value)
  elseif script.internal.kind(script.symbols[head]) == "tensor" then
    define_tensor_values(script, node, head)
  elseif node.kind == "Set" and not head then
    local result = script:release(script:value(value), value)
    store(script, target, result)
    return result
  elseif not DISPLAY_FUNCTIONS[head] then
    local is_function = node.kind == "SetDelayed" and syntax.head_name(target)
    if not is_function or script.symbols[head] or script:is_built_in(head) then
      syntax.fail(
        node.at,
        "this definition (%s) of %s is not supported",
        node.text,
        head or "a value"
      )
    end
    define_function(script, target, value)
  end
end

---@type table<string, luapert.xact.Rule>
local rules = { Set = assign, SetDelayed = assign, UpSet = assign, UpSetDelayed = assign }

-- In h /: h[...] := 0, the tag only says where Mathematica stores the definition.
function rules.TagSet(script, node)
  return node[2].kind:find("Set") and script:value(node[2]) or script:refuse(node)
end

-- x += y is x = x + y, and so on.
for kind, operation in pairs {
  AddTo = function(x, y)
    return { kind = "Plus", x, y }
  end,
  SubtractFrom = function(x, y)
    return { kind = "Plus", x, { kind = "Minus", at = y.at, y } }
  end,
  TimesBy = function(x, y)
    return { kind = "Times", x, y }
  end,
  DivideBy = function(x, y)
    return { kind = "Divide", x, y }
  end,
  ApplyTo = function(x, y)
    return { kind = "call", head = y, x }
  end,
} do
  rules[kind] = function(script, node)
    local value = operation(node[1], node[2])
    value.at = node.at
    return assign(script, { kind = "Set", at = node.at, text = node.text, node[1], value })
  end
end

return rules
