return {
  title = "Files",
  entries = {
    {
      name = "Save",
      params = {
        { "path", "string" },
        { "values", "table<string, Expression|table>" },
        { "options?", "table" },
      },
      text = [[
Writes expressions, and nested lists of them such as components, by name. All of the session's
definitions and truncations go with them, as does what `SetComponents` was given. The file is
replaced whole or not at all, so a kill or a full disk leaves the old one. It can be read on any
machine and by every later release. `SetOptions` and the grouping of `Collect` are not saved, and
assumptions only with `Assumptions = true`; `Load` then adds them to those of its session.]],
      example = [[
Save("result.lpt", { inverse = ExpandPerturbation(Perturbation(g(a, b))) })
print(Load("result.lpt").inverse) --> -h₁^ab]],
    },
    {
      name = "Load",
      params = { { "path", "string" } },
      returns = "table<string, Expression|table>",
      text = [[
Returns the table that `Save` wrote, and makes those of the file's definitions that the session
lacks. A name that is defined already must mean the same, in whatever order it was defined, and
components that are set already must be the same. The file's truncations come into force, unless
the session's are lower. A file that is truncated, altered, too new or in conflict with the session
is an error, and changes nothing.]],
      example = [[
local other = require("luapert").session()
other.DefConstantSymbol("mass")
other.Save("mass.lpt", { square = other.mass ^ 2 })
print(Load("mass.lpt").square == mass ^ 2) --> true]],
    },
  },
}
