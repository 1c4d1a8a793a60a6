-- Threads change the time that a command takes, and nothing else.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")

local module = process.executable .. ".so"
local is_sanitized = folder.read(module):find("__[at]san_init") ~= nil

---A sanitizer slows the engine so much that far smaller jobs start threads.
local function scaled(order)
  return is_sanitized and (order + 2) // 2 or order
end

local function expanded(x, order)
  return x:Perturbation(scaled(order)):ExpandPerturbation():ContractMetric():ToCanonical()
end

---Runs a job in a new session for each number of threads. Threads start only once a loop has taken
---a few milliseconds, so each step of a job must be that long. Printing is slower still, so a job
---chains several commands.
---@param job fun(session: table): Expression
local function same_for_any_threads(job)
  local expected
  for _, threads in ipairs { 1, 2, 3, 8 } do
    local session = prelude("dim")
    session.SetOptions { Threads = threads }
    local result = job(session)
    lu.assertTrue(#result > 100)
    local text = session.InputForm(result)
    expected = expected or text
    lu.assertTrue(text == expected, ("the result differs on %d threads"):format(threads))
  end
end

---Checks that a long job is stopped with this message, and that the session then works.
local function stops(options, message)
  for _, threads in ipairs { 2, 8 } do
    local _ENV = prelude()
    SetOptions { Threads = threads }
    local before = expanded(RicciCD(-a, -b), 6)
    SetOptions(options)
    lu.assertErrorMsgContains(message, ExpandPerturbation, Perturbation(EinsteinCD(-a, -b), 17))
    SetOptions { TimeLimit = math.huge, MemoryLimit = 1 << 32, Progress = false }
    lu.assertEquals(InputForm(expanded(RicciCD(-a, -b), 6)), InputForm(before))
  end
end

local specs = {}

function specs.test_expansion_of_curvature()
  same_for_any_threads(function(_ENV)
    return expanded(EinsteinCD(-a, -b), 9) + expanded(WeylCD(-a, c, -b, d) * S(-c, -d), 4)
  end)
end

function specs.test_expansion_of_an_action()
  same_for_any_threads(function(_ENV)
    return expanded(expanded(Sqrt(-Detg()) * V(RicciScalarCD()), 5), 1)
  end)
end

function specs.test_leibniz_and_chain_rules()
  same_for_any_threads(function(_ENV)
    return Perturbation(
      phi() * psi() * w(a) * T(b, -c) * MaxwellF(d, e) * U(phi(), psi()),
      scaled(11)
    )
  end)
end

function specs.test_rules_and_assumptions()
  same_for_any_threads(function(_ENV)
    local x = ReplaceAll(expanded(EinsteinCD(-a, -b), 7), {
      MakeRule { h(LI(2), a, b), S(a, b) + phi() * g(a, b) },
      MakeRule { h(LI(1), a, b) * h(LI(1), -a, -b), psi() },
    })
    Assume { FlatRules(CD), MakeRule { CD(-a)(h(LI("n"), a, b)), 0 } }
    return ToCanonical(x) + expanded(RicciCD(-a, -b), 8)
  end)
end

function specs.test_big_coefficients()
  same_for_any_threads(function(_ENV)
    local x = expanded(EinsteinCD(-a, -b), 7) * Rational(3, 7) ^ 90
    return ToCanonical(x * (T(a, b) + T(b, a) / Rational(5, 1) ^ 70 + S(a, b)))
  end)
end

function specs.test_rational_function_coefficients()
  same_for_any_threads(function(_ENV)
    local x = expanded(EinsteinCD(-a, -b), 6) / (dim - 2)
    local sum = Sum { x * kappa, x * phi(), x * (1 - kappa), -x }
    return ToCanonical(sum * (T(a, b) + T(b, a) * kappa / (dim + alpha)))
  end)
end

function specs.test_coefficients_and_series()
  same_for_any_threads(function(_ENV)
    local x = expanded(EinsteinCD(-a, -b), 6) * (1 + eps * phi()) / (1 - eps)
    return Coefficient(Series(x, eps, 2), eps, 2)
  end)
end

function specs.test_metrics_and_symmetrisation()
  same_for_any_threads(function(_ENV)
    local x = SeparateMetric(expanded(EinsteinCD(-a, -b), 8) * T(-c, -d))
    return ToCanonical(Symmetrize(ContractMetric(x * g(a, c)), { -b, -d }))
  end)
end

function specs.test_derivatives()
  same_for_any_threads(function(_ENV)
    local x = expanded(RicciCD(-a, -b), 8)
    return ToCanonical(CD(a)(x) + g(a, c) * PD(-c)(x) + v(a) * LieD(w(a))(x))
  end)
end

function specs.test_rewriting_of_curvature()
  same_for_any_threads(function(_ENV)
    local x = EinsteinToRicci(RicciToEinstein(expanded(RicciCD(-a, -b), 10) * RicciCD(a, b)))
    return ToCanonical(ContractMetric(x))
  end)
end

function specs.test_rewriting_of_weyl()
  same_for_any_threads(function(_ENV)
    return WeylToRiemann(RiemannToWeyl(expanded(RicciCD(-a, -b), 7) * RiemannCD(a, c, b, d)))
  end)
end

function specs.test_rewriting_of_connections()
  same_for_any_threads(function(_ENV)
    local x = expanded(RicciCD(-a, -b), 5) * LieD(v(a))(w(b))
    return ChangeCovD(LieDToCovD(x, CD), CD, ND)
  end)
end

function specs.test_christoffel_symbols()
  same_for_any_threads(function(_ENV)
    return ChristoffelToMetric(RiemannToChristoffel(expanded(RicciCD(-a, -b), 6) * RicciCD(a, b)))
  end)
end

function specs.test_gauge_change()
  same_for_any_threads(function(_ENV)
    return GaugeChange(expanded(RicciCD(-a, -b), 6), xi)
  end)
end

function specs.test_the_time_limit_stops_all_threads()
  stops({ TimeLimit = 0.05 }, "TimeLimit")
end

function specs.test_the_memory_limit_stops_all_threads()
  stops({ MemoryLimit = 8 << 20 }, "MemoryLimit")
end

function specs.test_an_error_in_the_progress_function_stops_all_threads()
  local function give_up()
    error("enough")
  end
  stops({ Progress = give_up }, "enough")
end

function specs.test_the_progress_function_cancels_all_threads()
  local function refuse()
    return false
  end
  stops({ Progress = refuse }, "interrupted")
end

function specs.test_an_error_in_one_term_is_reported_whichever_thread_meets_it()
  for _, threads in ipairs { 1, 2, 3, 8 } do
    local _ENV = prelude()
    SetOptions { Threads = threads }
    local large, culprit = expanded(RicciScalarCD(), 9), Log(rho())
    for _, x in ipairs { large + culprit, culprit + large } do
      lu.assertErrorMsgContains("logarithm of a density", CD(-a), x)
    end
  end
end

-- A thread that outlives a call would crash Lua as it unloads the module, but only now and then.
function specs.test_stock_lua_always_exits_cleanly()
  lu.skipIf(is_sanitized, "stock Lua cannot load a sanitized module")
  local script = ("package.cpath = %q"):format(module)
    .. [[
    local _ENV = require("luapert").session()
    SetOptions { Threads = 4 }
    DefManifold("M", 4, "a b c d")
    DefMetric(-1, "g", { -a, -b }, "CD")
    DefMetricPerturbation(g, "h", "eps")
    print(#Perturbation(RicciCD(-a, -b), 7):ExpandPerturbation():ContractMetric():ToCanonical())
  ]]
  local loop = 'for run in $(seq 200); do "$1" -e "$0" || exit; done'
  lu.assertEquals(
    process.run { "sh", "-c", loop, script, process.lua },
    { status = 0, stdout = ("1817\n"):rep(200), stderr = "" }
  )
end

return specs
