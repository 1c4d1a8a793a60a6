local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local tests = {}

local function assert_reads(session, text, expected)
  lu.assertEquals(session.InputForm(session.Parse(text)), session.InputForm(expected), text)
end

function tests.test_numbers_follow_mathematicas_precedences()
  local session = luapert.session()
  for text, expected in pairs {
    ["2 + 3 4"] = "14",
    ["2 - 3 - 4"] = "-5",
    ["2 -3"] = "-1",
    ["2 (-3)"] = "-6",
    ["1/2 3"] = "3/2",
    ["1/2/3"] = "1/6",
    ["-2^2"] = "-4",
    ["2^3^2"] = "512",
    ["2^-1 6"] = "3",
    ["2^-1/3"] = "1/6",
    ["- - 2 + + 1"] = "3",
    ["Sqrt@4^3"] = "8",
    ["7 + 9 // Sqrt"] = "4",
    ["4^(3/2)"] = "8",
    ["Plus[Times[2, Power[3, -1]], Rational[1, 6]]"] = "5/6",
    ["Plus[] + Times[]"] = "1",
    ["9223372036854775807 + 1"] = "9223372036854775808",
    ["4294967296 4294967296"] = "18446744073709551616",
    ["-100000000000\\\n00000000000/30"] = "-1000000000000000000000/3",
    ["1 (* a (* nested *) comment *)\n + 1"] = "2",
  } do
    lu.assertEquals(session.InputForm(session.Parse(text)), expected, text)
  end
end

function tests.test_tensors_derivatives_and_functions()
  local session = prelude()
  local _ENV = session
  assert_reads(session, "2v[a]w[-b]", 2 * v(a) * w(-b))
  assert_reads(session, "CD[-a]@CD[-b]@phi[] v[c]", CD(-a)(CD(-b)(phi())) * v(c))
  assert_reads(session, "v[a] w[b] // CD[-c]", CD(-c)(v(a) * w(b)))
  assert_reads(session, "v[a]~Perturbation~2", dv(LI(2), a))
  assert_reads(session, "h[LI[1 + 1], -a, - b]", h(LI(2), -a, -b))
  assert_reads(session, "xAct`xTensor`Scalar[v[a] v[-a]] w[a]", Scalar(v(b) * v(-b)) * w(a))
  assert_reads(session, "1/(2 (v[a] + w[a]) A[-a])", 1 / ((v(a) + w(a)) * A(-a)) / 2)
  assert_reads(session, "V''[phi[]]", Derivative(2)(V)(phi()))
  assert_reads(session, "Derivative[1, 2][U][phi[], psi[]]", Derivative(1, 2)(U)(phi(), psi()))
  assert_reads(session, "E^(2 phi[]) E", Exp(2 * phi() + 1))
  assert_reads(session, "LieD[v[a]][w[a]]", LieD(v(b))(w(a)))
  assert_reads(session, "\u{FEFF}v[\u{2212}a]\u{A0}\r\n- w[-a]", v(-a) - w(-a))
  lu.assertTrue(Parse("S[a, b] == S[b, a]"))
  lu.assertFalse(Parse("T[a, b] == T[b, a]"))
end

function tests.test_a_greek_letter_is_one_symbol_however_it_is_written()
  local _ENV = luapert.session()
  DefManifold("M", 4, "μ ν delta")
  local xi = DefTensor("δξ", { -_ENV["μ"] }, M)
  for _, text in ipairs { "δξ[-μ]", "\\[Delta]\\[Xi][-\\[Mu]]", "\\:03b4ξ[-\\:03bc]" } do
    lu.assertTrue(Parse(text) == xi(-_ENV["μ"]), text)
  end
  lu.assertTrue(Parse("delta[ν, -delta] δξ[-ν]") == xi(-delta))
end

function tests.test_generated_dummies_define_nothing_and_are_never_free()
  local _ENV = prelude()
  lu.assertTrue(Parse("v[f$123] CD[-f$123][w[f$7]] A[-f$7]") == v(a) * CD(-a)(w(b)) * A(-b))
  lu.assertTrue(Parse("v[q1] w[-q1]") * A(-q) == v(a) * w(-a) * A(-q))
  lu.assertTrue(Parse("v[a$1] Perturbation[w[-a$1] phi[]]") == v(a) * Perturbation(w(-a) * phi()))
  lu.assertFalse(IsDefined("f$123") or IsDefined("q1"))
  lu.assertErrorMsgContains("f$2 is not an index", Parse, "v[f$1] S[-f$1, f$2]")
  lu.assertErrorMsgContains("more than twice", Parse, "v[f$1] v[-f$1] w[f$1]")
  lu.assertErrorMsgContains("takes 1 expression", Parse, "CD[-f$1][]")
  lu.assertErrorMsgContains("expects", Parse, "CD[-a][f$1]")
  lu.assertErrorMsgContains("zz$1 is not defined", Parse, "v[zz$1] v[-zz$1]")
end

function tests.test_it_undoes_input_form_when_the_index_names_run_out()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefMetricPerturbation(g, "h", "eps")
  local x = ExpandPerturbation(Perturbation(EinsteinCD(-a, -b), 3))
  lu.assertStrContains(InputForm(x), "$")
  lu.assertTrue(Parse(InputForm(x)) == x)
end

function tests.test_it_undoes_input_form()
  local _ENV = prelude("dim")
  local square = Scalar(v(a) * v(-a))
  for _, x in ipairs {
    0 * phi(),
    Rational("-123456789012345678901234567890", 7) * v(a),
    (kappa ^ 2 - 1) / (dim - 2) / alpha * phi() - 1 / (2 * kappa),
    Sqrt(-Detg()) * RicciScalarCD() / Sqrt(2),
    w(a) / square ^ 2 + square ^ (-1 / 3) * v(a) + (1 + square) ^ (3 / 2) * A(a),
    phi() ^ kappa * 2 ^ psi() * Exp(-phi() / 2) * Log(square) * Sin(psi()) ^ 2,
    v(a) * (1 + phi()) ^ -2 / (psi() + square) / (kappa + psi()) / 3,
    CD(-a)(U(square, V(phi()))),
    Perturbation(CD(-a)(w(-b)) * RicciCD(a, c), 2),
    PD(a)(ND(-b)(T(b, -a))) + LieD(square * v(a))(T(a, -a)),
    LieD(Perturbation(w(a)))(S(-a, -b)) * delta(c, -d),
  } do
    lu.assertTrue(Parse(InputForm(x)) == x, InputForm(x))
  end
end

function tests.test_random_text_means_what_it_means_in_lua_and_survives_input_form()
  local _ENV = prelude()
  for seed = 1, 150 do
    local x, text = random_expression.new(_ENV, seed, { dimension = 4, depth = 2 })
    lu.assertTrue(Parse(text) == x, text)
    lu.assertTrue(Parse(InputForm(x)) == x, text)
  end
end

function tests.test_an_underscore_in_a_name_is_written_as_a_dollar()
  local _ENV = luapert.session()
  DefManifold("M", 4, "i_1")
  DefTensor("u_x", { i_1 }, M)
  DefTensor("w", { -i_1 }, M)
  local x = DefConstantSymbol("M_pl") * (u_x(i_1) * w(-i_1)) ^ 3
  lu.assertTrue(Parse(InputForm(x)) == x)
end

function tests.test_length_and_depth_do_not_exhaust_a_stack()
  local _ENV = prelude()
  lu.assertTrue(Parse(("v[a] phi[]"):rep(40000, " + ")) == 40000 * v(a) * phi())
  lu.assertTrue(Parse(("("):rep(500) .. "v[a]" .. (")"):rep(500)) == v(a))
  lu.assertEquals(#Parse(("ToCanonical["):rep(300) .. "v[a]" .. ("]"):rep(300)), 1)
  lu.assertErrorMsgContains("nested more than", Parse, ("("):rep(100000))
end

function tests.test_text_is_data()
  local _ENV = prelude()
  secret = phi()
  for text, message in pairs {
    ["DefConstantSymbol[c1]"] = "may not call DefConstantSymbol",
    ["SetOptions[{}]"] = "may not call SetOptions",
    ["TruncatePerturbation[h, 1]"] = "may not call TruncatePerturbation",
    ["print[1]"] = "print is not defined",
    ['load["x = 1"]'] = "load is not defined",
    ["secret"] = "secret is not defined",
    ["x = 1"] = "= (Set) is not supported",
    ["<<xAct`xPert`"] = "<< is not supported",
  } do
    lu.assertErrorMsgContains(message, Parse, text)
  end
end

function tests.test_an_error_names_the_place_and_the_cause()
  local _ENV = prelude()
  for text, message in pairs {
    [""] = "line 1, column 1: the text ends where an expression should follow",
    ["v[a] +\n  nu[a]"] = "line 2, column 3: nu is not defined",
    ["(v[a] + w[a]"] = "column 1: this `(` is never closed",
    ["v[a]]"] = "column 5: unexpected `]`",
    ["S[a,,b]"] = "column 5: unexpected `,`",
    ["v[a] (* unfinished"] = "this comment is never closed",
    ["0.5 v[a]"] = "0.5 is not exact",
    ["2 phi"] = "not the tensor phi: give its indices",
    ["v[a] + v[-a]"] = "column 6: cannot add",
    ["kappa[a]"] = "kappa cannot be applied",
    ["v[a].w[-a]"] = ". (Dot) is not supported",
    ["\\[Wolf]"] = "the character \\[Wolf] is not supported",
    ["1/0"] = "zero",
  } do
    lu.assertErrorMsgContains(message, Parse, text)
  end
  lu.assertErrorMsgContains("Parse expects one string, not 3", Parse, 3)
end

function tests.test_without_lpeg_only_the_reader_is_missing()
  local result = require("spec.support.process").luapert {
    "-e",
    [[package.cpath = ""; print(Rational(2, 4)); for _ = 1, 2 do print(pcall(Parse, "1")) end]],
  }
  lu.assertStrMatches(
    result.stdout,
    "1/2\nfalse[^\n]*needs LPeg[^\n]*\nfalse[^\n]*needs LPeg[^\n]*\n"
  )
end

return tests
