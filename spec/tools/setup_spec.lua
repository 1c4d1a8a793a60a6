-- tools/setup.sh, on a pretended machine whose apt-get and sudo only say how they were called.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

local PACKAGES = [[
# A comment.
[present]
dash    command  sh
[absent]
tool    command  absent-tool
libabs  header   absent.h
[other]
more    command  absent-too
]]

local FURNISH = [[
  set -e
  mkdir tools && cp "$0" packages.txt tools/
  chmod +x id $1
  for tool in awk dirname env grep sh sort xargs echo; do
    ln -s "$(ls /usr/bin/$tool /bin/$tool 2>/dev/null | head -n 1)" .
  done
]]

---@param programs string those of apt-get and sudo that the machine has
local function set_up(user_id, programs, ...)
  local machine <close> = folder.temporary()
  machine:write("packages.txt", PACKAGES)
  machine:write("id", "#!/bin/sh\necho " .. user_id)
  for name in programs:gmatch("%S+") do
    machine:write(name, ('#!/bin/sh\necho %s "$@"'):format(name))
  end
  local script = os.getenv("PWD") .. "/tools/setup.sh"
  lu.assertEquals(
    process.run({ "sh", "-c", FURNISH, script, programs }, { cwd = machine.path }).status,
    0
  )
  return process.run({ machine:file("tools/setup.sh"), ... }, { env = { PATH = machine.path } })
end

function tests.test_it_is_silent_when_nothing_is_missing()
  lu.assertEquals(set_up(0, "apt-get", "present"), { status = 0, stdout = "", stderr = "" })
end

function tests.test_it_names_what_is_missing_then_updates_and_installs()
  local result = set_up(0, "apt-get", "present", "absent")
  lu.assertStrContains(result.stderr, "Missing packages: libabs tool\n")
  lu.assertStrMatches(result.stdout, "apt%-get update\napt%-get install [^\n]* libabs tool\n")
  lu.assertEquals(result.status, 0)
end

function tests.test_it_uses_sudo_when_not_root()
  local calls = set_up(1000, "apt-get sudo", "other").stdout
  lu.assertStrMatches(calls, "sudo apt%-get update\nsudo [^\n]*apt%-get install [^\n]* more\n")
end

function tests.test_elsewhere_it_only_names_them()
  for _, result in ipairs { set_up(0, "", "other"), set_up(1000, "apt-get", "other") } do
    lu.assertStrContains(result.stderr, "Missing packages: more\n")
    lu.assertEquals({ result.status, result.stdout }, { 1, "" })
  end
end

return tests
