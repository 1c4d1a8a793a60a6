-- Lagrangians that are values.
local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local refuses = require("spec.support.refusal")
local session = require("spec.support.solving")

local tests = {}

function tests.test_euler_lagrange_equations()
  local _ENV = session()
  local u = Wf(t, r)
  local L = r ^ 2 * ((D(u, t) ^ 2 - D(u, r) ^ 2) / 2 - V(u))
  assert_values(VarD(u)(L), D(r ^ 2 * D(u, r), r) - r ^ 2 * (D(u, t, 2) + Derivative(1)(V)(u)))
  assert_values(VarD(u)(D(u, t, r) ^ 2), 2 * D(u, t, 2, r, 2))
  local slope = D(Sf(r), r)
  assert_values(VarD(Sf(r))(Sqrt(1 + slope ^ 2)), -D(slope, r) / Sqrt(1 + slope ^ 2) ^ 3)
  assert_values(VarD(Sf(r)) { Hf(r), Sf(r) * Hf(r) }, { 0, Hf(r) })
end

function tests.test_what_is_no_field_cannot_be_varied()
  local _ENV = session()
  for _, field in ipairs { "Sf(2 * r)", "Wf(r, r)", "D(Sf(r), r)" } do
    refuses(_ENV, ("VarD(%s)"):format(field), "unknown function of different coordinates")
  end
  refuses(_ENV, "VarD(Sf(r))(Sf(r) * Sf(0))", "also stands as Sf[0]")
  refuses(_ENV, "VarD(Sf(r))(Sf(r) * phi())", "Components")
end

local function random_value(_ENV, jets)
  local sum = 0
  for _ = 1, 3 do
    sum = sum + jets[math.random(#jets)] * jets[math.random(#jets)] * jets[math.random(#jets)]
  end
  return sum
end

function tests.test_integration_by_parts_keeps_the_equations_and_removes_divergences()
  local _ENV = session()
  local u, s = Wf(t, r), Zf(t, r)
  local jets = { u, s, 1 / s, D(u, t), D(s, r), D(u, r, 2), D(u, t, r), V(u), r, Exp(u), Sf(t) }
  for seed = 1, 15 do
    math.randomseed(seed)
    local L = random_value(_ENV, jets) + u ^ 2
    local divergence = D(random_value(_ENV, jets) * u, t) + D(random_value(_ENV, jets) * s, r)
    lu.assertTrue(IsTotalDerivative(divergence), seed)
    lu.assertFalse(IsTotalDerivative(L + divergence), seed)
    assert_values(IntegrateByParts(divergence), 0)
    for _, field in ipairs { u, s } do
      assert_values(VarD(field)(IntegrateByParts(L + divergence)), VarD(field)(L))
    end
  end
end

function tests.test_second_derivatives_leave_a_reduced_action()
  local _ENV = session()
  local scale, lapse = Sf(t), Hf(t)
  local rate = D(scale, t) / lapse
  local L = 6 * scale ^ 2 * D(rate, t) + 6 * lapse * scale * rate ^ 2
  assert_values(IntegrateByParts(L), -6 * lapse * scale * rate ^ 2)
end

function tests.test_total_derivatives()
  local _ENV = session()
  local u = Wf(t, r)
  lu.assertTrue(IsTotalDerivative(D(V(t) ^ 2, t)))
  lu.assertTrue(IsTotalDerivative(D(u, t, 2) * D(u, r, 2) - D(u, t, r) ^ 2))
  lu.assertTrue(IsTotalDerivative(Sf(t) * D(Hf(r), r)))
  lu.assertFalse(IsTotalDerivative(D(V(t), t) ^ 2))
  lu.assertFalse(IsTotalDerivative(Sf(t) * D(u, t)))
  refuses(_ENV, "IsTotalDerivative(Sf(t) * Hf(r))", "cannot tell")
end

return tests
