-- Mathematica's escapes for characters. `\[Mu]`, `\:03bc` and μ are one character, held as UTF-8.

local characters = {}

-- stylua: ignore
---@type table<string, string>
local NAMED = {
  Epsilon = "ϵ", CurlyEpsilon = "ε", Phi = "ϕ", CurlyPhi = "φ", CurlyTheta = "ϑ", CurlyKappa = "ϰ",
  CurlyPi = "ϖ", CurlyRho = "ϱ", Digamma = "ϝ", Micro = "µ", HBar = "ℏ", Aleph = "ℵ",
  Del = "∇", PartialD = "∂", EmptyDownTriangle = "▽", Square = "□", EmptySquare = "□",
  Prime = "′", Dagger = "†", Infinity = "∞", Degree = "°", ScriptL = "ℓ",
  -- Unicode has these apart from the rest of their alphabets.
  ScriptE = "ℯ", ScriptG = "ℊ", ScriptO = "ℴ", ScriptCapitalB = "ℬ", ScriptCapitalE = "ℰ",
  ScriptCapitalF = "ℱ", ScriptCapitalH = "ℋ", ScriptCapitalI = "ℐ", ScriptCapitalL = "ℒ",
  ScriptCapitalM = "ℳ", ScriptCapitalR = "ℛ", GothicCapitalC = "ℭ", GothicCapitalH = "ℌ",
  GothicCapitalI = "ℑ", GothicCapitalR = "ℜ", GothicCapitalZ = "ℨ", DoubleStruckCapitalC = "ℂ",
  DoubleStruckCapitalH = "ℍ", DoubleStruckCapitalN = "ℕ", DoubleStruckCapitalP = "ℙ",
  DoubleStruckCapitalQ = "ℚ", DoubleStruckCapitalR = "ℝ", DoubleStruckCapitalZ = "ℤ",
}

local GREEK = [[Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi
  Rho FinalSigma Sigma Tau Upsilon Phi Chi Psi Omega]]

---@param name string
---@param small integer the code of the small letter
---@param capital_name string
---@param capital integer
local function add_letter(name, small, capital_name, capital)
  NAMED[name] = NAMED[name] or utf8.char(small)
  NAMED[capital_name] = NAMED[capital_name] or utf8.char(capital)
end

local greek_code = utf8.codepoint("α")
for name in GREEK:gmatch("%a+") do
  add_letter(name, greek_code, "Capital" .. name, greek_code - 32)
  greek_code = greek_code + 1
end
for style, capital_a in pairs { Script = 0x1D49C, Gothic = 0x1D504, DoubleStruck = 0x1D538 } do
  for place = 0, 25 do
    local letter, capital = string.char(("A"):byte() + place), capital_a + place
    add_letter(style .. letter, capital + 26, style .. "Capital" .. letter, capital)
  end
end

---@type fun(digits: string): string?
local function from_hexadecimal(digits)
  local character = utf8.char(tonumber(digits, 16))
  return utf8.len(character) and character
end

---Replaces each escape by its character. One that stands for none stays as it is.
---@param text string
---@return string
function characters.unescape(text)
  if not text:find("\\", 1, true) then
    return text
  end
  text = text:gsub("\\\n *", ""):gsub("\\%[(%a+)%]", NAMED)
  text = text:gsub("\\:(%x%x%x%x)", from_hexadecimal)
  return (text:gsub("\\|(%x%x%x%x%x%x)", from_hexadecimal))
end

return characters
