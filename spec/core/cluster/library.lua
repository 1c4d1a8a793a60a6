-- Uses Lua's library on files in the current folder. Ranks must print what a single process does.

local function write(path, text)
  local file <close> = assert(io.open(path, "w"))
  file:write(text)
end

for round = 1, 50 do
  write("log", "first\n")
  local log, count = assert(io.open("log", "a")), 0
  for _ in io.lines("log") do
    count = count + 1
  end
  log:write("second\n"):flush()
  assert(count == 1 and log:close())
  write("chunk", "return " .. round)
  assert(dofile("chunk") == round)
end

write("number", "3")
local number = assert(io.open("number", "r+"))
local old = number:read("n")
assert(old == 3 and number:seek("set") == 0)
number:write(old + 10)
assert(number:seek("end") == 2 and number:close() and io.type(number) == "closed file")
io.input("number")
assert(io.read("n") == 13 and io.read() == nil)

assert(select(3, io.popen("cat > /dev/null; exit 3", "w"):close()) == 3)
for first, rest in io.popen("echo one; echo two"):lines(1, "l") do
  print(first, rest)
end

local step, list = pairs { "one", "two" }
print(step(list), step(list), step(list, 1), step(list, 2))

for _, mistake in ipairs {
  "pairs()",
  "io.lines('missing')",
  "io.open('log', 'x')",
  "os.remove()",
  "os.time {}",
  "os.date('%Q')",
  "os.exit('soon')",
  "math.randomseed {}",
  "dofile('missing')",
  "local file = io.open('log') file:close() file:read()",
} do
  print(pcall(load(mistake, "=mistake")))
end
print(os.remove("log"), os.remove("log"))
