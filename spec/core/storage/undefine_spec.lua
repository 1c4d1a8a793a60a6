-- Undef, and definitions that are repeated.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local geometry = require("spec.support.geometry")
local luapert = require("luapert")
local refusal = require("spec.support.refusal")

local tests = {}

local DEFINITIONS = [[
DefConstantSymbol("N")
DefManifold("M", N, "a b c")
DefParameter("tau", { PrintAs = "τ" })
DefMetric(-1, "g", { -a, -b }, "CD", { FlatMetric = true })
DefMetric(-1, "g2", { -a, -b }, "CD2", { OtherDependencies = { tau }, SymbolOfCovD = { ":", "d" } })
DefMetricPerturbation(g, "h", { "eps", "eta" })
DefVBundle("E", M, 2, "P Q")
DefMetric(1, "k", { -P, -Q })
DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD })
DefTensor("T", { a, b, P }, { M, tau }, Symmetric { a, b }, { Traceless = true })
DefTensorPerturbation("dT", T)
DefScalarFunction("V")
DefManifold("Plane", 2, "i j")
DefChart("B", Plane, "x y")
]]

local function defined(session)
  session = session or luapert.session()
  assert(load(DEFINITIONS, "=definitions", "t", session))()
  return session
end

local function saved(session)
  local scratch <close> = folder.temporary()
  session.Save(scratch:file("x"), {})
  return scratch:read("x")
end

function tests.test_repeating_a_definition_does_nothing()
  local _ENV = defined()
  local before, tensor, x = saved(_ENV), T, DA(-a)(T(a, b, P))
  defined(_ENV)
  lu.assertEquals(saved(_ENV), before)
  lu.assertTrue(rawequal(T, tensor) and DA(-a)(T(a, b, P)) == x)
  refusal(
    _ENV,
    'DefTensor("T", { a, b, P }, { M, tau }, Symmetric { a, b })',
    "T is already defined",
    "traceless"
  )
  refusal(_ENV, 'DefManifold("M", N, "a b")', "M is already defined", "indices")
  refusal(_ENV, 'DefMetric(-1, "g", { -a, -b }, "CD")', "g is already defined", "flat")
  refusal(_ENV, 'DefParameter("tau", { PrintAs = "t" })', "PrintAs")
  lu.assertEquals(saved(_ENV), before)
end

function tests.test_all_can_be_removed_and_defined_again()
  local _ENV = defined()
  local before = saved(_ENV)
  for _, symbol in ipairs { B, Plane, V, dT, T, DA, k, E, h, g2, g, tau, M, N } do
    Undef(symbol)
  end
  for name in ("a P x eps RicciCD Invg2 FRiemannDA epsilonk"):gmatch("%S+") do
    lu.assertFalse(IsDefined(name), name)
  end
  lu.assertEquals(saved(_ENV), saved(luapert.session()))
  lu.assertEquals(saved(defined(_ENV)), before)
  lu.assertTrue(IsZero(RicciScalarCD()) and IsZero(delta(a1, -a1) - N))
end

function tests.test_what_is_in_use_stays()
  local _ENV = defined()
  DefTensor("u", { i }, Plane)
  SetComponents(u(i), B, { V(x), 0 })
  local before = saved(_ENV)
  for name, user in pairs {
    N = "M",
    M = "g",
    tau = "g2",
    g = "g2",
    E = "k",
    k = "DA",
    T = "dT",
    h = "dT",
    Plane = "B",
    V = "B",
  } do
    refusal(
      _ENV,
      ("Undef(%s)"):format(name),
      ("cannot remove %s, since %s needs it"):format(name, user)
    )
  end
  refusal(_ENV, "Undef(RicciCD)", "RicciCD was defined with g")
  refusal(_ENV, "Undef(a)", "a was defined with M")
  refusal(_ENV, "Undef(Sin)", "Sin is built in")
  refusal(_ENV, "Undef(u(i))", "Def command")
  Assume(MakeRule { PD(-i)(u(i)), 0 })
  refusal(_ENV, "Undef(u)", "an assumption needs it")
  Forget()
  lu.assertEquals(saved(_ENV), before)
  Undef("u") -- which takes its components along
  Undef(V)
end

function tests.test_a_name_that_another_definition_took_up_stays()
  local _ENV = geometry.session(2)
  DefChart("First", M, "t x")
  DefChart("Second", M, "t y")
  Undef(First)
  Undef(h)
  lu.assertEquals({ IsDefined("t"), IsDefined("x"), IsDefined("eps") }, { true, false, true })
  local scratch <close> = folder.temporary()
  local other = luapert.session()
  other.Load(scratch:write("x", saved(_ENV)))
  lu.assertTrue(other.IsDefined("t") and other.IsDefined("h2"))
  Undef(Second)
  lu.assertFalse(IsDefined("t"))
end

function tests.test_an_old_expression_is_not_mistaken_for_a_new_one()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b c")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefTensor("v", { a }, M)
  DefTensor("w", { a }, M)
  DefConstantSymbol("m")
  old, tensor, lowered, kept, scaled = v(a), v, w(-a), w(a), m * w(a)
  long = 0
  for n = 1, 300 do
    long = long + m ^ n * Scalar(w(b) * w(-b)) ^ n
  end
  Undef(v)
  Undef(m)
  Undef(g)
  DefTensor("v", { a }, M)
  DefMetric(1, "g", { -a, -b }, "CD")
  refusal(_ENV, "old + v(a)", "holds v", "Undef")
  refusal(_ENV, "tensor(a)", "v has been removed")
  refusal(_ENV, "ToCanonical(scaled)", "holds m")
  refusal(_ENV, "ToCanonical(lowered)", "moved by a metric")
  refusal(_ENV, "ToCanonical(long)", "Undef")

  lu.assertTrue(kept == w(a))
end

return tests
