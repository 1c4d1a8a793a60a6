-- The relations of a numeric dimension that are drawn for a whole family of contractions.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

-- Each factor is a tensor and its number of derivatives.
local FAMILIES = {
  { dimension = 2, free = 2, "T", 0, "S", 0, "MaxwellF", 0, "v", 0, "w", 0 },
  { dimension = 2, free = 0, "v", 2, "v", 1, "phi", 1, "S", 0, "S", 0 },
  { dimension = 2, free = 0, by_parts = true, "S", 1, "S", 1, "S", 0, "S", 0 },
  { dimension = 3, free = 0, "T", 0, "T", 0, "T", 0, "T", 0, "T", 0, "T", 0 },
  { dimension = 3, free = 1, "MaxwellF", 1, "MaxwellF", 0, "S", 0, "S", 0, "v", 1 },
  { dimension = 3, free = 0, "S", 2, "S", 0, "S", 0, "phi", 2, "phi", 2 },
  { dimension = 4, free = 2, "RiemannCD", 0, "RiemannCD", 0, "RiemannCD", 0 },
  { dimension = 4, free = 0, "RiemannCD", 0, "S", 2, "S", 0, "S", 0, "S", 0 },
  { dimension = 4, free = 1, "RiemannCD", 1, "RiemannCD", 0, "S", 0, "phi", 2 },
  { dimension = 5, free = 0, "RiemannCD", 0, "RiemannCD", 0, "RiemannCD", 0, "S", 0, "S", 0 },
}

local RANKS = { phi = 0, v = 1, w = 1, S = 2, T = 2, MaxwellF = 2, RiemannCD = 4 }

local function contractions(_ENV, family)
  local used, product = 0, 1
  local function fresh()
    used = used + 1
    return _ENV["a" .. used]
  end
  for at = 1, #family, 2 do
    local indices = {}
    for slot = 1, RANKS[family[at]] do
      indices[slot] = fresh()
    end
    local factor = _ENV[family[at]](table.unpack(indices))
    for _ = 1, family[at + 1] do
      factor = CD(fresh())(factor)
    end
    product = product * factor
  end
  return AllContractions(product, { table.unpack({ a, -b }, 1, family.free) })
end

-- Under any assumption, each term is asked for all its relations instead.
function tests.test_the_form_is_that_which_all_the_relations_give()
  for number, family in ipairs(FAMILIES) do
    local _ENV = prelude(family.dimension)
    math.randomseed(number)
    local all, x = contractions(_ENV, family), 0
    for _ = 1, 8 do
      x = x + math.random(9) * all[math.random(#all)] * (math.random(2) == 1 and V(phi()) or 1)
    end
    local form = FullSimplification(x)
    local by_parts = family.by_parts and IntegrateByParts(x)
    lu.assertTrue(Verify(x, form), number)
    Assume(MakeRule { psi(), 0 })
    lu.assertEquals(InputForm(FullSimplification(x)), InputForm(form), number)
    if by_parts then
      lu.assertEquals(InputForm(IntegrateByParts(x)), InputForm(by_parts), number)
    end
  end
end

-- By Cayley and Hamilton, the traces of the first N powers generate the rest. So the scalars of
-- degree n are as many as the partitions of n with no part above N.
function tests.test_the_scalars_of_a_symmetric_matrix_are_partitions()
  for dimension, partitions in pairs { [1] = 1, [2] = 5, [3] = 10, [4] = 15, [5] = 18, [6] = 20 } do
    local _ENV = prelude(dimension)
    local family = { free = 0 }
    for at = 1, 8 do
      family[2 * at - 1], family[2 * at] = "S", 0
    end
    lu.assertEquals(#IndependentTerms(contractions(_ENV, family)), partitions, dimension)
  end
end

function tests.test_a_quadratic_action_of_curvature_is_no_total_derivative()
  local _ENV = prelude(4)
  TruncatePerturbation(h, 1)
  local L = Sqrt(-Detg()) * V(RicciScalarCD())
  lu.assertFalse(IsTotalDerivative(ExpandPerturbation(Perturbation(L, 2))))
end

return tests
