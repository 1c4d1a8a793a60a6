-- A short batch of the composer, and proof that it sees faults. spec/composer/compose.lua makes
-- long runs.
local composer = require("spec.support.composer")
local lu = require("luaunit")

local tests = {}

local CHAINS, MOST_CHAINS = 60, 400
local SECONDS = 1

function tests.test_random_commands_keep_their_laws()
  local checked, all = 0, 0
  for seed = 1, CHAINS do
    composer.run(seed, { seconds = SECONDS }, function(step)
      if step.outcome == "wrong" or step.outcome == "error" then
        lu.fail(("seed %d: %s\n%s"):format(seed, step.message, table.concat(step.script, "\n")))
      end
      checked, all = checked + (step.outcome == "checked" and 1 or 0), all + 1
    end)
  end
  lu.assertTrue(checked > 0.9 * all)
end

-- Each makes a command wrong in a way that shows on some expressions only.
local FAULTS = {
  SortCovDs = function(_ENV, right, x)
    return ReplaceAll(right(x), FlatRules(CD))
  end,
  LieDToCovD = function(_ENV, right, x, connection)
    return ReplaceAll(right(x, connection), MakeRule { TorsionTD(a, -b, -c), 0 })
  end,
  ExpandPerturbation = function(_ENV, right, x)
    return ReplaceAll(right(x), MakeRule { h(LI(1), a, -a), 0 })
  end,
  Antisymmetrize = function(_, right, x, indices)
    return right(x, indices) * (#indices == 3 and 2 or 1)
  end,
}

for name, fault in pairs(FAULTS) do
  tests["test_a_fault_planted_in_" .. name .. "_is_found"] = function()
    local function plant(session)
      local right = session[name]
      session[name] = function(...)
        return fault(session, right, ...)
      end
    end
    local script
    for seed = 1, MOST_CHAINS do
      composer.run(seed, { seconds = SECONDS, prepare = plant, favourite = name }, function(step)
        script = step.outcome == "wrong" and table.concat(step.script, "\n") or script
      end)
      if script then
        break
      end
    end
    lu.assertStrContains(script, name)
    assert(load(script, "=replay"))() -- without the fault, the same lines run to their end
  end
end

return tests
