-- The default threads and memory follow what the system allows, in one process and on ranks.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local mpirun = require("spec.support.mpirun")
local process = require("spec.support.process")
local requires = require("spec.support.requirement")
local tour = require("spec.support.tour")

local tests = {}

local V2_MEMORY, V2_CPU = "sys/fs/cgroup/%smemory.max", "sys/fs/cgroup/%scpu.max"
local V1_MEMORY = "sys/fs/cgroup/memory/%smemory.limit_in_bytes"
local V1_QUOTA, V1_PERIOD =
  "sys/fs/cgroup/cpu/%scpu.cfs_quota_us", "sys/fs/cgroup/cpu/%scpu.cfs_period_us"

--- The memory and the threads on a machine with these files.
local function survey(groups, files, neighbours)
  local root <close> = folder.temporary()
  files["proc/self/cgroup"] = groups
  for name, text in pairs(files) do
    process.run { "mkdir", "-p", root:file(name:match("^(.*)/")) }
    root:write(name, text .. "\n")
  end
  return tour.probes(luapert.session()).survey_machine(root.path, neighbours or 1)
end

local function threads_under(...)
  return select(2, survey(...))
end

--- The cores of a machine with neither /proc nor /sys. One core could not show a limit.
local function several_cores()
  lu.skipIf(os.getenv("LUAPERT_THREADS") ~= nil, "LUAPERT_THREADS is set")
  local cores = threads_under(nil, {})
  lu.skipIf(cores < 2, "there is only one core")
  return cores
end

--- The numbers of the first two cores that this process may run on.
local function two_cores()
  requires("taskset")
  local allowed = {}
  local list = process.run({ "sh", "-c", "taskset -cp $$" }).stdout:match(": (.*)")
  for first, last in list:gmatch("(%d+)%-?(%d*)") do
    for core = tonumber(first), tonumber(last) or tonumber(first) do
      allowed[#allowed + 1] = core
    end
  end
  lu.skipIf(select(2, tour.probes(luapert.session()).survey_machine("", 1)) < 2, "one core's quota")
  return allowed[1], allowed[2]
end

local function output_of(words)
  local result = process.run(words, { env = { ASAN_OPTIONS = "detect_leaks=0" } })
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  return result.stdout
end

local function requires_mpi()
  lu.assertFalse(mpirun.obstacle ~= nil and os.getenv("CI") ~= nil, mpirun.obstacle)
  lu.skipIf(mpirun.obstacle ~= nil, mpirun.obstacle)
end

function tests.test_the_memory_follows_the_cgroups()
  local nested = {
    [V2_MEMORY:format("a/b/")] = "max",
    [V2_MEMORY:format("a/")] = 5000,
    [V2_MEMORY:format("c/")] = 1,
  }
  lu.assertEquals(survey("0::/a/b", nested), 5000)
  lu.assertEquals(survey("0::/", { [V2_MEMORY:format("")] = 6000 }), 6000)
  lu.assertEquals(survey("5:cpu:/x\n4:memory:/hidden", { [V1_MEMORY:format("")] = 7000 }), 7000)
  lu.assertTrue(survey("nonsense\n0::/", { [V2_MEMORY:format("")] = "max" }) > 1e8)
end

function tests.test_the_threads_follow_a_quota_of_version_2()
  local cores = several_cores()
  for quota, threads in pairs {
    ["100000 100000"] = 1,
    ["1000 100000"] = 1,
    ["75000 50000"] = 2,
    ["max 100000"] = cores,
    ["100000 0"] = cores,
    ["100000"] = cores,
  } do
    lu.assertEquals(threads_under("0::/", { [V2_CPU:format("")] = quota }), threads, quota)
  end
  local nested = { [V2_CPU:format("a/b/")] = "max 100000", [V2_CPU:format("a/")] = "50000 100000" }
  lu.assertEquals(threads_under("0::/a/b", nested), 1)
  lu.assertEquals(threads_under("0::/c", nested), cores)
end

function tests.test_the_threads_follow_a_quota_of_version_1()
  local cores = several_cores()
  local function files(quota)
    return { [V1_QUOTA:format("job/")] = quota, [V1_PERIOD:format("job/")] = 100000 }
  end
  lu.assertEquals(threads_under("3:cpuacct,cpu:/job/step", files(100000)), 1)
  lu.assertEquals(threads_under("3:cpu:/job", files(150000)), 2)
  lu.assertEquals(threads_under("3:cpu:/job", files(-1)), cores)
  lu.assertEquals(threads_under("4:cpuset:/job\n3:cpu:/", files(100000)), cores)
end

function tests.test_the_ranks_on_a_machine_divide_a_cgroup()
  several_cores()
  local files = { [V2_MEMORY:format("")] = 6000, [V2_CPU:format("")] = "200000 100000" }
  lu.assertEquals({ survey("0::/", files, 1) }, { 6000, 2 })
  lu.assertEquals({ survey("0::/", files, 2) }, { 3000, 1 })
  lu.assertEquals({ survey("0::/", files, 3) }, { 2000, 1 })
end

local PRINT_THREADS = "print(SetOptions().Threads)"

function tests.test_the_threads_follow_the_affinity_unless_they_are_given()
  several_cores()
  local first, second = two_cores()
  local function threads_on(cores, setting)
    local program = process.executable
    return output_of {
      "env",
      "LUAPERT_THREADS=" .. setting,
      "taskset",
      "-c",
      cores,
      program,
      "-e",
      PRINT_THREADS,
    }
  end
  lu.assertEquals(threads_on(first, ""), "1\n")
  lu.assertEquals(threads_on(first .. "," .. second, ""), "2\n")
  lu.assertEquals(threads_on(first, 3), "3\n")
end

function tests.test_ranks_divide_the_cores_that_they_share()
  requires_mpi()
  several_cores()
  local first, second = two_cores()
  local function threads_of(ranks)
    local cores = first .. "," .. second
    local program = { "taskset", "-c", cores, process.executable, "--mpi", "-e", PRINT_THREADS }
    return output_of(mpirun.words(ranks, program))
  end
  lu.assertEquals(threads_of(1), "2\n")
  lu.assertEquals(threads_of(2), "1\n")
end

function tests.test_ulimit_is_not_divided_among_ranks()
  requires_mpi()
  lu.skipIf(process.is_sanitized(), "a sanitizer reserves terabytes")
  local bytes = 1 << 30
  lu.skipIf(luapert.session().SetOptions().MemoryLimit < 3 * bytes, "too little memory")
  local limited = ('ulimit -v %d && LUAPERT_THREADS=1 exec "$@"'):format(bytes >> 10)
  local code = "print(SetOptions().MemoryLimit)"
  local program = { "sh", "-c", limited, "sh", process.executable, "--mpi", "-e", code }
  local limit = tonumber(output_of(mpirun.words(3, program)))
  lu.assertTrue(0.8 * bytes / 3 < limit and limit < 0.8 * bytes, limit)
end

-- MPI's profiling interface lets a plugin replace a call, here by one that grants no threads.
local SINGLE_THREAD = [[
  #include <mpi.h>
  int MPI_Init_thread(int *count, char ***words, int wanted, int *granted) {
    return PMPI_Init_thread(count, words, MPI_THREAD_SINGLE, granted);
  }
]]

function tests.test_an_mpi_that_allows_no_threads_gets_none()
  requires_mpi()
  local scratch <close> = folder.temporary()
  local build =
    'cp "$0" "$1" && mpicc -shared -fPIC -D_GNU_SOURCE -Icore -o "$1/luapert-mpi.so" "$2" "$3"'
  local replacement = scratch:write("single.c", SINGLE_THREAD)
  output_of {
    "sh",
    "-c",
    build,
    process.executable,
    scratch.path,
    "bindings/plugins/mpi/transport.c",
    replacement,
  }
  local code = PRINT_THREADS .. " SetOptions { Threads = 4 } " .. PRINT_THREADS
  local program = { scratch:file("luapert"), "--mpi", "--threads", 2, "-e", code }
  local result =
    process.run(mpirun.words(2, program), { env = { ASAN_OPTIONS = "detect_leaks=0" } })
  lu.assertStrMatches(
    result.stderr,
    "luapert: warning: Open MPI[^\n]* does not allow threads[^\n]*\n"
  )
  lu.assertEquals({ result.status, result.stdout }, { 0, "1\n1\n" })
end

return tests
