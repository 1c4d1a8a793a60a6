-- Tab completion. It looks values up but calls nothing, so it never starts a computation.
local manual = require("luapert.manual")

local KEYWORDS = "else elseif false function local repeat return then true until while"
local MOST_LISTED = 120

---@param names table<string, true>
---@param container any
local function add_keys(names, container)
  for key in pairs(type(container) == "table" and container or {}) do
    if type(key) == "string" and key:find("^[%a_][%w_]*$") then
      names[key] = true
    end
  end
end

--- The value of a path such as "t.x" or "Out[3]", or nil.
---@param path string
---@param session table
---@return any
local function look_up(path, session)
  local chunk = load("return " .. path, "=path", "t", session)
  local found, value = pcall(chunk or error)
  return found and value or nil
end

--- The set of names that may follow `before`.
---@param before string
---@param session table
---@return table<string, true>
local function names_after(before, session)
  local names = {}
  local path, separator = before:match("([%w_.%[%]]*)([.:])$")
  if not path or before:find("%.%.$") then
    add_keys(names, session)
    add_keys(names, _G)
    for keyword in KEYWORDS:gmatch("%a+") do
      names[keyword] = true
    end
    return names
  end
  local owner = look_up(path, session)
  if type(owner) == "table" then
    add_keys(names, owner)
  elseif type(owner) == "string" or io.type(owner) then
    add_keys(names, getmetatable(owner).__index)
  elseif separator == ":" then -- also after a call, whose result is most likely an expression
    for _, entry in ipairs(manual.entries()) do
      names[entry.name] = manual.is_method(entry) or nil
    end
  end
  return names
end

---@param names table<string, true>
---@param start string
---@return string[] sorted
local function matching(names, start)
  local matches = {}
  for name in pairs(names) do
    if name:sub(1, #start) == start then
      matches[#matches + 1] = name
    end
  end
  table.sort(matches)
  return matches
end

---@param first string
---@param last string
---@return string
local function common_start(first, last)
  local length = 0
  while length < #first and first:byte(length + 1) == last:byte(length + 1) do
    length = length + 1
  end
  return first:sub(1, length)
end

---@param names string[]
---@param width integer
---@return string
local function in_columns(names, width)
  local shown, widest = math.min(#names, MOST_LISTED), 0
  for i = 1, shown do
    widest = math.max(widest, #names[i] + 2)
  end
  local row_count = math.ceil(shown / math.max(width // widest, 1))
  local rows = {}
  for i = 1, shown do
    local row = (i - 1) % row_count + 1
    rows[row] = (rows[row] or "") .. names[i] .. (" "):rep(widest - #names[i])
  end
  rows[#rows + 1] = shown < #names and ("… and %d more"):format(#names - shown) or nil
  return table.concat(rows, "\n")
end

---@param typed string the line up to the cursor
---@param session table
---@param width integer
---@return string? insertion
---@return string? listing of the candidates, where they share nothing more
return function(typed, session, width)
  if typed:find("^%s*$") or typed:find("%s$") then
    return "  " -- pasted code may be laid out with tabs
  end
  local before, start = typed:match("^(.-)([%w_]*)$")
  local matches = matching(names_after(before, session), start)
  if #matches == 0 then
    return nil
  end
  local insertion = common_start(matches[1], matches[#matches]):sub(#start + 1)
  return insertion, insertion == "" and #matches > 1 and in_columns(matches, width) or nil
end
