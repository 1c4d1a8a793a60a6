-- What the specs of Save and Load share: the contents of spec/fixtures/version1.lpt, and a second
-- implementation of the file's frame, written from docs/file-format.md.
local saved = {}

--- Makes the fixture's definitions. `reversed` makes them in another order, among others.
function saved.define(_ENV, reversed)
  local function define(...)
    local steps = { ... }
    for n = 1, #steps do
      steps[reversed and #steps + 1 - n or n]()
    end
  end
  local function step(command, ...)
    local arguments = { ... }
    return function()
      command(table.unpack(arguments))
    end
  end
  if reversed then
    DefManifold("Spare", 2, "y z")
  end
  define(
    step(DefConstantSymbol, "dim"),
    step(DefConstantSymbol, "kappa"),
    step(DefConstantSymbol, "mass", { PrintAs = "m" }),
    step(DefScalarFunction, "U", { PrintAs = "𝒰" })
  )
  define(
    step(DefManifold, "M", 4, reversed and "f e d c b a" or "a b c d e"),
    step(DefManifold, "N", dim, "r s")
  )
  local rotation = reversed and Cycles { 1, 3, 2 } or Cycles { 1, 2, 3 }
  define(
    step(DefMetric, -1, "g", { -a, -b }, "CD", { SymbolOfCovD = { "|", "D" }, PrintAs = "γ" }),
    step(DefCovD, "TD", M, { Torsion = true }),
    step(DefCovD, "ND", N),
    step(DefTensor, "phi", {}, { M, N }),
    step(DefTensor, "psi", {}, M),
    step(DefTensor, "rho", {}, M, { WeightOfTensor = kappa - mass }),
    step(DefTensor, "v", { a }, M),
    step(DefTensor, "w", { a }, M),
    step(DefTensor, "xi", { LI, a }, M),
    step(DefTensor, "Y", { r, LI, -a }, M),
    step(DefTensor, "F", { a, b }, M, Antisymmetric { a, b }, { PrintAs = "𝔽" }),
    step(DefTensor, "C", { -a, -b, -c }, M, GenSet(rotation))
  )
  define(step(DefMetricPerturbation, g, "h", "eps"), step(DefTensorPerturbation, "dv", v))
  return _ENV
end

--- The fixture's values, which hold every kind of factor and coefficient.
function saved.values(_ENV)
  local square = v(a) * v(-a)
  return {
    zero = 0 * phi(),
    number = Rational("-123456789012345678901234567890", "7") + Rational(1, 3),
    constants = (kappa - mass ^ 3) / (dim - 2 * kappa) * phi() - 5 * psi() + psi() ^ 2 / 3,
    einstein = ExpandPerturbation(Perturbation(EinsteinCD(-a, -b))),
    wrapped = Perturbation(RicciCD(a, -b) * w(-c), 2) + g(a, d) * C(-b, -c, -d),
    derivatives = PD(a)(TD(-b)(F(b, -c))) * rho() + CD(-c)(rho() * v(a)),
    geometry = Sqrt(-Detg()) * epsilong(a, b, -c, -d) * TorsionTD(c, -a, -e),
    two_manifolds = ND(-s)(Y(r, LI(-7), a)) + delta(r, -s) * v(a) * PD(-b)(phi()) * w(b),
    lie = LieD(psi() * xi(LI(2), a))(dv(LI(1), b)) + Bracket(v(a), w(a))(b),
    functions = Derivative(2, 1)(U)(square, Sin(phi() - psi())) * Exp(kappa * psi()) * Log(square),
    powers = Sqrt(2 * phi() * psi()) / square + (kappa * phi() - mass * psi()) ^ -3 + Cos(1) ^ eps,
  }
end

local REMAINDERS = {}
for byte = 0, 0xff do
  local rest = byte
  for _ = 1, 8 do
    rest = rest >> 1 ~ (rest & 1) * 0xedb88320
  end
  REMAINDERS[byte] = rest
end

function saved.checksum(bytes)
  local crc = 0xffffffff
  for i = 1, #bytes do
    crc = crc >> 8 ~ REMAINDERS[crc & 0xff ~ bytes:byte(i)]
  end
  return crc ~ 0xffffffff
end

--- A whole file with these sections.
function saved.frame(sections, version)
  local bytes = "\x89LPT\r\n\x1a\n"
    .. string.pack("<I4I8", version or 1, #sections + 24)
    .. sections
  return bytes .. string.pack("<I4", saved.checksum(bytes))
end

function saved.sections_of(file)
  return file:sub(21, -5)
end

--- Numbers below 128 and strings, and tables of them for blocks.
function saved.fields(list)
  local bytes = ""
  for _, field in ipairs(list) do
    if type(field) == "number" then
      bytes = bytes .. string.char(field)
    else
      bytes = bytes .. string.pack("s1", type(field) == "table" and saved.fields(field) or field)
    end
  end
  return bytes
end

function saved.section(tag, list)
  return tag .. saved.fields { list }
end

return saved
