return {
  title = "Variation and ansätze",
  entries = {
    {
      name = "VarL",
      params = { { "field", "Expression" }, { "derivative?", "Connection" } },
      returns = "fun(L: Expression): Expression",
      text = [[
The function that takes a scalar L to δ(√|g| L)/δfield / √|g|. The field is one tensor with its
indices: the metric in either position, a matter field, `h(LI(1), -a, -b)`, or the Christoffel
symbol of a connection with no metric. The result has those indices in the opposite positions,
and the field's slot symmetries. No perturbation need be declared, and any in L is expanded
first.

Every other field is held fixed **in its natural positions**, those of its `DefTensor`. So
declare Maxwell's tensor with lower indices, or write it with a potential. Assumptions act on
the result; an L that an assumption has changed cannot be varied by a field that it constrains.
`derivative` picks the metric where the field lies on several manifolds.]],
      example = [[
print(VarL(g(a, b))(RicciScalarCD()) == EinsteinToRicci(EinsteinCD(-a, -b))) --> true
print(VarL(g(a, b))(A(-c) * A(c)) == A(-a) * A(-b) - g(-a, -b) * A(-c) * A(c) / 2) --> true]],
    },
    {
      name = "VarD",
      params = { { "field", "Expression" }, { "derivative?", "Connection" } },
      returns = "fun(L: Expression): Expression",
      text = [[
Like `VarL`, with no volume element supplied: it gives the E of δL = E δfield + ∇ₐVᵃ, where ∇ is
`derivative`, by default the metric's. For a density of weight 1, such as `Sqrt(-Detg()) * L`,
it drops true divergences ∂ₐVᵃ whatever the derivative, and so keeps the terms that torsion
adds. For an unknown function of coordinates, such as `u(t, r)`, L is a value and E is its
Euler-Lagrange expression.]],
      example = [[print(VarD(phi(), CD)(CD(-a)(phi()) * v(a)) == -CD(-a)(v(a))) --> true]],
    },
    {
      name = "IsTotalDerivative",
      params = { { "L", "Expression" } },
      returns = "boolean",
      text = [[
Whether a density of weight 1, or a scalar times √|g|, is locally a divergence: whether the
equations of all its fields vanish, the metric's included. So it is true of the Gauss-Bonnet
term in four dimensions. Under assumptions it is also true if `IntegrateByParts` gives zero. On
several manifolds, that alone decides. A value is tested as it is, with no √|g|, and its fields are
its unknown functions.]],
      example = [[print(IsTotalDerivative(CD(-a)(phi() * v(a)))) --> true]],
    },
    {
      name = "SortCovDs",
      params = { { "x", "Expression" }, { "derivative?", "Connection" } },
      returns = "Expression",
      text = [[
Puts neighbouring derivatives of one connection in order, and adds the terms in curvature and
torsion. From the inside, the order is: divergences, free indices as the manifold lists them,
other dummies. Terms that differ only in the order of their derivatives get the same one, which
takes a search through the orders of those dummies. The result is contracted and canonical.]],
      example = [[
local x = CD(-b)(CD(-a)(v(b)))
print(SortCovDs(x) == CD(-a)(CD(-b)(v(b))) + RicciCD(-a, -b) * v(b)) --> true]],
    },
    {
      name = "CommuteCovDs",
      params = { { "x", "Expression" }, { "derivative", "Connection" }, { "indices", "Index[]" } },
      returns = "Expression",
      text = [[
For the indices `{ a, b }`, writes each ∇_b ∇_a as ∇_a ∇_b plus curvature and torsion; if `x`
has none, it does the reverse. Their positions do not matter. Dummies have no names, so an index
that is not free in `x` stands for any dummy. Arguments of functions and powers stay as they
are.]],
      example = [[
local x = CD(-a)(CD(-b)(A(-c)))
local commuted = CD(-b)(CD(-a)(A(-c))) + RiemannCD(-a, -b, -c, d) * A(-d)
print(CommuteCovDs(x, CD, { -b, -a }) == commuted) --> true]],
    },
    {
      name = "AllContractions",
      params = { { "x", "Expression" }, { "indices?", "Index[]" } },
      returns = "Expression[]",
      text = [[
The ways to contract the free indices of one term with the metric that differ by slot symmetries
and do not vanish, each with the coefficient 1. They are scalars, or have the free `indices`,
which may stand on metrics too. `IndependentTerms` then removes those that other identities
relate.]],
      example = [[
print(#AllContractions(RiemannCD(a, b, c, d) * RiemannCD(e, f, i, j))) --> 4
print(#AllContractions(RiemannCD(a, b, c, d), { -a, -b })) --> 2]],
    },
    {
      name = "MakeAnsatz",
      params = { { "terms", "Expression[]" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
The sum of the terms, each times a new constant. These are defined in the session as `C1`, `C2`
and so on, passing over names that are in use. The option `ConstantPrefix` replaces the `C`.]],
      example = [[print(MakeAnsatz { v(a), w(a) } == C1 * v(a) + C2 * w(a)) --> true]],
    },
    {
      name = "SolveConstants",
      params = { { "x", "Expression|Expression[]" }, { "unknowns?", "Expression[]" } },
      returns = "table?",
      text = [[
The rules for `ReplaceAll` that make `FullSimplification` of `x`, or of each in a list, vanish;
`nil` if there are none. The unknowns are by default the constants of `MakeAnsatz`, and `x` must
be linear in them. Earlier ones stay free where there is a choice. Other constants, such as the
dimension, are taken to be generic: the solution may divide by a polynomial in them. Lie and
covariant derivatives count as independent, so pass a `GaugeChange` through `LieDToCovD` first.]],
      example = [[
local x = MakeAnsatz { S(-a, -b), g(-a, -b) * S(c, -c) }
print(ReplaceAll(C2, SolveConstants(x * g(a, b))) == -C1 / 4) --> true]],
    },
  },
}
