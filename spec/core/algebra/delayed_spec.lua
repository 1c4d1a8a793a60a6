-- Work that is put off or done in stages gives the same result as the plain way.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

function tests.test_a_growing_sum_is_counted()
  local _ENV = prelude(4)
  for seed = 1, 6 do
    math.randomseed(seed)
    local sum, present, count, earlier = 0, {}, 0, {}
    for step = 1, 400 do
      local n = math.random(150)
      local term = h(LI(n), a, b) * v(-a) * kappa
      term = seed % 2 == 1 and ToCanonical(term) or term
      sum = present[n] and sum - term or sum + term
      count, present[n] = count + (present[n] and -1 or 1), not present[n]
      if math.random(3) > 1 then
        lu.assertEquals(#sum, count)
      end
      earlier[step] = { sum, count }
    end
    for step = 400, 1, -7 do
      lu.assertEquals(#earlier[step][1], earlier[step][2])
      lu.assertEquals(#Sum { earlier[step][1] }, earlier[step][2])
    end
  end
end

function tests.test_canonical_addends_meet_those_as_written()
  local _ENV = prelude(4)
  local sum = (phi() + psi()) ^ 40 * S(a, b) * v(-a) * w(-b)
  for n = 1, 20 do
    local term = h(LI(n), a, b) * T(-b, -a)
    sum = sum + ToCanonical(term)
    lu.assertEquals(#sum, 42)
    sum = sum - ToCanonical(term)
    lu.assertEquals(#sum, 41)
  end
end

-- With R_ab = 0 the two tensors are one, and on a sphere Weyl's vanishes.
function tests.test_a_long_product_of_weyl_tensors_is_replaced()
  local _ENV = prelude("dim")
  local function ring(tensor, count)
    local product = 1
    for n = 1, count do
      local after = n % count + 1
      product = product
        * tensor(_ENV["a" .. n], _ENV["b" .. n], -_ENV["a" .. after], -_ENV["b" .. after])
    end
    return product
  end
  local x =
    WeylToRiemann(ring(WeylCD, 8) + CD(a)(WeylCD(-a, b, c, d)) * CD(e)(WeylCD(-e, -b, -c, -d)))
  lu.assertTrue(IsZero(ToCanonical(ReplaceAll(x, SymmetricSpaceRules(CD, kappa)))))
  x = WeylToRiemann(ring(WeylCD, 8))
  lu.assertTrue(
    ReplaceAll(x, { MakeRule { RicciCD(a, b), 0 }, MakeRule { RicciScalarCD(), 0 } })
      == ring(RiemannCD, 8)
  )
  local function written_out(...)
    return WeylToRiemann(WeylCD(...))
  end
  lu.assertTrue(WeylToRiemann(ring(WeylCD, 5)) == ring(written_out, 5))
end

return tests
