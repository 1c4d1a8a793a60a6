-- Term counts known from other systems or from combinatorics, and the textbooks' first orders.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local function expanded(x, order)
  return x:Perturbation(order):ExpandPerturbation():ContractMetric():ToCanonical()
end

-- FORM, nauty and xPerm agree on the counts, if they keep the order of all derivatives. ToCanonical
-- commutes two derivatives on the trace of h, and so has `merged(order)` terms fewer.
local function check_counts(x, counts, merged)
  for order, count in ipairs(counts) do
    lu.assertEquals(#expanded(x, order), count - (merged and merged(order) or 0), "order " .. order)
  end
end

-- The two derivatives meet a string of h of some total order k, and each string merges with its
-- reverse. Of the 2^(k - 1) strings, 2^(k // 2) are their own.
local function merged_in_scalar(order)
  local count = 0
  for k = 1, order - 1 do
    count = count + ((1 << k - 1) - (1 << k // 2)) // 2
  end
  return count
end

-- Einstein's tensor holds the scalar at every order up to its own.
local function merged_in_einstein(order)
  return order > 0 and merged_in_scalar(order) + merged_in_einstein(order - 1) or 0
end

local function scalar_fields(session, count)
  local fields = {}
  for i = 1, count do
    fields[i] = session.DefTensor("field" .. i, {}, session.M)()
  end
  return fields
end

local specs = {}

function specs.test_riemann_to_order_ten()
  local _ENV = prelude()
  check_counts(RiemannCD(-a, -b, -c, d), { 6, 30, 96, 264, 672, 1632, 3840, 8832, 19968, 44544 })
end

function specs.test_ricci_to_order_ten()
  local _ENV = prelude()
  check_counts(RicciCD(-a, -b), { 4, 17, 51, 135, 333, 789, 1817, 4105, 9137, 20113 })
end

function specs.test_the_ricci_scalar_to_order_ten()
  local _ENV = prelude()
  local counts = { 3, 13, 36, 106, 271, 702, 1711, 4163, 9824, 23046 }
  check_counts(RicciScalarCD(), counts, merged_in_scalar)
end

function specs.test_einstein_to_order_ten()
  local _ENV = prelude()
  local counts = { 8, 34, 104, 294, 763, 1921, 4660, 11111, 25967, 59989 }
  check_counts(EinsteinCD(-a, -b), counts, merged_in_einstein)
end

-- A composition of the order into m parts gives 6 + 18 (m - 1) terms. Only 1 + ... + 1 is left.
function specs.test_riemann_at_order_thirty_with_one_perturbation()
  local _ENV = prelude()
  TruncatePerturbation(h, 1)
  lu.assertEquals(#expanded(RiemannCD(-a, -b, -c, d), 30), 6 + 18 * 29)
end

-- The binomial coefficient (m + 9 over 10), for m factors.
function specs.test_the_tenth_order_of_a_product()
  local _ENV = prelude()
  local fields, product = scalar_fields(_ENV, 10), 1
  for factors, count in ipairs { 1, 11, 66, 286, 1001, 3003, 8008, 19448, 43758, 92378 } do
    product = product * fields[factors]
    lu.assertEquals(#Perturbation(product, 10), count)
  end
end

-- The partitions of 10 into parts of m colours, for m arguments.
function specs.test_the_tenth_order_of_a_function()
  local _ENV = prelude()
  local fields = scalar_fields(_ENV, 4)
  for arguments, count in ipairs { 42, 481, 2640, 10108 } do
    lu.assertEquals(#Perturbation(U(table.unpack(fields, 1, arguments)), 10), count)
  end
end

function specs.test_the_inverse_metric_is_a_geometric_series()
  local _ENV = prelude()
  local function H(order, ...)
    return h(LI(order), ...)
  end
  lu.assertTrue(expanded(g(a, b), 1) == -H(1, a, b))
  lu.assertTrue(expanded(g(a, b), 2) == 2 * H(1, a, c) * H(1, -c, b) - H(2, a, b))
  local cubic = H(1, a, c) * H(1, -c, d) * H(1, -d, b)
  local mixed = H(1, a, c) * H(2, -c, b) + H(2, a, c) * H(1, -c, b)
  lu.assertTrue(expanded(g(a, b), 3) == -6 * cubic + 3 * mixed - H(3, a, b))
end

-- Wald, General Relativity, section 7.5.
function specs.test_linearised_curvature()
  local _ENV = prelude()
  local function H(...)
    return h(LI(1), ...)
  end
  local function connection(up, x, y)
    return (CD(-x)(H(-y, up)) + CD(-y)(H(-x, up)) - CD(up)(H(-x, -y))) / 2
  end
  local riemann = CD(-b)(connection(d, a, c)) - CD(-a)(connection(d, b, c))
  local ricci = CD(-c)(connection(c, a, b)) - CD(-a)(CD(-b)(H(c, -c))) / 2
  local scalar = CD(-c)(CD(-d)(H(c, d))) - CD(-c)(CD(c)(H(d, -d))) - H(c, d) * RicciCD(-c, -d)
  local einstein = ricci - (H(-a, -b) * RicciScalarCD() + g(-a, -b) * scalar) / 2
  lu.assertTrue(expanded(ChristoffelCD(c, -a, -b), 1) == connection(c, a, b))
  lu.assertTrue(expanded(RiemannCD(-a, -b, -c, d), 1) == riemann)
  lu.assertTrue(expanded(RicciCD(-a, -b), 1) == ricci)
  lu.assertTrue(expanded(RicciScalarCD(), 1) == scalar)
  lu.assertTrue(expanded(EinsteinCD(-a, -b), 1) == einstein)
end

-- Misner, Thorne and Wheeler, Gravitation, section 35.13. Their second order is half of ours.
function specs.test_the_ricci_tensor_of_gravitational_waves()
  local _ENV = prelude()
  TruncatePerturbation(h, 1)
  local function H(x, y, ...)
    local derived = h(LI(1), x, y)
    for _, index in ipairs { ... } do
      derived = CD(index)(derived)
    end
    return derived
  end
  local second = H(-c, -d, -a) * H(c, d, -b) / 2
    + H(c, d) * (H(-c, -d, -a, -b) + H(-a, -b, -c, -d) - H(-c, -a, -b, -d) - H(-c, -b, -a, -d))
    + H(-b, c, d) * (H(-c, -a, -d) - H(-d, -a, -c))
    - (H(c, d, -d) - H(d, -d, c) / 2) * (H(-c, -a, -b) + H(-c, -b, -a) - H(-a, -b, -c))
  lu.assertTrue(expanded(RicciCD(-b, -a), 2) == second)
end

return specs
