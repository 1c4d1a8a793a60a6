-- xAct's spelling of the derivative by parameters, which InputForm writes.

---@param context luapert.Context
---@return table<string, function>
return function(context)
  local differentiate = context.commands.D
  return {
    ParamD = function(...)
      local parameters = table.pack(...)
      differentiate(0, ...) -- which checks them now
      return function(x)
        return differentiate(x, table.unpack(parameters, 1, parameters.n))
      end
    end,
  }
end
