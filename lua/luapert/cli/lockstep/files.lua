-- Rank 0 alone opens the script's files and pipes, so no rank can read what another writes later.
-- The others hold stand-ins, and hear what rank 0 has read.
-- luacheck: globals io os
local library = require("luapert.cli.lockstep.library")
local ranks = require("luapert.ranks")

local once, replace = library.once, library.replace
local open, methods = io.open, getmetatable(io.stdin).__index

--- Rank 0's files, and their stand-ins. A launcher gives the standard input to rank 0 alone.
local is_shared = setmetatable({ [io.stdin] = true }, { __mode = "k" })

local function open_nowhere()
  return assert(open("/dev/null", "w+"))
end

---@param opener function io.open or io.popen
---@param name string
---@param mode? string
---@return file*? file
---@return any ...
local function open_once(opener, name, mode)
  local only_reads = type(mode) ~= "string" or not mode:find("[wa+]")
  if only_reads and not ranks.may_meet() then
    return opener(name, mode)
  end
  local file
  local outcome = table.pack(once("open", function()
    local results = table.pack(opener(name, mode))
    file = results[1]
    return file and true, table.unpack(results, 2, results.n)
  end))
  if not outcome[1] then
    return table.unpack(outcome, 1, outcome.n)
  end
  file = file or open_nowhere()
  is_shared[file] = true
  return file
end

---@param path string
---@param mode string
---@return file*
local function open_or_raise(path, mode)
  local file, problem = open_once(open, path, mode)
  return file or error(("cannot open file '%s' (%s)"):format(path, problem:match(".*: (.*)")))
end

--- Writes do not meet, since a script may make millions.
local function share_methods()
  for _, name in ipairs { "read", "seek" } do
    replace(methods, name, function(method, file, ...)
      if is_shared[file] then
        return once(name, method, file, ...)
      end
      return method(file, ...)
    end)
  end
  replace(methods, "close", function(close, file)
    if not is_shared[file] then
      return close(file)
    elseif ranks.rank ~= 0 and io.type(file) == "file" then
      close(file)
    end
    return once("close", close, file)
  end)
end

---@param file file*
---@param must_close boolean at its end
---@param ... any the formats
---@return fun(): any
local function line_reader(file, must_close, ...)
  local formats = table.pack(...)
  return function()
    local values = table.pack(file:read(table.unpack(formats, 1, formats.n)))
    if values[1] == nil and values[2] then
      error(values[2], 2)
    elseif values[1] == nil and must_close then
      file:close()
    end
    return table.unpack(values, 1, values.n)
  end
end

local function share_lines()
  replace(methods, "lines", function(lines, file, ...)
    return is_shared[file] and line_reader(file, false, ...) or lines(file, ...)
  end)
  replace(io, "lines", function(_, path, ...)
    if path == nil then
      return io.input():lines(...)
    end
    local file = open_or_raise(path, "r")
    return line_reader(file, true, ...), nil, nil, file
  end)
end

local function share_default_files()
  for name, mode in pairs { input = "r", output = "w" } do
    replace(io, name, function(choose, file)
      return choose(type(file) == "string" and open_or_raise(file, mode) or file)
    end)
  end
  function io.read(...)
    return io.input():read(...)
  end
  function io.close(file)
    return (file or io.output()):close()
  end
end

--- Every rank compiles the file, while rank 0 is kept from changing it.
local function share_chunks()
  local function wait_for_all()
    if ranks.may_meet() then
      ranks.broadcast("loadfile")
    end
  end
  replace(_G, "loadfile", function(loadfile, ...)
    wait_for_all()
    local results = table.pack(loadfile(...))
    wait_for_all()
    return table.unpack(results, 1, results.n)
  end)
  function _G.dofile(path)
    local chunk, problem = loadfile(path)
    return (chunk or error(problem, 0))()
  end
end

return function()
  replace(io, "open", open_once)
  replace(io, "popen", open_once)
  for _, name in ipairs { "execute", "remove", "rename", "tmpname" } do
    replace(os, name, function(action, ...)
      return once(name, action, ...)
    end)
  end
  share_methods()
  share_lines()
  share_default_files()
  share_chunks()
  if ranks.rank ~= 0 then
    io.stderr = open_nowhere()
  end
end
