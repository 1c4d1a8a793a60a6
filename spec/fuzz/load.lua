-- The fuzz target for Load. An input is a list of sections with a separator in place of their
-- sizes. The target adds the sizes and the checksum, so that a mutation reaches the fields.
local checks = require("spec.fuzz.checks")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local saved = require("spec.support.saved")
local sessions = require("luapert.session")

local SEPARATOR = "\xFE\xFE"
local TAG_SIZE = 4

local target = {}

local function sections_of(input)
  local sections = {}
  for section in (input .. SEPARATOR):gmatch("(.-)" .. SEPARATOR) do
    sections[#sections + 1] = #section >= TAG_SIZE and section or nil
  end
  return sections
end

local function encode_number(number)
  return number < 0x80 and string.char(number)
    or string.char(number & 0x7F | 0x80) .. encode_number(number >> 7)
end

local function decode_number(bytes, at)
  local byte = bytes:byte(at)
  if byte < 0x80 then
    return byte, at + 1
  end
  local higher, after = decode_number(bytes, at + 1)
  return higher << 7 | byte & 0x7F, after
end

local function file_of(input)
  local sections = sections_of(input)
  for i, section in ipairs(sections) do
    local body = section:sub(TAG_SIZE + 1)
    sections[i] = section:sub(1, TAG_SIZE) .. encode_number(#body) .. body
  end
  return saved.frame(table.concat(sections))
end

local function input_of(file)
  local bytes, sections, at = saved.sections_of(file), {}, 1
  while at <= #bytes do
    local size, body = decode_number(bytes, at + TAG_SIZE)
    sections[#sections + 1] = bytes:sub(at, at + TAG_SIZE - 1) .. bytes:sub(body, body + size - 1)
    at = body + size
  end
  return table.concat(sections, SEPARATOR)
end

-- Lua's collector removes the file when the state closes.
local scratch = setmetatable({ path = os.tmpname() }, {
  __gc = function(self)
    os.remove(self.path)
  end,
})

function target.seeds()
  local seeds = { input_of(folder.read("spec/fixtures/version1.lpt")) }
  local function add(session, values)
    session.Save(scratch.path, values)
    seeds[#seeds + 1] = input_of(folder.read(scratch.path))
  end
  local fixture = saved.define(luapert.session())
  for name, value in pairs(saved.values(fixture)) do
    add(fixture, { [name] = value })
  end
  for line in io.lines("spec/fuzz/seeds/sessions.txt") do
    local session = luapert.session()
    add(session, assert(load(line, "=seed", "t", session))())
  end
  table.sort(seeds)
  return seeds
end

--- Copies, drops or lengthens a section, or puts a whole number in the place of a byte.
function target.mutate(input, seed)
  math.randomseed(seed)
  local sections, change = sections_of(input), math.random(12)
  if #sections == 0 or change > 7 then
    return nil
  end
  local place = math.max(math.random(#sections), math.random(#sections))
  local section = sections[place]
  if change == 1 then
    table.insert(sections, math.random(#sections + 1), section)
  elseif change == 2 then
    table.remove(sections, place)
  elseif change == 3 then
    local donor = sections[math.random(#sections)]
    sections[place] = section .. donor:sub(-math.random(8))
  else
    local at = math.random(TAG_SIZE, #section)
    local number = change == 4 and (1 << math.random(0, 63)) - math.random(0, 1)
      or math.random(0, 9)
    sections[place] = section:sub(1, at)
      .. encode_number(number & math.maxinteger)
      .. section:sub(at + 2)
  end
  return table.concat(sections, SEPARATOR)
end

local function use_all(values, charts)
  for _, value in pairs(values) do
    if type(value) == "table" then
      use_all(value, charts)
    else
      checks.use(value)
      for _, chart in ipairs(charts) do
        checks.attempt("", value.Components, value, chart)
      end
    end
  end
end

--- The file's charts, and a curvature to work out in them.
local function geometry_of(session)
  local context, charts, curvatures = sessions.context(session), {}, {}
  for name, symbol in pairs(context.symbols) do
    local kind = context.internal.kind(symbol)
    if kind == "chart" then
      charts[#charts + 1] = symbol
    elseif kind == "tensor" and name:find("^RicciScalar") then
      curvatures[name] = checks.attempt("", symbol)
    end
  end
  return charts, curvatures
end

local function load_into(session, input)
  session.SetOptions(checks.LIMITS)
  local values, refusal = checks.attempt(input, session.Load, scratch.path)
  local charts, curvatures = geometry_of(session)
  assert(values or #charts == 0, "a refused file has left a chart")
  use_all({ values or {}, #charts > 0 and curvatures or {} }, charts)
  return not refusal, refusal
end

function target.run(input)
  local file = assert(io.open(scratch.path, "wb"))
  assert(file:write(file_of(input)))
  file:close()
  local is_accepted, refusal = load_into(luapert.session(), input)
  if is_accepted then -- again, where most of its names are taken
    load_into(saved.define(luapert.session(), true), input)
  end
  return is_accepted, refusal
end

return target
