-- The scripts of bench/jobs/ that use the identities of a dimension, each as a whole process.
local measure = require("bench.harness.measure")
local process = require("spec.support.process")
local report = require("bench.harness.report")

-- A quick run leaves out the long ones.
local JOBS = {
  { "riemann_scalars" },
  { "derivative_scalars", is_long = true },
  { "scalar_basis", "Derivatives", 10, 4 },
  { "scalar_basis", "Degree", 7, 4, is_long = true },
  { "gauss_bonnet_equations", "Shorten" },
  { "cubic_action", 2, "test" },
  { "cubic_action", is_long = true },
  { "horndeski_action", is_long = true },
}

return function()
  local rows = { { "Script and arguments", "Time", "Memory" } }
  for _, job in ipairs(JOBS) do
    if not (job.is_long and measure.quick) then
      local script = "bench/jobs/" .. job[1] .. ".lua"
      local run = measure.best { process.executable, "--threads", 1, script, table.unpack(job, 2) }
      local title = "`" .. table.concat(job, " ") .. "`"
      rows[#rows + 1] = { title, report.time(run.process), report.size(run.peak) }
    end
  end
  return rows
end
