-- Misuses every command. The examples of the reference show each command's proper calls, so a new
-- command is covered by having an entry. Each function raises an error only for a fault.
--
-- This runs in spec_host, in an empty folder, where any string may be taken for a file's name.
local checks = require("spec.fuzz.checks")
local luapert = require("luapert")
local manual = require("luapert.manual")
local prelude = require("spec.support.prelude")
local sessions = require("luapert.session")

local misuse = {}

local LIMITS = { Threads = 1, TimeLimit = 0.01, MemoryLimit = 64 << 20, Progress = false }

local function ignore() end

local function pick(list)
  return list[math.random(list.n or #list)]
end

local function copy_of(list)
  local copy = {}
  for key, value in next, list do
    copy[key] = value
  end
  return setmetatable(copy, debug.getmetatable(list))
end

local function sorted_keys(list)
  local keys = {}
  for key in next, list do
    keys[#keys + 1] = (type(key) == "string" or math.type(key)) and key or nil
  end
  table.sort(keys, function(first, second)
    return tostring(first) < tostring(second)
  end)
  return keys
end

--- Runs an entry's example. Returns its session, the command, and the arguments of its first call.
local function rehearse(entry)
  local session = entry.fresh and luapert.session() or prelude()
  local commands = sessions.context(session).commands
  local command, arguments = commands[entry.name], nil
  local function record(...)
    arguments = arguments or table.pack(...)
    return command(...)
  end
  if type(command) == "function" then
    commands[entry.name] = record
    rawset(session, entry.name, record)
  end
  _G.print = ignore
  assert(load(entry.example, "=" .. entry.name, "t", session))()
  commands[entry.name] = command
  session.SetOptions(LIMITS)
  return session, math.type(command) and ignore or command, arguments or table.pack()
end

local function with_every_metamethod(method)
  local metatable = { __metatable = "luapert.Expression", __name = "luapert.Expression" }
  for event in ("index newindex len call tostring pairs eq lt concat unm add mul"):gmatch("%a+") do
    metatable["__" .. event] = method
  end
  return setmetatable({}, metatable)
end

local function finalized(value)
  debug.getmetatable(value).__gc(value)
  return value
end

local function closed(session)
  finalized(sessions.context(session).handle)
  return session
end

local function foreign_values()
  local other, dead, loop = prelude(), prelude(), {}
  local dead_rule = dead.MakeRule { dead.phi(), 1 }
  loop[1] = loop
  -- stylua: ignore
  local values = table.pack(
    nil, false, true, 0, 1, 2, -1, 1000, 1 << 31, math.maxinteger, math.mininteger, 1 / 3, math.pi,
    0 / 0, 1 / 0, "", "Z", "a", "1", "a\0b", "%s%n", "\27[2J\n\xFF", ("x"):rep(999), ignore,
    coroutine.create(ignore), debug.upvalueid(closed, 1), require("lpeg").P(1),
    {}, { {} }, { 1, 2 }, { [2] = 1 }, { Z = 1 }, { [true] = 1 }, loop,
    other, sessions.context(other).handle, other.a, other.g, other.CD, other.M, other.phi(),
    other.Symmetric { other.a, other.b }, other.MakeRule { other.phi(), 1 },
    dead_rule, dead.a, dead.g, dead.CD(-dead.a), dead.kappa,
    setmetatable({}, getmetatable(dead_rule)), setmetatable({ 1 }, getmetatable(other.GenSet())),
    with_every_metamethod(ignore),
    with_every_metamethod(function() error("a metamethod has raised this", 0) end)
  )
  closed(dead)
  return values
end

local CONSTRUCTIONS = [[
  0 * phi(); Rational(2); Rational(3) ^ 99; phi(); v(a); S(-a, -b); v(a) * v(-a);
  Sqrt(-Detg()); V(phi()); h(LI("n"), a, b); Perturbation(w(a)); TD(-a)(rho()); LI(1); LI("n");
  CD(-a); LieD(v(a)); Bracket(v(a), w(a)); Derivative(1); Derivative(1)(V); { a, -b }; { -a, -a };
  { phi(), psi() }; Symmetric { 1, 2 }; -Cycles { a, b }; MakeRule { phi(), psi() }; VarD(phi());
  a; M; g; h; phi; v; xi; CD; TD; Detg; epsilong; V; kappa; eps; PD; delta; LI; Exp;
  1 / (kappa + phi())
]]
local PRELUDE_SYMBOLS = sessions.context(prelude()).symbols

--- The foreign values, one of each kind from this session, and whatever its example has defined.
local function values_for(session, foreign)
  local values = copy_of(foreign)
  local function add(value)
    values.n = values.n + 1
    values[values.n] = value
  end
  for code in CONSTRUCTIONS:gmatch("[^;]+") do
    local is_made, value = pcall(load("return " .. code, "=value", "t", session))
    if is_made then
      add(value)
    end
  end
  local symbols = sessions.context(session).symbols
  for _, name in ipairs(sorted_keys(symbols)) do
    if not PRELUDE_SYMBOLS[name] then
      add(symbols[name])
    end
  end
  add(finalized(session.Rational(1)))
  return values
end

local function attempt(name, callee, arguments)
  local finished, result =
    pcall(checks.attempt, "", callee, table.unpack(arguments, 1, arguments.n))
  if not finished then
    error(("%s: %s"):format(name, result), 0)
  end
  return result
end

--- Calls `visit` with a copy of the table for each place in it, at any depth, set to the value.
local function substitute(original, value, visit, depth)
  for _, key in ipairs(sorted_keys(original)) do
    if key ~= "n" or depth > 1 then
      local function put(item)
        local changed = copy_of(original)
        rawset(changed, key, item)
        visit(changed)
      end
      put(value)
      if type(original[key]) == "table" and depth < 4 and (key == 1 or depth < 3) then
        substitute(original[key], value, put, depth + 1)
      end
    end
  end
end

--- Puts every value in every place of a proper call, and after its end. What that gives is printed,
--- or called in turn.
function misuse.with_any_value(seed)
  local foreign = foreign_values()
  math.randomseed(seed)
  for _, entry in ipairs(manual.entries()) do
    local session, command, proper = rehearse(entry)
    local values, serial = values_for(session, foreign), 0
    local function call(arguments)
      for i = 1, entry.name:find("^Def") and proper.n or 0 do
        serial = serial + 1 -- or a definition would fail on its name alone
        if type(proper[i]) == "string" and arguments[i] == proper[i] then
          arguments[i] = proper[i]:gsub("%w+", "%0x" .. serial)
        end
      end
      local result = attempt(entry.name, command, arguments)
      session.SetOptions(LIMITS)
      pcall(tostring, result)
      if type(result) == "function" or getmetatable(result) == "luapert.Object" then
        for _ = 1, 10 do
          attempt(entry.name, result, table.pack(pick(values)))
        end
      end
    end
    for i = 1, values.n do
      substitute(proper, values[i], call, 1)
      local longer = copy_of(proper)
      longer.n, longer[proper.n + 1] = proper.n + 1, values[i]
      call(longer)
      call { pick(values), pick(values), pick(values), pick(values), n = math.random(0, 4) }
    end
    assert(session.IsZero(session.Rational(2) - 2))
  end
end

--- Every metamethod of every value, called by hand with any others, and every value called.
function misuse.by_hand(seed)
  local session, foreign = prelude(), foreign_values()
  session.SetOptions(LIMITS)
  local values = values_for(session, foreign)
  local callees = {}
  for _, model in ipairs { session.kappa, session.a } do
    for event, method in pairs(debug.getmetatable(model)) do
      if type(method) == "function" then
        callees[event .. " of " .. getmetatable(model)] = method
      end
    end
  end
  math.randomseed(seed)
  for _, name in ipairs(sorted_keys(callees)) do
    for first = 1, name:find("^__gc") and 0 or values.n do
      for _ = 1, 20 do
        local arguments = { values[first], pick(values), pick(values), n = math.random(0, 3) }
        attempt(name, callees[name], arguments)
      end
    end
  end
  for first = 1, values.n do
    pcall(debug.getmetatable(session.kappa).__gc, values[first])
  end
  assert(session.v(session.a) == session.g(session.a, session.b) * session.v(-session.b))
end

--- Repeats each proper call in a coroutine, in a finalizer, and once its session has closed.
function misuse.at_odd_times()
  for _, entry in ipairs(manual.entries()) do
    local session, command, arguments = rehearse(entry)
    local outcome
    local function call()
      outcome = { pcall(attempt, entry.name, command, arguments) }
    end
    for _, occasion in ipairs {
      coroutine.wrap(call),
      function()
        setmetatable({}, { __gc = call })
        collectgarbage()
      end,
      function()
        closed(session)
        call()
        attempt(entry.name, command, table.pack(sessions.context(session).symbols.g))
      end,
    } do
      outcome = nil
      occasion()
      assert(table.unpack(outcome))
    end
  end
end

local MOST_FAILURES = 12

--- Repeats each proper call with Lua out of memory: at its first allocation, and at later ones.
--- The call must then give what it gave before.
function misuse.without_memory()
  for _, entry in ipairs(manual.entries()) do
    local session, command, arguments = rehearse(entry)
    session.SetOptions { TimeLimit = false }
    local function call()
      return command(table.unpack(arguments, 1, arguments.n))
    end
    local _, before = pcall(call)
    local allowed, failures = 0, 0
    repeat
      local _, after = pcall_with_allocations(allowed, call)
      failures = failures + 1
      allowed = failures < MOST_FAILURES and allowed + 1 or allowed * 2
      local is_starved = type(after) == "string" and after:find("not enough memory")
      if not is_starved and getmetatable(before) == "luapert.Expression" then
        assert(entry.name == "MakeAnsatz" or tostring(before) == tostring(after), entry.name)
      end
    until not is_starved
  end
end

return misuse
