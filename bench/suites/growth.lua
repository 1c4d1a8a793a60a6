-- Everyday jobs on an input and on one ten times as large. No ratio should be much above ten.
local measure = require("bench.harness.measure")
local process = require("spec.support.process")
local report = require("bench.harness.report")

local SHAPES = { { "products", 10000 }, { "functions", 2000 }, { "symbols", 2000 } }
local JOBS = { "build", "print", "parse", "rules", "files" }

---@param shape string
---@param size integer
---@param job string
---@return Figures
local function run(shape, size, job)
  local path = measure.folder .. "/growth.lpt"
  return measure.best(
    { process.executable, "--threads", 1, "bench/growth.lua", shape, size, job, path },
    2
  )
end

return function()
  local rows =
    { { "Input", "Job", "Terms", "Time", "At 10×", "Ratio", "Peak", "At 10×", "Ratio" } }
  for _, input in ipairs(SHAPES) do
    local shape, size = input[1], measure.quick and input[2] // 10 or input[2]
    for _, job in ipairs(JOBS) do
      local small, large = run(shape, size, job), run(shape, 10 * size, job)
      rows[#rows + 1] = {
        shape,
        job,
        report.count(size),
        report.time(small.work),
        report.time(large.work),
        report.ratio(large.work, small.work),
        report.size(small.peak),
        report.size(large.peak),
        report.ratio(large.peak, small.peak),
      }
    end
  end
  return rows
end
