-- The imaginary unit, conjugation, and symbols that are defined as complex.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local refusal = require("spec.support.refusal")

local tests = {}

local function session()
  local _ENV = prelude()
  DefChart("B", M, "t r th ph")
  DefTensor("chi", {}, M, { Dagger = "Complex" })
  DefTensorPerturbation("dchi", chi)
  DefConstantSymbol("z", { Dagger = "Complex" })
  DefScalarFunction("F", { Dagger = "Complex" })
  return _ENV
end

function tests.test_exponentials_of_imaginary_arguments_are_related_to_sines()
  local _ENV = session()
  lu.assertTrue(Exp(I * ph) == Cos(ph) + I * Sin(ph))
  lu.assertTrue(Exp(I * (t + ph)) * Exp(-I * t) - Exp(-I * ph) == 2 * I * Sin(ph))
  lu.assertTrue(Exp(I * z * phi()) == Cos(z * phi()) + I * Sin(z * phi()))
  assert_values(
    { Exp(I * Pi), Exp(2 * Pi * I / 3) ^ 3, Cos(I * r), Exp(I * ArcTan(r)) },
    { -1, 1, Cosh(r), (1 + I * r) / Sqrt(1 + r ^ 2) }
  )
  lu.assertEquals(#(Exp(I * (kappa * t - ph)) * Sin(th)), 1)
  refusal(_ENV, "1 / (Exp(I * ph) - Cos(ph) - I * Sin(ph))", "division by zero")
end

function tests.test_roots_and_logarithms_are_the_principal_ones()
  local _ENV = session()
  local function at(x, angle)
    return ReplaceAll(x, MakeRule { ph, angle })
  end
  assert_values({ at(Sqrt(Exp(I * ph)), 2 * Pi), at(Exp(I * ph / 2), 2 * Pi) }, { 1, -1 })
  assert_values(at(Log(Exp(I * ph)), 3 * Pi / 2), -I * Pi / 2)
  assert_values(ReplaceAll(Exp(kappa * t / 2), MakeRule { kappa, 2 * I * Pi / t }), -1)
  assert_values(ReplaceAll(Sqrt(z ^ 4 * r ^ 2), MakeRule { z, I }), r)
end

function tests.test_real_and_imaginary_parts()
  local _ENV = session()
  assert_values(
    { Re(1 / (r + I * t)), Im(1 / (r + I * t)) },
    { r / (r ^ 2 + t ^ 2), -t / (r ^ 2 + t ^ 2) }
  )
  assert_values(Re(Sin(r + I * t)), Sin(r) * Cosh(t))
  assert_values(Abs(1 + Exp(I * ph)) ^ 2, 2 + 2 * Cos(ph))
  assert_values(Im(Exp(I * phi()) * v(a)), Sin(phi()) * v(a))
  local x = F(r) * z * chi() / (1 + z) + I * Perturbation(CD(a)(chi()) * CD(-a)(phi()))
  assert_values({ Re(x) + I * Im(x), Conjugate(Conjugate(x)), Im(x * Conjugate(x)) }, { x, x, 0 })
  assert_values(Conjugate(D(F(z * r), r)), zDagger * Derivative(1)(FDagger)(zDagger * r))
  lu.assertFalse(Conjugate(chi()) == chi())
end

function tests.test_parts_of_roots_and_logarithms()
  local _ENV = session()
  assert_values(
    { Sqrt(I), Sqrt(-2 * I), Im(Log(-1 - I)) },
    { (1 + I) / Sqrt(2), 1 - I, -3 * Pi / 4 }
  )
  assert_values(Re(Log(r + I * t)), Log(r ^ 2 + t ^ 2) / 2)
  assert_values(D(Im(Log(r + I * t)), t), r / (r ^ 2 + t ^ 2))
  assert_values(Abs(Sqrt(r + I * t)) ^ 4, r ^ 2 + t ^ 2)
  assert_values({ Re(Sqrt(-1 - alpha ^ 2)), Im(Log(-phi() ^ 2)) }, { 0, Pi })
  local early = Sqrt(kappa)
  DeclareSign(kappa, "Negative")
  assert_values(Conjugate(early), -early)
end

function tests.test_the_field_equation_and_the_current_of_a_complex_scalar()
  local _ENV = session()
  local L = -CD(a)(Conjugate(chi())) * CD(-a)(chi()) - kappa * Abs(chi()) ^ 4
  local equation = VarD(Conjugate(chi()), CD)(L)
  lu.assertTrue(equation == CD(a)(CD(-a)(chi())) - 2 * kappa * chi() ^ 2 * chiDagger())
  local current = Im(Conjugate(chi()) * CD(a)(chi()))
  lu.assertTrue(Verify(CD(-a)(current), Im(Conjugate(chi()) * equation)))
  lu.assertFalse(Verify(CD(-a)(current), Re(Conjugate(chi()) * equation)))
end

function tests.test_what_is_given_for_a_symbol_holds_for_its_conjugate()
  local _ENV = session()
  local size = chi() * Conjugate(chi())
  assert_values(
    ReplaceAll(size * zDagger, { MakeRule { chi(), 3 + 4 * I }, MakeRule { z, I } }),
    -25 * I
  )
  assert_values(ReplaceAll(size, { MakeRule { chi(), 2 }, MakeRule { chiDagger(), 3 } }), 6)
  TruncatePerturbation(dchi, 1)
  assert_values(ExpandPerturbation(Perturbation(size, 2)), 2 * Abs(dchi(LI(1))) ^ 2)
  SetComponents(chi(), B, F(r) * Exp(-I * kappa * t))
  assert_values(Components(Im(chiDagger() * PD(-a)(chi())), B)[1], -kappa * Abs(F(r)) ^ 2)
end

function tests.test_complex_symbols_are_printed_parsed_saved_and_loaded()
  local _ENV = session()
  local x = I * zDagger * FDagger(r) * dchiDagger(LI(1)) + z * chi()
  lu.assertEquals(tostring(chiDagger()), "χ\u{304}")
  lu.assertStrContains(TeXForm(chiDagger()), "\\overline{\\chi}")
  lu.assertTrue(Parse(InputForm(x)) == x)
  local scratch <close> = folder.temporary()
  Save(scratch.path .. "/x.lpt", { x = x })
  local other = prelude()
  lu.assertEquals(
    other.InputForm(other.Conjugate(other.Load(scratch.path .. "/x.lpt").x)),
    InputForm(Conjugate(x))
  )
  other = prelude()
  other.DefConstantSymbol("z")
  lu.assertErrorMsgContains("being complex", other.Load, scratch.path .. "/x.lpt")
end

function tests.test_a_symbol_whose_reality_was_used_takes_no_complex_value()
  local _ENV = session()
  function _ENV.put(x, symbol, value)
    return ReplaceAll(x, MakeRule { symbol, value })
  end
  for code, name in pairs {
    ["put(Conjugate(V(r) * Exp(I * t)), V(r), Exp(I * r))"] = "V",
    ["put(Re(alpha * r), alpha, I)"] = "alpha",
    ["put(Im(alpha) + 1, alpha, z)"] = "alpha",
    ["put(put(Re(alpha * r), alpha, kappa), kappa, I)"] = "kappa",
    ["ReplaceRepeated(Re(alpha), { MakeRule { alpha, kappa }, MakeRule { kappa, I } })"] = "kappa",
    ["put(Re(CD(a)(phi())), phi(), Exp(I * t))"] = "phi",
    ["put(Conjugate(v(a)), v(a), I * CD(a)(phi()))"] = "v",
    ["put(Sqrt((r ^ 2 + alpha ^ 2) ^ 2), alpha, 2 * I * r)"] = "alpha",
    ["put(Abs(t - 3) ^ 2, t, 3 + I)"] = "t",
    ["put(put(chi() * chiDagger(), chi(), Exp(I * kappa * t)), kappa, I)"] = "kappa",
  } do
    lu.assertErrorMsgContains(
      name .. " has been taken to be real",
      assert(load("return " .. code, "=user", "t", _ENV))
    )
  end
  assert_values(put(Re(alpha * r), alpha, z + zDagger), (z + zDagger) * r)
  assert_values(put(Re(alpha * r) * V(r), V(r), I * r), I * alpha * r ^ 2)
  assert_values(put(Sqrt(r ^ 2 + alpha ^ 2), alpha, 2 * I * r), I * Sqrt(3) * r)
  assert_values(put(Abs(phi()), phi(), 3 + 4 * I), 5)

  local scratch <close> = folder.temporary()
  Save(scratch.path .. "/x.lpt", { x = Re(alpha * phi()) })
  local other = prelude()
  local x = other.Load(scratch.path .. "/x.lpt").x
  lu.assertErrorMsgContains("real", other.ReplaceAll, x, other.MakeRule { other.alpha, other.I })
end

function tests.test_a_mode_takes_a_complex_frequency_where_no_reality_was_used()
  local _ENV = session()
  local mode = Exp(-I * kappa * t)
  Conjugate(mode * phi())
  local function damped(x)
    return ReplaceAll(x, MakeRule { kappa, -I })
  end
  for _, field in ipairs { phi(), chi() } do
    assert_values(
      damped(ReplaceAll(Sqrt(r ^ 4) * field, MakeRule { field, mode })),
      r ^ 2 * Exp(-t)
    )
    SetComponents(field, B, mode)
    assert_values(damped(Components(PD(-a)(field), B)[1]), -Exp(-t))
  end
end

function tests.test_what_is_real_only_is_refused()
  local _ENV = session()
  refusal(_ENV, "CForm(z * r)", "z is complex")
  refusal(_ENV, "GenerateCode(chi() + 1)", "complex")
  refusal(_ENV, "CForm(I * r)", "real numbers")
  refusal(_ENV, "DeclareSign(z, 'Positive')", "real")
  refusal(_ENV, "DefTensor('X', {}, M, { Dagger = 'Hermitian' })", '"Complex"')
  refusal(_ENV, "DefConstantSymbol('z')", "being complex")
end

return tests
