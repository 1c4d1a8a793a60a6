-- MakeAnsatz and SolveConstants. The constants of a session's ansätze are its usual unknowns.

---@param context luapert.Context
---@return table<string, function>
return function(context)
  local commands, internal = context.commands, context.internal
  local made, last_numbers = {}, {}

  ---The new constants are C1, C2 and so on, passing over the names in use.
  ---@param terms any[]
  ---@param options? { ConstantPrefix: string? }
  local function make_ansatz(terms, options)
    local prefix = "C"
    for name, value in next, type(options) == "table" and options or { options } do
      if name ~= "ConstantPrefix" or type(value) ~= "string" then
        internal.fail("the only option of MakeAnsatz is ConstantPrefix, a string")
      end
      prefix = value
    end
    if type(terms) ~= "table" then
      internal.fail("MakeAnsatz expects a list of expressions")
    end
    local names, number = {}, last_numbers[prefix] or 0
    for i = 1, rawlen(terms) do
      repeat
        number = number + 1
        names[i] = prefix .. number
      until not commands.IsDefined(names[i])
    end
    local ansatz = internal.make_ansatz(terms, names)
    for _, name in ipairs(names) do
      made[#made + 1] = context.symbols[name]
    end
    last_numbers[prefix] = number
    return ansatz
  end

  ---@param equations any An expression, or a list of them.
  ---@param unknowns any[]?
  ---@return table? rules
  local function solve_constants(equations, unknowns)
    if not unknowns and #made == 0 then
      internal.fail("SolveConstants needs a list of unknowns, since MakeAnsatz has made none")
    end
    unknowns = unknowns or made
    local values =
      internal.solve_constants(type(equations) == "table" and equations or { equations }, unknowns)
    if not values then
      return nil
    end
    local rules = {}
    for i, unknown in ipairs(unknowns) do
      if values[i] ~= unknown then
        rules[#rules + 1] = commands.MakeRule { unknown, values[i] }
      end
    end
    return rules
  end

  return { MakeAnsatz = make_ansatz, SolveConstants = solve_constants }
end
