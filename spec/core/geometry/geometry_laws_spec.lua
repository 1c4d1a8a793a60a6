-- Every command keeps the value of a random expression that mixes bundles, metrics and parameters.
-- LUAPERT_SEEDS=2000 makes a longer run.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local geometry = require("spec.support.geometry")
local luapert = require("luapert")

local tests = {}

local SEEDS = tonumber(os.getenv("LUAPERT_SEEDS")) or 30

local function for_seeds(session, count, depth, check)
  for seed = 1, SEEDS do
    math.randomseed(seed)
    local x = geometry.random(session, math.random(count), depth)
    local passed, message = pcall(check, x, seed)
    lu.assertTrue(passed, ("seed %d: %s, for %s"):format(seed, message, session.InputForm(x)))
  end
end

function tests.test_rewriting_keeps_the_value()
  local _ENV = geometry.session()
  local commands = {
    "ToCanonical",
    "ContractMetric",
    "SeparateMetric",
    "ChangeCovD",
    "ChangeCurvature",
    "SortCovDs",
    "LieDToCovD",
    "EinsteinToRicci",
    "RicciToEinstein",
    "RiemannToWeyl",
    "TFRicciToRicci",
    "ChristoffelToMetric",
  }
  for_seeds(_ENV, 2, 1, function(x)
    for _, name in ipairs(commands) do
      assert(Verify(_ENV[name](x), x), name)
    end
    assert(Verify(ToCanonical(ContractMetric(x)), x), "the two together")
    assert(Verify(FullSimplification(x, { DimensionIdentities = false }), x), "FullSimplification")
  end)
end

function tests.test_any_connection_can_be_traded_for_any_other()
  local _ENV = geometry.session()
  local connections = { CD, CD2, TD, DA, DB, DT, DP, PD }
  for_seeds(_ENV, 2, 2, function(x)
    local from, to = connections[math.random(7)], connections[math.random(8)]
    assert(Verify(ChangeCovD(x, from, to), x), "ChangeCovD")
    assert(Verify(ChangeCurvature(x, from, to), x), "ChangeCurvature")
    assert(Verify(LieDToCovD(x, to), x), "LieDToCovD")
  end)
end

function tests.test_expansion_keeps_the_value()
  local _ENV = geometry.session(2)
  for_seeds(_ENV, 2, 1, function(x, seed)
    local perturbed = Perturbation(x, 1 + seed % 2)
    assert(Verify(ExpandPerturbation(perturbed), perturbed))
  end)
end

function tests.test_expansion_in_two_parameters_keeps_the_value()
  local _ENV = geometry.session(2, { "eps", "eta" })
  for_seeds(_ENV, 1, 1, function(x, seed)
    local perturbed = Perturbation(x, ({ { 1, 1 }, { 0, 2 }, { 2, 1 } })[1 + seed % 3])
    assert(Verify(ExpandPerturbation(perturbed), perturbed))
  end)
end

function tests.test_a_derivative_by_a_parameter_commutes_with_the_others()
  local _ENV = geometry.session(2)
  for_seeds(_ENV, 1, 1, function(x)
    assert(Verify(D(x, tau, sigma), D(x, sigma, tau)), "D")
    assert(Verify(D(PD(-f)(x), tau), PD(-f)(D(x, tau))), "PD")
    assert(
      Verify(D(ExpandPerturbation(Perturbation(x)), tau), Perturbation(D(x, tau))),
      "Perturbation"
    )
    assert(
      Verify(D(ChristoffelToMetric(ChangeCurvature(ChangeCovD(x))), tau), D(x, tau)),
      "in coordinates"
    )
  end)
end

-- The Euler operator of δL by δφ is that of L by φ, and the two take different routes.
function tests.test_varying_agrees_with_perturbing()
  local _ENV = geometry.session(2)
  local fields = {
    { g2(-a, -b), h2(LI(1), -a, -b) },
    { g(-a, -b), h(LI(1), -a, -b) },
    { AChristoffelDA(P, -a, -Q), dA(LI(1), P, -a, -Q) },
    { phi(P), dphi(LI(1), P) },
    { v(a), dv(LI(1), a) },
  }
  for_seeds(_ENV, 2, 1, function(x)
    local free = FreeIndices(x)[1]
    local scalar = free and x * w(-free) or x
    if InputForm(x):find("shear") or IsZero(x) then
      return
    end
    local density = WeightOf(scalar) == 0 and scalar * Sqrt(Detg()) or scalar
    local change = ExpandPerturbation(Perturbation(density))
    for _, pair in ipairs(fields) do
      assert(Verify(VarD(pair[1], CD)(density), VarD(pair[2], CD)(change)), tostring(pair[1]))
    end
    if WeightOf(scalar) == 0 then
      assert(Verify(VarL(v(a))(scalar) * Sqrt(Detg()), VarD(v(a), CD)(density)), "VarL")
    end
  end)
end

function tests.test_what_is_written_reads_back()
  local _ENV = geometry.session(2, { "eps", "eta" })
  local scratch <close> = folder.temporary()
  for_seeds(_ENV, 2, 2, function(x)
    x = x + Perturbation(x, { 1, 2 }) + GaugeChange(dv(LI(1, 1), b) * w(-b), xi) * x
    assert(Parse(InputForm(x)) == x, "InputForm")
    assert(#tostring(x) > 0 and #TeXForm(x) > 0)
    Save(scratch:file("x"), { x = x })
    local other = luapert.session()
    assert(Parse(other.InputForm(other.Load(scratch:file("x")).x)) == x, "a new session")
    assert(Load(scratch:file("x")).x == x, "this session")
  end)
end

return tests
