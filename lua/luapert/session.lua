-- A session is a table of the user's variables. A name that it lacks is looked for among the
-- symbols, then the commands, then the globals. Failing those it is a numbered index such as f10,
-- or else an error.

local lazy_commands = require("luapert.commands")
local native = require("luapert.native")
local tables = require("luapert.tables")

---What the library's own code knows of a session.
---@class luapert.Context
---@field session table What the user sees.
---@field commands table<string, any> Every command, even those that the user has shadowed.
---@field symbols table<string, any> What the definitions have made, by name.
---@field numbered_indices table<string, any> Those that have been used, by name.
---@field internal table<string, function> The C functions that are not commands.
---@field in_text table<string, true> The commands that the text given to Parse may call.
---@field sidewise table<string, true> Those that act on both sides of an equation in a script.
---@field table_metatable table That of its tables of components.
---@field bind fun(name: string, value: any) Enters a new symbol.
---@field unbind fun(name: string, is_builtin: boolean) Takes out one that Undef has removed.
---@field handle userdata The engine.
---@field progress function|false|nil The Progress option.

local globals = _G
local M = {}

-- This keeps the engine alive as long as its session, whatever becomes of the session's metatable.
---@type table<table, luapert.Context>
local contexts = setmetatable({}, { __mode = "k" })

---Enters the commands that are written in Lua. Each is loaded when it is first asked for.
---@param context luapert.Context
local function declare_lazy_commands(context)
  for name, declaration in pairs(lazy_commands) do
    context.in_text[name], context.sidewise[name] = declaration.in_text, declaration.sidewise
  end
  setmetatable(context.commands, {
    __index = function(commands, name)
      local declaration = lazy_commands[name]
      if declaration then
        for loaded, command in pairs(require(declaration.module)(context)) do
          commands[loaded] = lazy_commands[loaded].entrywise
              and require("luapert.entrywise")(context, command)
            or command
        end
        return rawget(commands, name)
      end
    end,
  })
end

---The context of a session, or nil for any other value.
---@param session any
---@return luapert.Context?
function M.context(session)
  return contexts[session]
end

---The index that a name such as f10 stands for, if f is an index.
---@param context luapert.Context
---@param name string
---@return any?
function M.numbered_index(context, name)
  return context.numbered_indices[name]
    or name:find("^[^\0]*%d$") and context.internal.numbered_index(name)
end

---The names of a session's variables, symbols and commands, sorted. It loads no command.
---@param session table
---@return string[]
function M.names(session)
  local context = assert(M.context(session), "not a session")
  local seen, names = {}, {}
  for _, source in ipairs { session, context.symbols, context.commands, lazy_commands } do
    for name in next, source do
      if type(name) == "string" and not seen[name] then
        seen[name] = true
        names[#names + 1] = name
      end
    end
  end
  table.sort(names)
  return names
end

---@param session table
---@return fun(): string?, any
local function iterate(session)
  local names, position = M.names(session), 0
  return function()
    while position < #names do
      position = position + 1
      local name = names[position]
      if session[name] ~= nil then
        return name, session[name]
      end
    end
  end
end

---@return table session
function M.new()
  local session, commands, symbols, internal = {}, {}, {}, {}
  local context = { session = session, commands = commands, symbols = symbols, internal = internal }
  context.numbered_indices, context.in_text, context.sidewise = {}, {}, {}
  context.table_metatable = tables.metatable(context)
  local visible = {} -- the symbols and the commands in use, so that reading one calls no function
  local is_variable = {}

  local function look_up(name)
    if is_variable[name] then
      return nil
    end
    visible[name] = commands[name]
    if rawget(visible, name) == nil then
      internal.finish_definitions()
      visible[name] = symbols[name]
    end
    return rawget(visible, name) or globals[name]
  end

  local function read(_, name)
    if type(name) ~= "string" then
      return nil
    end
    local value = look_up(name)
    if value ~= nil or is_variable[name] then
      return value
    end
    return M.numbered_index(context, name) or internal.fail(name .. " is not defined")
  end

  local function assign(_, name, value)
    local symbol = symbols[name]
    if symbol == nil then
      rawset(session, name, value)
      visible[name], is_variable[name] = nil, true
    elseif not rawequal(symbol, value) then
      local kind = internal.kind(symbol):gsub("expression", "constant")
      internal.fail(("cannot assign to the %s %s: choose another name"):format(kind, name))
    end
  end

  function context.bind(name, value)
    symbols[name], visible[name] = value, value
    rawset(session, name, nil)
  end

  function context.unbind(name, is_builtin)
    context.numbered_indices[name] = nil
    if not is_builtin then
      symbols[name], visible[name] = nil, nil
    end
  end

  function commands.IsDefined(name)
    if type(name) ~= "string" then
      internal.fail("IsDefined expects a name as a string, not " .. internal.describe(name))
    end
    return rawget(session, name) ~= nil or symbols[name] ~= nil or look_up(name) ~= nil
  end

  native.open_session(context)
  declare_lazy_commands(context)
  contexts[session] = context
  return setmetatable(session, {
    __name = "luapert.Session",
    __index = setmetatable(visible, { __index = read }),
    __newindex = assign,
    __pairs = iterate,
    handle = context.handle,
  })
end

return M
