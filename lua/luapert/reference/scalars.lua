---@type ReferenceArea
return {
  title = "Scalars",
  text = [[
Symbols are real unless they are defined with `Dagger = "Complex"`. Roots, logarithms and inverse
functions are the principal ones.
]],
  entries = {
    {
      name = "Pi",
      text = "The number π. Sines and cosines of multiples of π/12 are worked out.",
      example = [[print(Cos(Pi / 3), Sin(phi() + Pi / 2)) --> 1/2 cos(φ)]],
    },
    {
      name = "I",
      text = "The imaginary unit, `Sqrt(-1)`.",
      example = [[print(Exp(I * phi()) == Cos(phi()) + I * Sin(phi())) --> true]],
    },
    {
      name = "Sqrt",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The scalar `x ^ (1/2)`. `Sqrt(x ^ 2)` is `x` only if `x` counts as positive.",
      example = [[print(Sqrt(-Detg()) ^ 2 == -Detg()) --> true]],
    },
    {
      name = "Exp",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The exponential of a scalar. `Exp(c * Log(x))` is `x ^ c` for a constant `c`.",
      example = [[print(Exp(phi()) * Exp(-phi())) --> 1]],
    },
    {
      name = "Log",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The natural logarithm of a scalar.",
      example = [[print(PD(-a)(Log(phi())) == PD(-a)(phi()) / phi()) --> true]],
    },
    {
      name = "Sin",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The sine of a scalar.",
      example = [[print(PD(-a)(Sin(phi())) == Cos(phi()) * PD(-a)(phi())) --> true]],
    },
    {
      name = "Cos",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The cosine of a scalar.",
      example = [[print(PD(-a)(Cos(phi())) == -Sin(phi()) * PD(-a)(phi())) --> true]],
    },
    {
      name = "Tan",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `Sin(x) / Cos(x)`.",
      example = [[print(1 + Tan(phi())^2 == Cos(phi())^-2) --> true]],
    },
    {
      name = "Cot",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `Cos(x) / Sin(x)`.",
      example = [[print(Cot(phi()) * Tan(phi()) * kappa == kappa) --> true]],
    },
    {
      name = "Sinh",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `(Exp(x) - Exp(-x)) / 2`.",
      example = [[print(Sinh(2 * phi()) == 2 * Sinh(phi()) * Cosh(phi())) --> true]],
    },
    {
      name = "Cosh",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `(Exp(x) + Exp(-x)) / 2`.",
      example = [[print(Cosh(phi()) + Sinh(phi()) == Exp(phi())) --> true]],
    },
    {
      name = "Tanh",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `Sinh(x) / Cosh(x)`.",
      example = [[print(1 - Tanh(phi())^2 == Cosh(phi())^-2) --> true]],
    },
    {
      name = "Sec",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `1 / Cos(x)`.",
      example = [[print(Sec(Pi / 3)) --> 2]],
    },
    {
      name = "Csc",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "Short for `1 / Sin(x)`.",
      example = [[print(Csc(phi())^2 - Cot(phi())^2 == Rational(1)) --> true]],
    },
    {
      name = "ArcSin",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The inverse sine, from -π/2 to π/2.",
      example = [[print(ArcSin(1 / 2) == Pi / 6) --> true]],
    },
    {
      name = "ArcCos",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The inverse cosine, from 0 to π.",
      example = [[print(Sin(ArcCos(phi())) == Sqrt(1 - phi()^2)) --> true]],
    },
    {
      name = "ArcTan",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The inverse tangent, between -π/2 and π/2.",
      example = [[print(PD(-a)(ArcTan(phi())) == PD(-a)(phi()) / (1 + phi()^2)) --> true]],
    },
    {
      name = "Abs",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The absolute value of a scalar. Its derivative is the one away from zero.",
      example = [[print(Abs(3 + 4 * I), Abs(phi()) == Sqrt(phi()^2)) --> 5 true]],
    },
    {
      name = "Conjugate",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The complex conjugate of any expression.",
      example = [[print(Conjugate(v(a) + I * w(a)) == v(a) - I * w(a)) --> true]],
    },
    {
      name = "Re",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The real part of any expression.",
      example = [[print(Re(Exp(I * phi()))) --> cos(φ)]],
    },
    {
      name = "Im",
      params = { { "x", "Expression" } },
      returns = "Expression",
      text = "The imaginary part of any expression.",
      example = [[print(Im(1 / (1 + I))) --> -1/2]],
    },
    {
      name = "DeclareSign",
      params = { { "x", "Expression|ScalarFunction" }, { "sign", '"Positive"|"Negative"|"Real"' } },
      text = [[
Gives the sign of a constant, a coordinate, a function, or a formula in them such as `r - 2 * m`.
`"Real"` says that it may have either sign. An undeclared symbol counts as positive in a value. Once
that has decided a result, a rule that makes the symbol negative is an error.
]],
      example = [[
DeclareSign(kappa, "Negative")
print(Sqrt(kappa^2)) --> -κ
]],
    },
    {
      name = "ToNumber",
      params = { { "x", "Expression" } },
      returns = "number, number",
      text = "The floats nearest to the real and the imaginary part of a scalar with no symbols.",
      example = [[print(ToNumber(Sqrt(-9) + Cos(Pi / 3))) --> 0.5 3.0]],
    },
  },
}
