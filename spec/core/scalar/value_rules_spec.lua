local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local polar = require("spec.support.polar")

local tests = {}

function tests.test_a_rule_for_a_function_reaches_its_derivatives()
  local _ENV = polar()
  local mode = MakeRule { Zf(t, r, theta), Wf(t, r) * Yf(theta) }
  local x = D(Zf(t, r, theta), t, theta, 2) / Zf(t, r, theta)
  assert_values(
    ReplaceAll(x, mode),
    D(Wf(t, r), t) * D(Yf(theta), theta, 2) / (Wf(t, r) * Yf(theta))
  )
  assert_values(ReplaceAll(D(Sf(t), t, 2), MakeRule { D(Sf(t), t), 0 }), 0 * t)
  assert_values(ReplaceAll(Sf(t) + Sf(r), MakeRule { Sf(t), t ^ 2 }), t ^ 2 + Sf(r))
end

function tests.test_a_differential_equation_reduces_every_higher_derivative()
  local _ENV = polar()
  local rate = Hf(t)
  local reduced = ReplaceRepeated(D(Sf(t), t, 3), MakeRule { D(Sf(t), t), Sf(t) * rate })
  assert_values(reduced, Sf(t) * (rate ^ 3 + 3 * rate * D(rate, t) + D(rate, t, 2)))

  local y = Yf(theta)
  local legendre =
    MakeRule { D(y, theta, 2), -Cos(theta) / Sin(theta) * D(y, theta) - ell * (ell + 1) * y }
  local fifth = ReplaceRepeated(D(y, theta, 5), legendre)
  local quadrupole = (3 * Cos(theta) ^ 2 - 1) / 2
  local put = { MakeRule { y, quadrupole }, MakeRule { ell, 2 } }
  assert_values(ReplaceAll(fifth, put), D(quadrupole, theta, 5))
end

function tests.test_a_function_of_a_function_follows_the_chain_rule()
  local _ENV = polar()
  local slope = Derivative(1)(V)
  assert_values(ReplaceAll(slope(Sf(t)), MakeRule { V(Sf(t)), Sf(t) ^ 3 }), 3 * Sf(t) ^ 2)
  assert_values(ReplaceAll(slope(t - r), MakeRule { V(t - r), Sin(t - r) }), Cos(t - r))
  assert_values(ReplaceAll(slope(0) * t, MakeRule { V(0), 1 }), slope(0) * t)
  lu.assertErrorMsgContains(
    "does not determine",
    ReplaceAll,
    slope(t - r),
    MakeRule { V(t - r), t }
  )
  lu.assertErrorMsgContains("holds tensors", ReplaceAll, slope(t), MakeRule { V(t), phi() })
end

function tests.test_a_coordinate_takes_a_value()
  local _ENV = polar()
  local horizon = MakeRule { r, 2 * mass }
  assert_values(ReplaceAll((r ^ 2 - 4 * mass ^ 2) / (r - 2 * mass), horizon), 4 * mass)
  assert_values(ReplaceAll(D(Sf(r), r), horizon), Derivative(1)(Sf)(2 * mass))
  lu.assertErrorMsgContains("division by zero", ReplaceAll, t / (1 - 2 * mass / r), horizon)
  lu.assertErrorMsgContains("division by zero", ReplaceAll, 1 / Sin(theta), MakeRule { theta, 0 })
  local disguised = (Yf(r) - 1) / (Sf(r) + Cos(theta) ^ 2 - 1)
  local rules = { MakeRule { Sf(r), Sin(theta) ^ 2 }, MakeRule { Yf(r), 1 } }
  lu.assertErrorMsgContains("division by zero", ReplaceAll, disguised, rules)
end

function tests.test_a_power_is_found_in_higher_ones()
  local _ENV = polar()
  local speed = D(Sf(t), t)
  local friedmann = MakeRule { speed ^ 2, kappa / Sf(t) }
  assert_values(ReplaceAll(speed ^ 5, friedmann), kappa ^ 2 * speed / Sf(t) ^ 2)
  assert_values(ReplaceAll(1 / (1 + speed ^ 2), friedmann), Sf(t) / (Sf(t) + kappa))
  lu.assertErrorMsgContains("one term", MakeRule, { 1 - 2 * mass / r, Sf(r) })
end

function tests.test_a_rule_for_a_sine_finds_it_among_cosines()
  local _ENV = polar()
  local x = r ^ 2 + mass ^ 2 * Sin(theta) ^ 2
  assert_values(ReplaceAll(x, MakeRule { Sin(theta), 1 }), r ^ 2 + mass ^ 2)
  assert_values(ReplaceAll(1 / x, MakeRule { Sin(theta) ^ 2, t }), 1 / (r ^ 2 + mass ^ 2 * t))
  assert_values(ReplaceAll(r / Sin(theta) ^ 2, MakeRule { Cos(theta), t }), r / (1 - t ^ 2))
  assert_values(
    ReplaceRepeated(1 + (r * Sin(theta)) ^ 2, MakeRule { r * Sin(theta), t }),
    1 + t ^ 2
  )
  lu.assertErrorMsgContains("no other power", ReplaceAll, x, MakeRule { Sin(theta) ^ 4, t })
end

function tests.test_tables_are_replaced_entry_by_entry()
  local _ENV = polar()
  local rows = ReplaceAll(Diagonal { r, r ^ 2 }, MakeRule { r, 3 })
  lu.assertEquals(
    { tostring(rows[1][1]), tostring(rows[1][2]), tostring(rows[2][2]) },
    { "3", "0", "9" }
  )
  local loop = {}
  loop[1] = loop
  lu.assertErrorMsgContains("nested", ReplaceRepeated, loop, MakeRule { r, 3 })
end

function tests.test_a_field_may_become_a_value_under_derivatives()
  local _ENV = polar()
  SetComponents(g(-a, -b), Polar, Diagonal { -1, 1, r ^ 2, (r * Sin(theta)) ^ 2 })
  local box = ReplaceAll(CD(-a)(CD(a)(phi())), MakeRule { phi(), Sf(r) })
  assert_values(Components(box, Polar), D(Sf(r), r, 2) + 2 * D(Sf(r), r) / r)
  assert_values(Components(ReplaceAll(box, MakeRule { Sf(r), 1 / r }), Polar), 0 * r)
end

function tests.test_an_assumption_holds_for_values()
  local _ENV = polar()
  Assume(MakeRule { D(Sf(t), t), Sf(t) * Hf(t) })
  assert_values(D(Sf(t), t, 2) / Sf(t), Hf(t) ^ 2 + D(Hf(t), t))
  lu.assertEquals(tostring(ToCanonical(D(Log(Sf(t)), t))), "H")
  lu.assertFalse(D(Sf(t), t, 2) / Sf(t) == Hf(t) ^ 2)
end

return tests
