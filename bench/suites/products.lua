-- The jobs of bench/products.lua.
local measure = require("bench.harness.measure")
local process = require("spec.support.process")
local report = require("bench.harness.report")

-- A title, the job, its size, and its size in a quick run.
local JOBS = {
  { "The vertex of %d gravitons, with open indices", "vertex", 6, 4 },
  { "Lovelock's term of order %d, from `Gdelta`", "lovelock", 5, 3 },
  { "`WeylToRiemann` of %d Weyl tensors", "weyl", 8, 5 },
  { "`s = s + t` and `#s`, %d times", "counted_sum", 25000, 1000 },
  { "`Coefficient` of each of %d constants", "coefficients", 400, 40 },
  { "A cubic in the scalar products of %d vectors, as constants", "kinematics", 10, 4 },
  { "Gauge invariance of a cubic ansatz with %d derivatives", "ansatz", 6, 2 },
}

return function()
  local rows = { { "Job", "Time", "Peak", "Result" } }
  for _, job in ipairs(JOBS) do
    local size = job[measure.quick and 4 or 3]
    local run =
      measure.best { process.executable, "--threads", 1, "bench/products.lua", job[2], size }
    rows[#rows + 1] =
      { job[1]:format(size), report.time(run.work), report.size(run.peak), report.count(run.terms) }
  end
  return rows
end
