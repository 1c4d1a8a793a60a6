-- The LPeg grammar of the Wolfram Language's tokens. It never fails: a stray character is a token.
--
-- Nesting and precedence are left to syntax.lua, because LPeg bounds both its stack and the depth
-- of its captures, and a grammar with a rule for each precedence would reach them in a few levels.

local has_lpeg, lpeg = pcall(require, "lpeg")
if not has_lpeg then
  error("reading xAct's syntax needs LPeg: install lua-lpeg, or run `luarocks install lpeg`", 0)
end
local characters = require("luapert.wolfram.characters")
local source = require("luapert.source")

local C, Cc, Cp, Cs, Ct = lpeg.C, lpeg.Cc, lpeg.Cp, lpeg.Cs, lpeg.Ct
local P, R, S = lpeg.P, lpeg.R, lpeg.S

local grammar = {}

-- Longer ones come first.
local OPERATORS = [[
  === =!= ^:= //. //= //@ @@@ ... == != <= >= := ^= /: /; /. // /@ -> :> @@ @* <> && || += -= *= /=
  ++ -- ** :: ;; .. =. ~~ >> <| |> + - * / ^ @ ~ ! ' & | ? : = < > . , ; ( ) [ ] { }
]]

-- stylua: ignore
local OTHER_SPELLINGS = {
  ["->"] = { "\\[Rule]", "→", "\u{F522}" },
  [":>"] = { "\\[RuleDelayed]", "⧴", "\u{F51F}" },
  ["=="] = { "\\[Equal]", "⩵", "\u{F431}" },
  ["!="] = { "\\[NotEqual]", "≠" },
  [">="] = { "\\[GreaterEqual]", "≥" },
  ["<="] = { "\\[LessEqual]", "≤" },
  ["*"] = { "\\[Times]", "×", "\\[InvisibleTimes]", "\u{2062}" },
  ["-"] = { "\\[Minus]", "–" },
}

local operator, wide_operator = P(false), P(false)
for spelling in OPERATORS:gmatch("%S+") do
  operator = operator + spelling
end
for usual, spellings in pairs(OTHER_SPELLINGS) do
  for _, spelling in ipairs(spellings) do
    wide_operator = wide_operator + P(spelling) / usual
  end
end

local continuation = "\\\n" * P(" ") ^ 0
-- A recursive pattern would overflow LPeg's stack.
local comment = lpeg.Cmt("(*", function(text, after)
  local last = source.end_of_nested_comment(text, after - 2)
  return last and last + 1
end)
local blank = S(" \t\f") + continuation + comment + "\\[NonBreakingSpace]"
local newline = P("\n") + "\\[IndentingNewLine]"

local digit, hexadecimal = R("09"), R("09", "af", "AF")
local digits = digit ^ 1 * (continuation * digit ^ 1) ^ 0
local real = digit ^ 1 * "." * -P(".") * digit ^ 0 + "." * digit ^ 1

local escape = "\\[" * R("az", "AZ") ^ 1 * "]" + "\\" * S(":|") * hexadecimal ^ 4
local wide_letter = (escape + R("\xC2\xF4") * R("\x80\xBF") ^ 1) - wide_operator - blank - newline
local letter = R("az", "AZ") + "$" + wide_letter
local word = letter * (R("az", "AZ", "09") ^ 1 + P("\\\n") ^ -1 * (letter + digit)) ^ 0
local symbol = word * ("`" * word) ^ 0

local string_escape = P("\\\\") / "\\"
  + P('\\"') / '"'
  + P("\\n") / "\n"
  + P("\\t") / "\t"
  + (escape + continuation) / characters.unescape
local quoted = '"' * Cs((string_escape + (1 - P('"'))) ^ 0) * '"'

-- A factor such as CD[-a][h[LI[1], b, c]] comes up again and again in a long sum. As one token, it
-- is parsed and evaluated once. Anything deeper or richer is read token by token.
local FACTOR_DEPTH = 6
local plain, arguments = R("az", "AZ", "09") + S("$,- "), P(false)
for _ = 1, FACTOR_DEPTH do
  arguments = "[" * -P("[") * (plain ^ 1 + arguments + wide_letter) ^ 0 * "]"
end

---@type fun(kind: string, pattern: userdata): userdata
local function token(kind, pattern)
  return Cc(kind) * C(pattern)
end

local simple_token = token("blank", word ^ -1 * "_" * P("_") ^ -2 * symbol ^ -1)
  + token("symbol", symbol)
  + token("real", real)
  + token("integer", digits)
  + Cc("string") * quoted
  + token("newline", newline)
  + token("out", "%" * (digit ^ 1 + P("%") ^ 0))
  + token("slot", "#" * digit ^ 0)
  + Cc("get") * "<<" * S(" \t") ^ 0 * (quoted + C((1 - S(" \t\n;(")) ^ 1))
  + token("unclosed", P("(*") + '"') * P(1) ^ 0
  + Cc("operator") * (C(operator) + wide_operator)
  + token("stray", 1)

---@type fun(any_token: userdata): userdata
local function sequence_of(any_token)
  return Ct((blank ^ 0 * Cp() * any_token) ^ 0 * Cp() * Cc("end", ""))
end

local tokens = sequence_of(token("factor", symbol * arguments ^ 1) + simple_token)
local simple_tokens = sequence_of(simple_token)

---@alias luapert.xact.Tokens (integer|string)[] The position, kind and text of each, then of "end".

---@param text string
---@return luapert.xact.Tokens
function grammar.tokens(text)
  return tokens:match(text)
end

---@param factor string the text of a "factor" token
---@return luapert.xact.Tokens
function grammar.tokens_of_factor(factor)
  return simple_tokens:match(factor)
end

return grammar
