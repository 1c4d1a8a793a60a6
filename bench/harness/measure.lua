-- Every measurement is a fresh process that prints `name=number` pairs. The stopwatch adds three.
local process = require("spec.support.process")

---@class Figures
---@field wall number seconds from the start of the process to its end
---@field process number its CPU seconds
---@field peak integer its largest resident memory, in bytes
---@field work number CPU seconds of the work alone, as the process timed it
---@field [string] number

local measure = { quick = false }

measure.build_folder = process.executable:match("^(.*)/") or "build"
--- Where the compiled drivers and their inputs go.
measure.folder = measure.build_folder .. "/bench"

--- Whether a command succeeds, and the first line that it prints.
---@param words string[]
---@return string?
function measure.ask(words)
  local result = process.run(words)
  return result.status == 0 and result.stdout:match("[^\n]*") or nil
end

--- What a command prints. Its failure is an error.
---@param words (string|number)[]
---@param input? string
---@return string
function measure.output(words, input)
  local result = process.run(words, { input = input })
  if result.status ~= 0 then
    error(("%s failed:\n%s%s"):format(table.concat(words, " "), result.stdout, result.stderr), 0)
  end
  return result.stdout
end

measure.output { "mkdir", "-p", measure.folder }

local compiled = {}

--- Compiles a program of one file, once in a run, and returns its path.
---@param source string
---@param flags? string
---@return string
function measure.compile(source, flags)
  if not compiled[source] then
    compiled[source] = measure.folder .. "/" .. source:match("([^/]*)%.c$")
    local command = '${CC:-cc} -O2 "$0" -o "$1" ' .. (flags or "")
    measure.output { "sh", "-c", command, source, compiled[source] }
  end
  return compiled[source]
end

--- A command is repeated until it has run this often or this long.
local MOST_RUNS, ENOUGH_SECONDS = 5, 3

--- The least value of each figure over a few runs.
---@param words (string|number)[]
---@param runs? integer at most
---@return Figures
function measure.best(words, runs)
  local timed = { measure.compile("bench/harness/stopwatch.c"), table.unpack(words) }
  local best, spent = {}, 0
  for _ = 1, measure.quick and 1 or runs or MOST_RUNS do
    for name, text in measure.output(timed):gmatch("([%a_]+)=(%S+)") do
      local value = assert(tonumber(text), text)
      best[name] = math.min(best[name] or value, value)
      spent = spent + (name == "wall" and value or 0)
    end
    if spent > ENOUGH_SECONDS then
      break
    end
  end
  return best
end

--- Runs a function of bench/workloads.lua.
---@param threads integer
---@param ... string|number its name and arguments
---@return Figures
function measure.threaded(threads, ...)
  return measure.best { process.executable, "--threads", threads, "bench/workloads.lua", ... }
end

--- The same on one thread.
---@param ... string|integer
---@return Figures
function measure.engine(...)
  return measure.threaded(1, ...)
end

--- A time means nothing unless both sides found the same answer.
---@param figure string
---@param ours Figures
---@param theirs? Figures
---@return Figures? theirs
function measure.agreeing(figure, ours, theirs)
  if theirs and theirs[figure] ~= ours[figure] then
    error(("the %s differ: %s and %s"):format(figure, ours[figure], theirs[figure]), 2)
  end
  return theirs
end

return measure
