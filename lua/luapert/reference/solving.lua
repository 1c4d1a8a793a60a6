return {
  title = "Solving",
  entries = {
    {
      name = "Solve",
      params = { { "equations", "Expression|table" }, { "unknowns", "Expression|Expression[]" } },
      returns = "table[]",
      text = [[
The list of all solutions, each a list of rules for `ReplaceAll`. An equation is an expression that
vanishes, and a table of components counts as its entries. An unknown is a constant, a coordinate,
an unknown function or a tensor, with any derivatives; its other derivatives count as known. Earlier
unknowns stay free, unless that would mean dividing by an unknown. Everything else is taken to be
generic. Complex roots are included, except for an unknown with a declared sign.

It solves linear systems, and those that factor into linear and quadratic equations. Tensors with
free indices must stand linearly, and cannot be listed together with scalars. Anything else is an
error, so an empty list means that there is no solution.]],
      example = [[
local rules = Solve({ kappa + alpha - 3, kappa - alpha - 1 }, { kappa, alpha })[1]
print(ReplaceAll(kappa, rules)) --> 2]],
    },
    {
      name = "Limit",
      params = {
        { "x", "Expression|table" },
        { "variable", "Expression" },
        { "point", "Expression|number" },
      },
      returns = "Expression|table",
      text = [[
The limit at a point, from both sides, or at `Infinity` or `-Infinity`. It takes whatever has a
series there, and at infinity also rational functions of exponentials, with sines and cosines in the
numerator. It is an error if the limit is infinite, does not exist, or cannot be found.]],
      example = [[print(Limit(Sin(3 * kappa) / kappa, kappa, 0)) --> 3]],
    },
    {
      name = "Integrate",
      params = {
        { "x", "Expression|table" },
        { "variable", "Expression" },
        { "from?", "Expression|number" },
        { "to?", "Expression|number" },
      },
      returns = "Expression|table",
      text = [[
An antiderivative, or the integral between two ends, which may be `Infinity` or `-Infinity`. It
takes rational functions whose denominators factor into linear and quadratic parts, polynomials in
the variable and in sines, cosines and exponentials of linear arguments, and derivatives of
expressions in unknown functions. Anything else is an error, as is an integral that diverges or that
may have a pole in its range.]],
      example = [[print(Integrate(Sin(kappa) ^ 3, kappa, 0, Pi)) --> 4/3]],
    },
    {
      name = "Infinity",
      text = "The point at infinity, for `Series`, `Limit` and `Integrate`. It is `math.huge`.",
      example = [[print(Limit(2 * kappa / (kappa + 1), kappa, Infinity)) --> 2]],
    },
    {
      name = "Factor",
      params = { { "x", "Expression|table" } },
      returns = "Expression|table",
      text = [[
The same value as `x`, which prints as one product of factors if it has no indices. What is computed
from it prints in the usual way again.]],
      example = [[print(Factor(phi() ^ 2 - 1)) --> (φ - 1) (φ + 1)]],
    },
    {
      name = "Numerator",
      params = { { "x", "Expression|table" } },
      returns = "Expression|table",
      text = [[
The numerator of `x`, once that is one fraction in lowest terms. It has the free indices.]],
      example = [[print(Numerator(1 / phi() + 1 / psi())) --> φ + ψ]],
    },
    {
      name = "Denominator",
      params = { { "x", "Expression|table" } },
      returns = "Expression|table",
      text = [[
The denominator that goes with `Numerator`: all that has a negative exponent, numbers included.]],
      example = [[print(Denominator(v(a) / (2 * phi()))) --> 2 φ]],
    },
    {
      name = "Det",
      params = { { "matrix", "table" } },
      returns = "Expression",
      text = "The determinant of a square matrix of scalars, given as a list of rows.",
      example = [[print(Det { { 1, 2 }, { 3, 4 } }) --> -2]],
    },
    {
      name = "Inverse",
      params = { { "matrix", "table" } },
      returns = "table",
      text = "The inverse of a square matrix of scalars. It is an error if the matrix is singular.",
      example = [[print(Inverse({ { 1, kappa }, { 0, 1 } })[1][2]) --> -κ]],
    },
    {
      name = "Transpose",
      params = { { "components", "table" } },
      returns = "table",
      text = "A table of components with its first two slots exchanged.",
      example = [[print(Transpose { { 1 }, { kappa } }) --> {{1, κ}}]],
    },
    {
      name = "Dot",
      params = { { "first", "table" }, { "second", "table" }, { "...", "table" } },
      returns = "table|Expression",
      text = [[
Contracts the last slot of each table with the first slot of the next. No metric is used.]],
      example = [[print(Dot({ 1, 2 }, Diagonal { kappa, 0 }, { 3, 4 })) --> 3 κ]],
    },
    {
      name = "Tr",
      params = { { "matrix", "table" } },
      returns = "Expression",
      text = "The sum of the diagonal of a square matrix.",
      example = [[print(Tr(Diagonal { kappa, kappa })) --> 2 κ]],
    },
  },
}
