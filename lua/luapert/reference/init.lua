-- The areas of the reference, in reading order. Each is a file in this folder, in the shape that
-- luapert.manual describes.

---@type string[]
return {
  "sessions",
  "definitions",
  "expressions",
  "scalars",
  "algebra",
  "rewriting",
  "rules",
  "identities",
  "variation",
  "vertices",
  "gauge",
  "coefficients",
  "components",
  "solving",
  "printing",
  "code",
  "reader",
  "verify",
  "files",
  "help",
}
