-- MakeAnsatz and SolveConstants. The constants of a session's ansätze are its usual unknowns.

---@param context luapert.Context
---@return table<string, function>
return function(context)
  local commands, internal = context.commands, context.internal
  local made, last_numbers = {}, {}

  ---@param prefix string
  ---@return any constant C1, C2 and so on, passing over the names in use.
  local function new_constant(prefix)
    local name
    repeat
      last_numbers[prefix] = (last_numbers[prefix] or 0) + 1
      name = prefix .. last_numbers[prefix]
    until not commands.IsDefined(name)
    made[#made + 1] = commands.DefConstantSymbol(name)
    return made[#made]
  end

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
    commands.Sum(terms) -- refuses unlike terms before any constant is defined
    local products = {}
    for i, term in ipairs(terms) do
      products[i] = new_constant(prefix) * term
    end
    return commands.Sum(products)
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
