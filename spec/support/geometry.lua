-- A session with every kind of geometry, and random expressions in it.
local luapert = require("luapert")

local geometry = {}

--- Low dimensions keep Verify quick. `parameters` is one name, or a list of them.
function geometry.session(dimension, parameters)
  local _ENV = luapert.session()
  DefManifold("M", dimension or 3, "a b c d e f")
  DefParameter("tau")
  DefParameter("sigma")
  DefMetric(1, "g", { -a, -b }, "CD", { OtherDependencies = { tau } })
  DefMetric(1, "g2", { -a, -b }, "CD2", { OtherDependencies = { tau, sigma } })
  DefMetricPerturbation(g, "h", parameters or "eps")
  DefMetricPerturbation(g2, "h2", parameters or "eps")
  DefCovD("TD", M, { Torsion = true, OtherDependencies = { sigma } })

  DefVBundle("E", M, 3, "P Q R S")
  DefMetric(1, "k", { -P, -Q })
  DefVBundle("W", M, 2, "X Y Z")
  DefCovD("DA", M, { VBundle = E, ExtendedFrom = CD, OtherDependencies = { tau } })
  DefCovD("DB", M, { VBundle = W, ExtendedFrom = DA })
  DefCovD("DT", M, { VBundle = W, Torsion = true, OtherDependencies = { sigma } })
  DefCovD("DP", M, { VBundle = E, ExtendedFrom = PD })
  DefTensorPerturbation("dA", AChristoffelDA)

  DefTensor("s", {}, { M, tau })
  DefTensor("v", { a }, { M, tau, sigma })
  DefTensor("w", { -a }, M)
  DefTensor("rho", {}, { M, sigma }, { WeightOfTensor = 1 })
  DefTensor("shear", { -a, -b }, { M, tau }, Symmetric { -a, -b }, { Traceless = true })
  DefTensor("phi", { P }, { M, tau })
  DefTensor("B", { P, -Q, -a }, M)
  DefTensor("psi", { X, P }, { M, sigma })
  DefTensor("chi", { -X }, M)
  DefTensor("C", { P, -Q }, {})
  DefTensor("xi", { LI, a }, { M, tau })
  DefTensorPerturbation("dv", v)
  DefTensorPerturbation("dphi", phi)
  DefTensorPerturbation("dshear", shear)
  DefScalarFunction("V")
  return _ENV
end

-- A tensor, and the bundle of each slot. On W, which has no metric, the position comes with it.
local TENSORS = {
  { "s" },
  { "v", "M" },
  { "w", "M" },
  { "shear", "M", "M" },
  { "phi", "E" },
  { "B", "E", "E", "M" },
  { "psi", "W", "E" },
  { "C", "E", "E" },
  { "k", "E", "E" },
  { "epsilonk", "E", "E", "E" },
  { "g", "M", "M" },
  { "g2", "M", "M" },
  { "Invg2", "M", "M" },
  { "RicciCD", "M", "M" },
  { "RicciCD2", "M", "M" },
  { "RicciScalarCD2" },
  { "RiemannCD2", "M", "M", "M", "M" },
  { "EinsteinCD2", "M", "M" },
  { "TFRicciCD2", "M", "M" },
  { "ChristoffelCD2", "M", "M", "M" },
  { "FRiemannDA", "M", "M", "E", "E" },
  { "AChristoffelDA", "E", "M", "E" },
  { "FRiemannDP", "M", "M", "E", "E" },
  { "FRiemannDT", "M", "M", "-W", "W" },
  { "FRiemannDB", "M", "M", "-W", "W" },
  { "RicciDT", "M", "M" },
}
local DERIVATIVES = { "CD", "CD2", "DA", "DA", "DB", "DT", "DP", "TD", "PD" }
local STEMS = { M = "a", E = "P", W = "X" }

local function pick(list)
  return list[math.random(#list)]
end

--- A product of `count` factors with up to `depth` operators each, and at most one free index.
function geometry.random(_ENV, count, depth)
  local open, made = { M = {}, E = {}, W = {} }, 0
  local function index(slot)
    local bundle = slot:gsub("-", "")
    made = made + 1
    local name = _ENV[STEMS[bundle] .. made]
    local is_lower = slot == "-W" or bundle ~= "W" and math.random(2) == 1
    table.insert(open[bundle], { name = name, is_lower = is_lower })
    return is_lower and -name or name
  end

  local product = 1
  for _ = 1, count do
    local tensor, indices = pick(TENSORS), {}
    for i = 2, #tensor do
      indices[i - 1] = index(tensor[i])
    end
    local factor = _ENV[tensor[1]](table.unpack(indices))
    for _ = 1, math.random(0, depth) do
      local choice = math.random(8)
      factor = choice == 1 and D(factor, pick { tau, sigma })
        or choice == 2 and LieD(v(a))(factor)
        or _ENV[pick(DERIVATIVES)](index("M"))(factor)
    end
    product = product * factor
  end

  local function take(list)
    local entry = table.remove(list, math.random(#list))
    return entry.is_lower and entry.name or -entry.name, entry.is_lower
  end
  for _, bundle in ipairs { "M", "E" } do
    while #open[bundle] > (bundle == "M" and 1 or 0) do
      local first = take(open[bundle])
      product = product
        * (
          #open[bundle] == 0 and phi(first)
          or (bundle == "M" and g or k)(first, (take(open[bundle])))
        )
    end
  end
  while #open.W > 0 do
    local opposite, is_lower = take(open.W)
    product = product * (is_lower and psi(opposite, S) * phi(-S) or chi(opposite))
  end
  return NoScalar(product * (math.random(4) == 1 and rho() or 1))
end

return geometry
