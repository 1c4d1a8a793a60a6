-- Under --mpi every rank runs the script, so Lua's library must give them all the same answers,
-- and act on the world only once. Rank 0 acts, and tells the others what came of it.
-- luacheck: globals io os math
local library = require("luapert.cli.lockstep.library")
local ranks = require("luapert.ranks")
local share_files = require("luapert.cli.lockstep.files")
local sorted_pairs = require("luapert.cli.lockstep.order")

local once, replace = library.once, library.replace

local function share_clocks()
  local function read(topic, own_clock)
    return ranks.may_meet() and once(topic, own_clock) or own_clock()
  end
  replace(os, "clock", function(clock)
    return read("clock", clock)
  end)
  replace(os, "time", function(time, when)
    return when and time(when) or read("time", time)
  end)
  replace(os, "date", function(date, format, when)
    return date(format, when or os.time())
  end)
end

local function share_randomness()
  replace(math, "randomseed", function(seed, ...)
    if not ranks.may_meet() then
      return seed(...)
    end
    return seed(once("randomseed", seed, ...))
  end)
  math.randomseed()
end

--- Ends the script on all ranks, and says whether all went well.
---@alias Leave fun(problem: string|false|nil): boolean

---@param report fun(message: string) writes to the standard error
---@return Leave
return function(report)
  local stderr = io.stderr
  local function leave(problem, topic)
    local shared, must_report = ranks.conclude(topic or "end", problem)
    if shared and must_report then
      io.stderr = stderr
      -- The rank's own message has the whole story, if it is the same one.
      report(problem and problem:find(shared, 1, true) and problem or shared)
    end
    return not shared
  end
  replace(os, "exit", function(exit, code, close)
    local is_status = code == nil or type(code) == "boolean" or math.tointeger(code)
    if is_status and not leave(nil, "exit") then
      code = false
    end
    exit(code, close)
  end)
  if ranks.rank ~= 0 then
    _G.warn = function() end
  end
  share_files()
  share_clocks()
  share_randomness()
  replace(_G, "pairs", sorted_pairs)
  return leave
end
