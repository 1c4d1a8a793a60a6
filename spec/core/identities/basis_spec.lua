local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

-- Fulling, King, Wybourne and Cummins, Class. Quantum Grav. 9 (1992) 1151.
function tests.test_the_scalars_of_the_riemann_tensor()
  local counts = {
    dim = { by_degree = { 1, 3, 8, 26, 90 }, by_order = { 1, 4, 17, 92 } },
    [4] = { by_degree = { 1, 3, 6, 13, 24, 50 }, by_order = { 1, 4, 15, 68 } },
    [3] = { by_degree = { 1, 2, 3, 4 }, by_order = { 1, 3 } },
    [2] = { by_degree = { 1, 1, 1 }, by_order = { 1, 2, 4 } },
  }
  for dimension, known in pairs(counts) do
    local _ENV = prelude(dimension)
    for degree, count in ipairs(known.by_degree) do
      lu.assertEquals(#ScalarBasis({ RiemannCD }, { Degree = { degree } }), count, dimension)
    end
    for half, count in ipairs(known.by_order) do
      lu.assertEquals(#ScalarBasis({ RiemannCD }, { Derivatives = 2 * half }), count, dimension)
    end
  end
end

function tests.test_its_terms_are_normal_forms()
  local _ENV = prelude(4)
  local basis = ScalarBasis({ RiemannCD, phi }, { Derivatives = 6, Degree = { nil, 2 } })
  lu.assertEquals(#IndependentTerms(basis), #basis)
  for _, term in ipairs(basis) do
    lu.assertEquals(InputForm(FullSimplification(term)), InputForm(term))
  end
end

-- Eight cubic terms and two with derivatives; dimension 4 relates two of the cubic ones.
function tests.test_lagrangians_with_six_derivatives()
  for dimension, count in pairs { dim = 10, [4] = 8 } do
    local _ENV = prelude(dimension)
    local options = { Derivatives = 6, ModuloTotalDerivatives = true }
    lu.assertEquals(#ScalarBasis({ RiemannCD }, options), count)
  end
end

function tests.test_the_four_kinetic_terms_of_a_graviton()
  local _ENV = prelude("dim")
  local options = { Degree = { 2 }, Derivatives = 2, ModuloTotalDerivatives = true }
  lu.assertEquals(#ScalarBasis({ h(LI(1), -a, -b) }, options), 4)
end

function tests.test_terms_with_more_curvature_are_left_out_of_a_fixed_degree()
  for _, dimension in ipairs { "dim", 3 } do
    local _ENV = prelude(dimension)
    lu.assertEquals(#ScalarBasis({ phi }, { Degree = { 1 }, Derivatives = 4 }), 1)
    lu.assertEquals(#ScalarBasis({ RiemannCD }, { Degree = { 1 }, Derivatives = 6 }), 1)
    lu.assertEquals(ScalarBasis({ v }, { Degree = { 1 }, Derivatives = 2 }), {})
  end
end

function tests.test_the_weyl_tensor_and_a_vacuum()
  local _ENV = prelude("dim")
  lu.assertEquals(#ScalarBasis({ WeylCD }, { Degree = { 3 } }), 2)
  _ENV = prelude(4)
  lu.assertEquals(#ScalarBasis({ WeylCD }, { Degree = { 3 } }), 1)
  lu.assertEquals(#ScalarBasis({ epsilong, MaxwellF }, { Degree = { 1, 2 } }), 1)
  Assume(MakeRule { RicciCD(-a, -b), 0 })
  lu.assertEquals(#ScalarBasis({ RiemannCD }, { Derivatives = 4 }), 1)
end

function tests.test_bad_requests_are_refused()
  local _ENV = prelude(4)
  local function refuses(message, ...)
    lu.assertErrorMsgContains(message, ScalarBasis, ...)
  end
  refuses("Degree of phi", { phi }, { Derivatives = 2 })
  refuses("number of Derivatives", { RiemannCD })
  refuses("twice", { phi, phi }, { Degree = { 1, 1 } })
  refuses("none of the tensors", { phi }, { Degree = { 1, 1 } })
  refuses("not g", { g }, { Degree = { 1 } })
  refuses("labels", { h }, { Degree = { 1 } })
  refuses("single tensors", { CD(a)(phi()) }, { Degree = { 1 } })
  refuses("from 1 to", {}, { Derivatives = 2 })
end

return tests
