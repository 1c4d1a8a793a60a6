local lu = require("luaunit")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")
local refuses = require("spec.support.refusal")
local tour = require("spec.support.tour")

local tests = {}

local function limits_in(source, limits)
  for name, value in source:gmatch("(LP_MAX_[%u_]+) =? ?(%d[%de <]*)") do
    limits[name] = load("return " .. value)()
  end
  return limits
end

function tests.test_the_manual_states_each_limit_as_the_source_has_it()
  local stated = {}
  for value, name in folder.read("docs/limits.md"):gmatch("| ([%d,]+) | `(LP_MAX_[%u_]+)`") do
    stated[name] = tonumber((value:gsub(",", "")))
  end
  for name, value in pairs(limits_in(folder.read("core/base/limits.h"), {})) do
    lu.assertEquals(stated[name], value, name)
  end
  local defined = limits_in(process.run({ "sh", "-c", "cat core/*/*.h" }).stdout, {})
  for name, value in pairs(stated) do
    lu.assertEquals(value, defined[name], name)
  end
end

-- A plain `free` would leave memory counted for ever. The two files make a session and a real path.
function tests.test_memory_goes_through_the_engines_allocator()
  local calls = '(^|[^_>.[:alnum:]"])(malloc|calloc|realloc|free)\\('
  local found = process.run {
    "grep",
    "-rlE",
    "--exclude-dir=base",
    "--exclude-dir=plugins",
    calls,
    "core",
    "bindings",
  }
  local files = {}
  for file in found.stdout:gmatch("%S+") do
    files[#files + 1] = file
  end
  lu.assertItemsEquals(files, { "core/term/store.c", "core/storage/file.c" })
end

local function session_with_tools()
  local _ENV = prelude()
  function _ENV.repeated(times, step, x)
    for number = 1, times do
      x = step(x, number)
    end
    return x
  end
  function _ENV.numbered(count)
    return repeated(count, function(list, number)
      list[number] = _ENV["a" .. number]
      return list
    end, {})
  end
  return _ENV
end

function tests.test_a_size_is_accepted_up_to_its_limit()
  for _, case in ipairs {
    { 512, "(v(a) * w(-a)) ^ #", "1024 factors in a term" },
    { 255, "DefTensor('X#', numbered(#), M)", "255 slots" },
    { 8, "DefTensor('X#', repeated(#, function(t, n) t[n] = LI return t end, {}), M)", "8 labels" },
    { 64, "repeated(#, function(x) return V(x) end, phi())", "64 nested" },
    { 64, "repeated(#, function(x) return LieD(v(a))(x) end, S(b, c))", "64 nested" },
    { 1000, "Perturbation(Perturbation(h(LI(1), -a, -b), 500), # - 501)", "1000 in the order" },
    { 1 << 20, "kappa ^ #", "1048576 in the degree" },
    { 200, "DefConstantSymbol(('x'):rep(#))", "200 bytes" },
    {
      64,
      "repeated(# - 1, function(_, n) DefManifold('N' .. n, 2, 'z' .. n) end)",
      "64 manifolds",
    },
    {
      64,
      "ReplaceAll(phi(), MakeRule { (v(a) * w(-a)) ^ 32 * phi() ^ (# - 64), 0 })",
      "64 factors",
    },
  } do
    local most, code, message = table.unpack(case)
    assert(load("return " .. code:gsub("#", most), "=code", "t", session_with_tools()))()
    refuses(session_with_tools(), code:gsub("#", most + 1), "past the limit of " .. message)
  end
end

function tests.test_a_hopeless_job_is_refused_with_its_size()
  local _ENV = prelude("dim")
  SetOptions { MemoryLimit = 1 << 30, TimeLimit = 60 }
  -- (9n - 3) 2^(n-1) terms of the Riemann tensor, and p(200) = 3,972,999,029,388 partitions.
  refuses(_ENV, "ExpandPerturbation(Perturbation(RiemannCD(-a, -b, -c, d), 60))", "3.1e+20 terms")
  refuses(_ENV, "Perturbation(V(phi()), 200)", "3.97e+12 terms")
  for _, x in ipairs {
    "EinsteinCD(a, b)",
    "g(a, b)",
    "Detg()",
    "CD(-a)(v(b))",
    "v(a) * RicciCD(-a, b)",
  } do
    refuses(_ENV, "ExpandPerturbation(Perturbation(" .. x .. ", 60))", "needs about", "MemoryLimit")
  end
  refuses(_ENV, "Perturbation(v(a) * w(-a) * phi() * psi() * S(b, c) * A(d), 1000)", "needs about")
  -- 2^50 products
  refuses(_ENV, "ReplaceAll((v(a) * A(-a)) ^ 50, MakeRule { v(a), v(a) + w(a) })", "1.13e+15 terms")
end

function tests.test_a_call_into_gmp_or_flint_is_sized_first()
  local _ENV = prelude()
  refuses(_ENV, "Rational(3) ^ 100000000", "67108864 bits")
  refuses(_ENV, "(kappa + alpha + Lambda + 1) ^ 3000", "past the limit of 536870912")
  refuses(
    _ENV,
    "(kappa ^ 500000 * alpha + alpha ^ 500000 + 1) / (kappa ^ 499999 + alpha ^ 499999)",
    "120 s"
  )
  _ENV.large = Rational(2) ^ 60000000
  SetOptions { MemoryLimit = 1 << 20 }
  refuses(_ENV, "Rational(3) ^ 10000000", "needs about", "MemoryLimit")
  refuses(_ENV, "(kappa + 1) ^ 5000", "needs about", "MemoryLimit")
  SetOptions { MemoryLimit = false, TimeLimit = 1 }
  refuses(_ENV, "tostring(large)", "TimeLimit")
end

function tests.test_a_polynomial_too_hard_to_factor_is_still_right()
  local _ENV = prelude()
  local x = (kappa ^ 5040 - 1) * (phi() + psi()) ^ 2
  lu.assertTrue(1 / x == 1 / (phi() + psi()) ^ 2 / (kappa ^ 5040 - 1))
end

function tests.test_the_memory_limit_counts_every_kind_of_memory()
  local scratch <close> = folder.temporary()
  local _ENV = session_with_tools()
  _ENV.path = scratch:file("large.lpt")
  _ENV.x = ExpandPerturbation(Perturbation(RiemannCD(-a, -b, -c, d), 8))
  _ENV.text, _ENV.large = InputForm(x), Rational(3) ^ 100000
  _ENV.nested = repeated(40, function(y)
    return U(y, y)
  end, phi())
  _ENV.sum = (phi() + psi()) ^ 100
  Save(path, { x = x })
  SetOptions { MemoryLimit = 200000 }
  for _, code in ipairs {
    "Perturbation(U(phi(), psi(), 2 * phi(), 3 * psi()), 12)",
    "large * sum",
    "InputForm(nested)",
    "TeXForm(x)",
    "Parse(text)",
    "Parse('(' .. text .. ')')",
    "Save(path, { x = x })",
    "Load(path)",
    "ReplaceAll(x, MakeRule { h(LI(1), a, b), S(a, b) })",
    "FullSimplification(x)",
    "DefTensor('X', numbered(201), M, GenSet(Cycles(numbered(201)), Cycles { 1, 2, 3 }))",
  } do
    refuses(_ENV, code, "MemoryLimit")
  end
  lu.assertTrue(ToCanonical(S(a, b) - S(b, a)) == 0 * phi())
end

-- A step may end before it first looks at a limit. Stopped or not, nothing may be amiss after it.
function tests.test_any_command_is_unharmed_by_a_limit()
  local scratch <close> = folder.temporary()
  local path, stopped = scratch:file("saved.lpt"), 0
  for _, step in ipairs(tour.steps) do
    local expected = tour.describe(select(2, step.start(path))())
    for name, value in pairs { MemoryLimit = 1, TimeLimit = 1e-9 } do
      local session, command = step.start(path)
      session.SetOptions { [name] = value }
      local finished, result = pcall(command)
      session.SetOptions { [name] = false }
      lu.assertTrue(finished or result:find(name) ~= nil, step.text)
      if not finished then
        result = command()
      end
      lu.assertEquals(tour.describe(result), expected, step.text)
      stopped = stopped + (finished and 0 or 1)
    end
  end
  lu.assertTrue(stopped > #tour.steps)
end

local function output_under(ulimit, code)
  local prefix = 'local _ENV = require("spec.support.prelude")() '
  local command = "ulimit " .. ulimit .. ' && exec "$@"'
  local result = process.run { "sh", "-c", command, "sh", process.executable, "-e", prefix .. code }
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  return result.stdout
end

function tests.test_the_default_memory_follows_ulimit()
  lu.skipIf(process.is_sanitized(), "a sanitizer reserves terabytes")
  local code = [[
    local kept, x = {}, Rational(2) ^ 8000000
    print(SetOptions().MemoryLimit < 0.8 * 200000 * 1024)
    print(pcall(function() for n = 1, 1000 do kept[n] = x + n end end))]]
  lu.assertStrMatches(output_under("-v 200000", code), "true\nfalse.*MemoryLimit.*")
end

function tests.test_a_small_stack_gives_an_error_and_not_a_crash()
  local code = [[
    SetOptions { Threads = 1 }
    local x = phi()
    for _ = 1, 60 do x = V(x * psi() + 1) end
    for _, command in ipairs { CD(-a), Perturbation, VarD(phi(), CD) } do
      print(select(2, pcall(command, x)))
    end
    print(#ExpandPerturbation(Perturbation(EinsteinCD(-a, -b), 2)))]]
  lu.assertStrMatches(
    output_under("-s 1024", code),
    ("[^\n]*too deep for this thread's stack[^\n]*\n"):rep(3) .. "34\n"
  )
end

return tests
