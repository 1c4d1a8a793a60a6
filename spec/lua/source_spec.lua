local lu = require("luaunit")
local decode = require("luapert.source").decode

local tests = {}

local SCRIPT = 'x = -a * 2\nname = "∇ 𝒜"\n'

local function encode(text, format)
  local units = {}
  for _, code in utf8.codes(text) do
    if code > 0xFFFF and format:packsize() == 2 then
      units[#units + 1] = format:pack(0xD800 + (code - 0x10000) // 0x400)
      code = 0xDC00 + code % 0x400
    end
    units[#units + 1] = format:pack(code)
  end
  return table.concat(units)
end

function tests.test_every_way_of_saving_gives_the_clean_text()
  local untidy = SCRIPT:gsub("\n", "\r\n"):gsub(" ", "\u{A0}"):gsub("-", "\u{2212}")
  local files = { SCRIPT, "\u{FEFF}" .. SCRIPT, untidy, (SCRIPT:gsub("\n", "\r")) }
  for _, format in ipairs { "<I2", ">I2", "<I4", ">I4" } do
    table.insert(files, encode(untidy, format))
    table.insert(files, encode("\u{FEFF}" .. untidy, format))
  end
  for number, bytes in ipairs(files) do
    lu.assertEquals(decode(bytes, "file", "lua"), SCRIPT, number)
    lu.assertEquals(decode(bytes, "file", "wolfram"), SCRIPT, number)
  end
end

function tests.test_utf16_with_no_mark_may_begin_with_a_greek_letter()
  for _, format in ipairs { "<I2", ">I2" } do
    lu.assertEquals(decode(encode("μ = 1", format), "file", "wolfram"), "μ = 1")
  end
end

function tests.test_a_minus_sign_in_a_string_is_kept()
  lu.assertEquals(
    decode(
      [==[f("\"−", '−', [=[]]−]=], −1) −− it's −]==] .. "\ny = −2",
      "file",
      "lua"
    ),
    [==[f("\"−", '−', [=[]]−]=], -1) -- it's -]==] .. "\ny = -2"
  )
  lu.assertEquals(
    decode([[(* (* *) " *) V'[−x] "−"]], "file", "wolfram"),
    [[(* (* *) " *) V'[-x] "−"]]
  )
end

function tests.test_a_legacy_code_page_is_allowed_only_in_comments()
  lu.assertEquals(decode("-- G\xF6del\nx = 1", "file", "lua"), "-- G\xF6del\nx = 1")
  lu.assertErrorMsgEquals(
    "old.wl:2: the byte 0xB5 is not UTF-8: save the file as UTF-8",
    decode,
    '(* G\xF6del *)\nPrint["\xB5"]',
    "old.wl",
    "wolfram"
  )
end

function tests.test_damaged_utf16_is_an_error_with_its_line()
  local whole = encode("\u{FEFF}x\n𝒜", "<I2")
  for cut = 1, 3 do
    local message = "file:2: the UTF-16 text is damaged"
    lu.assertErrorMsgEquals(message, decode, whole:sub(1, -1 - cut), "file", "lua")
  end
end

function tests.test_a_shebang_leaves_an_empty_line()
  lu.assertEquals(decode("#!/usr/bin/env luapert\r\nx = 1", "file", "lua"), "\nx = 1")
  lu.assertEquals(decode("#x", "file", "lua"), "#x")
end

return tests
