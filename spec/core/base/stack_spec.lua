-- The stack guard under each C library, through stack_host.c.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")
local requires = require("spec.support.requirement")

local tests = {}

-- All that core/base asks of FLINT is to free a thread's caches.
local BUILD = [[
  mkdir "$1/flint" && echo '#define flint_cleanup()' >"$1/flint/flint.h" &&
  "$0" -std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -Icore -I"$1" -o "$1/host" \
    spec/core/base/stack_host.c core/base/*.c -pthread -lm
]]

--- The KiB that each thread had used when the guard stopped it.
local function depths(host, ulimit, env)
  local run = process.run(
    { "sh", "-c", 'ulimit -s "$1" && exec "$0"', host, ulimit },
    { env = env }
  )
  lu.assertEquals({ run.status, run.stderr }, { 0, "" })
  local used = {}
  for thread, kibibytes, message in run.stdout:gmatch("(%a+) (%d+) ([^\n]*)") do
    lu.assertStrContains(message, "too deep for this thread's stack")
    used[thread] = tonumber(kibibytes)
  end
  return used
end

-- The guard keeps 256 KiB spare, and the program's start takes a little more.
local function assert_nearly_all(used, size)
  lu.assertTrue(size - 400 < used and used < size, ("%d of %d KiB"):format(used, size))
end

local function check_guard(compiler)
  local scratch <close> = folder.temporary()
  local build = process.run { "sh", "-c", BUILD, compiler, scratch.path }
  lu.assertEquals(build.status, 0, build.stderr)
  for _, size in ipairs { 1024, 4096 } do
    local used = depths(scratch:file("host"), size)
    assert_nearly_all(used.main, size)
    assert_nearly_all(used.sized, 1024)
    assert_nearly_all(used.helper, 16 * 1024)
    lu.assertTrue(used.default >= 16)
  end
  local environment = {}
  for name in ("A B C D"):gmatch("%S") do
    environment["FILL_" .. name] = ("x"):rep(25 << 10)
  end
  assert_nearly_all(depths(scratch:file("host"), 4096, environment).main, 4096 - 100)
end

function tests.test_each_thread_may_use_its_stack_and_no_more()
  check_guard("cc")
end

function tests.test_the_same_holds_under_musl()
  requires("musl-gcc")
  check_guard("musl-gcc")
end

return tests
