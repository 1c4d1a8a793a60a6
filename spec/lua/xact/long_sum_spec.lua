-- Parse has a quick way through long sums. Blanks make any text long, so the two ways are compared.
local lu = require("luaunit")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")

local tests = {}

local PADDING = (" "):rep(2000)

local function assert_reads_alike(session, text)
  local is_read, usual = pcall(session.Parse, text)
  local is_read_quickly, quick = pcall(session.Parse, text .. PADDING)
  lu.assertEquals(is_read_quickly, is_read, text)
  lu.assertTrue(not is_read or usual == quick, text)
  return is_read
end

function tests.test_random_expressions_read_alike()
  local session = prelude()
  for seed = 1, 100 do
    local text = random_expression.text(seed, { depth = 2, free = {} })
    if assert_reads_alike(session, text) then
      assert_reads_alike(session, session.InputForm(session.Parse(text)))
    end
  end
end

function tests.test_random_runs_of_tokens_read_alike()
  local operands =
    { "2", "3", "kappa", "phi[]", "(psi[]*5)", "(2 - kappa)", "(3*psi[]]", "V[1-kappa]" }
  -- stylua: ignore
  local joints = {
    "+", " - ", "-", "*", " ", " ", "/", "/", " / ", "^", "^-", "*-", " - -", "--", "", "\n",
    "\\\n", "\\[Minus]", " \\[Minus]", " \\[Minus] ", "–", " × ", "==", " (* + *) ", "//",
    "(", ")",
  }
  local session, read = prelude(), 0
  math.randomseed(1)
  for _ = 1, 3000 do
    local text = math.random(4) == 1 and "-" or ""
    for _ = 1, math.random(3) do
      text = text .. operands[math.random(#operands)] .. joints[math.random(#joints)]
    end
    read = read + (assert_reads_alike(session, text .. "7") and 1 or 0)
  end
  lu.assertTrue(read > 1000)
end

function tests.test_a_sum_of_several_batches_is_right()
  local _ENV = prelude()
  local text = ("(3*v[a]*A[-b]*w[b])/2 - v[a] w[-f$1] A[f$1]"):rep(5000, " + ")
  lu.assertTrue(Parse(text) == 2500 * v(a) * A(-b) * w(b))
end

function tests.test_an_error_has_its_place()
  local _ENV = prelude()
  local start = ("v[a] + "):rep(5000) .. "\n"
  for rest, message in pairs {
    ["2*w[b]"] = "line 2, column 1: cannot add terms with free indices {a} and {b}",
    ["w[a] + v[a]*A[-a]*w[a]"] = "line 2, column 8: the index a stands more than twice",
    ["(2*w[a])/zz"] = "line 2, column 10: zz is not defined",
    ["2*w[zz]"] = "line 2, column 5: zz is not defined",
    ["2*w[a"] = "line 2, column 4: this `[` is never closed",
    ["v[a]*phi[]/0"] = "line 2, column 11: division by zero",
  } do
    lu.assertErrorMsgContains(message, Parse, start .. rest)
  end
end

return tests
