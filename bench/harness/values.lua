-- Times jobs on concrete values beside Maxima and SymPy, which must find the same answers.
local measure = require("bench.harness.measure")
local peers = require("bench.harness.peers")
local process = require("spec.support.process")
local report = require("bench.harness.report")

---@param jobs string[][] for each, its script in bench/, its name there, and a title
---@return string[][] rows
return function(jobs)
  local rows = { { "Job", "LuaPert", "Maxima", "SymPy", "Lead on the faster" } }
  for _, entry in ipairs(jobs) do
    local script, job, title = table.unpack(entry)
    local ours =
      measure.best { process.executable, "--threads", 1, ("bench/%s.lua"):format(script), job }
    local maxima = (measure.agreeing("answer", ours, peers.maxima_job(script, job)) or {}).work
    local sympy = (measure.agreeing("answer", ours, peers.sympy_job(script, job)) or {}).work
    local faster = maxima and sympy and math.min(maxima, sympy) or maxima or sympy
    rows[#rows + 1] = {
      title,
      report.time(ours.work),
      report.time(maxima),
      report.time(sympy),
      report.ratio(faster, ours.work),
    }
  end
  return rows
end
