-- A long run of the composer (see docs/testing.md). It fails if a step is wrong or raises an error
-- that is not expected of it.
--
--   build/luapert spec/composer/compose.lua STEPS [FIRST_SEED [FAVOURITE]]
--   build/luapert spec/composer/compose.lua --replay SEED [FAVOURITE]
local composer = require("spec.support.composer")

local OPTIONS = { seconds = 0.1 }

local function replay(seed)
  local shown = 0
  OPTIONS.seconds = 10
  composer.run(seed, OPTIONS, function(step)
    print(table.concat(step.script, "\n", shown + 1))
    print(("-- %s: %s\n"):format(step.name, step.message or step.outcome))
    shown = #step.script
  end)
end

local function print_counts(title, counts)
  local names = {}
  for name in pairs(counts) do
    names[#names + 1] = name
  end
  table.sort(names)
  print("\n" .. title)
  for _, name in ipairs(names) do
    print(("%8d  %s"):format(counts[name], name))
  end
end

local function run(count, first_seed)
  local checked, outcomes, seed = {}, { checked = 0 }, first_seed
  while outcomes.checked < count do
    composer.run(seed, OPTIONS, function(step)
      outcomes[step.outcome] = (outcomes[step.outcome] or 0) + 1
      if step.outcome == "checked" then
        checked[step.name] = (checked[step.name] or 0) + 1
      else
        print(("seed %d, %s, %s: %s"):format(seed, step.name, step.outcome, step.message))
        io.stdout:flush()
      end
    end)
    seed = seed + 1
  end
  print_counts("Checked steps", checked)
  print_counts(("Seeds %d to %d, in %.0f s"):format(first_seed, seed - 1, os.clock()), outcomes)
  return not outcomes.wrong and not outcomes.error
end

local replays = arg[1] == "--replay"
local count, seed = math.tointeger(tonumber(arg[1])), math.tointeger(tonumber(arg[2] or 1))
OPTIONS.favourite = arg[3]
if replays and seed then
  replay(seed)
elseif count and seed then
  os.exit(run(count, seed), true)
else
  io.stderr:write("usage: spec/composer/compose.lua STEPS|--replay [SEED [FAVOURITE]]\n")
  os.exit(2)
end
