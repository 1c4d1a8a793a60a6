---@type ReferenceArea
return {
  title = "Perturbations and canonical form",
  entries = {
    {
      name = "Perturbation",
      params = { { "x", "Expression" }, { "n?", "integer|integer[]" } },
      returns = "Expression",
      text = [[
The n-th derivative of `x` with respect to the perturbative parameter, spread over sums and
products. `n` is 1 by default and at most 1000; 0 gives `x`. The perturbation of a tensor that has
no named one stays as it is, and is not zero. Index positions under it are frozen.
With several parameters, `n` is a list with an order for each.
]],
      example = [[print(#Perturbation(g(-a, -b) * RicciCD(c, d), 2)) --> 3]],
    },
    {
      name = "ExpandPerturbation",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = [[
Writes each perturbation that the geometry determines in terms of those of the metric and the
fields, from closed formulas for any order. Indices may stand in any position. The result is
contracted and canonical.
]],
      example = [[
print(ExpandPerturbation(Perturbation(g(a, b))) == -h(LI(1), a, b)) --> true
print(#Perturbation(EinsteinCD(-a, -b), 2):ExpandPerturbation()) --> 34
]],
    },
    {
      name = "ToCanonical",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = [[
Gives one form to all terms that are equal by slot symmetries, the exchange of equal factors, and
the renaming and flipping of dummies. A term equal to minus itself is zero. It commutes neighbouring
lower `PD`s, and two torsion-free derivatives on a scalar. It neither contracts metrics nor uses
identities of several terms.
]],
      example = [[print(ToCanonical(S(-a, -b) * v(b) - S(c, -a) * v(-c))) --> 0]],
    },
    {
      name = "ContractMetric",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = [[
Raises and lowers indices with every metric that can be absorbed. A metric passes through its own
derivative, but not through `Perturbation`, `PD`, `LieD` or another connection.
]],
      example = [[print(InputForm(ContractMetric(g(-a, -b) * v(b)))) --> v[-a]
]],
    },
    {
      name = "SeparateMetric",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = [[
Brings every index to its natural position, with explicit metrics. `SeparateMetric()(x)` works too.
]],
      example = [[print(ToCanonical(SeparateMetric(v(-a)) - g(-a, -b) * v(b))) --> 0]],
    },
    {
      name = "FreeIndices",
      params = { { "x", "Expression" } },
      returns = "Index[]",
      text = "The free indices, in the order in which their names were defined. Zero has none.",
      example = [[print(table.unpack(FreeIndices(T(c, -b) * S(-a, -c)))) --> -a -b]],
    },
    {
      name = "WeightOf",
      params = { { "x", "Expression" }, { "manifold?", "Manifold" } },
      returns = "integer|Expression",
      text = [[
The density weight: a Lua integer if it is whole, and otherwise an expression. Each manifold has a
weight of its own, so name one if `x` is a density on several.
]],
      example = [[print(WeightOf(Sqrt(-Detg()) * RicciScalarCD())) --> 1]],
    },
  },
}
