local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

local function assert_prints(expected, arguments, options)
  local result = process.luapert(arguments, options)
  lu.assertEquals(result, { status = 0, stdout = expected, stderr = "" })
end

local function assert_fails(status, message, arguments, options)
  local result = process.luapert(arguments, options)
  lu.assertStrContains(result.stderr, message)
  lu.assertEquals({ result.status, result.stdout }, { status, "" })
end

function tests.test_a_script_gets_a_session_and_its_arguments_in_any_folder()
  local scratch <close> = folder.temporary()
  scratch:write("a.lua", 'DefManifold("M", 4, "a b") print(IsDefined("a"), arg[0], #arg, ...)')
  assert_prints(
    "true\ta.lua\t2\tx y\t--help\n",
    { "a.lua", "x y", "--help" },
    { cwd = scratch.path }
  )
end

function tests.test_snippets_run_in_order_before_the_file_and_share_its_session()
  assert_prints(
    "12\tz\n",
    { "-e", "x = 3", "-e", "x = 4 * x", "-", "z" },
    { input = "print(x, ...)" }
  )
end

function tests.test_two_dashes_end_the_options()
  local scratch <close> = folder.temporary()
  scratch:write("-e", "print(1)")
  assert_prints("1\n", { "--", "-e" }, { cwd = scratch.path })
end

function tests.test_a_script_is_decoded_first()
  for _, bytes in ipairs {
    "#!/usr/bin/env luapert\nprint(3 - 1)",
    "\u{FEFF}print(3\u{A0}\u{2212} 1)\r\n",
    "\xFF\xFE" .. ("print(3 - 1)"):gsub(".", "%0\0"),
  } do
    assert_prints("2\n", { "-" }, { input = bytes })
  end
end

function tests.test_an_xact_script_prints_what_no_semicolon_hides()
  local scratch <close> = folder.temporary()
  local script = "DefManifold[M, 4, {a, b}];\r\nDefTensor[v[a], M];\r\nv[b];\r\nv[a]\r\n"
  assert_prints("v[a]\n", { scratch:write("a.wl", script) })
  assert_prints("v[a]\n", { scratch:write("a.m", script) })
end

function tests.test_an_error_names_its_line_and_its_callers_and_exits_with_1()
  local script = "local function f()\n  DefTensor(1)\nend\nf()\n"
  local result = process.luapert({ "-" }, { input = script })
  lu.assertStrMatches(result.stderr, "luapert: stdin:2: [^\n]+\n  called from stdin:4\n")
  lu.assertEquals(result.status, 1)
end

function tests.test_any_failure_of_a_script_exits_with_1()
  assert_fails(1, "(command line):1:", { "-e", "x = = 1" })
  assert_fails(1, "a table value", { "-e", "error {}" })
  assert_fails(1, "cannot open absent.lua", { "absent.lua" })
  assert_fails(1, "cannot read spec", { "spec" })
  assert_fails(1, "stack overflow", { "-e", "local function f() f() end f()" })
end

function tests.test_lost_output_is_an_error()
  local result = process.run { "sh", "-c", '"$0" -e "print(1)" 1</dev/null', process.executable }
  lu.assertStrContains(result.stderr, "cannot write to standard output")
  lu.assertEquals(result.status, 1)
end

function tests.test_a_wrong_call_exits_with_2_and_runs_nothing()
  assert_fails(2, "unknown option --fast", { "-e", "print(1)", "--fast" })
  assert_fails(2, "-e needs code", { "-e" })
  assert_fails(2, "--mpi needs a script", { "--mpi" })
  assert_fails(2, "--spread needs --mpi", { "--spread=9", "a.lua" })
  assert_fails(2, "--spread needs a number", { "--mpi", "--spread", "1", "a.lua" })
  assert_fails(2, "--threads needs a number", { "--threads" })
  for _, count in ipairs { "0", "-1", "two", "1.5", "99999999999999999999" } do
    assert_fails(2, "--threads needs a number", { "--threads", count, "-e", "print(1)" })
  end
end

function tests.test_help_and_version()
  lu.assertStrContains(process.luapert({ "--help" }).stdout, "Usage: luapert")
  lu.assertStrMatches(process.luapert({ "--version" }).stdout, "LuaPert %d+%.%d+%.%d+\n")
end

function tests.test_threads_are_set_in_every_session()
  local code = 'print(SetOptions().Threads, require("luapert").session().SetOptions().Threads)'
  assert_prints("3\t3\n", { "--threads", "3", "-e", code }, { env = { LUAPERT_THREADS = "7" } })
  assert_prints("5\t5\n", { "--threads=5", "-e", code })
end

function tests.test_the_shell_opens_in_the_session_that_a_script_made()
  local scratch <close> = folder.temporary()
  for _, opening in ipairs { "", 'local _ENV = require("luapert").session()' } do
    local path = scratch:write("a.lua", opening .. ' DefManifold("M", 4, "a b")')
    assert_prints("Out[1]= true\n", { "-i", path }, { input = 'IsDefined("b")\n' })
  end
end

return tests
