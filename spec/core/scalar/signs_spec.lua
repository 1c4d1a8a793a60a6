-- Declared signs, the default, and the rules that would break either.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")

local tests = {}

-- The error may point into `at`.
local function refusal(session, code, ...)
  for _, phrase in ipairs { ... } do
    lu.assertErrorMsgContains(phrase, assert(load("return " .. code, "=user", "t", session)))
  end
end

local function session()
  local _ENV = prelude()
  DefChart("B", M, "t r th ph")
  function _ENV.at(value, variable, place)
    return ReplaceAll(value, MakeRule { variable, place })
  end
  return _ENV
end

function tests.test_a_root_of_constants_is_one_value_with_and_without_a_coordinate()
  local _ENV = session()
  local alone = Sqrt(kappa ^ 2)
  assert_values(at(alone, kappa, -2), 2)
  lu.assertTrue((alone + r) - r == alone)
  lu.assertEquals(InputForm(alone), InputForm((alone + r) - r))
end

function tests.test_a_power_of_minus_t_shows_that_t_is_negative()
  local _ENV = session()
  local scale = (-t) ^ (1 + alpha)
  assert_values(Sqrt(scale ^ 2), scale)
  assert_values(at(at(Sqrt(scale ^ 6), alpha, 1), t, -2), 64)
  assert_values(at(Sqrt(t ^ 2 * Log(-t) ^ 4), t, -Exp(1)), Exp(1))
end

function tests.test_a_constant_stays_under_a_root_with_a_factor_of_unknown_sign()
  local _ENV = session()
  assert_values(at(at(Sqrt(-Lambda * (r ^ 2 - 9)), Lambda, -1), r, 5), 4)
  assert_values(at(at(Log(Lambda * (r - 3)), Lambda, -1), r, 2), 0)
  lu.assertTrue(Sqrt(Lambda * (r - 3)) == Sqrt(Lambda) * Sqrt(r - 3))
end

function tests.test_a_default_that_was_used_binds_rules()
  local _ENV = session()
  _ENV.size = Sqrt(kappa ^ 2 * r ^ 2)
  refusal(_ENV, "at(size, kappa, -2)", "kappa", "DeclareSign")
  refusal(_ENV, "at(size, r, -t)", "DeclareSign")
  refusal(_ENV, "at(at(size, r, t - 1), t, 0)", "DeclareSign")
  refusal(_ENV, "ReplaceRepeated(kappa * v(a), MakeRule { kappa, -2 })", "DeclareSign")
  refusal(_ENV, "Assume(MakeRule { kappa, -2 })", "DeclareSign")
  refusal(_ENV, "at(Sqrt(Sin(th) ^ 2), th, 4)", "Sin[th", "DeclareSign")
  refusal(_ENV, "at(Sqrt(V(t) ^ 2), V(t), -3)", "V", "DeclareSign")
  assert_values(at(size, kappa, 2), 2 * r)
end

function tests.test_a_default_that_was_not_needed_binds_nothing()
  local _ENV = session()
  assert_values(at(Sqrt(t ^ 4 * (1 + r ^ 2)), t, -2), 4 * Sqrt(1 + r ^ 2))
  assert_values(at(Sqrt(t) + Log(t), t, -1), I + I * Pi)
  lu.assertFalse(Sqrt(alpha * (t - 1)) == t)
  assert_values(at(alpha * t, alpha, -1), -t)
end

function tests.test_a_declaration_holds_for_new_results_and_not_for_old_ones()
  local _ENV = session()
  _ENV.old = Sqrt(kappa ^ 2 * r ^ 2)
  DeclareSign(kappa, "Real")
  assert_values(at(Sqrt(kappa ^ 2 * r ^ 2), kappa, -2), 2 * r)
  refusal(_ENV, "at(old * t + 1, kappa, -2)", "DeclareSign")
end

function tests.test_the_expansion_of_de_sitter_space_at_negative_conformal_time()
  local _ENV = session()
  SetComponents(g(-a, -b), B, Diagonal { -1 / t ^ 2, 1 / t ^ 2, 1 / t ^ 2, 1 / t ^ 2 })
  local function expansion()
    SetComponents(v(a), B, { 1 / Sqrt(-Components(g(-a, -b), B)[1][1]), 0, 0, 0 })
    return at(Components(CD(-a)(v(a)), B), t, -1)
  end
  lu.assertErrorMsgContains("DeclareSign", expansion)
  DeclareSign(t, "Negative")
  assert_values(expansion(), 3)
end

function tests.test_a_chart_follows_a_later_declaration()
  local _ENV = session()
  SetComponents(g(-a, -b), B, Diagonal { -1, t ^ 2, 1, 1 })
  assert_values(Components(Sqrt(-Detg()), B), t)
  DeclareSign(t, "Negative")
  assert_values(at(Components(Sqrt(-Detg()), B), t, -2), 2)
end

function tests.test_declared_symbols_and_functions()
  local _ENV = session()
  DeclareSign(t, "Negative")
  DeclareSign(-2 * Lambda, "Positive")
  DeclareSign(V, "Negative")
  DeclareSign(D(U(r), r), "Positive")
  DeclareSign(th, "Positive")
  assert_values(
    { Abs(t ^ 3), Sqrt(Lambda * t), Sqrt(t) },
    { -t ^ 3, Sqrt(-Lambda) * Sqrt(-t), I * Sqrt(-t) }
  )
  assert_values(
    { Sqrt(V(r) ^ 2), Abs(D(U(r), r)), Abs(t + Lambda) },
    { -V(r), D(U(r), r), -t - Lambda }
  )
  lu.assertEquals(InputForm(Sqrt(Lambda ^ 2) * phi()), InputForm(-Lambda * phi()))
  assert_values(at(Sqrt(Sin(th) ^ 2), th, 3 * Pi / 2), 1)
  refusal(_ENV, "at(t, t, 1)", "t is declared negative")
end

function tests.test_declared_formulas()
  local _ENV = session()
  DeclareSign(1 - 2 * kappa / r, "Positive")
  assert_values({ Sqrt((r - 2 * kappa) ^ 2), Abs(kappa - r) }, { r - 2 * kappa, r - kappa })
  lu.assertFalse(Abs(r - 3 * kappa) == r - 3 * kappa)
  refusal(_ENV, "at(Abs(r - 2 * kappa), r, kappa)", "DeclareSign")
  DeclareSign(ph, "Real")
  DeclareSign(9 - ph ^ 2, "Negative")
  assert_values(Abs(9 - ph ^ 2), ph ^ 2 - 9)
  DeclareSign(t + 1, "Negative")
  assert_values({ Abs(t), Sqrt((t - 1) ^ 2) }, { -t, 1 - t })
end

function tests.test_the_sign_of_a_number_is_worked_out()
  local _ENV = session()
  assert_values(
    { Abs(3 - Pi), Abs(Cos(2)), Sqrt(r ^ 2 * (1 - Log(3)) ^ 2) },
    { Pi - 3, -Cos(2), r * (Log(3) - 1) }
  )
  assert_values({ Re(Sqrt(1 - Sqrt(2))), Im(Log(Log(Rational(1, 2)))) }, { 0, Pi })
end

function tests.test_a_result_that_takes_a_radicand_to_be_positive_refuses_a_negative_one()
  local _ENV = session()
  refusal(_ENV, "at(Sqrt(1 / (r - 3)), r, 1)", "DeclareSign")
  refusal(_ENV, "at(Conjugate(Sqrt(r - 3)), r, 1)", "DeclareSign")
  refusal(_ENV, "at(Abs(Sqrt(r - 3)), r, 1)", "DeclareSign")
  refusal(_ENV, "at(at(Sqrt((t ^ alpha) ^ 2), alpha, 1), t, -1)", "DeclareSign")
  assert_values(at(Sqrt(r - 3), r, -1), 2 * I)
end

function tests.test_a_root_that_a_rule_makes_negative_is_imaginary()
  for _, mass in ipairs { "kappa", "t" } do
    local _ENV = session()
    local m = _ENV[mass]
    local root = at(Sqrt(1 - 2 * m / r), r, m)
    assert_values({ root, Im(root), Abs(root) ^ 2 }, { I, 1, 1 })
    assert_values(Im(at(Log(1 - 2 * m / r), r, m)), Pi)
    assert_values(at(Sqrt(1 - 2 * m / r), r, m / 2), I * Sqrt(3))
    assert_values(Im(at(Sqrt(1 - 2 * m * alpha / r), r, m * alpha)), 1)
  end
end

function tests.test_a_declared_formula_leaves_the_default_of_other_factors_alone()
  local _ENV = session()
  DeclareSign(r - 2 * kappa, "Negative")
  local root = Sqrt(1 - 2 * kappa / r)
  assert_values({ at(root, r, kappa), Abs(root) ^ 2 }, { I, 2 * kappa / r - 1 })
  assert_values({ Im(root), Im(Log(1 - 2 * kappa / r)) }, { Sqrt(2 * kappa / r - 1), Pi })
  DeclareSign(t, "Negative")
  assert_values(at(at(Sqrt(t / th), t, -4), th, 1), 2 * I)
end

function tests.test_a_root_that_may_be_real_or_imaginary_has_no_parts_until_a_sign_is_declared()
  local _ENV = session()
  _ENV.series = Series(Log(r - 2 * kappa), r, 1)
  refusal(_ENV, "Im(Log(-2 * kappa))", "-2*kappa", "DeclareSign")
  refusal(_ENV, "Abs(at(Sqrt(r - 2 * kappa), r, kappa))", "-kappa", "DeclareSign")
  refusal(_ENV, "Im(Sqrt(-1 / r))", "-r", "DeclareSign")
  refusal(_ENV, "Im(ArcSin(2 + r ^ 2))", "from -1 to 1")
  refusal(_ENV, "at(Im(ArcCos(r)), r, 2)", "DeclareSign")
  refusal(_ENV, "Im(Sqrt(r - 3) + Sqrt(3 - r))", "DeclareSign")
  refusal(_ENV, "Im(Sqrt(-1 / t) * Sqrt(t ^ 2))", "both positive and negative")
  assert_values(Im(Sqrt(1 / (r - 3)) * Sqrt(3 - r)), 1)
  DeclareSign(kappa, "Positive")
  DeclareSign(t, "Negative")
  assert_values({ Im(series), Im(Sqrt(-t)) }, { Pi, 0 })
end

function tests.test_a_refusal_names_the_formula()
  local _ENV = session()
  refusal(_ENV, "at(Sqrt(1 / (r - 3)), r, 1)", InputForm(r - 3) .. " has been taken to be positive")
  _ENV.long = (1 - r) ^ 29 + t
  refusal(_ENV, "at(at(Conjugate(Sqrt(long)), t, -1), r, 2)", "... has been taken")
end

function tests.test_bad_declarations_are_refused()
  local _ENV = session()
  refusal(_ENV, "DeclareSign(r, 'positive')", '"Positive"')
  refusal(_ENV, "DeclareSign(phi(), 'Positive')", "constant, coordinate or function")
  refusal(_ENV, "DeclareSign(Pi, 'Negative')", "constant, coordinate or function")
  refusal(_ENV, "DeclareSign(I * r, 'Real')", "real")
  refusal(_ENV, "DeclareSign(Sin, 'Positive')", "built in")
  refusal(_ENV, "DeclareSign(1 + r ^ 2, 'Negative')", "contradicts")
end

function tests.test_the_sign_of_a_symbol_goes_with_it()
  local scratch <close> = folder.temporary()
  local _ENV = session()
  DeclareSign(DefConstantSymbol("mass"), "Negative")
  DeclareSign(r - mass, "Positive")
  Undef(mass)
  DefConstantSymbol("mass")
  assert_values(Sqrt(mass ^ 2 * r ^ 2), mass * r)
  Save(scratch.path .. "/signs.lpt", { x = mass })
  local other = session()
  assert_values(other.Abs(other.Load(scratch.path .. "/signs.lpt").x), other.mass)
end

function tests.test_signs_are_saved_and_loaded()
  local scratch <close> = folder.temporary()
  local path = scratch.path .. "/signs.lpt"
  do
    local _ENV = session()
    local old = Sqrt(alpha ^ 2 * r ^ 4)
    DeclareSign(alpha, "Real")
    DeclareSign(V, "Negative")
    DeclareSign(t + 1, "Negative")
    Save(path, { old = old, new = Sqrt(alpha ^ 2 * r ^ 2) * ArcTan(Pi) })
  end
  local _ENV = session()
  _ENV.loaded = Load(path)
  assert_values(
    { Abs(V(th)), Abs(t), at(loaded.new, alpha, -2) },
    { -V(th), -t, 2 * r * ArcTan(Pi) }
  )
  refusal(_ENV, "at(loaded.old, alpha, -2)", "DeclareSign")
  refusal(_ENV, "at(loaded.new, r, -2)", "DeclareSign")
  DeclareSign(V, "Positive")
  lu.assertErrorMsgContains("different signs for V", Load, path)
end

return tests
