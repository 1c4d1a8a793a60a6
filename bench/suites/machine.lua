-- What the other benchmarks ran on, and beside.
local machine = require("bench.harness.machine")
local measure = require("bench.harness.measure")
local peers = require("bench.harness.peers")
local report = require("bench.harness.report")

return function()
  local rows = {
    { "Part", "Found" },
    { "Processor", machine.processor },
    { "Cores", machine.cores },
    { "Memory", report.size(machine.memory) },
    { "System", machine.system },
    { "Transparent huge pages", machine.huge_pages or "none" },
    { "Compiler", measure.ask { "sh", "-c", "${CC:-cc} --version" } },
  }
  for _, peer in ipairs { "FORM", "Cadabra", "nauty", "Maxima", "SymPy" } do
    rows[#rows + 1] = { peer, peers.versions[peer] or "not installed" }
  end
  return rows
end
