-- Usage: luapert spec/fuzz/write_seeds.lua TARGET FOLDER
for number, seed in ipairs(require("spec.fuzz." .. arg[1]).seeds()) do
  local file <close> = assert(io.open(("%s/seed-%d"):format(arg[2], number), "wb"))
  assert(file:write(seed))
end
