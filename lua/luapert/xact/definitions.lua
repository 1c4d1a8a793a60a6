-- xAct's Def commands, put into the session's terms. Each reads its arguments unevaluated, since
-- they hold the names that it is about to define.

local options = require("luapert.xact.options")
local syntax = require("luapert.wolfram.syntax")

local LONGEST_ALPHABET = 256

---@type fun(node: luapert.xact.Node): string
local function new_name(node)
  if node.kind ~= "symbol" then
    syntax.fail(node.at, "expected the name of a new symbol")
  end
  return syntax.session_name(node.text)
end

---The items of a list, or else the node alone.
---@type fun(node: luapert.xact.Node): luapert.xact.Node[]
local function each_of(node)
  return node.kind == "List" and node or { node }
end

---The name and the slots in T[LI[n], a, -b]. A label's own name means nothing.
---@type fun(script: luapert.xact.Script, node: luapert.xact.Node): string, any[]
local function name_and_slots(script, node)
  if node.kind ~= "call" then
    syntax.fail(node.at, "expected a name with its indices, such as T[a, -b] or phi[]")
  end
  local slots = {}
  for i, slot in ipairs(node) do
    slots[i] = syntax.head_name(slot) == "LI" and script.commands.LI or script:value(slot)
  end
  return new_name(node.head), slots
end

---Whether a PrintAs is plain text, and not one of the front end's boxes, which only it can draw.
---@type fun(text: any): boolean
local function is_plain(text)
  return type(text) ~= "string" or not text:find("\\[!(]")
end

---The values of the options that a command knows. It refuses the others.
---@param script luapert.xact.Script
---@param call luapert.xact.Node
---@param given table<string, luapert.xact.Node>
---@param ... string
---@return table<string, any>
local function take_options(script, call, given, ...)
  local taken = {}
  for _, name in ipairs { ... } do
    if name == "Dagger" and given[name] then
      if given[name].kind ~= "symbol" or given[name].text ~= "Complex" then
        syntax.fail(
          given[name].at,
          "the option Dagger of %s must be Real or Complex",
          call.head.text
        )
      end
      taken[name], given[name] = "Complex", nil
    elseif given[name] then
      -- xAct measures a weight in units of AIndex.
      taken[name] = script:value_with({ AIndex = 1 }, given[name])
      given[name] = nil
    end
  end
  options.refuse(call.head.text, given)
  if not is_plain(taken.PrintAs) then
    taken.PrintAs = nil
  end
  return taken
end

---The options of a derivative, whose symbols may also be the argument at `place`.
---@param script luapert.xact.Script
---@param call luapert.xact.Node
---@param place integer
---@param given table<string, luapert.xact.Node>
---@param ... string
---@return table<string, any>
local function take_derivative_options(script, call, place, given, ...)
  given.SymbolOfCovD = given.SymbolOfCovD or call[place]
  local taken = take_options(script, call, given, "SymbolOfCovD", ...)
  local symbols = taken.SymbolOfCovD
  if type(symbols) == "table" and not (is_plain(symbols[1]) and is_plain(symbols[2])) then
    taken.SymbolOfCovD = nil
  end
  return taken
end

---The names in a list, in IndexRange[a, f], or in a Join of those.
---@type fun(node: luapert.xact.Node, names: string[]): string[]
local function index_names(node, names)
  local head = syntax.head_name(node)
  if head == "IndexRange" then
    local range = #node == 2 and new_name(node[1]) .. " " .. new_name(node[2]) or ""
    if not range:find("^[^ ][\x80-\xBF]* [^ ][\x80-\xBF]*$") then
      syntax.fail(node.at, "IndexRange takes two letters, as in IndexRange[a, f]")
    end
    local first, _, last = utf8.codepoint(range, 1, -1)
    if last - first > LONGEST_ALPHABET then
      syntax.fail(node.at, "IndexRange takes two letters of one alphabet")
    end
    for code = first, last do
      names[#names + 1] = utf8.char(code)
    end
  elseif head == "Join" then
    for _, part in ipairs(node) do
      index_names(part, names)
    end
  elseif node.kind == "List" then
    for _, index in ipairs(node) do
      names[#names + 1] = new_name(index)
    end
  else
    syntax.fail(node.at, "expected indices such as {a, b, c} or IndexRange[a, f]")
  end
  return names
end

---The sign of the determinant, given as itself or by the counts {positive, negative, zero}.
---@type luapert.xact.Rule
local function determinant_sign(script, node)
  local sign = script:value(node)
  if type(sign) ~= "table" then
    return sign
  elseif not (#sign == 3 and math.type(sign[2]) and sign[3] == 0) then
    syntax.fail(node.at, "expected a signature such as {3, 1, 0}, with no null direction")
  end
  return sign[2] % 2 == 0 and 1 or -1
end

---A symmetry in terms of indices. xAct counts labels among the slots, and the session does not.
---@type fun(script: luapert.xact.Script, node: luapert.xact.Node, slots: any[]): table
local function symmetry_of(script, node, slots)
  local symmetry = script:value(node)
  local metatable = type(symmetry) == "table" and getmetatable(symmetry)
  if not (metatable and metatable.is_symmetry) then
    syntax.fail(node.at, "expected a symmetry such as Symmetric[{a, b}]")
  end
  local commands, generators = script.commands, {}
  for i, generator in ipairs(symmetry) do
    local cycles = {}
    for j, cycle in ipairs(generator) do
      cycles[j] = {}
      for k, slot in ipairs(cycle) do
        cycles[j][k] = math.type(slot) and slots[slot] or slot
      end
    end
    local permutation = commands.Cycles(table.unpack(cycles))
    generators[i] = generator.negative and -permutation or permutation
  end
  return commands.GenSet(table.unpack(generators))
end

---@type fun(script: luapert.xact.Script, tensor: any, slots: any[], symmetry: table): boolean
local function has_symmetry(script, tensor, slots, symmetry)
  local place_of = {}
  for place, index in ipairs(slots) do
    place_of[index], place_of[-index] = place, place
  end
  for _, generator in ipairs(symmetry) do
    local moved = { table.unpack(slots) }
    for _, cycle in ipairs(generator) do
      for k, index in ipairs(cycle) do
        local from, to = place_of[index], place_of[cycle[k % #cycle + 1]]
        if not (from and to) then
          return false
        end
        moved[to] = slots[from]
      end
    end
    local image = tensor(table.unpack(moved)) * (generator.negative and -1 or 1)
    if not script.commands.IsZero(image - tensor(table.unpack(slots))) then
      return false
    end
  end
  return true
end

---What makes a declared perturbation differ from its tensor, which the session cannot express.
---@param script luapert.xact.Script
---@param call luapert.xact.Node
---@param weight any
---@return string?
local function difference_from_background(script, call, weight)
  local _, slots = name_and_slots(script, call[1])
  local _, background_slots = name_and_slots(script, call[2])
  local tensor = script:value(call[2].head)
  if script.internal.kind(tensor) ~= "tensor" then
    syntax.fail(call[2].at, "only a tensor has a perturbation, not %s", script:describe(tensor))
  end
  local natural = script.internal.tensor_facts(tensor)
  if slots[1] ~= script.commands.LI or #slots ~= #natural + 1 or #background_slots ~= #natural then
    return "an order LI[n] and then the slots"
  end
  for place, slot in ipairs(natural) do
    local index = background_slots[place]
    if index ~= slots[place + 1] or slot and script.internal.index_facts(index).up ~= slot.up then
      return "the indices, in the natural positions,"
    end
    background_slots[place] = slot and index or script.commands.LI(1)
  end
  local unmatched = natural.manifolds
  for _, node in ipairs(each_of(call[3])) do
    local manifold = script:value(node)
    if not unmatched[manifold] then
      return "the manifolds"
    end
    unmatched[manifold] = nil
  end
  for _, slot in ipairs(natural) do
    unmatched[slot and slot.manifold] = nil
  end
  if next(unmatched) then
    return "the manifolds"
  end
  local symmetry = call[4] and symmetry_of(script, call[4], slots)
  if symmetry and not has_symmetry(script, tensor, background_slots, symmetry) then
    return "the symmetry"
  end
  local background = tensor(table.unpack(background_slots))
  if
    weight
    and not script.commands.IsZero(
      script:expression(weight, call) - script.commands.WeightOf(background)
    )
  then
    return "the weight"
  end
end

---@type table<string, fun(script: luapert.xact.Script, call: luapert.xact.Node, given: table)>
local readers = {}

function readers.DefManifold(script, call, given)
  take_options(script, call, given, "PrintAs")
  script:define(call, new_name(call[1]), script:value(call[2]), index_names(call[3], {}))
end

function readers.DefVBundle(script, call, given)
  take_options(script, call, given, "PrintAs")
  local base, dimension = script:value(call[2]), script:value(call[3])
  script:define(call, new_name(call[1]), base, dimension, index_names(call[4], {}))
end

function readers.DefMetric(script, call, given)
  local taken =
    take_derivative_options(script, call, 4, given, "PrintAs", "FlatMetric", "OtherDependencies")
  local name, slots = name_and_slots(script, call[2])
  local derivative = call[3] and new_name(call[3])
  if derivative == "PD" then
    syntax.fail(call[3].at, "PD cannot be a metric's derivative: give it a name of its own")
  end
  script:define(call, determinant_sign(script, call[1]), name, slots, derivative, taken)
end

function readers.DefCovD(script, call, given)
  local bundle = call[2] and call[2].kind ~= "List" and script:value(call[2])
  local taken = take_derivative_options(
    script,
    call,
    bundle and 3 or 2,
    given,
    "Torsion",
    "ExtendedFrom",
    "OtherDependencies"
  )
  taken.VBundle = bundle or nil
  local name, slots = name_and_slots(script, call[1])
  if #slots ~= 1 or script.internal.kind(slots[1]) ~= "index" then
    syntax.fail(call[1].at, "expected a derivative with one index, such as ND[-a]")
  end
  script:define(call, name, script.internal.index_facts(slots[1]).manifold, taken)
end

function readers.DefTensor(script, call, given)
  local taken =
    take_options(script, call, given, "PrintAs", "WeightOfTensor", "Traceless", "Dagger")
  for _, tensor in ipairs(each_of(call[1])) do
    local name, slots = name_and_slots(script, tensor)
    local symmetry = call[3] and symmetry_of(script, call[3], slots)
    script:define(call, name, slots, script:value(call[2]), symmetry, taken)
  end
end

function readers.DefConstantSymbol(script, call, given)
  local taken = take_options(script, call, given, "PrintAs", "Dagger")
  for _, symbol in ipairs(each_of(call[1])) do
    script:define(call, new_name(symbol), taken)
  end
end
readers.DefScalarFunction = readers.DefConstantSymbol
readers.DefParameter = readers.DefConstantSymbol

function readers.DefMetricPerturbation(script, call, given)
  local taken, parameters = take_options(script, call, given, "PrintAs"), {}
  for i, parameter in ipairs(each_of(call[3])) do
    parameters[i] = new_name(parameter)
  end
  local names = #parameters == 1 and parameters[1] or parameters
  script:define(call, script:value(call[1]), new_name(call[2]), names, taken)
  script.settings["$PerturbationParameter"] = script.symbols[parameters[1]]
end

function readers.DefTensorPerturbation(script, call, given)
  local taken = take_options(script, call, given, "PrintAs", "WeightOfTensor")
  local difference = difference_from_background(script, call, taken.WeightOfTensor)
  local name, background = new_name(call[1].head), call[2].head
  if difference then
    syntax.fail(
      call.at,
      "the perturbation %s must have %s of %s",
      name,
      difference,
      background.text
    )
  end
  script:define(call, name, script:value(background), { PrintAs = taken.PrintAs })
end

-- How each is called, and with how few and how many arguments before the options.
local USAGES = {
  DefManifold = { "[M, 4, {a, b, c}]", 3, 3 },
  DefVBundle = { "[Inner, M, 3, {P, Q, R}]", 4, 4 },
  DefParameter = { "[tau]", 1, 1 },
  DefMetric = { "[-1, g[-a, -b], CD]", 2, 4 },
  DefCovD = { "[ND[-a]]", 1, 3 },
  DefTensor = { "[T[a, -b], M]", 2, 3 },
  DefConstantSymbol = { "[kappa]", 1, 1 },
  DefScalarFunction = { "[V]", 1, 1 },
  DefMetricPerturbation = { "[g, h, eps]", 3, 3 },
  DefTensorPerturbation = { "[dT[LI[n], a], T[a], M]", 3, 4 },
}

local definitions = { is_plain = is_plain }

---@type table<string, luapert.xact.Rule>
definitions.forms = {}
for name, reader in pairs(readers) do
  local usage, fewest, most = table.unpack(USAGES[name])
  definitions.forms[name] = function(script, node)
    local call, given = options.split(script, node)
    if #call < fewest or #call > most then
      syntax.fail(call.at, "%s has the wrong number of arguments: write %s%s", name, name, usage)
    end
    reader(script, call, given)
  end
end

for _, kind in ipairs {
  "",
  "Manifold",
  "VBundle",
  "Parameter",
  "Metric",
  "CovD",
  "Tensor",
  "ConstantSymbol",
  "ScalarFunction",
} do
  definitions.forms["Undef" .. kind] = function(script, node)
    if #node ~= 1 then
      syntax.fail(node.at, "%s takes one symbol, or a list of them", node.head.text)
    end
    for _, symbol in ipairs(each_of(node[1])) do
      local value = script:value(symbol)
      script.at, script.has_definitions = node.at, true
      script.commands.Undef(value)
      script:forget_symbols()
    end
  end
end

---For any other Def command: the same call, with each name that means nothing yet as a string.
---@type fun(script: luapert.xact.Script, node: luapert.xact.Node): luapert.xact.Node
function definitions.with_new_names(script, node)
  local copy = { kind = node.kind, at = node.at, head = node.head }
  for i, argument in ipairs(node) do
    local is_new = argument.kind == "symbol" and script:meaning(argument.text) == nil
    copy[i] = is_new and { kind = "string", at = argument.at, text = new_name(argument) }
      or argument.kind == "List" and definitions.with_new_names(script, argument)
      or argument
  end
  return copy
end

return definitions
