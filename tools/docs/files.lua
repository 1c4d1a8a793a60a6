-- The text of each generated file, by its path.
return {
  ["docs/reference.md"] = require("tools.docs.markdown"),
  ["lua/annotations/luapert.lua"] = require("tools.docs.annotations"),
}
