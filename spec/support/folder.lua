-- Files for specs. A temporary folder is removed when its variable goes out of scope:
--
--   local scratch <close> = folder.temporary()
--   local path = scratch:write("a.lua", "print(1)")
local shell_words = require("spec.support.shell_words")

local folder = {}

local function output_lines(words)
  local pipe = assert(io.popen(shell_words(words)))
  local lines = {}
  for line in pipe:lines() do
    lines[#lines + 1] = line
  end
  assert(pipe:close())
  return lines
end

--- The names in a folder, sorted.
function folder.list(path)
  local names = output_lines { "ls", "-A", path }
  table.sort(names)
  return names
end

--- The paths of the files at any depth whose names match a shell pattern, sorted.
function folder.find(path, pattern)
  local paths = output_lines { "find", path, "-name", pattern }
  table.sort(paths)
  return paths
end

--- The bytes of a file.
function folder.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

local Temporary = {}
Temporary.__index = Temporary

function folder.temporary()
  return setmetatable({ path = output_lines({ "mktemp", "-d" })[1] }, Temporary)
end

--- The path of a file in the folder.
function Temporary:file(name)
  return self.path .. "/" .. name
end

--- Writes a file and returns its path.
function Temporary:write(name, bytes)
  local file <close> = assert(io.open(self:file(name), "wb"))
  assert(file:write(bytes))
  return self:file(name)
end

function Temporary:read(name)
  return folder.read(self:file(name))
end

function Temporary:__close()
  output_lines { "rm", "-rf", self.path }
end

return folder
