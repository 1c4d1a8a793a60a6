-- The means to replace a function of Lua's library by one that all ranks call together.
local ranks = require("luapert.ranks")

local library = {}

--- Calls `action` on rank 0 once all ranks have come, and gives each its results, which are plain
--- values. Where the ranks cannot meet, the others get `true`.
---@param topic string what all ranks must agree on
---@param action function
---@param ... any
---@return any ...
function library.once(topic, action, ...)
  if not ranks.may_meet() then
    if ranks.rank == 0 then
      return action(...)
    end
    return true
  end
  ranks.broadcast(topic)
  local outcome = ranks.rank == 0 and table.pack(pcall(action, ...)) or { n = 0 }
  local literals = {}
  for i = 1, outcome.n do
    literals[i] = ("%q"):format(outcome[i])
  end
  local code = ranks.broadcast(topic, "return " .. table.concat(literals, ","))
  outcome = table.pack(assert(load(code, "=rank 0", "t", {}))())
  if not outcome[1] then
    error(outcome[2])
  end
  return table.unpack(outcome, 2, outcome.n)
end

local PLACE_IN_THIS_FOLDER = "^%[luapert%] luapert/cli/lockstep/%a+%.lua:%d+: "

--- A mistake is reported at the script's line and under the function's name, as it is without MPI.
---@param name string
---@param has_succeeded boolean
---@param ... any the results, or the error
---@return any ...
local function blame_caller(name, has_succeeded, ...)
  if has_succeeded then
    return ...
  end
  local problem = ...
  if type(problem) ~= "string" or not problem:find(PLACE_IN_THIS_FOLDER) then
    error(problem, 0)
  end
  while problem:find(PLACE_IN_THIS_FOLDER) do
    problem = problem:gsub(PLACE_IN_THIS_FOLDER, "")
  end
  error((problem:gsub("^(bad argument #%d+ to ')[^']*", "%1" .. name)), 2)
end

--- Replaces `owner[name]`. The replacement gets the original before the arguments.
---@param owner table
---@param name string
---@param replacement fun(original: function, ...: any): any
function library.replace(owner, name, replacement)
  local original = owner[name]
  owner[name] = function(...)
    return blame_caller(name, pcall(replacement, original, ...))
  end
end

return library
