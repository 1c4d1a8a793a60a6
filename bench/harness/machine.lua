-- The hardware, as the system describes it.
local measure = require("bench.harness.measure")

---@param path string
---@param pattern string
---@return string?
local function field(path, pattern)
  local file <close> = io.open(path)
  return file and file:read("a"):match(pattern)
end

---@param name string
---@return string?
local function configured(name)
  return tonumber(measure.ask { "getconf", name })
end

local machine = {
  processor = field("/proc/cpuinfo", "model name%s*: ([^\n]*)") or measure.ask { "uname", "-m" },
  cores = configured("_NPROCESSORS_ONLN"),
  memory = configured("_PHYS_PAGES") * configured("PAGE_SIZE"),
  system = field("/etc/os-release", 'PRETTY_NAME="(.-)"') or measure.ask { "uname", "-s" },
  huge_pages = field("/sys/kernel/mm/transparent_hugepage/enabled", "%[(.-)%]"),
}

machine.summary = ("%s, %d cores, %.0f GiB"):format(
  machine.processor,
  machine.cores,
  machine.memory / 2 ^ 30
)

return machine
