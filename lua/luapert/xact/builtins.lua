-- The functions of Mathematica and xAct that a script may use and that are not session commands.
-- A form gets its call unevaluated. A function gets the script, and the values of its arguments.

local options = require("luapert.xact.options")
local rules = require("luapert.xact.rules")
local syntax = require("luapert.wolfram.syntax")

local LONGEST_LIST, LONGEST_STRING = 1 << 24, 1 << 26

---@type table<string, luapert.xact.Rule>
local forms = {}
---@type table<string, fun(script: luapert.xact.Script, ...: any): any>
local functions = {}

---Adds a function of a fixed number of arguments.
---@param name string
---@param count integer
---@param body function
local function define(name, count, body)
  functions[name] = function(script, ...)
    if select("#", ...) ~= count then
      syntax.fail(
        script.at,
        "%s is supported only with %d argument%s",
        name,
        count,
        count == 1 and "" or "s"
      )
    end
    return body(script, ...)
  end
end

---@type fun(script: luapert.xact.Script, name: string, value: any): any[]
local function check_list(script, name, value)
  if not script:is_list(value) then
    syntax.fail(
      script.at,
      "%s is supported only on a list, not on %s",
      name,
      script:describe(value)
    )
  end
  return value
end

---@type fun(script: luapert.xact.Script, list: any[], items: any[])
local function append(script, list, items)
  if #list + #items > LONGEST_LIST then
    syntax.fail(script.at, "past the limit of %d items in a list", LONGEST_LIST)
  end
  script:tick()
  table.move(items, 1, #items, #list + 1, list)
end

-- Every expression is already expanded, has reduced coefficients, and has dummies with no names.
for name in
  ([[
  BreakScalars Dispatch Evaluate Expand ExpandAll Factor FullSimplify HoldPattern Identity InputForm
  Normal PutScalar Quiet SameDummies ScreenDollarIndices Short Simplify Together
]]):gmatch("%a+")
do
  define(name, 1, function(_, value)
    return value
  end)
end

define("Simplification", 1, function(script, value)
  return script:apply(script.commands.ToCanonical, { value }, { at = script.at })
end)

define("Dagger", 1, function(script, value)
  return script:apply(script.commands.Conjugate, { value }, { at = script.at })
end)

define("StrongGenSet", 2, function(_, _, generators)
  return generators
end)

define("ToString", 1, function(script, value)
  return script:text_of(value, { at = script.at })
end)

-- The length of one term would count its factors, in a form that only Mathematica knows.
define("Length", 1, function(script, value)
  local is_sum = script.internal.kind(value) == "expression" and #value ~= 1
  if not (is_sum or math.type(value) or script:is_list(value)) then
    syntax.fail(script.at, "Length is supported only on a list, a number or a sum of several terms")
  end
  return math.type(value) and 0 or #value
end)

define("Total", 1, function(script, list)
  return script.commands.Sum(check_list(script, "Total", list))
end)

---Multiplies by halves, since one factor at a time would take quadratic time.
---@type fun(script: luapert.xact.Script, first: integer, last: integer): any
local function product_of_range(script, first, last)
  if first >= last then
    return script.commands.Rational(first)
  end
  script:tick()
  local middle = first + (last - first) // 2
  return product_of_range(script, first, middle) * product_of_range(script, middle + 1, last)
end

define("Factorial", 1, function(script, number)
  if not math.type(number) or number < 0 then
    syntax.fail(script.at, "a factorial needs an integer that is not negative")
  end
  return product_of_range(script, 1, number)
end)

define("Map", 2, function(script, callee, list)
  local results, place = {}, { at = script.at }
  for i, item in ipairs(check_list(script, "Map", list)) do
    results[i] = script:apply(callee, { item }, place)
  end
  return results
end)

-- The terms of a sum are in another order here, so only a list has parts.
function functions.Part(script, value, ...)
  for _, number in ipairs { ... } do
    local list = check_list(script, "Part", value)
    value = list[math.type(number) and (number < 0 and #list + 1 + number or number)]
    if value == nil then
      syntax.fail(script.at, "a list of %d has no part %s", #list, script:describe(number))
    end
  end
  return value
end

for name, number in pairs { First = 1, Last = -1 } do
  define(name, 1, function(script, list)
    return functions.Part(script, check_list(script, name, list), number)
  end)
end

function functions.Zero()
  return 0
end

function functions.Join(script, ...)
  local joined = {}
  for _, list in ipairs { ... } do
    append(script, joined, check_list(script, "Join", list))
  end
  return joined
end

define("Flatten", 1, function(script, list)
  local flat = {}
  for _, item in ipairs(check_list(script, "Flatten", list)) do
    append(script, flat, script:is_list(item) and functions.Flatten(script, item) or { item })
  end
  return flat
end)

function functions.StringJoin(script, ...)
  local length = 0
  for _, piece in ipairs { ... } do
    if type(piece) ~= "string" then
      syntax.fail(script.at, "only strings can be joined, not %s", script:describe(piece))
    end
    length = length + #piece
  end
  if length > LONGEST_STRING then
    syntax.fail(script.at, "past the limit of %d bytes in a string", LONGEST_STRING)
  end
  return table.concat { ... }
end

function functions.Print(script, ...)
  local pieces, place = {}, { at = script.at }
  for i, value in ipairs { ... } do
    pieces[i] = script:text_of(value, place)
  end
  script.print_line(table.concat(pieces))
end

-- Mathematica's iterator {eps, 0, n} becomes the session's two arguments.
function functions.Series(script, value, range, ...)
  if not script:is_list(range) then
    return script.commands.Series(value, range, ...)
  elseif #range ~= 3 or range[2] ~= 0 or ... then
    syntax.fail(script.at, "Series is supported only about zero, as in Series[x, {eps, 0, 2}]")
  end
  return script.commands.Series(value, range[1], range[3])
end

-- A last function is meant for each coefficient. One that only simplifies may act on the whole.
function functions.Collect(script, value, ...)
  local variables = { ... }
  if type(variables[#variables]) == "function" then
    local place = { at = script.at }
    local simplified = script:apply(table.remove(variables), { value }, place)
    if script:expression(simplified, place) ~= script:expression(value, place) then
      syntax.fail(place.at, "the function in Collect is supported only if it keeps the value")
    end
    value = simplified
  end
  return script.commands.Collect(value, table.unpack(variables))
end

forms.MakeRule = rules.make_rule
for name, form in pairs(require("luapert.xact.xtras")) do
  forms[name] = form
end

-- Function[x, body] or Function[{x, y}, body]
function forms.Function(script, call)
  local parameters, outer =
    call[1] and (call[1].kind == "List" and call[1] or { call[1] }), script.bindings
  if #call ~= 2 then
    syntax.fail(call.at, "expected Function[x, body] or Function[{x, y}, body]")
  end
  return function(...)
    local bindings, arguments = setmetatable({}, { __index = outer }), { ... }
    for i, parameter in ipairs(parameters) do
      if parameter.kind ~= "symbol" or arguments[i] == nil then
        syntax.fail(parameter.at, "each parameter of a Function must be a name, and get a value")
      end
      bindings[parameter.text] = arguments[i]
    end
    return script:value_with(bindings, call[2])
  end
end

function forms.Sum(_, call)
  syntax.fail(call.at, "Sum is not supported: write out the terms, or use Total on a list")
end

function forms.Get(_, call)
  local package = #call == 1 and call[1].kind == "string" and call[1].text
  if not (package and package:find("^xAct[`/]")) then
    syntax.fail(call.at, "cannot load %s: only xAct's own packages are known", package or "this")
  end
end
forms.Needs = forms.Get

-- There are no messages to switch off, and no attributes.
for _, name in ipairs { "Off", "On", "Protect", "Unprotect" } do
  forms[name] = function() end
end

function forms.SetOptions(script, node)
  local call, given = options.split(script, node)
  if #call ~= 1 or call[1].kind ~= "symbol" then
    syntax.fail(call.at, "expected a command and its options, as in SetOptions[f, name -> value]")
  end
  options.refuse(call[1].text, given)
end

function forms.Clear(script, call)
  for _, target in ipairs(call) do
    if target.kind == "symbol" then
      script.at = target.at
      if script:is_taken(target.text) then
        script.session[target.text] = nil
      end
    elseif target.text ~= "Global`*" or script.has_definitions then
      syntax.fail(
        target.at,
        '%s takes variables, or "Global`*" before any definition',
        call.head.text
      )
    end
  end
end
forms.ClearAll = forms.Clear

function forms.Quit(script, call)
  if #call > 0 and script:value(call[1]) ~= 0 then
    syntax.fail(call.at, "the script has called %s with a status other than 0", call.head.text)
  end
  script.has_quit = true
end
forms.Exit = forms.Quit

return { forms = forms, functions = functions }
