-- Runs the C hosts that are built beside the program. Under the sanitizers, a leak or a race in one
-- of them makes it fail.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local host = require("spec.support.host")
local process = require("spec.support.process")

local tests = {}

local BUILD, output_of = host.BUILD, host.output_of
local DEFINITIONS = [[
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b c")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefMetricPerturbation(g, "h", "eps")
  DefTensor("phi", {}, M)
  DefTensor("v", { a }, M)
  DefTensor("S", { a, b }, M, Symmetric { a, b })
  DefScalarFunction("U")
  local function ricci(n) return ExpandPerturbation(Perturbation(RicciCD(-a, -b), n)) end
]]

local function in_host(threads, rounds, code)
  return host.run(DEFINITIONS .. code, threads, rounds)
end

function tests.test_the_example_reads_terms_and_cancels_a_command()
  local output = output_of { BUILD .. "/examples/embed/embed" }
  local terms = {}
  for coefficient, factors in output:gmatch("coefficient +(%S+), factors (.-); in full") do
    terms[#terms + 1] = coefficient .. " " .. (factors:match("h with 2") or "algebraic")
  end
  -- δR = −h^ab R_ab + ∇^a ∇^b h_ab − □h
  lu.assertItemsEquals(terms, { "-1 algebraic", "1 h with 2", "-1 h with 2" })
  lu.assertStrContains(output, "order 17: script:1: interrupted\norder 2: 13 terms\n")
end

function tests.test_a_host_sees_every_kind_of_factor()
  local cases = {
    { "-3 / 2 * h(LI(2), -b, a)", "-3/2(tensor h #2 M_b0 M^a0)" },
    { "eps * CD(-a)(v(a))", "eps(derivative CD M_1(tensor v M^1))" },
    { "Perturbation(v(a), 3)", "1(perturbation _ #3(tensor v M^a0))" },
    { "Derivative(1, 0)(U)(phi(), 2)", "1(function U #1 #0 phi[] 2)" },
    { "Sqrt(-Detg())", "1(power _ -Detg[] 1/2)" },
    { "LieD(v(a))(phi())", "1(lie _ v[a](tensor phi))" },
    { "0 * phi()", "" },
    { "phi", "the value is not an expression" },
  }
  local code, expected = "", ""
  for _, case in ipairs(cases) do
    code = code .. ("print(structure(%s))"):format(case[1])
    expected = expected .. case[2] .. "\n"
  end
  lu.assertEquals(in_host(1, 1, code), expected)
end

function tests.test_a_request_to_cancel_stops_one_command_or_is_withdrawn()
  local code = [[
    cancel(_ENV)
    print(pcall(ricci, 6), #ricci(6))
    cancel(_ENV)
    cancel(_ENV, false)
    print(#ricci(6))]]
  lu.assertEquals(in_host(1, 1, code), "false\t789\n789\n")
end

function tests.test_two_states_run_on_two_threads()
  local code = [[
    assert(#ricci(6) == 789)
    assert((eps + Rational(2) ^ 100) ^ 2 / (eps + Rational(2) ^ 100) - eps == Rational(4) ^ 50)
    print()]]
  lu.assertEquals(in_host(2, 3, code), ("\n"):rep(6))
end

function tests.test_a_hundred_states_leave_nothing_behind()
  local code = [[
    kept = ricci(4) / (eps - 1) + Rational(3) ^ 100 * S(-a, -b)
    assert(not pcall(Sum, { kept, 1 / 3, math.pi }))
    print(pages())]]
  local sizes = {}
  for size in in_host(1, 100, code):gmatch("%d+") do
    sizes[#sizes + 1] = tonumber(size)
  end
  lu.assertEquals(#sizes, 100)
  -- A sanitizer holds freed memory back, and finds leaks by itself.
  if not folder.read(BUILD .. "/spec_host"):find("__[at]san_init") then
    -- A leak grows in every stretch. The C library keeps a thread's stack once, at any time.
    local growth = math.min(sizes[40] - sizes[10], sizes[70] - sizes[40], sizes[100] - sizes[70])
    lu.assertTrue(growth <= 21, growth .. " pages in 30 rounds")
  end
end

function tests.test_the_module_loads_into_plain_lua()
  local module = folder.read(BUILD .. "/luapert.so")
  lu.assertNil(module:find("liblua5", 1, true))
  lu.assertNil(module:find("\0sigaction\0", 1, true) or module:find("\0signal\0", 1, true))
  lu.skipIf(module:find("__[at]san_init") ~= nil, "a sanitized module needs a sanitized host")
  local path = ("package.cpath = %q"):format(BUILD .. "/?.so")
  local code = DEFINITIONS .. "print(#ricci(7))"
  lu.assertEquals(output_of { process.lua, "-e", path, "-l", "luapert", "-e", code }, "1817\n")
end

return tests
