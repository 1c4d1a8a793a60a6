-- Compiles what was typed at the shell, or finds that it is unfinished.
local source = require("luapert.source")

local input = {}

--- A local would die with its input, so a leading `local` is dropped. For `local _ENV = ...` that
--- leaves an assignment to the chunk's environment, which the shell then adopts.
---@param code string
---@return string?
local function without_local(code)
  return code:match("^%s*local%s+(function%s.*)") or code:match("^%s*local%s+([%w_,%s]+=.*)")
end

--- `?word` is help("word"), as in a notebook.
---@param code string
---@return string
local function spell_out_help(code)
  local topic = code:match("^%s*%?+%s*(.-)%s*$")
  return topic and (topic == "" and "help()" or ("help(%q)"):format(topic)) or code
end

---@param problem string
---@return boolean
local function is_unfinished(problem)
  return problem:find("<eof>$") ~= nil
end

--- Whether the complaint about reading it as an expression shows that it was not meant as one.
---@param code string
---@param complaint string
---@return any
local function is_statement(code, complaint)
  local first_word = code:match("^%s*(%a+)%f[^%w_]")
  return complaint:find("<eof> expected") or first_word and complaint:find(first_word .. "'$")
end

--- Returns nothing if more lines may complete the text. Raises an error if none can.
---@param text string
---@param name string such as "In[3]"
---@param session table
---@return function? chunk
function input.compile(text, name, session)
  local code = spell_out_help(source.decode(text, name, "lua"))
  local chunk, as_expression = load("return " .. code, "=" .. name, "t", session)
  if chunk then
    return chunk
  end
  local statement, as_statement = load(without_local(code) or code, "=" .. name, "t", session)
  if statement or is_unfinished(as_expression) or is_unfinished(as_statement) then
    return statement
  end
  error(is_statement(code, as_expression) and as_statement or as_expression, 0)
end

--- Whether a final `;` hides the result. Lua itself tells: a return takes one `;`, and never two.
---@param text string
---@return boolean
function input.is_quiet(text)
  return load("return " .. text) ~= nil and not load("return " .. text .. "\n;")
end

return input
