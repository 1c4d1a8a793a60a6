-- The shell and the program as a person meets them, in a real terminal.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local open_terminal = require("spec.support.terminal")

local tests = {}

local PRELUDE = 'local _ENV = require("spec.support.prelude")()'
local SECOND_ORDER = "Perturbation(RicciCD(-a, -b), 2):ExpandPerturbation()"
-- However fast the machine, some round of this takes more than a second.
local ENDLESS = "for n = 9, 99 do Perturbation(RiemannCD(-a,-b,-c,d), n):ExpandPerturbation() end"

local function open_shell(options)
  options = options or {}
  options.arguments = { "--threads", "1", "-i", "-e", PRELUDE }
  return open_terminal(options)
end

function tests.test_lines_are_edited_by_character_in_any_locale()
  local terminal <close> = open_terminal { env = { "LC_ALL=C" } }
  terminal:wait_for_prompt(1)
  terminal:type('"αβγ"')
  terminal:press("Left", "Left", "BSpace", "Enter")
  terminal:wait_for("Out%[1%]= αγ\n")
  terminal:wait_for_prompt(2)
  terminal:press("C-d")
  terminal:wait_for("status 0$")
end

function tests.test_history_outlives_the_shell_and_keeps_an_input_whole()
  local scratch <close> = folder.temporary()
  local options = { env = { "LUAPERT_HISTORY=" .. scratch:file("history") } }
  local first <close> = open_terminal(options)
  lu.assertStrMatches(first:enter("40 +\n2"), ".*%.%.%. 2\nOut%[1%]= 42")
  local second <close> = open_terminal(options)
  second:wait_for_prompt(1)
  second:press("Up", "Enter")
  second:wait_for("Out%[1%]= 42")
end

function tests.test_a_file_that_is_no_history_is_left_alone()
  local scratch <close> = folder.temporary()
  local path = scratch:write("notes", "precious\n")
  local terminal <close> = open_terminal { env = { "LUAPERT_HISTORY=" .. path } }
  terminal:enter("1")
  lu.assertEquals(scratch:read("notes"), "precious\n")
end

function tests.test_tab_completes_and_lists()
  local terminal <close> = open_shell()
  terminal:wait_for_prompt(1)
  terminal:type("Maxw\t(a, b):ToCan\t() + Ricci\t")
  terminal:wait_for("RicciScalarCD.*\nIn%[1%]:= MaxwellF%(a, b%):ToCanonical%(%) %+ Ricci$")
end

function tests.test_results_wrap_between_terms_at_the_current_width()
  local terminal <close> = open_shell()
  terminal:enter("x = " .. SECOND_ORDER)
  for _, width in ipairs { 80, 60 } do
    terminal:tmux("resize-window", "-x", width)
    terminal:enter(
      ("repeat until require('luapert.terminal').columns(io.stdout) == %d"):format(width)
    )
    local shown = terminal:enter("x")
    lu.assertStrContains(shown, "\n")
    for line in shown:gmatch("[^\n]+") do
      lu.assertTrue(utf8.len(line) <= width, line)
    end
    for line in shown:gmatch("\n +([^\n]+)") do
      lu.assertNotNil(line:find("^[-+] ") or line:find("^− "), line)
    end
  end
end

function tests.test_results_are_coloured_unless_no_color_is_set()
  local coloured <close> = open_shell()
  coloured:enter(SECOND_ORDER)
  lu.assertStrMatches(coloured:coloured_screen(), ".*Out%[1%].*∇[^\n]*\27%[.*")
  local plain <close> = open_shell { env = { "NO_COLOR=1" } }
  plain:enter(SECOND_ORDER)
  lu.assertNotStrContains(plain:coloured_screen(), "\27")
end

function tests.test_ctrl_c_drops_the_input_being_typed()
  local terminal <close> = open_terminal()
  terminal:wait_for_prompt(1)
  terminal:type("do\nunfinished")
  terminal:wait_for("%.%.%. unfinished$")
  terminal:press("C-c")
  terminal:wait_for("%^C\nIn%[1%]:=$")
  terminal:type("7\n")
  terminal:wait_for("Out%[1%]= 7")
end

function tests.test_a_long_command_shows_a_bar_and_ctrl_c_keeps_the_session()
  local terminal <close> = open_shell()
  terminal:enter("x = 2 * v(a)")
  terminal:type(ENDLESS .. "\n")
  terminal:wait_for("%d%% +[%d.]+ s")
  terminal:press("C-c")
  local screen = terminal:wait_for_prompt(3)
  lu.assertStrContains(screen, "In[2]:1: interrupted")
  lu.assertNotStrContains(screen, "%")
  lu.assertEquals(terminal:enter("x == v(a) + v(a)"), "Out[3]= true")
end

function tests.test_ctrl_c_stops_any_lua_loop()
  local terminal <close> = open_terminal()
  terminal:enter("function spin() print('spinning') while true do end end")
  for i, loop in ipairs { "spin()", "while true do pcall(spin) end", "coroutine.wrap(spin)()" } do
    terminal:type(loop .. "\n")
    terminal:wait_for("spinning$")
    terminal:press("C-c")
    terminal:wait_for_prompt(i + 2)
  end
  lu.assertEquals(select(2, terminal:screen():gsub("interrupted", "")), 3)
end

function tests.test_ctrl_c_ends_a_script_and_names_the_line()
  local terminal <close> = open_terminal { arguments = { "-e", PRELUDE .. "\n" .. ENDLESS } }
  terminal:wait_for("%d%% +[%d.]+ s")
  terminal:press("C-c")
  lu.assertStrMatches(terminal:wait_for("status 130$"), "[^%%]*:2: interrupted[^%%]*")
end

return tests
