-- The functions that laws are written with. Each gets its result by another road than the command
-- that it checks, most often by building an expression again from its InputForm.
local folder = require("spec.support.folder")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local tools = {}

local INDEX_NAMES = "qpnmlkjifedcba"

local function is_upper(index)
  return not tostring(index):find("^%-")
end

local function upper(index)
  return is_upper(index) and index or -index
end

--- Indices whose names are in none of the lists.
local function spare_indices(_ENV, ...)
  local names = INDEX_NAMES
  for _, list in ipairs { ... } do
    for _, index in ipairs(list) do
      names = names:gsub(tostring(upper(index)), "")
    end
  end
  local spare = {}
  for name in names:gmatch(".") do
    spare[#spare + 1] = _ENV[name]
  end
  return spare
end

--- `x` with the indices `to` in place of `from`, moved by the metric where their positions differ.
function tools.Reindexed(_ENV, x, from, to)
  local spare = spare_indices(_ENV, from, to)
  for n, index in ipairs(from) do
    spare[n] = is_upper(index) and spare[n] or -spare[n]
    x = ReplaceDummies(ReplaceDummies(x) * g(-index, spare[n]))
  end
  for n, index in ipairs(to) do
    x = ReplaceDummies(x * g(-spare[n], index))
  end
  return x
end

--- The average of `x` over the permutations of `indices`, the odd ones times `sign`.
function tools.Averaged(_ENV, x, indices, sign)
  for last = 2, #indices do
    local sum = x
    for other = 1, last - 1 do
      local first, second = indices[other], indices[last]
      sum = sum + sign * tools.Reindexed(_ENV, x, { first, second }, { second, first })
    end
    x = sum / last
  end
  return x
end

--- Runs the InputForm of `x` as Lua, with other meanings for some names.
function tools.Rebuilt(_ENV, x, meanings)
  local code = random_expression.to_lua(InputForm(x))
  local session = _ENV
  code = code:gsub("%w+%$%d+", function(name)
    return error("too many dummies to build again: " .. name, 0)
  end)
  code = code:gsub("%f[%w]%d+", 'Rational("%0")')
  local names = setmetatable(meanings, { __index = session })
  return assert(load("return " .. code, "=InputForm", "t", names))()
end

--- `x` with `value`, whose free indices are `indices`, for the tensor of that name.
function tools.Substituted(_ENV, x, name, indices, value)
  local function tensor(...)
    return tools.Reindexed(_ENV, value, indices, { ... })
  end
  return tools.Rebuilt(_ENV, x, { [name] = tensor })
end

--- The Taylor polynomial of `x` in a constant. The constant becomes a field on a line of its own,
--- and the chain rule along that line gives the derivatives.
function tools.Taylor(_ENV, x, name, order)
  if not IsDefined("Line") then
    DefManifold("Line", 1, "z1 z2")
    DefTensor("along", { z1 }, Line)
    TruncatePerturbation(DefTensorPerturbation("dplace", DefTensor("place", {}, Line)), 0)
  end
  local function zero()
    return Rational(0)
  end
  local unit_speed = MakeRule { PD(-z1)(place()) * along(z1), 1 }
  local derivative, sum = tools.Rebuilt(_ENV, x, { [name] = place() }), 0
  for k = 0, order do
    sum = sum + _ENV[name] ^ k * tools.Rebuilt(_ENV, derivative, { place = zero })
    if k < order then
      derivative = ReplaceAll(PD(-z1)(derivative) * along(z1), unit_speed) / (k + 1)
    end
  end
  return sum
end

--- The sum of the coefficients of `x`, each times its power of the variable.
function tools.Reassembled(_ENV, x, variable)
  local sum = 0
  for power = -40, 40 do
    sum = sum + variable ^ power * Coefficient(x, variable, power)
  end
  return sum
end

--- The result of a command under an assumption, as a new expression that does not remember it.
function tools.Assuming(_ENV, rules, command, x)
  local ran, result = pcall(function()
    Assume(rules)
    return command(x)
  end)
  Forget()
  return ran and Parse(InputForm(result)) or error(result, 0)
end

--- Names `piece` by a new tensor, lets `use` apply that rule, and writes the name out again.
function tools.Abbreviating(_ENV, piece, use)
  local number = 1
  while IsDefined("Short" .. number) do
    number = number + 1
  end
  local indices, manifolds = FreeIndices(piece), { M, IsDefined("N") and N or nil }
  local short = DefTensor("Short" .. number, indices, manifolds)(table.unpack(indices))
  local density = 1
  for n, manifold in ipairs(manifolds) do
    local name = ("Unit%dOn%d"):format(number, n)
    density = density
      * DefTensor(name, {}, manifold, { WeightOfTensor = WeightOf(piece, manifold) })()
  end
  local result = use(MakeRule { piece, density * short })
  return ReplaceAll(result, MakeRule { short, piece / density })
end

--- The result of a command in a symbolic dimension, which is then given this session's value.
function tools.InAnyDimension(_ENV, command, x)
  local any = prelude("dim")
  any.SetOptions(SetOptions())
  local result = any[command](any.Parse(InputForm(x)))
  return ReplaceAll(Parse(any.InputForm(result)), MakeRule { dim, delta(a, -a) })
end

local scratch

--- `x` after it has been saved, loaded by a new session, saved there and loaded again.
function tools.Travelled(_ENV, x)
  scratch = scratch
    or setmetatable({ folder = folder.temporary() }, {
      __gc = function(self)
        local _ <close> = self.folder
      end,
    })
  local path, other = scratch.folder:file("x.lpt"), require("luapert").session()
  Save(path, { x = x })
  other.Save(path, other.Load(path))
  return Load(path).x
end

return tools
