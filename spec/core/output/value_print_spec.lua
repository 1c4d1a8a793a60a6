local lu = require("luaunit")
local polar = require("spec.support.polar")

local tests = {}

function tests.test_the_plain_form_is_factored()
  local _ENV = polar()
  local lapse = 1 - 2 * mass / r
  for text, x in pairs {
    ["48 m²/r⁶"] = 48 * mass ^ 2 / r ^ 6,
    ["(r - 2 m)/r"] = lapse,
    ["-r/(r - 2 m)"] = -1 / lapse,
    ["1/(1 - κ r²)"] = 1 / (1 - kappa * r ^ 2),
    ["(r - 2 m) (l (l + 1) r - 6 m)/r⁴"] = lapse * (ell * (ell + 1) / r ^ 2 - 6 * mass / r ^ 3),
    ["r² sin²(θ)"] = r ^ 2 - (r * Cos(theta)) ^ 2,
    ["r + t sin²(θ)"] = r + t * Sin(theta) ^ 2,
    ["√(r - 2 m)/√r"] = Sqrt(lapse),
    ["√(r) t"] = Sqrt(r) * t,
    ["√(S(r)) W(t, r)"] = Sqrt(Sf(r)) * Wf(t, r),
    ["S((r + 2)/(r + 1))"] = Sf(1 + 1 / (r + 1)),
    ["W(t - r)"] = Wf(t - r),
    ["(∂_t²∂_r W(t, r))²"] = D(Wf(t, r), t, 2, r) ^ 2,
    ["(S(t) S″(t) + S′(t)²)/S(t)²"] = D(Sf(t), t, 2) / Sf(t) + (D(Sf(t), t) / Sf(t)) ^ 2,
    ["exp(2 r) (r + 1)²"] = Exp(2 * r) * (r ^ 2 + 2 * r + 1),
  } do
    lu.assertEquals(Format(x, { Plain = true }), text)
  end
end

function tests.test_every_format_factors()
  local _ENV = polar()
  local x = (1 - 2 * mass / r) * D(Wf(t, r), r) / Sin(theta) ^ 2
  lu.assertEquals(InputForm(x), "Derivative[0,1][Wf][t,r]*(r - 2*mass)/(r*Sin[theta]^2)")
  lu.assertEquals(
    TeXForm(x, { Plain = true }),
    [[\frac{\partial_{r} W(t, r)\,\left(r - 2\,m\right)}{r\,\sin^{2}(\theta)}]]
  )
end

function tests.test_a_long_numerator_breaks_outside_the_fraction()
  local _ENV = polar()
  local x = ((r + t) ^ 8 + 1) / r
  local lines = 0
  for line in TeXForm(x, { Width = 30 }):gmatch("[^\n]+") do
    lines = lines + 1
    lu.assertEquals(select(2, line:gsub("{", "")), select(2, line:gsub("}", "")), line)
  end
  lu.assertTrue(lines > 2)
  lu.assertEquals(Format(x, { MaxTerms = 1 }), "(r⁸ + …)/r (10 terms)")
end

function tests.test_a_series_and_a_collection_print_by_powers()
  local _ENV = polar()
  lu.assertEquals(tostring(Series(Sqrt(1 - 2 * mass / r), mass, 2)), "1 - m/r - m²/(2 r²)")
  local y = Yf(theta)
  local x = y * (1 - 2 * mass / r) + D(y, theta) * (t ^ 2 - 1)
  lu.assertEquals(tostring(Collect(x, D(y, theta))), "(r - 2 m) Y/r + (t - 1) (t + 1) Y′")
  lu.assertEquals(tostring(CollectTensors(v(a) * (1 - 2 * mass / r))), "(r - 2 m) v^a/r")
end

function tests.test_input_form_reads_back()
  local _ENV = polar()
  local atoms = {
    r,
    t,
    mass,
    Sin(theta),
    Cos(theta),
    Sf(t),
    D(Wf(t, r), r),
    Exp(t / 2),
    Sqrt(r + mass),
    r ^ ell,
    Log(r),
  }
  for seed = 1, 30 do
    math.randomseed(seed)
    local function binomial()
      return math.random(-3, 3)
        + (math.random(0, 1) * 2 - 1) * atoms[math.random(#atoms)] * atoms[math.random(#atoms)]
    end
    local x = binomial() ^ 2 * binomial() / binomial() / 3
    lu.assertTrue(Parse(InputForm(x)) == x, InputForm(x))
    lu.assertEquals(InputForm(Parse(InputForm(x))), InputForm(x))
  end
end

function tests.test_text_may_differentiate()
  local _ENV = polar()
  lu.assertTrue(Parse("D[r^3 Sf[t], {r, 2}, t]") == 6 * r * Derivative(1)(Sf)(t))
end

return tests
