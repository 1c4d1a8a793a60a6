-- The program's command line. Options end at the first word that is none: the script's name.
local terminal = require("luapert.terminal")

local USAGE = [=[
Usage: luapert [OPTION...] [FILE [ARGUMENT...]]
Tensor algebra for metric perturbation theory.

  FILE.lua         run a Lua script in a fresh session
  FILE.wl, FILE.m  run an xAct script
  -                run standard input as a Lua script
  (nothing)        open the interactive shell

  -e CODE          run CODE, before any FILE
  -i               open the shell after running CODE and FILE
  --threads N      use N threads (default: LUAPERT_THREADS, or one for each core)
  --mpi            run one script across the processes that mpirun or srun starts
  --spread N       with --mpi, spread sums of N terms or more (default: 20000)
  -h, --help       print this help
  -v, --version    print the version
  --               end the options

The exit status is 1 after an error, and 2 after a wrong call.
In the shell, help() lists the commands.]=]

---@class Call
---@field snippets string[] the code of each -e
---@field file? string
---@field arguments string[] the script's
---@field interactive? boolean
---@field threads? integer
---@field mpi? boolean
---@field spread? integer
---@field answer? string text to print instead of running anything

--- Each records itself in the call, or returns what is wrong. `take` gives the option's value.
---@type table<string, fun(call: Call, take: fun(): string?): string?>
local OPTIONS = {
  ["-e"] = function(call, take)
    local code = take()
    call.snippets[#call.snippets + 1] = code
    return not code and "-e needs code to run" or nil
  end,
  ["-i"] = function(call)
    call.interactive = true
  end,
  ["--threads"] = function(call, take)
    call.threads = tonumber((take() or ""):match("^%d+$") or 0)
    if call.threads < 1 or call.threads > terminal.most_threads then
      return "--threads needs a number from 1 to " .. terminal.most_threads
    end
  end,
  ["--mpi"] = function(call)
    call.mpi = true
  end,
  ["--spread"] = function(call, take)
    call.spread = math.tointeger(tonumber((take() or ""):match("^%d+$"))) or 0
    return call.spread < 2 and "--spread needs a number of terms, at least 2" or nil
  end,
  ["--help"] = function(call)
    call.answer = USAGE
  end,
  ["--version"] = function(call)
    call.answer = "LuaPert " .. terminal.version
  end,
}
OPTIONS["-h"], OPTIONS["-v"] = OPTIONS["--help"], OPTIONS["--version"]

---@param words string[]
---@return Call? call
---@return string? mistake
return function(words)
  local call = { snippets = {}, arguments = words }
  local function take()
    return table.remove(words, 1)
  end
  while words[1] and words[1]:find("^%-.") and words[1] ~= "--" do
    local word = take()
    local name, value = word:match("^(%-%-%a+)=(.*)")
    if name == "--threads" or name == "--spread" then
      word = name
      table.insert(words, 1, value)
    end
    local mistake = not OPTIONS[word] and "unknown option " .. word or OPTIONS[word](call, take)
    if mistake then
      return nil, mistake
    end
  end
  if words[1] == "--" then
    take()
  end
  call.file = take()
  call.interactive = call.interactive or not (call.file or call.snippets[1])
  if call.spread and not call.mpi then
    return nil, "--spread needs --mpi"
  elseif call.mpi and call.interactive and not call.answer then
    return nil, "--mpi needs a script, and has no interactive shell"
  end
  return call
end
