-- Transpose, Dot and Tr, which only rearrange, multiply and add the entries of tables.

local is_list = require("luapert.tables").is_list
local operators = require("luapert.table_operators")

---@param context luapert.Context
---@return table<string, function>
return function(context)
  local internal = context.internal

  ---A checked copy, with expressions for numbers.
  ---@type fun(command: string, value: any): table
  local function check_table(command, value)
    if not is_list(value) or #value == 0 then
      internal.fail(
        ("%s expects a table of components, not %s"):format(command, internal.describe(value))
      )
    end
    return operators.mul(context, internal.copy_entries(value), 1)
  end

  ---The length that all the rows have.
  ---@type fun(command: string, rows: table): integer
  local function check_width(command, rows)
    for i, row in ipairs(rows) do
      if not is_list(row) or #row ~= #rows[1] then
        internal.fail(("%s expects rows of one length, which row %d is not"):format(command, i))
      end
    end
    return #rows[1]
  end

  ---@type fun(terms: any[]): any
  local function total(terms)
    local sum = terms[1]
    for i = 2, #terms do
      sum = operators.add(context, sum, terms[i])
    end
    return sum
  end

  ---@type fun(count: integer, entry: fun(i: integer): any): table
  local function tabulate(count, entry)
    local result = setmetatable({}, context.table_metatable)
    for i = 1, count do
      result[i] = entry(i)
    end
    return result
  end

  local function transpose(rows)
    rows = check_table("Transpose", rows)
    return tabulate(check_width("Transpose", rows), function(column)
      return tabulate(#rows, function(row)
        return rows[row][column]
      end)
    end)
  end

  local function trace(rows)
    rows = check_table("Tr", rows)
    if check_width("Tr", rows) ~= #rows or is_list(rows[1][1]) then
      internal.fail("Tr expects a square matrix")
    end
    return total(tabulate(#rows, function(i)
      return rows[i][i]
    end))
  end

  ---@type fun(left: table, right: table): any
  local function contract(left, right)
    if is_list(left[1]) then
      check_width("Dot", left)
      return tabulate(#left, function(i)
        return contract(left[i], right)
      end)
    elseif #left ~= #right then
      internal.fail(
        ("Dot cannot contract a slot of %d entries with one of %d"):format(#left, #right)
      )
    end
    return total(tabulate(#left, function(i)
      return left[i] * right[i]
    end))
  end

  local function dot(first, second, ...)
    local product = contract(check_table("Dot", first), check_table("Dot", second))
    if select("#", ...) > 0 then
      return dot(product, ...)
    end
    return product
  end

  return { Transpose = transpose, Dot = dot, Tr = trace }
end
