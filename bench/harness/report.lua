-- Writes figures as text, and puts tables and plots into the manual. A benchmark owns what stands
-- between `<!-- NAME -->` and `<!-- /NAME -->` in performance.md, or in a page that it names.
local folder = require("spec.support.folder")
local machine = require("bench.harness.machine")
local measure = require("bench.harness.measure")

local report = {}

local MISSING = "–"
local docs = "docs"

--- From now on, changes a copy of the manual's pages in another folder.
---@param path string
function report.redirect(path)
  measure.output { "mkdir", "-p", path .. "/images" }
  measure.output { "cp", docs .. "/performance.md", docs .. "/cluster.md", path }
  docs = path
end

---@param count integer
---@return string
function report.count(count)
  return (("%d"):format(count):reverse():gsub("%d%d%d", "%0,"):reverse():gsub("^,", ""))
end

--- Three significant digits, or all of a larger integer part.
---@param value number
---@return string
function report.number(value)
  return value >= 99.95 and report.count(math.floor(value + 0.5)) or ("%#.3g"):format(value)
end

---@param value number
---@param step number
---@param units string[]
---@return string
local function with_unit(value, step, units)
  local unit = 1
  while value >= 1000 and units[unit + 1] do
    value, unit = value / step, unit + 1
  end
  return report.number(value) .. " " .. units[unit]
end

---@param seconds? number
---@return string
function report.time(seconds)
  return seconds and with_unit(1e9 * seconds, 1000, { "ns", "µs", "ms", "s" }) or MISSING
end

---@param bytes number
---@return string
function report.size(bytes)
  return with_unit(bytes, 1024, { "B", "KiB", "MiB", "GiB" })
end

---@param numerator? number
---@param denominator number
---@return string
function report.ratio(numerator, denominator)
  return numerator and report.number(numerator / denominator) .. "×" or MISSING
end

--- The first row is the heading. The first column is set to the left, the others to the right.
---@param rows string[][]
---@return string
local function markdown(rows)
  local widths, rule, lines = {}, {}, {}
  for column in ipairs(rows[1]) do
    widths[column] = 3
    for _, row in ipairs(rows) do
      widths[column] = math.max(widths[column], utf8.len(row[column]))
    end
    rule[column] = ("-"):rep(widths[column] - 1) .. (column == 1 and "-" or ":")
  end
  for _, row in ipairs { rows[1], rule, table.unpack(rows, 2) } do
    local cells = {}
    for column, cell in ipairs(row) do
      local padding = (" "):rep(widths[column] - utf8.len(cell))
      cells[column] = column == 1 and cell .. padding or padding .. cell
    end
    lines[#lines + 1] = "| " .. table.concat(cells, " | ") .. " |"
  end
  return table.concat(lines, "\n")
end

---@param name string
---@param rows (string|integer)[][]
---@param page_name? string
---@return string table
function report.publish(name, rows, page_name)
  local path, text = docs .. "/" .. (page_name or "performance.md"), markdown(rows)
  local page = folder.read(path)
  local _, opening = page:find(("<!-- %s -->"):format(name), 1, true)
  local closing = page:find(("<!-- /%s -->"):format(name), 1, true)
  assert(opening and closing, path .. " has no markers for " .. name)
  local caption = ("`build/luapert bench/run.lua %s%s` on %s."):format(
    measure.quick and "--quick " or "",
    name:match("%S+"),
    machine.summary
  )
  local file <close> = assert(io.open(path, "w"))
  file:write(page:sub(1, opening), "\n\n", text, "\n\n", caption, "\n\n", page:sub(closing))
  return text
end

--- Draws images/NAME.png with bench/plots/SCRIPT.gp, if gnuplot is installed.
---@param data table<string, string[]> the lines of each of the script's data blocks
---@param settings? string commands to run first
function report.plot(name, script, data, settings)
  if not measure.ask { "gnuplot", "--version" } then
    return io.stderr:write("gnuplot is missing, so the plot stays as it is\n")
  end
  local commands = { "load 'bench/plots/style.gp'", settings }
  commands[#commands + 1] = ("set output '%s/images/%s.png'"):format(docs, name)
  for block, lines in pairs(data) do
    commands[#commands + 1] = ("$%s << END\n%s\nEND"):format(block, table.concat(lines, "\n"))
  end
  commands[#commands + 1] = ("load 'bench/plots/%s.gp'\n"):format(script)
  measure.output({ "gnuplot" }, table.concat(commands, "\n"))
end

return report
