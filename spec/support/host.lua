-- Runs the C hosts that are built beside the program, each in an empty folder.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local host = { BUILD = process.executable:match("^(.*)/") }

--- What a program prints. It must succeed, and leave standard error empty.
function host.output_of(words)
  local empty <close> = folder.temporary()
  local modules = os.getenv("PWD") .. "/?.lua;;"
  local result = process.run(words, { cwd = empty.path, env = { LUA_PATH_5_4 = modules } })
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  return result.stdout
end

--- What the code prints in spec/bindings/runtime/host.c.
function host.run(code, threads, rounds)
  local program = host.BUILD .. "/spec_host"
  return host.output_of { program, tostring(threads or 1), tostring(rounds or 1), code }
end

return host
