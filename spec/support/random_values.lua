-- Random values made of all the functions, judged by ball arithmetic on the formula as typed.
--
-- Three things are compared with that: the normal form, the number that rules and ToNumber give,
-- and the compiled C, whose error is set against that of the typed formula compiled as it stands.
local compiled = require("spec.support.compiled")
local host = require("spec.support.host")
local luapert = require("luapert")
local process = require("spec.support.process")

local random_values = {}

local VARIABLES = { "x", "y", "t", "z", "kappa", "alpha", "Lambda" }
local SIGNS = { y = "Positive", t = "Negative", alpha = "Positive", Lambda = "Negative" }
local POINTS, CASES_IN_A_BATCH, CASES_IN_A_SESSION = 4, 500, 10

local ATOMS = { "x", "x", "x", "y", "y", "t", "t", "z", "kappa", "alpha", "Lambda", "Pi" }
local SHIFTED = { "(x - 3)", "(y - 30)", "(t + 1)", "(z - 2*y)", "(z - y)", "(5*x/4)", "(12*t)" }
local NUMBERS = { "1", "2", "3", "(-1)", "(-2)", "(1/2)", "(8/9)", "(Pi/3)", "(Pi/2)" }
local EXPONENTS = { "2", "2", "2", "3", "4", "-1", "-2", "1/2", "-1/2", "3/2", "1/3", "alpha", "x" }
local FUNCTIONS = "Sqrt Sqrt Sqrt Abs Abs Exp Exp Log Log Sin Sin Cos Cos Tan Cot Sec Csc "
  .. "Sinh Cosh Tanh ArcSin ArcCos ArcTan - -"
local COMPLEX = " Re Im Conjugate I* I* I* Exp Abs"
local OPERATORS = { "+", "+", "-", "-", "*", "*", "*", "/" }

local function pick(list)
  return list[math.random(#list)]
end

local function words(text)
  local list = {}
  for word in text:gmatch("%S+") do
    list[#list + 1] = word
  end
  return list
end

-- Parts are used again, so that they cancel and merge. One formula in five may be complex.
local function random_formula()
  local is_complex = math.random(5) == 1
  local functions = words(FUNCTIONS .. (is_complex and COMPLEX:rep(2) or ""))
  local parts = { pick(NUMBERS), pick(SHIFTED), pick(ATOMS), pick(ATOMS) }
  for _ = 1, 1 + math.random(5) do
    local kind, last = math.random(7), pick { parts[#parts], parts[#parts], pick(parts) }
    if kind == 1 then
      parts[#parts + 1] = ("(%s^(%s))"):format(last, pick(EXPONENTS))
    elseif kind <= 4 then
      parts[#parts + 1] = ("(%s(%s))"):format(pick(functions), last)
    else
      local other = pick(parts)
      if math.random(2) == 1 then
        last, other = other, last
      end
      parts[#parts + 1] = ("(%s %s %s)"):format(last, pick(OPERATORS), other)
    end
  end
  return parts[#parts]
end

-- The first point has short binary fractions, which rules can put in exactly. z - 2 y is positive.
local function random_point(number)
  local point = {}
  for _, name in ipairs(VARIABLES) do
    local size = number == 1 and (2 * math.random(24) - 1) / 16
      or 2 ^ (math.random() * 2 * number - number)
    local is_negative = SIGNS[name] == "Negative" or not SIGNS[name] and math.random(2) == 1
    point[name] = is_negative and -size or size
  end
  point.z = 2 * point.y + math.abs(point.z)
  return point
end

local function new_session()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefChart("B", M, "x y t z")
  for i, name in ipairs(VARIABLES) do
    DeclareSign(i > 4 and DefConstantSymbol(name) or _ENV[name], SIGNS[name] or "Real")
  end
  DeclareSign(z - 2 * y, "Positive")
  SetOptions { TimeLimit = 2 }
  return _ENV
end

-- Runs Lua or InputForm with other meanings for its numbers and names.
local function evaluate(text, number, names)
  local code = text:gsub("[%[%]]", { ["["] = "(", ["]"] = ")" }):gsub("%f[%w]%d+", "Number('%0')")
  local scope = setmetatable({ Number = number }, { __index = names })
  return assert(load("return " .. code, "=formula", "t", scope))()
end

-- A formula's tree: a word, followed by its operands.
local Tree = {}

local function tree(...)
  return setmetatable({ ... }, Tree)
end

for event, word in pairs { add = "+", sub = "-", mul = "*", div = "/", pow = "^" } do
  Tree["__" .. event] = function(x, y)
    return tree(word, x, y)
  end
end

function Tree.__unm(x)
  return tree("minus", x)
end

function Tree.__call(name, x)
  return tree(name[1], x)
end

local function parse(text)
  return evaluate(text, tree, function(_, name)
    return tree(name)
  end)
end

local PLACES = {}
for i, name in ipairs(VARIABLES) do
  PLACES[name] = "$" .. i - 1
end

local function postfix(node, list)
  for i = 2, #node do
    postfix(node[i], list)
  end
  list[#list + 1] = PLACES[node[1]] or node[1]
  return list
end

local IN_C = { ["^"] = "pow(%s, %s)", minus = "(-%s)", Pi = "M_PI", Abs = "fabs(%s)" }
IN_C.Cot, IN_C.Sec, IN_C.Csc = "(1/tan(%s))", "(1/cos(%s))", "(1/sin(%s))"
IN_C.Re, IN_C.Conjugate, IN_C.Im = "%s", "%s", "(0*%s)"

local function in_c(node)
  local word, x, y = node[1], node[2] and in_c(node[2]), node[3] and in_c(node[3])
  if IN_C[word] then
    return IN_C[word]:format(x, y)
  elseif y then
    return ("(%s %s %s)"):format(x, word, y)
  end
  return x and ("%s(%s)"):format(word:gsub("Arc", "a"):lower(), x) or word:gsub("^%d+$", "%0.0")
end

local function substitute(_ENV, value, point)
  local rules = {}
  for i, name in ipairs(VARIABLES) do
    rules[i] = MakeRule { _ENV[name], point[name] }
  end
  return { ToNumber(ReplaceAll(value, rules)) }
end

local function new_case(session, seed)
  math.randomseed(seed)
  local case = { seed = seed, formula = random_formula(), points = {} }
  for number = 1, POINTS do
    case.points[number] = random_point(number)
  end
  local is_built, value = pcall(evaluate, case.formula, session.Rational, session)
  if not is_built then
    case.refusal = value
    return case
  end
  case.normal = session.InputForm(value)
  case.has_number, case.number = pcall(substitute, session, value, case.points[1])
  if not case.formula:find("I%*") then
    local arguments = {}
    for i, name in ipairs(VARIABLES) do
      arguments[i] = session[name]
    end
    local request = { value, Name = "made" .. seed, Arguments = arguments }
    case.has_code, case.code = pcall(session.GenerateCode, request)
  end
  return case
end

local function coordinates(point, separator)
  local list = {}
  for i, name in ipairs(VARIABLES) do
    list[i] = ("%a"):format(point[name])
  end
  return table.concat(list, separator)
end

local function read_balls(next_line)
  local balls = {}
  for i = 1, POINTS do
    local fields = words(next_line())
    local ball = { status = fields[1] }
    ball.real, ball.low, ball.imaginary, ball.bound = table.unpack(fields)
    for _, name in ipairs { "real", "low", "imaginary", "bound" } do
      ball[name] = tonumber(ball[name] or "")
    end
    balls[i] = ball
  end
  return balls
end

local function find_balls(cases)
  local lines = {}
  for _, case in ipairs(cases) do
    lines[#lines + 1] = "new"
    for _, point in ipairs(case.points) do
      lines[#lines + 1] = "at " .. coordinates(point, " ")
    end
    lines[#lines + 1] = table.concat(postfix(parse(case.formula), {}), " ")
    lines[#lines + 1] = table.concat(postfix(parse(case.normal or "0"), {}), " ")
  end
  local run = process.run(
    { host.BUILD .. "/spec_balls" },
    { input = table.concat(lines, "\n") .. "\n" }
  )
  assert(run.status == 0, run.stderr)
  local next_line = run.stdout:gmatch("[^\n]+")
  for _, case in ipairs(cases) do
    case.typed_balls, case.normal_balls = read_balls(next_line), read_balls(next_line)
  end
end

local PROGRAM = [[
#include <math.h>
#include <stdio.h>
%s
typedef double formula(double, double, double, double, double, double, double);
static const struct { formula *made, *typed; double p[7]; } calls[] = {%s};
int main(void) {
  for (size_t i = 0; i < sizeof calls / sizeof *calls; i++)
    for (int k = 0; k < 2; k++) {
      const double *p = calls[i].p;
      double value = (k ? calls[i].typed : calls[i].made)(p[0], p[1], p[2], p[3], p[4], p[5], p[6]);
      printf("%%a\n", isfinite(value) ? value : 0x1p1023);
    }
}
]]

local function run_code(cases)
  local functions, calls = {}, {}
  local parameters = "double " .. table.concat(VARIABLES, ", double ")
  for _, case in ipairs(cases) do
    if case.has_code then
      local typed = "%sdouble typed%d(%s) { return %s; }"
      functions[#functions + 1] =
        typed:format(case.code, case.seed, parameters, in_c(parse(case.formula)))
      for _, point in ipairs(case.points) do
        calls[#calls + 1] = ("{made%d, typed%d, {%s}}"):format(
          case.seed,
          case.seed,
          coordinates(point, ", ")
        )
      end
    end
  end
  local source = PROGRAM:format(
    table.concat(functions, "\n"):gsub("#include <math.h>", ""),
    table.concat(calls, ",\n")
  )
  local numbers, next = compiled.program("C", source, "cc -o main main.c -lm"), 1
  for _, case in ipairs(cases) do
    case.results = {}
    for i = 1, case.has_code and POINTS or 0 do
      case.results[i], next = { made = numbers[next], typed = numbers[next + 1] }, next + 2
    end
  end
end

local function is_ordinary(ball)
  local size = ball.real and ball.imaginary and math.abs(ball.real) + math.abs(ball.imaginary)
  return size and size < 1e100 and (size > 1e-100 or size == 0)
end

local function agrees(ball, real, imaginary)
  local size = math.abs(ball.real) + math.abs(ball.imaginary)
  return real
    and imaginary
    and math.abs(real - ball.real) + math.abs(imaginary - ball.imaginary) <= 1e-15 * size
end

-- Refusals that may meet a formula which has a value.
local REASONS = {
  "past the limit",
  "TimeLimit",
  "cannot decide whether a divisor",
  "odd root of a negative",
  "outside the range of double",
}

local function reason_in(message)
  for _, reason in ipairs(REASONS) do
    if message:find(reason, 1, true) then
      return reason
    end
  end
end

local function judge(case, tally)
  local function fault(what, ...)
    local text = "seed %d: %s, whose normal form is %s, " .. what
    table.insert(
      tally.faults,
      text:format(case.seed, case.formula, (case.normal or "refused"):sub(1, 200), ...)
    )
  end
  local is_refused = false
  local function refused(message)
    local reason = reason_in(message)
    if not reason then
      fault("has a value but is refused: %s", message)
    elseif not is_refused then
      tally.refusals[reason] = tally.refusals[reason] or {}
      table.insert(tally.refusals[reason], case.formula)
    end
    is_refused = true
  end
  for i, ball in ipairs(case.typed_balls) do
    if is_ordinary(ball) then
      tally.points = tally.points + 1
      local normal, result = case.normal_balls[i], case.results[i]
      if case.refusal then
        return refused(case.refusal)
      elseif normal.status ~= "vague" and not agrees(ball, normal.real, normal.imaginary) then
        return fault("is %s and not %s at point %d", normal.real or normal.status, ball.real, i)
      elseif i == 1 and not case.has_number then
        refused(case.number)
      elseif i == 1 and not agrees(ball, table.unpack(case.number)) then
        fault("gives the number %s and not %s", case.number[1], ball.real)
      end
      if case.has_code == false then
        refused(case.code)
      elseif result then
        local function error_of(found)
          return math.abs(found - ball.real - ball.low)
        end
        local typed = math.max(error_of(result.typed), 2 ^ -52 * math.abs(ball.real))
        tally.compiled = tally.compiled + 1
        local is_worse = error_of(result.made) > 100 * typed
        -- The typed formula may be exact by luck, where its own rounding could have done more harm.
        if is_worse and error_of(result.made) <= ball.bound then
          tally.unlucky = tally.unlucky + 1
        elseif is_worse then
          fault(
            "compiles to %.17g and not %.17g (typed %.17g, bound %g)",
            result.made,
            ball.real,
            result.typed,
            ball.bound
          )
        end
      end
    end
  end
end

--- Judges the formulas with these seeds.
---@return table tally of the `faults`, the `refusals` by reason, and the points that were compared
function random_values.judge(first, last)
  local tally = { faults = {}, refusals = {}, points = 0, compiled = 0, unlucky = 0 }
  for start = first, last, CASES_IN_A_BATCH do
    local cases, session = {}, nil
    for seed = start, math.min(last, start + CASES_IN_A_BATCH - 1) do
      session = session and seed % CASES_IN_A_SESSION ~= 0 and session or new_session()
      cases[#cases + 1] = new_case(session, seed)
    end
    find_balls(cases)
    run_code(cases)
    for _, case in ipairs(cases) do
      judge(case, tally)
    end
  end
  return tally
end

return random_values
