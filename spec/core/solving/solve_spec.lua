local assert_values = require("spec.support.assert_values")
local lu = require("luaunit")
local refuses = require("spec.support.refusal")
local session = require("spec.support.solving")

local tests = {}

--- Asserts that the solutions are these lists of values, in any order.
local function assert_solutions(_ENV, equations, unknowns, expected)
  local solutions = Solve(equations, unknowns)
  lu.assertEquals(#solutions, #expected)
  for _, values in ipairs(expected) do
    local matches = 0
    for _, rules in ipairs(solutions) do
      matches = matches + (ReplaceAll(unknowns, rules) == values and 1 or 0)
    end
    lu.assertEquals(matches, 1, tostring(values[1]))
  end
end

function tests.test_linear_systems_have_one_solution_or_none()
  local _ENV = session()
  assert_solutions(_ENV, { x + y - 1, x - y - r }, { x, y }, { { (1 + r) / 2, (1 - r) / 2 } })
  assert_solutions(_ENV, { x + y - 1, x + y }, { x, y }, {})
  assert_solutions(_ENV, { x + y - 1, 2 * x + 2 * y - 2 }, { x, y }, { { x, 1 - x } })
  assert_solutions(_ENV, 0, { x }, { { x } })
  assert_solutions(_ENV, Diagonal { x - 1, y - x }, { x, y }, { { 1, 1 } })
end

function tests.test_a_random_linear_system_gives_back_the_values_it_was_made_from()
  local _ENV = session()
  local pool = { 1, r, Sin(theta), 1 / (r - 2 * mass), Sf(r), Cos(theta), Exp(t) }
  local unknowns = { x, Hf(r), D(Yf(t, r), r), y }
  for seed = 1, 10 do
    math.randomseed(seed)
    local values, equations = {}, {}
    for row = 1, #unknowns do
      values[row] = math.random(-3, 3) * pool[math.random(#pool)] + Rational(seed)
    end
    for row = 1, #unknowns do -- a constant that stands on the diagonal alone keeps it regular
      equations[row] = ell * (unknowns[row] - values[row])
      for column, unknown in ipairs(unknowns) do
        local entry = math.random(-1, 1) * pool[math.random(#pool)]
        equations[row] = equations[row] + entry * (unknown - values[column])
      end
    end
    assert_solutions(_ENV, equations, unknowns, { values })
  end
end

function tests.test_quadratics_have_both_roots()
  local _ENV = session()
  local root = Sqrt(mass ^ 2 - ell ^ 2)
  assert_solutions(
    _ENV,
    r ^ 2 - 2 * mass * r + ell ^ 2,
    { r },
    { { mass - root }, { mass + root } }
  )
  assert_solutions(_ENV, x ^ 2 + 4, { x }, { { 2 * I }, { -2 * I } })
  assert_solutions(_ENV, x ^ 2 - 2 * Sqrt(2) * x + 2, { x }, { { Sqrt(2) } })
  assert_solutions(_ENV, (x ^ 2 - 2) * (x - 1) ^ 3, { x }, { { 1 }, { Sqrt(2) }, { -Sqrt(2) } })
end

function tests.test_systems_that_reduce_to_quadratics()
  local _ENV = session()
  local circle, height = x ^ 2 + y ^ 2 - 1, Sqrt(3) / 2
  local crossings = { { 1 / 2, height }, { 1 / 2, -height } }
  assert_solutions(_ENV, { circle, (x - 1) ^ 2 + y ^ 2 - 1 }, { x, y }, crossings)
  assert_solutions(_ENV, { x * y - 2, x + y - 3 }, { x, y }, { { 1, 2 }, { 2, 1 } })
  lu.assertEquals(#Solve({ x ^ 2 - 2, y ^ 2 - x }, { x, y }), 4)
  assert_solutions(_ENV, { x * y, x * (y - 1) }, { x, y }, { { 0, y } })
end

function tests.test_a_pole_is_no_solution()
  local _ENV = session()
  assert_solutions(_ENV, { (x - y) / (x - 1), y ^ 2 - 1 }, { x, y }, { { -1, -1 } })
  assert_solutions(_ENV, 1 / Sqrt(r - 1), { r }, {})
  assert_solutions(_ENV, Exp(r) * Sqrt(1 - 2 * mass / r), { r }, { { 2 * mass } })
end

function tests.test_a_declared_sign_selects_a_root()
  local _ENV = session()
  DeclareSign(x, "Negative")
  assert_solutions(_ENV, x ^ 3 - 4 * x, { x }, { { -2 } })
end

function tests.test_a_symbol_that_is_declared_real_gets_no_complex_root()
  local _ENV = session()
  DeclareSign(x, "Real")
  DeclareSign(y, "Positive")
  assert_solutions(_ENV, x ^ 4 - 1, { x }, { { 1 }, { -1 } })
  assert_solutions(_ENV, y ^ 4 - 1, { y }, { { 1 } })
end

function tests.test_a_complex_unknown_agrees_with_its_conjugate()
  local _ENV = session()
  DefConstantSymbol("zeta", { Dagger = "Complex" })
  DefTensor("Q", { a }, M, { Dagger = "Complex" })
  assert_solutions(_ENV, { zeta - 1, zetaDagger - 2 }, { zeta, zetaDagger }, {})
  assert_solutions(_ENV, { Re(zeta) - 1, Im(zeta) - 2 }, { zeta }, { { 1 + 2 * I } })
  assert_solutions(_ENV, zeta + 2 * zetaDagger - 3 - I, { zeta }, { { 1 - I } })
  local third = (I * Sqrt(3) - 1) / 2
  assert_solutions(
    _ENV,
    zeta ^ 2 - zetaDagger,
    { zeta },
    { { 0 }, { 1 }, { third }, { third ^ 2 } }
  )
  assert_solutions(_ENV, { zeta * zetaDagger + 1, zeta - zetaDagger }, { zeta }, {})
  assert_solutions(_ENV, Q(a) + 2 * QDagger(a) - I * v(a), { Q(a) }, { { -I * v(a) } })
  refuses(_ENV, "Solve(zeta * zetaDagger - 1, zeta)", "together with its conjugate")
end

function tests.test_an_earlier_unknown_is_solved_for_if_that_saves_a_division()
  local _ENV = session()
  assert_solutions(_ENV, x * y + z - 1, { z, x, y }, { { 1 - x * y, x, y } })
end

function tests.test_fields_and_their_contractions_are_unknowns()
  local _ENV = session()
  local box = CD(a)(CD(-a)(phi()))
  assert_solutions(_ENV, psi() * box - V(phi()), { box }, { { V(phi()) / psi() } })
  assert_solutions(_ENV, (x - Sqrt(2)) * v(a) + (x - y) * w(a), { x, y }, { { Sqrt(2), Sqrt(2) } })
end

function tests.test_tensors_are_solved_for_through_traces_and_permutations()
  local _ENV = session()
  local reversed = RicciCD(-c, -d) - g(-c, -d) * RicciScalarCD() / 2
  local equation = S(-a, -b) - g(-a, -b) * S(e, -e) / 2 - RicciCD(-a, -b)
  assert_solutions(_ENV, equation, { S(-c, -d) }, { { reversed } })
  local mixed = (2 * v(-b) * w(a) - v(a) * w(-b)) / 3
  assert_solutions(_ENV, T(-a, -b) + 2 * T(-b, -a) - v(-a) * w(-b), { T(a, -b) }, { { mixed } })
  local share = A(a) / (1 + phi())
  assert_solutions(
    _ENV,
    { v(a) + phi() * w(a) - A(a), v(b) - w(b) },
    { v(a), w(a) },
    { { share, share } }
  )
  local divergence = CD(-a)(S(a, b))
  assert_solutions(_ENV, 2 * divergence - v(b), { divergence }, { { v(b) / 2 } })
end

function tests.test_a_tensor_keeps_its_symmetry()
  local _ENV = session()
  lu.assertEquals(#Solve(S(-a, -b) - v(-a) * w(-b), S(-a, -b)), 0)
  local wedge = v(a) * w(b) - v(b) * w(a)
  assert_values(
    ReplaceAll(MaxwellF(a, b), Solve(MaxwellF(b, a) - wedge, MaxwellF(b, a))[1]),
    -wedge
  )
end

function tests.test_what_cannot_be_solved_is_refused()
  local _ENV = session()
  refuses(_ENV, "Solve(x ^ 5 - x - 1, x)", "nonlinear", "does not factor")
  refuses(_ENV, "Solve((x - 1) * (x ^ 3 - 2), x)", "nonlinear")
  refuses(_ENV, "Solve({ x ^ 2 + y ^ 2 - 1, x ^ 3 - y }, { x, y })", "nonlinear")
  refuses(_ENV, "Solve(Sin(x) - x, x)", "not a polynomial", "Sin[x]")
  refuses(_ENV, "Solve(Sf(r) - r, r)", "not a polynomial")
  refuses(_ENV, "Solve(v(a) * v(b) * v(-b) - A(a), v(a))", "nonlinear")
  refuses(_ENV, "Solve(v(a) * V(v(b) * w(-b)) - A(a), v(a))", "nonlinear")
  refuses(_ENV, "Solve(v(a) + T(a, -b) * v(b) - w(a), v(a))", "contracted with other tensors")
  refuses(_ENV, "Solve(S(a, b) - g(a, b) * S(c, -c) / 4, S(a, b))", "do not give all")
  refuses(_ENV, "Solve(v(a) * w(-a), v(a))", "do not give all")
  refuses(_ENV, "Solve(x * (Sqrt(3 + 2 * Sqrt(2)) - 1 - Sqrt(2)) - 1, x)", "cannot decide")
end

function tests.test_bad_arguments_are_named()
  local _ENV = session()
  refuses(_ENV, "Solve(x == y, x)", "lhs - rhs")
  refuses(_ENV, "Solve(x, 2 * x)", "cannot solve for 2*x")
  refuses(_ENV, "Solve(x, Pi)", "cannot solve for Pi")
  refuses(_ENV, "Solve(x, { x, x })", "twice")
  refuses(_ENV, "Solve(x, x, y)", "list")
  refuses(_ENV, "Solve(x)", "an unknown")
  refuses(_ENV, "Solve(x * v(a), { x, v(a) })", "at once")
end

return tests
