-- The fuzz target for Parse. An input is a text in the symbols of the prelude.
local checks = require("spec.fuzz.checks")
local prelude = require("spec.support.prelude")
local wolfram = require("spec.fuzz.wolfram")

local INPUTS_PER_SESSION = 500

local target = { seeds = wolfram.expressions }
local session, count = nil, 0

target.mutate = wolfram.mutator(target.seeds())

function target.run(text)
  if count % INPUTS_PER_SESSION == 0 then
    session = prelude()
    session.SetOptions(checks.LIMITS)
  end
  count = count + 1
  local value, refusal = checks.attempt(text, session.Parse, text)
  if type(value) == "userdata" then
    checks.use(value)
  end
  return not refusal, refusal
end

return target
