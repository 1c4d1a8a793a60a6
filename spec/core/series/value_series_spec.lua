local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local polar = require("spec.support.polar")

local tests = {}

function tests.test_series_in_a_coordinate()
  local _ENV = polar()
  assert_values(Series(1 / Sin(r), r, 3), 1 / r + r / 6 + 7 * r ^ 3 / 360)
  assert_values(Series(Sqrt(r ^ 2 + mass ^ 2), r, 3), mass + r ^ 2 / (2 * mass))
  assert_values(Series(Sqrt(r ^ 2 + mass ^ 2), r, 0), mass)
  assert_values(Series((Exp(t * r) - 1) / r ^ 2, r, 0), t / r + t ^ 2 / 2)
  assert_values(Series(Sf(r) / r, r, 0), Sf(0) / r + Derivative(1)(Sf)(0))
  assert_values(Series(1 / (1 - 2 * mass / r), r, 2), -r / (2 * mass) - r ^ 2 / (4 * mass ^ 2))
  for _, x in ipairs { Sqrt(r), Log(r), Exp(1 / r), r ^ ell } do
    lu.assertErrorMsgContains("has no series", Series, x, r, 2)
  end
end

function tests.test_series_in_a_constant_is_taylors()
  local _ENV = polar()
  local x = Sin(theta + eps * r) * Wf(t, r + eps) / Sqrt(1 + eps * Cos(theta) + r)
  local at_zero = MakeRule { eps, 0 }
  local second = ReplaceAll(D(x, eps, 2), at_zero) / 2
  assert_values(Coefficient(Series(x, eps, 2), eps, 2), second)
end

function tests.test_a_leading_term_that_cancels_is_seen_through()
  local _ENV = polar()
  local x = 1 / (Sf(theta + eps) * Sin(theta + eps) ^ 2 + Sf(theta) * (Cos(theta) ^ 2 - 1))
  assert_values(Series(x, eps, -1), 1 / (eps * D(Sf(theta) * Sin(theta) ^ 2, theta)))
end

function tests.test_coefficients_of_functions_and_their_derivatives()
  local _ENV = polar()
  local y = Yf(theta)
  local x = (y * r + D(y, theta) * Cos(theta) / Sin(theta)) / (r - 2 * mass)
  assert_values(Coefficient(x, y), r / (r - 2 * mass))
  assert_values(Coefficient(x, D(y, theta)), Cos(theta) / (Sin(theta) * (r - 2 * mass)))
  lu.assertErrorMsgContains("not a polynomial", Coefficient, x, r)
  lu.assertErrorMsgContains("not a polynomial", Coefficient, x, theta)
end

function tests.test_a_coefficient_of_a_sine_sees_squared_cosines()
  local _ENV = polar()
  local sine, cosine = Sin(theta), Cos(theta)
  local x = r + t * sine ^ 2 + cosine * sine ^ 4
  assert_values(
    { Coefficient(x, sine, 0), Coefficient(x, sine, 2), Coefficient(x, sine, 4) },
    { r, t, cosine }
  )
  assert_values(Coefficient(t * sine ^ 2, cosine, 2), -t)
  lu.assertErrorMsgContains("not a polynomial", Coefficient, 1 / (r + sine ^ 2), sine, 0)
  lu.assertErrorMsgContains("in the angle", Series, cosine, sine, 2)
end

function tests.test_tables_go_entry_by_entry()
  local _ENV = polar()
  local rows = Diagonal { Exp(eps * r), 1 / (1 + eps * t) }
  assert_values(Coefficient(Series(rows, eps, 1), eps), Diagonal { r, -t })
  assert_values(D(rows, { r, 2 }), Diagonal { eps ^ 2 * Exp(eps * r), 0 })
end

return tests
