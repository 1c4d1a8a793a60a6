-- tools/setup.sh, on a pretended machine whose installers say how they were called.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

local PACKAGES = [[
# A comment.
[present]
dash    command  sh           conda:shell
[absent]
tool    command  absent-tool
libabs  header   absent.h
[other]
more    command  absent-too   conda:more>=2
[luxury]
extra   command  absent-extra optional
[modules]
lua-peg module   peg          rock:peg
[flint]
flint   header   flint/flint.h
arb     arb      arb.h
]]

local FURNISH = [[
  set -e
  mkdir tools bin && cp "$0"/setup.sh "$0"/conda.sh "$0"/fetch_module.sh packages.txt tools/
  for program in $1; do chmod +x "$program" && mv "$program" bin/; done
  for tool in awk cat chmod cp dirname echo env grep mkdir mktemp rm sh sort xargs; do
    ln -s "$(ls /usr/bin/$tool /bin/$tool 2>/dev/null | head -n 1)" bin/
  done
]]

local CONDA = [[
  mkdir -p "$5/bin" "$5/conda-meta" && echo made >"$5/conda-meta/history"
  echo >"$5/bin/absent-too" && chmod +x "$5/bin/absent-too"
]]

--- What each pretended program does after it has printed its call.
local EFFECTS = {
  micromamba = CONDA,
  conda = CONDA,
  sudo = '[ "$1" != -n ] || [ -z "$PASSWORD" ]',
  ["apt-get"] = 'echo "$@" >>"$HOME/installed"',
  ["dpkg-deb"] = "mkdir -p usr/share/lua/5.4 && echo >usr/share/lua/5.4/peg.lua",
  luarocks = 'mkdir -p "$6/share/lua/5.4" && echo >"$6/share/lua/5.4/peg.lua"',
  lua = '[ -e "$HOME/.conda/share/lua/5.4/peg.lua" ]',
  cc = [[read -r line; case $line in
    *flint/flint.h*) grep flint "$HOME/installed" ;;
    *flint/arb.h*) [ -n "$FLINT3" ] ;;
    *) false ;;
  esac]],
}

---@param programs string those of EFFECTS that the machine has
local function machine_with(user_id, programs)
  local machine = folder.temporary()
  machine:write("packages.txt", PACKAGES)
  machine:write("id", "#!/bin/sh\necho " .. user_id)
  for name in programs:gmatch("%S+") do
    machine:write(name, ('#!/bin/sh\necho %s "$@"\n%s'):format(name, EFFECTS[name]))
  end
  local words = { "sh", "-c", FURNISH, os.getenv("PWD") .. "/tools", "id " .. programs }
  lu.assertEquals(process.run(words, { cwd = machine.path }).status, 0)
  return machine
end

--- The words that run the script on the machine, with no variable of ours but those given.
local function call_on(machine, purposes, variable)
  local words = { "env", "-i", "PATH=" .. machine:file("bin"), "HOME=" .. machine.path, variable }
  words[#words + 1] = machine:file("tools/setup.sh")
  for purpose in purposes:gmatch("%S+") do
    words[#words + 1] = purpose
  end
  return words
end

local function set_up(user_id, programs, purposes, variable)
  local machine <close> = machine_with(user_id, programs)
  return process.run(call_on(machine, purposes, variable))
end

function tests.test_it_is_silent_when_nothing_is_missing()
  lu.assertEquals(set_up(0, "apt-get", "present"), { status = 0, stdout = "", stderr = "" })
end

function tests.test_it_names_what_is_missing_then_updates_and_installs()
  local result = set_up(0, "apt-get micromamba", "present absent")
  lu.assertStrContains(result.stderr, "Missing packages: libabs tool\n")
  lu.assertStrMatches(result.stdout, "apt%-get update\napt%-get install [^\n]* libabs tool\n")
  lu.assertEquals(result.status, 0)
end

function tests.test_arb_is_installed_only_beside_flint_2()
  lu.assertStrMatches(
    set_up(0, "apt-get cc", "flint").stdout,
    ".* flint\napt%-get install .* arb\n"
  )
  lu.assertStrMatches(set_up(0, "apt-get cc", "flint", "FLINT3=1").stdout, ".* flint\n")
end

function tests.test_away_from_a_terminal_it_uses_sudo_only_if_that_needs_no_password()
  local calls = set_up(1000, "apt-get sudo conda", "other").stdout
  lu.assertStrMatches(calls, "sudo apt%-get update\nsudo [^\n]*apt%-get install [^\n]* more\n")
  calls = set_up(1000, "apt-get sudo conda", "other", "PASSWORD=1").stdout
  lu.assertStrMatches(calls, "conda create [^\n]*\n")
end

--- The screen after the question has had this answer, in a terminal of tmux's.
local function screen_after(answer)
  local machine <close> = machine_with(1000, "apt-get sudo micromamba")
  local function tmux(...)
    return process.run({ "tmux", "-f", "/dev/null", "-S", machine:file("socket"), ... }).stdout
  end
  local function wait_for(text)
    local deadline, screen = os.time() + 60, ""
    while not screen:find(text, 1, true) and os.time() < deadline do
      os.execute("sleep 0.02")
      screen = tmux("capture-pane", "-p", "-J")
    end
    return screen
  end
  local script = '"$@"; echo status $?; read _'
  tmux("new-session", "-d", "sh", "-c", script, "sh", table.unpack(call_on(machine, "other")))
  local before = wait_for("[y/N]")
  tmux("send-keys", answer, "Enter")
  local after = wait_for("status")
  tmux("kill-server")
  lu.assertNotStrContains(before, "apt-get update")
  lu.assertStrContains(after, "status 0")
  return after
end

function tests.test_at_a_terminal_it_asks_before_it_uses_sudo()
  lu.assertStrContains(screen_after("y"), "sudo apt-get update")
  for _, answer in ipairs { "n", "" } do
    local screen = screen_after(answer)
    lu.assertNotStrContains(screen, "apt-get update")
    lu.assertStrContains(screen, "micromamba create")
  end
end

function tests.test_with_no_root_all_comes_from_conda_forge_and_only_once()
  local machine <close> = machine_with(1000, "apt-get micromamba")
  process.run { "mkdir", machine:file("build") }
  machine:write("build/CMakeCache.txt", "the system's compiler")
  local call = call_on(machine, "present other")
  local first = process.run(call)
  lu.assertStrMatches(
    first.stdout,
    "micromamba create .*/%.conda %-%-override%-channels %-%-channel conda%-forge more>=2 shell\n"
  )
  lu.assertEquals({ first.status, folder.list(machine:file("build")) }, { 0, {} })
  lu.assertEquals(process.run(call), { status = 0, stdout = "", stderr = "" })
end

function tests.test_a_lua_module_comes_from_debian_or_else_from_luarocks()
  local unpacked = set_up(1000, "conda lua apt-get dpkg-deb luarocks", "other modules")
  lu.assertStrMatches(
    unpacked.stdout,
    "conda .*\napt%-get %-qq download lua%-peg\ndpkg%-deb [^\n]*\n"
  )
  local rock = set_up(1000, "conda lua luarocks", "other modules")
  lu.assertStrMatches(rock.stdout, "conda .*\nluarocks %-%-lua%-version 5%.4 .* install peg\n")
  lu.assertEquals({ unpacked.status, rock.status }, { 0, 0 })
end

function tests.test_it_goes_on_without_an_optional_package()
  local result = set_up(1000, "micromamba", "present luxury")
  lu.assertStrMatches(result.stderr, ".*Going on without .*: extra\n")
  lu.assertEquals({ result.status, result.stdout }, { 0, "" })
end

function tests.test_with_no_installer_it_names_the_packages_and_says_how_to_get_one()
  for _, result in ipairs { set_up(0, "", "other"), set_up(1000, "apt-get", "other") } do
    lu.assertStrMatches(
      result.stderr,
      "Missing packages: more\n.*Miniforge.*Still needed: more\n.*"
    )
    lu.assertEquals({ result.status, result.stdout }, { 1, "" })
  end
end

function tests.test_nothing_is_installed_if_conda_forge_lacks_a_needed_package()
  local result = set_up(1000, "micromamba", "other absent")
  lu.assertStrContains(result.stderr, "Still needed: libabs more tool\n")
  lu.assertEquals({ result.status, result.stdout }, { 1, "" })
end

return tests
