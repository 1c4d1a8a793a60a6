-- help(): the reference, laid out for a terminal.
local manual = require("luapert.manual")

local WIDTH = 78

--- Fills lines with the words of `text`; the first starts with `lead`, the others with `margin`.
---@param text string
---@param lead string
---@param margin string
---@return string
local function fill(text, lead, margin)
  local lines, line, gap = {}, lead, ""
  for word in text:gmatch("%S+") do
    if gap ~= "" and utf8.len(line .. gap .. word) > WIDTH then
      lines[#lines + 1], line, gap = line, margin, ""
    end
    line, gap = line .. gap .. word, " "
  end
  lines[#lines + 1] = line
  return table.concat(lines, "\n")
end

---@param text string
---@param margin string
---@return string
local function indent(text, margin)
  return (text:gsub("[^\n]+", margin .. "%0"))
end

--- Prose and list items are filled again. Tables and code keep their lines.
---@param markdown string
---@return string
local function lay_out(markdown)
  local blocks = {}
  for block in (manual.trim(markdown) .. "\n\n"):gmatch("(.-)\n\n+") do
    if block:find("^[|%s]") or block:find("^```") then
      blocks[#blocks + 1] = indent(block, "  ")
    else
      local items = {}
      for item in block:gsub("\n%- ", "\0- "):gmatch("[^\0]+") do
        items[#items + 1] = fill(item, "  ", item:find("^%- ") and "    " or "  ")
      end
      blocks[#blocks + 1] = table.concat(items, "\n")
    end
  end
  return table.concat(blocks, "\n\n")
end

---@param entry ReferenceEntry
---@return string
local function describe(entry)
  return table.concat({
    fill(manual.signature(entry), "", "    "),
    lay_out(entry.text),
    "  Example:\n" .. indent(manual.trim(entry.example), "    "),
  }, "\n\n")
end

--- The names of the entries that mention `word`, by area.
---@param word string
---@return string
local function list(word)
  local sections = {}
  for _, area in ipairs(manual.areas()) do
    local names = {}
    for _, entry in ipairs(area.entries) do
      if (entry.name .. " " .. entry.text):lower():find(word:lower(), 1, true) then
        names[#names + 1] = entry.name
      end
    end
    if #names > 0 then
      sections[#sections + 1] = area.title .. "\n" .. fill(table.concat(names, ", "), "  ", "  ")
    end
  end
  return table.concat(sections, "\n")
end

---@param session table
---@param topic any
---@return string
local function answer(session, topic)
  if topic == nil then
    return list("") .. '\n\nhelp(Name) describes a command, and help("word") searches.'
  elseif type(topic) ~= "string" then
    local entry = manual.entry_of(session, topic)
    return entry and describe(entry) or "That is not a command. help() lists them."
  elseif manual.find(topic) then
    return describe(manual.find(topic))
  end
  local found = list(topic)
  return found ~= "" and found or ("No command mentions %q. help() lists them all."):format(topic)
end

---@param context luapert.Context
return function(context)
  return {
    ---@param topic? any a command, its name, or a word to search for
    help = function(topic)
      print(answer(context.session, topic))
    end,
  }
end
