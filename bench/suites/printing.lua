-- Large components as text.
local measure = require("bench.harness.measure")
local process = require("spec.support.process")
local report = require("bench.harness.report")

return function()
  local rows = { { "Order", "Terms", "`Format`", "Its text", "`TeXForm`", "`InputForm`" } }
  for order = 1, measure.quick and 1 or 2 do
    local ours = measure.best { process.executable, "bench/output.lua", order, "print" }
    rows[#rows + 1] = {
      tostring(order),
      report.count(ours.terms),
      report.time(ours.unicode),
      report.size(ours.unicode_bytes),
      report.time(ours.tex),
      report.time(ours.input),
    }
  end
  return rows
end
