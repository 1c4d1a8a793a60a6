-- The normal form of concrete values, their zero test and their derivatives.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local prelude = require("spec.support.prelude")
local refusal = require("spec.support.refusal")

local tests = {}

local function session()
  local made = prelude()
  made.DefChart("B", made.M, "t x y z")
  return made
end

local function assert_one_form(x, y)
  lu.assertEquals(x:InputForm(), y:InputForm())
end

function tests.test_equal_rational_functions_have_one_form()
  local _ENV = session()
  assert_one_form(1 / (x - 1) - 1 / (x + 1), 2 / (x ^ 2 - 1))
  assert_one_form((x ^ 2 - kappa ^ 2) / (x + kappa), x - kappa)
  assert_one_form(1 / (1 + 1 / (1 + 1 / V(x))), (V(x) + 1) / (2 * V(x) + 1))
  assert_one_form(V(x / (x + 1) + 1 / (x + 1)) * x, V(1) * x)
  lu.assertEquals(#((1 - 2 / x) * (1 / (1 - 2 / x)) - 1), 0)
end

function tests.test_a_long_loop_of_additions_ends_in_the_normal_form()
  local _ENV = session()
  local sum = (1 + x + y) ^ 6
  for k = 1, 10 do
    sum = sum + 1 / ((t + k) * (t + k + 1))
  end
  assert_one_form(sum, (1 + x + y) ^ 6 + 1 / (t + 1) - 1 / (t + 11))
end

function tests.test_sines_and_cosines()
  local _ENV = session()
  assert_one_form(1 - Cos(x) ^ 2, Sin(x) ^ 2)
  assert_one_form(Sin(x) / (1 + Cos(x)), (1 - Cos(x)) / Sin(x))
  assert_one_form(Cos(x) ^ 2 / (1 - Sin(x)), 1 + Sin(x))
  assert_values(Cos(x) / (1 - Sin(x)), (1 + Sin(x)) / Cos(x))
  assert_values(Cos(3 * x), 4 * Cos(x) ^ 3 - 3 * Cos(x))
  assert_values(Sin(x + y) + Sin(x - y), 2 * Sin(x) * Cos(y))
  assert_values(Sin(x / 2 + x / 3), Sin(x / 2) * Cos(x / 3) + Cos(x / 2) * Sin(x / 3))
  assert_values(Cos((kappa + 1) * t), Cos(kappa * t) * Cos(t) - Sin(kappa * t) * Sin(t))
  lu.assertEquals(#D(Cos(kappa * t - x), t), 1)
  lu.assertFalse(Sin(2 * x) == 2 * Sin(x))
end

function tests.test_exponentials_powers_and_logarithms()
  local _ENV = session()
  assert_values((Exp(2 * x) - 1) / (Exp(x) + 1), Exp(x) - 1)
  assert_values((Exp(x) - 1) / (Exp(x / 2) - 1), Exp(x / 2) + 1)
  assert_values((x * y) ^ kappa, x ^ kappa * y ^ kappa)
  assert_values((x ^ (2 * kappa) - x) / (x ^ kappa - Sqrt(x)), x ^ kappa + Sqrt(x))
  assert_values((1 + x) ^ (1 / (1 + kappa)) * (1 + x) ^ (kappa / (1 + kappa)), 1 + x)
  assert_values(Log(4 * x ^ 2 * Exp(t) / Sqrt(y)), 2 * Log(2 * x) + t - Log(y) / 2)
  assert_values(Exp(Log(x + 1) - Log(x)), 1 + 1 / x)
  assert_values(4 ^ x, 2 ^ (2 * x))
end

function tests.test_exponentials_are_related_through_their_whole_exponents()
  local _ENV = session()
  assert_values(Exp(kappa * t + 1 / (x - 1)), Exp(kappa * t) * Exp(1 / (x - 1)))
  assert_values(Exp(1 / (x + 1) + 1 / (x - 1)), Exp(1 / (x + 1)) * Exp(1 / (x - 1)))
  assert_values(Exp(x / (2 * x + 1)) ^ 2 * Exp(1 / (2 * x + 1)), Exp(1))
  assert_values(Exp(Sin(x) ^ 2) * Exp(Cos(x) ^ 2), Exp(1))
  lu.assertFalse(Exp(x / (x + 1)) * Exp(1 / (x + 1)) == Exp(x))
end

function tests.test_a_divisor_brings_in_no_false_pole()
  local _ENV = session()
  local function at(value, variable, place)
    return ReplaceAll(value, MakeRule { variable, place })
  end
  assert_values(at(1 / (1 + Sqrt(1 - x ^ 2)), x, 0), 1 / 2)
  assert_values(at(1 / (x + Sqrt(x ^ 2 + kappa)), kappa, 0), 1 / (2 * x))
  assert_values(at(1 / (Cos(x) + Sin(x) + y), y, Sin(x) - Cos(x)), 1 / (2 * Sin(x)))
  assert_one_form(1 / (1 + Sqrt(-1) * x) + 1 / (1 - Sqrt(-1) * x), 2 / (1 + x ^ 2))
end

function tests.test_powers_of_sums_of_roots_and_sines_are_factored()
  local _ENV = session()
  local near, far = Sqrt(x ^ 2 + y ^ 2), Sqrt(x ^ 2 + (y + kappa) ^ 2)
  for _, sum in ipairs { 1 + Sqrt(x), t + y * Sin(x), t + 2 * near, 1 + t / near + z / far } do
    assert_one_form(1 / sum ^ 4, (1 / sum) ^ 4)
    assert_one_form(Sqrt(sum ^ 2), sum)
  end
  lu.assertEquals(tostring((1 + Sqrt(x)) ^ 3), "(1 + √x)³")
  lu.assertEquals(tostring((1 + Exp(3 * x)) ^ 2), "(1 + exp(3 x))²")
end

function tests.test_roots_cancel()
  local _ENV = session()
  assert_one_form(1 / (Sqrt(x + 1) - Sqrt(x)), Sqrt(x + 1) + Sqrt(x))
  assert_one_form((x - 1) / (x ^ (1 / 3) - 1), x ^ (2 / 3) + x ^ (1 / 3) + 1)
  local factor = 1 + 1 / Sqrt(x ^ 2 + y ^ 2)
  assert_one_form(factor ^ 3 / factor ^ 2, factor)
  assert_values(1 / (1 + Sqrt(x)) + 1 / (1 - Sqrt(x)), 2 / (1 - x))
  assert_values(ReplaceAll(1 / (1 + Sqrt(x)), MakeRule { x, 1 }), 1 / 2)
  assert_values(V(1 / (1 + Sqrt(x))), V((1 - Sqrt(x)) / (1 - x)))
  assert_values(Sqrt(6 * x) / Sqrt(2), Sqrt(3) * Sqrt(x))
  assert_values(Sqrt(1 + Sqrt(x)) ^ 4, 1 + x + 2 * Sqrt(x))
  assert_values(Sqrt(1 + x) * (1 + x) ^ (1 / 3), (1 + x) ^ (5 / 6))
end

function tests.test_a_root_takes_out_only_what_is_plainly_positive()
  local _ENV = session()
  assert_one_form(Sqrt(x ^ 4 * Sin(y) ^ 2 * V(t) ^ 6), x ^ 2 * Sin(y) * V(t) ^ 3)
  assert_one_form(Sqrt((x ^ 2 + Cos(y) ^ 2) ^ 2), x ^ 2 + Cos(y) ^ 2)
  assert_one_form(Sqrt((1 + x * Sin(y) ^ 2) ^ 2), 1 + x * Sin(y) ^ 2)
  assert_one_form(Sqrt(Sin(Sqrt(kappa) * x / 2) ^ 2), Sin(Sqrt(kappa) * x / 2))
  for _, angle in ipairs { 4, 2 * Sqrt(3), x - 11, x / (x - 1), Log(x), 2 * x, Sqrt(3) * x } do
    lu.assertFalse(IsZero(Components(Sqrt((x * Sin(angle)) ^ 2), B) - x * Sin(angle)))
  end
  assert_one_form(Sqrt((Sin(x / 2) * Sin(x)) ^ 2), Sin(x / 2) * Sin(x))
  local oblate = t * Cos(y) ^ 2 + x * Sin(y) ^ 2
  assert_one_form(Sqrt(oblate ^ 2), oblate)
  assert_one_form(Sqrt((Cos(y) - 1) ^ 2), 1 - Cos(y))
  assert_values(Sqrt((1 - x) ^ 3), (1 - x) * Sqrt(1 - x))
  local unclear = { x - 1, Cos(x), D(V(t), t), Log(x), 1 - 2 * Cos(x), Sin((kappa - 1) * x) }
  for _, signed in ipairs(unclear) do
    local size = Sqrt(signed ^ 2)
    lu.assertFalse(size == signed or size == -signed, tostring(signed))
    assert_values(size ^ 2, signed ^ 2)
  end
  lu.assertFalse(Sqrt((x - 1) * (y - 1)) == Sqrt(x - 1) * Sqrt(y - 1))
  lu.assertFalse(Sqrt(-t) == Sqrt(-1) * Sqrt(t))
  assert_values(Sqrt(-Lambda * x ^ 2), x * Sqrt(-Lambda))
  refusal(_ENV, "1 / (Sqrt((x - 1) ^ 2) + x - 1)", "zero for one sign of a root")
end

function tests.test_a_quotient_under_a_root_stays_as_it_was_written()
  local _ENV = session()
  local quotient = (x - 1) / (y - 1)
  lu.assertEquals(tostring(Sqrt(quotient)), "√((x - 1)/(y - 1))")
  assert_values(Sqrt(quotient) * Sqrt(1 / quotient), 1)
  assert_values(Sqrt(1 - x / Sqrt(y - 1)) * (y - 1) ^ (1 / 4), Sqrt(Sqrt(y - 1) - x))
  assert_values(Log(quotient) + Log(1 / quotient), 0)
  assert_values(Sqrt(quotient) * (1 / quotient) ^ (1 / 3), quotient ^ (1 / 6))
end

function tests.test_derivatives()
  local _ENV = session()
  assert_values(D(Sin(x) / Cos(x), x), 1 / Cos(x) ^ 2)
  assert_values(D(Log(x + Sqrt(1 + x ^ 2)), x), 1 / Sqrt(1 + x ^ 2))
  assert_values(D(x ^ x, x), x ^ x * (1 + Log(x)))
  assert_values(D(x ^ kappa * Exp(kappa * t), kappa), x ^ kappa * Exp(kappa * t) * (t + Log(x)))
  assert_values(D(V(x - t) + U(x + t), t, 2), D(V(x - t) + U(x + t), x, x))
  assert_values(
    D(U(x, x * y), x),
    Derivative(1, 0)(U)(x, x * y) + y * Derivative(0, 1)(U)(x, x * y)
  )
  assert_values(D(Sqrt((x - 1) ^ 2), x), (x - 1) / Sqrt((x - 1) ^ 2))
  assert_values({ D(7, x), D(x, x, 0) }, { 0, x })
  refusal(_ENV, "D(phi(), x)", "Components")
  refusal(_ENV, "D(x, 2 * x)", "a coordinate or a constant")
  refusal(_ENV, "D(x)", "a coordinate or a constant")
end

function tests.test_a_table_is_zero_if_each_entry_is()
  local _ENV = session()
  lu.assertTrue(IsZero { { 0, x - x }, { Sin(2 * x) - 2 * Sin(x) * Cos(x), 0 } })
  lu.assertFalse(IsZero { { 0, 0 }, { x, 0 } })
  refusal(_ENV, "IsZero { x, true }", "an expression")
end

function tests.test_tangents_and_hyperbolic_functions()
  local _ENV = session()
  assert_values(D(Tan(x), x), 1 + Tan(x) ^ 2)
  assert_values(Cot(2 * x), (Cot(x) - Tan(x)) / 2)
  assert_values(Cosh(x) ^ 2 - Sinh(x) ^ 2, 1)
  assert_values(Tanh(Log(x)), (x ^ 2 - 1) / (x ^ 2 + 1))
  assert_values({ Sinh(Log(2 * x)), Cosh(0), Tan(0) }, { x - 1 / (4 * x), 1, 0 })
  lu.assertTrue(PD(-a)(Tanh(phi())) == PD(-a)(phi()) / Cosh(phi()) ^ 2)
  lu.assertTrue(Parse("Sinh[2 x]") == 2 * Sinh(x) * Cosh(x))
  refusal(_ENV, "Sinh('x')", "Sinh expects")
  refusal(_ENV, "Tan(v(a))", "Tan expects")
end

function tests.test_divisors_of_high_degree_stay_as_they_are()
  local _ENV = session()
  SetOptions { MemoryLimit = 1 << 27 }
  local sum = x + y + z + t
  lu.assertEquals(#((x ^ 3000 + y ^ 3000 + z ^ 3000 + t ^ 3000) / sum), 4)
  assert_one_form((x ^ 3000 + 1) * sum / sum, x ^ 3000 + 1)
  local roots = x + Sqrt(y) + (z + t + kappa) ^ (1 / 11) * sum ^ 3
  assert_values(roots * (1 / roots), 1)
end

function tests.test_hidden_zeros_are_not_divided_by()
  local _ENV = session()
  refusal(_ENV, "1 / (Sin(2 * x) - 2 * Sin(x) * Cos(x))", "division by zero")
  refusal(_ENV, "Log(Sin(x) ^ 2 + Cos(x) ^ 2 - 1)", "logarithm of zero")
  refusal(_ENV, "Sin(x) + Sin(100000 * x)", "ratio of two angles")
end

function tests.test_equality_sees_relations_among_the_scalars_beside_tensors()
  local _ENV = session()
  local X = v(c) * v(-c)
  lu.assertTrue(w(a) / (1 + phi()) + phi() * w(a) / (1 + phi()) == w(a))
  lu.assertTrue(IsZero((X / (1 + X) + 1 / (1 + X) - 1) * MaxwellF(a, b)))
  lu.assertTrue((Sin(phi()) ^ 2 + Cos(phi()) ^ 2) * X == X)
  lu.assertTrue(Log(Exp(phi())) == phi())
  lu.assertFalse(w(a) / (1 + phi()) + phi() * v(a) / (1 + phi()) == w(a))
  lu.assertFalse(Sqrt(phi() ^ 2) == phi())
  lu.assertFalse(Sqrt(phi() ^ 2) * x == phi() * x)
  lu.assertFalse(Sqrt(kappa ^ 2) == kappa)
end

--- A random formula, as Lua text that floating point can run too.
local function random_formula(depth)
  local leaves = { "x", "y", "kappa", "(x / 2)", "(x + y)", "(1 - y)", "(y * 0 + 2)" }
  local shapes = {
    "(%s + %s)",
    "(%s - %s)",
    "(%s * %s)",
    "(%s / (3 + %s))",
    "Sin(%s)",
    "Cos(%s)",
    "Exp(%s)",
    "Sqrt((%s) ^ 2)",
    "Sqrt(1 + (%s) ^ 2)",
    "(%s / (3 + Sqrt(x) + %s ^ 2))",
    "(%s / (2 + Sin(y)) ^ 2)",
    "Log(2 + (%s) ^ 2)",
    "(1 + (%s) ^ 2) ^ kappa",
  }
  if depth == 0 then
    return leaves[math.random(#leaves)]
  end
  return shapes[math.random(#shapes)]:format(
    random_formula(depth - 1),
    random_formula(math.random(0, depth - 1))
  )
end

local function floating(text, x)
  local names = { x = x, y = 0.4, kappa = 0.3 }
  for _, name in ipairs { "Sin", "Cos", "Exp", "Log", "Sqrt", "Abs" } do
    names[name] = math[name:lower()]
  end
  names.Scalar = tonumber
  return assert(load("return " .. text:gsub("%[", "("):gsub("%]", ")"), "=value", "t", names))()
end

function tests.test_normal_forms_and_derivatives_agree_with_floating_point()
  local _ENV = session()
  for seed = 1, tonumber(os.getenv("LUAPERT_SEEDS")) or 150 do
    math.randomseed(seed)
    local text = random_formula(2 + seed % 2)
    local value = load("return " .. text, "=value", "t", _ENV)()
    local slope = (floating(text, 0.27 + 1e-6) - floating(text, 0.27 - 1e-6)) / 2e-6
    lu.assertAlmostEquals(floating(InputForm(value), 0.27), floating(text, 0.27), 1e-6, text)
    lu.assertAlmostEquals(floating(InputForm(D(value, x)), 0.27), slope, 1e-4, text)
  end
end

function tests.test_a_quotient_has_a_root_and_a_symbolic_power_at_once()
  local _ENV = prelude()
  local base = kappa + phi() / Sqrt(psi())
  local power = base ^ ((alpha + 1) / 2)
  lu.assertFalse(IsZero(Sqrt(base) + power))
  lu.assertTrue(IsZero((Sqrt(base) + power) * (1 / (1 + phi()) + phi() / (1 + phi()) - 1)))
  lu.assertTrue(base * power == base ^ ((alpha + 3) / 2))
end

return tests
