-- Compiles generated code with every warning an error, and runs it. A routine is called as its own
-- comment describes it, so a comment that is wrong gives a wrong result.
local lu = require("luaunit")
local folder = require("spec.support.folder")
local process = require("spec.support.process")

local compiled = { languages = { "C", "Fortran" } }

local COMPILERS = {
  C = "cc -std=gnu99 -Wall -Wextra -Wshadow -Wconversion -Werror -o main main.c -lm",
  Fortran = "gfortran -std=f2008 -pedantic -Wall -Wextra -Werror -fcheck=bounds -finit-real=nan"
    .. " -o main main.f90",
}

---The numbers that a whole program prints.
---@param language "C"|"Fortran"
---@param source string
---@param command string? that compiles it, in place of the strict one
---@return number[]
function compiled.program(language, source, command)
  local scratch <close> = folder.temporary()
  scratch:write(language == "C" and "main.c" or "main.f90", source)
  local run = process.run(
    { "sh", "-c", (command or COMPILERS[language]) .. " && ./main" },
    { cwd = scratch.path }
  )
  lu.assertEquals(run.status, 0, run.stderr:sub(1, 2000))
  local numbers = {}
  for word in run.stdout:gmatch("%S+") do
    numbers[#numbers + 1] = assert(tonumber(word), word)
  end
  return numbers
end

---The numbers of a nested table, with the last subscript running fastest.
function compiled.flatten(value, list)
  list = list or {}
  if type(value) ~= "table" then
    list[#list + 1] = value
    return list
  end
  for _, entry in ipairs(value) do
    compiled.flatten(entry, list)
  end
  return list
end

---The arguments in the comment of a routine, and its result.
---@return { name: string, extents: integer[], size: integer, meaning: string }[] inputs
---@return table result
function compiled.read_comment(code)
  local inputs, result = {}, { extents = {}, size = 1 }
  code = code:gsub("\n[/!]+       ", " ")
  for name, shape, meaning in code:gmatch("\n[/!]+   ([%w_]+)([^:]*): ([^\n]*)") do
    local argument = { name = name, extents = {}, size = 1, meaning = meaning }
    for extent in shape:gmatch("%d+") do
      table.insert(argument.extents, tonumber(extent))
      argument.size = argument.size * tonumber(extent)
    end
    if meaning:find("^the result") then
      result = argument
    else
      inputs[#inputs + 1] = argument
    end
  end
  return inputs, result
end

local function c_literal(value)
  if type(value) ~= "table" then
    return ("%.17e"):format(value)
  end
  local entries = {}
  for i, entry in ipairs(value) do
    entries[i] = c_literal(entry)
  end
  return "{" .. table.concat(entries, ", ") .. "}"
end

local function c_call(name, inputs, result)
  local lines, names = { "{" }, {}
  for i, input in ipairs(inputs) do
    names[i] = "input" .. i
    local shape = #input.extents > 0 and "[" .. table.concat(input.extents, "][") .. "]" or ""
    lines[i + 1] = ("const double %s%s = %s;"):format(names[i], shape, c_literal(input.value))
  end
  if #result.extents == 0 then
    lines[#lines + 1] = ('printf("%%.17e ", %s(%s));'):format(name, table.concat(names, ", "))
  else
    names[#names + 1] = "result.nested"
    lines[#lines + 1] = ([[
      union { double nested[%s], flat[%d]; } result;
      for (size_t k = 0; k < sizeof result / sizeof(double); k++) result.flat[k] = NAN;
      %s(%s);
      for (size_t k = 0; k < sizeof result / sizeof(double); k++) printf("%%.17e ", result.flat[k]);
    ]]):format(table.concat(result.extents, "]["), result.size, name, table.concat(names, ", "))
  end
  return table.concat(lines, "\n") .. "\n}"
end

local function fortran_literal(value, extents)
  local entries, order = {}, {}
  for i, entry in ipairs(compiled.flatten(value)) do
    entries[i] = c_literal(entry):gsub("e", "d") .. (i % 4 == 0 and " &\n" or "")
  end
  if #extents == 0 then
    return entries[1]
  end
  for i = 1, #extents do
    order[i] = #extents + 1 - i
  end
  return ("reshape([%s], &\n[%s], order=[%s])"):format(
    table.concat(entries, ", "),
    table.concat(extents, ", "),
    table.concat(order, ", ")
  )
end

local function fortran_call(name, inputs, result)
  local declarations, settings, names = {}, {}, {}
  for i, input in ipairs(inputs) do
    names[i] = "input" .. i
    local shape = #input.extents > 0 and "(" .. table.concat(input.extents, ", ") .. ")" or ""
    declarations[i] = ("double precision :: %s%s\n"):format(names[i], shape)
    settings[i] = ("%s = %s\n"):format(names[i], fortran_literal(input.value, input.extents))
  end
  local call = ("print *, %s(%s)"):format(name, table.concat(names, ", &\n"))
  if #result.extents > 0 then
    local counters, entry = {}, "output(%s)"
    for i = #result.extents, 1, -1 do
      counters[i] = "k" .. i
      entry = ("(%s, k%d = 1, %d)"):format(entry, i, result.extents[i])
    end
    names[#names + 1] = "output"
    declarations[#declarations + 1] = ("double precision :: output(%s)\ninteger :: %s\n"):format(
      table.concat(result.extents, ", "),
      table.concat(counters, ", ")
    )
    call = ("call %s(%s)\nprint *, %s"):format(
      name,
      table.concat(names, ", &\n"),
      entry:format(table.concat(counters, ", "))
    )
  end
  return "block\n" .. table.concat(declarations) .. table.concat(settings) .. call .. "\nend block"
end

local PROGRAMS = {
  C = "#include <stdio.h>\n%s\nint main(void) {\n%s\n}\n",
  Fortran = "module generated\ncontains\n%s\nend module\nprogram driver\nuse generated\n%s\nend\n",
}

---Asserts that each number is the expected one, to 11 digits of the largest.
function compiled.assert_close(found, expected, label)
  local largest = 0
  for _, value in ipairs(expected) do
    largest = math.max(largest, math.abs(value))
  end
  lu.assertEquals(#found, #expected, label)
  for i, value in ipairs(expected) do
    lu.assertAlmostEquals(found[i], value, 1e-11 * largest, ("%s, entry %d"):format(label, i))
  end
end

---@class CompiledCase
---@field [1] any the value for GenerateCode
---@field [2] number|table what the code must give
---@field options? table
---@field label? string

---Checks the code for each case, in both languages.
---@param session table
---@param cases CompiledCase[]
---@param value_of fun(meaning: string): number|table of an argument, from its words in the comment
function compiled.check(session, cases, value_of)
  for _, language in ipairs(compiled.languages) do
    local routines, calls, sizes = {}, {}, {}
    for i, case in ipairs(cases) do
      local request = { case[1], Name = "case" .. i, Language = language }
      for option, value in pairs(case.options or {}) do
        request[option] = value
      end
      routines[i] = session.GenerateCode(request)
      lu.assertNil(routines[i]:find("[^\n -~]"), "ASCII")
      lu.assertNil(routines[i]:find("\n" .. ("[^\n]"):rep(101)), "100 columns")
      local inputs, result = compiled.read_comment(routines[i])
      for _, input in ipairs(inputs) do
        input.value = assert(value_of(input.meaning), input.meaning)
      end
      calls[i] = (language == "C" and c_call or fortran_call)(request.Name, inputs, result)
      sizes[i] = result.size
    end
    local source = PROGRAMS[language]:format(table.concat(routines), table.concat(calls, "\n"))
    local numbers, first = compiled.program(language, source), 1
    for i, case in ipairs(cases) do
      local found = table.move(numbers, first, first + sizes[i] - 1, 1, {})
      compiled.assert_close(found, compiled.flatten(case[2]), language .. " " .. (case.label or i))
      first = first + sizes[i]
    end
  end
end

local FLOATS = {
  Sqrt = math.sqrt,
  Exp = math.exp,
  Log = math.log,
  Sin = math.sin,
  Cos = math.cos,
  Abs = math.abs,
}

---Evaluates Lua, or InputForm, in floating point.
---@param formula string
---@param values table<string, any> of the names in it
function compiled.evaluate(formula, values)
  local names = setmetatable({}, {
    __index = function(_, name)
      return values[name] or FLOATS[name]
    end,
  })
  local source = formula:gsub("[%[%]]", { ["["] = "(", ["]"] = ")" })
  return assert(load("return " .. source, formula, "t", names))()
end

return compiled
