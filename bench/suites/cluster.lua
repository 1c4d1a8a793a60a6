-- The Ricci scalar on the ranks of one machine against a single process, and from that what a
-- higher order needs. Each process has one thread.
local measure = require("bench.harness.measure")
local mpirun = require("spec.support.mpirun")
local process = require("spec.support.process")
local report = require("bench.harness.report")

local PAGE = "cluster.md"
local GOAL, CORES, ROUNDS = 25, 512, 3

---@param ranks integer
---@param ... string|integer a workload and its arguments
---@return Figures
local function on_ranks(ranks, ...)
  local program = { process.executable, "--mpi", "--threads", 1, "bench/workloads.lua", ... }
  local figures = measure.best(mpirun.words(ranks, program), 1)
  assert(figures.ranks == ranks, "the wrong world size")
  return figures
end

--- The fastest run for each number of ranks, where 1 is without MPI. They take turns, so that a
--- change in the machine's load meets them all.
---@param counts integer[] of ranks
---@param ... string|integer a workload and its arguments
---@return table<integer, Figures>
local function fastest(counts, ...)
  local best = {}
  for _ = 1, measure.quick and 1 or ROUNDS do
    for _, ranks in ipairs { 1, table.unpack(counts) } do
      local run = ranks == 1 and measure.engine(...) or on_ranks(ranks, ...)
      best[ranks] = best[ranks] and best[ranks].wall < run.wall and best[ranks] or run
    end
  end
  return best
end

--- Adds the rows of one workload, and returns its figures alone and on two ranks.
---@param rows table[]
---@param title string
---@param counts integer[] of ranks
---@param ... string|integer a workload and its arguments
---@return Figures, Figures
local function compare(rows, title, counts, ...)
  local found = fastest(counts, ...)
  local alone = found[1]
  rows[#rows + 1] = {
    title,
    report.count(alone.terms),
    1,
    report.time(alone.wall),
    "",
    report.size(alone.peak),
    "",
    "",
  }
  for _, ranks in ipairs(counts) do
    local shared = measure.agreeing("terms", alone, found[ranks])
    rows[#rows + 1] = {
      "",
      "",
      ranks,
      report.time(shared.wall),
      report.ratio(alone.wall, shared.wall),
      report.size(shared.peak),
      report.number(100 * shared.peak / alone.peak) .. "%",
      report.size(ranks * shared.sent / alone.terms),
    }
  end
  return found[1], found[2]
end

--- But for a small part, the count is 2^n times a quadratic in n, which three orders fix.
---@param order integer the highest one to measure
---@return number
local function terms_at_goal(order)
  local sum = 0
  for n = order - 4, order, 2 do
    local weight = measure.engine("pipeline", "scalar", n).terms / 2 ^ n
    for other = order - 4, order, 2 do
      weight = other == n and weight or weight * (GOAL - other) / (n - other)
    end
    sum = sum + weight
  end
  return sum * 2 ^ GOAL
end

---@param order integer
---@param alone Figures
---@param pair Figures
---@return table[] rows
local function model(order, alone, pair)
  local terms, longer = terms_at_goal(order), GOAL / order
  local memory = alone.peak / alone.terms * longer
  local traffic = 4 * pair.sent / alone.terms * longer
  local seconds = 2 * pair.wall / alone.terms * longer ^ 2
  local function gibibytes(each)
    return report.number(each * terms / 2 ^ 30) .. " GiB"
  end
  return {
    { "Order " .. GOAL, "For each term", "In all" },
    { "Terms", "", report.number(terms / 1e9) .. " billion" },
    { "Memory", report.size(memory), gibibytes(memory) },
    { "Traffic", report.size(traffic), gibibytes(traffic) },
    { "Processor time", report.time(seconds), report.number(seconds * terms / 3600) .. " hours" },
    { ("Wall time on %d cores, at best"):format(CORES), "", report.time(seconds * terms / CORES) },
  }
end

return function()
  if mpirun.obstacle then
    error("the cluster's benchmark cannot run: " .. mpirun.obstacle, 0)
  end
  local order, lower = measure.quick and 13 or 17, measure.quick and 12 or 15
  local rows = {
    {
      "Ricci scalar",
      "Terms",
      "Processes",
      "Wall time",
      "Speed-up",
      "Peak of each",
      "Share",
      "Traffic a term",
    },
  }
  compare(rows, "Order " .. order, { 2, 4 }, "scalar_on_ranks", order, order)
  local title = ("Order %d, long numbers"):format(lower)
  local alone, pair = compare(rows, title, { 2 }, "scalar_on_ranks", lower, GOAL)
  print(report.publish("cluster model", model(lower, alone, pair), PAGE) .. "\n")
  return rows, PAGE
end
