-- Code for a value with no typed formula is never much worse than the value's expanded form.
local lu = require("luaunit")
local compiled = require("spec.support.compiled")
local prelude = require("spec.support.prelude")

local tests = {}

local CASES = math.tointeger(os.getenv("LUAPERT_FORMULAS") or "") or 150
local ROUNDING, MOST_GROWTH = 2 ^ -53, 200

-- A float with a bound on its rounding error, to first order.
local Rounded = {}

local function rounded(value, inherited)
  return setmetatable({ value = value, error = inherited + ROUNDING * math.abs(value) }, Rounded)
end

local function lift(x)
  return type(x) == "number" and rounded(x + 0.0, 0) or x
end

for event, operation in pairs {
  __add = function(x, y)
    return x + y, 1, 1
  end,
  __sub = function(x, y)
    return x - y, 1, 1
  end,
  __mul = function(x, y)
    return x * y, y, x
  end,
  __div = function(x, y)
    return x / y, 1 / y, x / y / y
  end,
  __pow = function(x, y)
    return x ^ y, y * x ^ (y - 1), 0
  end,
  __unm = function(x)
    return -x, 1, 0
  end,
} do
  Rounded[event] = function(x, y)
    x, y = lift(x), lift(y)
    local value, by_x, by_y = operation(x.value, y.value)
    return rounded(value, math.abs(by_x) * x.error + math.abs(by_y) * y.error)
  end
end

local function with_slope(f, slope)
  return function(x)
    x = lift(x)
    return rounded(f(x.value), math.abs(slope(x.value)) * x.error)
  end
end

local function evaluate(input_form, point)
  return lift(compiled.evaluate(input_form:gsub("%f[%w]%d+", "%0.0"), {
    r = lift(point[1]),
    t = lift(point[2]),
    kappa = lift(point[3]),
    Exp = with_slope(math.exp, math.exp),
    Sin = with_slope(math.sin, math.cos),
    Cos = with_slope(math.cos, math.sin),
  }))
end

local function pick(list)
  return list[math.random(#list)]
end

local function random_polynomial(_ENV)
  local scales = { 1, 1, -1, 3, kappa, kappa ^ 2, t, Rational(1, 1000000) }
  local base = pick { r - 1, r + 1, r - 30, r - t, r + kappa, kappa * r - 1, r / 1000 + 1 }
  local sum = base ^ math.random(2, 6) + pick { 0, 1, -1, kappa - 1, t }
  for k = math.random(0, 7), pick { -1, 5, 7 } do
    sum = sum + pick(scales) * r ^ k
  end
  return sum
end

local function random_formula(_ENV)
  local p, n = random_polynomial(_ENV), math.random(3, 12)
  return pick({
    function()
      return p
    end,
    function()
      return p * pick { Sin(r), Exp(-r), t + 1, 1 / r } + random_polynomial(_ENV)
    end,
    function()
      return Exp(-p) * pick { 1, r + 1 } + pick { 0, 1, t }
    end,
    function()
      return (Sin(r) * Cos(r)) ^ n * pick { 1, t + 1 } + pick { 0, kappa, Cos(n * r) }
    end,
    function()
      return Exp(r / 7) * (pick { 1, t, kappa } + Exp(-r ^ (n // 3 * 2))) ^ pick { 1, 2, -1 }
    end,
  })()
end

local function random_value(_ENV)
  local way = math.random(4)
  if way == 1 then
    local factor = pick { Exp(kappa * r), 1 / (1 - kappa * r), Cos(r), 1 + kappa * r }
    return Series(factor * random_polynomial(_ENV), r, math.random(3, 7))
  elseif way == 2 then
    return ReplaceAll(V(r), MakeRule { V(r), random_formula(_ENV) })
  end
  SetComponents(phi(), B, random_formula(_ENV))
  return Components(phi(), B)
end

function tests.test_code_is_about_as_accurate_as_the_expanded_form()
  local routines, calls, trials = {}, {}, {}
  for seed = 1, CASES do
    math.randomseed(seed)
    local _ENV = prelude()
    DefChart("B", M, "t r th ph")
    local x = random_value(_ENV)
    routines[seed] = GenerateCode { x, Name = "f" .. seed, Arguments = { r, t, kappa } }
    for _, place in ipairs { 1e-7, 0.01, 0.5, -1.1, 1.56, 30.1 } do
      local point = { place, pick { 0.3, -2.1, 1e-5 }, pick { 0, 1e-6, 0.7 } }
      local plain = evaluate(InputForm(x), point)
      if plain.error < 1e100 and plain.error > 1e-200 then
        trials[#trials + 1] = { plain = plain, label = ("seed %d at r = %g"):format(seed, place) }
        calls[#trials] = ("show(f%d(%a, %a, %a));"):format(seed, table.unpack(point))
      end
    end
  end
  local source = [[
    #include <stdio.h>
    %s
    static void show(double x) { printf("%%a ", isfinite(x) ? x : 1e300); }
    int main(void) { %s }
  ]]
  local found =
    compiled.program("C", source:format(table.concat(routines), table.concat(calls, "\n")))
  local faults = {}
  for i, trial in ipairs(trials) do
    if math.abs(found[i] - trial.plain.value) > MOST_GROWTH * trial.plain.error then
      faults[#faults + 1] = ("%s: %.17g, not %.17g"):format(
        trial.label,
        found[i],
        trial.plain.value
      )
    end
  end
  lu.assertEquals(faults, {})
  lu.assertTrue(#trials > 4 * CASES)
end

return tests
