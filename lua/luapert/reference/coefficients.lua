return {
  title = "Coefficients and series",
  entries = {
    {
      name = "Coefficient",
      params = { { "x", "Expression|table" }, { "variable", "Expression" }, { "n?", "integer" } },
      returns = "Expression|table",
      text = [[
What multiplies the `n`-th power of a variable; `n` is 1 by default, and may be negative. A variable
is a constant, a coordinate, a scalar field such as `phi()`, or a function's value such as
`V(phi())` or `D(P(theta), theta)`. Its derivatives and perturbations count as other variables. It
is an error if the variable stands in a function, a root, an exponent or a sum in a denominator: use
`Series` first. For `Sin(theta)`, cos²θ counts as 1 − sin²θ, and the other way round. `x` may be a
table of components.]],
      example = [[print(Coefficient((phi() + eps * psi()) ^ 3, eps, 2)) --> 3 φ ψ²]],
    },
    {
      name = "Series",
      params = { { "x", "Expression|table" }, { "variable", "Expression" }, { "n", "integer" } },
      returns = "Expression|table",
      text = [[
The Taylor or Laurent series of `x` about zero, up to and including the `n`-th power of a variable,
as an ordinary expression. It expands denominators, roots, exponents and the arguments of functions.
A branch point or an essential singularity in any factor is an error, as is a Lie derivative whose
vector depends on the variable other than through a constant factor. `x` may be a table of
components. The series of a value prints order by order.]],
      example = [[print(Series(Sqrt(1 + eps * phi()), eps, 2)) --> 1 + 1/2 ε φ - 1/8 ε² φ²]],
    },
    {
      name = "Collect",
      params = { { "x", "Expression" }, { "...", "Expression|Expression[]" } },
      returns = "Expression",
      text = [[
The same value as `x`, which prints in every format grouped by ascending powers of the variables.
What is computed from it prints term by term again.]],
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
