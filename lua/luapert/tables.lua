-- The tables of components that commands return. They are plain nested lists, with a metatable that
-- adds operators and methods. Every session needs it, so the operators load on first use.

local M = {}

local NAME = "luapert.Components"

---Whether a value is a table of components, or a table with no metatable.
---@param value any
---@return boolean
function M.is_list(value)
  local metatable = getmetatable(value)
  return type(value) == "table"
    and (not metatable or type(metatable) == "table" and metatable.__name == NAME)
end

---@param context luapert.Context
---@return table
function M.metatable(context)
  local metatable = { __name = NAME }
  for _, event in ipairs { "add", "sub", "unm", "mul", "div", "eq", "concat", "tostring" } do
    metatable["__" .. event] = function(x, y)
      return require("luapert.table_operators")[event](context, x, y)
    end
  end
  function metatable.__index(_, name)
    if type(name) == "string" and name:find("^%u") then
      return context.commands[name]
    end
  end
  return metatable
end

return M
