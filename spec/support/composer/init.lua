-- Composes random commands over a random expression, and checks each step with Verify.
--
-- A seed gives one chain: a dimension, a session, a first expression and some steps. All that the
-- chain does to the session goes through `run` as a line of Lua, so its `script` repeats it.
local charts = require("spec.support.composer.charts")
local choices = require("spec.support.composer.choices")
local prelude = require("spec.support.prelude")
local random_expression = require("spec.support.random_expression")
local steps = require("spec.support.composer.steps")
local tools = require("spec.support.composer.tools")
local worlds = require("spec.support.composer.worlds")

local composer = {}

-- Expressions are simpler where their components cost more. `rank` bounds the free indices, and
-- `nesting` the operators around a tensor that a step may still add to.
local SETTINGS = {
  { dimension = 2, depth = 3, orders = 2, rank = 4, nesting = 3 },
  { dimension = 3, depth = 2, orders = 2, rank = 4, nesting = 2 },
  { dimension = 2, depth = 2, orders = 2, rank = 4, nesting = 3 },
  { dimension = 3, depth = 1, orders = 2, rank = 4, nesting = 2 },
  { dimension = 4, depth = 2, orders = 1, rank = 4, nesting = 1 },
  { dimension = 4, depth = 1, orders = 1, rank = 4, nesting = 2 },
  { dimension = 5, depth = 1, orders = 1, rank = 3, nesting = 1 },
}
local STEPS_IN_A_CHAIN = 10
local MOST_TERMS, MOST_TERMS_TO_CHECK = 5, 2000
local LONGEST = { grows = 250, small = 120, any = 600 } -- in characters of InputForm

-- The errors that any step may rightly raise, and what each is counted as.
local REFUSALS = {
  { "Progress function", "too costly" },
  { "too many dummies", "too costly" },
  { "since it acts on N", "refused" },
  { "cannot be held fixed", "refused" },
  { "sign of a root", "undecided: the sign of a root" },
  { "every radicand positive", "undecided: radicands of opposite signs" },
  { "by an identity of", "undecided: related functions" },
}

local Chain = {}
Chain.__index = Chain

--- A session of the prelude that also has the tools of the laws.
---@param dimension integer
function composer.session(dimension)
  local session = prelude(dimension)
  for _, set in ipairs { tools, charts } do
    for name, tool in pairs(set) do
      session[name] = function(...)
        return tool(session, ...)
      end
    end
  end
  return session
end

function Chain:run(line)
  table.insert(self.script, line)
  assert(load(line, "=step", "t", self.session))()
end

--- How many operators stand around the most deeply nested tensor.
local function nesting_of(text)
  local deepest = 0
  for name, inside in text:gmatch("(%a*%]?)(%b[])") do
    local is_operator = name == "]" or name == "Perturbation"
    deepest = math.max(deepest, nesting_of(inside:sub(2, -2)) + (is_operator and 1 or 0))
  end
  return deepest
end

function Chain:keep_terms(count)
  local terms = {}
  for n = 1, #self.session.x do
    terms[n] = ("x[%d]"):format(n)
  end
  self:run(
    ("x = Sum { %s }; twin = x"):format(table.concat(self.maker:shuffled(terms), ", ", 1, count))
  )
end

--- Keeps `x` short, and notes what the choices need to know of it.
function Chain:look()
  local session = self.session
  while #session.x > MOST_TERMS or #session.x > 1 and #session.InputForm(session.x) > LONGEST.any do
    self:keep_terms(math.min(#session.x - 1, MOST_TERMS))
  end
  self.text, self.weight, self.indices =
    session.InputForm(session.x), session.WeightOf(session.x), {}
  for n, index in ipairs(session.FreeIndices(session.x)) do
    self.indices[n] = tostring(index)
  end
end

function Chain:begin()
  repeat
    self.maker:restart {}
    local text = self.maker:whole(self.setting.depth)
    self:run(("x = ReplaceDummies(%s); twin = x"):format(random_expression.to_lua(text)))
    self:look()
  until #self.session.x > 0 and #self.text <= LONGEST.any and #self.indices <= self.setting.rank
end

local function holds_any(text, patterns)
  for _, pattern in ipairs(patterns) do
    if text:find(pattern) then
      return true
    end
  end
  return false
end

function Chain:is_truncated()
  return table.concat(self.script):find("Truncate") ~= nil
end

function Chain:allows(step)
  local where, text = step.where or 0, self.text
  return (
    math.type(where) and #self.indices >= where or type(where) == "string" and text:find(where)
  )
    and not holds_any(text, step.unless or {})
    and not (step.background and holds_any(text, { "LI%[", "Perturbation" }))
    and not (step.small and #text > LONGEST.small)
    and not (step.grows and (#text > LONGEST.grows or nesting_of(text) > self.setting.nesting))
    and not (step.untruncated and self:is_truncated())
    and (step.world or self.world.name) == self.world.name
end

--- The step's code with its choices made, or nil if one has nothing to offer.
function Chain:fill(step)
  local made, complete = {}, true
  self.taken = { table.unpack(self.indices) }
  local function choose(word)
    if made[word] == nil and word:find("^<") then
      local indices = {}
      for index in word:gmatch("%-?%a") do
        indices[#indices + 1] = index
      end
      made[word] = choices.tensor(self, indices)
    elseif made[word] == nil then
      made[word] = choices[word:match("%a+")](self) or false
    end
    complete = complete and made[word]
    return made[word]
  end
  local function filled(template)
    return template and (template:gsub("%$(%b<>)", choose):gsub("%$(%w+)", choose))
  end
  local code = { value = filled(step[1]), equals = filled(step.equals), holds = filled(step.holds) }
  return complete and code or nil
end

function Chain:pick()
  while true do
    local step =
      self.maker:pick(#self.favourites > 0 and self.maker:draw(2) == 1 and self.favourites or steps)
    local code = self:allows(step) and self:fill(step)
    if code then
      return step, code
    end
  end
end

function Chain:take(step, code)
  local session = self.session
  self:run("y = " .. code.value)
  if #session.y > MOST_TERMS_TO_CHECK then
    error("the Progress function", 0)
  end
  local function claim(condition)
    self:run(("assert(%s, 'wrong')"):format(condition))
  end
  if step.keeps or code.equals then
    claim(("Verify(y, %s)"):format(code.equals or "x"))
  end
  if code.holds then
    claim(code.holds)
  end
  if not step.keeps and not step.of_form then
    if rawequal(session.twin, session.x) then
      self:run("twin = SeparateMetric(x)")
    end
    self:run("twin2 = " .. code.value:gsub("%f[%w]x%f[%W]", "twin"))
    claim("Verify(y, twin2)")
  end
end

function Chain:advance(step)
  if step.keeps then
    self:run("x, twin = ReplaceDummies(y), x")
  elseif not step.aside then
    self:run(
      ("x, twin = ReplaceDummies(y), ReplaceDummies(%s)"):format(step.of_form and "y" or "twin2")
    )
  end
  self:look()
  if #self.session.x == 0 or #self.text > LONGEST.any or #self.indices > self.setting.rank then
    self:begin()
  end
end

function Chain:outcome_of(message, step)
  if self:is_truncated() and holds_any(message, { "by zero", "of zero" }) then
    return "refused"
  end
  for _, refusal in ipairs(REFUSALS) do
    if message:find(refusal[1], 1, true) then
      return refusal[2]
    end
  end
  if holds_any(message, step.refusals or {}) then
    return "refused"
  end
  return message:find("wrong$") and "wrong" or "error"
end

---@class ComposedStep
---@field name string
---@field outcome string "checked", "wrong", "error", or why it could not be checked
---@field message? string the error
---@field script string[] the chain's lines so far

---@class ComposerOptions
---@field seconds number the processor time after which a step is given up as too costly
---@field prepare? fun(session: table) is given the new session
---@field favourite? string the name of the steps to try half of the time

--- Runs the chain of a seed, and reports each step. It ends early at a wrong value or an error,
--- and at a step that is too costly, so that the speed of the machine changes no other step.
---@param seed integer
---@param options ComposerOptions
---@param report fun(step: ComposedStep)
function composer.run(seed, options, report)
  local setting, world = SETTINGS[seed % #SETTINGS + 1], worlds[seed % #worlds + 1]
  local chain = setmetatable({
    setting = setting,
    world = world,
    favourites = {},
    session = composer.session(setting.dimension),
    script = {
      ('local _ENV = require("spec.support.composer").session(%d)'):format(setting.dimension),
    },
    maker = random_expression.maker(seed, {
      dimension = setting.dimension,
      orders = setting.orders,
      tensors = world.tensors,
    }),
  }, Chain)
  for _, step in ipairs(steps) do
    chain.favourites[#chain.favourites + 1] = step.name == options.favourite and step or nil
  end
  local deadline = math.huge
  chain.session.SetOptions {
    Threads = 1,
    Progress = function()
      assert(os.clock() < deadline)
    end,
  }
  if options.prepare then
    options.prepare(chain.session)
  end
  chain:run(world.definitions)

  local step = { name = "The first expression" }
  local ran, message = pcall(chain.begin, chain)
  for _ = 1, STEPS_IN_A_CHAIN do
    if ran then
      local code
      step, code = chain:pick()
      deadline = os.clock() + options.seconds
      ran, message = pcall(chain.take, chain, step, code)
      deadline = math.huge
    end
    local outcome = ran and "checked" or chain:outcome_of(message, step)
    report { name = step.name, outcome = outcome, message = message, script = chain.script }
    if outcome == "wrong" or outcome == "error" or outcome == "too costly" then
      return
    elseif ran then
      ran, message = pcall(chain.advance, chain, step)
    else
      chain.script[#chain.script] = "-- " .. chain.script[#chain.script]
      ran, message = pcall(chain.begin, chain)
    end
  end
end

return composer
