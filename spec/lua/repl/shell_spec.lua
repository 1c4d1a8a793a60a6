-- What the shell makes of its input, fed through a pipe. terminal_spec.lua has the rest.
local lu = require("luaunit")
local complete = require("luapert.repl.completion")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")

local tests = {}

local function run(input)
  return process.luapert({ "-i", "-e", 'require("spec.support.prelude")()' }, { input = input })
end

local function assert_shows(input, expected)
  lu.assertEquals(run(input), { status = 0, stdout = expected, stderr = "" })
end

function tests.test_results_are_numbered_and_can_be_used_again()
  assert_shows(
    "6 * 7\nx = 1\n\n_ + x\nOut[1], Out[-1]\nIn[2]\n",
    "Out[1]= 42\nOut[3]= 43\nOut[4]= 42, 43\nOut[5]= x = 1\n"
  )
end

function tests.test_a_semicolon_hides_a_result_and_keeps_it()
  assert_shows("2; -- two\n_\n';'\n3 -- ;\n", "Out[2]= 2\nOut[3]= ;\nOut[4]= 3\n")
end

function tests.test_an_unfinished_input_continues()
  assert_shows(
    "1 +\n2\nfor i = 1, 2 do\nprint(i)\nend\n[[a\nb]]",
    "Out[1]= 3\n1\n2\nOut[3]= a\nb\n"
  )
end

function tests.test_lines_of_a_script_can_be_pasted()
  assert_shows(
    'local _ENV = require("luapert").session()\nlocal _, y = 1, 2\n'
      .. 'local function f() return y end\nf(), IsDefined("M")\n_\n',
    "Out[4]= 2, false\nOut[5]= 2\n"
  )
end

function tests.test_errors_name_their_input_and_the_shell_goes_on()
  local result = run("v(a) + v(b)\n1 + * 2\nif 1 do end\nOut[1]\n5\nf(")
  lu.assertStrMatches(
    result.stderr,
    "In%[1%]:1: .*free indices.*\nIn%[2%]:1: .* near '%*'\nIn%[3%]:1: 'then' expected .*\n"
      .. "In%[4%]:1: Out%[1%] has no value\nIn%[6%]: the input ends before it is complete\n"
  )
  lu.assertEquals({ result.status, result.stdout }, { 1, "Out[5]= 5\n" })
end

function tests.test_the_manuals_transcript_is_true()
  local transcript = folder.read("docs/shell.md"):match("```text\n(In%[1%].-)```")
  local typed = transcript:gsub("Out%[[^\n]*", ""):gsub("In%[%d+%]:= ", "")
  local shown = transcript:gsub("In%[%d+%]:= [^\n]*\n", ""):gsub("\n+", "\n"):gsub("^\n", "")
  lu.assertEquals(process.luapert({}, { input = typed }).stdout, shown)
end

function tests.test_an_interrupt_ends_a_shell_that_nobody_attends()
  local result = run('io.popen("kill -INT $PPID"):close() while true do end\n1\n')
  lu.assertEquals(result, { status = 130, stdout = "", stderr = "In[1]:1: interrupted\n" })
end

function tests.test_exit_leaves()
  assert_shows("1\nexit\n2\n", "Out[1]= 1\n")
end

function tests.test_tables_show_their_items()
  assert_shows(
    't = { 2 * kappa, { "x" }, n = 1, [9] = true }\nt.t = t\nt\n',
    ('Out[3]= {%s, {"x"}, [9] = true, n = 1, t = {…}}\n'):format(2 * prelude().kappa)
  )
end

function tests.test_components_beyond_a_matrix_show_only_those_that_are_not_zero()
  assert_shows(
    "{ Diagonal { 0, 0 }, Diagonal { kappa, 0 } }\n",
    "Out[1]= 2×2×2 components, 1 not zero\n        [2][1][1] = κ\n"
  )
end

function tests.test_display_settings_reach_the_result()
  local shown = run('CD(-a)(v(b))\nDisplay.Derivatives = "postfix"\n_\n').stdout
  lu.assertStrMatches(shown, "Out%[1%]= ∇[^;]*Out%[3%]= v.*;.*")
end

function tests.test_a_huge_result_shows_its_first_terms_and_its_count_without_colour()
  local shown = run("Perturbation(RiemannCD(-a, -b, -c, d), 7):ExpandPerturbation()\n#_\n").stdout
  local result, count = shown:match("^(.*)Out%[2%]= (%d+)\n$")
  lu.assertStrContains(result:gsub(",", ""), count .. " terms")
  lu.assertTrue(select(2, result:gsub("\n", "")) < 100)
  lu.assertNotStrContains(result, "\27")
end

function tests.test_completion_knows_commands_symbols_variables_fields_and_methods()
  local session = prelude()
  session.results = { first = session.phi() }
  for typed, insertion in pairs {
    ["x = ExpandP"] = "erturbation",
    ["2 * Maxw"] = "ellF",
    ["resu"] = "lts",
    ["results.f"] = "irst",
    ["math.flo"] = "or",
    ["'a' ..tostr"] = "ing",
    ["results.first:ToCan"] = "onical",
    ["v(a):ContractM"] = "etric",
  } do
    lu.assertEquals(complete(typed, session, 80), insertion, typed)
  end
  lu.assertNil(complete("v(a):DefM", session, 80))
  lu.assertNil(complete("absent.x", session, 80))
end

function tests.test_completion_lists_the_candidates_that_share_nothing_more()
  local insertion, listing = complete("Christoffel", prelude(), 80)
  lu.assertEquals(insertion, "")
  lu.assertStrMatches(listing, "ChristoffelCD.*ChristoffelND.*")
end

return tests
