-- The tree amplitude of four gravitons.
local lu = require("luaunit")
local run = require("spec.support.run_example")

local tests = {}

function tests.test_four_gravitons_are_gauge_invariant()
  local _ENV, amplitude_of, gravitons, momenta = run("four_gravitons")
  DefTensor("xi", { a }, M)
  lu.assertFalse(IsZero(amplitude))
  for n, momentum in ipairs(momenta) do
    local states = { table.unpack(gravitons) }
    states[n] = function(first, second)
      return momentum(first) * xi(second) + xi(first) * momentum(second)
    end
    lu.assertTrue(IsZero(amplitude_of(states)), n)
  end
end

-- K is the t₈F⁴ of linearised field strengths. It is s²/2 for the helicities − − + +, which gives
-- the known 8πG s³/(t u).
function tests.test_four_gravitons_are_the_square_of_four_gluons()
  local _ENV, _, _, momenta, on_shell = run("four_gravitons")
  local function F(n, first, second)
    local polarisation = _ENV["e" .. n]
    return momenta[n](first) * polarisation(second) - polarisation(first) * momenta[n](second)
  end
  local K = 0
  for _, order in ipairs { { 2, 3, 4 }, { 3, 4, 2 }, { 4, 2, 3 } } do
    local i, j, k = table.unpack(order)
    K = K + F(1, a, -b) * F(i, b, -c) * F(j, c, -d) * F(k, d, -a)
    K = K - F(1, a, -b) * F(i, b, -a) * F(j, c, -d) * F(k, d, -c) / 4
  end
  lu.assertTrue(amplitude == kappa ^ 2 * on_shell(K) ^ 2 / (s * t * (-s - t)))
end

return tests
