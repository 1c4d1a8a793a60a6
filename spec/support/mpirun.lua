-- Runs luapert on several ranks of this machine, with Open MPI and over shared memory alone.
local process = require("spec.support.process")

local mpirun = {}

local function first_line(words)
  return process.run(words).stdout:match("[^\n]*")
end

local function find_obstacle()
  if not first_line({ "mpirun", "--version" }):find("Open MPI") then
    return "Open MPI's mpirun is not installed"
  elseif not os.execute(("test -e '%s-mpi.so'"):format(process.executable)) then
    return "this build has no MPI"
  end
end

--- Why nothing can run, or nil.
mpirun.obstacle = find_obstacle()

local SETTINGS = {
  pml = "ob1",
  btl = "self,vader",
  btl_vader_single_copy_mechanism = "none", -- containers often forbid the other ways
  oob_tcp_if_include = "lo",
  plm = "isolated",
  mpi_yield_when_idle = "1",
}
local is_root = first_line { "id", "-u" } == "0"

--- The words that start `ranks` copies of a program. With --quiet mpirun adds no message.
---@param ranks integer
---@param program (string|number)[]
---@return (string|number)[]
function mpirun.words(ranks, program)
  local words = { "mpirun", "-n", ranks, "--quiet", "--oversubscribe", "--bind-to", "none" }
  words[#words + 1] = is_root and "--allow-run-as-root" or nil
  for name, value in pairs(SETTINGS) do
    table.move({ "--mca", name, value }, 1, 3, #words + 1, words)
  end
  return table.move(program, 1, #program, #words + 1, words)
end

--- Adds the same settings to an environment, for a process that mpirun does not start.
---@param env table<string, string>
function mpirun.settings_in(env)
  for name, value in pairs(SETTINGS) do
    env["OMPI_MCA_" .. name] = value
  end
  env.OMPI_MCA_ess_singleton_isolated = "1"
  return env
end

--- Runs `luapert --mpi ARGUMENTS` on so many ranks, and asserts in each that it has that many.
--- A run that hangs ends with the status 124.
---@param ranks integer
---@param arguments (string|number)[]
---@param options? ProcessOptions
function mpirun.luapert(ranks, arguments, options)
  local check = ("assert(require('luapert.ranks').size == %d, 'the wrong world size')"):format(
    ranks
  )
  local words =
    mpirun.words(ranks, { process.executable, "--mpi", "-e", check, table.unpack(arguments) })
  -- Open MPI leaks, in libraries that it unloads before LeakSanitizer can name them.
  return process.run(
    { "env", "ASAN_OPTIONS=detect_leaks=0", "timeout", 120, table.unpack(words) },
    options
  )
end

return mpirun
