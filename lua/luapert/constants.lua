-- Pi and I, which a session makes when one of them is first used.

---@param context luapert.Context
return function(context)
  return { Pi = context.internal.pi(), I = context.internal.imaginary_unit() }
end
