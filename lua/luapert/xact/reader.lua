-- Evaluates the text that is given to Parse. Such text is data: it sees the session's symbols and
-- the commands that only compute, and neither its variables nor anything that has an effect.

local Evaluator = require("luapert.xact.evaluator")
local long_sum = require("luapert.xact.long_sum")
local syntax = require("luapert.wolfram.syntax")

---@class luapert.xact.Reader: luapert.xact.Evaluator
local Reader = Evaluator.extend()

---@param name string
---@return any
function Reader:look_up(name)
  local command = self.commands[name]
  if command and not self.context.in_text[name] and not self.symbols[name] then
    syntax.fail(self.at, "text may not call %s", name)
  end
  return self.context.in_text[name] and command or nil
end

---@param context luapert.Context
---@param text string
---@return luapert.xact.Fault? fault
---@return any value an expression, or a boolean for an equation
return function(context, text)
  local reader = Evaluator.new(context, Reader)
  reader.started = context.internal.start_clock()
  return reader:attempt(function()
    local sum = long_sum(reader, text)
    if sum then
      return reader:release(sum, { at = 1 })
    end
    reader.at = 1
    context.internal.expect_text(#text, true)
    local tree = syntax.expression(text)
    if tree.kind == "Equal" then
      return reader:value(tree)
    end
    return reader:release(reader:operand(tree), tree)
  end)
end
