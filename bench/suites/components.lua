-- Components on concrete spacetimes, beside Maxima's ctensor and SymPy.
local compare = require("bench.harness.values")

local JOBS = {
  { "components", "riemann", "Kerr: Riemann" },
  { "components", "kretschmann", "Kerr: Kretschmann" },
  { "components", "newtonian", "FLRW, second-order Einstein: Newtonian gauge" },
  { "components", "general", "The same, with all ten components of h" },
}

return function()
  return compare(JOBS)
end
