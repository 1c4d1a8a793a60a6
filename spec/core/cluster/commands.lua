-- Prints what many commands make of sums that a low threshold spreads. The cluster's specs compare
-- the output with a single process's.
local _ENV = require("spec.support.prelude")()

local function show(name, compute)
  local results = table.pack(pcall(compute))
  for place = 1, results.n do
    results[place] = tostring(results[place])
  end
  print(name, table.unpack(results))
end

local function expanded(x, order)
  return ExpandPerturbation(Perturbation(x, order))
end

local ricci, scalar = expanded(RicciCD(-a, -b), 3), expanded(RicciScalarCD(), 3)
local curved = Perturbation(EinsteinCD(-a, -b) * WeylCD(a, c, b, d) * RicciCD(-c, -d) * phi(), 2)
local loose = SeparateMetric(ricci) * v(b)
local series = Perturbed(V(phi()) * Sqrt(1 + psi() ^ 2) * CD(-a)(v(a)) / (kappa + 3 ^ 30), 3)
local background = (RicciCD(-a, -b) + EinsteinCD(-a, -b) + S(-a, -b) + CD(-a)(CD(-c)(T(c, -b))))
  * (WeylCD(a, c, b, d) * S(-c, -d) + RiemannCD(a, c, b, d) * v(-c) * w(-d) + LieD(v(c))(S(a, b)))

local groups = {}

function groups.expansions()
  for name, x in ipairs {
    g(a, b),
    ChristoffelCD(a, -b, -c),
    RiemannCD(-a, -b, -c, -d),
    EinsteinCD(-a, -b),
    Sqrt(-Detg()) * RicciScalarCD(),
    CD(-a)(RicciCD(a, -b)) + LieD(v(a))(A(-b)),
    RiemannND(-a, -b, -c, d),
  } do
    show(name, function()
      return expanded(x, 3)
    end)
  end
  show("square", function()
    return expanded(RicciCD(-a, -b) * RicciCD(a, b), 2)
  end)
  show("outer", function()
    return ExpandPerturbation(CD(a)(Perturbation(RicciCD(-a, -b), 3)))
  end)
  show("spread", function()
    return ExpandPerturbation(Perturbation(background))
  end)
end

function groups.arithmetic()
  show("forms", function()
    return loose, ContractMetric(loose), ToCanonical(loose)
  end)
  show("tables", function()
    local rows = ToCanonical(Perturbation { { scalar }, loose, 2 })
    return rows[1][1], rows[2], rows[3], pcall(Scalar, { scalar, loose })
  end)
  show("sums", function()
    return -scalar, scalar - scalar, scalar + series, Sum { curved, phi(), scalar }
  end)
  show("loop", function()
    local total = scalar
    for power = 1, 30 do
      total = total + phi() ^ power
    end
    return total
  end)
  show("products", function()
    return ricci * v(a), background * background, 2 ^ 52 * ricci * 2 ^ 52
  end)
  show("quotients", function()
    return ricci / 7, scalar / (1 + phi()), (3 * scalar) / scalar
  end)
  show("nonlinear", function()
    return background ^ 2, V(background), Exp(background)
  end)
  show("equality", function()
    return loose == ricci * v(b),
      scalar == scalar + phi(),
      IsZero(loose - ricci * v(b)),
      IsZero(series)
  end)
  show("queries", function()
    return #ricci, FreeIndices(loose)[1], WeightOf(scalar * rho()), PerturbationOrder(ricci)
  end)
  show("unlike", function()
    return ricci + scalar
  end)
  show("weights", function()
    return scalar * rho() + scalar
  end)
  show("orders", function()
    return PerturbationOrder(series)
  end)
end

function groups.printing()
  local long = expanded(RicciCD(-a, -b), 5)
  show("forms", function()
    return InputForm(long), TeXForm(series, { Width = 60 })
  end)
  show("arguments", function()
    local call = DefScalarFunction("Named", { ArgumentNames = { "R", "S" } })
    local x = long * Derivative(1, 0)(call)(RicciScalarCD(), RicciScalarCD() ^ 2)
    return tostring(x), TeXForm(x, { MaxTerms = 9 })
  end)
  show("cut short", function()
    return Format(long, { MaxTerms = 3 })
  end)
  show("terms", function()
    return long[#long], long[1], long[200], long[#long + 1]
  end)
  for place, term in ipairs(long) do
    print(place, term)
  end
  show("collected", function()
    return Collect(series, eps), CollectTensors(series)
  end)
end

function groups.termwise()
  for _, name in ipairs {
    "Perturbation",
    "SeparateMetric",
    "RicciToEinstein",
    "EinsteinToRicci",
    "WeylToRiemann",
    "RiemannToWeyl",
    "RiemannToChristoffel",
    "LieDToCovD",
    "ChangeCovD",
    "SortCovDs",
    "Scalar",
  } do
    show(name, function()
      return _ENV[name](background)
    end)
  end
  show("derivatives", function()
    return CD(a)(ricci), PD(-a)(series), LieD(v(a) + w(a))(background)
  end)
  show("symmetries", function()
    return Symmetrize(CD(-b)(loose)), Antisymmetrize(ricci, { -a, -b })
  end)
  show("series", function()
    return Perturbed(background, 1), Coefficient(series, eps, 2), Series(series, eps, 1)
  end)
  show("gauge", function()
    return GaugeChange(expanded(RicciCD(-a, -b), 2), xi)
  end)
  show("variation", function()
    return VarD(v(a), CD)(background)
  end)
  show("bad order", function()
    return Perturbation(ricci, -1)
  end)
  show("bad index", function()
    return CD(-a)(ricci)
  end)
  show("whole", function()
    return FullSimplification(expanded(RicciScalarCD(), 2))
  end)
end

function groups.rules()
  local traceless = MakeRule { h(LI(1), a, -a), 0 }
  show("factor", function()
    return ReplaceAll(scalar, traceless), ReplaceAll(loose, MakeRule { w(a), v(a) })
  end)
  show("large side", function()
    return ReplaceAll(curved, MakeRule { phi(), background })
  end)
  show("repeated", function()
    return ReplaceRepeated(background, { MakeRule { v(a), w(a) }, MakeRule { w(a), A(a) } })
  end)
  show("verify", function()
    local wrapped = Perturbation(RicciScalarCD(), 3)
    return Verify(scalar, wrapped),
      Verify(scalar + scalar[7], wrapped),
      Verify(series, ToCanonical(series))
  end)
  Assume { FlatRules(CD), traceless }
  show("assumed", function()
    return ToCanonical(loose), expanded(EinsteinCD(-a, -b), 3)
  end)
  show("remembered", function()
    return Perturbation(ToCanonical(scalar))
  end)
  Forget()
  TruncatePerturbation(h, 1)
  show("truncated", function()
    return #ricci, ricci, expanded(RicciScalarCD(), 4)
  end)
end

function groups.geometry()
  local _ENV = require("spec.support.geometry").session(2, { "eps", "eta" })
  local second = ExpandPerturbation(Perturbation(RicciScalarCD2(), { 1, 1 }))
  local gauge =
    ExpandPerturbation(Perturbation(DA(a)(FRiemannDA(-a, -b, P, Q)) * phi(-Q), { 1, 1 }))
  show("geometry", function()
    return second,
      gauge,
      ToCanonical(D(second, sigma)),
      Verify(second, Perturbation(RicciScalarCD2(), { 1, 1 }))
  end)
  show("removed", function()
    Undef(dphi)
    return #ToCanonical(second), ToCanonical(gauge)
  end)
end

for _, name in ipairs { "expansions", "arithmetic", "printing", "termwise", "rules", "geometry" } do
  groups[name]()
end
