-- What spec/fixtures/first_release.lpt holds: every kind of section, definition, factor and
-- coefficient that commit 31d6a8e can save. That commit's program wrote it, with
--
--   luapert -e 'require("spec.support.first_release").write("spec/fixtures/first_release.lpt")'
--
-- and no later one may write it again.
local luapert = require("luapert")

local release = {}

local function define_spacetime(_ENV)
  DefManifold("M", 4, "a b c d e")
  DefMetric(-1, "g", { -a, -b }, "CD", { SymbolOfCovD = { "|", "D" }, PrintAs = "γ" })
  DefCovD("ND", M, { SymbolOfCovD = { ":", "𝒟" } })
  DefCovD("TD", M, { Torsion = true })
  DefTensor("phi", {}, M)
  DefTensor("rho", {}, M, { WeightOfTensor = 1 })
  DefTensor("current", { a }, M, { WeightOfTensor = kappa / 2, PrintAs = "𝔍" })
  DefTensor("v", { a }, M)
  DefTensor("w", { -a }, M)
  DefTensor("xi", { LI, a }, M)
  DefTensor("F", { -a, -b }, M, Antisymmetric { -a, -b })
  DefTensor("S", { a, b, c }, M, Symmetric { a, b, c })
  DefTensor("W", { a, b, c, d }, M, RiemannSymmetric { a, b, c, d })
  DefTensor("Z", { a, b, c, d }, M, GenSet(-Cycles { 1, 2, 3, 4 }))
  DefMetricPerturbation(g, "h", "eps", { PrintAs = "H" })
  DefTensorPerturbation("dphi", phi, { PrintAs = "χ" })
  DefTensorPerturbation("dv", v)
  DefTensorPerturbation("drho", rho)
  TruncatePerturbation(dv, 1)
  TruncatePerturbation(h, 3)
  GaugeChange(dphi(LI(1)), xi)
end

local function define_other_manifolds(_ENV)
  DefManifold("Plane", 2, "i j k")
  DefMetric(1, "flat", { -i, -j }, "FD", { FlatMetric = true })
  DefTensor("u", { i }, Plane)
  DefManifold("Fibre", dim, "p q")
  DefMetric(1, "gram", { -p, -q }, "GD")
  DefMetricPerturbation(gram, "dgram", eps)
  DefManifold("Bare", 3, "m n")
  DefCovD("BD", Bare)
  DefTensor("Y", { p, LI, -a, LI, m }, M)
  DefTensor("psi", {}, { M, Plane })
end

local function define_charts(_ENV)
  DefChart("Polar", M, "t r theta varphi")
  DefChart("Ingoing", M, "advanced r theta varphi")
  DefChart("Disc", Plane, "s alpha")
  DefChart("Box", Bare, "x y z")
  local lapse = 1 - 2 * mass / r
  SetComponents(g(-a, -b), Polar, Diagonal { -lapse, 1 / lapse, r ^ 2, (r * Sin(theta)) ^ 2 })
  SetComponents(v(-a), Polar, { U(r) / (r + t), 0, Sqrt(r), 0 })
  SetComponents(h(LI(2), a, -b), Polar, kappa * delta(a, -b))
  SetComponents(rho(), Polar, r ^ 2 * Exp(t))
  SetComponents(phi(), Ingoing, advanced * r)
  SetComponents(flat(-i, -j), Disc, Diagonal { 1, s ^ 2 })
  local none = Diagonal { 0, 0, 0 }
  SetComponents(ChristoffelBD(m, -n, -m1), Box, { Diagonal { y, 0, 0 }, none, none })
end

function release.define(_ENV)
  DefConstantSymbol("dim")
  DefConstantSymbol("kappa")
  DefConstantSymbol("mass", { PrintAs = "μ" })
  DefScalarFunction("U", { PrintAs = "𝒰" })
  DefScalarFunction("V")
  define_spacetime(_ENV)
  define_other_manifolds(_ENV)
  define_charts(_ENV)
  return _ENV
end

--- The values that need no assumption.
function release.values(_ENV)
  local square = v(a) * v(-a)
  local functions = {}
  for place, f in ipairs { Exp, Log, Sin, Cos, Tan, Cot, Sinh, Cosh, Tanh, Sqrt, V } do
    functions[place] = f(phi())
  end
  return {
    zero = 0 * phi(),
    numbers = {
      Rational(-3),
      Rational(2, 7),
      Rational(3) ^ 90 / Rational(-5) ^ 41,
      Sqrt(Rational(8)),
    },
    constants = (kappa - mass ^ 3) / (dim - 2 * kappa) * phi() + eps * psi(),
    as_written = g(a, b) * F(-b, -c) + delta(a, -b) * CD(b)(w(-c)),
    canonical = ToCanonical(S(c, b, a) * W(-a, -d, e, -b) * v(d)),
    contracted = ToCanonical(ContractMetric(g(a, b) * Z(-a, c, d, e) * w(-b))),
    traces = { S(a, -a, b), PD(-a)(v(a)), PD(a)(v(-a)), CD(a)(CD(-a)(phi())), delta(p, -p) },
    numbered_index = v(a12) * w(-b),
    curvature = {
      ChristoffelCD(a, -b, -c),
      RiemannCD(-a, -b, -c, d),
      RicciCD(a, -b),
      RicciScalarCD(),
      EinsteinCD(-a, -b),
      WeylCD(a, b, c, d),
      TFRicciCD(-a, -b),
      SchoutenCD(-a, -b),
      KretschmannCD(),
    },
    affine = {
      ChristoffelND(a, -b, -c),
      RiemannND(-a, -b, -c, d),
      RicciND(-a, -b),
      ChristoffelTD(a, -b, -c),
      RiemannTD(-a, -b, -c, d),
      RicciTD(-a, -b),
      TorsionTD(a, -b, -c),
      ND(-a)(TD(-b)(F(b, -c))),
    },
    densities = { Sqrt(-Detg()) * epsilong(a, b, -c, -d), CD(-a)(current(a)) / rho(), drho(LI(2)) },
    perturbations = {
      h(LI(3), a, -b) * dv(LI(1), b) * dphi(LI(5)),
      Perturbation(RicciCD(a, -b) * w(-c), 2),
      Perturbation(CD(-a)(w(-b))),
      ExpandPerturbation(Perturbation(EinsteinCD(-a, -b), 2)),
      dgram(LI(1), -p, -q) * RicciGD(p, q),
    },
    lie = LieD(phi() * xi(LI(2), a))(dv(LI(1), b)) + Bracket(v(a), w(a))(b),
    functions = functions,
    nested = Derivative(2, 1)(V)(square, Sin(phi() - psi())) * U(Exp(kappa * square)),
    powers = {
      1 / square,
      (kappa * phi() - mass * psi()) ^ -3,
      phi() ^ (dim / 2),
      (-phi()) ^ Rational(1, 3),
    },
    manifolds = {
      GD(-q)(BD(-n)(Y(p, LI(-7), a, LI(2), m))),
      FD(-i)(PD(-a)(psi())) * epsilonflat(i, j) * Detflat(),
      delta(m, -n) * gram(p, q) * u(i),
    },
    coordinates = { r * Cos(theta) / (t - 2 * mass), D(U(r), r, 2), advanced * phi() },
    lists = { {}, { phi(), { { v(a) }, {} } }, r },
    ["a name with ∂ and spaces"] = phi() ^ 2,
  }
end

function release.write(path)
  local _ENV = release.define(luapert.session())
  local values = release.values(_ENV)
  values.christoffel = Components(ChristoffelFD(i, -j, -k), Disc)
  Assume(VacuumRules(CD))
  Assume(MakeRule { CD(-a)(v(a)), 0 })
  values.assumed = ToCanonical(RicciScalarCD() + CD(-a)(v(a)) + phi())
  Save(path, values)
end

return release
