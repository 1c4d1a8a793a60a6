return {
  title = "Coefficients and series",
  entries = {
    {
      name = "Coefficient",
      params = { { "x", "Expression|table" }, { "variable", "any" }, { "n?", "integer" } },
      returns = "Expression|table",
      text = [[
What multiplies the `n`-th power of a variable; `n` is 1 by default, and may be negative. A variable
is a constant, a coordinate, a scalar field such as `phi()`, or a function's value such as
`V(phi())` or `D(P(theta), theta)`. Its derivatives and perturbations count as other variables. It
is an error if the variable stands in a function, a root, an exponent or a sum in a denominator: use
`Series` first. For `Sin(theta)` or `Cos(theta)`, multiple angles are expanded, and the square of
the other function is written in this one. For `Exp(I * theta)`, the sines and cosines of the angle
are written as exponentials. `x` may be a table of components.

The variable may also be the name of an unknown function that has the same arguments throughout, or
tensors with indices, such as `v(a)` or `CD(a)(CD(-a)(phi()))`. Indices that are free in `x` must
match as they are written. If none is, the result is that of `IndexCoefficient`.]],
      example = [[print(Coefficient((phi() + eps * psi()) ^ 3, eps, 2)) --> 3 φ ψ²]],
    },
    {
      name = "IndexCoefficient",
      params = { { "x", "Expression|table" }, { "tensor", "Expression" } },
      returns = "Expression|table",
      text = [[
The tensor that multiplies `tensor` in `x`, however its indices are placed and contracted there. The
result has the symmetries of `tensor`, and its indices in the opposite positions, so they must not
be free in `x`. Terms without the tensor are dropped, and its derivatives count as other tensors. It
is an error if `x` is not linear in it.]],
      example = [[print(IndexCoefficient(phi() * S(c, -c) + psi(), S(-a, -b))) --> φ g^ab]],
    },
    {
      name = "Series",
      params = {
        { "x", "Expression|table" },
        { "variable", "Expression" },
        { "n", "integer" },
        { "options?", "table" },
      },
      returns = "Expression|table",
      text = [[
The Taylor or Laurent series of `x` about zero, up to and including the `n`-th power of a variable,
as an ordinary expression. It expands denominators, roots, exponents and the arguments of functions.
A branch point or an essential singularity in any factor is an error, as is a Lie derivative whose
vector depends on the variable other than through a constant factor. `x` may be a table of
components. The series of a value prints order by order.

The option `At` gives another point. At `Infinity` or `-Infinity` the series keeps the powers down
to `variable^-n`, and may hold the logarithm of the variable.]],
      example = [[print(Series(Sqrt(1 + eps * phi()), eps, 2)) --> 1 + 1/2 ε φ - 1/8 ε² φ²]],
    },
    {
      name = "Collect",
      params = { { "x", "Expression" }, { "...", "any" } },
      returns = "Expression",
      text = [[
The same value as `x`, which prints in every format grouped by ascending powers of the variables.
The name of an unknown function or a tensor groups by it and by each of its derivatives. A tensor
with indices groups by each way in which it stands. What is computed from the result forgets the
grouping.]],
      example = [[print(Collect(Perturbed(phi() * psi(), 1), eps)) --> φ ψ + ε (dφ₁ ψ + dψ₁ φ)]],
    },
    {
      name = "CollectTensors",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = [[
The contracted, canonical form of `x`, which prints with each product of indexed tensors once,
times the sum of the scalars that multiply it.]],
      example = [[print(CollectTensors(phi() * v(a) + psi() * v(a) + w(a))) --> w^a + (φ + ψ) v^a]],
    },
  },
}
