-- Under --mpi every rank runs the script, so Lua's library must give them all the same answers,
-- and act on the world only once. Rank 0 acts, and tells the others what came of it.
-- luacheck: globals io os math
local ranks = require("luapert.ranks")

local is_first = ranks.rank == 0
local open, raw_pairs = io.open, pairs
local NOWHERE = "/dev/null"

--- Calls `action` on rank 0 once all ranks have come, and gives each its results, which are plain
--- values. Where the ranks cannot meet, the others get `true`.
---@param topic string what all ranks must agree on
---@param action function
---@param ... any
---@return any ...
local function once(topic, action, ...)
  if not ranks.may_meet() then
    if is_first then
      return action(...)
    end
    return true
  end
  ranks.broadcast(topic)
  local outcome = is_first and table.pack(pcall(action, ...)) or { n = 0 }
  local literals = {}
  for i = 1, outcome.n do
    literals[i] = ("%q"):format(outcome[i])
  end
  local code = ranks.broadcast(topic, "return " .. table.concat(literals, ","))
  outcome = table.pack(assert(load(code, "=rank 0", "t", {}))())
  if not outcome[1] then
    error(outcome[2], 3)
  end
  return table.unpack(outcome, 2, outcome.n)
end

---@param library table
---@param name string
local function share(library, name)
  local action = library[name]
  library[name] = function(...)
    return once(name, action, ...)
  end
end

--- Rank 0 opens the file, and the others a stand-in for it.
---@param topic string
---@param stand_in fun(): file*?
---@param opener function
---@param ... any
---@return file*? file
---@return any ...
local function open_once(topic, stand_in, opener, ...)
  local file
  local outcome = table.pack(once(topic, function(...)
    local results = table.pack(opener(...))
    file = results[1]
    return file and true, table.unpack(results, 2, results.n)
  end, ...))
  if not outcome[1] then
    return table.unpack(outcome, 1, outcome.n)
  end
  return file or stand_in()
end

local function open_nowhere()
  return open(NOWHERE, "w+")
end

--- So that a reader finds what rank 0 has written before.
---@param topic string
local function catch_up(topic)
  if ranks.may_meet() then
    ranks.broadcast(topic)
  end
end

local function share_files()
  local lines, input, output = io.lines, io.input, io.output
  function io.open(path, mode)
    if type(mode) == "string" and mode:find("[wa+]") then
      return open_once("open", open_nowhere, open, path, mode)
    end
    catch_up("open")
    return open(path, mode)
  end
  function io.lines(...)
    catch_up("lines")
    return lines(...)
  end
  function io.input(file)
    return input(type(file) == "string" and assert(io.open(file)) or file)
  end
  function io.output(file)
    return output(type(file) == "string" and assert(io.open(file, "w")) or file)
  end
  for _, name in ipairs { "execute", "remove", "rename", "tmpname" } do
    share(os, name)
  end
end

--- A program runs once, to its end. Each rank then reads what it wrote from a file of its own.
local function share_pipes()
  local methods = getmetatable(io.stdin).__index
  local popen, close = io.popen, methods.close
  local endings = setmetatable({}, { __mode = "k" })
  local function run(command)
    local pipe = assert(popen(command))
    return pipe:read("a"), close(pipe)
  end
  function io.popen(command, mode)
    if mode and mode ~= "r" then
      return open_once("popen", open_nowhere, popen, command, mode)
    elseif not ranks.may_meet() then
      return popen(command)
    end
    local outcome, file = table.pack(once("popen", run, command)), assert(io.tmpfile())
    file:write(outcome[1]):seek("set")
    endings[file] = outcome
    return file
  end
  function methods.close(file)
    if not endings[file] then
      return close(file)
    end
    close(file)
    return table.unpack(endings[file], 2, endings[file].n)
  end
  function io.close(file)
    return (file or io.output()):close()
  end
end

--- A launcher gives the standard input to rank 0 alone.
local function share_standard_input()
  local methods = getmetatable(io.stdin).__index
  local read, lines, stdin, named_lines = methods.read, methods.lines, io.stdin, io.lines
  function methods.read(file, ...)
    if file == stdin then
      return once("read", read, file, ...)
    end
    return read(file, ...)
  end
  function methods.lines(file, ...)
    if file ~= stdin then
      return lines(file, ...)
    end
    local formats = table.pack(...)
    return function()
      return file:read(table.unpack(formats, 1, formats.n))
    end
  end
  function io.read(...)
    return io.input():read(...)
  end
  function io.lines(path, ...)
    if path == nil then
      return io.input():lines(...)
    end
    return named_lines(path, ...)
  end
end

local function share_clocks()
  local time, date, clock = os.time, os.date, os.clock
  local function read(topic, own_clock)
    return ranks.may_meet() and once(topic, own_clock) or own_clock()
  end
  function os.clock()
    return read("clock", clock)
  end
  function os.time(when)
    return when and time(when) or read("time", time)
  end
  function os.date(format, when)
    return date(format, when or os.time())
  end
end

local function share_randomness()
  local seed = math.randomseed
  function math.randomseed(...)
    if not ranks.may_meet() then
      return seed(...)
    end
    return seed(once("randomseed", seed, ...))
  end
  math.randomseed()
end

local TYPE_ORDER = { number = 1, string = 2, boolean = 3 }

---@param x number|string|boolean
---@param y number|string|boolean
---@return boolean
local function precedes(x, y)
  if type(x) ~= type(y) then
    return TYPE_ORDER[type(x)] < TYPE_ORDER[type(y)]
  elseif type(x) == "boolean" then
    return y and not x
  end
  return x < y
end

--- The order of a table differs between processes. Keys that have no order of their own come last.
---@param subject table
---@return function step
---@return any state
---@return any start
local function sorted_pairs(subject)
  local step, state, start = raw_pairs(subject)
  if step ~= next or state ~= subject then
    return step, state, start
  end
  local keys, others = {}, {}
  for key in next, subject do
    table.insert(TYPE_ORDER[type(key)] and keys or others, key)
  end
  table.sort(keys, precedes)
  table.move(others, 1, #others, #keys + 1, keys)
  local place = 0
  return function()
    while place < #keys do
      place = place + 1
      local value = rawget(subject, keys[place])
      if value ~= nil then
        return keys[place], value
      end
    end
  end,
    subject
end

--- Ends the script on all ranks, and says whether all went well.
---@alias Leave fun(problem: string|false|nil): boolean

---@param report fun(message: string) writes to the standard error
---@return Leave
return function(report)
  local stderr, exit = io.stderr, os.exit
  local function leave(problem, topic)
    local shared, must_report = ranks.conclude(topic or "end", problem)
    if shared and must_report then
      io.stderr = stderr
      -- The rank's own message has the whole story, if it is the same one.
      report(problem and problem:find(shared, 1, true) and problem or shared)
    end
    return not shared
  end
  function os.exit(code, close)
    exit(leave(nil, "exit") and (code == nil or code), close)
  end
  if not is_first then
    io.stderr = open_nowhere()
    _G.warn = function() end
  end
  _G.pairs = sorted_pairs
  share_files()
  share_standard_input()
  share_pipes()
  share_clocks()
  share_randomness()
  return leave
end
