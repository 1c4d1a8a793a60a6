-- The program finds the plugin beside its own file, however it was called.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local tests = {}

local FURNISH =
  'mkdir home links && cp "$0" home && echo >home/luapert-mpi.so && ln -s ../home/luapert links'

--- The plugin is no library, so the loader's complaint shows which file was found.
---@param launcher string[] runs the shell command that is added to it
---@param preparation string
local function assert_found(launcher, preparation)
  local scratch <close> = folder.temporary()
  local here = { cwd = scratch.path }
  lu.assertEquals(process.run({ "sh", "-c", FURNISH, process.executable }, here).status, 0)
  for _, call in ipairs { "home/luapert", "links/luapert", "PATH=/absent:$PWD/links luapert" } do
    local words = { table.unpack(launcher) }
    words[#words + 1] = preparation .. call .. " --mpi -e ''"
    lu.assertStrContains(process.run(words, here).stderr, "/home/./luapert-mpi.so")
  end
end

function tests.test_by_a_path_by_a_link_and_by_its_name()
  assert_found({ "sh", "-c" }, "")
end

function tests.test_the_same_on_a_system_with_no_proc()
  lu.skipIf(process.is_sanitized(), "a sanitizer needs /proc")
  local apart, hide = { "unshare", "-rm", "sh", "-c" }, "mount -t tmpfs none /proc && "
  local trial = { table.unpack(apart) }
  trial[#trial + 1] = hide .. "true"
  lu.skipIf(process.run(trial).status ~= 0, "this system has no private mounts")
  assert_found(apart, hide)
end

return tests
