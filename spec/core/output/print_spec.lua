-- tostring, Format and InputForm.
local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")

local tests = {}

local function assert_prints(x, unicode, input_form)
  lu.assertEquals({ tostring(x), x:InputForm() }, { unicode, input_form })
end

function tests.test_tensors()
  local _ENV = prelude()
  assert_prints(T(a, -b), "T^a_b", "T[a,-b]")
  assert_prints(RiemannCD(-a, -b, -c, d), "R_abc^d", "RiemannCD[-a,-b,-c,d]")
  assert_prints(h(LI(12), a, -b), "h₁₂^a_b", "h[LI[12],a,-b]")
  assert_prints(phi(), "φ", "phi[]")
  assert_prints(dphi(LI(1)), "dφ₁", "dphi[LI[1]]")
  assert_prints(v(a) - v(a), "0", "0")
end

function tests.test_labels_keep_their_places()
  local _ENV = prelude()
  DefTensor("Y", { a, LI, -b, LI }, M)
  assert_prints(Y(a, LI(2), -b, LI(1)), "Y₂,₁^a_b", "Y[a,LI[2],-b,LI[1]]")
end

function tests.test_operators()
  local _ENV = prelude()
  assert_prints(CD(-b)(CD(c)(v(a))), "∇_b∇^c v^a", "CD[-b][CD[c][v[a]]]")
  assert_prints(ND(-a)(PD(-b)(phi())), "ND_a∂_b φ", "ND[-a][PD[-b][phi[]]]")
  assert_prints(Perturbation(w(a)), "Δ[w^a]", "Perturbation[w[a]]")
  assert_prints(Perturbation(RicciCD(c, d), 2), "Δ²[R^cd]", "Perturbation[RicciCD[c,d],2]")
  assert_prints(LieD(v(a))(A(-a)), "ℒ_v A_a", "LieD[v[b]][A[-a]]")
  assert_prints(LieD(phi() * v(a))(A(-a)), "ℒ_{φ v^b} A_a", "LieD[phi[]*v[b]][A[-a]]")
  assert_prints(LieD(v(a))(phi()) ^ 2, "(ℒ_v φ)²", "LieD[v[a]][phi[]]^2")
end

function tests.test_numbers()
  local _ENV = prelude()
  assert_prints(-3 * v(a) / 4, "-3/4 v^a", "-3*v[a]/4")
  assert_prints(v(a) / 2 - w(a), "1/2 v^a - w^a", "v[a]/2 - w[a]")
  assert_prints(Rational(-1, 3), "-1/3", "-1/3")
  local huge = ("1234567890"):rep(3) .. "1"
  assert_prints(Rational(huge, 2) * phi(), huge .. "/2 φ", huge .. "*phi[]/2")
end

function tests.test_coefficients_are_factored()
  local _ENV = prelude()
  assert_prints(kappa ^ 2 * v(a) / (3 * alpha), "κ² v^a/(3 α)", "kappa^2*v[a]/(3*alpha)")
  assert_prints(phi() / (2 * dim ^ 2 - 4 * dim + 2), "φ/(2 (dim - 1)²)", "phi[]/(2*(dim - 1)^2)")
  assert_prints((kappa - kappa ^ 2) * phi(), "-κ (κ - 1) φ", "-kappa*(kappa - 1)*phi[]")
  assert_prints(1 - alpha, "1 - α", "1 - alpha")
  assert_prints(2 * dim - 2, "2 dim - 2", "2*dim - 2")
end

function tests.test_a_polynomial_too_large_to_factor_is_written_whole()
  local _ENV = prelude()
  lu.assertEquals(InputForm((kappa ^ 100000 - 1) * phi()), "(kappa^100000 - 1)*phi[]")
end

function tests.test_powers_and_roots()
  local _ENV = prelude()
  assert_prints(1 / phi(), "1/φ", "1/phi[]")
  assert_prints(v(a) / phi() ^ 12, "v^a/φ¹²", "v[a]/phi[]^12")
  assert_prints(phi() ^ (1 / 3), "φ^(1/3)", "phi[]^(1/3)")
  assert_prints(phi() ^ (alpha - 1), "φ^(α - 1)", "phi[]^(alpha - 1)")
  assert_prints(Sqrt(-Detg()), "√(-g)", "Sqrt[-Detg[]]")
  assert_prints(1 / Sqrt(phi()), "1/√φ", "1/Sqrt[phi[]]")
  assert_prints(1 / (phi() + psi()), "1/(φ + ψ)", "1/(phi[] + psi[])")
  assert_prints(3 * Rational(2, 1) ^ (1 / 3), "3·2^(1/3)", "3*2^(1/3)")
end

function tests.test_functions()
  local _ENV = prelude()
  assert_prints(V(phi()) ^ 2, "V(φ)²", "V[phi[]]^2")
  assert_prints(Derivative(2)(V)(phi()), "V″(φ)", "Derivative[2][V][phi[]]")
  assert_prints(Derivative(4)(V)(phi()), "V^(4)(φ)", "Derivative[4][V][phi[]]")
  local partial = Derivative(1, 0)(U)(phi(), psi())
  assert_prints(partial, "U_φ", "Derivative[1,0][U][phi[],psi[]]")
  lu.assertEquals(Format(partial, { Arguments = true }), "U^(1,0)(φ, ψ)")
  assert_prints(Log(phi()), "log(φ)", "Log[phi[]]")
end

function tests.test_exponentials_merge()
  local _ENV = prelude()
  assert_prints(Exp(phi()) ^ 2 / Exp(psi()), "exp(2 φ - ψ)", "Exp[2*phi[] - psi[]]")
  assert_prints(Exp(1), "exp(1)", "Exp[1]")
end

function tests.test_a_contraction_in_a_base_or_argument_is_shielded()
  local _ENV = prelude()
  local square = "Scalar[A[-a]*v[a]]"
  local x = A(-a) * v(a)
  local function assert_form(y, pattern)
    local flipped = InputForm(y):gsub("A%[a%]%*v%[%-a%]", "A[-a]*v[a]")
    lu.assertEquals(flipped, pattern:format(square))
  end
  assert_form(1 / x, "1/%s")
  assert_form(Sqrt(x), "Sqrt[%s]")
  assert_form(Exp(2 * x), "Exp[2*%s]")
  assert_form(V(phi() * x), "V[phi[]*%s]")
end

local function count_names(input_form)
  local counts = {}
  for name in input_form:gmatch("[%[,]%-?([%w$]+)%f[,%]]") do
    counts[name] = (counts[name] or 0) + 1
  end
  return counts
end

function tests.test_no_name_serves_two_dummies_of_a_term()
  local _ENV = prelude()
  local x = v(a) * A(-a)
  local term = V(x) * LieD(T(a, -b) * w(b))(S(-a, c)) * w(a) / Scalar(x)
  -- Four dummies, the free index, and the index of the Lie vector.
  lu.assertItemsEquals(count_names(InputForm(term)), { 2, 2, 2, 2, 1, 1 })
end

function tests.test_names_are_made_up_when_they_run_out()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a")
  DefManifold("N", 2, "a1 mu nu")
  DefTensor("v", { a }, M)
  DefTensor("A", { -a }, M)
  DefTensor("X", { a1, mu, -nu }, N)
  assert_prints(Scalar(A(-a) * v(a)) * v(a), "A_a₂ v^a v^a₂", "A[-a$2]*v[a]*v[a$2]")
  assert_prints(X(a1, mu, -nu), "X^{a1 μ}_ν", "X[a1,mu,-nu]")
end

function tests.test_an_underscore_does_not_become_a_pattern()
  local _ENV = luapert.session()
  DefManifold("M", 4, "e_1 e")
  DefTensor("my_T", { e_1, -e }, M)
  DefConstantSymbol("M_pl")
  lu.assertEquals(InputForm(M_pl * my_T(e_1, -e)), "M$pl*my$T[e$1,-e]")
  local x = M_pl * Scalar(my_T(e, -e)) * my_T(e_1, -e)
  lu.assertStrContains(InputForm(x), "my$T[e$2,-e$2]")
  lu.assertTrue(Parse(InputForm(x)) == x)
end

function tests.test_collected_terms_are_grouped_in_every_format()
  local _ENV = prelude()
  local x = CollectTensors((U(phi()) + V(phi())) * RicciCD(-a, -b))
  assert_prints(x, "(U(φ) + V(φ)) R_ab", "(U[phi[]] + V[phi[]])*RicciCD[-a,-b]")
  lu.assertEquals(TeXForm(x), [[\bigl(U(\phi) + V(\phi)\bigr)\,R_{ab}]])
  lu.assertEquals(Format(x, { MaxTerms = 1 }), "(U(φ) + …) R_ab (2 terms)")
  lu.assertEquals(tostring(2 * x), "2 U(φ) R_ab + 2 V(φ) R_ab")
  local series = Collect(v(a) + (v(a) + w(a)) * eps ^ 2, eps)
  assert_prints(series, "v^a + ε² (v^a + w^a)", "v[a] + eps^2*(v[a] + w[a])")
end

function tests.test_curvatures_of_different_connections_differ()
  local _ENV = prelude()
  lu.assertEquals(tostring(RicciCD(-a, -b)), "R_ab")
  lu.assertEquals(tostring(RicciND(-a, -b)), "R[ND]_ab")
  lu.assertEquals(tostring(TFRicciCD(-a, -b)), "S[CD]_ab")
  DefManifold("N", 2, "I J")
  DefMetric(1, "gamma", { -I, -J }, "DN")
  lu.assertEquals(tostring(RicciScalarDN()), "R[DN]")
end

function tests.test_print_as_never_reaches_input_form_nor_controls_the_terminal()
  local _ENV = prelude()
  DefTensor("Faraday", { -a }, M, { PrintAs = "F" })
  DefTensor("odd", {}, M, { PrintAs = "]\27[2J\n\xff\xc2\x9b" })
  assert_prints(Faraday(a), "F^a", "Faraday[a]")
  assert_prints(odd(), "]?[2J???", "odd[]")
end

function tests.test_postfix_derivatives()
  local _ENV = prelude()
  local function postfix(x)
    return Format(x, { Derivatives = "postfix" })
  end
  lu.assertEquals(postfix(CD(-a)(CD(-b)(A(-c)))), "A_c;b;a")
  lu.assertEquals(postfix(CD(a)(PD(-b)(v(c)))), "v^c_,b^;a")
  lu.assertEquals(postfix(CD(-a)(Perturbation(w(b)))), "Δ[w^b]_;a")
  lu.assertEquals(postfix(CD(-a)(ND(-b)(v(c)))), "(ND_b v^c)_;a")
end

function tests.test_orders_are_blue()
  local _ENV = prelude()
  lu.assertEquals(Format(h(LI(2), a, b), { Colour = true }), "h\27[34m₂\27[39m^ab")
  lu.assertEquals(Format(Perturbation(w(a), 3), { Colour = true }), "Δ\27[34m³\27[39m[w^a]")
end

function tests.test_lines_are_full_and_break_between_terms()
  local _ENV = prelude()
  local x = Perturbation(phi() * psi() * v(a), 4)
  for _, width in ipairs { 30, 57, 80 } do
    local text = Format(x, { Width = width, Colour = true }):gsub("\27%[%d+m", "")
    lu.assertEquals((text:gsub("\n ", "")), tostring(x))
    local previous
    for line in text:gmatch("[^\n]+") do
      lu.assertTrue(utf8.len(line) <= width, line)
      if previous then
        local term = assert((line .. " + "):match("^ ( %+ .-) %+ "))
        lu.assertTrue(utf8.len(previous .. term) > width, previous)
      end
      previous = line
    end
  end
end

function tests.test_a_long_sum_is_cut_short_and_counted()
  local _ENV = prelude()
  local x = Perturbation(phi() * psi(), 9)
  lu.assertEquals(Format(x, { MaxTerms = 2 }), ("%s + %s + … (10 terms)"):format(x[1], x[2]))
  lu.assertEquals(Format(x, { MaxTerms = 10 }), tostring(x))
end

function tests.test_bad_options_are_named()
  local _ENV = prelude()
  lu.assertErrorMsgContains("Color", Format, phi(), { Color = true })
  lu.assertErrorMsgContains("Width", Format, phi(), { Width = 0 })
  lu.assertErrorMsgContains("infix", Format, phi(), { Derivatives = "infix" })
end

function tests.test_input_form_with_round_brackets_is_lua()
  local _ENV = prelude("dim")
  local x = Scalar(v(a) * A(-a))
  local samples = {
    Perturbation(V(x) / Sqrt(1 - phi()), 2),
    Perturbation(Exp(kappa * x / 3 - psi()) * (-Detg()) ^ (3 / 2)),
    CD(-a)((phi() - x) ^ (1 - alpha) * U(phi(), 2 * psi())),
    Perturbation(LieD(x * w(a))(T(a, -b))) * (dim ^ 2 - 1) / (6 * kappa - 4 * dim),
    ExpandPerturbation(Perturbation(SchoutenCD(a, -b))),
  }
  for _, sample in ipairs(samples) do
    local lua = InputForm(sample):gsub("%[", "("):gsub("%]", ")")
    lu.assertTrue(assert(load("return " .. lua, "=lua", "t", _ENV))() == sample, lua)
  end
end

return tests
