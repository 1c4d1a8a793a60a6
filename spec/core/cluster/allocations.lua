-- Fails allocations of rank 1 at many points of commands on spread sums. All ranks must get the
-- error and go on, and nothing may be lost or left behind. The argument is a file to save to.
local ranks = require("luapert.ranks")
local path = ...
local _ENV = require("spec.support.prelude")()
local probes = require("spec.support.tour").probes(_ENV)

local wrapped = Perturbation(RicciScalarCD() * V(phi()) / kappa, 2)
local x = ExpandPerturbation(wrapped)
local text = tostring(x)

local commands = {
  { ExpandPerturbation, wrapped },
  { Perturbation, x },
  { Sum, { x, x } },
  { CollectTensors, x },
  { ReplaceAll, x, MakeRule { phi(), psi() } },
  { Verify, x, x },
  { Save, path, { x = x } },
  { Load, path },
}

local function try(call, allocation)
  probes.fail_allocation(ranks.rank == 1 and allocation or 0)
  local succeeded, problem = pcall(table.unpack(call))
  probes.fail_allocation(0)
  assert(succeeded or problem:find("out of memory"), problem)
  return succeeded
end

local function memory_in_use()
  collectgarbage()
  collectgarbage()
  return probes.memory_in_use()
end

local growth = tonumber(os.getenv("LUAPERT_ALLOCATION_GROWTH") or "2")
for _, call in ipairs(commands) do
  assert(try(call, 0))
  local before, allocation = memory_in_use(), 1
  while not try(call, allocation) do
    allocation = math.floor(allocation * growth) + 1
  end
  assert(allocation > 1 and memory_in_use() == before, "memory was lost")
end
assert(tostring(x) == text and tostring(Load(path).x) == text)
print("survived")
