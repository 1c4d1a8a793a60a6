-- The commands that are written in Lua, each with the module that is loaded on its first use.
--
-- Such a module returns `function(context)`, which is called once for each session and returns a
-- table of commands by name. luapert.session describes the context. A command reports bad input
-- with `context.internal.fail(message)`, which points at the user's line.

---The flags mean what LPL_ENTRYWISE and the like do in bindings/runtime/binding.h.
---@class luapert.Declaration
---@field module string
---@field entrywise true? It acts on each entry of a table of components.
---@field sidewise true? In a Wolfram script it acts on both sides of an equation.
---@field in_text true? The text that Parse reads may call it.

---@type table<string, luapert.Declaration>
return {
  Antisymmetric = { module = "luapert.symmetry" },
  Cycles = { module = "luapert.symmetry" },
  Dot = { module = "luapert.matrices" },
  GenSet = { module = "luapert.symmetry" },
  help = { module = "luapert.help" },
  I = { module = "luapert.constants", in_text = true },
  Infinity = { module = "luapert.solve" },
  MakeAnsatz = { module = "luapert.ansatz" },
  ParamD = { module = "luapert.parameters", in_text = true },
  Parse = { module = "luapert.xact.parse" },
  Pi = { module = "luapert.constants", in_text = true },
  Propagator = { module = "luapert.packages.vertices", entrywise = true },
  RiemannSymmetric = { module = "luapert.symmetry" },
  Solve = { module = "luapert.solve" },
  SolveConstants = { module = "luapert.ansatz" },
  Symmetric = { module = "luapert.symmetry" },
  Tr = { module = "luapert.matrices" },
  Transpose = { module = "luapert.matrices" },
  Vertex = { module = "luapert.packages.vertices", entrywise = true },
}
