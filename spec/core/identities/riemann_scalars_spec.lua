-- The numbers of independent scalars of the Riemann tensor, as they are known from the literature.
local lu = require("luaunit")
local riemann_scalars = require("spec.support.riemann_scalars")

local tests = {}

local function check_counts(dimension, kind, counts)
  local session = riemann_scalars.session(dimension)
  for size, count in pairs(counts) do
    lu.assertEquals(#session.IndependentTerms(riemann_scalars[kind](session, size)), count, size)
  end
end

function tests.test_products_in_any_dimension()
  check_counts("dim", "of_degree", { 1, 3, 8, 26, 90 })
end

function tests.test_products_in_dimension_4()
  check_counts(4, "of_degree", { 1, 3, 6, 13, 24 })
end

-- There the Ricci tensor is all the curvature, and in dimension 2 its trace is.
function tests.test_products_in_dimensions_2_and_3()
  check_counts(2, "of_degree", { 1, 1, 1, 1 })
  check_counts(3, "of_degree", { 1, 2, 3, 4 })
end

function tests.test_scalars_with_derivatives()
  check_counts("dim", "of_order", { [2] = 1, [4] = 4, [6] = 17, [8] = 92 })
end

return tests
