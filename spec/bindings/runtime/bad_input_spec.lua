local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local refuses = require("spec.support.refusal")

local tests = {}

-- Each case is some code, and then what its message must name.
local function refuses_all(cases)
  local _ENV = prelude()
  DefManifold("N", 2, "x y")
  for _, case in ipairs(cases) do
    refuses(_ENV, table.unpack(case))
  end
  lu.assertEquals(#ExpandPerturbation(Perturbation(RicciCD(-a, -b), 2)), 17)
  lu.assertFalse(IsDefined("X"))
end

function tests.test_bad_indices_are_named()
  refuses_all {
    { "v(a) + v(-a)", "{a}", "{-a}" },
    { "Sum { T(a, -b), T(a, -c) }", "{a, -b}", "{a, -c}" },
    { "S(a, a)", "index a" },
    { "v(a) * w(a)", "index a" },
    { "CD(-a)(A(-a))", "a" },
    { "S(a)", "S takes 2 indices", "S(-a, -b)" },
    { "h(-a, -b)", "h(LI(n), -a, -b)" },
    { "h(1, -a, -b)", "label", "not 1" },
    { "h(LI(-1), -a, -b)", "h" },
    { "T(a, nil)", "T expects an index, not nil" },
    { "v(x)", "x", "N" },
    { "delta(-a, x)", "x" },
    { "CD(-x)", "CD", "-x", "N" },
    { "PD(x)(phi())", "metric" },
    { "LieD(A(-a))", "LieD", "{-a}" },
    { "LI(1.5)", "1.5" },
  }
end

function tests.test_slips_of_notation_are_explained()
  refuses_all {
    { "phi * 2", "write phi()" },
    { "-T", "write T(a, -b)" },
    { "g:ToCanonical()", "write g(-a, -b)" },
    { "a + b", "'+'", "the index a" },
    { "CD(-a) * phi()", "CD(-a)" },
    { "CD(phi())", "CD expects an index" },
    { "CD(-a)(phi(), psi())", "CD(-a) takes 1 expression" },
    { "v[a]", "square brackets" },
    { "kappa()", "constants stand bare" },
    { 'phi() * "2"', 'the string "2"' },
    { "phi().x = 1", "cannot be changed" },
    { "Sin(phi(), 1)", "Sin takes 1 argument" },
    { "V()", "V" },
    { "Derivative(1, 0)(U)(phi())", "2 arguments" },
    { "Perturbation(phi(), -1)", "order", "-1" },
    { "Perturbation(phi(), 1, 2)", "at most 2 arguments" },
    { "Sum { phi(), nil, psi() }", "nil" },
  }
end

function tests.test_bad_definitions_are_named()
  refuses_all {
    { 'DefTensor("v", { -a }, M)', "v is already defined" },
    { 'DefTensor("2 X", {}, M)', "2 X" },
    { "DefTensor(g, {}, M)", "the tensor g" },
    { 'DefTensor("X", { a })', "manifold" },
    { 'DefTensor("X", { a, -a }, M)', "index a" },
    { 'DefTensor("X", { a, b }, M, { PrintAS = "x" })', "PrintAS", "PrintAs" },
    { 'DefTensor("X", { a, b }, M, {}, Symmetric { a, b })', "symmetry" },
    { 'DefTensor("X", { a, b }, M, Symmetric { a, c })', "index c" },
    { 'DefTensor("X", { a, b }, M, Symmetric { 1, 3 })', "3" },
    { 'DefTensor("X", { a, b }, M, Symmetric { a, 1 })', "twice" },
    { 'DefTensor("X", { a, x }, M, Symmetric { a, x })', "manifolds" },
    { 'DefTensor("X", {}, M, { WeightOfTensor = phi() })', "constant" },
    { "Symmetric(a, b)", "list" },
    { "Symmetric({ a, b }, { c, d })", "several symmetries" },
    { "RiemannSymmetric { a, b }", "4 slots" },
    { 'DefManifold("X", 2.5, "z")', "dimension" },
    { 'DefMetric(0, "X", { -x, -y }, "D")', "sign" },
    { 'DefMetric(1, "X", { x, y }, "D")', "{x, y}" },
    { 'DefMetric(1, "X", { -x, -y }, "D", { FlatMetric = 1 })', "FlatMetric" },
    { 'DefCovD("X", M, { SymbolOfCovD = { ";" } })', "SymbolOfCovD" },
    { 'DefCovD("X", M, { Torsion = 1 })', "Torsion" },
    { 'DefMetricPerturbation(S, "X", "eps")', "S is not a metric" },
    { "TruncatePerturbation(g, 1)", "g is not" },
  }
end

local function assorted_values(_ENV)
  local other = prelude()
  -- stylua: ignore
  return table.pack(
    nil, false, 0, 2, -1, 1 / 3, 0 / 0, math.mininteger, "", "Z", "a\0b", type, io.stdout, {},
    { a, -b }, { 1, 2 }, { {} }, { Z = 1 }, { phi(), 1 }, a, -a, M, g, h, phi, CD, PD, delta, V, LI,
    LI(1), CD(-a), kappa, phi(), v(a), S(-a, -b), 0 * phi(), Symmetric { 1, 2 }, other.a,
    other.phi()
  )
end

function tests.test_any_value_in_any_place_of_a_definition_gives_a_result_or_an_error()
  local _ENV = prelude()
  local values, serial = assorted_values(_ENV), 0
  for _, code in ipairs {
    "DefTensor(name, { a, b }, M, value)",
    "DefTensor(name, { a, value }, { M, value })",
    "DefTensor(name, { a, b }, M, value, value)",
    "DefTensor(name, { a, b }, M, { Symmetric { a, b }, value })",
    "DefTensor(name, { a, b }, M, GenSet(Cycles({ 1, value })))",
    "DefTensor(name, { a, b }, M, setmetatable({ value }, getmetatable(GenSet())))",
    "DefTensor(name, { a }, M, { PrintAs = value })",
    "DefTensor(name, { a }, M, { WeightOfTensor = value })",
    "DefManifold(name, value, { name .. 'i' })",
    "DefManifold(name, 2, { value })",
    "DefMetric(1, name, { -a, -b }, value, value)",
    "DefCovD(name, M, { SymbolOfCovD = { value, value } })",
    "DefCovD(name, M, { Torsion = value })",
    "DefMetricPerturbation(g, name, value)",
    "DefTensorPerturbation(name, value)",
  } do
    local define = assert(load("local name, value = ... " .. code, "=user", "t", _ENV))
    for i = 1, values.n do
      serial = serial + 1
      local name = "X" .. serial
      local finished, message = pcall(define, name, values[i])
      lu.assertEquals(IsDefined(name), finished, code)
      lu.assertTrue(finished or message:find("^user:1: ") ~= nil, message)
    end
  end
end

return tests
