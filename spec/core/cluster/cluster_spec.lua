-- `luapert --mpi` on 1, 2 and 3 ranks of this machine, against a single process and against faults.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local mpirun = require("spec.support.mpirun")
local process = require("spec.support.process")

local tests = {}

local SET_UP = [[
  local ranks = require("luapert.ranks")
  DefManifold("M", 4, "a b c d e")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefMetricPerturbation(g, "h", "eps")
  DefScalarFunction("V")
  local function scalar(order)
    return ExpandPerturbation(Perturbation(RicciScalarCD(), order))
  end
  local function signal(name)
    io.popen("kill -" .. name .. " $PPID"):close()
  end
]]

local function on_ranks(ranks, code, options)
  return mpirun.luapert(ranks, { "--spread", 100, "-e", SET_UP .. code }, options)
end

local function alone(code, options)
  return process.luapert({ "-e", SET_UP .. code }, options)
end

local function output_of(result)
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  return result.stdout
end

local function assert_one_message(result, pattern)
  lu.assertStrMatches(
    (result.stderr:gsub("\n  called from [^\n]*", "")),
    "luapert: [^\n]*" .. pattern .. "[^\n]*\n"
  )
  lu.assertEquals(result.status, 1)
end

function tests.test_every_command_prints_what_a_single_process_does()
  local script = "spec/core/cluster/commands.lua"
  local expected = output_of(process.luapert { script })
  for ranks, threshold in ipairs { 4, 2, 40 } do
    local result = mpirun.luapert(ranks, { "--spread", threshold, script })
    lu.assertTrue(output_of(result) == expected, ranks .. " ranks print something else")
  end
end

function tests.test_threads_work_inside_ranks_and_count_the_terms_of_the_closed_formula()
  local code = "print(#ExpandPerturbation(Perturbation(RiemannCD(-a, -b, -c, d), 11)))"
  local result = mpirun.luapert(2, { "--threads", 2, "-e", SET_UP .. code })
  lu.assertEquals(output_of(result), ((9 * 11 - 3) << 10) .. "\n")
end

function tests.test_ranks_that_number_their_factors_differently_agree()
  local code = [[
    for order = 1, 100 * ranks.rank do
      local _ = CD(-a)(h(LI(1 + order * 7 % 200), -b, -c))
    end
    print(scalar(5) * V(scalar(2)) / 7^18 / 7^18)
  ]]
  lu.assertTrue(output_of(on_ranks(3, code)) == output_of(alone(code)))
end

function tests.test_a_file_is_the_same_from_any_number_of_ranks_and_loads_on_any_other()
  local scratch <close> = folder.temporary()
  local here = { cwd = scratch.path }
  local values = "{ large = scalar(7), list = { 1, scalar(7) }, nested = V(scalar(7)) * eps }"
  output_of(alone("Save('1.lpt', " .. values .. ")", here))
  output_of(on_ranks(3, "Save('3.lpt', " .. values .. ")", here))
  local again = "local all = Load('3.lpt') print(all.large == scalar(7)) Save('2.lpt', all)"
  lu.assertEquals(output_of(on_ranks(2, again, here)), "true\n")
  lu.assertEquals(folder.list(scratch.path), { "1.lpt", "2.lpt", "3.lpt" })
  lu.assertTrue(scratch:read("3.lpt") == scratch:read("1.lpt"))
  lu.assertTrue(scratch:read("2.lpt") == scratch:read("1.lpt"))
end

function tests.test_a_sum_that_no_rank_could_hold_is_worked_on_but_not_gathered()
  local code = [[
    local x = scalar(13)
    SetOptions { MemoryLimit = 10 << 20 }
    print(#x == #-x, PerturbationOrder(x), select(2, pcall(CollectTensors, x)))
  ]]
  lu.assertStrMatches(
    output_of(on_ranks(3, code)),
    "true\t13\t.* needs all %d+ terms .* on every rank: .*past the MemoryLimit of 10 MiB\n"
  )
end

function tests.test_a_limit_on_one_rank_ends_the_command_on_all_and_the_script_goes_on()
  local code = [[
    local function refuse() return false end
    for name, limit in pairs { MemoryLimit = 1e6, TimeLimit = 1e-3, Progress = refuse } do
      SetOptions { [name] = ranks.rank == 1 and limit }
      print(select(2, pcall(scalar, 18)):match("%d: (.*)"))
      SetOptions { [name] = false }
    end
    print(#scalar(6))
  ]]
  lu.assertStrMatches(
    output_of(on_ranks(3, code)),
    "[^\n]*past the MemoryLimit[^\n]*\ninterrupted\npast the TimeLimit of 0.001 s\n"
      .. output_of(alone("print(#scalar(6))"))
  )
end

function tests.test_a_failed_allocation_on_one_rank_is_an_error_on_all()
  local scratch <close> = folder.temporary()
  local result =
    mpirun.luapert(2, { "--spread", 8, "spec/core/cluster/allocations.lua", scratch:file("x") })
  lu.assertEquals(output_of(result), "survived\n")
end

function tests.test_an_error_on_all_ranks_is_reported_once()
  local code = "print(#scalar(2)) print(scalar(5) + g(a, b))"
  lu.assertEquals(on_ranks(3, code), alone(code))
end

function tests.test_an_error_on_one_rank_ends_the_script()
  local code = [[
    assert(ranks.rank ~= 2, "only here")
    while true do pcall(scalar, 5) end
  ]]
  assert_one_message(on_ranks(3, code), "on rank 2: .*only here")
end

function tests.test_ranks_that_part_ways_are_an_error_and_no_wrong_value()
  for _, code in ipairs {
    "print(#scalar(5 + ranks.rank))",
    "print(#(scalar(5) * (2 + ranks.rank)))",
    "if ranks.rank == 0 then scalar(5) end",
  } do
    local result = on_ranks(2, code)
    assert_one_message(result, "ranks 0 and 1 have parted ways")
    lu.assertEquals(result.stdout, "")
  end
end

function tests.test_ctrl_c_on_one_rank_or_on_all_ends_the_script()
  local function interrupt(who)
    local code = "SetOptions { Progress = function() if %s then signal('INT') end end } scalar(18)"
    return on_ranks(2, code:format(who))
  end
  assert_one_message(interrupt("ranks.rank == 1"), "interrupted")
  assert_one_message(interrupt("true"), "interrupted")
  local elsewhere = [[
    setmetatable({}, { __gc = function() return ranks.rank == 1 and signal("INT") end })
    collectgarbage()
    while true do end
  ]]
  assert_one_message(on_ranks(2, elsewhere), "interrupted")
end

function tests.test_a_rank_that_is_killed_while_saving_leaves_the_old_file()
  local scratch <close> = folder.temporary()
  local code = [[
    local x, values = scalar(11), {}
    for i = 1, 100 do values["x" .. i] = x end
    SetOptions { Progress = function() if ranks.rank == %d then signal("KILL") end end }
    Save("kept.lpt", values)
  ]]
  scratch:write("kept.lpt", "the old bytes")
  for victim = 0, 1 do
    lu.assertEquals(on_ranks(2, code:format(victim), { cwd = scratch.path }).status, 128 + 9)
    lu.assertEquals(scratch:read("kept.lpt"), "the old bytes")
    lu.assertEquals(folder.list(scratch.path), { "kept.lpt" })
  end
end

function tests.test_a_script_acts_once_and_all_ranks_hear_the_same()
  local scratch <close> = folder.temporary()
  local code = [[
    local log <close> = io.open("log", "a")
    log:write("once\n"):flush()
    os.execute("echo and once >> log")
    io.stderr:write("noted\n")
    math.randomseed(os.time() + ranks.rank)
    local heard = { math.random(1e6), io.read("n"), #io.open("log"):read("a") }
    local pipe = io.popen("echo $$; exit 7")
    table.move({ pipe:read("n"), select(3, pipe:close()), os.clock() * 1e6 // 1 }, 1, 3, 4, heard)
    for name in pairs { one = 1, two = 2, three = 3, four = 4 } do
      heard[#heard + 1] = name:byte(2)
    end
    local x = scalar(5)
    for _, number in ipairs(heard) do x = x * number end
    io.write(heard[2], " ", heard[3], " ", heard[5], " ", tostring(io.open("no/folder", "w")), "\n")
    os.exit(3)
  ]]
  local result = on_ranks(3, code, { cwd = scratch.path, input = "42\n" })
  lu.assertEquals(result, { status = 3, stdout = "42 14 7 nil\n", stderr = "noted\n" })
end

function tests.test_files_and_the_mistakes_made_with_them_are_as_in_a_single_process()
  local script = os.getenv("PWD") .. "/spec/core/cluster/library.lua"
  local scratch <close> = folder.temporary()
  local here = { cwd = scratch.path }
  local expected = output_of(process.luapert({ script }, here))
  lu.assertEquals(output_of(mpirun.luapert(3, { script }, here)), expected)
end

function tests.test_text_is_read_under_a_time_limit()
  local code = "SetOptions { TimeLimit = 100 } print(Parse(InputForm(scalar(2))) == scalar(2))"
  lu.assertEquals(output_of(on_ranks(2, code)), "true\n")
end

function tests.test_pairs_takes_symbols_in_one_order()
  local code = [[
    for key in pairs { [d] = 1, [-a] = 1, [c] = 1, [e] = 1, [b] = 1, z = 1, [2] = 1 } do
      io.write(tostring(key), " ")
    end
  ]]
  lu.assertEquals(output_of(on_ranks(2, code)), "2 z -a b c d e ")
end

function tests.test_the_launcher_of_another_mpi_is_reported()
  local function as_rank(rank)
    local env = { PMI_SIZE = "2", PMI_RANK = rank, ASAN_OPTIONS = "detect_leaks=0" }
    return process.luapert({ "--mpi", "-e", "print(1)" }, { env = mpirun.settings_in(env) })
  end
  lu.assertStrMatches(
    as_rank("0").stderr,
    "luapert: .* started 2 processes, but MPI sees 1: .*Open MPI.*"
  )
  lu.assertEquals(as_rank("1"), { status = 1, stdout = "", stderr = "" })
end

function tests.test_mpirun_without_the_option_gives_one_warning()
  local result = process.run(mpirun.words(2, { process.executable, "-e", "" }))
  lu.assertStrMatches(result.stderr, "luapert: warning: [^\n]* without %-%-mpi [^\n]*\n")
end

-- CI must never pass for lack of MPI.
for name, test in pairs(tests) do
  tests[name] = function()
    lu.assertFalse(mpirun.obstacle ~= nil and os.getenv("CI") ~= nil, mpirun.obstacle)
    lu.skipIf(mpirun.obstacle ~= nil, mpirun.obstacle)
    test()
  end
end

function tests.test_without_the_plugin_the_option_says_what_to_install()
  local scratch <close> = folder.temporary()
  output_of(process.run { "cp", process.executable, scratch.path })
  local result = process.run { scratch:file("luapert"), "--mpi", "-e", "print(1)" }
  lu.assertStrMatches(result.stderr, "luapert: .*this build has no MPI.*libopenmpi%-dev.*")
  lu.assertEquals({ result.status, result.stdout }, { 1, "" })
end

return tests
