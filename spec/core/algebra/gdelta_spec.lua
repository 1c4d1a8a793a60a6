-- The generalised delta.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

local function lovelock(_ENV, order)
  local rows, columns, product = {}, {}, 1
  for n = 1, 2 * order do
    rows[n], columns[n] = _ENV["a" .. n], -_ENV["b" .. n]
  end
  for n = 1, 2 * order, 2 do
    product = product * RiemannCD(-rows[n], -rows[n + 1], -columns[n], -columns[n + 1]) / 2
  end
  return Gdelta(table.unpack(table.move(columns, 1, #columns, #rows + 1, rows))) * product
end

function tests.test_it_is_a_determinant_in_any_positions()
  local _ENV = prelude("dim")
  local product = delta(a, -d) * delta(b, -e) * delta(c, -f)
  lu.assertTrue(Gdelta(a, b, c, -d, -e, -f) == 6 * Antisymmetrize(product, { a, b, c }))
  lu.assertTrue(Gdelta(-d, -e, -f, a, b, c) == Gdelta(a, b, c, -d, -e, -f))
  lu.assertTrue(Gdelta(a, -b, c, d) == g(a, c) * delta(-b, d) - g(a, d) * delta(-b, c))
  lu.assertTrue(Gdelta(a, b, c, -b, -a, -d) == -(dim - 1) * (dim - 2) * delta(c, -d))
  lu.assertTrue(IsZero(Gdelta(a, -a, b, c)))
end

function tests.test_a_product_has_the_value_of_the_expanded_one()
  local _ENV = prelude("dim")
  local factors = {
    PD(-a)(v(d)) * T(-b, e),
    S(-a, d) * S(-b, e) * S(-c, f) + g(-a, -b) * g(d, e) * T(f, -c),
    MaxwellF(-a, -b) * g(-c, d) * rho() / phi(),
    Gdelta(-a, -b, d, e),
  }
  for i, x in ipairs(factors) do
    local expanded = ExpandGdelta(Gdelta(a, b, c, -d, -e, -f))
    lu.assertTrue(-Gdelta(a, b, c, -d, -e, -f) / psi() * x == -expanded * x / psi(), i)
    lu.assertTrue(x * Gdelta(a, b, c, -d, -e, -f) == expanded * x, i)
  end
  local shared = Gdelta(a, b, -c, -d)
  lu.assertTrue(Parse(InputForm(CD(-a)(shared * v(c)))) == CD(-a)(shared * v(c)))
  lu.assertTrue(Parse("Gdelta[a, b, -c, -d]") == shared)
end

function tests.test_lovelocks_terms()
  local _ENV = prelude("dim")
  local squares = RiemannCD(a, b, c, d) * RiemannCD(-a, -b, -c, -d)
    - 4 * RicciCD(a, b) * RicciCD(-a, -b)
  lu.assertTrue(lovelock(_ENV, 2) == squares + RicciScalarCD() ^ 2)
  -- On the unit sphere, the term of order k is N (N − 1) … (N − 2k + 1).
  local expected = 1
  for n = 0, 9 do
    expected = expected * (dim - n)
  end
  lu.assertTrue(ReplaceAll(lovelock(_ENV, 5), SymmetricSpaceRules(CD, 1)) == expected)
  lu.assertTrue(lovelock(prelude(4), 3):IsZero())
end

function tests.test_it_needs_no_metric()
  local _ENV = prelude(4)
  DefVBundle("E", M, 2, "P Q R Z")
  DefTensor("X", { P, -Q }, M)
  local twice_the_determinant = Scalar(X(P, -P)) ^ 2 - X(P, -Q) * X(Q, -P)
  lu.assertTrue(Gdelta(-P, -Q, R, Z) * X(P, -R) * X(Q, -Z) == twice_the_determinant)
  lu.assertErrorMsgContains("no metric", Gdelta, P, Q, R, Z)
  lu.assertErrorMsgContains("different bundles", Gdelta, P, -a)
  lu.assertErrorMsgContains("even number", Gdelta, a, b, -c)
  lu.assertErrorMsgContains("stands twice", Gdelta, a, b, a, -c)
end

function tests.test_a_later_truncation_reaches_it()
  local _ENV = prelude(4)
  local x = Gdelta(a, b, -c, -d) * (h(LI(1), c, -a) + h(LI(2), c, -a))
  TruncatePerturbation(h, 1)
  lu.assertTrue(x * v(d) == h(LI(1), a, -a) * v(b) - h(LI(1), b, -a) * v(a))
end

return tests
