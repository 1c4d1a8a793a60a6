---@type ReferenceArea
return {
  title = "Expressions",
  text = [[
Expressions are immutable. A number or a constant may stand wherever one may, and a command whose
first argument is an expression is also a method: `x:ToCanonical()`. A command that transforms or
prints an expression also takes a table of components, or any nested lists, and acts on each entry.

| Written | Means |
|---|---|
| `T(a, -b)`, `phi()`, `kappa` | A tensor, a scalar field and a constant. |
| `x + y`, `x - y`, `-x` | Terms must have the same free indices and weight. |
| `x * y` | Contracts the free indices that the two share. Dummies never clash. |
| `x / y`, `x ^ y` | The denominator, the base and the exponent are scalars. |
| `x == y` | Whether `ToCanonical(ContractMetric(x - y))` is zero. |
| `#x`, `x[i]`, `ipairs(x)` | The number of terms, and the terms in printing order. |

`v(a) * A(-a) * w(a)` is an error, since the order of the factors would decide its meaning: a chain
of `*` remembers the names that it contracted. Any other operation forgets them.

A loop of `s = s + t` takes about linear time, even if it reads `#s`. `==` is false where the free
indices differ.

All arithmetic is exact. A float is taken if it is an integer below 2^53, or the nearest double to a
fraction with terms up to 10^6, as `1/3` and `0.1` are. For terms up to 10^4 it may be off by a few
roundings, as `1 - 1/3` is. Any other is an error. Lua's own integers wrap around at 2^63 before the
library sees them, so start a large product with `Rational`.
]],
  entries = {
    {
      name = "LI",
      params = { { "n", "integer" }, { "...", "integer" } },
      returns = "Label",
      text = [[
A label: an integer argument of a tensor that is not an index, such as the order of a perturbation.
Bare `LI` marks the place of one in `DefTensor`. With several perturbative parameters, `LI(m, n)` is
one label that holds an order in each.
]],
      example = [[print(h(LI(0), -a, -b) == g(-a, -b)) --> true]],
    },
    {
      name = "delta",
      params = { { "a", "Index" }, { "b", "Index" } },
      returns = "Expression",
      text = "The identity, which contracts with no command. Its trace is the dimension.",
      example = [[print(delta(-a, b) * delta(-b, a)) --> 4]],
    },
    {
      name = "Gdelta",
      params = { { "...", "Index" } },
      returns = "Expression",
      text = [[
The generalised delta: the determinant of the deltas between the first half of its indices and the
second half. It is expanded only when its value is needed, and until then `*` and `/` gather its
other factors, so that their symmetries merge its n! terms on the way. Such a product comes out
contracted and canonical. In a product of two, the second is expanded at once.]],
      example = [[
print(Gdelta(a, b, -c, -d) == delta(a, -c) * delta(b, -d) - delta(a, -d) * delta(b, -c)) --> true
print(Gdelta(a, b, -c, -d) * RiemannCD(-a, -b, c, d) / 2 == RicciScalarCD()) --> true]],
    },
    {
      name = "ExpandGdelta",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Returns `x`. It serves scripts from xAct, where `Gdelta` does not expand by itself.",
      example = [[print(ExpandGdelta(Gdelta(a, b, -a, -b))) --> 12]],
    },
    {
      name = "Rational",
      params = { { "p", "integer|string" }, { "q?", "integer|string" } },
      returns = "Expression",
      text = "The exact number p/q. Each of the two is an integer or a digit string of any length.",
      example = [[print(Rational("100000000000000000000", 3) * 6) --> 200000000000000000000]],
    },
    {
      name = "Sum",
      params = { { "terms", "Expression[]" } },
      returns = "Expression",
      text = "Adds a list of expressions. An empty list gives 0.",
      example = [[print(Sum { v(a), w(a), -v(a) } == w(a)) --> true]],
    },
    {
      name = "IsZero",
      params = { { "x", "Expression|table" } },
      returns = "boolean",
      text = [[
Whether `ToCanonical(ContractMetric(x))` is zero. Lua never lets a library see `x == 0`, which is
always false. Identities of several terms, such as Bianchi's, are not used. A table of components
is zero if every entry is.
]],
      example = [[print(IsZero(MaxwellF(a, b) * S(-a, -b))) --> true]],
    },
    {
      name = "Scalar",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "A scalar whose contracted names may be used again in the same product.",
      example = [[print(FreeIndices(Scalar(v(a) * A(-a)) * w(a))[1]) --> a]],
    },
    {
      name = "ReplaceDummies",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "As `Scalar`, for an expression that may have free indices.",
      example = [[print(#FreeIndices(ReplaceDummies(T(b, -a) * v(a)) * w(a))) --> 2]],
    },
    {
      name = "NoScalar",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Returns `x`. It is accepted for scripts ported from xAct.",
      example = [[print(NoScalar(Scalar(v(a) * v(-a))) == v(b) * v(-b)) --> true]],
    },
    {
      name = "Derivative",
      params = { { "...", "integer" } },
      returns = "fun(f: ScalarFunction): ScalarFunction",
      text = "`Derivative(1, 0)(U)` is the function `U` differentiated once in its first argument.",
      example = [[
local slope = Derivative(1, 0)(U)(phi(), kappa)
print(Perturbation(U(phi(), kappa)):ExpandPerturbation() == slope * dphi(LI(1))) --> true
]],
    },
    {
      name = "PD",
      params = { { "a", "Index" } },
      returns = "fun(x: Expression): Expression",
      text = [[
`PD(-a)(x)` is the partial derivative. Like every derivative it is linear and obeys the Leibniz and
chain rules with no command. Index positions under it are frozen, and `PD(a)` is short for an
inverse metric times the lower form.
]],
      example = [[print(PD(-a)(v(a)) == PD(a)(v(-a))) --> false]],
    },
    {
      name = "LieD",
      params = { { "vector", "Expression" } },
      returns = "fun(x: Expression): Expression",
      text = [[
`LieD(v(a))(x)` is the Lie derivative along a vector with one upper index, whose name does not
matter. Index positions under it are frozen.
]],
      example = [[print(LieD(v(a))(phi() ^ 2) == 2 * phi() * LieD(v(b))(phi())) --> true]],
    },
    {
      name = "Bracket",
      params = { { "v", "Expression" }, { "w", "Expression" } },
      returns = "fun(a: Index): Expression",
      text = "`Bracket(v(a), w(a))(b)` is the Lie bracket of two vectors, with the index `b`.",
      example = [[print(Bracket(v(a), w(a))(b) == -Bracket(w(a), v(a))(b)) --> true]],
    },
  },
}
