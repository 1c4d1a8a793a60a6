-- TeXForm, as text and as LaTeX compiles it.
local lu = require("luaunit")
local luapert = require("luapert")
local folder = require("spec.support.folder")
local polar = require("spec.support.polar")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")
local random_expression = require("spec.support.random_expression")
local requires = require("spec.support.requirement")

local tests = {}

--- Compiles a document of these paragraphs, and returns LaTeX's log.
local function typeset(preamble, paragraphs)
  requires("latex")
  local scratch <close> = folder.temporary()
  local lines = { [[\documentclass{article}]], preamble, [[\begin{document}]] }
  lines[#lines + 1] = table.concat(paragraphs, "\n\n")
  lines[#lines + 1] = [[\typeout{reached the end}\end{document}]]
  scratch:write("page.tex", table.concat(lines, "\n"))
  local latex = process.run(
    { "latex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "page.tex" },
    { cwd = scratch.path }
  )
  lu.assertEquals(latex.status, 0, latex.stdout:sub(-1000) .. latex.stderr)
  lu.assertStrContains(latex.stdout, "reached the end")
  return latex.stdout
end

--- The same with each formula in an `align` of its own.
local function compile(formulas)
  local paragraphs = {}
  for i, formula in ipairs(formulas) do
    paragraphs[i] = ("\\begin{align*}\n%s\n\\end{align*}"):format(formula)
  end
  return typeset([[\usepackage{amsmath,color}\allowdisplaybreaks]], paragraphs)
end

local function assert_all(cases)
  local formulas = {}
  for i, case in ipairs(cases) do
    formulas[i] = case[1]:TeXForm(case[3])
    lu.assertEquals(formulas[i], case[2])
  end
  compile(formulas)
end

function tests.test_indices_are_staggered()
  local _ENV = prelude()
  assert_all {
    { RiemannCD(-a, b, -c, -d), [[R_{a}{}^{b}{}_{cd}]] },
    { h(LI(2), a, -b), [[h^{(2)}{}^{a}{}_{b}]] },
    { h(LI(2), -a, -b), [[h^{\color{blue}(2)}{}_{ab}]], { Colour = true } },
    { CD(-a)(CD(b)(v(c))), [[\nabla_{a}\nabla^{b} v^{c}]] },
    { CD(-a)(CD(b)(v(c))), [[v^{c;b}{}_{;a}]], { Derivatives = "postfix" } },
    { Perturbation(RicciND(-a, -b), 2), [=[\Delta^{2}[R[\mathrm{ND}]_{ab}]]=] },
    { LieD(xi(LI(1), a))(A(-b)), [[\mathcal{L}_{\xi^{(1)}} A_{b}]] },
  }
end

function tests.test_scalars()
  local _ENV = prelude()
  assert_all {
    { 3 * kappa * v(a) / 2, [[\frac{3}{2}\,\kappa\,v^{a}]] },
    { -v(a) / (dim - 1), [[-\frac{1}{\mathrm{dim} - 1}\,v^{a}]] },
    { psi() / (2 * (dim - 1)), [[\frac{\psi}{2\,\left(\mathrm{dim} - 1\right)}]] },
    { Sqrt(-Detg()), [[\sqrt{-g}]] },
    { dphi(LI(1)) ^ 2, [[\left(d\phi^{(1)}\right)^{2}]] },
    { Exp(-2 * phi()), [[\mathrm{e}^{-2\,\phi}]] },
    { Derivative(2)(V)(phi()) ^ 2, [[V''(\phi)^{2}]] },
    { Sin(phi()) ^ alpha, [[\sin(\phi)^{\alpha}]] },
  }
end

function tests.test_names()
  local _ENV = luapert.session()
  DefManifold("M", 4, "mu a ν i1 long")
  DefTensor("Omega2", { mu, a, _ENV["ν"], -i1, -long }, M)
  DefTensor("background", { -a }, M, { PrintAs = "A\u{304}" })
  DefConstantSymbol("M_pl")
  assert_all {
    {
      Omega2(mu, a, _ENV["ν"], -i1, -long),
      [[\Omega_{2}{}^{\mu a\nu}{}_{i_{1}\,\mathrm{long}}]],
    },
    { background(-a), [[\bar{A}{}_{a}]] },
    { M_pl ^ 2, [[M_{\mathrm{pl}}^{2}]] },
  }
end

function tests.test_print_as_is_typeset_and_never_obeyed()
  local texts =
    { [[\end{document}]], "}$%", "^^5cstop", "a\n\nb", "x_y_z", "_", "\xff", "é", "x'" }
  for code = 1, 127 do
    texts[#texts + 1] = string.char(code)
  end
  local _ENV = prelude()
  local formulas = {}
  for i, text in ipairs(texts) do
    local tensor = DefTensor("tensor" .. i, { LI, a }, M, { PrintAs = text })
    local scalar = DefTensor("scalar" .. i, {}, M, { PrintAs = text })
    formulas[i] = TeXForm(CD(b)(tensor(LI(1), a)) * scalar() ^ 2)
  end
  lu.assertStrContains(formulas[1], [[\mathrm{\backslash end\{document\}}]])
  compile(formulas)
end

-- Each stands in every place that takes a user's text, next to every kind of script.
function tests.test_random_texts_compile_as_any_symbol()
  local pieces = { " ", "\n", "\r", "\u{304}", "\u{202E}", "\u{9B}", "\xCE", "é", "∇", "′" }
  for piece in ([[\ \\ { } $ & # % _ ^ ^^ ~ ' [ ] * . ; 1 d x alpha \stop \right]]):gmatch("%S+") do
    pieces[#pieces + 1] = piece
  end
  local function text()
    local chosen = {}
    for i = 1, math.random(4) do
      chosen[i] = pieces[math.random(#pieces)]
    end
    return table.concat(chosen)
  end
  math.randomseed(1)
  local formulas = {}
  for i = 1, 150 do
    local _ENV = luapert.session()
    DefManifold("M", 4, "a_ b_1 _")
    local a, b = a_, b_1
    DefMetric(1, "g", { -a, -b }, "CD", { PrintAs = text(), SymbolOfCovD = { text(), text() } })
    DefMetricPerturbation(g, "h", "eps", { PrintAs = text() })
    DefConstantSymbol("k", { PrintAs = text() })
    DefScalarFunction("V", { PrintAs = text() })
    DefTensor("s", {}, M, { PrintAs = text() })
    DefTensor("psi_1", {}, M, { PrintAs = text() })
    DefTensor("v", { a }, M, { PrintAs = text() })
    local x = k ^ 2 * Derivative(1)(V)(s()) ^ 2 * CD(a)(CD(-b)(h(LI(1), b, _))) / (k + s())
      + Sqrt(s()) * psi_1() ^ k * LieD(v(a))(v(a)) * CD(_)(CD(b)(CD(-b)(s())))
    formulas[i] = TeXForm(x, { Width = 20, Derivatives = i % 2 == 0 and "postfix" or "prefix" })
    lu.assertNil(formulas[i]:gsub(" \\\\\n&", ""):find("%c"))
  end
  compile(formulas)
end

function tests.test_random_expressions_compile()
  local session, formulas = prelude(), {}
  for seed = 1, 100 do
    formulas[seed] = random_expression.new(session, seed, { dimension = 4 }):TeXForm {
      Width = 60,
      MaxTerms = 8,
      Colour = seed % 3 == 0,
      Derivatives = seed % 2 == 0 and "postfix" or "prefix",
    }
  end
  compile(formulas)
end

function tests.test_broken_lines_fit_the_page()
  local _ENV = prelude("dim")
  local formulas = {}
  for _, x in ipairs {
    Perturbation(EinsteinCD(-a, -b), 2),
    Perturbation(SchoutenCD(-a, -b), 2),
    Perturbation(Sqrt(-Detg()) * V(phi()) / psi(), 3),
  } do
    x = x:ExpandPerturbation():ContractMetric():ToCanonical()
    table.insert(formulas, TeXForm(x, { Width = 60 }))
    lu.assertEquals(
      (formulas[#formulas]:gsub(" \\\\\n&", "")),
      "{}& " .. TeXForm(x, { Width = false })
    )
    table.insert(formulas, TeXForm(x, { Width = 60, MaxTerms = 5 }))
  end
  lu.assertNotStrContains(compile(formulas), "Overfull \\hbox")
end

function tests.test_both_shapes_of_phi_and_epsilon()
  local _ENV = luapert.session()
  for shape, command in pairs {
    ["φ"] = [[\varphi]],
    ["ϕ"] = [[\phi]],
    ["ε"] = [[\varepsilon]],
    ["ϵ"] = [[\epsilon]],
    phi = [[\phi]],
    varphi = [[\varphi]],
  } do
    lu.assertEquals(TeXForm(DefConstantSymbol(shape)), command)
  end
end

--- Long sums, long denominators, long roots, long arguments, long exponents and long products.
local function long_results()
  local _ENV = polar()
  local long, product = (r + t + mass + Sf(t)) ^ 4 + Hf(r), 1
  for k = 1, 14 do
    product = product * (r + k * t)
  end
  return {
    long / r,
    r / long,
    long / (long + D(Sf(t), t)),
    Sqrt(long),
    Wf(long),
    Exp(long),
    product / (r - mass),
    ((r + t + mass) ^ 7 + 1) / (r + 1) ^ 2,
    (ell + mass + kappa) ^ 6 + 1,
    Perturbation(EinsteinCD(-a, -b), 2):ExpandPerturbation():ContractMetric():ToCanonical(),
  }
end

function tests.test_long_results_fit_the_page_with_no_package()
  local pages = {}
  for i, x in ipairs(long_results()) do
    pages[i] = ("\\[%s\\]"):format(x:TeXForm())
  end
  lu.assertNotStrContains(typeset("", pages), "Overfull \\hbox")
end

function tests.test_a_broken_result_may_be_pasted_into_any_formula()
  local _ENV = prelude()
  local pages = {}
  local pages_long = Perturbation(EinsteinCD(-a, -b), 5):ExpandPerturbation()
  for _, x in ipairs { long_results()[3], pages_long } do
    for _, place in ipairs {
      "$%s = 0$",
      [[\begin{equation}2\left(%s\right)\end{equation}]],
      [[\begin{align}x &= %s \\ y &= 0\end{align}]],
    } do
      pages[#pages + 1] = place:format(x:TeXForm { MaxTerms = 2000 })
    end
  end
  typeset([[\usepackage{amsmath}]], pages)
end

return tests
