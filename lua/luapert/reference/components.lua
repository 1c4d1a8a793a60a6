return {
  title = "Components",
  entries = {
    {
      name = "DefChart",
      params = {
        { "name", "string" },
        { "manifold", "Manifold" },
        { "coordinates", "string|string[]" },
      },
      returns = "Chart",
      text = [[
Defines a chart on a manifold of numeric dimension, and its coordinates. They are scalars, written
bare. Two charts of one manifold may share coordinates; each has its own components.]],
      example = [[
DefChart("B", M, "t r theta varphi")
print(Sin(theta)^2 + Cos(theta)^2) --> 1]],
    },
    {
      name = "SetComponents",
      params = { { "tensor", "Expression" }, { "chart", "Chart" }, { "rows", "table|Expression" } },
      text = [[
Gives the components of the metric, a perturbation, a field or the Christoffel symbols of a
connection with no metric, in the index positions written. `rows` is nested tables in slot order, a
bare value for a scalar, or an expression with the same free indices, such as `0`. Components that
break a symmetry, and a singular metric, are refused. A later call replaces an earlier one.]],
      example = [[
DefChart("B", M, "t x y z")
SetComponents(g(-a, -b), B, Diagonal { -1, t^2, t^2, t^2 })
SetComponents(h(LI(1), -a, -b), B, kappa * g(-a, -b))
print(Components(h(LI(1), a, -a), B)) --> 4 κ]],
    },
    {
      name = "Diagonal",
      params = { { "entries", "Expression[]" } },
      returns = "Expression[][]",
      text = "The rows of a diagonal matrix.",
      example = [[print(Diagonal({ 1, kappa })[2][2]) --> κ]],
    },
    {
      name = "Components",
      params = {
        { "x", "Expression" },
        { "chart", "Chart" },
        { "order?", "Index[]" },
        { "options?", "table" },
      },
      returns = "table|Expression",
      text = [[
The components of any expression, as nested tables that count from 1, or a bare value for a scalar.
An unexpanded `Perturbation` is taken from the series of the components, which is much the faster
way. The tables follow `order`, a list of the free indices, or else the order of the manifold's
indices; a single tensor written in another order needs the list. So does a zero, which has no
indices, if it is to give a table. The tables add, scale, compare with `==` and print.

The option `Series = { a, 2 }` gives the series in a constant up to that order, and drops the higher
orders at every step. The options may stand in the place of `order`.]],
      example = [[
DefChart("B", M, "t x y z")
SetComponents(g(-a, -b), B, Diagonal { -1, t^2, t^2, t^2 })
print(Components(ChristoffelCD(c, -a, -b), B, { c, -a, -b })[2][1][2]) --> 1/t]],
    },
    {
      name = "D",
      params = { { "x", "Expression|table" }, { "...", "Expression|integer|table" } },
      returns = "Expression|table",
      text = [[
The partial derivative of a value, or of a table of them, by each coordinate or constant in turn. An
integer after one repeats it: `D(x, r, 2)` and `D(x, { r, 2 })` are `D(x, r, r)`.

By a parameter of `DefParameter`, or by a coordinate of another manifold, it takes any expression,
and is carried out down to the fields.
See [Geometry](geometry.md#fields-that-depend-on-a-parameter).]],
      example = [[
DefChart("B", M, "t x y z")
print(D(x^3 * V(t), x, 2, t) == 6 * x * Derivative(1)(V)(t)) --> true]],
    },
    {
      name = "ParamD",
      params = { { "...", "Expression" } },
      returns = "function",
      text = "`ParamD(tau)(x)` is xAct's way to write `D(x, tau)`. `InputForm` uses it.",
      example = [[
DefParameter("tau")
DefTensor("u", { a }, { M, tau })
print(ParamD(tau)(u(a)) == D(u(a), tau)) --> true]],
    },
  },
}
