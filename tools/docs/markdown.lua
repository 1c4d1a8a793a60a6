-- The reference as one Markdown page.
local manual = require("luapert.manual")

local HEAD = [[
<!-- Written by `make docs` from lua/luapert/reference/. Edit the entries there. -->

# Reference

`help(Name)` shows each entry in the shell. A parameter marked `?` is optional. A command whose
first parameter is an expression is also a method, as in `x:ToCanonical()`, and a number may stand
for an expression. `--> text` is what a line prints.

Examples that define no manifold use the symbols of [this session](../spec/support/prelude.lua): a
four-dimensional `M` with the indices `a` to `q`, the metric `g` with `CD` and the perturbation `h`,
scalars `phi` and `psi`, vectors `v` and `w`, a covector `A`, a symmetric `S`, and others.]]

local function contents()
  local rows = { "| Area | Commands |", "|---|---|" }
  for _, area in ipairs(manual.areas()) do
    local links = {}
    for i, entry in ipairs(area.entries) do
      links[i] = ("[%s](#%s)"):format(entry.name, entry.name:lower())
    end
    rows[#rows + 1] = ("| %s | %s |"):format(area.title, table.concat(links, ", "))
  end
  return table.concat(rows, "\n")
end

local headings = {}
for _, entry in ipairs(manual.entries()) do
  headings[entry.name:lower()] = true
end

local blocks = { HEAD, contents() }
for _, area in ipairs(manual.areas()) do
  -- An area's heading would otherwise take the link of a command with the same name.
  blocks[#blocks + 1] = "## " .. area.title .. (headings[area.title:lower()] and " commands" or "")
  blocks[#blocks + 1] = area.text and manual.trim(area.text)
  for _, entry in ipairs(area.entries) do
    blocks[#blocks + 1] = ("### %s\n\n`%s`\n\n%s\n\n```lua\n%s\n```"):format(
      entry.name,
      manual.signature(entry),
      manual.trim(entry.text),
      manual.trim(entry.example)
    )
  end
end
return table.concat(blocks, "\n\n") .. "\n"
