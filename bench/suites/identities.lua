-- The independent scalars of the Riemann tensor, and the sizes at which simplifying grows slow.
local measure = require("bench.harness.measure")
local report = require("bench.harness.report")

-- The number of independent scalars in any dimension and in four, from the literature.
local SCALARS = {
  { "4 Riemann tensors", "of_degree", 4, 26, 13 },
  { "5 Riemann tensors", "of_degree", 5, 90, 24 },
  { "8 derivatives of the metric", "of_order", 8, 92 },
}

local SIMPLIFIED = {
  { "Einstein at order 3", "simplify", "einstein", 3 },
  { "Einstein at order 5", "simplify", "einstein", 5 },
  { "Riemann at order 2", "simplify", "riemann", 2 },
  { "Riemann at order 4", "simplify", "riemann", 4 },
  { "4 free derivatives of a vector", "commute", 4 },
  { "5 free derivatives of a vector", "commute", 5 },
}

---@param title string
---@param any Figures in a symbolic dimension
---@param four Figures
---@return table
local function row(title, any, four)
  return {
    title,
    report.count(any.given),
    report.count(any.terms),
    report.time(any.work),
    report.count(four.terms),
    report.time(four.work),
  }
end

return function()
  local rows = { { "Job", "Terms", "In any dimension", "Time", "In four", "Time" } }
  for _, job in ipairs(SCALARS) do
    local title, kind, size, in_any, in_four = table.unpack(job)
    local any = measure.engine("scalars", "dim", kind, size)
    local four = measure.engine("scalars", 4, kind, size)
    measure.agreeing("terms", any, { terms = in_any })
    measure.agreeing("terms", four, in_four and { terms = in_four })
    rows[#rows + 1] = row("Scalars of " .. title, any, four)
  end
  for number, job in ipairs(SIMPLIFIED) do
    if number % 2 == 1 or not measure.quick then
      local any = measure.engine(job[2], "dim", table.unpack(job, 3))
      rows[#rows + 1] = row(job[1], any, measure.engine(job[2], 4, table.unpack(job, 3)))
    end
  end
  return rows
end
