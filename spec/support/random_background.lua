-- Seeded assumptions, and expressions in their fields, for a session of the prelude. Each comes
-- with fields that obey it: formulas in free fields, for Verify, or components in a chart.
local random_background = {}

local function in_chart(_ENV, metric)
  DefChart("B", M, "t x y z")
  SetComponents(g(-a, -b), B, Diagonal(metric(t, x, y, z)))
  SetComponents(psi(), B, t * x + y)
end

-- `equations` are the two sides of each rule, `model` the rules that solve them, and `fields` the
-- tensors that expressions are made of, with their ranks. One that `is_overdetermined` has more
-- integrability conditions than the simplifier follows, so equal expressions may keep two forms.
local BACKGROUNDS = {
  function(_ENV) -- a unit vector
    return {
      equations = { { v(a) * v(-a), 1 } },
      model = { MakeRule { v(a), w(a) / Sqrt(w(b) * w(-b)) } },
      fields = { { v, 1 }, { A, 1 } },
    }
  end,
  function(_ENV) -- a gradient and its Hessian
    return {
      equations = { { CD(-a)(phi()), A(-a) }, { CD(-a)(A(-b)), S(-a, -b) } },
      model = { MakeRule { A(-a), CD(-a)(phi()) }, MakeRule { S(a, b), CD(a)(CD(b)(phi())) } },
      fields = { { phi, 0 }, { A, 1 }, { S, 2 } },
      is_polynomial = true,
    }
  end,
  function(_ENV) -- Maxwell's equations
    local strength = CD(a)(A(b)) - CD(b)(A(a))
    return {
      equations = { { CD(-a)(MaxwellF(a, b)), w(b) }, { CD(a)(v(-a)), psi() } },
      model = {
        MakeRule { MaxwellF(a, b), strength },
        MakeRule { w(b), CD(-a)(strength) },
        MakeRule { psi(), CD(a)(v(-a)) },
      },
      fields = { { MaxwellF, 2 }, { w, 1 }, { v, 1 }, { psi, 0 } },
      is_polynomial = true,
    }
  end,
  function(_ENV) -- two null vectors of a tetrad
    in_chart(_ENV, function(t, x)
      return { -1, 1, t ^ 2, t ^ 2 * x ^ 2 }
    end)
    SetComponents(v(a), B, { y, y, 0, 0 })
    SetComponents(w(a), B, { 0, 0, x * z, I * z })
    return {
      equations = { { v(a) * v(-a), 0 }, { v(a) * w(-a), 0 }, { w(a) * w(-a), 0 } },
      fields = { { v, 1 }, { w, 1 } },
    }
  end,
  function(_ENV) -- a Killing vector
    in_chart(_ENV, function(_, x, y)
      return { -x ^ 2 * y, y, 1, x }
    end)
    SetComponents(v(a), B, { 1, 0, 0, 2 })
    return { equations = { { CD(a)(v(b)), -CD(b)(v(a)) } }, fields = { { v, 1 }, { psi, 0 } } }
  end,
  function(_ENV) -- comoving observers, with the Hubble rate phi
    in_chart(_ENV, function(t)
      return { -1, t ^ 4, t ^ 4, t ^ 4 }
    end)
    SetComponents(v(a), B, { 1, 0, 0, 0 })
    SetComponents(phi(), B, 2 / t)
    return {
      equations = { { v(a) * v(-a), -1 }, { CD(a)(v(b)), phi() * (g(a, b) + v(a) * v(b)) } },
      fields = { { v, 1 }, { phi, 0 } },
      is_overdetermined = true,
    }
  end,
  function(_ENV) -- Kasner's vacuum
    in_chart(_ENV, function(t)
      return { -t ^ 4, t ^ -2, t ^ 4, t ^ 4 }
    end)
    return { equations = { { RicciCD(a, b), 0 } }, fields = { { RiemannCD, 4 }, { psi, 0 } } }
  end,
}

random_background.count = #BACKGROUNDS

local function pick(list)
  return list[math.random(#list)]
end

local function differentiated(_ENV, x, unused, most)
  for _ = 1, math.random(0, most) do
    x = CD(table.remove(unused))(x)
  end
  return x
end

local function factor(_ENV, background, unused, most_derivatives)
  local field, rank = table.unpack(pick(background.fields))
  local indices = {}
  for slot = 1, rank do
    indices[slot] = table.remove(unused)
  end
  return differentiated(_ENV, field(table.unpack(indices)), unused, most_derivatives)
end

local function contracted(_ENV, x, most_free)
  local free = FreeIndices(x)
  while #free > most_free and #free >= 2 do
    local first = table.remove(free, math.random(#free))
    x = x * g(-first, -table.remove(free, math.random(#free)))
  end
  return ContractMetric(x)
end

local function unused_indices(_ENV)
  return { q, p, n, m, l, k, j, i, f, e, d, c }
end

--- The background with this number, which is not assumed yet.
function random_background.new(session, number)
  return BACKGROUNDS[number](session)
end

--- Assumes each equation as a rule or as an identity, in a random order.
function random_background.assume(_ENV, background)
  local equations = { table.unpack(background.equations) }
  while #equations > 0 do
    local sides = table.remove(equations, math.random(#equations))
    if math.random(2) == 1 then
      Assume(MakeRule(sides))
    else
      AssumeIdentity(sides[1] - sides[2])
    end
  end
end

--- A contraction of a field with a derivative of one of the equations.
function random_background.zero(_ENV, background)
  local unused, sides = unused_indices(_ENV), pick(background.equations)
  local zero = differentiated(_ENV, sides[1] - sides[2], unused, 2)
  return contracted(_ENV, zero * factor(_ENV, background, unused, 1), math.random(1, 2))
end

--- The divergence of a product of two fields.
function random_background.divergence(_ENV, background)
  local unused = unused_indices(_ENV)
  local x = factor(_ENV, background, unused, 1) * factor(_ENV, background, unused, 0)
  repeat
    x = CD(table.remove(unused))(x)
  until #FreeIndices(x) % 2 == 0
  return contracted(_ENV, x, 0)
end

return random_background
