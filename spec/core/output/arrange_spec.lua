-- Values with unknown functions, as a paper would write them.
local lu = require("luaunit")
local luapert = require("luapert")
local folder = require("spec.support.folder")
local read_printed = require("spec.support.read_printed")

local tests = {}

local function spacetime(coordinates, functions)
  local _ENV = luapert.session()
  DefManifold("M", 4, "i j k n")
  DefMetric(-1, "g", { -i, -j }, "CD")
  DefChart("B", M, coordinates)
  DefConstantSymbol("m")
  DefConstantSymbol("l")
  for name in functions:gmatch("%S+") do
    DefScalarFunction(name)
  end
  return _ENV
end

local DOT, DOTS = "\u{307}", "\u{308}"

function tests.test_the_wave_equations_of_a_black_hole_read_as_published()
  local _ENV = spacetime("t r theta varphi", "Q")
  local f, L, field = 1 - 2 * m / r, l * (l + 1), Q(t, r)
  local wave = -D(field, t, 2) + f * D(f * D(field, r), r)
  local odd = wave - f * (L / r ^ 2 - 6 * m / r ^ 3) * field
  lu.assertEquals(
    tostring(odd),
    "-Q"
      .. DOTS
      .. " + (r - 2 m)² Q″/r² + 2 m (r - 2 m) Q′/r³"
      .. " - (r - 2 m) (l (l + 1) r - 6 m) Q/r⁴"
  )
  lu.assertEquals(
    TeXForm(odd, { Names = { f = f, L = L } }),
    [[-\ddot{Q} + f^{2}\,Q'' + \frac{2\,m\,f}{r^{2}}\,Q']]
      .. [[ - \frac{\left(L\,r - 6\,m\right)\,f}{r^{3}}\,Q]]
  )
  local n = (L - 2) / 2
  local potential = 2
    * f
    * (n ^ 2 * (n + 1) * r ^ 3 + 3 * n ^ 2 * m * r ^ 2 + 9 * n * m ^ 2 * r + 9 * m ^ 3)
    / (r ^ 3 * (n * r + 3 * m) ^ 2)
  lu.assertEquals(
    Format(potential, { Names = { f = f, lambda = n } }),
    "2 (λ² (λ + 1) r³ + 3 m λ² r² + 9 m² λ r + 9 m³) f/(r³ (λ r + 3 m)²)"
  )
end

function tests.test_the_friedmann_equation_of_f_of_r_is_collected_by_f()
  local _ENV = spacetime("t x y z", "H f")
  local rate = H(t)
  local R = 6 * D(rate, t) + 12 * rate ^ 2
  local equation = f(R) / 2
    - 3 * (D(rate, t) + rate ^ 2) * Derivative(1)(f)(R)
    + 3 * rate * D(Derivative(1)(f)(R), t)
  local function dotted(text)
    return (text:gsub("%.", DOT):gsub(":", DOTS))
  end
  lu.assertEquals(
    tostring(equation),
    dotted("1/2 f(6 H. + 12 H²) - 3 (H. + H²) f′ + 18 (H: + 4 H H.) H f″")
  )
  lu.assertEquals(
    Format(equation, { Names = { R = R } }),
    dotted("1/2 f(R) - 3 (H. + H²) f′(R) + 18 (H: + 4 H H.) H f″(R)")
  )
end

function tests.test_a_product_of_sums_stays_one()
  local _ENV = spacetime("t r theta varphi", "P rho mu")
  local slope = -(rho(r) + P(r)) * (mu(r) + 4 * r ^ 3 * P(r)) / (r * (r - 2 * mu(r)))
  lu.assertEquals(tostring(slope), "-(P + ρ) (4 r³ P + μ)/(r (r - 2 μ))")
  lu.assertEquals(tostring(D(P(r), r) * (r - 2 * mu(r)) + mu(r) ^ 2), "(r - 2 μ) P′ + μ²")
end

function tests.test_arguments_stay_wherever_they_tell_something()
  local _ENV = spacetime("t r theta varphi", "Q P V W Y S")
  DefScalarFunction("mass", { PrintAs = "m" })
  DefScalarFunction("slope", { PrintAs = "S′" })
  for _, case in ipairs {
    { "Q(t - r)", Q(t - r) },
    { "(t + 1) Q", Q(t) * (t + 1) },
    { "(t + 1) Q", Collect(Q(t) * (t + 1), Q(t)) },
    { "Q(r)", Q(r) },
    { "Q(r) + Q(t)", Q(t) + Q(r) },
    { "Q(t, t)", Q(t, t) },
    { "r Q(m)", Q(m) * r },
    { "m(r)", mass(r) },
    { "V′(Q)", Derivative(1)(V)(Q(t)) },
    { "P′", D(P(theta), theta) },
    { "∂_θ P W′", D(P(theta), theta) * D(W(t, r), r) },
    { "∂_θ Y", D(Y(t, theta), theta) },
    { "∂_r S + S′", D(S(r), r) + slope(r) },
    { "∂_t³ W″", D(W(t, r), t, 3, r, 2) },
  } do
    lu.assertEquals(tostring(case[2]), case[1])
  end
end

function tests.test_named_arguments_give_subscripts()
  local _ENV = spacetime("t x y z", "U")
  DefTensor("phi", {}, M)
  DefTensor("psi", {}, M)
  DefScalarFunction("G4", { ArgumentNames = { "φ", "X" } })
  DefScalarFunction("F", { ArgumentNames = { "rho", "i" } })
  local X = -CD(-i)(phi()) * CD(i)(phi()) / 2
  local function G(first, second)
    return Derivative(first, second)(G4)(phi(), X)
  end
  local sum = G(0, 0) + G(0, 1) ^ 2 + G(1, 1)
  lu.assertEquals(tostring(sum), "G4 + G4_X² + G4_φX")
  lu.assertEquals(TeXForm(sum), [[G_{4} + G_{4X}^{2} + G_{4\phi X}]])
  lu.assertTrue(Parse(InputForm(sum)) == sum)
  lu.assertEquals(tostring(Derivative(0, 1)(G4)(phi(), 0)), "G4_X(φ, 0)")
  lu.assertEquals(tostring(G4(phi(), psi()) - G4(psi(), phi())), "G4(φ, ψ) - G4(ψ, φ)")
  lu.assertEquals(tostring(Derivative(1, 1)(F)(phi(), X)), "F_,ρi") -- i is an index too
  lu.assertEquals(tostring(Derivative(2, 1)(U)(phi(), psi())), "U_φφψ")

  DefScalarFunction("W2", { ArgumentNames = { "φ", "X" }, Dagger = "Complex" })
  local conjugate = Conjugate(Derivative(0, 1)(W2)(phi(), psi()))
  lu.assertEquals(TeXForm(conjugate), [[{\overline{W_{2}}}_{X}]])

  local scratch <close> = folder.temporary()
  Save(scratch:file("G.lpt"), { sum = sum })
  lu.assertEquals(
    tostring(luapert.session().Load(scratch:file("G.lpt")).sum),
    "G4 + G4_X² + G4_φX"
  )

  DefScalarFunction("G4", { ArgumentNames = { "φ", "X" } })
  local function define(names)
    return DefScalarFunction("G4", { ArgumentNames = names })
  end
  lu.assertErrorMsgContains("names of their arguments", define, { "φ", "Y" })
  lu.assertErrorMsgContains("2 ArgumentNames", G4, phi())
  lu.assertErrorMsgContains("two arguments", DefScalarFunction, "K", { ArgumentNames = "a a" })
  lu.assertErrorMsgContains("empty", DefScalarFunction, "K", { ArgumentNames = { "" } })
end

function tests.test_boxes_and_laplacians()
  local _ENV = spacetime("eta x y z", "Psi")
  DefTensor("phi", {}, M)
  DefManifold("N", 3, "p q")
  DefMetric(1, "gamma", { -p, -q }, "SD", { SymbolOfCovD = { "|", "D" } })
  DefTensor("u", {}, N)
  local box = CD(-i)(CD(i)(phi()))
  lu.assertEquals(tostring(box ^ 2 * CD(-k)(CD(j)(CD(-j)(box)))), "(□φ)² ∇_k□□φ")
  lu.assertEquals(tostring(CD(i)(CD(-j)(CD(-i)(phi())))), "∇^i∇_j∇_i φ")
  lu.assertEquals(tostring(SD(-p)(SD(p)(u()))), "D² u")
  lu.assertEquals(Format(box, { Boxes = false }), "∇_i∇^i φ")
  lu.assertEquals(TeXForm(box, { AMSSymbols = true }), [[\Box \phi]])
  DefMetric(-1, "g2", { -i, -j }, "CD2") -- whose index is raised by g
  lu.assertNotStrContains(tostring(CD2(-i)(CD2(i)(phi()))), "□")

  local field = Psi(eta, x, y, z)
  local plane = D(field, x, 2) + D(field, y, 2)
  lu.assertEquals(tostring(D(field, eta, 2) - plane - D(field, z, 2)), "Ψ″ - ∇² Ψ")
  lu.assertEquals(tostring(plane), "∂_x² Ψ + ∂_y² Ψ")
end

function tests.test_names()
  local _ENV = spacetime("t r theta varphi", "chi")
  local sigma = r ^ 2 + (l * Cos(theta)) ^ 2
  local names = { Sigma = sigma, Delta = r ^ 2 - 2 * m * r + l ^ 2, X = D(chi(t), t) ^ 2 / 2 }
  lu.assertEquals(Format(sigma / names.Delta, { Names = names }), "Σ/Δ")
  lu.assertEquals(Format(D(chi(t), t) ^ 5, { Names = names }), "4 X² χ" .. DOT)
  local f = 1 - 2 * m / r
  lu.assertEquals(
    Format(r / Sqrt(f) + chi(t) * f ^ (3 / 2), { Names = { f = f } }),
    "f^(3/2) χ + r/√f"
  )
  lu.assertEquals(Format(1 - 2 * m / r, { Names = { r = 1 - 2 * m / r } }), "(r - 2 m)/r")
  SetPrinting { Names = { f = f, Sigma = sigma } }
  Undef(l)
  lu.assertEquals(tostring(r - 2 * m), "r f")
  lu.assertErrorMsgContains("Names", Format, r, { Names = { f } })
  lu.assertErrorMsgContains("scalar", Format, r, { Names = { f = g(-i, -j) } })
end

function tests.test_options_restore_the_plain_form()
  local _ENV = spacetime("t r theta varphi", "Q")
  local x = D(Q(t, r), r) + Q(t, r) / r
  local plain = "(r ∂_r Q(t, r) + Q(t, r))/r"
  lu.assertEquals(Format(x, { Plain = true }), plain)
  lu.assertEquals(Format(x, { Grouping = false }), "(r Q′ + Q)/r")
  lu.assertEquals(Format(x, { Arguments = true }), "∂_r Q(t, r) + Q(t, r)/r")
  lu.assertEquals(InputForm(x), "(r*Derivative[0,1][Q][t,r] + Q[t,r])/r")
  SetPrinting { Plain = true }
  lu.assertEquals({ tostring(x), Format(x, { Plain = false }) }, { plain, "Q′ + Q/r" })
  lu.assertErrorMsgContains("Width", SetPrinting, { Width = 40 })
  lu.assertEquals(SetPrinting(), { Plain = true })
  SetPrinting {}
  lu.assertEquals(tostring(x), "Q′ + Q/r")
end

function tests.test_a_sum_of_many_constants_is_within_the_limits()
  local _ENV = luapert.session()
  local names, sum = {}, 0
  for i = 1, 1000 do
    names[i] = "c" .. i
    sum = sum + DefConstantSymbol(names[i])
  end
  SetOptions { MemoryLimit = 1e8 }
  lu.assertEquals(tostring(sum), table.concat(names, " + "))
end

function tests.test_a_long_value_is_factored_and_its_input_form_is_exact()
  local _ENV = spacetime("t r theta varphi", "Q H")
  local base = D(Q(r), r) + H(t) + r + t + Cos(theta) + m
  lu.assertEquals(Format(base ^ 8 / r, { Grouping = false }):match("%)[^()]*$"), ")⁸/r")
  local x = (base ^ 5 + Sqrt(r - m)) / (l * (r - 2 * m) * Sin(theta) ^ 2) + Exp(-I * l * t)
  lu.assertTrue(Parse(InputForm(x)) == x)
end

local SEEDS = tonumber(os.getenv("LUAPERT_PRINT_SEEDS")) or 40

function tests.test_what_is_printed_reads_back_as_the_value()
  local _ENV = spacetime("t r theta varphi", "a H Q P F")
  DefChart("Flat", M, "t x y z")
  local words = { dotted = t, primed = r, ["θ"] = theta, a = a(r), H = H(t), Q = Q(t, r) }
  words.P, words.F = P(r, theta), F(t, x, y, z)
  for name in ("t r x y z m l"):gmatch("%S+") do
    words[name] = _ENV[name]
  end
  local names = { f = 1 - 2 * m / r, L = l * (l + 1), X = D(H(t), t) ^ 2 / 2, w = l * r + 3 * a(r) }
  local laplacian = D(words.F, x, 2) + D(words.F, y, 2) + D(words.F, z, 2)
  local atoms = { r, t, m, l, Sin(theta), Cos(theta), Exp(2 * a(r)), Exp(-a(r) / 2), Log(r) }
  for _, atom in ipairs {
    Sqrt(r - 2 * m),
    Sqrt(r),
    r ^ l,
    Sqrt(2),
    a(r),
    D(a(r), r),
    H(t),
    D(H(t), t),
    Q(t, r),
    D(Q(t, r), t, r, 2),
    D(words.P, theta, r),
    laplacian,
    D(words.F, z, 2),
    names.f,
    names.L,
    names.w,
  } do
    atoms[#atoms + 1] = atom
  end
  for name, value in pairs(names) do
    words[name] = value
  end
  local function random(depth)
    if depth == 0 then
      return atoms[math.random(#atoms)]
    end
    local left, right = random(depth - 1), random(math.random(0, depth - 1))
    local choice = math.random(7)
    if choice <= 3 then
      return left + Rational(math.random(-4, 4), math.random(3)) * right
    end
    return choice == 7 and depth < 4 and not IsZero(right) and left / right or left * right
  end
  for seed = 1, SEEDS do
    math.randomseed(seed)
    local value = random(2 + seed % 3)
    local options = {
      Names = seed % 2 == 0 and names or nil,
      Width = seed % 5 < 2 and 24 or nil,
      Grouping = seed % 7 > 0,
    }
    local unicode, tex = Format(value, options), TeXForm(value, options)
    lu.assertTrue(read_printed.unicode(_ENV, unicode, words) == value, seed .. ": " .. unicode)
    lu.assertTrue(read_printed.tex(_ENV, tex, words) == value, seed .. ": " .. tex)
  end
end

return tests
