-- Vertex and Propagator.
local lu = require("luaunit")

local tests = {}

local function flat(dimension)
  local _ENV = require("luapert").session()
  for _, name in ipairs { "dim", "m", "mu", "xi", "n" } do
    DefConstantSymbol(name)
  end
  DefManifold("M", dimension or dim, "a b c d e f")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefMetricPerturbation(g, "h", "eps")
  for _, name in ipairs { "p", "q", "r", "k", "A", "u" } do
    DefTensor(name, { -a }, M)
  end
  DefTensor("phi", {}, M)
  DefTensor("psi", {}, M)
  DefScalarFunction("V")
  function dot(x, y)
    return Scalar(x(f) * y(-f))
  end
  function H(first, second)
    return h(LI(1), first, second)
  end
  function F(first, second)
    return CD(first)(A(second)) - CD(second)(A(first))
  end
  function kinetic(x)
    return -CD(a)(x) * CD(-a)(x) / 2
  end
  maxwell = -F(a, b) * F(-a, -b) / 4
  einstein = Perturbation(Sqrt(-Detg()) * RicciScalarCD(), 2) / Sqrt(-Detg())
  return _ENV
end

local function assert_same(x, y)
  lu.assertTrue(x == y or x:Verify(y), ("%s is not %s"):format(x, y))
end

function tests.test_a_vertex_takes_the_terms_of_its_own_degree()
  local _ENV = flat()
  local L = kinetic(phi()) - m * phi() ^ 3 / 6 - mu * phi() ^ 4 / 24 + psi() * phi() ^ 2
  local P, Q, R = { phi(), p }, { phi(), q }, { phi(), r }
  assert_same(Vertex(L, { P, Q }), dot(p, q))
  assert_same(Vertex(L, { P, Q, R }), -m)
  assert_same(Vertex(L, { P, Q, R, { phi(), k } }), -mu)
  lu.assertTrue(IsZero(Vertex(L, { P, Q, { psi(), r } }) - 2))
  lu.assertTrue(IsZero(Vertex(L, { P })))
  assert_same(Vertex(L, { P, Q }, { Background = { psi } }), dot(p, q) + 2 * psi())
  assert_same(Vertex(L, { P, { phi(), -p(a) - 2 * q(a) } }), -dot(p, p) - 2 * dot(p, q))
end

function tests.test_functions_and_roots_are_expanded()
  local _ENV = flat()
  local legs = { { phi(), p }, { phi(), q }, { phi(), r }, { phi(), k } }
  local pairings = dot(p, q) * dot(r, k) + dot(p, r) * dot(q, k) + dot(p, k) * dot(q, r)
  assert_same(Vertex(-Sqrt(1 - 2 * kinetic(phi())), legs), pairings)
  assert_same(Vertex(V(m + 2 * phi()), legs), 16 * Derivative(4)(V)(m))
  assert_same(Vertex(Exp(I * m * phi() / 2) + 1 / (mu - phi()), legs), m ^ 4 / 16 + 24 / mu ^ 5)
  assert_same(
    Vertex(m * Cos(phi()) ^ 2 + (1 + phi()) ^ n, { legs[1], legs[2] }),
    n * (n - 1) - 2 * m
  )
  assert_same(Vertex(V(phi(), psi()), { legs[1], { psi(), q } }), Derivative(1, 1)(V)(0, 0))
  for _, L in ipairs { 1 / phi(), Sqrt(phi() ^ 4 + phi() ^ 6), Abs(phi()) } do
    lu.assertErrorMsgContains("no Taylor series", Vertex, L, { legs[1], legs[2] })
  end
  lu.assertError(Vertex, Log(phi()), legs)
end

function tests.test_the_background_of_a_perturbation_stays()
  local _ENV = flat()
  DefTensorPerturbation("dphi", phi)
  TruncatePerturbation(h, 0)
  local L, leg = Perturbed(kinetic(phi()) - V(phi()), 2) / eps ^ 2, dphi(LI(1))
  assert_same(Propagator(L, { leg, leg }, p), -1 / (dot(p, p) + Derivative(2)(V)(phi())))
end

function tests.test_a_graviton_couples_to_the_stress_tensor()
  local _ENV = flat(4)
  local L = Perturbation(Sqrt(-Detg()) * (kinetic(phi()) - m ^ 2 * phi() ^ 2 / 2))
  local expected = (g(a, b) * (dot(p, q) - m ^ 2) - p(a) * q(b) - q(a) * p(b)) / 2
  assert_same(Vertex(L, { { H(-a, -b), k }, { phi(), p }, { phi(), q } }), expected)
end

function tests.test_scalar_electrodynamics()
  local _ENV = flat()
  DefTensor("chi", {}, M, { Dagger = "Complex" })
  local covariant = PD(-a)(chi()) - I * mu * A(-a) * chi()
  local L = maxwell - covariant * g(a, b) * (PD(-b)(chiDagger()) + I * mu * A(-b) * chiDagger())
  local vertex = Vertex(L, { { chi(), p }, { chiDagger(), q }, { A(-a), k } })
  assert_same(vertex, mu * (p(a) - q(a)))
  assert_same(Propagator(L, { chi(), chiDagger() }, p), -1 / dot(p, p))
  lu.assertTrue(IsZero(Propagator(L, { chi(), chi() }, p)))
end

function tests.test_gluons()
  local _ENV = flat()
  DefVBundle("Adjoint", M, n, "P Q R S")
  DefMetric(1, "K", { -P, -Q })
  DefTensor("C", { P, Q, R }, {}, Antisymmetric { P, Q, R })
  DefTensor("B", { P, -a }, M)
  local function G(colour, x, y)
    return CD(x)(B(colour, y)) - CD(y)(B(colour, x)) + C(colour, -Q, -R) * B(Q, x) * B(R, y)
  end
  local L = -G(P, a, b) * G(-P, -a, -b) / 4 - CD(a)(B(P, -a)) * CD(b)(B(-P, -b)) / 2
  local cyclic = g(a, b) * (p(c) - q(c)) + g(b, c) * (q(a) - r(a)) + g(c, a) * (r(b) - p(b))
  local legs = { { B(-P, -a), p }, { B(-Q, -b), q }, { B(-R, -c), r } }
  assert_same(Vertex(L, legs), I * C(P, Q, R) * cyclic)
  assert_same(Propagator(L, { B(P, -a), B(Q, -b) }, p), -K(P, Q) * g(-a, -b) / dot(p, p))
end

function tests.test_the_potential_of_a_connection_is_a_field()
  local _ENV = flat(4)
  DefVBundle("E", M, n, "P Q R S")
  DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD })
  DefTensor("x", { P }, M)
  DefTensor("y", { -P }, M)
  local legs = { { x(P), p }, { y(-Q), q }, { AChristoffelDA(R, -a, -S), k } }
  local vertex = Vertex(DA(a)(x(P)) * DA(-a)(y(-P)), legs)
  assert_same(vertex, I * (q(a) - p(a)) * delta(-R, Q) * delta(-P, S))
  lu.assertErrorMsgContains("a metric on E", Propagator, x(P) * y(-P), { x(P), y(-Q) }, p)
end

-- Contracting the legs with tensors must give the Lagrangian back, whatever their symmetry.
function tests.test_legs_have_the_symmetry_of_their_fields()
  local _ENV = flat()
  local symmetries = {
    RiemannSymmetric { a, b, c, d },
    Symmetric { a, b, c, d },
    Antisymmetric { a, b, c },
    GenSet(Cycles { 1, 2, 3, 4 }),
    GenSet(-Cycles({ 1, 3 }, { 2, 4 })),
  }
  for i, symmetry in ipairs(symmetries) do
    local T = DefTensor("T" .. i, { a, b, c, d }, M, symmetry)
    local L = T(a, b, c, d) * T(-a, -c, -d, -b) + T(a, b, c, -a) * T(-b, d, -c, -d)
    local vertex = Vertex(L, { { T(a, b, c, d), p }, { T(a1, b1, c1, d1), q } })
    assert_same(vertex * T(a, b, c, d) * T(a1, b1, c1, d1), 2 * L)
    assert_same(vertex * T(a1, b1, c1, d1), VarD(T(a, b, c, d))(L))
  end
end

function tests.test_the_legs_of_a_vertex_commute()
  local _ENV = flat()
  local L = Perturbation(Sqrt(-Detg()) * RicciScalarCD(), 4)
  local legs = { { H(a, b), p }, { H(-c, d), q }, { H(-e, -f), r }, { H(a1, b1), k } }
  lu.assertTrue(Vertex(L, legs) == Vertex(L, { legs[3], legs[4], legs[2], legs[1] }))
end

function tests.test_the_propagators_of_photons()
  local _ENV = flat()
  local ends, square = { A(-a), A(-b) }, dot(p, p)
  local covariant = maxwell - Scalar(CD(a)(A(-a))) ^ 2 / (2 * xi)
  local expected = -(g(-a, -b) - (1 - xi) * p(-a) * p(-b) / square) / square
  assert_same(Propagator(covariant, ends, p), expected)
  expected = -(g(-a, -b) + p(-a) * p(-b) / m ^ 2) / (square + m ^ 2)
  assert_same(Propagator(maxwell - m ^ 2 * dot(A, A) / 2, ends, p), expected)
  expected = g(-a, -b)
    - (p(-a) * u(-b) + u(-a) * p(-b)) / dot(p, u)
    + (dot(u, u) + xi * square) * p(-a) * p(-b) / dot(p, u) ^ 2
  local axial = maxwell - dot(u, A) ^ 2 / (2 * xi)
  assert_same(Propagator(axial, ends, p, { Background = { u } }), -expected / square)
end

-- Hinterbichler, arXiv:1105.3735.
function tests.test_the_propagators_of_gravitons()
  for _, dimension in ipairs { false, 3, 4 } do
    local _ENV = flat(dimension)
    local N, ends = dimension or dim, { H(-a, -b), H(-c, -d) }
    local function spin_two(P, trace)
      return (P(-a, -c) * P(-b, -d) + P(-a, -d) * P(-b, -c)) / 2 - P(-a, -b) * P(-c, -d) / trace
    end
    local function gauge(index)
      return CD(f)(H(-f, index)) - CD(index)(H(f, -f)) / 2
    end
    local function massive(x, y)
      return g(x, y) + p(x) * p(y) / m ^ 2
    end
    assert_same(
      Propagator(einstein - gauge(a) * gauge(-a), ends, p),
      -spin_two(g, N - 2) / dot(p, p)
    )
    local mass = m ^ 2 * (H(a, b) * H(-a, -b) - Scalar(H(a, -a)) ^ 2) / 2
    assert_same(
      Propagator(einstein - mass, ends, p),
      -spin_two(massive, N - 1) / (dot(p, p) + m ^ 2)
    )
    lu.assertErrorMsgContains("gauge symmetry", Propagator, einstein, ends, p)
  end
end

function tests.test_fields_may_mix()
  local _ENV = flat()
  local L = kinetic(phi()) + kinetic(psi()) - m * phi() * psi()
  assert_same(Propagator(L, { phi(), psi() }, p), m / (dot(p, p) ^ 2 - m ^ 2))
  local gradient = CD(-a)(phi()) - m * A(-a)
  L = maxwell - gradient * (CD(a)(phi()) - m * A(a)) / 2
  lu.assertErrorMsgContains("gauge symmetry", Propagator, L, { phi(), phi() }, p)
  L = L - Scalar(CD(a)(A(-a))) ^ 2 / (2 * xi)
  local function entry(x, y)
    return Vertex(L, { { x, p }, { y, -p(a) } })
  end
  local one = entry(phi(), phi()) * Propagator(L, { phi(), phi() }, p)
    + entry(phi(), A(-b)) * Propagator(L, { A(-b), phi() }, p)
  assert_same(one, m / m)
end

function tests.test_a_propagator_inverts_a_vertex_with_a_volume_form()
  local _ENV = flat(3)
  local L = maxwell + m * epsilong(a, b, c) * A(-a) * CD(-b)(A(-c)) - Scalar(CD(a)(A(-a))) ^ 2
  local vertex = Vertex(L, { { A(-a), p }, { A(-b), -p(a) } })
  assert_same(vertex * Propagator(L, { A(-b), A(-c) }, p), delta(a, -c))
end

function tests.test_forms_and_traceless_fields()
  local _ENV = flat()
  DefTensor("B", { -a, -b }, M, Antisymmetric { -a, -b })
  DefTensor("S", { -a, -b }, M, Symmetric { -a, -b }, { Traceless = true })
  local L = -CD(c)(B(a, b)) * CD(-c)(B(-a, -b)) / 2 - CD(c)(S(a, b)) * CD(-c)(S(-a, -b)) / 2
  local straight, crossed = g(a, c) * g(b, d) / 2, g(a, d) * g(b, c) / 2
  assert_same(Propagator(L, { B(a, b), B(c, d) }, p), (crossed - straight) / dot(p, p))
  local projector = straight + crossed - g(a, b) * g(c, d) / dim
  assert_same(Propagator(L, { S(a, b), S(c, d) }, p), -projector / dot(p, p))
end

function tests.test_bad_input_is_refused()
  local _ENV = flat(4)
  DefTensor("T", { a, b }, M)
  local L, fails = kinetic(phi()), lu.assertErrorMsgContains
  fails("a list of legs", Vertex, L, {})
  fails("a list of legs", Vertex, L, { phi(), p })
  fails("a field with its indices", Vertex, L, { { phi, p } })
  fails("symbol of a vector", Vertex, L, { { phi(), T } })
  fails("symbol of a vector", Vertex, L, { { phi(), phi() * p(a) } })
  fails("symbol of a vector", Propagator, L, { phi(), phi() })
  fails("on two legs", Vertex, L, { { A(a), p }, { A(-a), q } })
  fails("on two legs", Propagator, maxwell, { A(a), A(a) }, p)
  fails("take its perturbation", Vertex, L, { { g(a, b), p } })
  fails("cannot be a momentum", Vertex, L, { { A(a), A } })
  fails("must be a scalar", Vertex, A(a), { { A(b), p } })
  fails("only option", Vertex, L, { { phi(), p } }, { Backgrounds = {} })
  fails("two fields", Propagator, L, { phi() }, p)
  fails("no quadratic term", Propagator, L, { psi(), psi() }, p)
  L = maxwell + T(a, b) * A(-a) * A(-b)
  fails("stand on T", Propagator, L, { A(a), A(b) }, p, { Background = { T } })
end

return tests
