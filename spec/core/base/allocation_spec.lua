-- Fails each of the engine's allocations in turn, in every step of a tour of its subsystems.
-- The engine's own count of its memory shows a leak at once; the sanitizers see the rest.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")
local tour = require("spec.support.tour")

local tests = {}

-- A sanitizer finds leaks by itself, and is slow, so fewer failures are followed by a second run.
local RERUN_EVERY = process.is_sanitized() and 8 or 1

local function settled_memory(probes)
  collectgarbage()
  return probes.memory_in_use()
end

---What a command gives, and what the session holds once that is dropped.
local function outcome(session, command)
  local result = tour.describe(command())
  return { result, tour.symbol_count(session), settled_memory(tour.probes(session)) }
end

---Returns false if the command has fewer allocations than `number`.
local function fails_at(number, session, command, label)
  local probes, symbols = tour.probes(session), tour.symbol_count(session)
  probes.fail_allocation(number)
  local finished, message = pcall(command)
  if probes.fail_allocation(0) > 0 then
    return false
  end
  lu.assertFalse(finished, label)
  lu.assertStrContains(message, "out of memory", false, label)
  lu.assertEquals(tour.symbol_count(session), symbols, label)
  return true
end

-- A failed command may leave interned factors behind, which would spare the next attempt their
-- allocations. Then the command is run again, and the next attempt gets a new session.
local function fail_each_allocation(step, path)
  local expected = outcome(step.start(path))
  local session, command, held
  for number = 1, math.huge do
    if not session then
      session, command = step.start(path)
      held = settled_memory(tour.probes(session))
    end
    local label = ("allocation %d of %s"):format(number, step.text)
    if not fails_at(number, session, command, label) then
      return number - 1
    end
    local probes = tour.probes(session)
    if probes.memory_in_use() ~= held and settled_memory(probes) ~= held or number % 32 == 1 then
      if (number - 1) % RERUN_EVERY == 0 then
        local found = outcome(session, command)
        found[3] = math.max(found[3], expected[3]) -- a chart drops its tables after a failure
        lu.assertEquals(found, expected, label)
      end
      session = nil
    end
  end
end

for number, step in ipairs(tour.steps) do
  tests[("test_step_%02d_survives_the_failure_of_each_allocation"):format(number)] = function()
    local scratch <close> = folder.temporary()
    lu.assertTrue(fail_each_allocation(step, scratch:file("saved.lpt")) > 0, step.text)
  end
end

function tests.test_a_new_session_survives_the_failure_of_each_allocation()
  local probes, number = tour.probes(prelude()), 1
  while not probes.try_session(number) do
    number = number + 1
  end
  lu.assertTrue(number > 4)
end

-- Which allocation has which number depends on the threads' timing, so these are a sample.
function tests.test_threads_survive_a_failed_allocation()
  local _ENV = prelude()
  SetOptions { Threads = 3 }
  local x = Perturbation(RiemannCD(-a, -b, -c, d), 10)
  local function expand()
    return #ExpandPerturbation(x)
  end
  local probes, expected = tour.probes(_ENV), outcome(_ENV, expand)
  local number = 1
  while fails_at(number, _ENV, expand, number) do
    lu.assertEquals(settled_memory(probes), expected[3], number)
    number = number + 1 + number // 4
  end
  lu.assertEquals(expand(), 44544)
end

return tests
