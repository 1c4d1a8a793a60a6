-- The fuzz target for xAct scripts. One that defines no manifold starts from the prelude.
local checks = require("spec.fuzz.checks")
local luapert = require("luapert")
local manual = require("luapert.manual")
local prelude = require("spec.support.prelude")
local script = require("luapert.xact.script")
local sessions = require("luapert.session")
local wolfram = require("spec.fuzz.wolfram")

local target = { is_in_lua = true }

function target.seeds()
  local scripts = wolfram.lines_of("scripts.txt")
  for i, line in ipairs(scripts) do
    scripts[i] = line:gsub(" ¶ ", "\n")
  end
  return scripts
end

local donors = wolfram.expressions()
for _, text in ipairs(target.seeds()) do
  table.insert(donors, text)
  table.insert(donors, text)
end
target.mutate = wolfram.mutator(donors)

-- A random script must not name a file, print a manual, or lift its own limits.
local withheld = { "SetOptions", "help" }
for _, entry in ipairs(manual.entries()) do
  if manual.signature(entry):find("path") then
    withheld[#withheld + 1] = entry.name
  end
end

local function refuse()
  error("this command is withheld", 0)
end

function target.run(text)
  local session = text:find("DefManifold") and luapert.session() or prelude()
  session.SetOptions(checks.LIMITS)
  local commands = sessions.context(session).commands
  for _, name in ipairs(withheld) do
    commands[name] = commands[name] and refuse
  end
  local _, refusal = checks.attempt(text, script.run, session, text, "fuzz.wl", type)
  for _, value in next, session do
    if getmetatable(value) == "luapert.Expression" then
      checks.use(value)
    end
  end
  return not refusal, refusal
end

return target
