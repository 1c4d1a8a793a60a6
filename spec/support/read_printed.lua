-- Reads Unicode and TeX back as a person would, to check that they mean the value that was printed.
local read_printed = {}

local SUPERSCRIPTS = { "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹" }
local PRIMES = { ["′"] = 1, ["″"] = 2, ["‴"] = 3, ["'"] = 1 }
local DOTS = { ["\u{307}"] = 1, ["\u{308}"] = 2 }

--- `words` maps each word to its value, and gives `dotted` and `primed`, the marked coordinates.
function read_printed.unicode(session, text, words)
  text = text:gsub("\n +×", ""):gsub("\n ", ""):gsub("·", " ")
  local at = 1
  local function take(literal)
    if text:sub(at, at + #literal - 1) == literal then
      at = at + #literal
      return true
    end
  end
  local function match(pattern)
    local found = text:match("^" .. pattern, at)
    at = at + #(found or "")
    return found
  end
  local function take_one_of(marks)
    for mark, count in pairs(marks) do
      if take(mark) then
        return count
      end
    end
  end
  local digits = {}
  for i, digit in ipairs(SUPERSCRIPTS) do
    digits[digit] = i - 1
  end
  local function superscript()
    local value
    for digit in take_one_of, digits do
      value = 10 * (value or 0) + digit
    end
    return value
  end
  local function word()
    return assert(match("%a+") or match("[\xCE\xCF]."), text:sub(at))
  end

  local sum
  local function enclosed()
    assert(take("("), text:sub(at))
    local x = sum()
    assert(take(")"), text:sub(at))
    return x
  end
  local function exponent()
    return superscript() or take("^") and enclosed()
  end
  local function differentiate(x, variable, order)
    return order and session.D(x, variable, order) or x
  end

  local function atom()
    if take("√") then
      return session.Sqrt(atom())
    elseif take("∇² ") or take("∇^(2) ") then
      local x = atom()
      return session.D(x, words.x, 2) + session.D(x, words.y, 2) + session.D(x, words.z, 2)
    elseif take("∂_") then
      local variable = words[word()]
      local order = exponent() or 1
      take(" ")
      return session.D(atom(), variable, tonumber(tostring(order)))
    elseif text:sub(at, at) == "(" then
      return enclosed()
    end
    local number = match("%d+")
    if number then
      return session.Rational(number)
    end
    local name = word()
    if #name == 3 and not words[name] then
      local power = exponent() or 1
      return session[name:gsub("^%l", string.upper)](enclosed()) ^ power
    end
    local x = differentiate(assert(words[name], name), words.dotted, take_one_of(DOTS))
    for order in take_one_of, PRIMES do
      x = differentiate(x, words.primed, order)
    end
    return x
  end

  local function power()
    local x = atom()
    local raised = exponent()
    return raised and x ^ raised or x
  end
  local function product()
    local x = power()
    while not text:find("^ [+-] ", at) do
      if take("/") then
        x = x / power()
      elseif take(" ") then
        x = x * power()
      else
        break
      end
    end
    return x
  end
  function sum()
    local x = take("-") and -product() or product()
    for sign in take_one_of, { [" + "] = 1, [" - "] = -1 } do
      x = x + sign * product()
    end
    return x
  end

  local x = sum()
  assert(at > #text, text:sub(at))
  return x
end

local TEX = {
  { "\n\\end{array}\\allowbreak\\begin{array}{l}\n\\displaystyle {}", "" },
  { "^\\begin{array}{l}\n\\displaystyle (.*)\n\\end{array}$", "%1" },
  { " \\\\%[.-%]\n\\displaystyle {}", "" },
  { "^{}& ", "" },
  { " \\\\\n&", "" },
  { " \\times", "" },
  { "\\mathrm{e}^", "exp" },
  { "\\partial_{(.-)}", "∂_%1" },
  { "\\dot{(.-)}", "%1\u{307}" },
  { "\\ddot{(.-)}", "%1\u{308}" },
  { "\\theta", "θ" },
  { "\\%a+([()])", "%1" },
  { "\\!", "" },
  { "\\,", " " },
  { "\\cdot ", " " },
  { "\\sqrt", "√" },
  { "\\nabla", "∇" },
}

function read_printed.tex(session, text, words)
  text = text:gsub("\\(%a%a%a)%f[%A]", { sin = "sin", cos = "cos", exp = "exp", log = "log" })
  for _, rule in ipairs(TEX) do
    text = text:gsub(rule[1], rule[2])
  end
  while text:find("\\frac") do
    text = text:gsub("\\frac(%b{})(%b{})", "(%1/%2)")
  end
  return read_printed.unicode(session, (text:gsub("{", "("):gsub("}", ")")), words)
end

return read_printed
