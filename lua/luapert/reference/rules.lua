local RULES = "table"

return {
  title = "Rules and assumptions",
  entries = {
    {
      name = "MakeRule",
      params = { { "sides", "table" }, { "options?", "table" } },
      returns = RULES,
      text = [[
The rule `{ lhs, rhs }`. The left side is one term, and has the free indices and the weight of the
right side, unless that is zero or it gives `Detg` a value. It matches through slot symmetries,
raised and lowered indices, dummy names, other factors and the traces of curvature. A label
`LI("n")`, with any one letter, is a wildcard, and `LI("n+2")` one for the labels from 2 on. The
rule `{ V, function(x) ... end }` gives a scalar function, and so its derivatives, at any arguments.
With `MetricOn = false`, free indices match only in the positions given.]],
      example = [[
local rule = MakeRule { h(LI("n"), a, -a), dphi(LI("n")) }
print(ReplaceAll(h(LI(2), -b, b), rule)) --> dφ₂]],
    },
    {
      name = "ReplaceAll",
      params = { { "x", "Expression|table" }, { "rules", RULES } },
      returns = "Expression|table",
      text = [[
Applies a rule, or a list of rules and of such lists, once to each part of `x`: also in powers,
denominators and the arguments of functions, and for a left side of one factor, under derivatives
and `Perturbation`. Rules on products and powers come first, then the first that matches. `x` may
be a table of components. A rule for a function at coordinates also replaces its higher derivatives
there.]],
      example = [[
local rule = MakeRule { v(a) * v(-a), kappa }
print(ReplaceAll(w(a) / (v(b) * v(-b)), rule) == w(a) / kappa) --> true]],
    },
    {
      name = "ReplaceRepeated",
      params = { { "x", "Expression|table" }, { "rules", RULES } },
      returns = "Expression|table",
      text = [[
Applies the rules, contracting and canonicalising in between, until nothing changes. Rules that loop
are an error. `x` may be a table of components.]],
      example = [[
local rules = { MakeRule { phi(), psi()^2 }, MakeRule { psi(), 3 } }
print(ReplaceRepeated(phi(), rules)) --> 9]],
    },
    {
      name = "Assume",
      params = { { "rules", RULES } },
      text = [[
Makes rules hold in `ExpandPerturbation`, `ToCanonical`, `==`, `FullSimplification` and the
result of a variation, under derivatives in any order. They never act when an expression is
built, nor inside an unexpanded `Perturbation`. A result that they have changed cannot be
perturbed, nor varied by a field that they constrain. Rules that contradict one another are an
error, and so are those that loop. But one that only rearranges its own indices, as Killing's
equation does, is taken as by `AssumeIdentity`.]],
      example = [[
Assume(MakeRule { h(LI(1), a, -a), 0 })
print(ToCanonical(CD(-b)(h(LI(1), a, -a)))) --> 0]],
    },
    {
      name = "AssumeIdentity",
      params = { { "x", "Expression" } },
      text = [[
From now on the sum `x` vanishes, with its derivatives and all its contractions.
`FullSimplification`, `IntegrateByParts`, `IndependentTerms`, `==` and `IsZero` know this.
`ToCanonical` does not, unless `x` has only one term. In all else it is an assumption like those
of `Assume`.]],
      example = [[
AssumeIdentity(CD(-a)(v(-b)) + CD(-b)(v(-a)))
print(FullSimplification(CD(a)(CD(-a)(v(-b))))) --> -R_ba v^a]],
    },
    {
      name = "Forget",
      params = {},
      text = [[Drops every assumption, except that of a metric defined with `FlatMetric`.]],
      example = [[
Assume(VacuumRules(CD))
Forget()
print(IsZero(RicciScalarCD())) --> false]],
    },
    {
      name = "FlatRules",
      params = { { "connection", "Connection" } },
      returns = RULES,
      text = [[
The rules that set every curvature tensor of a derivative to zero. Once they are assumed, that
derivative commutes with itself, unless it has torsion.]],
      example = [[
Assume(FlatRules(CD))
print(CD(-a)(CD(-b)(v(c))) == CD(-b)(CD(-a)(v(c)))) --> true]],
    },
    {
      name = "VacuumRules",
      params = { { "connection", "Connection" } },
      returns = RULES,
      text = [[
The rules that set to zero the Ricci tensor, the tensors made from it, and for a metric, the
divergence of the Riemann tensor.]],
      example = [[print(ReplaceAll(EinsteinCD(a, b), VacuumRules(CD))) --> 0]],
    },
    {
      name = "SymmetricSpaceRules",
      params = { { "connection", "Connection" }, { "K", "Expression|number" } },
      returns = RULES,
      text = [[
The rules for every curvature tensor of a space with R_abcd = K (g_ac g_bd − g_ad g_bc). `K` is
constant: 1/L² on de Sitter space of radius L, and −1/L² on anti-de Sitter space.]],
      example = [[print(ReplaceAll(RicciScalarCD(), SymmetricSpaceRules(CD, kappa))) --> 12 κ]],
    },
  },
}
