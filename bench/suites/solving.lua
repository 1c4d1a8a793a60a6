-- Calculations that go on from components, beside Maxima and SymPy.
local compare = require("bench.harness.values")

local JOBS = {
  { "components", "series", "Kerr: Kretschmann to order 8 in spin" },
  { "zerilli", "derivation", "Zerilli: from the metric to the potential" },
  { "zerilli", "elimination", "Zerilli: the elimination alone" },
}

return function()
  return compare(JOBS)
end
