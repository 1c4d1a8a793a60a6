-- The arithmetic of tables of components. One operand may be plain nested lists.

local is_list = require("luapert.tables").is_list

local DEEPEST = 255

local M = {}

---Applies `combine` to the entries of `x`, and to those in the same places of `y` if there is one.
---@param context luapert.Context
---@param combine fun(x: any, y: any): any
---@param x any
---@param y any
---@param depth integer?
---@return any
function M.map(context, combine, x, y, depth)
  depth = depth or 0
  if y ~= nil and (is_list(x) ~= is_list(y) or is_list(x) and #x ~= #y) then
    context.internal.fail(
      "cannot add tables of components that differ in shape, nor a scalar to one"
    )
  elseif depth > DEEPEST then
    context.internal.fail(("the tables of components are nested more than %d deep"):format(DEEPEST))
  elseif not is_list(x) then
    return combine(math.type(x) and context.commands.Sum { x } or x, y)
  end
  local result = setmetatable({}, context.table_metatable)
  for i = 1, #x do
    result[i] = M.map(context, combine, x[i], y and y[i], depth + 1)
  end
  return result
end

---@alias luapert.TableOperator fun(context: luapert.Context, x: any, y: any): any

---@type luapert.TableOperator
function M.add(context, x, y)
  return M.map(context, function(left, right)
    return left + right
  end, x, y)
end

---@type luapert.TableOperator
function M.sub(context, x, y)
  return M.map(context, function(left, right)
    return left - right
  end, x, y)
end

---@type luapert.TableOperator
function M.unm(context, x)
  return M.mul(context, -1, x)
end

---@type luapert.TableOperator
function M.mul(context, x, y)
  if type(x) == "table" and type(y) == "table" then
    context.internal.fail("cannot multiply two tables of components: use Dot")
  elseif type(y) == "table" then
    x, y = y, x
  end
  return M.map(context, function(entry)
    return entry * y
  end, x)
end

---@type luapert.TableOperator
function M.div(context, x, y)
  if type(y) == "table" then
    context.internal.fail("cannot divide by a table of components: use Inverse")
  end
  return M.map(context, function(entry)
    return entry / y
  end, x)
end

---@type fun(context: luapert.Context, x: any, y: any, depth: integer?): boolean
function M.eq(context, x, y, depth)
  depth = depth or 0
  if type(x) ~= "table" or type(y) ~= "table" then
    local sum = context.commands.Sum
    return (math.type(x) and sum { x } or x) == (math.type(y) and sum { y } or y)
  elseif not (is_list(x) and is_list(y)) or #x ~= #y or depth > DEEPEST then
    return false
  end
  for i = 1, #x do
    if not M.eq(context, x[i], y[i], depth + 1) then
      return false
    end
  end
  return true
end

---A row stands on one line, and anything deeper has a line for each of its rows.
---@param x any
---@param depth integer
---@return string
local function text_of(x, depth)
  if not is_list(x) or depth > DEEPEST then
    return is_list(x) and "{…}" or tostring(x)
  end
  local pieces = {}
  for i, item in ipairs(x) do
    pieces[i] = text_of(item, depth + 1)
  end
  return "{" .. table.concat(pieces, is_list(x[1]) and ",\n" .. (" "):rep(depth) or ", ") .. "}"
end

---@type luapert.TableOperator
function M.tostring(_, x)
  return text_of(x, 1)
end

---@type luapert.TableOperator
function M.concat(_, x, y)
  return tostring(x) .. tostring(y)
end

return M
