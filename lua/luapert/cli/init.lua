-- The luapert program: reads the command line, and runs what it names in one session.
-- The modules of this folder need io, os and luapert.terminal, which only the program provides.
local luapert = require("luapert")
local terminal = require("luapert.terminal")
local parse_arguments = require("luapert.cli.arguments")

local SUCCESS, FAILURE, WRONG_CALL = 0, 1, 2

---@param status integer
---@param message string
---@return integer status
local function complain(status, message)
  io.stdout:flush()
  io.stderr:write("luapert: ", message, "\n")
  return status
end

--- Every session gets the threads, Ctrl-C and the progress bar, also one that a script makes.
---@param threads? integer
local function adopt_sessions(threads)
  local new_session = luapert.session
  function luapert.session(...)
    local session = terminal.watch(new_session(...))
    if threads then
      session.SetOptions { Threads = threads }
    end
    return session
  end
end

--- Ctrl-C works through a hook, and each coroutine has its own.
local function adopt_coroutines()
  local library = require("coroutine")
  local create, wrap = library.create, library.wrap
  function library.create(body)
    return terminal.watch(create(body))
  end
  function library.wrap(body)
    local resume = wrap(body)
    terminal.watch(select(2, debug.getupvalue(resume, 1)))
    return resume
  end
end

---@param path string "-" for standard input
---@return string
local function read_file(path)
  local file, problem = io.stdin, nil
  if path ~= "-" then
    file, problem = io.open(path, "rb")
  end
  if not file then
    error("cannot open " .. problem, 0)
  end
  local bytes, failure = file:read("a")
  if file ~= io.stdin then
    file:close()
  end
  return bytes or error(("cannot read %s: %s"):format(path, failure), 0)
end

--- Plain ASCII needs no decoding, so most runs start without loading the decoder.
---@param bytes string
---@param name string
---@param language "lua"|"wolfram"
---@return string
local function decode(bytes, name, language)
  if select(2, bytes:find("^[ -~\n\t]*")) == #bytes and not bytes:find("^#!") then
    return bytes
  end
  return require("luapert.source").decode(bytes, name, language)
end

---@param session table
---@param bytes string
---@param name string
---@param ... string
local function run_lua(session, bytes, name, ...)
  local chunk, problem = load(decode(bytes, name, "lua"), "@" .. name, "t", session)
  if not chunk then
    error(problem, 0)
  end
  chunk(...)
end

---@param session table
---@param path string
---@param ... string
local function run_file(session, path, ...)
  local extension = path:lower():match("%.(%a+)$")
  if extension == "wl" or extension == "m" or extension == "wls" then
    local text = decode(read_file(path), path, "wolfram")
    require("luapert.xact.script").run(session, text, path, print)
  else
    run_lua(session, read_file(path), path == "-" and "stdin" or path, ...)
  end
end

---@param session table
---@param call Call
local function run_scripts(session, call)
  for _, code in ipairs(call.snippets) do
    run_lua(session, code, "(command line)")
  end
  if call.file then
    run_file(session, call.file, table.unpack(call.arguments))
  end
end

--- The session in which the script defined things: the last that it made, or else its own.
---@param session table
---@param call Call
---@return table session
---@return string|false problem
---@return boolean? interrupted
local function run_and_find_session(session, call)
  local new_session, latest = luapert.session, session
  if call.interactive then
    function luapert.session(...)
      latest = new_session(...)
      return latest
    end
  end
  local finished, problem, interrupted = terminal.protect(run_scripts, session, call)
  luapert.session = new_session
  return latest, not finished and problem, interrupted
end

---@param program string
---@param ... string its arguments
---@return integer status
---@return boolean? interrupted
return function(program, ...)
  local call, mistake = parse_arguments { ... }
  if not call then
    return complain(WRONG_CALL, mistake .. "\nTry 'luapert --help'.")
  elseif call.answer then
    print(call.answer)
    return SUCCESS
  end
  _G.arg = { [-1] = program, [0] = call.file or program, table.unpack(call.arguments) }
  local leave_cluster = require("luapert.cli.launch")(call, function(message)
    complain(FAILURE, message)
  end)
  if leave_cluster == false then
    return FAILURE
  end
  adopt_sessions(call.threads)
  adopt_coroutines()

  local session, problem, interrupted = run_and_find_session(luapert.session(), call)
  if leave_cluster then
    return leave_cluster(problem) and SUCCESS or FAILURE
  end
  local status = problem and complain(FAILURE, problem) or SUCCESS
  if not call.interactive then
    return status, interrupted
  end
  -- At a terminal, what a failed script did define is worth a look.
  if problem and not terminal.is_terminal(io.stdin) then
    return status, interrupted
  end
  local succeeded, abandoned = require("luapert.cli.shell")(session)
  return succeeded and SUCCESS or FAILURE, abandoned
end
