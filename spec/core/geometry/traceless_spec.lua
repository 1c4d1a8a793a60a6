-- Tensors that are defined with Traceless = true.
local lu = require("luaunit")
local geometry = require("spec.support.geometry")
local refusal = require("spec.support.refusal")

local tests = {}

function tests.test_traces_vanish_under_any_operator()
  local _ENV = geometry.session()
  DefTensor("T", { a, b, -c, P, Q }, { M, tau }, { Traceless = true })
  for _, x in ipairs {
    shear(a, -a),
    g(a, b) * CD(-c)(shear(-a, -b)),
    T(a, b, -a, P, Q),
    DA(-d)(T(a, b, c, P, -P)),
  } do
    lu.assertTrue(IsZero(x))
  end
  lu.assertFalse(IsZero(shear(a, b) * shear(-a, -b)) or Verify(T(a, b, c, P, Q), 0))
  lu.assertTrue(Verify(g(-a, -b) * T(a, b, c, P, Q), 0) and Verify(k(-P, -Q) * T(a, b, c, P, Q), 0))
end

function tests.test_the_trace_of_a_perturbation_follows_from_that_of_the_metric()
  local _ENV = geometry.session()
  lu.assertFalse(IsZero(dshear(LI(1), a, -a)))
  lu.assertTrue(Verify(dshear(LI(1), a, -a), h(LI(1), a, b) * shear(-a, -b)))
  lu.assertTrue(Verify(g(a, b) * D(shear(-a, -b), tau), shear(a, b) * D(g(-a, -b), tau)))
  DefTensor("T", { a, -b }, M, { Traceless = true })
  DefTensorPerturbation("dT", T)
  lu.assertTrue(IsZero(dT(LI(2), a, -a)))
  refusal(_ENV, "TruncatePerturbation(dshear, 1)", "shear stays traceless")
end

function tests.test_its_field_equation_is_traceless()
  local _ENV = require("luapert").session()
  DefConstantSymbol("N")
  DefManifold("M", N, "a b c d")
  DefMetric(1, "g", { -a, -b }, "CD")
  DefTensor("v", { a }, M)
  DefTensor("S", { -a, -b }, M, Symmetric { 1, 2 }, { Traceless = true })
  DefTensor("T", { -a, -b, -c }, M, Symmetric { 1, 2, 3 }, { Traceless = true })
  local square = Scalar(v(d) * v(-d))
  lu.assertTrue(VarD(S(-a, -b))(S(-a, -b) * v(a) * v(b)) == v(a) * v(b) - g(a, b) * square / N)
  local cube = v(a) * v(b) * v(c)
  lu.assertTrue(
    VarD(T(-a, -b, -c))(T(-a, -b, -c) * cube)
      == cube - 3 * square * Symmetrize(g(a, b) * v(c)) / (N + 2)
  )
  refusal(_ENV, "VarL(g(a, b))(S(a, b) * S(-a, -b))", "S is traceless")
  lu.assertTrue(IsTotalDerivative(CD(a)(S(-a, -b) * v(b))))
end

function tests.test_components_with_a_trace_are_refused()
  local _ENV = geometry.session(2)
  DefChart("Grid", M, "x y")
  SetComponents(g(-a, -b), Grid, Diagonal { 1, x ^ 2 })
  SetComponents(shear(-a, -b), Grid, Diagonal { 1, -x ^ 2 })
  lu.assertTrue(IsZero(Components(shear(a, b) * shear(-a, -b), Grid) - 2))
  SetComponents(shear(-a, -b), Grid, Diagonal { 1, -1 })
  refusal(_ENV, "Components(shear(-a, -b), Grid)", "shear is traceless")
end

function tests.test_a_definition_needs_a_trace_to_take()
  local _ENV = geometry.session()
  refusal(_ENV, 'DefTensor("T", { a, P }, M, { Traceless = true })', "T cannot be traceless")
  refusal(_ENV, 'DefTensor("T", { X, Y }, M, { Traceless = true })', "needs a metric")
  refusal(_ENV, 'DefTensor("T", { a, b }, M, { Traceless = true })', "T must depend on tau")
end

function tests.test_total_derivatives()
  local _ENV = geometry.session(2)
  lu.assertTrue(IsTotalDerivative(RicciScalarCD() + CD(-a)(Sin(s()) * shear(a, b) * w(-b))))
  lu.assertTrue(IsTotalDerivative(RicciScalarCD() + s() * shear(a, b) * RicciCD(-a, -b)))
  lu.assertFalse(IsTotalDerivative(s() + CD(-a)(shear(a, b) * w(-b))))
  lu.assertFalse(IsTotalDerivative(shear(a, b) * w(-a) * w(-b)))
  refusal(_ENV, "IsTotalDerivative(shear(a, b) * D(shear(-a, -b), tau))", "cannot decide", "shear")
end

return tests
