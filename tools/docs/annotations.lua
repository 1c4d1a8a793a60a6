-- The reference as LuaCATS annotations. Commands are declared as globals, which is how a script
-- sees them, and as fields of a session.
local manual = require("luapert.manual")

local HEAD = [[
---@meta luapert
-- Written by `make docs` from lua/luapert/reference/. Edit the entries there.

--- An immutable sum of terms. `x[i]` is a term, and `#x` their number.
---@class Expression
---@field [integer] Expression
---@operator add(Expression|number): Expression
---@operator sub(Expression|number): Expression
---@operator mul(Expression|number): Expression
---@operator div(Expression|number): Expression
---@operator pow(Expression|number): Expression
---@operator unm: Expression
---@operator len: integer
local Expression = {}

--- `a` is an upper index, and `-a` a lower one.
---@class Index
---@operator unm: Index

---@class Chart

---@class Tensor
---@overload fun(...: Index|Label): Expression

--- `CD(-a)(x)` is a derivative of `x`.
---@class Connection
---@overload fun(index: Index): fun(x: Expression|number): Expression

---@class ScalarFunction
---@overload fun(...: Expression|number): Expression

--- The commands, and the symbols defined so far.
---@class Session
---@field [string] any
local Session = {}]]

local TAIL = [[
local luapert = {}

--- A new session, independent of all others.
---@return Session
function luapert.session() end

return luapert
]]

--- The capitalised types that entries use and HEAD does not describe.
local function other_classes()
  local classes, seen = {}, {}
  for _, entry in ipairs(manual.entries()) do
    local types = manual.signature(entry):sub(#entry.name + 1):gsub('"[^"]*"', "")
    for name in types:gsub("[%w_]+%??:", ""):gmatch("%f[%w]%u%w*") do
      if not seen[name] and not HEAD:find("@class " .. name .. "\n") then
        classes[#classes + 1] = "---@class " .. name
      end
      seen[name] = true
    end
  end
  table.sort(classes)
  return table.concat(classes, "\n")
end

---@param type_name string
---@return string
local function widened(type_name)
  return type_name == "Expression" and "Expression|number" or type_name
end

---@param entry ReferenceEntry
local function declaration(entry)
  local text = manual.trim(entry.text) .. "\n\n```lua\n" .. manual.trim(entry.example) .. "\n```"
  local lines = { (("--- " .. text):gsub("\n", "\n--- "):gsub(" \n", "\n")) }
  if entry.params then
    local names = {}
    for i, param in ipairs(entry.params) do
      names[i] = param[1]:gsub("%?$", "")
      lines[#lines + 1] = ("---@param %s %s"):format(param[1], widened(param[2]))
    end
    lines[#lines + 1] = entry.returns and "---@return " .. entry.returns
    lines[#lines + 1] = ("function %s(%s) end"):format(entry.name, table.concat(names, ", "))
  else
    lines[#lines + 1] = ("---@type %s\n%s = nil"):format(entry.returns or "any", entry.name)
  end
  lines[#lines + 1] = ("Session.%s = %s"):format(entry.name, entry.name)
  if manual.is_method(entry) then
    lines[#lines + 1] = ("Expression.%s = %s"):format(entry.name, entry.name)
  end
  return table.concat(lines, "\n")
end

local blocks = { HEAD, other_classes() }
for _, entry in ipairs(manual.entries()) do
  blocks[#blocks + 1] = declaration(entry)
end
blocks[#blocks + 1] = TAIL
return table.concat(blocks, "\n\n")
