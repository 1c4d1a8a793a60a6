-- Solve, which turns the values that the core finds into rules; and Infinity.

---@param context luapert.Context
---@return table<string, any>
return function(context)
  local commands, internal = context.commands, context.internal

  ---@type fun(value: any, entries: any[]): any[]
  local function flatten(value, entries)
    if type(value) ~= "table" then
      entries[#entries + 1] = value
      return entries
    end
    for _, item in ipairs(value) do
      flatten(item, entries)
    end
    return entries
  end

  ---@type fun(value: any, what: string): any[]
  local function check_entries(value, what)
    if
      type(value) == "boolean" or type(value) == "table" and type(rawget(value, 1)) == "boolean"
    then
      internal.fail("Solve takes an equation as an expression that vanishes: write lhs - rhs")
    elseif
      type(value) ~= "table"
      and not math.type(value)
      and internal.kind(value) ~= "expression"
    then
      internal.fail(("Solve expects %s, not %s"):format(what, internal.describe(value)))
    end
    return flatten(internal.copy_entries(value), {})
  end

  ---@param equations any An expression, or nested lists of them.
  ---@param unknowns any The same.
  ---@return table[] solutions
  local function solve(equations, unknowns, ...)
    if select("#", ...) > 0 then
      internal.fail("Solve takes two arguments: put the unknowns in a list")
    end
    equations = check_entries(equations, "an equation or a list of them")
    unknowns = check_entries(unknowns, "an unknown or a list of them")
    local solutions = {}
    for number, values in ipairs(internal.solve(equations, unknowns)) do
      local rules = {}
      for i, unknown in ipairs(unknowns) do
        rules[#rules + 1] = values[i] and commands.MakeRule { unknown, values[i] }
      end
      solutions[number] = rules
    end
    return solutions
  end

  return { Solve = solve, Infinity = math.huge }
end
