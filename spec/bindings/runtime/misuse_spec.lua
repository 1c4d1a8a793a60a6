-- No use of Lua crashes the library. Each case has a process of its own, so that a crash is one
-- failure, and so that the sanitizers see the state close.
local host = require("spec.support.host")

local tests = {}

local SEED = math.tointeger(os.getenv("SEED") or 1)

local function survives(code)
  host.run([[
    local misuse, prelude = require("spec.support.misuse"), require("spec.support.prelude")
    local _ENV = prelude()
    local function refuses(phrase, ...)
      local finished, message = pcall(...)
      assert(not finished and message:find(phrase, 1, true), message)
    end
    local function long_command() return ExpandPerturbation(Perturbation(RicciScalarCD(), 17)) end
  ]] .. code)
end

function tests.test_any_value_in_any_argument_gives_a_result_or_an_error()
  survives(("misuse.with_any_value(%d)"):format(SEED))
end

function tests.test_metamethods_may_be_called_by_hand()
  survives(("misuse.by_hand(%d)"):format(SEED))
end

function tests.test_commands_may_be_called_in_coroutines_finalizers_and_closed_sessions()
  survives("misuse.at_odd_times()")
end

function tests.test_lua_may_run_out_of_memory_in_any_command()
  survives("misuse.without_memory()")
end

function tests.test_a_definition_is_whole_or_absent_when_lua_runs_out_of_memory()
  survives([[
    for allowed = 0, math.huge do
      local name, derivative = "X" .. allowed, "D" .. allowed
      local space = DefManifold("Space" .. allowed, 2, { "x" .. allowed, "y" .. allowed })
      local slots = { -_ENV["x" .. allowed], -_ENV["y" .. allowed] }
      if pcall_with_allocations(allowed, function() DefMetric(1, name, slots, derivative) end) then
        break
      end
      local is_defined = IsDefined("Kretschmann" .. derivative)
      assert(IsDefined(name) == is_defined)
      assert(pcall(DefMetric, -1, name, slots, derivative) ~= is_defined)
    end]])
end

function tests.test_a_session_may_run_out_of_memory_as_it_opens()
  survives([[
    local allowed = 0
    while not pcall_with_allocations(allowed, luapert.session) do
      allowed = allowed + 1 + allowed // 16
    end]])
end

-- The finalizer that brings a value back runs first. The value's own comes many steps later, at an
-- allocation inside one of the commands that follow.
local REVIVE = [[
  local function revive(make)
    local revived
    collectgarbage()
    collectgarbage("stop")
    collectgarbage("incremental", 100, 1, 1)
    local function bury()
      local value = make()
      for _ = 1, 30 do setmetatable({}, { __gc = type }) end
      setmetatable({}, { __gc = function() revived = value end })
    end
    bury()
    repeat collectgarbage("step") until revived
    collectgarbage("restart")
    return revived
  end
]]

function tests.test_an_expression_is_not_finalized_while_a_command_uses_it()
  survives(REVIVE .. [[
    local x, y = revive(function() return phi() + psi() end), phi() - psi()
    local square = phi() ^ 2 - psi() ^ 2
    for _ = 1, 1000 do assert(x * y == square) end]])
end

function tests.test_a_session_is_not_finalized_while_a_command_uses_it()
  survives(REVIVE .. [[
    local rational = revive(function() return luapert.session().Rational end)
    for n = 1, 1000 do assert(#rational(n) == 1) end]])
end

function tests.test_a_finalizer_may_empty_the_table_that_a_command_is_reading()
  survives([[
    local list, is_over = {}, false
    local function sweep()
      setmetatable({}, { __gc = function()
        if not is_over then sweep() end
        if not pcall(phi) then -- so a command is running
          for key in pairs(list) do list[key] = nil end
        end
      end })
    end
    collectgarbage("incremental", 100, 1000, 30)
    for n = 1, 20 do list[n] = phi() ^ n end
    sweep()
    collectgarbage()
    local independent = IndependentTerms(list)
    is_over = true
    assert(#independent == 20 and not next(list) and independent[20] == phi() ^ 20)]])
end

function tests.test_a_progress_function_may_empty_the_table_that_is_being_saved()
  survives([[
    local x = ExpandPerturbation(Perturbation(RicciScalarCD(), 6))
    local values, count = {}, 16
    SetOptions { Progress = function()
      for key in pairs(values) do values[key] = nil end
      collectgarbage()
    end }
    repeat
      count = 2 * count
      for n = 1, count do values[("long"):rep(20) .. n] = x * n end
      Save("file", values)
    until not next(values)
    assert(Load("file")[("long"):rep(20) .. count] == x * count)]])
end

function tests.test_a_progress_function_may_raise_yield_or_call_the_engine()
  survives([[
    local other, handle = prelude(), getmetatable(_ENV).handle
    for phrase, progress in pairs {
      ["failed: table"] = function() error(setmetatable({}, { __tostring = error })) end,
      ["failed: \\x1B"] = function() error("\27", 0) end,
      ["yield"] = coroutine.yield,
      ["cannot use the session"] = coroutine.wrap(function() return kappa + 1 end),
      ["interrupted"] = function()
        debug.getmetatable(handle).__gc(handle)
        assert(not pcall(SetOptions, { Progress = false }) and not IsDefined("nothing"))
        assert(structure(kappa):find("cannot use the session"))
        return other.phi() == other.psi()
      end,
    } do
      SetOptions { Progress = progress, Threads = 2 }
      refuses(phrase, coroutine.wrap(long_command))
      assert(#ExpandPerturbation(Perturbation(RicciScalarCD())) == 3)
    end]])
end

function tests.test_a_hook_cannot_use_the_session_in_the_middle_of_a_definition()
  survives([[
    local nested = 0
    debug.sethook(function()
      nested = nested + (pcall(DefConstantSymbol, "nested" .. nested) and 1 or 0)
    end, "l")
    DefManifold("N", 2, "x y")
    debug.sethook()
    assert(nested > 0 and IsDefined("nested" .. nested - 1) and tostring(-y) == "-y")]])
end

function tests.test_a_finalizer_may_compute_while_the_state_closes()
  survives([[
    _G.last = setmetatable({}, { __gc = function() _G.kept = (kappa + phi()) ^ 3 end })]])
end

function tests.test_a_session_survives_the_loss_of_its_metatable()
  survives([[
    local bare = setmetatable(luapert.session(), nil)
    collectgarbage()
    collectgarbage()
    assert(#require("luapert.session").context(bare).commands.Rational(2) == 1)]])
end

function tests.test_a_host_is_not_deceived_by_the_name_of_a_type()
  survives([[
    local pattern = require("lpeg").P(1)
    getmetatable(pattern).__name = "luapert.Expression"
    assert(structure(pattern) == "the value is not an expression")]])
end

return tests
