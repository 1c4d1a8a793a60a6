-- The fuzz target for Parse. An input is a text in the symbols of the prelude and a chart.
local checks = require("spec.fuzz.checks")
local prelude = require("spec.support.prelude")
local wolfram = require("spec.fuzz.wolfram")

local INPUTS_PER_SESSION = 500
local PADDING = (" "):rep(1024)

local target = { is_in_lua = true, seeds = wolfram.expressions }
local session, count = nil, 0

target.mutate = wolfram.mutator(target.seeds())

local function are_equal(x, y)
  return x == y
end

--- A long text takes a quicker way through the reader, which must give the same.
local function compare_with_long(text, value, refusal)
  local long, long_refusal = checks.attempt(text, session.Parse, text .. PADDING)
  if checks.is_limit(refusal or "") or checks.is_limit(long_refusal or "") then
    return
  end
  assert(type(long) == type(value), refusal or long_refusal)
  if type(value) == "userdata" and checks.attempt("", are_equal, value, long) == false then
    assert(checks.attempt("", value.Verify, value, long) ~= false, "a long text has another value")
  end
end

function target.run(text)
  if count % INPUTS_PER_SESSION == 0 then
    session = prelude()
    session.DefChart("B", session.M, "t r theta varphi")
    session.SetOptions(checks.LIMITS)
  end
  count = count + 1
  local value, refusal = checks.attempt(text, session.Parse, text)
  if not text:find("[\0\xFE\xFF]") then -- which could make it UTF-16
    compare_with_long(text, value, refusal)
  end
  if type(value) == "userdata" then
    checks.use(value)
  end
  return not refusal, refusal
end

return target
