-- The Parse command. LPeg is loaded by its first call, so a session works without it.

local source = require("luapert.source")

---@param context luapert.Context
return function(context)
  local internal = context.internal

  ---@param bytes string
  ---@return any
  local function Parse(bytes, ...)
    if type(bytes) ~= "string" or select("#", ...) > 0 then
      local culprit = type(bytes) == "string" and "several arguments" or internal.describe(bytes)
      internal.fail("Parse expects one string, not " .. culprit)
    end
    internal.expect_text(#bytes)
    local is_loaded, read = pcall(require, "luapert.xact.reader")
    if not is_loaded then
      internal.fail(read)
    end
    local is_decoded, text = pcall(source.decode, bytes, "Parse", "wolfram")
    if not is_decoded then
      internal.fail(text)
    end
    local fault, value = read(context, text)
    if fault then
      local line, column = require("luapert.wolfram.syntax").locate(text, fault.at)
      internal.fail(("Parse, line %d, column %d: %s"):format(line, column, fault.message))
    end
    return value
  end

  return { Parse = Parse }
end
