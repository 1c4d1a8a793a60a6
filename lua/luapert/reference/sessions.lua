---@type ReferenceArea
return {
  title = "Sessions",
  text = [[
`require("luapert").session()` makes a session: a table of the commands and of the symbols defined
so far, in which other reads fall back to `_G`. Use it as `_ENV`, or with a prefix, as in
`s.g(-s.a, -s.b)`. The `luapert` program runs each script in a fresh one.

Reading a name that was never set is an error, and so is assigning to a symbol's name. A variable or
a new symbol may shadow a command. Sessions are independent, and mixing objects of two is an error.
]],
  entries = {
    {
      name = "IsDefined",
      params = { { "name", "string" } },
      returns = "boolean",
      text = "Whether a name has a value in the session: as a symbol, variable, command or global.",
      example = [[print(IsDefined("RicciCD"), IsDefined("RicciXD")) --> true false]],
    },
    {
      name = "SetOptions",
      params = { { "options?", "table" } },
      returns = "table?",
      text = [[
Changes how the session's commands run. With no argument, it returns the present options.

- `Threads`: by default `LUAPERT_THREADS`, or else the number of cores. Results do not depend on it.
- `MemoryLimit`: the bytes that one command may add; by default 80% of what the process may use.
- `TimeLimit`: the seconds that one command may take; by default there is none.
- `Progress`: a function that a long command calls about ten times a second, with the fraction of
  its present stage that is done and the seconds so far. It must not use the session. If it returns
  `false` or raises an error, the command stops.

`false` removes a limit or the function. A stopped command raises an error and changes nothing.
]],
      example = [[
SetOptions { Threads = 1, TimeLimit = 60 }
print(SetOptions().Threads) --> 1
]],
    },
  },
}
