-- Text in xAct's syntax for the fuzz targets: seeds, and mutations that keep brackets balanced.
local manual = require("luapert.manual")
local random_expression = require("spec.support.random_expression")

local wolfram = {}

--- The lines of a file in spec/fuzz/seeds/.
function wolfram.lines_of(name)
  local lines = {}
  for line in io.lines("spec/fuzz/seeds/" .. name) do
    lines[#lines + 1] = line
  end
  return lines
end

--- Written and random expressions in the symbols of the prelude.
function wolfram.expressions()
  local texts = wolfram.lines_of("expressions.txt")
  for seed = 1, 40 do
    texts[#texts + 1] = random_expression.text(seed, { dimension = 4, depth = seed % 3 })
  end
  return texts
end

local CALL = "[%w$]+%b[]"
local PARTS = { CALL, CALL, "[%w$]+", "%b()", "%b{}", "%d+" }
local OPERATORS = "+ - * / ^ == // @ /. -> :> = := ; /@ <> === /;"
local NUMBERS = "0 1 -1 2 (1/2) 64 255 256 1000 1001 65536 2147483648 9223372036854775807 (10^30)"

local function pick(list)
  return list[math.random(#list)]
end

local function words_of(text)
  local words = {}
  for word in text:gmatch("%S+") do
    words[#words + 1] = word
  end
  return words
end

--- The bounds of some call, name, number or group in the text.
local function find_part(text)
  local pattern = "%f[%w$({]" .. pick(PARTS)
  local first, last = text:find(pattern, math.random(#text + 1))
  if first then
    return first, last
  end
  return text:find(pattern)
end

local function part_of(text)
  local first, last = find_part(text)
  return first and text:sub(first, last) or text
end

--- A target's `mutate`, which draws on these texts and on the names of all commands.
function wolfram.mutator(donors)
  local operators, numbers, entries = words_of(OPERATORS), words_of(NUMBERS), manual.entries()
  local function any_part(text)
    return part_of(math.random(3) == 1 and text or pick(donors))
  end
  local changes = {
    function(_, text)
      return any_part(text)
    end,
    function()
      return pick(numbers)
    end,
    function(part, text)
      return ("(%s %s %s)"):format(part, pick(operators), any_part(text))
    end,
    function(part, text)
      return ("%s, %s"):format(part, any_part(text))
    end,
    function(part)
      return "{" .. part .. "}"
    end,
    function(part, text)
      local arguments = { part, any_part(text), pick(numbers) }
      return ("%s[%s]"):format(pick(entries).name, table.concat(arguments, ",", 1, math.random(3)))
    end,
    function(part, text)
      return any_part(text):match("^[^[]*") .. "[" .. part .. "]"
    end,
  }
  return function(text, seed)
    math.randomseed(seed)
    local first, last = find_part(text)
    if first and math.random(4) > 1 then
      return text:sub(1, first - 1)
        .. pick(changes)(text:sub(first, last), text)
        .. text:sub(last + 1)
    end
  end
end

return wolfram
