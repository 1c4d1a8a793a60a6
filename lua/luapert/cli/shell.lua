-- The interactive shell: read, evaluate, print. Each input takes a number, and its text and result
-- stay in In and Out. Those and Display are globals, so a session's own names come first.
local sessions = require("luapert.session")
local terminal = require("luapert.terminal")
local complete = require("luapert.repl.completion")
local display = require("luapert.repl.display")
local input = require("luapert.repl.input")

local USUAL_WIDTH, USUAL_TERMS = 100, 40
local STYLES = { prompt = "\27[1;34m", result = "\27[2m", problem = "\27[31m", plain = "\27[0m" }

---@class Shell
---@field session table
---@field number integer of the current input
---@field inputs table
---@field results table
---@field settings table Display
---@field is_attended boolean whether a person is typing
---@field has_failed? boolean
---@field is_abandoned? boolean
---@field editor? userdata
local Shell = {}
Shell.__index = Shell

---@return integer
function Shell:width()
  local columns = terminal.columns(io.stdout)
  return self.settings.Width or columns > 0 and columns or USUAL_WIDTH
end

---@param stream file*
---@return boolean
function Shell:has_colour(stream)
  if self.settings.Colour ~= nil then
    return self.settings.Colour
  end
  return terminal.is_screen(stream) and (os.getenv("NO_COLOR") or "") == ""
end

---@param text string
---@param style "prompt"|"result"|"problem"
---@param stream file*
---@param guard? string stands around each escape sequence
---@return string
function Shell:paint(text, style, stream, guard)
  if not self:has_colour(stream) then
    return text
  end
  return table.concat({ "", STYLES[style], text, STYLES.plain, "" }, guard or "")
end

---@param problem string
function Shell:complain(problem)
  io.stdout:flush()
  io.stderr:write(self:paint(problem, "problem", io.stderr), "\n")
  self.has_failed = true
end

--- A table by input number, in which negative numbers count back.
---@param name string
---@return table
function Shell:new_record(name)
  return setmetatable({}, {
    __index = function(record, number)
      local value = math.type(number) and number < 0 and rawget(record, self.number + number)
      return value or error(("%s[%s] has no value"):format(name, number), 2)
    end,
  })
end

local function history_path()
  local home = os.getenv("HOME")
  local path = os.getenv("LUAPERT_HISTORY") or home and home .. "/.luapert_history"
  return path ~= "" and path or nil
end

--- pcall, with Ctrl-C. With nobody at the keyboard to go on, that ends the shell.
---@param ... any a function and its arguments
---@return boolean finished
---@return any outcome
function Shell:protect(...)
  local finished, outcome, interrupted = terminal.protect(...)
  self.is_abandoned = interrupted and not self.is_attended
  return finished, outcome
end

---@param prompt string
---@return string|false|nil line false after Ctrl-C, and nil at the end of input
function Shell:read_line(prompt)
  io.stdout:flush()
  if self.editor then
    return self.editor:read(self:paint(prompt, "prompt", io.stdout, "\1") .. " ")
  elseif self.is_attended then
    io.stderr:write(prompt, " ")
  end
  local finished, line = self:protect(function()
    return (io.stdin:read()) -- no tail call: Ctrl-C is noticed at the next instruction
  end)
  return finished and line
end

--- Reads lines until they make a whole input, or a wrong one.
---@return string|false|nil text as read_line
---@return function? chunk
---@return string? problem
function Shell:read_input()
  local name = ("In[%d]"):format(self.number)
  local text = self:read_line(name .. ":=")
  while text do
    local is_valid, outcome = pcall(input.compile, text, name, self.session)
    if not is_valid then
      return text, nil, outcome
    elseif outcome then
      return text, outcome
    end
    local line = self:read_line((" "):rep(#name - 1) .. "...")
    if line == nil then
      return text, nil, name .. ": the input ends before it is complete"
    end
    text = line and text .. "\n" .. line
  end
  return text
end

---@param values table as table.pack gives them
function Shell:show(values)
  local options = { Width = self:width(), Colour = self:has_colour(io.stdout) }
  for name, setting in pairs(self.settings) do
    options[name] = setting
  end
  options.MaxTerms = options.MaxTerms or USUAL_TERMS
  local label = ("Out[%d]="):format(self.number)
  local texts = {}
  for i = 1, values.n do
    texts[i] = display.format(values[i], self.session, options, #label + 1)
  end
  io.stdout:write(self:paint(label, "result", io.stdout), " ", table.concat(texts, ", "), "\n")
end

---@param text string
---@param chunk function
function Shell:evaluate(text, chunk)
  local values = table.pack(chunk())
  local _, environment = debug.getupvalue(chunk, 1)
  if sessions.context(environment) then
    self.session = environment
  end
  if values.n == 0 then
    return
  end
  self.results[self.number], self.session._ = values[1], values[1]
  if not input.is_quiet(text) then
    self:show(values)
  end
end

---@param text string
---@return boolean
function Shell:wants_to_leave(text)
  local word = text:match("^%s*(%a+)%s*$") or text:match("^%s*(%a+)%(%)%s*$")
  return (word == "exit" or word == "quit") and rawget(self.session, word) == nil
end

---@return boolean goes_on
function Shell:take_turn()
  local text, chunk, problem = self:read_input()
  if text == nil or text and self:wants_to_leave(text) then
    return false
  elseif not text or not text:find("%S") then
    return true
  end
  self.inputs[self.number] = text
  if self.editor then
    self.editor:remember(text)
  end
  if chunk then
    local finished, raised = self:protect(self.evaluate, self, text, chunk)
    problem = not finished and raised
  end
  if problem then
    self:complain(problem)
  end
  if self.is_attended then
    io.stdout:write("\n")
  end
  self.number = self.number + 1
  return true
end

---@param session table
---@return boolean succeeded false if input from a pipe or a file had an error
---@return boolean? interrupted
return function(session)
  local shell = setmetatable({ session = session, number = 1, settings = {} }, Shell)
  shell.is_attended = terminal.is_terminal(io.stdin)
  shell.inputs, shell.results = shell:new_record("In"), shell:new_record("Out")
  _G.In, _G.Out, _G.Display = shell.inputs, shell.results, shell.settings

  if shell.is_attended then
    local banner = "LuaPert %s. help() lists the commands, Tab completes, Ctrl-D leaves.\n\n"
    io.stderr:write(banner:format(terminal.version))
    shell.editor = terminal.open_editor
      and terminal.open_editor(history_path(), function(typed)
        return complete(typed, shell.session, shell:width())
      end)
  end
  repeat
    local goes_on = shell:take_turn()
  until not goes_on or shell.is_abandoned
  return shell.is_attended or not shell.has_failed, shell.is_abandoned
end
