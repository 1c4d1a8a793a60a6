-- How the shell writes a result: expressions as mathematics, and tables item by item.
local manual = require("luapert.manual")
local tables = require("luapert.tables")

local display = {}

local DEEPEST_TABLE, DEEPEST_COMPONENTS = 4, 8
local NARROWEST = 20

---@param text string
---@param columns integer
---@return string
local function indent(text, columns)
  return (text:gsub("\n", "\n" .. (" "):rep(columns)))
end

---@param x any
---@param options table
---@param width integer
---@return string
local function format_expression(x, options, width)
  local narrowed = {}
  for name, setting in pairs(options) do
    narrowed[name] = setting
  end
  narrowed.Width = math.max(width, NARROWEST)
  return x:Format(narrowed)
end

--- The keys of the list part in order, then the others by name; and the length of the list part.
---@param items table
---@return any[] keys
---@return integer length
local function sorted_keys(items)
  local keys, others = {}, {}
  while rawget(items, #keys + 1) ~= nil do
    keys[#keys + 1] = #keys + 1
  end
  local length = #keys
  for key in next, items do
    if not keys[key] then
      others[#others + 1] = key
    end
  end
  table.sort(others, function(first, second)
    return tostring(first) < tostring(second)
  end)
  return table.move(others, 1, #others, length + 1, keys), length
end

--- A string as Lua reads it. The keys of a loaded file may hold any bytes.
---@param text string
---@return string
local function quoted(text)
  local function escaped(bytes)
    return (bytes:gsub(".", function(byte)
      return ("\\x%02X"):format(byte:byte())
    end))
  end
  return (("%q"):format(text):gsub(utf8.len(text) and "\xC2[\x80-\x9F]" or "[\x80-\xFF]", escaped))
end

---@param key any
---@return string
local function key_label(key)
  if type(key) ~= "string" then
    return ("[%s] = "):format(key)
  end
  return key:find("^[%a_][%w_]*$") and key .. " = " or ("[%s] = "):format(quoted(key))
end

---@param text string
---@return integer
local function visible_width(text)
  local plain = text:gsub("\27%[[%d;]*m", "")
  return utf8.len(plain) or #plain
end

local format_value

--- The rank of a table of components, which has `size` entries at each level; or nil.
---@param items any
---@param size integer
---@param depth integer
---@return integer?
local function rank_of(items, size, depth)
  if getmetatable(items) == "luapert.Expression" then
    return 0
  elseif not tables.is_list(items) or depth > DEEPEST_COMPONENTS then
    return nil
  end
  local keys, length = sorted_keys(items)
  local rank = #keys == size and length == size and rank_of(items[1], size, depth + 1)
  for i = 2, size do
    rank = rank and rank_of(items[i], size, depth + 1) == rank and rank
  end
  return rank and rank + 1 or nil
end

---@param items any
---@param place string
---@param found { label: string, value: any }[]
---@return table found
local function list_nonzero(items, place, found)
  if type(items) == "table" then
    for i, item in ipairs(items) do
      list_nonzero(item, ("%s[%d]"):format(place, i), found)
    end
  elseif #items > 0 then
    found[#found + 1] = { label = place .. " = ", value = items }
  end
  return found
end

--- Beyond a matrix, braces no longer show where a component stands, and most are zero.
---@param items table
---@param rank integer
---@param options table
---@param width integer
---@return string
local function format_components(items, rank, options, width)
  local found = list_nonzero(items, "", {})
  local shape = (#items .. "×"):rep(rank - 1) .. #items
  local lines = { ("%s components, %d not zero"):format(shape, #found) }
  for i = 1, math.min(#found, options.MaxTerms) do
    local label = found[i].label
    lines[i + 1] = label
      .. indent(format_expression(found[i].value, options, width - #label), #label)
  end
  lines[#lines + 1] = #lines <= #found and "…" or nil
  return table.concat(lines, "\n")
end

---@param items table
---@param options table
---@param width integer
---@param open table<table, boolean> the tables that enclose this one
---@param depth integer
---@return string
local function format_table(items, options, width, open, depth)
  if open[items] or depth > DEEPEST_TABLE then
    return "{…}"
  end
  open[items] = true
  local keys, length = sorted_keys(items)
  local pieces = {}
  for i = 1, math.min(#keys, options.MaxTerms) do
    local label = i > length and key_label(keys[i]) or ""
    local item = format_value(items[keys[i]], options, width - #label - 3, open, depth + 1)
    pieces[i] = label .. item
  end
  if #pieces < #keys then
    pieces[#pieces + 1] = ("… (%d items)"):format(#keys)
  end
  open[items] = nil

  local one_line = "{" .. table.concat(pieces, ", ") .. "}"
  if not one_line:find("\n") and visible_width(one_line) <= width then
    return one_line
  end
  return indent("{\n" .. table.concat(pieces, ",\n"), 2) .. "\n}"
end

---@param value any
---@param options table
---@param width integer
---@param open table<table, boolean>
---@param depth integer
---@return string
function format_value(value, options, width, open, depth)
  local metatable = getmetatable(value)
  if metatable == "luapert.Expression" then
    return format_expression(value, options, width)
  elseif
    tables.is_list(value)
    or type(value) == "table" and not (type(metatable) == "table" and metatable.__tostring)
  then
    return format_table(value, options, width, open, depth)
  elseif type(value) == "string" and depth > 1 then
    return quoted(value)
  end
  return tostring(value)
end

--- The text of a result that starts `margin` columns from the left.
---@param value any
---@param session table
---@param options table those of Format, with Width and MaxTerms set
---@param margin integer
---@return string
function display.format(value, session, options, margin)
  local entry = type(value) == "function" and manual.entry_of(session, value)
  if entry then
    return manual.signature(entry)
  end
  local width = options.Width - margin
  local rank = type(value) == "table" and rawlen(value) > 1 and rank_of(value, rawlen(value), 1)
  local text = rank and rank > 2 and format_components(value, rank, options, width)
    or format_value(value, options, width, {}, 1)
  return type(value) == "string" and text or indent(text, margin)
end

return display
