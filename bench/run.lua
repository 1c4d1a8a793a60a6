-- Runs the named benchmarks, or all, beside the peers that are installed. From the project's root:
--
--   build/luapert bench/run.lua [--quick] [NAME...]
--
-- Each rewrites its own table in docs/, and its plot. With --quick the longest jobs
-- shrink, nothing is repeated, and the results go to the build folder.
local measure = require("bench.harness.measure")
local report = require("bench.harness.report")

local names = {
  "machine",
  "pipeline",
  "orders",
  "scale",
  "threads",
  "cluster",
  "monomials",
  "symmetric",
  "leibniz",
  "chain",
  "startup",
  "habits",
  "rules",
  "identities",
  "research",
  "meld",
  "actions",
  "products",
  "components",
  "solving",
  "verify",
  "files",
  "printing",
  "compiling",
  "growth",
}

local is_benchmark, chosen = {}, {}
for _, name in ipairs(names) do
  is_benchmark[name] = true
end
for _, word in ipairs(arg) do
  if word == "--quick" then
    measure.quick = true
    report.redirect(measure.folder)
  elseif is_benchmark[word] then
    chosen[#chosen + 1] = word
  else
    io.stderr:write(("no benchmark '%s'; there are: %s\n"):format(word, table.concat(names, " ")))
    os.exit(2)
  end
end

for _, name in ipairs(#chosen > 0 and chosen or names) do
  print("## " .. name .. "\n")
  io.stdout:flush()
  print(report.publish(name, require("bench.suites." .. name)()) .. "\n")
end
