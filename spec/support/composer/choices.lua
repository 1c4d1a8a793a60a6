-- What each $word of a step stands for. A choice returns Lua, or nothing if it has none to offer.
-- It sees the chain: its `maker` of random expressions, and the `text` and free `indices` of `x`.
local random_expression = require("spec.support.random_expression")

local choices = {}

local function one_of(...)
  local list = { ... }
  return function(chain)
    return chain.maker:pick(list)
  end
end

choices.connection = one_of("CD", "CD", "ND", "TD")
choices.derivative = one_of("CD", "CD", "PD", "ND", "TD")
choices.perturbation = one_of("h", "h", "dphi", "dv", "dS")
choices.constant = one_of("kappa", "kappa", "alpha", "Lambda")
choices.variable = one_of("kappa", "alpha", "eps", "phi()", "psi()", "RicciScalarCD()")
choices.coefficient = one_of("Rational(3)", "Rational(-1, 2)", "(1 + eps)", "(Lambda / alpha)")
choices.exponent = one_of("2", "-1", "-2", "1/2", "Rational(-1, 3)", "alpha", "phi()")
choices.density = one_of("rho()", "Sqrt(-Detg())", "(1 / Detg())", "(rho() ^ alpha)")
choices.high = one_of("2", "3", "3", "4")
choices.replace = one_of("ReplaceAll", "ReplaceRepeated")
choices.form = one_of("ContractMetric", "SortCovDs", "SeparateMetric")
choices.general =
  one_of("ExpandPerturbation", "FullSimplification", "WeylToRiemann", "ContractMetric")
choices.order = one_of("0", "1", "1", "2")
choices["function"] = one_of("V", "V", "Exp", "Log", "Sin", "Cos")
choices.rewriting = one_of(
  "SeparateMetric",
  "ChangeCovD",
  "LieDToCovD",
  "ExpandPerturbation",
  "RiemannToWeyl",
  "SortCovDs"
)

local function opposite(index)
  return index:match("^%-(.*)") or "-" .. index
end

local function opposites(indices, count)
  local list = {}
  for n = 1, count or #indices do
    list[n] = opposite(indices[n])
  end
  return list
end

--- A random expression with these free indices.
function choices.tensor(chain, indices)
  chain.maker:restart(indices)
  local text = chain.maker:any(indices, chain.maker:pick { 0, 0, 1 })
  return ("ReplaceDummies(%s)"):format(random_expression.to_lua(text))
end

--- Indices that are not free in `x`, and that the step has not been given yet.
local function new_indices(chain, count)
  chain.maker:restart(chain.taken)
  local list = {}
  for n = 1, count do
    list[n] = chain.maker:new_index()
    table.insert(chain.taken, list[n])
  end
  return list
end

local HIDDEN = { ["*"] = "\1", ["/"] = "\2", ["("] = "\3", [")"] = "\4" }
local SHOWN = { ["\1"] = "*", ["\2"] = "/", ["\3"] = "(", ["\4"] = ")" }

--- The factors of a term in InputForm that are tensors, with the operators around them.
local function tensors_of(term)
  local tensors = {}
  local hidden = term:gsub("%b[]", function(inside)
    return (inside:gsub("[*/()]", HIDDEN))
  end)
  for factor in hidden:gsub("%b()", ""):gmatch("%a[^*/]*%]") do
    tensors[#tensors + 1] = factor:gsub("[\1-\4]", SHOWN)
  end
  return tensors
end

--- A left side that `x` holds: a factor, what stands under its outer derivative, or two factors.
function choices.piece(chain)
  local x = chain.session.x
  local tensors = chain.maker:shuffled(tensors_of(chain.session.InputForm(x[chain.maker:draw(#x)])))
  local piece = tensors[1]
    and chain.maker:pick {
      tensors[1],
      tensors[1]:match("^%a+D%b[]%[(.*)%]$") or tensors[1],
      table.concat(tensors, "*", 1, math.min(#tensors, 2)),
    }
  return piece and not piece:find("%$") and ("Parse(%q)"):format(piece) or nil
end

--- A command that applies assumptions. The identities of a dimension cost too much on a long `x`.
function choices.simplifier(chain)
  local full = "function(z) return FullSimplification(z, { DimensionIdentities = %s }) end"
  return chain.maker:pick { "ToCanonical", "ExpandPerturbation", full:format(#chain.text < 80) }
end

function choices.seed(chain)
  return chain.maker:draw(1000000)
end

function choices.index(chain)
  return #chain.taken < chain.setting.rank and new_indices(chain, 1)[1] or nil
end

function choices.opposite(chain)
  return opposite(chain.maker:pick(chain.indices))
end

function choices.pair(chain)
  return table.concat(opposites(chain.maker:shuffled(chain.indices), 2), ", ")
end

function choices.some(chain)
  local count = 1 + chain.maker:draw(math.min(#chain.indices, 4) - 1)
  return table.concat(chain.maker:shuffled(chain.indices), ", ", 1, count)
end

--- Indices of which the first `shared` contract with `x`, if the product's rank is in bounds.
local function overlapping(chain, count, shared)
  if #chain.indices + count - 2 * shared > chain.setting.rank then
    return nil
  end
  local list = opposites(chain.maker:shuffled(chain.indices), shared)
  return chain.maker:shuffled(list, table.unpack(new_indices(chain, count - shared)))
end

function choices.dual(chain)
  local dimension = chain.setting.dimension
  local indices = overlapping(chain, dimension, math.min(dimension, #chain.indices))
  return indices and table.concat(indices, ", ")
end

function choices.factor(chain)
  local count = chain.maker:draw(4) - 1
  local indices =
    overlapping(chain, count, chain.maker:draw(math.min(count, #chain.indices) + 1) - 1)
  return indices and choices.tensor(chain, indices)
end

function choices.scalar(chain)
  return choices.tensor(chain, {})
end

local function times_weight(chain, code, sign)
  return chain.weight == 0 and code or ("(%s * rho() ^ (%sWeightOf(x)))"):format(code, sign)
end

--- Something that can be added to `x`.
function choices.like(chain)
  return times_weight(chain, choices.tensor(chain, chain.indices), "")
end

--- `x` made into a scalar of weight 0, with no field that is a perturbation.
function choices.L(chain)
  local factors = { "x" }
  for _, index in ipairs(opposites(chain.indices)) do
    table.insert(factors, chain.maker:pick({ "v(%s)", "w(%s)", "A(%s)" }):format(index))
  end
  return times_weight(chain, ("Scalar(%s)"):format(table.concat(factors, " * ")), "-")
end

--- The same, but never zero.
function choices.argument(chain)
  return ("(%s + %s)"):format(choices.L(chain), chain.maker:pick { "psi() ^ 3", "kappa" })
end

--- A connection that `x` holds twice in a row, and the two indices.
function choices.inner(chain)
  local found = {}
  for at, name, first in chain.text:gmatch("()%f[%u]([CNT]D)%[(%-?%a)%]%[") do
    local second = chain.text:match("^" .. name .. "%b[]%[" .. name .. "%[(%-?%a)%]", at)
    if second and first ~= opposite(second) then
      found[#found + 1] = ("%s, { %s, %s }"):format(name, first, second)
    end
  end
  return #found > 0 and chain.maker:pick(found) or nil
end

local FIELDS = {
  "phi()",
  "psi()",
  "rho()",
  "v(a)",
  "w(-a)",
  "A(-a)",
  "S(a, b)",
  "T(a, -b)",
  "MaxwellF(a, b)",
  "h(LI(1), a, -b)",
  "xi(LI(1), a)",
  "ChristoffelND(a, -b, -c)",
  "ChristoffelTD(a, -b, -c)",
}

local function fields_of(chain, list, from, to)
  for _, field in ipairs { table.unpack(FIELDS, from, to) } do
    local name = field:match("%a+")
    if chain.text:find((name:match("Christoffel(.*)") or "%f[%w]" .. name) .. "%[") then
      list[#list + 1] = field
    end
  end
  return list
end

--- A field that `x` depends on.
function choices.field(chain)
  return chain.maker:pick(fields_of(chain, { "g(a, b)" }, 1, #FIELDS))
end

--- The same, but for the metric and the connections.
function choices.matter(chain)
  return chain.maker:pick(fields_of(chain, { "v(a)" }, 1, #FIELDS - 2))
end

return choices
