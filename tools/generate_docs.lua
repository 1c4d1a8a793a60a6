-- Writes docs/reference.md and lua/annotations/luapert.lua from lua/luapert/reference/.
-- Usage, from the project's root: build/luapert tools/generate_docs.lua
for path, text in pairs(require("tools.docs.files")) do
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
end
