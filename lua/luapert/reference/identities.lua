return {
  title = "Identities",
  entries = {
    {
      name = "FullSimplification",
      params = { { "x", "Expression" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
The normal form of `x` under the cyclic and Bianchi identities, the commutation of derivatives, the
assumptions and, in a numeric dimension, the identities of that dimension. It prefers fewer
derivatives, and Ricci to Riemann. The Einstein, Weyl, Schouten, trace-free Ricci and Kretschmann
tensors are written out. `DimensionIdentities = false` is much quicker on terms with many indices.
`FullSimplification()(x)` works too.
]],
      example = [[print(FullSimplification(CD(a)(RicciCD(-a, -b)))) --> 1/2 ∇_b R]],
    },
    {
      name = "Shorten",
      params = { { "x", "Expression" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
An expression equal to `x` by the identities of `FullSimplification`, with as few terms as it can
find, and never more than `x` has. It is no normal form: two equal expressions may stay different.
It takes the option `DimensionIdentities` too.
]],
      example = [[print(#Shorten(EinsteinCD(-a, -b) + CD(-a)(CD(c)(EinsteinCD(-c, -b))))) --> 1]],
    },
    {
      name = "ScalarBasis",
      params = { { "tensors", "(Tensor|Expression)[]" }, { "options", "table" } },
      returns = "Expression[]",
      text = [[
A list of the independent scalars made of the `tensors` and their covariant derivatives. A tensor
with labels is given as a factor, such as `h(LI(1), -a, -b)`. `Derivatives` is their number in all,
of which a curvature tensor counts two. `Degree` lists how often each tensor stands, traces
included; it may be `nil` for a curvature tensor. Unless the Riemann tensor may stand any number of
times, scalars that differ by terms with more curvature count as one.
`ModuloTotalDerivatives = true` gives a basis of Lagrangians, as `IntegrateByParts` sees them.
]],
      example = [[
print(#ScalarBasis({ RiemannCD }, { Derivatives = 4 })) --> 4
print(#ScalarBasis({ phi }, { Degree = { 2 }, Derivatives = 2 })) --> 2
]],
    },
    {
      name = "IndependentTerms",
      params = { { "list", "Expression[]" }, { "options?", "table" } },
      returns = "Expression[]",
      text = [[
Those of `list` that are no linear combination of earlier ones under the identities of
`FullSimplification`, unchanged and in their order. Coefficients may hold constants. The expressions
must have the same free indices and weight. It takes the option `DimensionIdentities` too.
]],
      example = [[
local R = RiemannCD
print(#IndependentTerms { KretschmannCD(), R(a, b, c, d) * R(-a, -c, -b, -d) }) --> 1
]],
    },
    {
      name = "IntegrateByParts",
      params = { { "L", "Expression" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
The normal form of a Lagrangian under the identities of `FullSimplification` and up to total
derivatives. It spreads derivatives evenly over the factors. `L` is a scalar, for which the factor
`Sqrt(-Detg())` is understood, or a density of weight 1. Derivatives other than the metric's are
moved only in a density. It takes the option `DimensionIdentities` too. In a value, such as a
reduced Lagrangian, it lowers the highest derivatives of the unknown functions.
]],
      example = [[print(IntegrateByParts(phi() * CD(a)(CD(-a)(phi())))) --> -∇^a φ ∇_a φ]],
    },
  },
}
