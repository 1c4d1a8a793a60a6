-- What the flag `entrywise` gives a command that is written in Lua.

---Extends a command to nested lists of expressions.
---@param context luapert.Context
---@param command function
---@return function
return function(context, command)
  local function map(entry, ...)
    if type(entry) ~= "table" then
      return (command(entry, ...))
    end
    for i, item in ipairs(entry) do
      entry[i] = map(item, ...)
    end
    return entry
  end
  return function(x, ...)
    return map(context.internal.copy_entries(x), ...)
  end
end
