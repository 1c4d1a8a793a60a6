-- The benchmarks' workloads do the work that they claim. Nothing here looks at a time.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local function figure(name, ...)
  local result = process.luapert { "bench/workloads.lua", ... }
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  return tonumber(result.stdout:match(name .. "=(%S+)"))
end

local specs = {}

function specs.test_workloads_count_their_terms()
  lu.assertEquals(figure("terms", "pipeline", "einstein", 2), 34)
  lu.assertEquals(figure("terms", "scalar_on_ranks", 3, 25), 36)
  lu.assertEquals(figure("terms", "leibniz", 3, 10), 66)
  lu.assertEquals(figure("terms", "chain", 2, 10), 481)
  for _, loop in ipairs { "accumulate", "walk", "print" } do
    lu.assertEquals(figure("terms", loop, 3), 96)
  end
  lu.assertEquals(figure("terms", "idle_rules", 20, 2), figure("terms", "pipeline", "ricci", 2))
  lu.assertEquals(figure("terms", "kinematics", 2, "constants"), 10)
  lu.assertEquals(figure("terms", "assume", 70), 0)
  lu.assertEquals(figure("terms", "discard", 3, 10), 960)
end

function specs.test_a_file_of_terms_is_read_with_its_symmetry()
  local scratch <close> = folder.temporary()
  for symmetry, zeros in pairs { symmetric = 0, antisymmetric = 1 } do
    local trace_of_cube = scratch:write("terms", symmetry .. " 2 3 1\n0 1 1 2 2 0\n")
    lu.assertEquals(figure("zeros", "canonical", trace_of_cube), zeros)
  end
end

return specs
