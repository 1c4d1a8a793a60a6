-- Components on concrete spacetimes, beside Maxima's ctensor and SymPy.
local measure = require("bench.harness.measure")
local peers = require("bench.harness.peers")
local process = require("spec.support.process")
local report = require("bench.harness.report")

local JOBS = {
  { "riemann", "Kerr: Riemann" },
  { "kretschmann", "Kerr: Kretschmann" },
  { "newtonian", "FLRW, second-order Einstein: Newtonian gauge" },
  { "general", "The same, with all ten components of h" },
}

return function()
  local rows = { { "Job", "LuaPert", "Maxima", "SymPy", "Lead on the faster" } }
  for _, entry in ipairs(JOBS) do
    local job, title = table.unpack(entry)
    local ours = measure.best { process.executable, "--threads", 1, "bench/components.lua", job }
    local maxima = (measure.agreeing("answer", ours, peers.maxima_components(job)) or {}).work
    local sympy = (measure.agreeing("answer", ours, peers.sympy_components(job)) or {}).work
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
