-- The inverse of a two-leg vertex V, which is a matrix over the fields and their indices.
--
-- The column D of the inverse that belongs to one field solves V D = 1. It is sought in the least
-- space of tensor structures that holds the 1 and that V maps into itself. With a basis bᵢ of that
-- space, and ⟨x, y⟩ for the contraction of all indices, D = Σ xⱼ bⱼ obeys
--
--   Σⱼ ⟨bᵢ, V bⱼ⟩ xⱼ = ⟨bᵢ, 1⟩.
--
-- These are equations among scalars, so the identities of a numeric dimension hold by themselves.

-- Each field has three sets of nameless indices. A structure has those of its own field for a row,
-- and those of the column's field. V is contracted with it through the third set.
local ROW, COLUMN, SUMMED = 1, 2, 3

---@class luapert.Structure
---@field field integer The place of its row's field in the list of fields.
---@field tensor any
---@field dual any The tensor with every index in the other position.
---@field image any[] V times the tensor, for the field of each row.

---@type fun(...: any[]): any[]
local function joined(...)
  local all = {}
  for _, list in ipairs { ... } do
    table.move(list, 1, #list, #all + 1, all)
  end
  return all
end

---@type fun(indices: any[]): any[]
local function opposites(indices)
  local flipped = {}
  for i, index in ipairs(indices) do
    flipped[i] = -index
  end
  return flipped
end

---@type fun(size: integer, entry: fun(i: integer, j: integer): any): any[][]
local function matrix(size, entry)
  local rows = {}
  for i = 1, size do
    rows[i] = {}
    for j = 1, size do
      rows[i][j] = entry(i, j)
    end
  end
  return rows
end

---@param context luapert.Context
---@param kernel fun(left: any, right: any): any The vertex of two fields.
---@param fields any[] All those of the quadratic Lagrangian.
---@param first any
---@param second any
---@return any propagator
return function(context, kernel, fields, first, second)
  local commands, internal = context.commands, context.internal
  local Det, IsZero = commands.Det, commands.IsZero
  local spare, reindex = internal.with_spare_indices, internal.reindex

  local function slots(field, set)
    return internal.slots_of(spare(field, set))
  end

  local function place_of(field)
    for place, other in ipairs(fields) do
      if other == spare(field, 0) then
        return place
      end
    end
    internal.fail(
      ("the Lagrangian has no quadratic term in %s, so it has no propagator"):format(field)
    )
  end

  local function product(x, y)
    return commands.ToCanonical(commands.ContractMetric(commands.Scalar(x * y)))
  end

  local vertices = {}
  ---V times a structure, with the indices of a row.
  local function apply(row, place, tensor)
    local key = row * #fields + place
    vertices[key] = vertices[key] or kernel(spare(fields[row], ROW), spare(fields[place], SUMMED))
    if IsZero(vertices[key]) then
      return vertices[key]
    end
    local indices = slots(fields[row], ROW)
    local summed = reindex(tensor, slots(fields[place], ROW), slots(fields[place], SUMMED))
    return reindex(vertices[key] * summed, indices, indices)
  end

  ---The basis for the column of a field. Its first member is the 1.
  ---@return luapert.Structure[]
  local function basis_for(column)
    local basis, of_field, seen = {}, {}, {}
    local source = fields[column]

    local function add(place, structure)
      local key = place .. commands.InputForm(structure)
      if seen[key] then
        return
      end
      seen[key] = true
      local tensor = internal.part_like(structure, spare(fields[place], ROW))
      tensor = internal.part_like(tensor, spare(source, COLUMN))
      local indices = joined(slots(fields[place], ROW), slots(source, COLUMN))
      local new = { field = place, tensor = tensor, image = {} }
      new.dual = reindex(tensor, indices, opposites(indices))
      local together = joined(of_field[place] or {}, { new })
      local gram = matrix(#together, function(i, j)
        return product(together[i].dual, together[j].tensor)
      end)
      if not IsZero(Det(gram)) then
        of_field[place], basis[#basis + 1] = together, new
      end
    end

    local unit, columns = commands.Rational(1), slots(source, COLUMN)
    for i, index in ipairs(slots(source, ROW)) do
      unit = unit * reindex(commands.delta(index, -columns[i]), { columns[i] }, { columns[i] })
    end
    add(column, unit)
    for _, member in ipairs(basis) do -- which grows meanwhile
      for row in ipairs(fields) do
        member.image[row] = apply(row, member.field, member.tensor)
        for _, structure in ipairs(internal.structures_of(member.image[row])) do
          add(row, structure)
        end
      end
    end
    return basis
  end

  ---The basis, and the coefficient of each of its members.
  local function solve(column, field)
    local basis = basis_for(column)
    local system = matrix(#basis, function(i, j)
      return product(basis[i].dual, basis[j].image[basis[i].field])
    end)
    if #basis == 0 or IsZero(Det(system)) then
      internal.fail(
        ("%s has no propagator, since a gauge symmetry is left: fix the gauge"):format(field)
      )
    end
    local sources = {}
    for i, member in ipairs(basis) do
      sources[i] = member.field == column and product(member.dual, basis[1].tensor) or 0
    end
    return basis, commands.Dot(commands.Inverse(system), sources)
  end

  local row, column = place_of(first), place_of(second)
  if row ~= column then
    solve(row, first)
  end
  local basis, coefficients = solve(column, second)
  local terms = {}
  for j, member in ipairs(basis) do
    terms[#terms + 1] = member.field == row and Det { { coefficients[j] } } * member.tensor or nil
  end
  return reindex(
    commands.Sum(terms),
    joined(slots(first, ROW), slots(second, COLUMN)),
    joined(internal.slots_of(first), internal.slots_of(second))
  )
end
