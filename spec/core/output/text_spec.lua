-- A user's text stays text, wherever it is written. tex_spec.lua does the same for LaTeX.
local lu = require("luaunit")
local checks = require("spec.fuzz.checks")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")
local refuses = require("spec.support.refusal")
local saved = require("spec.support.saved")

local tests = {}

-- Clears the screen in two ways, begins a line, reverses the writing, and is not UTF-8.
local CONTROLS = "\27[2J\u{9B}2J\n\u{2067}\xFF"
local ESCAPED = [[\x1B[2J\xC2\x9B2J\x0A\xE2\x81\xA7\xFF]]

function tests.test_a_message_quotes_control_characters_as_escapes()
  local _ENV = prelude()
  text = CONTROLS
  for _, code in ipairs {
    "DefTensor(text, {}, M)",
    "ToCanonical(text)",
    "Format(phi(), { [text] = 1 })",
    "Load(text)",
    "_ENV[text]",
  } do
    refuses(_ENV, code, ESCAPED)
  end
  refuses(_ENV, [[Parse("\\:001b")]], [[\x1B is not defined]])
  refuses(_ENV, [[DefTensor("μ ν", {}, M)]], '"μ ν"')
end

function tests.test_a_file_cannot_control_the_terminal()
  local scratch <close> = folder.temporary()
  local function load_in_shell(sections, more)
    scratch:write("x.lpt", saved.frame(table.concat(sections)))
    local result = process.luapert({}, { cwd = scratch.path, input = 'Load("x.lpt")\n' .. more })
    local output = (result.stdout .. result.stderr):gsub("\n", "")
    lu.assertTrue(checks.is_printable(output), output)
    return output
  end
  lu.assertStrContains(load_in_shell({ saved.section("CNST", { CONTROLS, 0 }) }, ""), ESCAPED)
  local output = load_in_shell({
    saved.section("CNST", { "k", 1, CONTROLS }),
    saved.section("EXPR", { 0, 0, 0, 0 }),
    saved.section("NAME", { CONTROLS, 0 }),
  }, "k")
  lu.assertStrContains(output, "?[2J?2J???")
end

function tests.test_a_name_is_letters_and_digits()
  local _ENV = prelude()
  for _, name in ipairs { "a]", "a b", "a`b", "a$", "a\\", "a(*", "1a", "a×b", "a\u{2062}b", "" } do
    lu.assertErrorMsgContains("is not a name", DefConstantSymbol, name)
  end
end

function tests.test_every_letter_reads_back_from_input_form()
  local _ENV = luapert.session()
  for _, range in ipairs { { 1, 0x2200 }, { 0x1D400, 0x1D800 } } do
    for code = range[1], range[2] do
      local is_name, constant = pcall(DefConstantSymbol, "x" .. utf8.char(code))
      lu.assertTrue(not is_name or Parse(InputForm(constant)) == constant, code)
    end
  end
end

function tests.test_a_symbol_cannot_pass_for_a_built_in_in_input_form()
  local _ENV = prelude()
  local x = Sqrt(v(a) * v(-a)) * Exp(phi()) * Derivative(1)(V)(Sin(psi())) * PD(-a)(A(-b))
    + LieD(w(a))(Perturbation(T(-a, -c))) * delta(c, -b) * Log(phi()) * Cos(dphi(LI(1)))
  local y = delta(-a, b)
  for name in ("Sqrt Exp Log Sin Cos Scalar Derivative PD LieD Perturbation LI"):gmatch("%a+") do
    x = x * DefScalarFunction(name)(kappa)
    lu.assertTrue(Parse(InputForm(x)) == x, name)
  end
  DefTensor("delta", { -a, b }, M)
  lu.assertEquals(InputForm(y), "xAct`xTensor`delta[-a,b]")
  lu.assertTrue(Parse(InputForm(y - delta(-a, b))) == y - delta(-a, b))
end

return tests
