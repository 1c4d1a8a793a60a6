-- Turns the bytes of a script into the clean UTF-8 text that its author saw in the editor.
-- Every line keeps its number. What is visible inside a string is never changed.

local source = {}

---@alias luapert.Language "lua"|"wolfram"

---@type table<string, string> Blanks that are not the ASCII space, and characters with no width.
local BLANKS = {}
for _, code in ipairs { 0xA0, 0x202F, 0x205F, 0x3000 } do
  BLANKS[utf8.char(code)] = " "
end
for code = 0x2000, 0x200A do
  BLANKS[utf8.char(code)] = " "
end
for _, code in ipairs { 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF } do
  BLANKS[utf8.char(code)] = ""
end

local MINUS_SIGNS = { ["\u{2212}"] = "-", ["\u{2010}"] = "-", ["\u{2011}"] = "-" }
local WIDE_CHARACTER = "[\xC2-\xF4][\x80-\xBF]+"

-- `format` unpacks one code unit. Text with no mark is known by the zero bytes of its ASCII.
local WIDE_ENCODINGS = {
  { name = "UTF-32", format = "<I4", mark = "\xFF\xFE\0\0", ascii = "^[^\0]\0\0\0" },
  { name = "UTF-32", format = ">I4", mark = "\0\0\xFE\xFF", ascii = "^\0\0\0[^\0]" },
  { name = "UTF-16", format = "<I2", mark = "\xFF\xFE", ascii = "^[^\0]\0" },
  { name = "UTF-16", format = ">I2", mark = "\xFE\xFF", ascii = "^\0[^\0]" },
}

---@param filename string
---@param before string the text up to the fault
---@param message string
local function fail(filename, before, message)
  local _, breaks = before:gsub("\n", "")
  error(("%s:%d: %s"):format(filename, breaks + 1, message), 0)
end

---@param bytes string
---@return table? encoding nil for UTF-8
local function wide_encoding_of(bytes)
  for _, encoding in ipairs(WIDE_ENCODINGS) do
    if bytes:sub(1, #encoding.mark) == encoding.mark then
      return encoding
    end
  end
  local zero = bytes:sub(1, 64):find("\0", 1, true)
  local first_unit = zero and bytes:sub(zero - (zero - 1) % 2)
  for _, encoding in ipairs(first_unit and WIDE_ENCODINGS or {}) do
    if first_unit:find(encoding.ascii) then
      return encoding
    end
  end
end

---@param bytes string
---@param encoding table
---@param filename string
---@return string
local function to_utf8(bytes, encoding, filename)
  local width = encoding.format:packsize()
  local characters, at = {}, 1
  local function check(is_sound)
    if not is_sound then
      fail(filename, table.concat(characters), "the " .. encoding.name .. " text is damaged")
    end
  end
  local function next_unit()
    check(at + width - 1 <= #bytes)
    at = at + width
    return (encoding.format:unpack(bytes, at - width))
  end
  while at <= #bytes do
    local code = next_unit()
    if code >> 10 == 0xD800 >> 10 then
      local low = next_unit()
      check(low >> 10 == 0xDC00 >> 10)
      code = 0x10000 + ((code & 0x3FF) << 10 | low & 0x3FF)
    end
    check(code > 0 and code <= 0x10FFFF and code >> 10 ~= 0xDC00 >> 10)
    characters[#characters + 1] = utf8.char(code)
  end
  return table.concat(characters)
end

-- Each of these gives the last byte of what opens at `at`, or of the text if it never closes.

---@type fun(text: string, at: integer): integer
local function end_of_quotation(text, at)
  local stops = "[\\" .. text:sub(at, at) .. "]"
  at = text:find(stops, at + 1)
  while at and text:sub(at, at) == "\\" do
    at = text:find(stops, at + 2)
  end
  return at or #text
end

---@type fun(text: string, at: integer): integer?
local function end_of_long_bracket(text, at)
  local level = text:match("^%[(=*)%[", at)
  return level and (select(2, text:find("]" .. level .. "]", at, true)) or #text)
end

---The last byte of the Wolfram comment that opens at `at`, or nil if it never closes.
---@type fun(text: string, at: integer): integer?
function source.end_of_nested_comment(text, at)
  local depth = 0
  repeat
    local pair = text:sub(at, at + 1)
    local step = pair == "(*" and 1 or pair == "*)" and -1 or 0
    depth = depth + step
    if depth == 0 then
      return at + 1
    end
    at = text:find("[(*]", at + 1 + math.abs(step))
  until not at
end

---@type fun(text: string, at: integer): integer?
local function after_minus(text, at)
  return text:match("^%-()", at) or MINUS_SIGNS[text:sub(at, at + 2)] and at + 3 or nil
end

-- `openers` finds where a string or a comment may begin, and `span` says which does, and its end.
local LANGUAGES = {
  lua = {
    openers = "[\"'[\xE2-]",
    span = function(text, at)
      if text:find("^[\"']", at) then
        return "string", end_of_quotation(text, at)
      end
      local second = after_minus(text, at)
      local body = second and after_minus(text, second)
      if body then
        return "comment", end_of_long_bracket(text, body) or text:find("\n", body, true) or #text
      end
      return "string", end_of_long_bracket(text, at)
    end,
  },
  wolfram = {
    openers = '["(]',
    span = function(text, at)
      if text:find('^"', at) then
        return "string", end_of_quotation(text, at)
      end
      return "comment", text:find("^%(%*", at) and (source.end_of_nested_comment(text, at) or #text)
    end,
  },
}

---Mends blanks everywhere and minus signs outside strings. A comment may be in any code page.
---@param text string
---@param filename string
---@param language table
---@return string
local function mend_characters(text, filename, language)
  local pieces, done = {}, 0
  local function take(kind, last)
    local piece = text:sub(done + 1, last)
    local _, fault = utf8.len(piece)
    if fault and kind ~= "comment" then
      local message = "the byte 0x%02X is not UTF-8: save the file as UTF-8"
      fail(filename, text:sub(1, done + fault), message:format(piece:byte(fault)))
    end
    piece = piece:gsub(WIDE_CHARACTER, BLANKS)
    pieces[#pieces + 1] = kind == "string" and piece or piece:gsub(WIDE_CHARACTER, MINUS_SIGNS)
    done = last
  end
  local at = text:find(language.openers)
  while at do
    local kind, last = language.span(text, at)
    if last then
      take("code", at - 1)
      take(kind, last)
    end
    at = text:find(language.openers, (last or at) + 1)
  end
  take("code", #text)
  return table.concat(pieces)
end

---Decodes a script, and empties a first line that begins with `#!`.
---@param bytes string
---@param filename string for error messages
---@param language luapert.Language
---@return string text
function source.decode(bytes, filename, language)
  local encoding = wide_encoding_of(bytes)
  local text = encoding and to_utf8(bytes, encoding, filename) or bytes
  if text:find("\r", 1, true) then
    text = text:gsub("\r+\n", "\n"):gsub("\r", "\n")
  end
  local after_shebang = text:match("^#![^\n]*()") or text:match("^\u{FEFF}#![^\n]*()")
  if after_shebang then
    text = text:sub(after_shebang)
  end
  if utf8.len(text) == #text then
    return text
  end
  return mend_characters(text, filename, LANGUAGES[language])
end

return source
