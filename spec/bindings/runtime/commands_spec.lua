-- What the flags in a command's declaration give it.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local declarations = require("luapert.commands")
local polar = require("spec.support.polar")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

function tests.test_a_command_acts_on_each_entry_and_keeps_the_shape()
  local _ENV = prelude()
  local rows = { { g(a, b) * A(-b), 2 }, {}, { { MaxwellF(a, b) * S(-a, -b) } } }
  local contracted = ContractMetric(rows)
  lu.assertEquals({ #contracted, #contracted[1], #contracted[2] }, { 3, 2, 0 })
  lu.assertEquals(InputForm(contracted[1]), { "A[a]", "2" })
  lu.assertEquals(#ToCanonical(rows)[3][1][1], 0)
  lu.assertEquals(rows[1][2], 2)
end

function tests.test_the_other_arguments_serve_every_entry()
  local _ENV = prelude()
  local second = dphi(LI(2))
  assert_values(
    Perturbation({ phi(), phi() ^ 2 }, 2),
    { second, 2 * phi() * second + 2 * dphi(LI(1)) ^ 2 }
  )
end

function tests.test_a_curried_command_acts_on_each_entry()
  local _ENV = prelude()
  assert_values(VarD(phi()) { phi() ^ 2, phi() * psi() }, { 2 * phi(), psi() })
  assert_values(FullSimplification() { CD(a)(EinsteinCD(-a, -b)) }, { 0 })
  assert_values(SeparateMetric(g) { A(a) }, { g(a, b) * A(-b) })
end

function tests.test_functions_act_on_each_entry()
  local _ENV = polar()
  assert_values(Sqrt { { 4, 9 }, { r ^ 2, 0 } }, { { 2, 3 }, { r, 0 } })
  lu.assertEquals(CForm { r, { Sin(t) } }, { "r", { "sin(t)" } })
  assert_values(Cos { 0, theta }, { 1, Cos(theta) })
  assert_values(Tan { 0, theta }, { 0, Sin(theta) / Cos(theta) })
end

function tests.test_zeros_get_their_image_too()
  local _ENV = polar()
  local rows = Diagonal { r, r, r }
  assert_values(Exp(rows), { { Exp(r), 1, 1 }, { 1, Exp(r), 1 }, { 1, 1, Exp(r) } })
  local indices = FreeIndices(rows)
  lu.assertNotIs(indices[1][2], indices[1][3])
end

function tests.test_a_bad_entry_is_refused_and_the_session_goes_on()
  local _ENV = prelude()
  refuses(_ENV, "ToCanonical { phi(), 'x' }", "ToCanonical expects an expression", '"x"')
  refuses(_ENV, "FullSimplification { g }", "the tensor g is not an expression")
  refuses(_ENV, "ToCanonical { x = phi() }", "ToCanonical expects an expression, or nested lists")
  refuses(_ENV, "Scalar { phi(), v(a) }", "Scalar expects a scalar")
  refuses(_ENV, "Sqrt({ 1 }, 2)", "Sqrt takes at most 1 argument")
  assert_values(Sqrt { 4 }, { 2 })
end

function tests.test_a_time_limit_bounds_the_whole_table()
  local _ENV = prelude()
  local rows = { phi() }
  for _ = 1, 20 do
    rows = { rows, rows, rows, rows }
  end
  SetOptions { TimeLimit = 0.02 }
  lu.assertErrorMsgContains("TimeLimit", ToCanonical, rows)
end

function tests.test_a_command_written_in_lua_has_the_same_flags()
  declarations.Times2 = { module = "times_two", entrywise = true, in_text = true }
  package.loaded.times_two = function()
    return {
      Times2 = function(x, shift)
        return 2 * x + (shift or 0)
      end,
    }
  end
  local is_right, message = pcall(function()
    local _ENV = prelude()
    local rows = { { phi() }, 3 }
    assert_values(Sqrt(Times2({ { 3 }, 11 }, 3)), { { 3 }, 5 })
    lu.assertTrue(Times2(rows)[1][1] == 2 * rows[1][1])
    lu.assertTrue(phi():Times2() == 2 * phi())
    lu.assertTrue(Parse("Times2[phi[]]") == 2 * phi())
    lu.assertErrorMsgContains("text may not call MakeAnsatz", Parse, "MakeAnsatz[phi[]]")
  end)
  declarations.Times2, package.loaded.times_two = nil, nil
  assert(is_right, message)
end

return tests
