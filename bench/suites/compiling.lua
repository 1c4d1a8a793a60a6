-- The time that compilers take over generated code, in parts and in one piece.
local measure = require("bench.harness.measure")
local process = require("spec.support.process")
local report = require("bench.harness.report")

return function()
  local rows = { { "Order", "Terms", "Compiler", "In parts", "In one piece", "Gain" } }
  local stem = measure.folder .. "/ricci"
  for order = 1, measure.quick and 1 or 2 do
    local ours = measure.best({ process.executable, "bench/output.lua", order, "code", stem }, 1)
    for _, compiler in ipairs { { "gcc", "c" }, { "gfortran", "f90" } } do
      local program, extension = table.unpack(compiler)
      local function time(form)
        local source = ("%s_%s.%s"):format(stem, form, extension)
        return measure.best({ program, "-O2", "-c", source, "-o", stem .. ".o" }, 1).process
      end
      if measure.ask { program, "--version" } then
        local split, whole = time("split"), time("whole")
        rows[#rows + 1] = {
          tostring(order),
          report.count(ours.terms),
          program,
          report.time(split),
          report.time(whole),
          report.ratio(whole, split),
        }
      end
    end
  end
  return rows
end
