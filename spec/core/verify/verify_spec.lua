-- Verify against identities from the textbooks, each with a near miss that it must refuse.
local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")

local tests = {}

--- `y` must be nonzero, so that twice it is wrong.
local function assert_identity(x, y)
  lu.assertTrue(x:Verify(y))
  lu.assertFalse(x:Verify(2 * y))
end

local function assert_undecided(reason, x, y)
  lu.assertErrorMsgMatches(".*Verify cannot decide.*" .. reason .. ".*", x.Verify, x, y)
end

function tests.test_numbers_and_constants()
  local _ENV = prelude()
  lu.assertTrue(Verify(0, 0))
  lu.assertTrue(Verify(1 / (kappa - 1) - 1 / (kappa + 1), 2 / (kappa ^ 2 - 1)))
  lu.assertFalse(Verify(kappa, Lambda))
  lu.assertFalse(Verify(Rational("2305843009213693951", 1) * phi(), 0))
end

function tests.test_different_free_indices_are_unequal()
  local _ENV = prelude()
  lu.assertFalse(Verify(v(a), v(b)))
  lu.assertFalse(Verify(v(a), v(-a)))
  lu.assertFalse(Verify(v(a), 0))
  lu.assertFalse(Verify(T(a, b), T(b, a)))
end

function tests.test_cyclic_and_bianchi_identities()
  local _ENV = prelude()
  local R = RiemannCD
  assert_identity(R(a, -b, -c, -d) + R(a, -c, -d, -b), -R(a, -d, -b, -c))
  assert_identity(CD(-a)(R(-b, -c, d, -e)) + CD(-b)(R(-c, -a, d, -e)), -CD(-c)(R(-a, -b, d, -e)))
  assert_identity(2 * CD(a)(RicciCD(-a, -b)), CD(-b)(RicciScalarCD()))
end

function tests.test_commutators_give_curvature_and_torsion()
  local _ENV = prelude(3)
  local function commutator(D, x)
    return D(-a)(D(-b)(x)) - D(-b)(D(-a)(x))
  end
  assert_identity(commutator(CD, A(-c)), RiemannCD(-a, -b, -c, d) * A(-d))
  assert_identity(commutator(ND, v(c)), -RiemannND(-a, -b, -d, c) * v(d))
  assert_identity(commutator(ND, rho()), RiemannND(-a, -b, -c, c) * rho())
  assert_identity(
    commutator(TD, A(-c)),
    RiemannTD(-a, -b, -c, d) * A(-d) - TorsionTD(d, -a, -b) * TD(-d)(A(-c))
  )
end

function tests.test_lie_derivatives()
  local _ENV = prelude()
  assert_identity(LieD(v(a))(g(-a, -b)), CD(-a)(v(-b)) + CD(-b)(v(-a)))
  assert_identity(LieD(v(a))(rho()), PD(-a)(rho() * v(a)))
  assert_identity(Bracket(v(a), w(a))(b), v(a) * ND(-a)(w(b)) - w(a) * ND(-a)(v(b)))
  local along_v, along_w = LieD(V(phi()) * v(a)), LieD(w(a))
  assert_identity(
    along_v(along_w(T(a, -b))) - along_w(along_v(T(a, -b))),
    LieD(Bracket(V(phi()) * v(a), w(a))(c))(T(a, -b))
  )
end

function tests.test_first_perturbations()
  local _ENV = prelude()
  local function h1(...)
    return h(LI(1), ...)
  end
  assert_identity(Perturbation(g(a, b)), -h1(a, b))
  assert_identity(Perturbation(h1(a, b)), h(LI(2), a, b) - 2 * h1(a, c) * h1(-c, b))
  assert_identity(Perturbation(v(-a)), dv(LI(1), -a) + h1(-a, -b) * v(b))
  assert_identity(Perturbation(Detg()), Detg() * h1(a, -a))
  assert_identity(
    Perturbation(RicciScalarCD()),
    CD(-a)(CD(-b)(h1(a, b))) - CD(a)(CD(-a)(h1(b, -b))) - RicciCD(a, b) * h1(-a, -b)
  )
  lu.assertFalse(Verify(Perturbation(w(a)), 0))
  lu.assertFalse(Verify(Perturbation(w(a)) * A(-a), Perturbation(w(-a)) * A(a)))
end

function tests.test_truncations_are_respected()
  local _ENV = prelude()
  local quadratic = 2 * h(LI(1), a, c) * h(LI(1), -c, b)
  lu.assertFalse(Verify(Perturbation(g(a, b), 2), quadratic))
  TruncatePerturbation(h, 1)
  assert_identity(Perturbation(g(a, b), 2), quadratic)
end

function tests.test_labels_tell_fields_apart()
  local _ENV = prelude()
  lu.assertFalse(Verify(xi(LI(1), a), xi(LI(2), a)))
  DefTensorPerturbation("dxi", xi)
  assert_identity(
    Perturbation(xi(LI(2), -a)),
    dxi(LI(1), LI(2), -a) + h(LI(1), -a, -b) * xi(LI(2), b)
  )
end

function tests.test_identities_of_low_dimensions_hold_only_there()
  for _, dimension in ipairs { 2, 3, 4, 5, "dim" } do
    local _ENV = prelude(dimension)
    lu.assertEquals(Verify(EinsteinCD(-a, -b), 0), dimension == 2)
    local gauss_bonnet = KretschmannCD() - 4 * RicciCD(a, b) * RicciCD(-a, -b) + RicciScalarCD() ^ 2
    lu.assertEquals(Verify(gauss_bonnet, 0), dimension == 2 or dimension == 3)
    local square = WeylCD(a, c, d, e) * WeylCD(b, -c, -d, -e)
    local trace = WeylCD(f, c, d, e) * WeylCD(-f, -c, -d, -e)
    lu.assertEquals(Verify(square, g(a, b) * trace / 4), dimension ~= 5 and dimension ~= "dim")
  end
end

function tests.test_a_symbolic_dimension_outgrows_cayley_hamilton()
  for _, dimension in ipairs { 5, "dim" } do
    local _ENV = prelude(dimension)
    local elementary, traces, power = { [0] = 1 }, {}, S(a, -b)
    for order = 1, 6 do
      traces[order] = Scalar(power * delta(-a, b))
      power = ReplaceDummies(ReplaceDummies(power * delta(b, -c)) * S(c, -b))
      local sum = 0
      for step = 1, order do
        sum = sum - (-1) ^ step * elementary[order - step] * traces[step]
      end
      elementary[order] = sum / order
    end
    lu.assertEquals(Verify(elementary[6], 0), dimension == 5)
  end
end

function tests.test_a_symbolic_dimension_passes_zeros_and_poles()
  local _ENV = prelude("dim")
  local zeros = 1
  for root = 1, 12 do
    zeros = zeros * (dim - root)
  end
  lu.assertFalse(Verify(zeros * phi(), 0))
  assert_identity(g(a, b) * g(-a, -b) * phi() / zeros, dim * phi() / zeros)
  assert_identity(SchoutenCD(a, -a), RicciScalarCD() / (2 * dim - 2))
end

function tests.test_the_volume_form_knows_the_sign_of_the_determinant()
  for _, sign in ipairs { -1, 1 } do
    local _ENV = luapert.session()
    DefManifold("M", 3, "a b c d")
    DefMetric(sign, "g", { -a, -b }, "CD")
    assert_identity(epsilong(a, b, c) * epsilong(-a, -b, -d), 2 * sign * delta(c, -d))
    assert_identity(PD(-a)(Sqrt(sign * Detg())), Sqrt(sign * Detg()) * ChristoffelCD(b, -b, -a))
  end
end

function tests.test_any_slot_group()
  local _ENV = prelude(3)
  DefTensor("X", { a, b, c }, M, GenSet(Cycles { 1, 2, 3 }))
  assert_identity(X(a, b, c), X(b, c, a))
  lu.assertFalse(Verify(X(a, b, c), X(b, a, c)))
  DefTensor("Y", { a, b, c, d }, M, GenSet(-Cycles { 1, 2, 3, 4 }))
  assert_identity(Y(a, b, c, d), -Y(b, c, d, a))
  DefTensor("Z", { a, -b }, M, Antisymmetric { 1, 2 })
  assert_identity(Perturbation(Z(a, -b)), -Perturbation(Z(-b, a)))
end

function tests.test_a_large_symmetric_block()
  local _ENV = prelude(2)
  local slots = { a, b, c, d, e, f, i, j, k, l, m, n, p, q }
  DefTensor("X", slots, M, Symmetric(slots))
  assert_identity(X(table.unpack(slots)), X(q, c, b, a, e, d, n, m, l, k, j, i, f, p))
end

function tests.test_several_manifolds()
  local _ENV = prelude(3)
  DefManifold("N", dim, "r s t")
  DefCovD("D", N)
  DefTensor("X", { a, r }, { M, N })
  DefTensor("Y", { -r }, N)
  assert_identity(
    CD(-a)(CD(-b)(X(c, r))) - CD(-b)(CD(-a)(X(c, r))),
    -RiemannCD(-a, -b, -d, c) * X(d, r)
  )
  assert_identity(CD(-a)(D(-s)(X(c, r))), D(-s)(CD(-a)(X(c, r))))
  assert_identity(D(-r)(Y(-s)), PD(-r)(Y(-s)) - ChristoffelD(t, -r, -s) * Y(-t))
  lu.assertTrue(Verify(CD(-a)(Y(-r)), 0))
end

function tests.test_roots_and_functions()
  local _ENV = prelude()
  local x, y = phi(), psi()
  assert_identity(Sqrt(x * y + x) * Sqrt(y), Sqrt(x) * Sqrt(y ^ 2 + y))
  assert_identity((x * y + x) ^ alpha, x ^ alpha * (y + 1) ^ alpha)
  assert_identity(1 / (Sqrt(3) - Sqrt(2)), Sqrt(3) + Sqrt(2))
  assert_identity(Sin(x) ^ 2, 1 - Cos(-x) ^ 2)
  assert_identity(V(2 * CD(a)(RicciCD(-a, -b)) * v(b)), V(CD(-b)(RicciScalarCD()) * v(b)))
  assert_identity(Exp(EinsteinCD(a, -a) * kappa), Exp(-RicciScalarCD()) ^ kappa)
  assert_identity(
    Exp(Perturbation(v(-a)) * w(a)),
    Exp(ExpandPerturbation(Perturbation(v(-a))) * w(a))
  )
  assert_identity(
    Sqrt(4 * x - 3 * EinsteinCD(a, -a) + RicciScalarCD()),
    2 * Sqrt(x + RicciScalarCD())
  )
  lu.assertFalse(Verify(U(x, y), U(y, x)))
  lu.assertFalse(Verify(Exp(x) + Sin(x), Exp(x ^ 2) + Log(y)))
  lu.assertFalse(Verify(Sqrt(x + y), Sqrt(x) + Sqrt(y)))
end

function tests.test_what_it_cannot_decide_is_an_error()
  local _ENV = prelude()
  local x, y = phi(), psi()
  assert_undecided("Log", Log(x * y + x), Log(x) + Log(y + 1))
  assert_undecided("identity", Sin(2 * x), 2 * Sin(x) * Cos(x))
  assert_undecided("sign of a root", Sqrt(x ^ 2 + 2 * x + 1), x + 1)
  assert_undecided("radicand", Sqrt(x) + Sqrt(-x), 0)
  local zero = v(b) * (2 * CD(a)(RicciCD(-a, -b)) - CD(-b)(RicciScalarCD()))
  assert_undecided("singular", 1 / zero, 1)
  DefTensor("X", { a, b, c, d, e, f, i, j, k, l, m, n, p, q }, M)
  assert_undecided("bytes", X(a, b, c, d, e, f, i, j, k, l, m, n, p, q), 0)
  lu.assertTrue(Verify(zero, 0))
end

function tests.test_the_memory_limit_holds()
  local _ENV = prelude()
  local x = Perturbation(RiemannCD(a, b, c, d), 10)
  SetOptions { MemoryLimit = 300000 }
  assert_undecided("MemoryLimit", x, 0)
end

return tests
