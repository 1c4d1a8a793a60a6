-- Runs a straight-line xAct script. Its variables are the session's, and a name that it does not
-- define means the session's command. Whatever it cannot run is an error, and is never skipped.

local Evaluator = require("luapert.xact.evaluator")
local assignment_rules = require("luapert.xact.assignment")
local builtins = require("luapert.xact.builtins")
local definitions = require("luapert.xact.definitions")
local options = require("luapert.xact.options")
local replacements = require("luapert.xact.rules")
local sessions = require("luapert.session")
local syntax = require("luapert.wolfram.syntax")
local tables = require("luapert.tables")

---@class luapert.xact.Script: luapert.xact.Evaluator
---@field session table
---@field print_line fun(line: string)
---@field results any[] Those of the statements so far, for %.
---@field bindings table<string, any> The arguments of the function that is running.
---@field settings table<string, any> Such as $PrePrint.
---@field curried table<function, true> Those that threaded commands have returned.
---@field statement luapert.xact.Node The one that is running.
---@field has_definitions? boolean
---@field has_quit? boolean
local Script = Evaluator.extend()
local rules = Script.rules

local NULL = setmetatable({}, { __name = "Null" })
local CONSTANTS = { True = true, False = false, Null = NULL }

-- An equation that is not known to hold stays as its two sides, as it does in Mathematica.
local Equation = { __name = "Equation" }

---@type fun(self: luapert.xact.Script, value: any): boolean
function Script.is_list(_, value)
  return tables.is_list(value)
end

---@type fun(self: luapert.xact.Script, value: any): boolean
function Script.is_equation(_, value)
  return getmetatable(value) == Equation
end

---The facts of each slot of a tensor or a derivative, or false for a label; nil for any other name.
---@type fun(self: luapert.xact.Script, name: string?): table[]?
function Script:slots_of(name)
  local symbol = name and self:meaning(name)
  local kind = self.internal.kind(symbol)
  if kind == "tensor" and symbol ~= self.commands.delta then
    return self.internal.tensor_facts(symbol)
  end
  local ricci = kind == "derivative" and self.symbols["Ricci" .. tostring(symbol)]
  return ricci and { self.internal.tensor_facts(ricci)[1] } or nil
end

---@type fun(self: luapert.xact.Script, value: any): string
function Script:describe(value)
  return value == NULL and "Null"
    or self:is_equation(value) and "an equation"
    or Evaluator.describe(self, value)
end

---Whether a name is that of a symbol, a variable or an argument.
---@type fun(self: luapert.xact.Script, name: string): boolean
function Script:is_taken(name)
  return self.bindings[name] ~= nil
    or self.symbols[name] ~= nil
    or rawget(self.session, name) ~= nil
end

---@type fun(self: luapert.xact.Script, name: string): boolean
function Script:is_built_in(name)
  return (builtins.functions[name] or builtins.forms[name] or self.commands[name]) ~= nil
end

---@type fun(self: luapert.xact.Script, name: string): any
function Script:look_up(name)
  local variable = rawget(self.session, name)
  if variable ~= nil then
    return variable
  elseif CONSTANTS[name] ~= nil then
    return CONSTANTS[name]
  end
  local builtin = builtins.functions[name]
  return builtin and function(...)
    return builtin(self, ...)
  end or self.settings[name] or self.commands[name]
end

---@type fun(self: luapert.xact.Script, name: string): any
function Script:meaning(name)
  local bound = self.bindings[name]
  if bound ~= nil then
    return bound
  end
  return Evaluator.meaning(self, name)
end

---@type luapert.xact.Rule
function Script:value(node)
  local value = Evaluator.value(self, node)
  return value == nil and NULL or value
end

---@type fun(self: luapert.xact.Script, bindings: table<string, any>, node: luapert.xact.Node): any
function Script:value_with(bindings, node)
  local outer_bindings, outer_known = self.bindings, self.known
  self.bindings, self.known = bindings, {}
  local value = self:value(node)
  self.bindings, self.known = outer_bindings, outer_known
  return value
end

---@type fun(self: luapert.xact.Script, node: luapert.xact.Node): boolean
function Script:is_constant(node)
  if node.kind == "symbol" then
    local name = node.text
    local dummy = self.nameless[name] or self.context.numbered_indices[name]
    return self.bindings[name] == nil
      and rawget(self.session, name) == nil
      and (self.symbols[name] or dummy or self.context.in_text[name]) ~= nil
  end
  for _, part in ipairs(node) do
    if not self:is_constant(part) then
      return false
    end
  end
  return not node.head or self:is_constant(node.head)
end

---@type fun(self: luapert.xact.Script, value: any, node: luapert.xact.Node): any
function Script:release(value, node)
  if not (self:is_list(value) or self:is_equation(value)) then
    return Evaluator.release(self, value, node)
  end
  self:tick()
  local released = {}
  for key, item in pairs(value) do
    released[key] = self:release(item, node)
  end
  return setmetatable(released, getmetatable(value))
end

---Runs the session's command of the same name as the call.
---@type fun(self: luapert.xact.Script, call: luapert.xact.Node, ...: any)
function Script:define(call, ...)
  self.at, self.has_definitions = call.at, true
  self.commands[call.head.text](...)
end

---@type fun(self: luapert.xact.Script, left: any, right: any): any
function Script:equation(left, right)
  if left == right then
    return true
  end
  local function is_number(side)
    return #side < 2 and not self.commands.InputForm(side):find("[^%d/-]")
  end
  return not (is_number(left) and is_number(right)) and setmetatable({ left, right }, Equation)
end

---Whether a command acts on each item of a list, and on each side of an equation. So do the
---functions that it returns, such as FullSimplification[].
---@type fun(self: luapert.xact.Script, callee: any): boolean
function Script:is_threaded(callee)
  for name in pairs(self.context.sidewise) do
    if rawget(self.commands, name) == callee then
      return true
    end
  end
  return self.curried[callee] or false
end

---@type fun(self: luapert.xact.Script, callee: any, arguments: any[], node: luapert.xact.Node): any
function Script:apply(callee, arguments, node)
  local first = arguments[1]
  local is_equation = self:is_equation(first)
  if (is_equation or self:is_list(first)) and self:is_threaded(callee) then
    local results = {}
    for i, item in ipairs(first) do
      results[i] = self:apply(callee, { item, table.unpack(arguments, 2) }, node)
    end
    return not is_equation and results or self:equation(results[1], results[2])
  end
  local value = Evaluator.apply(self, callee, arguments, node)
  if type(value) == "function" and self:is_threaded(callee) then
    self.curried[value] = true
  end
  return value == nil and NULL or value
end

---A value in InputForm. A string at the top has no quotes, as in a notebook.
---@type fun(self: luapert.xact.Script, value: any, node: luapert.xact.Node): string
function Script:text_of(value, node)
  if type(value) == "boolean" then
    return value and "True" or "False"
  elseif value == NULL then
    return "Null"
  elseif self.internal.kind(value) == "expression" then
    return self.commands.InputForm(self:release(value, node))
  elseif type(value) == "table" and (getmetatable(value) or {}).__name == "luapert.Rule" then
    return self.commands.InputForm(value[1]) .. " -> " .. self.commands.InputForm(value[2])
  elseif type(value) == "function" then
    return "Function[...]"
  elseif not (self:is_list(value) or self:is_equation(value)) then
    return type(value) == "string" and value or (tostring(value):gsub("%(", "["):gsub("%)", "]"))
  end
  local items = {}
  for i, item in ipairs(value) do
    self:tick()
    items[i] = type(item) == "string" and '"' .. item:gsub('["\\]', "\\%0") .. '"'
      or self:text_of(item, node)
  end
  return self:is_list(value) and "{" .. table.concat(items, ", ") .. "}"
    or table.concat(items, " == ")
end

for kind, rule in pairs(assignment_rules) do
  rules[kind] = rule
end

function rules.string(_, node)
  return node.text
end

function rules.nothing() end

function rules:get(node)
  return builtins.forms.Get(self, { at = node.at, { kind = "string", text = node.text } })
end

function rules:out(node)
  local number = tonumber(node.text:sub(2)) or #self.results + 1 - #node.text
  if self.results[number] == nil then
    syntax.fail(node.at, "%s refers to no earlier result", node.text)
  end
  return self.results[number]
end

---The value is that of the last part, even if a `;` hides it, since that is what % recalls.
function rules:CompoundExpression(node)
  local value
  for _, part in ipairs(node) do
    if part.kind ~= "nothing" and not self.has_quit then
      value = self:value(part)
    end
  end
  if node[#node].kind ~= "nothing" or node == self.statement then
    return value
  end
end

function rules:Equal(node)
  local left, right = self:operand(node[1]), self:operand(node[2])
  self.at = node.at
  return self:equation(left, right)
end

function rules:SameQ(node)
  return self:text_of(self:value(node[1]), node) == self:text_of(self:value(node[2]), node)
end

function rules:UnsameQ(node)
  return not rules.SameQ(self, node)
end

function rules:Function(node)
  local outer = self.bindings
  return function(...)
    local bindings = setmetatable({ ["#"] = ... }, { __index = outer })
    for i, argument in ipairs { ... } do
      bindings["#" .. i] = argument
    end
    return self:value_with(bindings, node[1])
  end
end

function rules:slot(node)
  if self.bindings[node.text] == nil then
    syntax.fail(node.at, "%s has no value here", node.text)
  end
  return self.bindings[node.text]
end

rules.Rule, rules.RuleDelayed = replacements.rule, replacements.rule

function rules.known(_, node)
  return node.value
end

-- These operators are calls of the function or command that has their name.
for kind in ("Factorial Map Part ReplaceAll ReplaceRepeated StringJoin"):gmatch("%a+") do
  rules[kind] = function(self, node)
    local callee = self:look_up(kind) or self:refuse(node)
    return self:apply(callee, self:arguments(callee, node), node)
  end
end

---A call with options, which the command gets as a last table.
---@type luapert.xact.Rule
function Script:call_with_options(node)
  local callee = self:callee(node.head)
  local call, given = options.split(self, node)
  local arguments, first = self:arguments(callee, call), options.first(given)
  if not first then
    return self:apply(callee, arguments, node)
  end
  local values = {}
  local fault, value = self:attempt(function()
    for name, option in pairs(given) do
      values[name] = self:value(option)
    end
    return self:apply(callee, table.move({ values }, 1, 1, #arguments + 1, arguments), node)
  end)
  if fault then
    syntax.fail(fault.at, "with the option %s: %s", first, fault.message)
  end
  return value
end

function rules:call(node)
  local name, last = syntax.head_name(node), node[#node]
  if name and not self:is_taken(name) then
    local form = definitions.forms[name] or builtins.forms[name]
    if form then
      return form(self, node)
    elseif name:find("^Def%u") then
      node = definitions.with_new_names(self, node)
    end
  end
  if last and (last.kind == "Rule" or last.kind == "RuleDelayed") then
    return self:call_with_options(node)
  end
  return Evaluator.rules.call(self, node)
end

---@type luapert.xact.Rule
function Script:callee(node)
  if node.kind == "symbol" and self:meaning(node.text) == nil then
    syntax.fail(node.at, "%s is not defined, nor a supported command", node.text)
  end
  return node.kind == "symbol" and self.bindings[node.text] or Evaluator.callee(self, node)
end

---@param statement luapert.xact.Node
function Script:execute(statement)
  self.statement, self.known, self.started = statement, {}, self.internal.start_clock()
  local value = self:release(self:value(statement), statement)
  table.insert(self.results, value)
  local is_hidden = statement.kind == "CompoundExpression"
    and statement[#statement].kind == "nothing"
  if value ~= NULL and not is_hidden then
    local prepare = self.settings["$PrePrint"]
    self.print_line(
      self:text_of(prepare and self:apply(prepare, { value }, statement) or value, statement)
    )
  end
end

local M = {}

---Runs a script, and prints each result that no `;` hides. An error begins with "filename:line:".
---@param session table
---@param bytes string
---@param filename string
---@param print_line fun(line: string)
function M.run(session, bytes, filename, print_line)
  local text = require("luapert.source").decode(bytes, filename, "wolfram")
  local script = Evaluator.new(assert(sessions.context(session), "not a session"), Script)
  script.session, script.print_line = session, print_line
  script.results, script.bindings, script.settings, script.curried = {}, {}, {}, {}
  local fault = script:attempt(function()
    script.internal.expect_text(#text, true)
    for _, statement in ipairs(syntax.statements(text)) do
      if not script.has_quit then
        script:execute(statement)
      end
    end
  end)
  if fault then
    local line = syntax.locate(text, fault.at)
    error(("%s:%d: %s"):format(filename, line, script.internal.printable(fault.message)), 0)
  end
end

return M
