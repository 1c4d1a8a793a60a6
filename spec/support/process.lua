-- Runs programs to their end and collects what they wrote.
local folder = require("spec.support.folder")
local shell_words = require("spec.support.shell_words")

local process = {}

---@class ProcessOptions
---@field input? string standard input; empty by default
---@field env? table<string, string> additions to the environment
---@field cwd? string the working folder

--- A program killed by signal n has the status 128 + n.
---@param words string[] the program and its arguments
---@param options? ProcessOptions
---@return { status: integer, stdout: string, stderr: string }
function process.run(words, options)
  options = options or {}
  local scratch <close> = folder.temporary()
  local launcher = { "env" }
  for name, value in pairs(options.env or {}) do
    launcher[#launcher + 1] = name .. "=" .. value
  end
  local _, ending, code = os.execute(
    ("cd %s && exec %s %s <%s >%s 2>%s"):format(
      shell_words { options.cwd or "." },
      shell_words(launcher),
      shell_words(words),
      shell_words { scratch:write("stdin", options.input or "") },
      shell_words { scratch:file("stdout") },
      shell_words { scratch:file("stderr") }
    )
  )
  return {
    status = ending == "signal" and 128 + code or code,
    stdout = scratch:read("stdout"),
    stderr = scratch:read("stderr"),
  }
end

--- The luapert that runs the specs, by a path that works from any folder.
process.executable = arg[-1]:find("^[^/]+/") and os.getenv("PWD") .. "/" .. arg[-1] or arg[-1]

--- The standalone interpreter, which conda and Homebrew call `lua`.
process.lua = os.execute("command -v lua5.4 >/dev/null") and "lua5.4" or "lua"

--- Whether luapert was built with AddressSanitizer or ThreadSanitizer.
function process.is_sanitized()
  return folder.read(process.executable):find("__[at]san_init") ~= nil
end

--- Runs that luapert.
---@param arguments string[]
---@param options? ProcessOptions
function process.luapert(arguments, options)
  return process.run({ process.executable, table.unpack(arguments) }, options)
end

return process
