-- Fully contracted products of one tensor, in a file that LuaPert and the peers all read. Its first
-- line has the tensor's symmetry, its rank, the factors in a term and the number of terms. Each
-- further line is a term: the number of the dummy in each slot, from 0.
local measure = require("bench.harness.measure")

local terms = {}

--- SplitMix64, so that the terms do not depend on the version of Lua.
---@param state integer
---@return fun(bound: integer): integer from 0 to bound - 1
local function generator(state)
  return function(bound)
    state = state + 0x9e3779b97f4a7c15
    local z = (state ~ state >> 30) * 0xbf58476d1ce4e5b9
    z = (z ~ z >> 27) * 0x94d049bb133111eb
    z = z ~ z >> 31
    return ((z >> 1) % bound * 2 + (z & 1)) % bound
  end
end

---@param count integer
---@param random fun(bound: integer): integer
---@return integer[]
local function shuffled(count, random)
  local order = {}
  for i = 1, count do
    order[i] = i
  end
  for i = count, 2, -1 do
    local j = random(i) + 1
    order[i], order[j] = order[j], order[i]
  end
  return order
end

---@param draw fun(random: function): integer[]
---@return string path
local function write(symmetry, rank, factors, count, draw)
  local path, random = measure.folder .. "/terms.txt", generator(1)
  local file <close> = assert(io.open(path, "w"))
  file:write(("%s %d %d %d\n"):format(symmetry, rank, factors, count))
  for _ = 1, count do
    file:write(table.concat(draw(random), " "), "\n")
  end
  return path
end

--- Uniformly random contractions, but for those that trace an antisymmetric pair.
---@param factors integer
---@param count integer
---@return string path
function terms.random_riemanns(factors, count)
  return write("riemann", 4, factors, count, function(random)
    while true do
      local dummies, is_trivial = {}, false
      for place, slot in ipairs(shuffled(4 * factors, random)) do
        dummies[slot] = (place - 1) // 2
      end
      for slot = 1, #dummies, 2 do
        is_trivial = is_trivial or dummies[slot] == dummies[slot + 1]
      end
      if not is_trivial then
        return dummies
      end
    end
  end)
end

--- Rings in which half of a factor's slots go to the next factor. The terms are all equal up to
--- sign, and have their factors and the slots of each half in random orders.
---@param shape { symmetry: string, rank: integer, rings: integer, length: integer }
---@return string path
function terms.rings(shape, count)
  local half, factors = shape.rank // 2, shape.rings * shape.length
  return write(shape.symmetry, shape.rank, factors, count, function(random)
    local dummies = {}
    for _, number in ipairs(shuffled(factors, random)) do
      local following = number % shape.length == 0 and number - shape.length or number
      for _, bundle in ipairs { number - 1, following } do
        for _, line in ipairs(shuffled(half, random)) do
          dummies[#dummies + 1] = bundle * half + line - 1
        end
      end
    end
    return dummies
  end)
end

return terms
