-- Laws that hold for any expression, checked with Verify on random ones.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local tests = {}

-- Expressions are simpler where their components cost more.
local SETTINGS = {
  { dimension = 2, depth = 3, orders = 2 },
  { dimension = 3, depth = 3, orders = 2 },
  { dimension = 4, depth = 2, orders = 2 },
  { dimension = 5, depth = 2, orders = 1 },
  { dimension = "dim", depth = 1, orders = 1 },
}
local MOST_TERMS = 8
local MOST_SEEDS = 1000

--- Checks `count` cases in each dimension from `lowest` on. The law returns nil for an expression
--- that it has nothing to say about, and those do not count.
local function check_law(count, law, lowest)
  for number = (lowest or 2) - 1, #SETTINGS do
    local setting = SETTINGS[number]
    local session = prelude(setting.dimension)
    local checked, seed = 0, number * MOST_SEEDS
    while checked < count do
      seed = seed + 1
      lu.assertTrue(seed < (number + 1) * MOST_SEEDS, "too few expressions fit the law")
      local x, text = random_expression.new(session, seed, setting)
      if #x <= MOST_TERMS then
        local ran, holds = pcall(law, session, x)
        local case = ("dimension %s, %s: %s"):format(setting.dimension, text, holds)
        lu.assertTrue(ran and holds ~= false, case)
        checked = checked + (holds and 1 or 0)
      end
    end
  end
end

-- Each command with its further arguments. Some have work to do only `after` another command, or
-- from the `lowest` dimension on.
local COMMANDS = {
  { "ToCanonical" },
  { "ContractMetric", after = "SeparateMetric" },
  { "SeparateMetric" },
  { "ExpandPerturbation" },
  { "CollectTensors" },
  { "RicciToEinstein" },
  { "EinsteinToRicci" },
  { "WeylToRiemann", lowest = 4 },
  { "RiemannToWeyl" },
  { "SchoutenToRicci", lowest = 3 },
  { "TFRicciToRicci" },
  { "KretschmannToRiemann" },
  { "TorsionToChristoffel" },
  { "RiemannToChristoffel" },
  { "ChristoffelToMetric" },
  { "LieDToCovD", "CD" },
  { "LieDToCovD", "TD" },
  { "ChangeCovD", "CD", "PD" },
  { "ChangeCovD", "TD", "CD" },
  { "ChangeCovD", "PD", "ND" },
  { "ChangeCurvature", "TD", "CD" },
  { "ChangeCurvature", "ND", "TD" },
}

for _, call in ipairs(COMMANDS) do
  tests["test_" .. table.concat(call, "_") .. "_keeps_the_value"] = function()
    check_law(3, function(_ENV, x)
      local words = {}
      for i, name in ipairs(call) do
        words[i] = _ENV[name]
      end
      local given = call.after and _ENV[call.after](x) or x
      local result = words[1](given, table.unpack(words, 2))
      if InputForm(result) ~= InputForm(given) then
        return Verify(result, x)
      end
    end, call.lowest)
  end
end

function tests.test_expanded_perturbations_keep_the_value()
  check_law(20, function(_ENV, x)
    return Verify(Perturbation(x), ExpandPerturbation(Perturbation(x)))
  end)
end

function tests.test_a_corrupted_term_is_caught()
  check_law(8, function(_ENV, x)
    local expanded = ExpandPerturbation(Perturbation(x))
    local term = #expanded > 0 and expanded[#expanded]
    if term and not Verify(term, 0) then
      return not Verify(Perturbation(x), expanded + term / 1000)
    end
  end)
end

function tests.test_coefficients_add_up_to_the_series()
  check_law(3, function(_ENV, x)
    local series = Perturbed(x, 1)
    return Verify(Coefficient(series, eps, 0), x)
      and Verify(Coefficient(series, eps), Perturbation(x))
  end)
end

function tests.test_a_gauge_change_commutes_with_expansion()
  check_law(5, function(_ENV, x)
    local expanded = ExpandPerturbation(Perturbation(x))
    return Verify(GaugeChange(Perturbation(x), xi), GaugeChange(expanded, xi))
  end)
end

function tests.test_two_first_order_perturbations_make_a_second_order_one()
  check_law(5, function(_ENV, x)
    local stepwise = ExpandPerturbation(Perturbation(ExpandPerturbation(Perturbation(x))))
    return Verify(stepwise, ExpandPerturbation(Perturbation(x, 2)))
  end)
end

function tests.test_the_einstein_tensor_at_order_ten()
  local _ENV = prelude()
  local x = Perturbation(EinsteinCD(-a, -b), 10)
  local expanded = ExpandPerturbation(x)
  lu.assertTrue(Verify(x, expanded))
  lu.assertFalse(Verify(x, expanded - expanded[30000]))
end

function tests.test_four_first_order_perturbations_make_a_fourth_order_one()
  local _ENV = prelude()
  local X = -CD(a)(phi()) * CD(-a)(phi()) / 2
  for _, x in ipairs { EinsteinCD(-a, b), Sqrt(-Detg()) * U(phi(), X), LieD(v(a))(A(b)) } do
    local stepwise = x
    for _ = 1, 4 do
      stepwise = ExpandPerturbation(Perturbation(stepwise))
    end
    lu.assertTrue(Verify(stepwise, ExpandPerturbation(Perturbation(x, 4))))
    lu.assertTrue(Verify(stepwise, Perturbation(x, 4)))
  end
end

return tests
