-- Reads a long sum of products without building its tree. Such a sum repeats few different pieces,
-- like h[LI[1], a, b], so each is parsed and evaluated once. bindings/commands/long_sum.c does
-- the rest.

local syntax = require("luapert.wolfram.syntax")

local SHORTEST = 1024

-- The kinds of node that bind as tightly as a factor. The cuts are made at ASCII operators, so only
-- a piece with other characters can be of a kind that makes them wrong.
local FACTORS = { call = true, symbol = true, integer = true, Power = true, Divide = true }

---@param piece string
---@param factors table the nodes that the pieces share
---@return luapert.xact.Node?
local function tree_of(piece, factors)
  local is_parsed, tree = pcall(syntax.expression, piece, factors)
  if not is_parsed and type(tree) ~= "table" then
    error(tree, 0)
  end
  local is_factor = is_parsed
    and tree.kind ~= "Equal"
    and (FACTORS[tree.kind] or piece:find("^%b()$") or not piece:find("[\\\x80-\xFF]"))
  return is_factor and tree or nil
end

---@param reader luapert.xact.Evaluator
---@param text string
---@return any? sum nil if the text must be read the usual way
return function(reader, text)
  local internal = reader.internal
  if #text < SHORTEST then
    return nil
  end
  local pieces, places = internal.pieces_of_sum(text)
  if not pieces then
    return nil
  end
  local values, factors = {}, {}
  for _, piece in ipairs(pieces) do
    internal.expect_text(#piece, true)
    local tree = tree_of(piece, factors)
    if not tree then
      return nil
    end
    local fault, value = reader:attempt(function()
      return reader:operand(tree)
    end)
    if fault then
      syntax.fail(places[piece] + fault.at - 1, "%s", fault.message)
    elseif internal.remembers_dummies(value) then
      return nil
    end
    values[piece] = value
  end
  reader.at = 1
  return internal.sum_of_pieces(text, values, reader)
end
