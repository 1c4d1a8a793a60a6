-- Feynman rules on flat space: Vertex and Propagator.

local invert = require("luapert.packages.propagator")

---@param context luapert.Context
---@return table<string, function>
return function(context)
  local internal = context.internal

  ---@type fun(value: any): boolean
  local function is_expression(value)
    return math.type(value) ~= nil or internal.kind(value) == "expression"
  end

  ---The length of a table with the keys 1 to n and no others; otherwise nil.
  ---@type fun(value: any): integer?
  local function list_length(value)
    if type(value) ~= "table" then
      return nil
    end
    local count = 0
    for _ in next, value do
      count = count + 1
    end
    return count == rawlen(value) and count or nil
  end

  ---@type fun(command: string, value: any, what: string)
  local function check_expression(command, value, what)
    if not is_expression(value) then
      internal.fail(("%s expects %s, not %s"):format(command, what, internal.describe(value)))
    end
  end

  ---@type fun(command: string, options: any, ...): any[]
  local function check_backgrounds(command, options, ...)
    if select("#", ...) > 0 then
      internal.fail(command .. " has too many arguments")
    end
    for name, value in next, type(options) == "table" and options or { options } do
      if name ~= "Background" or not list_length(value) then
        internal.fail(("the only option of %s is Background, a list of tensors"):format(command))
      end
    end
    return options and rawget(options, "Background") or {}
  end

  ---@param lagrangian any
  ---@param legs [any, any][] Each is a field and its momentum.
  local function vertex(lagrangian, legs, ...)
    check_expression("Vertex", lagrangian, "a Lagrangian")
    local fields, momenta = {}, {}
    for i = 1, math.max(list_length(legs) or 0, 1) do
      local leg = list_length(legs) and rawget(legs, i)
      if list_length(leg) ~= 2 then
        internal.fail("Vertex expects a list of legs, such as { { phi(), p1 }, { A(-a), p2 } }")
      end
      fields[i], momenta[i] = leg[1], leg[2]
      check_expression("Vertex", leg[1], "a field with its indices, such as A(-a)")
    end
    return internal.vertex(lagrangian, fields, momenta, check_backgrounds("Vertex", ...))
  end

  ---@param lagrangian any
  ---@param ends [any, any] Two fields.
  ---@param momentum any
  local function propagator(lagrangian, ends, momentum, ...)
    check_expression("Propagator", lagrangian, "a Lagrangian")
    if list_length(ends) ~= 2 or not is_expression(ends[1]) or not is_expression(ends[2]) then
      internal.fail("Propagator expects two fields with their indices, such as { A(-a), A(-b) }")
    end
    local backgrounds = check_backgrounds("Propagator", ...)
    local quadratic, fields =
      internal.quadratic_part(lagrangian, ends, { momentum, momentum }, backgrounds)
    if internal.kind(momentum) == "tensor" then
      momentum = momentum(internal.nameless_index(internal.tensor_facts(momentum)[1].manifold, 0))
    end
    local function kernel(left, right)
      return internal.vertex(quadratic, { left, right }, { momentum, -momentum }, backgrounds)
    end
    return invert(context, kernel, fields, ends[1], ends[2])
  end

  return { Vertex = vertex, Propagator = propagator }
end
