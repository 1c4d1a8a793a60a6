-- The tree amplitude of four gravitons in any dimension, from the Feynman rules of √-g R.
local _ENV = require("luapert").session()

DefConstantSymbol("dim")
DefManifold("M", dim, "a b c d e f")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "kappa")
TruncatePerturbation(h, 1)

-- The metric is η + κ h, and the gauge is de Donder's.
local function H(first, second)
  return h(LI(1), first, second)
end
local function gauge(index)
  return CD(f)(H(-f, index)) - CD(index)(H(f, -f)) / 2
end
local volume = Sqrt(-Detg())
local L = 2 / kappa ^ 2 * Perturbed(volume * RicciScalarCD(), 4) - volume * gauge(a) * gauge(-a)

-- The momenta come in, add up to zero and are null. Graviton n has the polarisation eₙ eₙ, where
-- eₙ is null and transverse. The scalar products that are left get names.
DefConstantSymbol("s")
DefConstantSymbol("t")
local momenta, polarisations, kinematics = {}, {}, {}
local function set_product(x, y, value)
  kinematics[#kinematics + 1] = MakeRule { x(a) * y(-a), value }
end
local mandelstam = { s, t, -s - t } -- −(p₁ + p₂)², −(p₁ + p₃)² and −(p₂ + p₃)²
for n = 1, 3 do
  momenta[n] = DefTensor("p" .. n, { a }, M)
  for m = 1, n do
    set_product(momenta[m], momenta[n], m == n and 0 or -mandelstam[m + n - 2] / 2)
  end
end
momenta[4] = function(index)
  return -p1(index) - p2(index) - p3(index)
end
for n = 1, 4 do
  polarisations[n] = DefTensor("e" .. n, { a }, M)
  for m = 1, n do
    local product = m == n and 0 or DefConstantSymbol(("e%de%d"):format(m, n))
    set_product(polarisations[m], polarisations[n], product)
  end
  for m = 1, n == 4 and 2 or 3 do
    local product = m == n and 0 or DefConstantSymbol(("e%dp%d"):format(n, m))
    set_product(polarisations[n], momenta[m], product)
  end
end
set_product(e4, p3, -e4p1 - e4p2)

local function on_shell(x)
  return ReplaceRepeated(x, kinematics)
end

-- Leg n has the indices aₙ and bₙ, and `states[n]` is a function of two indices.
local function with_states(states, numbers, ...)
  local legs = { ... }
  for _, n in ipairs(numbers) do
    legs[#legs + 1] = { H(_ENV["a" .. n], _ENV["b" .. n]), momenta[n](a) }
  end
  local vertex = Vertex(L, legs)
  for _, n in ipairs(numbers) do
    vertex = on_shell(vertex * states[n](_ENV["a" .. n], _ENV["b" .. n]))
  end
  return vertex
end

-- A vertex counts i V and a line i D, so that i M = i V₄ + Σ (i V₃)(i D)(i V₃).
local function amplitude_of(states)
  local sum = with_states(states, { 1, 2, 3, 4 })
  for _, order in ipairs { { 1, 2, 3, 4 }, { 1, 3, 2, 4 }, { 2, 3, 1, 4 } } do
    local q = momenta[order[1]](a) + momenta[order[2]](a)
    local left = with_states(states, { order[1], order[2] }, { H(-c, -d), -q })
    local right = with_states(states, { order[3], order[4] }, { H(-e, -f), q })
    local line = on_shell(Propagator(L, { H(-c, -d), H(-e, -f) }, q))
    sum = sum - on_shell(on_shell(left * line) * right)
  end
  return sum
end

local gravitons = {}
for n, polarisation in ipairs(polarisations) do
  gravitons[n] = function(first, second)
    return polarisation(first) * polarisation(second)
  end
end
amplitude = amplitude_of(gravitons)
print("The amplitude is a perfect square:", Factor(amplitude))

return _ENV, amplitude_of, gravitons, momenta, on_shell
