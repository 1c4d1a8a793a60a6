-- Many rules and many assumptions, each at several sizes.
local measure = require("bench.harness.measure")
local report = require("bench.harness.report")

return function()
  local rows = { { "Job", "Terms", "Time" } }
  local function add(title, ...)
    local ours = measure.engine(...)
    rows[#rows + 1] = { title, report.count(ours.terms), report.time(ours.work) }
  end
  for _, count in ipairs { 50, 5000 } do
    add(
      ("%d rules that do not match"):format(count),
      "idle_rules",
      count,
      measure.quick and 6 or 12
    )
  end
  for _, count in ipairs { 5, measure.quick and 6 or 10 } do
    add(("Numbers for the products of %d vectors"):format(count), "kinematics", count, "numbers")
  end
  add("Constants for the products of 5 vectors", "kinematics", 5, "constants")
  for _, count in ipairs { 60, 300, 3000 } do
    add(("`Assume` for %d fields"):format(count), "assume", count)
  end
  return rows
end
