-- Builds trees from tokens, with Mathematica's precedences. Nothing is evaluated here.
-- A sum or a product is one node however long it is, so only real nesting costs stack.

local characters = require("luapert.wolfram.characters")
local grammar = require("luapert.wolfram.grammar")

local syntax = {}

---@class luapert.xact.Node
---@field value? any Of a node that a rule has put in the place of a blank.
---@field kind string a token's kind, "call", or Mathematica's name for an operator
---@field at integer its position in the text
---@field text? string of a token or an operator
---@field head? luapert.xact.Node of a call
---@field is_built_in? boolean whether a symbol is written with xAct's or Mathematica's context
---@field is_shared? boolean whether it stands in several places of its statement
---@field [integer] luapert.xact.Node the operands or the arguments

local DEEPEST = 2000
local PREFIX_MINUS, PRODUCT, NOT = 480, 400, 230

-- Operators that follow an operand. The form says what comes next, and how a run of them groups.
local FOLLOWERS = {}
for line in
  ([[
  ?   PatternTest        680 left      ::  MessageName     750 left
  '   Derivative         670 postfix   ++  Increment       660 postfix
  --  Decrement          660 postfix   @*  Composition     650 left
  @   Prefix             640 right     ~   Infix           630 left
  /@  Map                620 right     //@ MapAll          620 right
  @@  Apply              620 right     @@@ MapApply        620 right
  !   Factorial          610 postfix   <>  StringJoin      600 flat
  ^   Power              590 right     .   Dot             490 left
  **  NonCommutative     510 left      /   Divide          470 left
  *   Times              400 flat      +   Plus            310 flat
  -   Plus               310 flat      ;;  Span            305 left
  ==  Equal              290 left      !=  Unequal         290 left
  === SameQ              290 left      =!= UnsameQ         290 left
  <   Less               290 left      <=  LessEqual       290 left
  >   Greater            290 left      >=  GreaterEqual    290 left
  &&  And                215 left      ||  Or              214 left
  ..  Repeated           170 postfix   ... RepeatedNull    170 postfix
  |   Alternatives       160 left      :   Pattern         150 left
  ~~  StringExpression   135 left      /;  Condition       130 left
  ->  Rule               120 right     :>  RuleDelayed     120 right
  /.  ReplaceAll         110 left      //. ReplaceRepeated 110 left
  +=  AddTo              100 right     -=  SubtractFrom    100 right
  *=  TimesBy            100 right     /=  DivideBy        100 right
  &   Function           90  postfix   //= ApplyTo         75  right
  //  Postfix            70  left      =.  Unset           40  postfix
  =   Set                40  right     :=  SetDelayed      40  right
  ^=  UpSet              40  right     ^:= UpSetDelayed    40  right
  /:  TagSet             40  right     >>  Put             30  left
  ;   CompoundExpression 10  flat      [   call            670 left
]]):gmatch("%S+ +%a+ +%d+ +%a+")
do
  local text, kind, precedence, form = line:match("(%S+) +(%a+) +(%d+) +(%a+)")
  FOLLOWERS[text] = { kind = kind, precedence = tonumber(precedence), form = form }
end

local PREFIXES = {
  ["-"] = { kind = "Minus", precedence = PREFIX_MINUS },
  ["+"] = { kind = "Plus", precedence = PREFIX_MINUS },
  ["!"] = { kind = "Not", precedence = NOT },
}
local IMPLICIT_PRODUCT = { kind = "Times", precedence = PRODUCT, form = "flat" }
local CLOSERS = { ["("] = ")", ["["] = "]", ["{"] = "}", ["<|"] = "|>" }

---@class luapert.xact.Fault An error, and where in the text it is.
---@field at integer
---@field message string

---@param at integer
---@param message string a format
---@param ... any
function syntax.fail(at, message, ...)
  error({ at = at, message = message:format(...) }, 0)
end

---@class luapert.xact.Parser
---@field tokens luapert.xact.Tokens
---@field next integer the place in `tokens` after the current token
---@field offset integer of the tokens' text in the whole
---@field open integer how many brackets are open; inside one, a line break means nothing
---@field depth integer
---@field factors table<string, luapert.xact.Node> those seen in this statement
---@field at integer
---@field kind string
---@field text string
local Parser = {}
Parser.__index = Parser

---@type fun(tokens: luapert.xact.Tokens, offset: integer, open: integer): luapert.xact.Parser
local function new_parser(tokens, offset, open)
  local parser =
    { tokens = tokens, next = 1, offset = offset, open = open, depth = 0, factors = {} }
  setmetatable(parser, Parser):advance()
  return parser
end

function Parser:advance()
  local tokens, place = self.tokens, self.next
  while self.open > 0 and tokens[place + 1] == "newline" do
    place = place + 3
  end
  self.at, self.kind, self.text = tokens[place] + self.offset, tokens[place + 1], tokens[place + 2]
  self.next = place + 3
end

function Parser:skip_line_breaks()
  while self.kind == "newline" do
    self:advance()
  end
end

---@type fun(self: luapert.xact.Parser, operator: string): boolean
function Parser:is_at(operator)
  return self.text == operator and self.kind == "operator"
end

function Parser:unexpected()
  if self.kind == "unclosed" then
    syntax.fail(self.at, "this %s is never closed", self.text == '"' and "string" or "comment")
  elseif self.kind == "end" then
    syntax.fail(self.at - 1, "the text ends where an expression should follow")
  elseif self.kind == "stray" and self.text:find("%c") then
    syntax.fail(self.at, "unexpected control character 0x%02X", self.text:byte())
  end
  syntax.fail(self.at, "unexpected `%s`", self.text)
end

---Reads the items between the current bracket and its mate into `node`.
---@type fun(self: luapert.xact.Parser, node: luapert.xact.Node): luapert.xact.Node
function Parser:bracketed(node)
  local opener, at = self.text, self.at
  self.open = self.open + 1
  repeat
    self:advance()
    if self.kind == "end" or #node == 0 and self:is_at(CLOSERS[opener]) then
      break
    end
    node[#node + 1] = self:expression(0)
  until opener == "(" or not self:is_at(",")
  if self.kind == "end" then
    syntax.fail(at, "this `%s` is never closed", opener)
  elseif not self:is_at(CLOSERS[opener]) or opener == "(" and #node == 0 then
    self:unexpected()
  end
  self.open = self.open - 1
  self:advance()
  return node
end

---The name without its context, and whether that is the context of a built-in.
---@type fun(text: string, at: integer): string, boolean?
local function symbol_name(text, at)
  local name = characters.unescape(text)
  local unknown = name:match("\\%[%a+%]") or name:match("\\[:|]%x*")
  if unknown then
    syntax.fail(at, "the character %s is not supported", unknown)
  end
  local built_in = name:match("^xAct`.*`(.*)") or name:match("^System`(.*)")
  return built_in or name:match("^Global`(.*)") or name, built_in and true
end

---@type fun(self: luapert.xact.Parser): luapert.xact.Node
function Parser:operand()
  self:skip_line_breaks()
  local at, kind, text, is_built_in = self.at, self.kind, self.text, nil
  if kind == "factor" then
    local node = self.factors[text]
    if node then
      node.is_shared = true
    else
      node = new_parser(grammar.tokens_of_factor(text), at - 1, 1):expression(0)
      self.factors[text] = node
    end
    self:advance()
    return node
  elseif self:is_at("(") then
    return self:bracketed({})[1]
  elseif self:is_at("{") or self:is_at("<|") then
    return self:bracketed { kind = text == "{" and "List" or "Association", at = at, text = text }
  elseif kind == "operator" and PREFIXES[text] then
    self:advance()
    local prefix = PREFIXES[text]
    return { kind = prefix.kind, at = at, text = text, self:expression(prefix.precedence) }
  elseif kind == "operator" or kind == "end" or kind == "stray" or kind == "unclosed" then
    self:unexpected()
  elseif kind == "symbol" or kind == "blank" then
    text, is_built_in = symbol_name(text, at)
  elseif kind == "integer" then
    text = characters.unescape(text)
  end
  self:advance()
  return { kind = kind, at = at, text = text, is_built_in = is_built_in }
end

---@type fun(self: luapert.xact.Parser): boolean
function Parser:is_at_operand()
  local kind = self.kind
  if kind == "operator" then
    return self.text == "(" or self.text == "{"
  end
  return kind ~= "newline" and kind ~= "end"
end

---@type fun(self: luapert.xact.Parser): table?
function Parser:follower()
  return self.kind == "operator" and FOLLOWERS[self.text]
    or self:is_at_operand() and IMPLICIT_PRODUCT
    or nil
end

---Reads a whole run of one flat operator. A difference is a sum with a Minus in it.
---@param first luapert.xact.Node
---@param operator table
---@return luapert.xact.Node
function Parser:run(first, operator)
  local node = { kind = operator.kind, at = self.at, text = self.text, first }
  repeat
    local at, is_minus = self.at, self:is_at("-")
    if operator ~= IMPLICIT_PRODUCT then
      self:advance()
    end
    local operand
    if
      node.kind == "CompoundExpression"
      and not self:is_at_operand()
      and not (self.kind == "operator" and PREFIXES[self.text])
    then
      operand = { kind = "nothing", at = at }
    else
      operand = self:expression(operator.precedence)
    end
    node[#node + 1] = is_minus and { kind = "Minus", at = at, operand } or operand
    operator = self:follower()
  until not operator or operator.kind ~= node.kind
  return node
end

---@type fun(self: luapert.xact.Parser, head: luapert.xact.Node): luapert.xact.Node
function Parser:call(head)
  if self.tokens[self.next + 1] ~= "operator" or self.tokens[self.next + 2] ~= "[" then
    return self:bracketed { kind = "call", at = head.at, head = head }
  end
  local node = { kind = "Part", at = self.at, text = "[[", head }
  self:advance()
  self:bracketed(node)
  if not self:is_at("]") then
    self:unexpected()
  end
  self:advance()
  return node
end

---@param left luapert.xact.Node
---@param operator table
---@return luapert.xact.Node
function Parser:operation(left, operator)
  local kind, at, text = operator.kind, self.at, self.text
  self:advance()
  if operator.form == "postfix" then
    return { kind = kind, at = at, text = text, left }
  end
  local right = self:expression(operator.precedence - (operator.form == "right" and 1 or 0))
  if kind == "Prefix" then
    return { kind = "call", at = left.at, head = left, right }
  elseif kind == "Postfix" then
    return { kind = "call", at = right.at, head = right, left }
  elseif kind == "Infix" then
    if not self:is_at("~") then
      syntax.fail(at, "this `~` needs a second one, as in x ~f~ y")
    end
    self:advance()
    local last = self:expression(operator.precedence)
    return { kind = "call", at = right.at, head = right, left, last }
  end
  return { kind = kind, at = at, text = text, left, right }
end

---Reads as far as the operators bind more tightly than `precedence`.
---@type fun(self: luapert.xact.Parser, precedence: integer): luapert.xact.Node
function Parser:expression(precedence)
  self.depth = self.depth + 1
  if self.depth > DEEPEST then
    syntax.fail(self.at, "the expression is nested more than %d deep", DEEPEST)
  end
  local node = self:operand()
  local operator = self:follower()
  while operator and operator.precedence > precedence do
    if operator.form == "flat" then
      node = self:run(node, operator)
    elseif operator.kind == "call" then
      node = self:call(node)
    else
      node = self:operation(node, operator)
    end
    operator = self:follower()
  end
  self.depth = self.depth - 1
  return node
end

---One expression, which may run over several lines.
---@param text string
---@param factors? table<string, luapert.xact.Node> to share nodes with other expressions
---@return luapert.xact.Node
function syntax.expression(text, factors)
  local parser = new_parser(grammar.tokens(text), 0, 1)
  parser.factors = factors or parser.factors
  local node = parser:expression(0)
  if parser.kind ~= "end" then
    parser:unexpected()
  end
  return node
end

---The statements of a script. A line break ends one wherever it is complete.
---@param text string
---@return luapert.xact.Node[]
function syntax.statements(text)
  local parser = new_parser(grammar.tokens(text), 0, 0)
  local statements = {}
  parser:skip_line_breaks()
  while parser.kind ~= "end" do
    parser.factors = {}
    statements[#statements + 1] = parser:expression(0)
    if parser.kind == "operator" then
      parser:unexpected()
    end
    parser:skip_line_breaks()
  end
  return statements
end

---The name of the symbol that a node calls, if it is such a call.
---@param node luapert.xact.Node
---@return string?
function syntax.head_name(node)
  return node.kind == "call" and node.head.kind == "symbol" and node.head.text or nil
end

---A name as the session has it. To Mathematica `$` is a letter, and `_` makes a pattern.
---@type fun(name: string): string
function syntax.session_name(name)
  return (name:gsub("%$", "_"))
end

---@param text string
---@param at integer
---@return integer line
---@return integer column
function syntax.locate(text, at)
  local line, start = 1, 1
  for after_break in text:sub(1, at - 1):gmatch("\n()") do
    line, start = line + 1, after_break
  end
  return line, (utf8.len(text, start, math.max(at - 1, 0)) or at - start) + 1
end

return syntax
