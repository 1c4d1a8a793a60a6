-- `pairs` in one order on all ranks: that of a table differs between processes.

local TYPE_RANK = { number = 1, string = 2, boolean = 3, userdata = 4 }

--- What a key is sorted by, or nil if it has no order of its own.
---@param key any
---@return number|string|nil
local function sort_value(key)
  if type(key) == "number" or type(key) == "string" then
    return key
  elseif type(key) == "boolean" or getmetatable(key) == "luapert.Object" then
    return tostring(key)
  end
end

--- Keys that have no order of their own come last.
---@param subject table
---@return any[]
local function sorted_keys(subject)
  local keys, others, value_of = {}, {}, {}
  for key in next, subject do
    value_of[key] = sort_value(key)
    table.insert(value_of[key] and keys or others, key)
  end
  table.sort(keys, function(x, y)
    if type(x) ~= type(y) then
      return TYPE_RANK[type(x)] < TYPE_RANK[type(y)]
    end
    return value_of[x] < value_of[y]
  end)
  return table.move(others, 1, #others, #keys + 1, keys)
end

---@param pairs function Lua's own
---@param ... any its arguments
---@return function step
---@return any state
---@return any start
return function(pairs, ...)
  local subject = ...
  local step, state, start = pairs(...)
  if step ~= next or type(subject) ~= "table" or not rawequal(state, subject) then
    return step, state, start
  end
  local keys, place_of = sorted_keys(subject), {}
  for place, key in ipairs(keys) do
    place_of[key] = place
  end
  local function next_in_order(_, key)
    for place = (place_of[key] or 0) + 1, #keys do
      local value = rawget(subject, keys[place])
      if value ~= nil then
        return keys[place], value
      end
    end
    return nil
  end
  return next_in_order, subject, nil
end
