local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")
local sessions = require("luapert.session")

local tests = {}

-- Millions of terms: far more work than any limit here allows.
local LONG = "ExpandPerturbation(Perturbation(RicciScalarCD(), 17))"

function tests.test_a_session_works_with_a_prefix_and_sets_no_global()
  local s = luapert.session()
  s.DefManifold("Space", 3, "mu nu")
  s.DefMetric(1, "metric", { -s.mu, -s.nu }, "Nabla")
  lu.assertTrue(s.IsZero(s.metric(s.mu, -s.mu) - 3))
  for _, name in ipairs { "Space", "mu", "metric", "DefManifold", "luapert" } do
    lu.assertNil(rawget(_G, name))
  end
end

function tests.test_other_reads_fall_back_to_the_globals()
  local _ENV = luapert.session()
  lu.assertIs(math, _G.math)
  _G.a_late_global = 5
  lu.assertEquals(a_late_global, 5)
  _G.a_late_global = nil
  lu.assertFalse(IsDefined("a_late_global"))
end

function tests.test_a_name_that_was_never_set_is_an_error()
  local _ENV = prelude()
  refuses(_ENV, 'DefTensor("X", { a, z }, M)', "z is not defined")
  lu.assertEquals({ IsDefined("z"), IsDefined("X"), IsDefined("a") }, { false, false, true })
end

function tests.test_a_variable_set_to_nil_reads_as_nil()
  local _ENV = luapert.session()
  x, y, Sum = 1, nil, nil
  x = nil
  lu.assertEquals({ x, y, Sum }, {})
  lu.assertFalse(IsDefined("x"))
end

function tests.test_a_symbol_cannot_be_assigned_to()
  local _ENV = prelude()
  refuses(_ENV, "e = v(a)", "the index e")
  refuses(_ENV, "kappa = kappa + 0", "the constant kappa")
  refuses(_ENV, "g = nil", "the tensor g")
  X = DefTensor("X", {}, M)
  lu.assertEquals(tostring(X), "X")
end

function tests.test_a_definition_replaces_a_variable()
  local _ENV = prelude()
  X = 1
  lu.assertIs(DefTensor("X", {}, M), _ENV.X)
  refuses(_ENV, "X = 2", "the tensor X")
end

function tests.test_shadowing_a_command_leaves_its_method()
  local _ENV = prelude()
  IsZero = "mine"
  DefTensor("Sqrt", {}, M)
  lu.assertEquals(IsZero, "mine")
  lu.assertTrue((Sqrt() - Sqrt()):IsZero())
  lu.assertTrue(phi():Sqrt() == phi() ^ (1 / 2))
end

function tests.test_objects_of_two_sessions_do_not_mix()
  local _ENV = prelude()
  other = prelude()
  for _, code in ipairs {
    "v(other.a)",
    "v(a) + other.v(other.a)",
    "phi() == other.phi()",
    "ToCanonical(other.kappa)",
    "other.phi * phi()",
    'DefTensor("X", {}, other.M)',
  } do
    refuses(_ENV, code)
  end
  refuses(_ENV, "kappa * other.kappa", "another session")
end

function tests.test_the_names_of_a_session_can_be_listed()
  local _ENV = prelude()
  mine = 1
  local listed = {}
  for name, value in pairs(_ENV) do
    listed[name] = value
  end
  lu.assertEquals({ listed.mine, listed.g, listed.Symmetric }, { 1, g, Symmetric })
  lu.assertTableContains(sessions.names(luapert.session()), "GenSet")
end

function tests.test_an_expression_outlives_its_session_table()
  local x = prelude().kappa
  collectgarbage()
  collectgarbage()
  lu.assertTrue((x / x - 1):IsZero())
end

function tests.test_a_finalizer_may_meet_a_finalized_expression()
  local _ENV, outcome = prelude(), nil
  setmetatable({}, {
    __gc = function(self)
      outcome = { pcall(ToCanonical, self.x) }
    end,
  }).x =
    phi()
  collectgarbage()
  lu.assertStrContains(outcome[2], "finalized")
end

-- How many of 100 discarded values are still alive, when Lua's own heap is too big to notice them.
local function survivors(make)
  local ballast, alive = ("x"):rep(1 << 20), setmetatable({}, { __mode = "v" })
  collectgarbage()
  for n = 1, 100 do
    alive[n] = make(n)
  end
  local count = 0
  for _ in pairs(alive) do
    count = count + 1
  end
  return count, ballast
end

function tests.test_the_collector_hears_of_memory_outside_lua()
  local _ENV = prelude()
  local many_terms = ExpandPerturbation(Perturbation(RiemannCD(-a, -b, -c, d), 7))
  local many_digits = Rational(3) ^ 1000000
  for kind, make in pairs {
    product = function(n)
      return many_terms * (n + 1)
    end,
    delayed_sum = function(n)
      local sum = many_terms + many_terms[n]
      return #sum and sum
    end,
    number = function(n)
      return many_digits + n
    end,
  } do
    lu.assertTrue(survivors(make) < 50, kind)
  end
end

function tests.test_options_are_changed_together_or_not_at_all()
  local _ENV = luapert.session()
  SetOptions { Threads = 3, MemoryLimit = 1e9, TimeLimit = 2.5 }
  refuses(_ENV, "SetOptions { Threads = 1, TimeLimit = -1 }", "TimeLimit", "-1")
  refuses(_ENV, "SetOptions { Threads = 0 }", "Threads")
  refuses(_ENV, "SetOptions { Threads = 1, Progress = 1 }", "Progress")
  refuses(_ENV, "SetOptions { Thread = 1 }", "Thread")
  local expected = { Threads = 3, MemoryLimit = 1e9, TimeLimit = 2.5, Progress = false }
  lu.assertEquals(SetOptions(), expected)
end

function tests.test_a_limit_stops_one_command()
  local _ENV = prelude()
  SetOptions { TimeLimit = 1e-9 }
  refuses(_ENV, LONG, "TimeLimit")
  SetOptions { TimeLimit = false, MemoryLimit = 1 << 20 }
  refuses(_ENV, LONG, "MemoryLimit")
  lu.assertEquals(#ExpandPerturbation(Perturbation(RicciScalarCD())), 3)
end

function tests.test_a_progress_function_can_stop_a_command()
  local _ENV, seen = prelude(), nil
  SetOptions {
    Progress = function(fraction, seconds)
      seen = fraction >= 0 and fraction <= 1 and seconds > 0
      return false
    end,
  }
  refuses(_ENV, LONG, "interrupted")
  lu.assertTrue(seen)
end

function tests.test_a_progress_function_cannot_use_its_session()
  local _ENV = prelude()
  SetOptions {
    Progress = function()
      collectgarbage()
      return phi()
    end,
  }
  refuses(_ENV, LONG, "Progress", "cannot use the session")
  lu.assertTrue(phi() == phi())
end

function tests.test_printed_dummies_can_be_typed_back()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefTensor("b1", {}, M)
  local x = RiemannCD(a, b, a1, b2) * RiemannCD(-a, -b, -a1, -b3) * b1()
  local text = InputForm(x)
  local typed = text:gsub(".", { ["["] = "(", ["]"] = ")", ["$"] = "" })
  lu.assertTrue(load("return " .. typed, "typed", "t", _ENV)() == x)
  lu.assertTrue(Parse(text) == x)
  lu.assertEquals(FreeIndices(x), { b2, -b3 })

  local path, other = os.tmpname(), luapert.session()
  Save(path, { x = x })
  local loaded = other.Load(path).x
  os.remove(path)
  lu.assertTrue(loaded == other.Parse(text))
end

function tests.test_a_numbered_index_leaves_its_name_free()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefTensor("v", { a }, M)
  local x = v(a1) * v(a2)
  lu.assertFalse(IsDefined("a1"))
  a1 = 5
  DefConstantSymbol("a2")
  lu.assertEquals(InputForm(a1 * a2), "5*a2")
  lu.assertEquals(#FreeIndices(x), 2)
  for _, name in ipairs { "v1", "M2", "c1", "a1b", "a_1" } do
    lu.assertErrorMsgContains(name .. " is not defined", function()
      return _ENV[name]
    end)
  end
end

return tests
