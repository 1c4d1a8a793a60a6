-- luacheck: no max line length
-- A tour of the engine: small steps that between them use every subsystem. A line is
-- `preparation => command`, for a session of the prelude. There `path` names a scratch file, and
-- `elsewhere(code)` runs code in another such session, once for each path.
local STEPS = [==[
=> DefManifold("N", dim, "x y z")
DefManifold("N", 2, "x y z") => DefMetric(1, "G", { -x, -y }, "DG", { FlatMetric = true })
DefManifold("N", 2, "x y") DefMetric(1, "G", { -x, -y }, "DG") => DefMetricPerturbation(G, "H", "t")
=> DefCovD("XD", M, { Torsion = true })
=> DefTensor("X", { a, b, c, d }, M, RiemannSymmetric { a, b, c, d }, { PrintAs = "χ" })
=> DefTensor("X", { a, b, c }, M, GenSet(Cycles { 1, 2, 3 }), { WeightOfTensor = kappa })
=> DefTensorPerturbation("dT", T)
=> DefConstantSymbol("mu")
=> DefScalarFunction("W")
=> DefVBundle("E", M, 2, "P Q")
=> DefParameter("tau")
DefVBundle("E", M, 2, "P Q") => DefMetric(1, "K", { -P, -Q })
DefVBundle("E", M, 2, "P Q") => DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD })
x = CD(-a)(CD(-b)(v(a))) - CD(-b)(CD(-a)(v(a))) => Shorten(x)
x = { phi } => ScalarBasis(x, { Derivatives = 2, Degree = { 2 }, ModuloTotalDerivatives = true })
DefManifold("N", 1, "x y") DefMetric(1, "G", { -x, -y }, "DG") => DefMetric(1, "G2", { -x, -y }, "DG2")
DefManifold("N", 1, "x y z t") DefMetric(1, "G", { -x, -y }, "D1") DefTensor("X", { x, y }, N) u = X(x, -y) * X(y, -z) * X(z, -t) * X(t, -x) => FullSimplification(u)
DefConstantSymbol("mu") DefTensor("X", {}, M, { WeightOfTensor = 1 / (1 + kappa) }) => Undef(mu)
DefMetric(1, "G", { -a, -b }, "DG") DefMetricPerturbation(G, "H", eps) x = Perturbation(RicciScalarDG()) => ExpandPerturbation(x)
DefParameter("tau") DefMetric(1, "G", { -a, -b }, "DG", { OtherDependencies = tau }) x = DG(-a)(v(a)) * RicciScalarDG() => D(x, tau)
DefVBundle("E", M, 2, "P Q") DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD }) x = CD(a)(FRiemannDA(-a, b, -P, Q) * FRiemannDA(-b, c, -Q, P)) => FullSimplification(x)
DefTensor("X", { a, b }, M, { Traceless = true }) x, y = X(a, b) * S(-a, -b), VarD(X(a, b)) => y(x)
DefTensor("X", { a, b }, M, { Traceless = true }) x = g(-a, -b) * X(a, b) => Verify(x, 0)
x = h(LI(2), a, b) + h(LI(1), a, b) TruncatePerturbation(h, 1) => ToCanonical(x)

=> RiemannCD(a, -b, -a, c)
x, y = v(a) + w(a), A(-a) / kappa => x * y
x, y = (phi() + psi()) ^ 20, V(phi()) => #(x + y + y)
x = { v(a), w(a) * Rational(3) ^ 50, v(a) / 7 } => Sum(x)
x, y = phi() / (kappa + 1), phi() * alpha / (kappa ^ 2 - 1) => x + y
=> Rational("123456789012345678901234567890", "7")
x = 12 * kappa * phi() * v(a) * v(-a) => Sqrt(x)
x = (phi() + psi()) ^ 2 * phi() => 1 / x
x, y = phi() + 1, psi() => x ^ y
x = v(a) * v(-a) => Derivative(1, 0)(U)(x, 2)
x, y = epsilong(a, b, c, d), epsilong(-a, -b, -e, -f) => x * y
x = g(a, b) * CD(-b)(S(-a, -c)) * g(c, d) => ContractMetric(x)
x = S(a, b) * A(c) => SeparateMetric(x)
x = RiemannCD(a, b, c, d) * RiemannCD(-a, -c, e, f) * RiemannCD(-b, -d, -e, -f) => ToCanonical(x)
x = ReplaceDummies(MaxwellF(a, b) * MaxwellF(-b, c) * MaxwellF(-c, d) * MaxwellF(-d, -a)) => x == 1 + x
x = T(a, b) * v(c) => Antisymmetrize(x, { a, b, c })

x = V(phi()) * v(a) / psi() => CD(-b)(x)
x, y = v(a), rho() * A(-b) => LieD(x)(y)
x, y = v(a), w(a) => Bracket(x, y)(b)
x = Exp(phi()) * v(-a) => Perturbation(x, 2)
x = Perturbation(RicciScalarCD(), 2) => ExpandPerturbation(x)
x = Perturbation(Detg(), 2) => ExpandPerturbation(x)
x = Perturbation(CD(-a)(v(b))) + Perturbation(RicciTD(-a, b)) => ExpandPerturbation(x)
x = phi() * psi() => Perturbed(x, 1)
x = dphi(LI(2)) => GaugeChange(x, xi)

x = WeylCD(a, b, c, d) => WeylToRiemann(x)
x = RicciCD(-a, -b) => RiemannToChristoffel(x)
x = ChristoffelCD(a, -b, -c) => ChristoffelToMetric(x)
x = LieD(v(a))(A(-b)) => LieDToCovD(x, CD)
x = CD(-a)(v(b)) => ChangeCovD(x, CD, ND)
x = RicciND(-a, -b) => ChangeCurvature(x, ND, CD)
x = (1 + eps * phi()) ^ 2 => Coefficient(x, eps, 1)
x = Exp(eps * phi()) / (1 - eps) => Series(x, eps, 1)
x = (kappa + phi()) * (kappa + psi()) => Collect(x, kappa)
x = (phi() + psi()) * v(a) => CollectTensors(x)

x = { h(LI("n"), -a, -b) * v(b), A(-a) } => MakeRule(x)
x, r = V(S(a, b) * v(-a) * v(-b)), MakeRule { S(-a, -b) * v(b), A(-a) } => ReplaceAll(x, r)
x, r = CD(-b)(v(a)), { MakeRule { v(a), phi() * w(a) }, MakeRule { phi(), 2 } } => ReplaceRepeated(x, r)
x, r = phi() / (1 + kappa), MakeRule { kappa, alpha ^ 2 } => ReplaceAll(x, r)
=> VacuumRules(CD)
r = MakeRule { CD(-a)(S(a, b)), 0 } => Assume(r)
Assume(MakeRule { CD(-a)(v(a)), 0 }) x = CD(-a)(CD(-b)(v(a))) => ToCanonical(x)
x = CD(a)(v(b)) + CD(b)(v(a)) - T(a, b) => AssumeIdentity(x)
r = MakeRule { CD(a)(v(b)), -CD(b)(v(a)) } => Assume(r)
AssumeIdentity(v(a) * w(-a) - phi()) x = v(a) * w(-a) * psi() => FullSimplification(x)
Assume(MakeRule { CD(-a)(v(a)), psi() }) x = psi() => IntegrateByParts(x)
Assume(FlatRules(CD)) x = Perturbation(RicciScalarCD()) => ExpandPerturbation(x)

x = CD(-a)(CD(-b)(v(c))) - CD(-b)(CD(-a)(v(c))) => SortCovDs(x)
x = CD(-a)(CD(-b)(v(c))) => CommuteCovDs(x, CD, { -b, -a })
x = RiemannCD(a, b, c, d) * RiemannCD(-a, -c, -b, -d) + CD(a)(RicciCD(-a, -b)) * v(b) => FullSimplification(x)
x = { CD(a)(CD(b)(v(-a))), CD(b)(CD(a)(v(-a))), RicciCD(a, b) * v(-a) } => IndependentTerms(x)
DefManifold("N", 1, "x y") DefTensor("X", { x, -y }, N) z = X(x, -y) * X(y, -x) - X(x, -x) ^ 2 => FullSimplification(z)
x = CD(a)(phi()) * CD(-a)(phi()) + phi() * CD(a)(CD(-a)(phi())) => IntegrateByParts(x)
x = CD(-a)(phi() * v(a)) => IsTotalDerivative(x)
x = S(a, b) * T(c, d) => AllContractions(x)
x = CD(a)(phi()) * CD(-a)(phi()) + V(phi()) y = VarD(phi(), CD) => y(x)
x = RicciScalarCD() y = VarL(g(a, b)) => y(x)
x = { v(a), w(a) } => MakeAnsatz(x)
x = MakeAnsatz { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 } => Sum { x, x, kappa }
x = MakeAnsatz { 1, 1 } => Coefficient(x, C1)
x = (phi() + psi()) ^ 20 * v(a) y = x + w(a) => #y
=> Gdelta(a, b, -c, -d)
x = Gdelta(a, b, -c, -d) * S(c, -a) => ExpandGdelta(x)
x, y = Sqrt(1 + Exp(phi()) * CD(a)(A(-a))), { { phi(), v }, { A(-a), w } } => Vertex(x, y)
x, y = phi() * CD(a)(CD(-a)(phi())), { phi(), phi() } => Propagator(x, y, v)
x = MakeAnsatz { v(a), w(a) } - kappa * v(a) => SolveConstants(x)

x, y = Perturbation(g(a, b)), -h(LI(1), a, b) => Verify(x, y)
x, y = CD(a)(CD(-a)(Sin(phi()))), Sqrt(psi()) * RicciScalarCD() => Verify(x, y)

=> DefChart("B", M, "t x y z")
plane() => Sqrt(r ^ 2 * Sin(u) ^ 2) / (r + 1) + Exp(2 * u)
x = Exp(I * kappa) / (1 + I * phi()) => Re(x)
=> DefTensor("chi", { a }, M, { Dagger = "Complex" })
DefConstantSymbol("z", { Dagger = "Complex" }) x, rule = Abs(z) * v(a), MakeRule { z, 1 + I } => ReplaceAll(x, rule)
x = kappa * v(a) - Sqrt(2) * v(a) => SolveConstants(x, { kappa })
plane() z = D(Tanh(u) / (1 + (r - 9) ^ 4), u) => CForm(z)
elsewhere('DeclareSign(kappa, "Negative") Save(path, { x = Abs(kappa) * Pi })') => Load(path)
x = Log(kappa + I) * Sqrt(1 - I) Re(kappa) => Im(x)
x = Sqrt(2) + ArcTan(Pi) => ToNumber(x)
x = Log(kappa) + ArcSin(kappa / 3) * Abs(phi()) => 1 / x
x = kappa - alpha => DeclareSign(x, "Positive")
plane() DeclareSign(r - kappa, "Negative") z = (r - kappa) ^ 2 * u ^ 2 => Sqrt(z)
plane() z, rule = Abs(r) * u, MakeRule { r, u - 1 } => ReplaceAll(z, rule)
plane() z = Exp(I * u) => z * Cos(u + Pi / 3)
plane() z = Log(r) * V(r * u) / Cos(2 * u) => D(z, r, u)
plane() z = Diagonal { 1, r ^ 2 } => SetComponents(G(-x, -y), B, z)
plane(true) z = RiemannDG(-x, -y, x, y) => Components(z, B)
plane(true) SetComponents(H(LI(1), -x, -y), B, r * G(-x, -y)) z = Perturbation(DetG()) => Components(z, B)
plane(true) z = RicciScalarDG() / (1 + kappa) => Components(z, B, { Series = { kappa, 1 } })
plane() z = Sqrt(r ^ 2 + 1) * Sin(u / r) * Log(r) => Series(z, r, 1, { At = Infinity })
plane() z = r * Exp(-r) + Sin(r) / r => Limit(z, r, Infinity)
plane() z = 1 / (r ^ 2 + 1) ^ 2 + r * Sin(r) => Integrate(z, r, 0, 1)
plane() z = V(r) * D(V(r), r, 2) => IntegrateByParts(z)
plane() z, vary = D(V(r), r) ^ 2, VarD(V(r)) => vary(z)
plane() z = Cos(2 * u) => Coefficient(z, Cos(u), 2)
x = { kappa * alpha - 1, kappa + alpha - 3 } => Solve(x, { kappa, alpha })
x, y = S(a, b) - g(a, b) * S(c, -c) - v(a) * v(b), S(a, b) => Solve(x, y)
x, y = S(c, d) * v(-c) * w(-d), S(-a, -b) => IndexCoefficient(x, y)
x, y = phi() * v(a) * w(b), v(a) => Coefficient(x, y)
x = v(a) / phi() + w(a) / kappa => Numerator(x)
x = { { kappa, 1 }, { phi(), 2 } } => Inverse(x)

x = (kappa ^ 2 - 1) / alpha * CD(-a)(h(LI(2), a, -b)) * Sqrt(phi()) + V(psi()) * A(-b) => tostring(x)
=> DefScalarFunction("G4", { ArgumentNames = { "φ", "X" } })
=> SetPrinting { Names = { f = 1 - kappa } }
plane() z = (D(V(r), r) * Sqrt(r - 1) + V(r) * Sin(u) ^ 2) / (r + kappa) => TeXForm(z, { Width = 9, Names = { f = r + kappa } })
x = Rational(7) ^ 40 * LieD(v(a))(A(-b)) / (phi() + 1) => TeXForm(x)
x = Perturbation(RicciCD(a, b)) * Derivative(1)(V)(phi()) / (1 + kappa) => InputForm(x)
x = (v(a) + w(a)) * (phi() + psi()) => x[2]
x = (kappa + 1) * Sin(phi()) / Sqrt(psi()) => CForm(x)
x = V(phi()) ^ (1 / 3) * Exp(psi() / 2) + Derivative(1)(V)(psi()) ^ kappa => FortranForm(x)
x = { v(-a) * S(b, -b) + 2 * A(-a) * phi(), 0 } => GenerateCode(x, { Language = "Fortran" })
x = { V(phi() ^ 2) * v(-a) * S(b, -b), V(psi()) * S(-a, -b) * v(b) } => GenerateCode(x, { Split = 1, Functions = { V = "v" } })
DefChart("B", M, "t x y z") u = Exp(t) * (1 + t) => GenerateCode { u, Arguments = { { t, "s" } } }
x = "(3*v[a]*phi[])/2 - w[a]*(psi[] + 1)" .. (" "):rep(2000) => Parse(x)
=> Parse("CD[-a][v[a]] / kappa + 2^70 V[phi[]]")
x = { x = Rational(3) ^ 50 * Sqrt(phi()) * v(a) + V(psi()) * CD(a)(phi()) / kappa } => Save(path, x)
elsewhere("Save(path, { x = Rational(3) ^ 50 * Sqrt(phi()) * v(a) + V(psi()) * CD(a)(phi()) / kappa })") => Load(path)
elsewhere('DefManifold("N", 2, "x y") DefMetric(1, "G", { -x, -y }, "DG") Save(path, { z = DefConstantSymbol("mu") * DG(-x)(phi() * DetG()) })') => Load(path)
]==]

-- `plane()` defines a chart, and `plane(true)` gives it the metric of a sphere.
local PLANE = [[
  DefManifold("N", 2, "x y")
  DefMetricPerturbation(DefMetric(1, "G", { -x, -y }, "DG"), "H", "t")
  DefChart("B", N, "r u")
  if ... then
    SetComponents(G(-x, -y), B, Diagonal { 1, Sin(r) ^ 2 })
  end
]]

local prelude = require("spec.support.prelude")
local context_of = require("luapert.session").context

local tour = {}

---@class Step
---@field text string
---@field start fun(path: string): table, function a prepared session, and the command

---@param text string
---@return Step
function tour.step(text)
  local preparation, command = text:match("^(.*)=>(.*)$")
  local last_path
  local function new_session(code, path)
    local session = prelude()
    session.path, session.plane = path, load(PLANE, "=plane", "t", session)
    function session.elsewhere(other_code)
      if last_path ~= path then
        last_path = path
        new_session(other_code, path)
      end
    end
    session.SetOptions { Threads = 1 }
    assert(load(code, "=preparation", "t", session))()
    return session
  end
  local function start(path)
    local session = new_session(preparation, path)
    return session, assert(load("return " .. command, "=command", "t", session))
  end
  return { text = text, start = start }
end

---@type Step[]
tour.steps = {}
for line in STEPS:gmatch("[^\n]+") do
  table.insert(tour.steps, tour.step(line))
end

---@param session table
---@return table<string, function>
function tour.probes(session)
  return context_of(session).internal
end

---Any result, as text.
---@param value any
---@return string
function tour.describe(value)
  if type(value) ~= "table" then
    return (tostring(value):gsub("0x%x+", ""))
  end
  local items = {}
  for key, item in pairs(value) do
    items[#items + 1] = tostring(key) .. " = " .. tour.describe(item)
  end
  table.sort(items)
  return "{" .. table.concat(items, ", ") .. "}"
end

---@param session table
---@return integer
function tour.symbol_count(session)
  local count = 0
  for _ in pairs(context_of(session).symbols) do
    count = count + 1
  end
  return count
end

return tour
