-- What the fuzz targets count as a fault. A refusal is none, if it is the library's own.
local checks = {}

checks.LIMITS = { Threads = 1, TimeLimit = 0.05, MemoryLimit = 64 << 20 }

-- Lua's own complaints. Those from a line of the library also name that line.
local SLIPS = { "[luapert]", "attempt to ", "bad argument", "stack overflow", "not enough memory" }

--- Whether the text is UTF-8 with no control character.
function checks.is_printable(text)
  return utf8.len(text) and not text:find("%c") and not text:find("\xC2[\x80-\x9F]")
end

local function judge(input, finished, ...)
  if finished then
    return ...
  end
  local message = ...
  assert(type(message) == "string", "an error that is not a message")
  assert(checks.is_printable(message), "a message that is not printable: " .. message)
  for _, slip in ipairs(SLIPS) do
    if message:find(slip, 1, true) and not input:find(slip, 1, true) then
      error("an internal error: " .. message, 0)
    end
  end
  return nil, message
end

--- Returns the command's results, or nil and its refusal, which may quote `input`.
function checks.attempt(input, command, ...)
  return judge(input, pcall(command, ...))
end

local USES = {
  "ToCanonical",
  "ContractMetric",
  "SeparateMetric",
  "Perturbation",
  "ExpandPerturbation",
  "WeightOf",
  "FreeIndices",
  "CollectTensors",
  "SortCovDs",
  "CForm",
  "GenerateCode",
}
local MOST_TERMS_USED = 50

--- Whether a refusal only says that the work was too large.
function checks.is_limit(message)
  return (message:find("Limit") or message:find("limit of")) ~= nil
end

--- An expression that the library has accepted must print, read back, and go through commands.
function checks.use(x)
  if #x > MOST_TERMS_USED then
    return
  end
  for _, command in ipairs(USES) do
    checks.attempt("", x[command], x)
  end
  local text
  for _, notation in ipairs { "Format", "TeXForm", "InputForm" } do
    local refusal
    text, refusal = checks.attempt("", x[notation], x)
    assert(text or checks.is_limit(refusal), refusal)
    local lines = text and notation == "TeXForm" and text:gsub("\n", " ") -- a long one has several
    assert(not text or checks.is_printable(lines or text), text)
  end
  if text and checks.attempt("", x.NoScalar, x) then -- which refuses the side of a rule
    local copy, refusal = checks.attempt(text, x.Parse, text)
    assert(copy or checks.is_limit(refusal), ("%s does not read back: %s"):format(text, refusal))
  end
end

return checks
