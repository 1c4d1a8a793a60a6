---@meta luapert
-- Written by `make docs` from lua/luapert/reference/. Edit the entries there.

--- An immutable sum of terms. `x[i]` is a term, and `#x` their number.
---@class Expression
---@field [integer] Expression
---@operator add(Expression|number): Expression
---@operator sub(Expression|number): Expression
---@operator mul(Expression|number): Expression
---@operator div(Expression|number): Expression
---@operator pow(Expression|number): Expression
---@operator unm: Expression
---@operator len: integer
local Expression = {}

--- `a` is an upper index, and `-a` a lower one.
---@class Index
---@operator unm: Index

---@class Chart

---@class Tensor
---@overload fun(...: Index|Label): Expression

--- `CD(-a)(x)` is a derivative of `x`.
---@class Connection
---@overload fun(index: Index): fun(x: Expression|number): Expression

---@class ScalarFunction
---@overload fun(...: Expression|number): Expression

--- The commands, and the symbols defined so far.
---@class Session
---@field [string] any
local Session = {}

---@class Bundle
---@class Label
---@class Manifold

--- Whether a name has a value in the session: as a symbol, variable, command or global.
---
--- ```lua
--- print(IsDefined("RicciCD"), IsDefined("RicciXD")) --> true false
--- ```
---@param name string
---@return boolean
function IsDefined(name) end
Session.IsDefined = IsDefined

--- Changes how the session's commands run. With no argument, it returns the present options.
---
--- - `Threads`: by default `LUAPERT_THREADS`, or else the number of cores. Results do not depend on it.
--- - `MemoryLimit`: the bytes that one command may add; by default 80% of what the process may use.
--- - `TimeLimit`: the seconds that one command may take; by default there is none.
--- - `Progress`: a function that a long command calls about ten times a second, with the fraction of
---   its present stage that is done and the seconds so far. It must not use the session. If it returns
---   `false` or raises an error, the command stops.
---
--- `false` removes a limit or the function. A stopped command raises an error and changes nothing.
---
--- ```lua
--- SetOptions { Threads = 1, TimeLimit = 60 }
--- print(SetOptions().Threads) --> 1
--- ```
---@param options? table
---@return table?
function SetOptions(options) end
Session.SetOptions = SetOptions

--- Defines a manifold and its indices. `dim` is a positive integer or a constant. An index `a` is
--- upper, and `-a` is lower. An index with a number after it, such as `c12`, is one more index of the
--- manifold, unless something else has that name. Dummies beyond the listed names print with a number
--- too.
---
--- ```lua
--- DefConstantSymbol("N")
--- DefManifold("M", N, "a b c")
--- print(delta(-a, a)) --> N
--- ```
---@param name string
---@param dim integer|Expression
---@param indices string|string[]
---@return Manifold
function DefManifold(name, dim, indices) end
Session.DefManifold = DefManifold

--- Defines an inner bundle over a manifold, and its indices. A tensor may mix slots of several bundles.
--- [Geometry](geometry.md#gauge-fields) shows how to build a gauge theory on one.
---
--- ```lua
--- DefVBundle("E", M, 3, "P Q R")
--- print(delta(-P, P)) --> 3
--- ```
---@param name string
---@param manifold Manifold
---@param dim integer|Expression
---@param indices string|string[]
---@return Bundle
function DefVBundle(name, manifold, dim, indices) end
Session.DefVBundle = DefVBundle

--- Defines a scalar that tensors may depend on, such as a time. List it among the manifolds of
--- `DefTensor`, or in the option `OtherDependencies` of `DefMetric` or `DefCovD`. Then `D`
--- differentiates by it. The option is `PrintAs`.
---
--- ```lua
--- DefParameter("tau")
--- DefTensor("u", { a }, { M, tau })
--- print(CD(-a)(tau * u(a)) == tau * CD(-a)(u(a))) --> true
--- ```
---@param name string
---@param options? table
---@return Expression
function DefParameter(name, options) end
Session.DefParameter = DefParameter

--- Defines a metric of a manifold and its Levi-Civita derivative. `sign` is that of the
--- determinant. For `g` and `CD` it also defines `Detg`, a density of weight 2, the tensor `epsilong`,
--- and `ChristoffelCD`, `RiemannCD`, `RicciCD`, `RicciScalarCD`, `EinsteinCD`, `WeylCD`, `TFRicciCD`,
--- `SchoutenCD` and `KretschmannCD`.
---
--- The conventions are (∇_a ∇_b − ∇_b ∇_a) ω_c = R_abc^d ω_d and R_ab = R_acb^c. `CD(-a)(x)` is ∇_a x.
---
--- Only the first metric moves indices. A [second one](geometry.md#a-second-metric), `g2`, has the
--- inverse `Invg2`, and the natural form of its Riemann and Weyl tensors has the last index up.
--- A metric on an inner bundle is constant, and takes no derivative.
---
--- The options are `PrintAs`; `SymbolOfCovD = { postfix, prefix }`, for a first metric by default
--- `{ ";", "∇" }`; and `OtherDependencies`, a list of parameters.
--- `FlatMetric = true` is an `Assume(FlatRules(CD))` that `Forget` leaves.
---
--- ```lua
--- DefManifold("M", 4, "a b c d")
--- DefMetric(-1, "g", { -a, -b }, "CD", { SymbolOfCovD = { "|", "D" } })
--- print(RiemannCD(-a, -c, -b, c) == RicciCD(-a, -b)) --> true
--- print(CD(-a)(g(-b, -c))) --> 0
--- ```
---@param sign integer
---@param name string
---@param slots Index[]
---@param derivative? string
---@param options? table
---@return Tensor
function DefMetric(sign, name, slots, derivative, options) end
Session.DefMetric = DefMetric

--- Defines a connection that comes from no metric. For `ND` it also defines `ChristoffelND`,
--- `RiemannND` and `RicciND`, and with `Torsion = true` also `TorsionND`. No index is raised or
--- lowered through such a derivative.
---
--- With `VBundle = E`, a connection `DA` acts on that inner bundle too, and kills its metric. It has
--- the potential `AChristoffelDA(P, -a, -Q)` and the field strength `FRiemannDA(-a, -b, -P, Q)`, where
--- (D_a D_b − D_b D_a) ω_P = F_abP^Q ω_Q. With `ExtendedFrom = CD` it is `CD` on all other indices. The
--- other options are `SymbolOfCovD` and `OtherDependencies`, as for a metric.
---
--- ```lua
--- DefCovD("DD", M, { Torsion = true })
--- print(IsZero(TorsionDD(a, -b, -c) + TorsionDD(a, -c, -b))) --> true
--- ```
---@param name string
---@param manifold Manifold
---@param options? table
---@return Connection
function DefCovD(name, manifold, options) end
Session.DefCovD = DefCovD

--- Defines a tensor field. `slots` lists its indices in their natural positions, with `LI` wherever it
--- takes a label; `{}` makes a scalar, written `phi()`. It depends on the given manifolds and
--- parameters, and on the manifolds of its tangent slots. `symmetry` is one symmetry or a list of them,
--- and may be left out before the options. Those are `PrintAs`, `WeightOfTensor`,
--- `Traceless = true`, which makes the trace over any two slots of one bundle vanish, and
--- `Dagger = "Complex"`, which also defines the conjugate, with `Dagger` after its name.
---
--- ```lua
--- DefTensor("F", { -a, -b }, M, Antisymmetric { -a, -b }, { PrintAs = "F" })
--- print(ToCanonical(F(-a, -b) * v(a) * v(b))) --> 0
--- ```
---@param name string
---@param slots table
---@param manifold Manifold|(Manifold|Expression)[]
---@param symmetry? table
---@param options? table
---@return Tensor
function DefTensor(name, slots, manifold, symmetry, options) end
Session.DefTensor = DefTensor

--- Total symmetry in some slots, given by index or by number. Labels are not counted.
---
--- ```lua
--- DefTensor("K", { LI, a, b, c }, M, Symmetric { 1, 3 })
--- print(K(LI(1), a, b, c) == K(LI(1), c, b, a)) --> true
--- ```
---@param slots (Index|integer)[]
---@return table
function Symmetric(slots) end
Session.Symmetric = Symmetric

--- Total antisymmetry in some slots, given by index or by number.
---
--- ```lua
--- DefTensor("H", { a, b, c }, M, Antisymmetric { a, b, c })
--- print(H(a, b, c) == -H(b, a, c)) --> true
--- ```
---@param slots (Index|integer)[]
---@return table
function Antisymmetric(slots) end
Session.Antisymmetric = Antisymmetric

--- Two antisymmetric pairs of slots that may be exchanged. The cyclic identity is not a slot symmetry.
---
--- ```lua
--- DefTensor("W", { a, b, c, d }, M, RiemannSymmetric { a, b, c, d })
--- print(W(a, b, c, d) == -W(d, c, a, b)) --> true
--- ```
---@param slots (Index|integer)[]
---@return table
function RiemannSymmetric(slots) end
Session.RiemannSymmetric = RiemannSymmetric

--- A permutation of slots that leaves a tensor unchanged, as disjoint cycles. `-Cycles(...)` changes
--- the tensor's sign.
---
--- ```lua
--- DefTensor("C", { a, b, c }, M, Cycles({ 1, 2, 3 }))
--- print(C(a, b, c) == C(b, c, a), C(a, b, c) == C(b, a, c)) --> true false
--- ```
---@param ... (Index|integer)[]
---@return table
function Cycles(...) end
Session.Cycles = Cycles

--- The group that some signed permutations, or other symmetries, generate.
---
--- ```lua
--- DefTensor("Z", { a, b, c, d }, M, GenSet(-Cycles({ 1, 2 }, { 3, 4 }), Cycles({ 1, 3 }, { 2, 4 })))
--- print(Z(a, b, c, d) == -Z(d, c, b, a)) --> true
--- ```
---@param ... table
---@return table
function GenSet(...) end
Session.GenSet = GenSet

--- Defines a constant, which stands bare in expressions and has no derivative or perturbation.
--- Rational functions of constants are kept in lowest terms. The options are `PrintAs` and
--- `Dagger = "Complex"`.
---
--- ```lua
--- DefConstantSymbol("mass", { PrintAs = "m" })
--- print((mass ^ 2 - 1) / (mass - 1) - 1) --> m
--- ```
---@param name string
---@param options? table
---@return Expression
function DefConstantSymbol(name, options) end
Session.DefConstantSymbol = DefConstantSymbol

--- Defines a function of 1 to 64 scalars, which may hold contractions. The options are `PrintAs`,
--- `Dagger = "Complex"` and `ArgumentNames`, a list with a name for each argument. Derivatives then
--- print with those names as subscripts.
---
--- ```lua
--- DefScalarFunction("F")
--- print(CD(-a)(F(phi())) == Derivative(1)(F)(phi()) * CD(-a)(phi())) --> true
--- DefScalarFunction("G4", { ArgumentNames = { "φ", "X" } })
--- print(Derivative(1, 1)(G4)(phi(), v(a) * v(-a))) --> G4_φX
--- ```
---@param name string
---@param options? table
---@return ScalarFunction
function DefScalarFunction(name, options) end
Session.DefScalarFunction = DefScalarFunction

--- Names the perturbations of a metric: the perturbed metric is g + Σ εⁿ `h(LI(n), -a, -b)` / n!. The
--- indices of `h` move with the background metric. The parameter is a new constant or an existing one.
--- With a list such as `{ "eps", "eta" }`, `h(LI(m, n), -a, -b)` is ∂ᵐ/∂εᵐ ∂ⁿ/∂ηⁿ of the metric at
--- zero. The option is `PrintAs`.
---
--- ```lua
--- DefManifold("M", 4, "a b c")
--- DefMetric(-1, "g", { -a, -b }, "CD")
--- DefMetricPerturbation(g, "h", "eps")
--- print(Perturbation(g(-a, -b), 2) == h(LI(2), -a, -b)) --> true
--- ```
---@param metric Tensor
---@param name string
---@param parameter string|Expression|(string|Expression)[]
---@param options? table
---@return Tensor
function DefMetricPerturbation(metric, name, parameter, options) end
Session.DefMetricPerturbation = DefMetricPerturbation

--- Names the perturbations of a tensor in its natural positions. They take the order as a first label,
--- and have the tensor's slots, symmetry and weight. Expressions made earlier use the name too. The
--- option is `PrintAs`.
---
--- ```lua
--- DefTensorPerturbation("dw", w)
--- print(Perturbation(w(a), 2) == dw(LI(2), a)) --> true
--- ```
---@param name string
---@param tensor Tensor
---@param options? table
---@return Tensor
function DefTensorPerturbation(name, tensor, options) end
Session.DefTensorPerturbation = DefTensorPerturbation

--- From now on, the perturbations above `order` are zero: the background field method. It also holds
--- for expressions made earlier. It can be tightened, but not undone. With several parameters, a number
--- bounds the total order, and a list bounds the order in each.
---
--- ```lua
--- TruncatePerturbation(h, 1)
--- print(h(LI(2), -a, -b)) --> 0
--- print(#ExpandPerturbation(Perturbation(g(a, b), 10))) --> 1
--- ```
---@param perturbation Tensor
---@param order integer|integer[]
function TruncatePerturbation(perturbation, order) end
Session.TruncatePerturbation = TruncatePerturbation

--- Frees the name of something that a `Def` command returned, and the names defined with it. Its
--- components in charts go too. It is refused while another definition or an assumption needs the
--- symbol. Using an older expression that holds it is an error.
---
--- ```lua
--- DefCovD("DD", M)
--- Undef(DD)
--- print(IsDefined("DD"), IsDefined("RiemannDD")) --> false false
--- ```
---@param symbol any
function Undef(symbol) end
Session.Undef = Undef

--- A label: an integer argument of a tensor that is not an index, such as the order of a perturbation.
--- Bare `LI` marks the place of one in `DefTensor`. With several perturbative parameters, `LI(m, n)` is
--- one label that holds an order in each.
---
--- ```lua
--- print(h(LI(0), -a, -b) == g(-a, -b)) --> true
--- ```
---@param n integer
---@param ... integer
---@return Label
function LI(n, ...) end
Session.LI = LI

--- The identity, which contracts with no command. Its trace is the dimension.
---
--- ```lua
--- print(delta(-a, b) * delta(-b, a)) --> 4
--- ```
---@param a Index
---@param b Index
---@return Expression
function delta(a, b) end
Session.delta = delta

--- The generalised delta: the determinant of the deltas between the first half of its indices and the
--- second half. It is expanded only when its value is needed, and until then `*` and `/` gather its
--- other factors, so that their symmetries merge its n! terms on the way. Such a product comes out
--- contracted and canonical. In a product of two, the second is expanded at once.
---
--- ```lua
--- print(Gdelta(a, b, -c, -d) == delta(a, -c) * delta(b, -d) - delta(a, -d) * delta(b, -c)) --> true
--- print(Gdelta(a, b, -c, -d) * RiemannCD(-a, -b, c, d) / 2 == RicciScalarCD()) --> true
--- ```
---@param ... Index
---@return Expression
function Gdelta(...) end
Session.Gdelta = Gdelta

--- Returns `x`. It serves scripts from xAct, where `Gdelta` does not expand by itself.
---
--- ```lua
--- print(ExpandGdelta(Gdelta(a, b, -a, -b))) --> 12
--- ```
---@param x Expression|number
---@return Expression
function ExpandGdelta(x) end
Session.ExpandGdelta = ExpandGdelta
Expression.ExpandGdelta = ExpandGdelta

--- The exact number p/q. Each of the two is an integer or a digit string of any length.
---
--- ```lua
--- print(Rational("100000000000000000000", 3) * 6) --> 200000000000000000000
--- ```
---@param p integer|string
---@param q? integer|string
---@return Expression
function Rational(p, q) end
Session.Rational = Rational

--- Adds a list of expressions. An empty list gives 0.
---
--- ```lua
--- print(Sum { v(a), w(a), -v(a) } == w(a)) --> true
--- ```
---@param terms Expression[]
---@return Expression
function Sum(terms) end
Session.Sum = Sum

--- Whether `ToCanonical(ContractMetric(x))` is zero. Lua never lets a library see `x == 0`, which is
--- always false. Identities of several terms, such as Bianchi's, are not used. A table of components
--- is zero if every entry is.
---
--- ```lua
--- print(IsZero(MaxwellF(a, b) * S(-a, -b))) --> true
--- ```
---@param x Expression|table
---@return boolean
function IsZero(x) end
Session.IsZero = IsZero
Expression.IsZero = IsZero

--- A scalar whose contracted names may be used again in the same product.
---
--- ```lua
--- print(FreeIndices(Scalar(v(a) * A(-a)) * w(a))[1]) --> a
--- ```
---@param x Expression|number
---@return Expression
function Scalar(x) end
Session.Scalar = Scalar
Expression.Scalar = Scalar

--- As `Scalar`, for an expression that may have free indices.
---
--- ```lua
--- print(#FreeIndices(ReplaceDummies(T(b, -a) * v(a)) * w(a))) --> 2
--- ```
---@param x Expression|number
---@return Expression
function ReplaceDummies(x) end
Session.ReplaceDummies = ReplaceDummies
Expression.ReplaceDummies = ReplaceDummies

--- Returns `x`. It is accepted for scripts ported from xAct.
---
--- ```lua
--- print(NoScalar(Scalar(v(a) * v(-a))) == v(b) * v(-b)) --> true
--- ```
---@param x Expression|number
---@return Expression
function NoScalar(x) end
Session.NoScalar = NoScalar
Expression.NoScalar = NoScalar

--- `Derivative(1, 0)(U)` is the function `U` differentiated once in its first argument.
---
--- ```lua
--- local slope = Derivative(1, 0)(U)(phi(), kappa)
--- print(Perturbation(U(phi(), kappa)):ExpandPerturbation() == slope * dphi(LI(1))) --> true
--- ```
---@param ... integer
---@return fun(f: ScalarFunction): ScalarFunction
function Derivative(...) end
Session.Derivative = Derivative

--- `PD(-a)(x)` is the partial derivative. Like every derivative it is linear and obeys the Leibniz and
--- chain rules with no command. Index positions under it are frozen, and `PD(a)` is short for an
--- inverse metric times the lower form.
---
--- ```lua
--- print(PD(-a)(v(a)) == PD(a)(v(-a))) --> false
--- ```
---@param a Index
---@return fun(x: Expression): Expression
function PD(a) end
Session.PD = PD

--- `LieD(v(a))(x)` is the Lie derivative along a vector with one upper index, whose name does not
--- matter. Index positions under it are frozen.
---
--- ```lua
--- print(LieD(v(a))(phi() ^ 2) == 2 * phi() * LieD(v(b))(phi())) --> true
--- ```
---@param vector Expression|number
---@return fun(x: Expression): Expression
function LieD(vector) end
Session.LieD = LieD
Expression.LieD = LieD

--- `Bracket(v(a), w(a))(b)` is the Lie bracket of two vectors, with the index `b`.
---
--- ```lua
--- print(Bracket(v(a), w(a))(b) == -Bracket(w(a), v(a))(b)) --> true
--- ```
---@param v Expression|number
---@param w Expression|number
---@return fun(a: Index): Expression
function Bracket(v, w) end
Session.Bracket = Bracket
Expression.Bracket = Bracket

--- The number π. Sines and cosines of multiples of π/12 are worked out.
---
--- ```lua
--- print(Cos(Pi / 3), Sin(phi() + Pi / 2)) --> 1/2 cos(φ)
--- ```
---@type any
Pi = nil
Session.Pi = Pi

--- The imaginary unit, `Sqrt(-1)`.
---
--- ```lua
--- print(Exp(I * phi()) == Cos(phi()) + I * Sin(phi())) --> true
--- ```
---@type any
I = nil
Session.I = I

--- The scalar `x ^ (1/2)`. `Sqrt(x ^ 2)` is `x` only if `x` counts as positive.
---
--- ```lua
--- print(Sqrt(-Detg()) ^ 2 == -Detg()) --> true
--- ```
---@param x Expression|number
---@return Expression
function Sqrt(x) end
Session.Sqrt = Sqrt
Expression.Sqrt = Sqrt

--- The exponential of a scalar. `Exp(c * Log(x))` is `x ^ c` for a constant `c`.
---
--- ```lua
--- print(Exp(phi()) * Exp(-phi())) --> 1
--- ```
---@param x Expression|number
---@return Expression
function Exp(x) end
Session.Exp = Exp
Expression.Exp = Exp

--- The natural logarithm of a scalar.
---
--- ```lua
--- print(PD(-a)(Log(phi())) == PD(-a)(phi()) / phi()) --> true
--- ```
---@param x Expression|number
---@return Expression
function Log(x) end
Session.Log = Log
Expression.Log = Log

--- The sine of a scalar.
---
--- ```lua
--- print(PD(-a)(Sin(phi())) == Cos(phi()) * PD(-a)(phi())) --> true
--- ```
---@param x Expression|number
---@return Expression
function Sin(x) end
Session.Sin = Sin
Expression.Sin = Sin

--- The cosine of a scalar.
---
--- ```lua
--- print(PD(-a)(Cos(phi())) == -Sin(phi()) * PD(-a)(phi())) --> true
--- ```
---@param x Expression|number
---@return Expression
function Cos(x) end
Session.Cos = Cos
Expression.Cos = Cos

--- Short for `Sin(x) / Cos(x)`.
---
--- ```lua
--- print(1 + Tan(phi())^2 == Cos(phi())^-2) --> true
--- ```
---@param x Expression|number
---@return Expression
function Tan(x) end
Session.Tan = Tan
Expression.Tan = Tan

--- Short for `Cos(x) / Sin(x)`.
---
--- ```lua
--- print(Cot(phi()) * Tan(phi()) * kappa == kappa) --> true
--- ```
---@param x Expression|number
---@return Expression
function Cot(x) end
Session.Cot = Cot
Expression.Cot = Cot

--- Short for `(Exp(x) - Exp(-x)) / 2`.
---
--- ```lua
--- print(Sinh(2 * phi()) == 2 * Sinh(phi()) * Cosh(phi())) --> true
--- ```
---@param x Expression|number
---@return Expression
function Sinh(x) end
Session.Sinh = Sinh
Expression.Sinh = Sinh

--- Short for `(Exp(x) + Exp(-x)) / 2`.
---
--- ```lua
--- print(Cosh(phi()) + Sinh(phi()) == Exp(phi())) --> true
--- ```
---@param x Expression|number
---@return Expression
function Cosh(x) end
Session.Cosh = Cosh
Expression.Cosh = Cosh

--- Short for `Sinh(x) / Cosh(x)`.
---
--- ```lua
--- print(1 - Tanh(phi())^2 == Cosh(phi())^-2) --> true
--- ```
---@param x Expression|number
---@return Expression
function Tanh(x) end
Session.Tanh = Tanh
Expression.Tanh = Tanh

--- Short for `1 / Cos(x)`.
---
--- ```lua
--- print(Sec(Pi / 3)) --> 2
--- ```
---@param x Expression|number
---@return Expression
function Sec(x) end
Session.Sec = Sec
Expression.Sec = Sec

--- Short for `1 / Sin(x)`.
---
--- ```lua
--- print(Csc(phi())^2 - Cot(phi())^2 == Rational(1)) --> true
--- ```
---@param x Expression|number
---@return Expression
function Csc(x) end
Session.Csc = Csc
Expression.Csc = Csc

--- The inverse sine, from -π/2 to π/2.
---
--- ```lua
--- print(ArcSin(1 / 2) == Pi / 6) --> true
--- ```
---@param x Expression|number
---@return Expression
function ArcSin(x) end
Session.ArcSin = ArcSin
Expression.ArcSin = ArcSin

--- The inverse cosine, from 0 to π.
---
--- ```lua
--- print(Sin(ArcCos(phi())) == Sqrt(1 - phi()^2)) --> true
--- ```
---@param x Expression|number
---@return Expression
function ArcCos(x) end
Session.ArcCos = ArcCos
Expression.ArcCos = ArcCos

--- The inverse tangent, between -π/2 and π/2.
---
--- ```lua
--- print(PD(-a)(ArcTan(phi())) == PD(-a)(phi()) / (1 + phi()^2)) --> true
--- ```
---@param x Expression|number
---@return Expression
function ArcTan(x) end
Session.ArcTan = ArcTan
Expression.ArcTan = ArcTan

--- The absolute value of a scalar. Its derivative is the one away from zero.
---
--- ```lua
--- print(Abs(3 + 4 * I), Abs(phi()) == Sqrt(phi()^2)) --> 5 true
--- ```
---@param x Expression|number
---@return Expression
function Abs(x) end
Session.Abs = Abs
Expression.Abs = Abs

--- The complex conjugate of any expression.
---
--- ```lua
--- print(Conjugate(v(a) + I * w(a)) == v(a) - I * w(a)) --> true
--- ```
---@param x Expression|number
---@return Expression
function Conjugate(x) end
Session.Conjugate = Conjugate
Expression.Conjugate = Conjugate

--- The real part of any expression.
---
--- ```lua
--- print(Re(Exp(I * phi()))) --> cos(φ)
--- ```
---@param x Expression|number
---@return Expression
function Re(x) end
Session.Re = Re
Expression.Re = Re

--- The imaginary part of any expression.
---
--- ```lua
--- print(Im(1 / (1 + I))) --> -1/2
--- ```
---@param x Expression|number
---@return Expression
function Im(x) end
Session.Im = Im
Expression.Im = Im

--- Gives the sign of a constant, a coordinate, a function, or a formula in them such as `r - 2 * m`.
--- `"Real"` says that it may have either sign. An undeclared symbol counts as positive in a value. Once
--- that has decided a result, a rule that makes the symbol negative is an error.
---
--- ```lua
--- DeclareSign(kappa, "Negative")
--- print(Sqrt(kappa^2)) --> -κ
--- ```
---@param x Expression|ScalarFunction
---@param sign "Positive"|"Negative"|"Real"
function DeclareSign(x, sign) end
Session.DeclareSign = DeclareSign
Expression.DeclareSign = DeclareSign

--- The floats nearest to the real and the imaginary part of a scalar with no symbols.
---
--- ```lua
--- print(ToNumber(Sqrt(-9) + Cos(Pi / 3))) --> 0.5 3.0
--- ```
---@param x Expression|number
---@return number, number
function ToNumber(x) end
Session.ToNumber = ToNumber
Expression.ToNumber = ToNumber

--- The n-th derivative of `x` with respect to the perturbative parameter, spread over sums and
--- products. `n` is 1 by default and at most 1000; 0 gives `x`. The perturbation of a tensor that has
--- no named one stays as it is, and is not zero. Index positions under it are frozen.
--- With several parameters, `n` is a list with an order for each.
---
--- ```lua
--- print(#Perturbation(g(-a, -b) * RicciCD(c, d), 2)) --> 3
--- ```
---@param x Expression|number
---@param n? integer|integer[]
---@return Expression
function Perturbation(x, n) end
Session.Perturbation = Perturbation
Expression.Perturbation = Perturbation

--- Writes each perturbation that the geometry determines in terms of those of the metric and the
--- fields, from closed formulas for any order. Indices may stand in any position. The result is
--- contracted and canonical.
---
--- ```lua
--- print(ExpandPerturbation(Perturbation(g(a, b))) == -h(LI(1), a, b)) --> true
--- print(#Perturbation(EinsteinCD(-a, -b), 2):ExpandPerturbation()) --> 34
--- ```
---@param x Expression|number
---@return Expression
function ExpandPerturbation(x) end
Session.ExpandPerturbation = ExpandPerturbation
Expression.ExpandPerturbation = ExpandPerturbation

--- Gives one form to all terms that are equal by slot symmetries, the exchange of equal factors, and
--- the renaming and flipping of dummies. A term equal to minus itself is zero. It commutes neighbouring
--- lower `PD`s, and two torsion-free derivatives on a scalar. It neither contracts metrics nor uses
--- identities of several terms.
---
--- ```lua
--- print(ToCanonical(S(-a, -b) * v(b) - S(c, -a) * v(-c))) --> 0
--- ```
---@param x Expression|number
---@return Expression
function ToCanonical(x) end
Session.ToCanonical = ToCanonical
Expression.ToCanonical = ToCanonical

--- Raises and lowers indices with every metric that can be absorbed. A metric passes through its own
--- derivative, but not through `Perturbation`, `PD`, `LieD` or another connection.
---
--- ```lua
--- print(InputForm(ContractMetric(g(-a, -b) * v(b)))) --> v[-a]
--- ```
---@param x Expression|number
---@return Expression
function ContractMetric(x) end
Session.ContractMetric = ContractMetric
Expression.ContractMetric = ContractMetric

--- Brings every index to its natural position, with explicit metrics. `SeparateMetric()(x)` works too.
---
--- ```lua
--- print(ToCanonical(SeparateMetric(v(-a)) - g(-a, -b) * v(b))) --> 0
--- ```
---@param x Expression|number
---@return Expression
function SeparateMetric(x) end
Session.SeparateMetric = SeparateMetric
Expression.SeparateMetric = SeparateMetric

--- The free indices, in the order in which their names were defined. Zero has none.
---
--- ```lua
--- print(table.unpack(FreeIndices(T(c, -b) * S(-a, -c)))) --> -a -b
--- ```
---@param x Expression|number
---@return Index[]
function FreeIndices(x) end
Session.FreeIndices = FreeIndices
Expression.FreeIndices = FreeIndices

--- The density weight: a Lua integer if it is whole, and otherwise an expression. Each manifold has a
--- weight of its own, so name one if `x` is a density on several.
---
--- ```lua
--- print(WeightOf(Sqrt(-Detg()) * RicciScalarCD())) --> 1
--- ```
---@param x Expression|number
---@param manifold? Manifold
---@return integer|Expression
function WeightOf(x, manifold) end
Session.WeightOf = WeightOf
Expression.WeightOf = WeightOf

--- Replaces R_ab by G_ab + g_ab R/2. Like every rewriting command, it acts at any depth: under
--- derivatives and perturbations, and inside functions, powers and the vectors of Lie derivatives.
--- Given a connection, it replaces only the tensors of that one.
---
--- ```lua
--- print(RicciToEinstein(RicciCD(-a, -b))) --> G_ab + 1/2 R g_ab
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function RicciToEinstein(x, connection) end
Session.RicciToEinstein = RicciToEinstein
Expression.RicciToEinstein = RicciToEinstein

--- Replaces G_ab by R_ab − g_ab R/2.
---
--- ```lua
--- print(EinsteinToRicci(EinsteinCD(-a, -b))) --> R_ab - 1/2 R g_ab
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function EinsteinToRicci(x, connection) end
Session.EinsteinToRicci = EinsteinToRicci
Expression.EinsteinToRicci = EinsteinToRicci

--- Writes the Weyl tensor in terms of the Riemann tensor and its traces. If one product would multiply
--- out to over 10,000 terms, the result is contracted and made canonical on the way. That holds for the
--- other curvature tensors that are replaced by their definitions too.
---
--- ```lua
--- local square = WeylToRiemann(WeylCD(a, b, c, d) * WeylCD(-a, -b, -c, -d))
--- print(square:ContractMetric():ToCanonical()) --> 1/3 R² - 2 R^ab R_ab + R^abcd R_abcd
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function WeylToRiemann(x, connection) end
Session.WeylToRiemann = WeylToRiemann
Expression.WeylToRiemann = WeylToRiemann

--- Splits the Riemann tensor of a metric into the Weyl tensor and traces. Only the Ricci tensor and
--- scalar remain in three dimensions, and only the scalar in two.
---
--- ```lua
--- print(#RiemannToWeyl(RiemannCD(-a, -b, -c, -d))) --> 7
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function RiemannToWeyl(x, connection) end
Session.RiemannToWeyl = RiemannToWeyl
Expression.RiemannToWeyl = RiemannToWeyl

--- Replaces P_ab by (R_ab − g_ab R/(2N − 2))/(N − 2), in dimension N.
---
--- ```lua
--- print(SchoutenToRicci(SchoutenCD(-a, -b))) --> 1/2 R_ab - 1/12 R g_ab
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function SchoutenToRicci(x, connection) end
Session.SchoutenToRicci = SchoutenToRicci
Expression.SchoutenToRicci = SchoutenToRicci

--- Replaces the trace-free Ricci tensor by R_ab − g_ab R/N, in dimension N.
---
--- ```lua
--- print(TFRicciToRicci(TFRicciCD(-a, -b))) --> R_ab - 1/4 R g_ab
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function TFRicciToRicci(x, connection) end
Session.TFRicciToRicci = TFRicciToRicci
Expression.TFRicciToRicci = TFRicciToRicci

--- Replaces the Kretschmann scalar by R_abcd R^abcd.
---
--- ```lua
--- print(KretschmannToRiemann(KretschmannCD())) --> R^abcd R_abcd
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function KretschmannToRiemann(x, connection) end
Session.KretschmannToRiemann = KretschmannToRiemann
Expression.KretschmannToRiemann = KretschmannToRiemann

--- Replaces T^a_bc by Γ^a_bc − Γ^a_cb.
---
--- ```lua
--- print(TorsionToChristoffel(TorsionTD(a, -b, -c))) --> Γ[TD]^a_bc - Γ[TD]^a_cb
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function TorsionToChristoffel(x, connection) end
Session.TorsionToChristoffel = TorsionToChristoffel
Expression.TorsionToChristoffel = TorsionToChristoffel

--- Writes the Riemann tensor, its traces and every tensor that is built from them in terms of
--- Christoffel symbols and their partial derivatives.
---
--- ```lua
--- print(#RiemannToChristoffel(RiemannCD(-a, -b, -c, d))) --> 4
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function RiemannToChristoffel(x, connection) end
Session.RiemannToChristoffel = RiemannToChristoffel
Expression.RiemannToChristoffel = RiemannToChristoffel

--- Writes the Christoffel symbols of a metric in terms of its partial derivatives.
---
--- ```lua
--- local lowered = ChristoffelCD(-a, -b, -c)
--- print(ChristoffelToMetric(lowered)) --> 1/2 ∂_c g_ba - 1/2 ∂_a g_bc + 1/2 ∂_b g_ca
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function ChristoffelToMetric(x, connection) end
Session.ChristoffelToMetric = ChristoffelToMetric
Expression.ChristoffelToMetric = ChristoffelToMetric

--- Writes Lie derivatives in terms of a connection, or of `PD` if none is given, with the terms for
--- torsion and for a density's weight.
---
--- ```lua
--- print(LieDToCovD(LieD(v(a))(A(-b)), CD)) --> A_a ∇_b v^a + v^a ∇_a A_b
--- ```
---@param x Expression|number
---@param connection? Connection
---@return Expression
function LieDToCovD(x, connection) end
Session.LieDToCovD = LieDToCovD
Expression.LieDToCovD = LieDToCovD

--- Writes the derivatives `from` in terms of the derivatives `to` and the difference of their
--- Christoffel symbols. Either may be `PD`, and `to` is by default. With neither, every covariant
--- derivative becomes `PD`. A derivative acts on a Christoffel symbol as on the tensor by which its
--- connection differs from `PD`.
---
--- ```lua
--- print(ChangeCovD(CD(-a)(v(b)), CD)) --> ∂_a v^b + Γ^b_ac v^c
--- ```
---@param x Expression|number
---@param from? Connection
---@param to? Connection
---@return Expression
function ChangeCovD(x, from, to) end
Session.ChangeCovD = ChangeCovD
Expression.ChangeCovD = ChangeCovD

--- Writes the curvature tensors of `from` in terms of those of `to`, its torsion, and the difference of
--- their Christoffel symbols. The defaults are those of `ChangeCovD`.
---
--- ```lua
--- local changed = ChangeCurvature(RicciND(-a, -b), ND, CD)
--- print(Verify(changed, RicciND(-a, -b))) --> true
--- ```
---@param x Expression|number
---@param from? Connection
---@param to? Connection
---@return Expression
function ChangeCurvature(x, from, to) end
Session.ChangeCurvature = ChangeCurvature
Expression.ChangeCurvature = ChangeCurvature

--- The average of `x` over all permutations of some free indices, or of all of them, in canonical form.
--- List each index in the position that it has in `x`. An upper and a lower index are exchanged with
--- the metric, and then the result is contracted too. The work grows with the size of the result, not
--- with the number of permutations.
---
--- ```lua
--- print(Symmetrize(v(a) * w(b), { a, b })) --> 1/2 v^a w^b + 1/2 v^b w^a
--- ```
---@param x Expression|number
---@param indices? Index[]
---@return Expression
function Symmetrize(x, indices) end
Session.Symmetrize = Symmetrize
Expression.Symmetrize = Symmetrize

--- The same as `Symmetrize`, with the sign of each permutation.
---
--- ```lua
--- print(Antisymmetrize(CD(-a)(A(-b)))) --> -1/2 ∇_b A_a + 1/2 ∇_a A_b
--- ```
---@param x Expression|number
---@param indices? Index[]
---@return Expression
function Antisymmetrize(x, indices) end
Session.Antisymmetrize = Antisymmetrize
Expression.Antisymmetrize = Antisymmetrize

--- The rule `{ lhs, rhs }`. The left side is one term, and has the free indices and the weight of the
--- right side, unless that is zero or it gives `Detg` a value. It matches through slot symmetries,
--- raised and lowered indices, dummy names, other factors and the traces of curvature. A label
--- `LI("n")`, with any one letter, is a wildcard, and `LI("n+2")` one for the labels from 2 on. The
--- rule `{ V, function(x) ... end }` gives a scalar function, and so its derivatives, at any arguments.
--- With `MetricOn = false`, free indices match only in the positions given.
---
--- ```lua
--- local rule = MakeRule { h(LI("n"), a, -a), dphi(LI("n")) }
--- print(ReplaceAll(h(LI(2), -b, b), rule)) --> dφ₂
--- ```
---@param sides table
---@param options? table
---@return table
function MakeRule(sides, options) end
Session.MakeRule = MakeRule

--- Applies a rule, or a list of rules and of such lists, once to each part of `x`: also in powers,
--- denominators and the arguments of functions, and for a left side of one factor, under derivatives
--- and `Perturbation`. Rules on products and powers come first, then the first that matches. `x` may
--- be a table of components. A rule for a function at coordinates also replaces its higher derivatives
--- there.
---
--- ```lua
--- local rule = MakeRule { v(a) * v(-a), kappa }
--- print(ReplaceAll(w(a) / (v(b) * v(-b)), rule) == w(a) / kappa) --> true
--- ```
---@param x Expression|table
---@param rules table
---@return Expression|table
function ReplaceAll(x, rules) end
Session.ReplaceAll = ReplaceAll
Expression.ReplaceAll = ReplaceAll

--- Applies the rules, contracting and canonicalising in between, until nothing changes. Rules that loop
--- are an error. `x` may be a table of components.
---
--- ```lua
--- local rules = { MakeRule { phi(), psi()^2 }, MakeRule { psi(), 3 } }
--- print(ReplaceRepeated(phi(), rules)) --> 9
--- ```
---@param x Expression|table
---@param rules table
---@return Expression|table
function ReplaceRepeated(x, rules) end
Session.ReplaceRepeated = ReplaceRepeated
Expression.ReplaceRepeated = ReplaceRepeated

--- Makes rules hold in `ExpandPerturbation`, `ToCanonical`, `==`, `FullSimplification` and the
--- result of a variation, under derivatives in any order. They never act when an expression is
--- built, nor inside an unexpanded `Perturbation`. A result that they have changed cannot be
--- perturbed, nor varied by a field that they constrain. Rules that contradict one another are an
--- error, and so are those that loop. But one that only rearranges its own indices, as Killing's
--- equation does, is taken as by `AssumeIdentity`.
---
--- ```lua
--- Assume(MakeRule { h(LI(1), a, -a), 0 })
--- print(ToCanonical(CD(-b)(h(LI(1), a, -a)))) --> 0
--- ```
---@param rules table
function Assume(rules) end
Session.Assume = Assume

--- From now on the sum `x` vanishes, with its derivatives and all its contractions.
--- `FullSimplification`, `IntegrateByParts`, `IndependentTerms`, `==` and `IsZero` know this.
--- `ToCanonical` does not, unless `x` has only one term. In all else it is an assumption like those
--- of `Assume`.
---
--- ```lua
--- AssumeIdentity(CD(-a)(v(-b)) + CD(-b)(v(-a)))
--- print(FullSimplification(CD(a)(CD(-a)(v(-b))))) --> -R_ba v^a
--- ```
---@param x Expression|number
function AssumeIdentity(x) end
Session.AssumeIdentity = AssumeIdentity
Expression.AssumeIdentity = AssumeIdentity

--- Drops every assumption, except that of a metric defined with `FlatMetric`.
---
--- ```lua
--- Assume(VacuumRules(CD))
--- Forget()
--- print(IsZero(RicciScalarCD())) --> false
--- ```
function Forget() end
Session.Forget = Forget

--- The rules that set every curvature tensor of a derivative to zero. Once they are assumed, that
--- derivative commutes with itself, unless it has torsion.
---
--- ```lua
--- Assume(FlatRules(CD))
--- print(CD(-a)(CD(-b)(v(c))) == CD(-b)(CD(-a)(v(c)))) --> true
--- ```
---@param connection Connection
---@return table
function FlatRules(connection) end
Session.FlatRules = FlatRules

--- The rules that set to zero the Ricci tensor, the tensors made from it, and for a metric, the
--- divergence of the Riemann tensor.
---
--- ```lua
--- print(ReplaceAll(EinsteinCD(a, b), VacuumRules(CD))) --> 0
--- ```
---@param connection Connection
---@return table
function VacuumRules(connection) end
Session.VacuumRules = VacuumRules

--- The rules for every curvature tensor of a space with R_abcd = K (g_ac g_bd − g_ad g_bc). `K` is
--- constant: 1/L² on de Sitter space of radius L, and −1/L² on anti-de Sitter space.
---
--- ```lua
--- print(ReplaceAll(RicciScalarCD(), SymmetricSpaceRules(CD, kappa))) --> 12 κ
--- ```
---@param connection Connection
---@param K Expression|number
---@return table
function SymmetricSpaceRules(connection, K) end
Session.SymmetricSpaceRules = SymmetricSpaceRules

--- The normal form of `x` under the cyclic and Bianchi identities, the commutation of derivatives, the
--- assumptions and, in a numeric dimension, the identities of that dimension. It prefers fewer
--- derivatives, and Ricci to Riemann. The Einstein, Weyl, Schouten, trace-free Ricci and Kretschmann
--- tensors are written out. `DimensionIdentities = false` is much quicker on terms with many indices.
--- `FullSimplification()(x)` works too.
---
--- ```lua
--- print(FullSimplification(CD(a)(RicciCD(-a, -b)))) --> 1/2 ∇_b R
--- ```
---@param x Expression|number
---@param options? table
---@return Expression
function FullSimplification(x, options) end
Session.FullSimplification = FullSimplification
Expression.FullSimplification = FullSimplification

--- An expression equal to `x` by the identities of `FullSimplification`, with as few terms as it can
--- find, and never more than `x` has. It is no normal form: two equal expressions may stay different.
--- It takes the option `DimensionIdentities` too.
---
--- ```lua
--- print(#Shorten(EinsteinCD(-a, -b) + CD(-a)(CD(c)(EinsteinCD(-c, -b))))) --> 1
--- ```
---@param x Expression|number
---@param options? table
---@return Expression
function Shorten(x, options) end
Session.Shorten = Shorten
Expression.Shorten = Shorten

--- A list of the independent scalars made of the `tensors` and their covariant derivatives. A tensor
--- with labels is given as a factor, such as `h(LI(1), -a, -b)`. `Derivatives` is their number in all,
--- of which a curvature tensor counts two. `Degree` lists how often each tensor stands, traces
--- included; it may be `nil` for a curvature tensor. Unless the Riemann tensor may stand any number of
--- times, scalars that differ by terms with more curvature count as one.
--- `ModuloTotalDerivatives = true` gives a basis of Lagrangians, as `IntegrateByParts` sees them.
---
--- ```lua
--- print(#ScalarBasis({ RiemannCD }, { Derivatives = 4 })) --> 4
--- print(#ScalarBasis({ phi }, { Degree = { 2 }, Derivatives = 2 })) --> 2
--- ```
---@param tensors (Tensor|Expression)[]
---@param options table
---@return Expression[]
function ScalarBasis(tensors, options) end
Session.ScalarBasis = ScalarBasis

--- Those of `list` that are no linear combination of earlier ones under the identities of
--- `FullSimplification`, unchanged and in their order. Coefficients may hold constants. The expressions
--- must have the same free indices and weight. It takes the option `DimensionIdentities` too.
---
--- ```lua
--- local R = RiemannCD
--- print(#IndependentTerms { KretschmannCD(), R(a, b, c, d) * R(-a, -c, -b, -d) }) --> 1
--- ```
---@param list Expression[]
---@param options? table
---@return Expression[]
function IndependentTerms(list, options) end
Session.IndependentTerms = IndependentTerms

--- The normal form of a Lagrangian under the identities of `FullSimplification` and up to total
--- derivatives. It spreads derivatives evenly over the factors. `L` is a scalar, for which the factor
--- `Sqrt(-Detg())` is understood, or a density of weight 1. Derivatives other than the metric's are
--- moved only in a density. It takes the option `DimensionIdentities` too. In a value, such as a
--- reduced Lagrangian, it lowers the highest derivatives of the unknown functions.
---
--- ```lua
--- print(IntegrateByParts(phi() * CD(a)(CD(-a)(phi())))) --> -∇^a φ ∇_a φ
--- ```
---@param L Expression|number
---@param options? table
---@return Expression
function IntegrateByParts(L, options) end
Session.IntegrateByParts = IntegrateByParts
Expression.IntegrateByParts = IntegrateByParts

--- The function that takes a scalar L to δ(√|g| L)/δfield / √|g|. The field is one tensor with its
--- indices: the metric in either position, a matter field, `h(LI(1), -a, -b)`, or the Christoffel
--- symbol of a connection with no metric. The result has those indices in the opposite positions,
--- and the field's slot symmetries. No perturbation need be declared, and any in L is expanded
--- first.
---
--- Every other field is held fixed **in its natural positions**, those of its `DefTensor`. So
--- declare Maxwell's tensor with lower indices, or write it with a potential. Assumptions act on
--- the result; an L that an assumption has changed cannot be varied by a field that it constrains.
--- `derivative` picks the metric where the field lies on several manifolds.
---
--- ```lua
--- print(VarL(g(a, b))(RicciScalarCD()) == EinsteinToRicci(EinsteinCD(-a, -b))) --> true
--- print(VarL(g(a, b))(A(-c) * A(c)) == A(-a) * A(-b) - g(-a, -b) * A(-c) * A(c) / 2) --> true
--- ```
---@param field Expression|number
---@param derivative? Connection
---@return fun(L: Expression): Expression
function VarL(field, derivative) end
Session.VarL = VarL
Expression.VarL = VarL

--- Like `VarL`, with no volume element supplied: it gives the E of δL = E δfield + ∇ₐVᵃ, where ∇ is
--- `derivative`, by default the metric's. For a density of weight 1, such as `Sqrt(-Detg()) * L`,
--- it drops true divergences ∂ₐVᵃ whatever the derivative, and so keeps the terms that torsion
--- adds. For an unknown function of coordinates, such as `u(t, r)`, L is a value and E is its
--- Euler-Lagrange expression.
---
--- ```lua
--- print(VarD(phi(), CD)(CD(-a)(phi()) * v(a)) == -CD(-a)(v(a))) --> true
--- ```
---@param field Expression|number
---@param derivative? Connection
---@return fun(L: Expression): Expression
function VarD(field, derivative) end
Session.VarD = VarD
Expression.VarD = VarD

--- Whether a density of weight 1, or a scalar times √|g|, is locally a divergence: whether the
--- equations of all its fields vanish, the metric's included. So it is true of the Gauss-Bonnet
--- term in four dimensions. Under assumptions it is also true if `IntegrateByParts` gives zero. On
--- several manifolds, that alone decides. A value is tested as it is, with no √|g|, and its fields are
--- its unknown functions.
---
--- ```lua
--- print(IsTotalDerivative(CD(-a)(phi() * v(a)))) --> true
--- ```
---@param L Expression|number
---@return boolean
function IsTotalDerivative(L) end
Session.IsTotalDerivative = IsTotalDerivative
Expression.IsTotalDerivative = IsTotalDerivative

--- Puts neighbouring derivatives of one connection in order, and adds the terms in curvature and
--- torsion. From the inside, the order is: divergences, free indices as the manifold lists them,
--- other dummies. Terms that differ only in the order of their derivatives get the same one, which
--- takes a search through the orders of those dummies. The result is contracted and canonical.
---
--- ```lua
--- local x = CD(-b)(CD(-a)(v(b)))
--- print(SortCovDs(x) == CD(-a)(CD(-b)(v(b))) + RicciCD(-a, -b) * v(b)) --> true
--- ```
---@param x Expression|number
---@param derivative? Connection
---@return Expression
function SortCovDs(x, derivative) end
Session.SortCovDs = SortCovDs
Expression.SortCovDs = SortCovDs

--- For the indices `{ a, b }`, writes each ∇_b ∇_a as ∇_a ∇_b plus curvature and torsion; if `x`
--- has none, it does the reverse. Their positions do not matter. Dummies have no names, so an index
--- that is not free in `x` stands for any dummy. Arguments of functions and powers stay as they
--- are.
---
--- ```lua
--- local x = CD(-a)(CD(-b)(A(-c)))
--- local commuted = CD(-b)(CD(-a)(A(-c))) + RiemannCD(-a, -b, -c, d) * A(-d)
--- print(CommuteCovDs(x, CD, { -b, -a }) == commuted) --> true
--- ```
---@param x Expression|number
---@param derivative Connection
---@param indices Index[]
---@return Expression
function CommuteCovDs(x, derivative, indices) end
Session.CommuteCovDs = CommuteCovDs
Expression.CommuteCovDs = CommuteCovDs

--- The ways to contract the free indices of one term with the metric that differ by slot symmetries
--- and do not vanish, each with the coefficient 1. They are scalars, or have the free `indices`,
--- which may stand on metrics too. `IndependentTerms` then removes those that other identities
--- relate.
---
--- ```lua
--- print(#AllContractions(RiemannCD(a, b, c, d) * RiemannCD(e, f, i, j))) --> 4
--- print(#AllContractions(RiemannCD(a, b, c, d), { -a, -b })) --> 2
--- ```
---@param x Expression|number
---@param indices? Index[]
---@return Expression[]
function AllContractions(x, indices) end
Session.AllContractions = AllContractions
Expression.AllContractions = AllContractions

--- The sum of the terms, each times a new constant. These are defined in the session as `C1`, `C2`
--- and so on, passing over names that are in use. The option `ConstantPrefix` replaces the `C`.
---
--- ```lua
--- print(MakeAnsatz { v(a), w(a) } == C1 * v(a) + C2 * w(a)) --> true
--- ```
---@param terms Expression[]
---@param options? table
---@return Expression
function MakeAnsatz(terms, options) end
Session.MakeAnsatz = MakeAnsatz

--- The rules for `ReplaceAll` that make `FullSimplification` of `x`, or of each in a list, vanish;
--- `nil` if there are none. The unknowns are by default the constants of `MakeAnsatz`, and `x` must
--- be linear in them. Earlier ones stay free where there is a choice. Other constants, such as the
--- dimension, are taken to be generic: the solution may divide by a polynomial in them. Lie and
--- covariant derivatives count as independent, so pass a `GaugeChange` through `LieDToCovD` first.
---
--- ```lua
--- local x = MakeAnsatz { S(-a, -b), g(-a, -b) * S(c, -c) }
--- print(ReplaceAll(C2, SolveConstants(x * g(a, b))) == -C1 / 4) --> true
--- ```
---@param x Expression|Expression[]
---@param unknowns? Expression[]
---@return table?
function SolveConstants(x, unknowns) end
Session.SolveConstants = SolveConstants
Expression.SolveConstants = SolveConstants

--- The derivative of ∫L by the field of each leg in turn, on flat space and with the fields then set
--- to zero. A leg is `{ field, momentum }`, and each ∇ on that field becomes i times its momentum,
--- which is the symbol of a vector or a sum such as `-v(a) - w(a)`. There is no overall i, and
--- momentum is not taken to be conserved. The free indices are the opposites of those written. A tensor
--- that has a named perturbation is a background, and stays; the option `Background` lists others.
---
--- ```lua
--- local L = -CD(a)(phi()) * CD(-a)(phi()) / 2 - kappa * phi() ^ 4
--- print(Vertex(L, { { phi(), v }, { phi(), w } }) == v(a) * w(-a)) --> true
--- ```
---@param L Expression|number
---@param legs table[]
---@param options? table
---@return Expression
function Vertex(L, legs, options) end
Session.Vertex = Vertex
Expression.Vertex = Vertex

--- The entry for two fields in the inverse of the two-leg `Vertex`, whose legs have the momenta `p` and
--- `-p`. It has their indices as written, and Feynman's propagator is i times it. All the
--- fields that mix with them are taken into account. It is an error if a gauge symmetry is left. The
--- options are those of `Vertex`.
---
--- ```lua
--- local L = -CD(a)(phi()) * CD(-a)(phi()) / 2 - kappa * phi() ^ 2 / 2
--- print(Propagator(L, { phi(), phi() }, v) == -1 / (v(a) * v(-a) + kappa)) --> true
--- ```
---@param L Expression|number
---@param fields Expression[]
---@param p Tensor|Expression
---@param options? table
---@return Expression
function Propagator(L, fields, p, options) end
Session.Propagator = Propagator
Expression.Propagator = Propagator

--- The sum of εᵏ Δᵏ[x]/k! for k from 0 to `n`. The constant ε is that of `DefMetricPerturbation`. Give
--- one yourself if the session has none, or if its metrics name different ones. With a list of
--- parameters, `n` is a list too, and all orders up to each bound are kept.
---
--- ```lua
--- print(Perturbed(g(-a, -b), 2)) --> g_ab + ε h₁_ab + 1/2 ε² h₂_ab
--- ```
---@param x Expression|number
---@param n integer|integer[]
---@param parameter? Expression|Expression[]
---@return Expression
function Perturbed(x, n, parameter) end
Session.Perturbed = Perturbed
Expression.Perturbed = Perturbed

--- The perturbative order that all terms of `x` share; an error if they differ, or if a function holds
--- a perturbation. The label of a vector counts once `GaugeChange` has used that vector. Powers of ε do
--- not count. An order that is no integer, as under a root, comes back as an expression. With
--- several parameters the result is a list.
---
--- ```lua
--- print(PerturbationOrder(h(LI(2), a, -a) * Perturbation(w(b)))) --> 3
--- ```
---@param x Expression|number
---@return integer|Expression|table
function PerturbationOrder(x) end
Session.PerturbationOrder = PerturbationOrder
Expression.PerturbationOrder = PerturbationOrder

--- Replaces each perturbation in `x` by its value in another gauge. The generator ξ is a vector with
--- the slots `{ LI, a }`, and a perturbed tensor goes to exp(ε L₁) exp(ε² L₂/2!) … of it, where Lₖ is
--- the Lie derivative along `xi(LI(k), a)`. With several parameters, k is a list of orders, and the
--- n-th exponential holds all those whose total is n.
---
--- A named perturbation is transformed in its natural positions, and background metrics move its
--- indices. The perturbation of a connection gets the connection's inhomogeneous Lie derivative. Any
--- other `Perturbation` that holds `PD`, a Christoffel symbol or a perturbation is expanded first.
---
--- A truncation is not kept by a gauge change: beyond the order of `TruncatePerturbation`, change the
--- gauge before you truncate.
---
--- ```lua
--- print(GaugeChange(dphi(LI(1)), xi)) --> dφ₁ + ℒ_ξ₁ φ
--- ```
---@param x Expression|number
---@param generator Tensor
---@return Expression
function GaugeChange(x, generator) end
Session.GaugeChange = GaugeChange
Expression.GaugeChange = GaugeChange

--- What multiplies the `n`-th power of a variable; `n` is 1 by default, and may be negative. A variable
--- is a constant, a coordinate, a scalar field such as `phi()`, or a function's value such as
--- `V(phi())` or `D(P(theta), theta)`. Its derivatives and perturbations count as other variables. It
--- is an error if the variable stands in a function, a root, an exponent or a sum in a denominator: use
--- `Series` first. For `Sin(theta)` or `Cos(theta)`, multiple angles are expanded, and the square of
--- the other function is written in this one. For `Exp(I * theta)`, the sines and cosines of the angle
--- are written as exponentials. `x` may be a table of components.
---
--- The variable may also be the name of an unknown function that has the same arguments throughout, or
--- tensors with indices, such as `v(a)` or `CD(a)(CD(-a)(phi()))`. Indices that are free in `x` must
--- match as they are written. If none is, the result is that of `IndexCoefficient`.
---
--- ```lua
--- print(Coefficient((phi() + eps * psi()) ^ 3, eps, 2)) --> 3 φ ψ²
--- ```
---@param x Expression|table
---@param variable any
---@param n? integer
---@return Expression|table
function Coefficient(x, variable, n) end
Session.Coefficient = Coefficient
Expression.Coefficient = Coefficient

--- The tensor that multiplies `tensor` in `x`, however its indices are placed and contracted there. The
--- result has the symmetries of `tensor`, and its indices in the opposite positions, so they must not
--- be free in `x`. Terms without the tensor are dropped, and its derivatives count as other tensors. It
--- is an error if `x` is not linear in it.
---
--- ```lua
--- print(IndexCoefficient(phi() * S(c, -c) + psi(), S(-a, -b))) --> φ g^ab
--- ```
---@param x Expression|table
---@param tensor Expression|number
---@return Expression|table
function IndexCoefficient(x, tensor) end
Session.IndexCoefficient = IndexCoefficient
Expression.IndexCoefficient = IndexCoefficient

--- The Taylor or Laurent series of `x` about zero, up to and including the `n`-th power of a variable,
--- as an ordinary expression. It expands denominators, roots, exponents and the arguments of functions.
--- A branch point or an essential singularity in any factor is an error, as is a Lie derivative whose
--- vector depends on the variable other than through a constant factor. `x` may be a table of
--- components. The series of a value prints order by order.
---
--- The option `At` gives another point. At `Infinity` or `-Infinity` the series keeps the powers down
--- to `variable^-n`, and may hold the logarithm of the variable.
---
--- ```lua
--- print(Series(Sqrt(1 + eps * phi()), eps, 2)) --> 1 + 1/2 ε φ - 1/8 ε² φ²
--- ```
---@param x Expression|table
---@param variable Expression|number
---@param n integer
---@param options? table
---@return Expression|table
function Series(x, variable, n, options) end
Session.Series = Series
Expression.Series = Series

--- The same value as `x`, which prints in every format grouped by ascending powers of the variables.
--- The name of an unknown function or a tensor groups by it and by each of its derivatives. A tensor
--- with indices groups by each way in which it stands. What is computed from the result forgets the
--- grouping.
---
--- ```lua
--- print(Collect(Perturbed(phi() * psi(), 1), eps)) --> φ ψ + ε (dφ₁ ψ + dψ₁ φ)
--- ```
---@param x Expression|number
---@param ... any
---@return Expression
function Collect(x, ...) end
Session.Collect = Collect
Expression.Collect = Collect

--- The contracted, canonical form of `x`, which prints with each product of indexed tensors once,
--- times the sum of the scalars that multiply it.
---
--- ```lua
--- print(CollectTensors(phi() * v(a) + psi() * v(a) + w(a))) --> w^a + (φ + ψ) v^a
--- ```
---@param x Expression|number
---@return Expression
function CollectTensors(x) end
Session.CollectTensors = CollectTensors
Expression.CollectTensors = CollectTensors

--- Defines a chart on a manifold of numeric dimension, and its coordinates. They are scalars, written
--- bare. Two charts of one manifold may share coordinates; each has its own components.
---
--- ```lua
--- DefChart("B", M, "t r theta varphi")
--- print(Sin(theta)^2 + Cos(theta)^2) --> 1
--- ```
---@param name string
---@param manifold Manifold
---@param coordinates string|string[]
---@return Chart
function DefChart(name, manifold, coordinates) end
Session.DefChart = DefChart

--- Gives the components of the metric, a perturbation, a field or the Christoffel symbols of a
--- connection with no metric, in the index positions written. `rows` is nested tables in slot order, a
--- bare value for a scalar, or an expression with the same free indices, such as `0`. Components that
--- break a symmetry, and a singular metric, are refused. A later call replaces an earlier one.
---
--- ```lua
--- DefChart("B", M, "t x y z")
--- SetComponents(g(-a, -b), B, Diagonal { -1, t^2, t^2, t^2 })
--- SetComponents(h(LI(1), -a, -b), B, kappa * g(-a, -b))
--- print(Components(h(LI(1), a, -a), B)) --> 4 κ
--- ```
---@param tensor Expression|number
---@param chart Chart
---@param rows table|Expression
function SetComponents(tensor, chart, rows) end
Session.SetComponents = SetComponents
Expression.SetComponents = SetComponents

--- The rows of a diagonal matrix.
---
--- ```lua
--- print(Diagonal({ 1, kappa })[2][2]) --> κ
--- ```
---@param entries Expression[]
---@return Expression[][]
function Diagonal(entries) end
Session.Diagonal = Diagonal

--- The components of any expression, as nested tables that count from 1, or a bare value for a scalar.
--- An unexpanded `Perturbation` is taken from the series of the components, which is much the faster
--- way. The tables follow `order`, a list of the free indices, or else the order of the manifold's
--- indices; a single tensor written in another order needs the list. So does a zero, which has no
--- indices, if it is to give a table. The tables add, scale, compare with `==` and print.
---
--- The option `Series = { a, 2 }` gives the series in a constant up to that order, and drops the higher
--- orders at every step. The options may stand in the place of `order`.
---
--- ```lua
--- DefChart("B", M, "t x y z")
--- SetComponents(g(-a, -b), B, Diagonal { -1, t^2, t^2, t^2 })
--- print(Components(ChristoffelCD(c, -a, -b), B, { c, -a, -b })[2][1][2]) --> 1/t
--- ```
---@param x Expression|number
---@param chart Chart
---@param order? Index[]
---@param options? table
---@return table|Expression
function Components(x, chart, order, options) end
Session.Components = Components
Expression.Components = Components

--- The partial derivative of a value, or of a table of them, by each coordinate or constant in turn. An
--- integer after one repeats it: `D(x, r, 2)` and `D(x, { r, 2 })` are `D(x, r, r)`.
---
--- By a parameter of `DefParameter`, or by a coordinate of another manifold, it takes any expression,
--- and is carried out down to the fields.
--- See [Geometry](geometry.md#fields-that-depend-on-a-parameter).
---
--- ```lua
--- DefChart("B", M, "t x y z")
--- print(D(x^3 * V(t), x, 2, t) == 6 * x * Derivative(1)(V)(t)) --> true
--- ```
---@param x Expression|table
---@param ... Expression|integer|table
---@return Expression|table
function D(x, ...) end
Session.D = D
Expression.D = D

--- `ParamD(tau)(x)` is xAct's way to write `D(x, tau)`. `InputForm` uses it.
---
--- ```lua
--- DefParameter("tau")
--- DefTensor("u", { a }, { M, tau })
--- print(ParamD(tau)(u(a)) == D(u(a), tau)) --> true
--- ```
---@param ... Expression|number
---@return function
function ParamD(...) end
Session.ParamD = ParamD
Expression.ParamD = ParamD

--- The list of all solutions, each a list of rules for `ReplaceAll`. An equation is an expression that
--- vanishes, and a table of components counts as its entries. An unknown is a constant, a coordinate,
--- an unknown function or a tensor, with any derivatives; its other derivatives count as known. Earlier
--- unknowns stay free, unless that would mean dividing by an unknown. Everything else is taken to be
--- generic. Complex roots are included, except for an unknown with a declared sign.
---
--- It solves linear systems, and those that factor into linear and quadratic equations. Tensors with
--- free indices must stand linearly, and cannot be listed together with scalars. Anything else is an
--- error, so an empty list means that there is no solution.
---
--- ```lua
--- local rules = Solve({ kappa + alpha - 3, kappa - alpha - 1 }, { kappa, alpha })[1]
--- print(ReplaceAll(kappa, rules)) --> 2
--- ```
---@param equations Expression|table
---@param unknowns Expression|Expression[]
---@return table[]
function Solve(equations, unknowns) end
Session.Solve = Solve
Expression.Solve = Solve

--- The limit at a point, from both sides, or at `Infinity` or `-Infinity`. It takes whatever has a
--- series there, and at infinity also rational functions of exponentials, with sines and cosines in the
--- numerator. It is an error if the limit is infinite, does not exist, or cannot be found.
---
--- ```lua
--- print(Limit(Sin(3 * kappa) / kappa, kappa, 0)) --> 3
--- ```
---@param x Expression|table
---@param variable Expression|number
---@param point Expression|number
---@return Expression|table
function Limit(x, variable, point) end
Session.Limit = Limit
Expression.Limit = Limit

--- An antiderivative, or the integral between two ends, which may be `Infinity` or `-Infinity`. It
--- takes rational functions whose denominators factor into linear and quadratic parts, polynomials in
--- the variable and in sines, cosines and exponentials of linear arguments, and derivatives of
--- expressions in unknown functions. Anything else is an error, as is an integral that diverges or that
--- may have a pole in its range.
---
--- ```lua
--- print(Integrate(Sin(kappa) ^ 3, kappa, 0, Pi)) --> 4/3
--- ```
---@param x Expression|table
---@param variable Expression|number
---@param from? Expression|number
---@param to? Expression|number
---@return Expression|table
function Integrate(x, variable, from, to) end
Session.Integrate = Integrate
Expression.Integrate = Integrate

--- The point at infinity, for `Series`, `Limit` and `Integrate`. It is `math.huge`.
---
--- ```lua
--- print(Limit(2 * kappa / (kappa + 1), kappa, Infinity)) --> 2
--- ```
---@type any
Infinity = nil
Session.Infinity = Infinity

--- The same value as `x`, which prints as one product of factors if it has no indices. What is computed
--- from it prints in the usual way again.
---
--- ```lua
--- print(Factor(phi() ^ 2 - 1)) --> (φ - 1) (φ + 1)
--- ```
---@param x Expression|table
---@return Expression|table
function Factor(x) end
Session.Factor = Factor
Expression.Factor = Factor

--- The numerator of `x`, once that is one fraction in lowest terms. It has the free indices.
---
--- ```lua
--- print(Numerator(1 / phi() + 1 / psi())) --> φ + ψ
--- ```
---@param x Expression|table
---@return Expression|table
function Numerator(x) end
Session.Numerator = Numerator
Expression.Numerator = Numerator

--- The denominator that goes with `Numerator`: all that has a negative exponent, numbers included.
---
--- ```lua
--- print(Denominator(v(a) / (2 * phi()))) --> 2 φ
--- ```
---@param x Expression|table
---@return Expression|table
function Denominator(x) end
Session.Denominator = Denominator
Expression.Denominator = Denominator

--- The determinant of a square matrix of scalars, given as a list of rows.
---
--- ```lua
--- print(Det { { 1, 2 }, { 3, 4 } }) --> -2
--- ```
---@param matrix table
---@return Expression
function Det(matrix) end
Session.Det = Det

--- The inverse of a square matrix of scalars. It is an error if the matrix is singular.
---
--- ```lua
--- print(Inverse({ { 1, kappa }, { 0, 1 } })[1][2]) --> -κ
--- ```
---@param matrix table
---@return table
function Inverse(matrix) end
Session.Inverse = Inverse

--- A table of components with its first two slots exchanged.
---
--- ```lua
--- print(Transpose { { 1 }, { kappa } }) --> {{1, κ}}
--- ```
---@param components table
---@return table
function Transpose(components) end
Session.Transpose = Transpose

--- Contracts the last slot of each table with the first slot of the next. No metric is used.
---
--- ```lua
--- print(Dot({ 1, 2 }, Diagonal { kappa, 0 }, { 3, 4 })) --> 3 κ
--- ```
---@param first table
---@param second table
---@param ... table
---@return table|Expression
function Dot(first, second, ...) end
Session.Dot = Dot

--- The sum of the diagonal of a square matrix.
---
--- ```lua
--- print(Tr(Diagonal { kappa, kappa })) --> 2 κ
--- ```
---@param matrix table
---@return Expression
function Tr(matrix) end
Session.Tr = Tr

--- Readable Unicode. With no options it is `tostring(x)`.
---
--- - `Width`: lines break to fit this many columns.
--- - `MaxTerms`: later terms are left out, and the number of all terms is given.
--- - `Derivatives`: `"prefix"` (the default) or `"postfix"`. A connection with no postfix symbol stays
---   in front.
--- - `Colour`: perturbative orders are blue.
--- - `Names`: words to write in place of values, as in `{ f = 1 - 2 * m / r }`.
--- - `Grouping = false`: a value is one factored fraction, not a sum over its unknown functions.
--- - `Arguments = true`: functions keep their arguments, even if those never change.
--- - `Boxes = false`: there is no □ or ∇².
--- - `Plain = true`: the last three together.
---
--- A derivative acts only on the tensor or function that follows it. A metric with no indices is its
--- determinant. `PrintAs` replaces a name, and a Greek name such as `phi` prints as its letter. A
--- curvature tensor carries its connection, as in `R[ND]`, unless that is the first metric's and no
--- other tensor has the same letter. Dummies take the manifold's unused index names, then numbered
--- ones. A dot is a derivative by `t`, and a prime is one by `eta` or `r`. `docs/printing.md` has the
--- rules in full.
---
--- ```lua
--- print(3 / 2 * kappa * CD(-a)(CD(-b)(h(LI(1), c, d)))) --> 3/2 κ ∇_a∇_b h₁^cd
--- print(Format(CD(-a)(CD(-b)(A(-c))), { Derivatives = "postfix" })) --> A_c;b;a
--- print(Format(v(a) + w(a) + xi(LI(1), a), { MaxTerms = 2 })) --> v^a + w^a + … (3 terms)
--- ```
---@param x Expression|number
---@param options? table
---@return string
function Format(x, options) end
Session.Format = Format
Expression.Format = Format

--- xAct's syntax on one line, which `Parse` reads back. It uses names, never `PrintAs`. A contraction
--- under a power, root, denominator or function is wrapped in `Scalar[]`. Dummies beyond the
--- manifold's names are written `e$1`, `e$2` and so on. An underscore in a name, which Mathematica
--- would read as a pattern, is written `$`. Names that Mathematica reserves, such as `N`, are not
--- changed.
---
--- ```lua
--- print(InputForm(3 / 4 * CD(-a)(h(LI(1), b, c)))) --> 3*CD[-a][h[LI[1],b,c]]/4
--- print(InputForm(Sqrt(-Detg()) / kappa)) --> Sqrt[-Detg[]]/kappa
--- ```
---@param x Expression|number
---@return string
function InputForm(x) end
Session.InputForm = InputForm
Expression.InputForm = InputForm

--- Sets the options with which the session prints, in place of any that were set before. They are those
--- of `Format` and `TeXForm`, but for `Width` and `MaxTerms`. `print`, `tostring` and the shell follow
--- them too, and `InputForm` does not. With no argument it returns a copy of them.
---
--- ```lua
--- SetPrinting { Boxes = false }
--- print(CD(-a)(CD(a)(phi()))) --> ∇_a∇^a φ
--- SetPrinting {}
--- print(CD(-a)(CD(a)(phi()))) --> □φ
--- ```
---@param options? table
---@return table?
function SetPrinting(options) end
Session.SetPrinting = SetPrinting

--- LaTeX for math mode, with staggered indices. It needs the package `amsmath`, and `color` for
--- `Colour`. The options are those of `Format`, and `AMSSymbols = true`, which writes □ as `\Box`.
---
--- A result that is too wide for a page is broken into the lines of an `array`, which may stand in any
--- formula. With `Width = false` or `Plain = true` it stays on one line. With a number for `Width` the
--- result is lines for an `align` environment; 60 fits a standard `article`.
---
--- A name or `PrintAs` is typeset, never obeyed: a backslash prints as a backslash. Greek letters and
--- combining accents become commands, and final digits or what follows an underscore a subscript.
--- Other characters beyond ASCII go into `\text`, and need a font that has them.
---
--- ```lua
--- print(TeXForm(kappa / 2 * RiemannCD(-a, -b, -c, d))) --> \frac{1}{2}\,\kappa\,R_{abc}{}^{d}
--- print(TeXForm(v(a) + w(a), { Width = 3 }))
--- --> {}& v^{a} \\
--- --> & + w^{a}
--- ```
---@param x Expression|number
---@param options? table
---@return string
function TeXForm(x, options) end
Session.TeXForm = TeXForm
Expression.TeXForm = TeXForm

--- A value with no indices, as one formula of C in double precision. An unknown function is written as
--- a call, and its n-th derivative as a call of `V_dn`. A name that is reserved or not ASCII is
--- changed, and in the same way in every formula of the session.
---
--- ```lua
--- print(CForm(kappa * phi() ^ 3 / 2)) --> kappa*pow(phi, 3)/2.0
--- print(CForm(Derivative(1)(V)(Sqrt(psi())))) --> V_d1(sqrt(psi))
--- ```
---@param x Expression|number
---@return string
function CForm(x) end
Session.CForm = CForm
Expression.CForm = CForm

--- The same as `CForm`, in free-form Fortran. A long formula is continued with `&` over lines of up to
--- 100 columns. Of two names that differ only in case, the one defined later gets a number.
---
--- ```lua
--- print(FortranForm(kappa * phi() ^ 3 / 2)) --> kappa*phi**3/2.0d0
--- ```
---@param x Expression|number
---@return string
function FortranForm(x) end
Session.FortranForm = FortranForm
Expression.FortranForm = FortranForm

--- A complete C or Fortran function for an expression or a nested table of them, with common
--- subexpressions shared. The options may stand in one table with the value: `GenerateCode { x, Name =
--- "f" }`. Each constant, coordinate, unknown function and tensor, and each derivative of one, is an
--- argument; tensors are arrays, and contractions are loops. A comment says what each argument is. A
--- scalar is returned, and any other result is written to a last argument.
---
--- - `Name`: of the function; `"evaluate"` by default.
--- - `Language`: `"C"` (the default) or `"Fortran"`.
--- - `Arguments`: a list that fixes the arguments, their order and the positions of their indices.
---   `{ x, "name" }` in it names one. It may hold more than the code needs, but not less.
--- - `Indices`: the order of the free indices in the result; by default that of their definition.
--- - `Dimension`: the number for a symbolic dimension, or a table such as `{ M = 4, N = 2 }`.
--- - `Functions`: your own routines for unknown functions, which are then called and are no arguments.
---   With `{ V = "v" }`, derivative n is `v(n, x)`. With `{ V = { "v", "dv" } }`, V′ is `dv(x)`.
--- - `Module`: in Fortran, the module that holds those routines. Otherwise they are external.
--- - `Split`: a long function is written as parts of about this many operations, which compile much
---   faster; 500 by default. With `false` it is one piece.
---
--- ```lua
--- local code = GenerateCode { S(-a, -b) * v(b), Name = "f", Arguments = { S, { v(a), "x" } } }
--- print(code:match("void.-%)")) --> void f(const double S[4][4], const double x[4], double out[4])
--- ```
---@param x Expression|table
---@param options? table
---@return string
function GenerateCode(x, options) end
Session.GenerateCode = GenerateCode
Expression.GenerateCode = GenerateCode

--- Reads an expression in xAct's syntax, and so undoes `InputForm`. It knows Mathematica's precedences,
--- implicit products, `@`, `//`, `\[Mu]` for μ, `Scalar`, `Derivative` and `V'`. A name such as `f$123`
--- is a dummy on the manifold of `f`, and may not be left free. Numbers must be exact. An equation
--- `x == y` gives a boolean.
---
--- The text is data: it sees the session's symbols and the commands that only compute, and neither
--- variables nor anything that defines, sets or saves. It needs LPeg.
---
--- ```lua
--- print(Parse("v[a$1] CD[-a$1]@phi[]/2") == v(a) * CD(-a)(phi()) / 2) --> true
--- print(InputForm(Parse("V''[phi[]]"))) --> Derivative[2][V][phi[]]
--- ```
---@param text string
---@return Expression
function Parse(text) end
Session.Parse = Parse

--- Whether `x` and `y` have the same value for all fields. Both are evaluated exactly on random power
--- series modulo a 61-bit prime, with `Perturbation` and curvature taken from their definitions, so
--- every identity holds: cyclic, Bianchi, commutators, and those of the dimension. It respects
--- truncations, and takes radicands to be positive. Different free indices give false.
---
--- A wrong "true" has a chance below 10^-9. A symbolic dimension is tested in several large integer
--- ones. It raises an error where it cannot decide: if the answer may depend on the sign of a root or
--- on an identity of `Exp`, `Log`, `Sin` or `Cos`, or if the components are too many. See
--- docs/verify.md.
---
--- ```lua
--- local x = Perturbation(EinsteinCD(-a, -b), 3)
--- print(Verify(x, ExpandPerturbation(x))) --> true
--- print(Verify(CD(a)(RicciCD(-a, -b)), CD(-b)(RicciScalarCD()) / 2)) --> true
--- print(Verify(Perturbation(v(-a)), dv(LI(1), -a))) --> false
--- ```
---@param x Expression|number
---@param y Expression|number
---@return boolean
function Verify(x, y) end
Session.Verify = Verify
Expression.Verify = Verify

--- Writes expressions, and nested lists of them such as components, by name. All of the session's
--- definitions and truncations go with them, as does what `SetComponents` was given. The file is
--- replaced whole or not at all, so a kill or a full disk leaves the old one. It can be read on any
--- machine and by every later release. `SetOptions` and the grouping of `Collect` are not saved, and
--- assumptions only with `Assumptions = true`; `Load` then adds them to those of its session.
---
--- ```lua
--- Save("result.lpt", { inverse = ExpandPerturbation(Perturbation(g(a, b))) })
--- print(Load("result.lpt").inverse) --> -h₁^ab
--- ```
---@param path string
---@param values table<string, Expression|table>
---@param options? table
function Save(path, values, options) end
Session.Save = Save

--- Returns the table that `Save` wrote, and makes those of the file's definitions that the session
--- lacks. A name that is defined already must mean the same, in whatever order it was defined, and
--- components that are set already must be the same. The file's truncations come into force, unless
--- the session's are lower. A file that is truncated, altered, too new or in conflict with the session
--- is an error, and changes nothing.
---
--- ```lua
--- local other = require("luapert").session()
--- other.DefConstantSymbol("mass")
--- other.Save("mass.lpt", { square = other.mass ^ 2 })
--- print(Load("mass.lpt").square == mass ^ 2) --> true
--- ```
---@param path string
---@return table<string, Expression|table>
function Load(path) end
Session.Load = Load

--- Prints the entry of a command, given itself or by name. Any other string lists the commands that
--- mention it. With no argument, it lists all commands by area. In the shell, `?topic` does the same.
---
--- ```lua
--- help(ToCanonical)
--- help("gauge")
--- ```
---@param topic? any
function help(topic) end
Session.help = help

local luapert = {}

--- A new session, independent of all others.
---@return Session
function luapert.session() end

return luapert
