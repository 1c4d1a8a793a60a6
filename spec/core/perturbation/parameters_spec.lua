-- Perturbations in several parameters.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local refusal = require("spec.support.refusal")

local tests = {}

local function session(parameters, dimension)
  local _ENV = luapert.session()
  DefManifold("M", dimension or 4, "a b c d e f")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefTensor("phi", {}, M)
  DefTensorPerturbation("dphi", phi)
  DefMetricPerturbation(g, "h", parameters)
  DefTensor("xi", { LI, a }, M)
  return _ENV
end

function tests.test_an_order_is_a_mixed_derivative()
  local _ENV = session { "eps", "eta", "zeta" }
  lu.assertTrue(Perturbation(h(LI(1, 0, 2), -a, -b), { 0, 1, 1 }) == h(LI(1, 1, 3), -a, -b))
  lu.assertTrue(h(LI(0, 0, 0), -a, -b) == g(-a, -b))
  local square = Perturbation(phi() ^ 2, { 1, 0, 1 })
  lu.assertTrue(square == 2 * phi() * dphi(LI(1, 0, 1)) + 2 * dphi(LI(1, 0, 0)) * dphi(LI(0, 0, 1)))
  lu.assertEquals(
    PerturbationOrder(square * Perturbation(RicciScalarCD(), { 0, 2, 0 })),
    { 1, 2, 1 }
  )
  lu.assertEquals(
    InputForm(Perturbation(RicciScalarCD(), { 1, 0, 0 })),
    "Perturbation[RicciScalarCD[],{1,0,0}]"
  )
  lu.assertEquals(InputForm(dphi(LI(2, 0, 0))), "dphi[LI[2,0,0]]")
  local x = Perturbation(Sqrt(-Detg()) * RicciScalarCD(), { 1, 1, 1 })
  lu.assertTrue(Verify(ExpandPerturbation(x), x))
end

function tests.test_perturbed_keeps_all_orders_up_to_each_bound()
  local _ENV = session { "eps", "eta" }
  local expected = phi()
    + eps * dphi(LI(1, 0))
    + eps ^ 2 * dphi(LI(2, 0)) / 2
    + eta * (dphi(LI(0, 1)) + eps * dphi(LI(1, 1)) + eps ^ 2 * dphi(LI(2, 1)) / 2)
  lu.assertTrue(Perturbed(phi(), { 2, 1 }) == expected)
end

-- On ε = η, the n-th perturbation of anything is the sum of C(n, m) times that of order (m, n − m).
local function on_the_diagonal(_ENV, n, at_order)
  local sum, binomial = 0, 1
  for m = 0, n do
    sum, binomial = sum + binomial * at_order(m, n - m), binomial * (n - m) // (m + 1)
  end
  return sum
end

local function agrees_with_one_parameter(n, compute)
  local one, _ENV = session("eps"), session { "eps", "eta" }
  local text = one.InputForm(compute(one, n))
  text = text:gsub("h%[LI", "H[LI"):gsub("xi%[LI", "Xi[LI")
  DefTensor("H", { LI, -a, -b }, M, Symmetric { 1, 2 })
  DefTensor("Xi", { LI, a }, M)
  local rules = {}
  for order = 1, n do
    table.insert(
      rules,
      MakeRule {
        H(LI(order), -a, -b),
        on_the_diagonal(_ENV, order, function(i, j)
          return h(LI(i, j), -a, -b)
        end),
      }
    )
    table.insert(
      rules,
      MakeRule {
        Xi(LI(order), a),
        on_the_diagonal(_ENV, order, function(i, j)
          return xi(LI(i, j), a)
        end),
      }
    )
  end
  return ReplaceAll(Parse(text), rules)
    == on_the_diagonal(_ENV, n, function(i, j)
      return compute(_ENV, { i, j })
    end)
end

function tests.test_equal_parameters_give_the_formulas_of_one()
  for n = 1, 4 do
    for _, text in ipairs { "g[a,b]", "Detg[]", "RiemannCD[-a,-b,-c,d]", "EinsteinCD[-a,-b]" } do
      lu.assertTrue(
        agrees_with_one_parameter(n, function(_ENV, order)
          return ExpandPerturbation(Perturbation(Parse(text), order))
        end),
        text .. n
      )
    end
  end
end

function tests.test_equal_parameters_give_the_gauge_change_of_one()
  for n = 1, 3 do
    lu.assertTrue(
      agrees_with_one_parameter(n, function(_ENV, order)
        return GaugeChange(Perturbation(g(-a, -b), order), xi)
      end),
      n
    )
  end
end

function tests.test_a_gauge_change_commutes_with_expanding()
  local _ENV = session({ "eps", "eta" }, 2)
  local x = Perturbation(RicciScalarCD(), { 2, 1 })
  lu.assertTrue(Verify(GaugeChange(ExpandPerturbation(x), xi), GaugeChange(x, xi)))
end

function tests.test_a_truncation_bounds_the_total_or_each_order()
  local _ENV = session { "eps", "eta" }
  TruncatePerturbation(h, 1)
  TruncatePerturbation(dphi, { 2, 1 })
  lu.assertTrue(IsZero(h(LI(1, 1), -a, -b)) and IsZero(dphi(LI(0, 2))))
  lu.assertFalse(IsZero(dphi(LI(2, 1))))
  local x = Perturbation(RicciScalarCD() * phi(), { 1, 2 })
  lu.assertTrue(Verify(ExpandPerturbation(x), x))
  local scratch <close> = folder.temporary()
  Save(scratch:file("x"), {})
  local other = luapert.session()
  other.Load(scratch:file("x"))
  lu.assertTrue(other.IsZero(other.dphi(other.LI(0, 2))))
  refusal(_ENV, "TruncatePerturbation(dphi, { 3, 0 })", "already truncated")
end

-- A sphere of radius 1 + ε + η + εη has R = 2 (1 + ε)⁻² (1 + η)⁻².
function tests.test_components_in_two_parameters()
  local _ENV = session({ "eps", "eta" }, 2)
  DefChart("B", M, "th ph")
  local slopes = { [0] = 1, 2, 2 }
  TruncatePerturbation(h, { 2, 2 })
  for m = 0, 2 do
    for n = 0, 2 do
      SetComponents(
        h(LI(m, n), -a, -b),
        B,
        Diagonal { slopes[m] * slopes[n], slopes[m] * slopes[n] * Sin(th) ^ 2 }
      )
    end
  end
  local x = Perturbation(RicciScalarCD(), { 3, 2 })
  lu.assertTrue(IsZero(Components(x, B) - 2 * -24 * 6))
  lu.assertTrue(IsZero(Components(ExpandPerturbation(x), B) - 2 * -24 * 6))
end

function tests.test_one_number_is_no_order_for_two_parameters()
  local _ENV = session { "eps", "eta" }
  refusal(_ENV, "Perturbation(phi())", "2 perturbative parameters")
  refusal(_ENV, "Perturbed(phi(), { 1, 1, 1 })", "2 perturbative parameters")
  refusal(_ENV, "h(LI(1), -a, -b)", "2 perturbative parameters")
  refusal(_ENV, "LI(100, 100)", "127")
  DefMetric(-1, "g2", { -a, -b }, "CD2")
  refusal(_ENV, 'DefMetricPerturbation(g2, "h2", { eta, eps })', "same list of parameters as h")
  refusal(session("eps"), "Perturbation(phi(), { 1, 1 })", "one perturbative parameter")
end

return tests
