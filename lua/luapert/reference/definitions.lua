---@type ReferenceArea
return {
  title = "Definitions",
  text = [[
Each `Def` command binds its new names in the session and returns the main object. One that fails
defines nothing. A name is a letter followed by letters or digits, where `_` counts as a letter, and
has one meaning until `Undef` frees it. Repeating a definition exactly does nothing. Options go in a
last table, where an unknown one is an error.
]],
  entries = {
    {
      name = "DefManifold",
      params = {
        { "name", "string" },
        { "dim", "integer|Expression" },
        { "indices", "string|string[]" },
      },
      returns = "Manifold",
      text = [[
Defines a manifold and its indices. `dim` is a positive integer or a constant. An index `a` is
upper, and `-a` is lower. An index with a number after it, such as `c12`, is one more index of the
manifold, unless something else has that name. Dummies beyond the listed names print with a number
too.
]],
      fresh = true,
      example = [[
DefConstantSymbol("N")
DefManifold("M", N, "a b c")
print(delta(-a, a)) --> N
]],
    },
    {
      name = "DefVBundle",
      params = {
        { "name", "string" },
        { "manifold", "Manifold" },
        { "dim", "integer|Expression" },
        { "indices", "string|string[]" },
      },
      returns = "Bundle",
      text = [[
Defines an inner bundle over a manifold, and its indices. A tensor may mix slots of several bundles.
[Geometry](geometry.md#gauge-fields) shows how to build a gauge theory on one.
]],
      example = [[
DefVBundle("E", M, 3, "P Q R")
print(delta(-P, P)) --> 3
]],
    },
    {
      name = "DefParameter",
      params = { { "name", "string" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
Defines a scalar that tensors may depend on, such as a time. List it among the manifolds of
`DefTensor`, or in the option `OtherDependencies` of `DefMetric` or `DefCovD`. Then `D`
differentiates by it. The option is `PrintAs`.
]],
      example = [[
DefParameter("tau")
DefTensor("u", { a }, { M, tau })
print(CD(-a)(tau * u(a)) == tau * CD(-a)(u(a))) --> true
]],
    },
    {
      name = "DefMetric",
      params = {
        { "sign", "integer" },
        { "name", "string" },
        { "slots", "Index[]" },
        { "derivative?", "string" },
        { "options?", "table" },
      },
      returns = "Tensor",
      text = [[
Defines a metric of a manifold and its Levi-Civita derivative. `sign` is that of the
determinant. For `g` and `CD` it also defines `Detg`, a density of weight 2, the tensor `epsilong`,
and `ChristoffelCD`, `RiemannCD`, `RicciCD`, `RicciScalarCD`, `EinsteinCD`, `WeylCD`, `TFRicciCD`,
`SchoutenCD` and `KretschmannCD`.

The conventions are (∇_a ∇_b − ∇_b ∇_a) ω_c = R_abc^d ω_d and R_ab = R_acb^c. `CD(-a)(x)` is ∇_a x.

Only the first metric moves indices. A [second one](geometry.md#a-second-metric), `g2`, has the
inverse `Invg2`, and the natural form of its Riemann and Weyl tensors has the last index up.
A metric on an inner bundle is constant, and takes no derivative.

The options are `PrintAs`; `SymbolOfCovD = { postfix, prefix }`, for a first metric by default
`{ ";", "∇" }`; and `OtherDependencies`, a list of parameters.
`FlatMetric = true` is an `Assume(FlatRules(CD))` that `Forget` leaves.
]],
      fresh = true,
      example = [[
DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD", { SymbolOfCovD = { "|", "D" } })
print(RiemannCD(-a, -c, -b, c) == RicciCD(-a, -b)) --> true
print(CD(-a)(g(-b, -c))) --> 0
]],
    },
    {
      name = "DefCovD",
      params = { { "name", "string" }, { "manifold", "Manifold" }, { "options?", "table" } },
      returns = "Connection",
      text = [[
Defines a connection that comes from no metric. For `ND` it also defines `ChristoffelND`,
`RiemannND` and `RicciND`, and with `Torsion = true` also `TorsionND`. No index is raised or
lowered through such a derivative.

With `VBundle = E`, a connection `DA` acts on that inner bundle too, and kills its metric. It has
the potential `AChristoffelDA(P, -a, -Q)` and the field strength `FRiemannDA(-a, -b, -P, Q)`, where
(D_a D_b − D_b D_a) ω_P = F_abP^Q ω_Q. With `ExtendedFrom = CD` it is `CD` on all other indices. The
other options are `SymbolOfCovD` and `OtherDependencies`, as for a metric.
]],
      example = [[
DefCovD("DD", M, { Torsion = true })
print(IsZero(TorsionDD(a, -b, -c) + TorsionDD(a, -c, -b))) --> true
]],
    },
    {
      name = "DefTensor",
      params = {
        { "name", "string" },
        { "slots", "table" },
        { "manifold", "Manifold|(Manifold|Expression)[]" },
        { "symmetry?", "table" },
        { "options?", "table" },
      },
      returns = "Tensor",
      text = [[
Defines a tensor field. `slots` lists its indices in their natural positions, with `LI` wherever it
takes a label; `{}` makes a scalar, written `phi()`. It depends on the given manifolds and
parameters, and on the manifolds of its tangent slots. `symmetry` is one symmetry or a list of them,
and may be left out before the options. Those are `PrintAs`, `WeightOfTensor`,
`Traceless = true`, which makes the trace over any two slots of one bundle vanish, and
`Dagger = "Complex"`, which also defines the conjugate, with `Dagger` after its name.
]],
      example = [[
DefTensor("F", { -a, -b }, M, Antisymmetric { -a, -b }, { PrintAs = "F" })
print(ToCanonical(F(-a, -b) * v(a) * v(b))) --> 0
]],
    },
    {
      name = "Symmetric",
      params = { { "slots", "(Index|integer)[]" } },
      returns = "table",
      text = "Total symmetry in some slots, given by index or by number. Labels are not counted.",
      example = [[
DefTensor("K", { LI, a, b, c }, M, Symmetric { 1, 3 })
print(K(LI(1), a, b, c) == K(LI(1), c, b, a)) --> true
]],
    },
    {
      name = "Antisymmetric",
      params = { { "slots", "(Index|integer)[]" } },
      returns = "table",
      text = "Total antisymmetry in some slots, given by index or by number.",
      example = [[
DefTensor("H", { a, b, c }, M, Antisymmetric { a, b, c })
print(H(a, b, c) == -H(b, a, c)) --> true
]],
    },
    {
      name = "RiemannSymmetric",
      params = { { "slots", "(Index|integer)[]" } },
      returns = "table",
      text = [[
Two antisymmetric pairs of slots that may be exchanged. The cyclic identity is not a slot symmetry.
]],
      example = [[
DefTensor("W", { a, b, c, d }, M, RiemannSymmetric { a, b, c, d })
print(W(a, b, c, d) == -W(d, c, a, b)) --> true
]],
    },
    {
      name = "Cycles",
      params = { { "...", "(Index|integer)[]" } },
      returns = "table",
      text = [[
A permutation of slots that leaves a tensor unchanged, as disjoint cycles. `-Cycles(...)` changes
the tensor's sign.
]],
      example = [[
DefTensor("C", { a, b, c }, M, Cycles({ 1, 2, 3 }))
print(C(a, b, c) == C(b, c, a), C(a, b, c) == C(b, a, c)) --> true false
]],
    },
    {
      name = "GenSet",
      params = { { "...", "table" } },
      returns = "table",
      text = "The group that some signed permutations, or other symmetries, generate.",
      example = [[
DefTensor("Z", { a, b, c, d }, M, GenSet(-Cycles({ 1, 2 }, { 3, 4 }), Cycles({ 1, 3 }, { 2, 4 })))
print(Z(a, b, c, d) == -Z(d, c, b, a)) --> true
]],
    },
    {
      name = "DefConstantSymbol",
      params = { { "name", "string" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
Defines a constant, which stands bare in expressions and has no derivative or perturbation.
Rational functions of constants are kept in lowest terms. The options are `PrintAs` and
`Dagger = "Complex"`.
]],
      example = [[
DefConstantSymbol("mass", { PrintAs = "m" })
print((mass ^ 2 - 1) / (mass - 1) - 1) --> m
]],
    },
    {
      name = "DefScalarFunction",
      params = { { "name", "string" }, { "options?", "table" } },
      returns = "ScalarFunction",
      text = [[
Defines a function of 1 to 64 scalars, which may hold contractions. The options are `PrintAs`,
`Dagger = "Complex"` and `ArgumentNames`, a list with a name for each argument. Derivatives then
print with those names as subscripts.
]],
      example = [[
DefScalarFunction("F")
print(CD(-a)(F(phi())) == Derivative(1)(F)(phi()) * CD(-a)(phi())) --> true
DefScalarFunction("G4", { ArgumentNames = { "φ", "X" } })
print(Derivative(1, 1)(G4)(phi(), v(a) * v(-a))) --> G4_φX
]],
    },
    {
      name = "DefMetricPerturbation",
      params = {
        { "metric", "Tensor" },
        { "name", "string" },
        { "parameter", "string|Expression|(string|Expression)[]" },
        { "options?", "table" },
      },
      returns = "Tensor",
      text = [[
Names the perturbations of a metric: the perturbed metric is g + Σ εⁿ `h(LI(n), -a, -b)` / n!. The
indices of `h` move with the background metric. The parameter is a new constant or an existing one.
With a list such as `{ "eps", "eta" }`, `h(LI(m, n), -a, -b)` is ∂ᵐ/∂εᵐ ∂ⁿ/∂ηⁿ of the metric at
zero. The option is `PrintAs`.
]],
      fresh = true,
      example = [[
DefManifold("M", 4, "a b c")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
print(Perturbation(g(-a, -b), 2) == h(LI(2), -a, -b)) --> true
]],
    },
    {
      name = "DefTensorPerturbation",
      params = { { "name", "string" }, { "tensor", "Tensor" }, { "options?", "table" } },
      returns = "Tensor",
      text = [[
Names the perturbations of a tensor in its natural positions. They take the order as a first label,
and have the tensor's slots, symmetry and weight. Expressions made earlier use the name too. The
option is `PrintAs`.
]],
      example = [[
DefTensorPerturbation("dw", w)
print(Perturbation(w(a), 2) == dw(LI(2), a)) --> true
]],
    },
    {
      name = "TruncatePerturbation",
      params = { { "perturbation", "Tensor" }, { "order", "integer|integer[]" } },
      text = [[
From now on, the perturbations above `order` are zero: the background field method. It also holds
for expressions made earlier. It can be tightened, but not undone. With several parameters, a number
bounds the total order, and a list bounds the order in each.
]],
      example = [[
TruncatePerturbation(h, 1)
print(h(LI(2), -a, -b)) --> 0
print(#ExpandPerturbation(Perturbation(g(a, b), 10))) --> 1
]],
    },
    {
      name = "Undef",
      params = { { "symbol", "any" } },
      text = [[
Frees the name of something that a `Def` command returned, and the names defined with it. Its
components in charts go too. It is refused while another definition or an assumption needs the
symbol. Using an older expression that holds it is an error.
]],
      example = [[
DefCovD("DD", M)
Undef(DD)
print(IsDefined("DD"), IsDefined("RiemannDD")) --> false false
]],
    },
  },
}
