-- Joins the processes that a launcher has started, and notices one that does not fit.
local ranks = require("luapert.ranks")

local USUAL_THRESHOLD = 20000

--- Where launchers put the size and the rank. Slurm comes last, since mpirun may run inside it.
local LAUNCHERS = {
  { name = "Open MPI's mpirun", size = "OMPI_COMM_WORLD_SIZE", rank = "OMPI_COMM_WORLD_RANK" },
  { name = "a PMI launcher, such as MPICH's", size = "PMI_SIZE", rank = "PMI_RANK" },
  {
    name = "Slurm's srun",
    size = "SLURM_STEP_NUM_TASKS",
    rank = "SLURM_PROCID",
    is_general = true,
  },
}

local NO_MPI = "--mpi needs MPI, but %s.\n"
  .. "Install an MPI (on Debian: libopenmpi-dev and openmpi-bin), and build LuaPert again.\n"
  .. "On one machine, --threads N needs neither."
local OTHER_MPI = "%s started %d processes, but MPI sees %d: LuaPert was built with %s.\n"
  .. "Use that MPI's own mpirun (or srun --mpi=pmix), or build LuaPert with the launcher's MPI."
local NO_OPTION = "warning: %s started %d processes, and without --mpi each does all the work"
local NO_THREADS = "warning: %s does not allow threads, so each rank uses one"

---@return { name: string, is_general: boolean? }? launcher
---@return integer size
---@return boolean is_first whether this is the process that speaks for all
local function find_launcher()
  for _, launcher in ipairs(LAUNCHERS) do
    local size = math.tointeger(tonumber(os.getenv(launcher.size) or ""))
    if size then
      return launcher, size, (tonumber(os.getenv(launcher.rank) or "") or 0) == 0
    end
  end
  return nil, 1, true
end

--- Gives the way to leave the cluster, or false after a mistake, or nil without --mpi.
---@param call Call
---@param report fun(message: string) writes to the standard error
---@return Leave|false|nil
return function(call, report)
  local launcher, started, is_first = find_launcher()
  local function refuse(message, ...)
    if is_first then
      report(message:format(...))
    end
    return false
  end
  if not call.mpi then
    if launcher and started > 1 and not launcher.is_general then
      refuse(NO_OPTION, launcher.name, started)
    end
    return nil
  end
  local rank, size, library, allows_threads = ranks.join(call.spread or USUAL_THRESHOLD, arg[-1])
  if not rank then
    return refuse(NO_MPI, size)
  elseif launcher and started > 1 and size == 1 then
    return refuse(OTHER_MPI, launcher.name, started, size, library)
  elseif not allows_threads and rank == 0 then
    report(NO_THREADS:format(library))
  end
  ranks.rank, ranks.size = rank, size
  return require("luapert.cli.lockstep")(report)
end
