-- Large components on their way out: luapert bench/output.lua ORDER print, or ORDER code STEM.
-- They are those of the Ricci tensor, for a general perturbation of a Kerr black hole. At second
-- order only two are taken.
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k l")
DefMetric(-1, "g", { -i, -j }, "CD")
DefMetricPerturbation(g, "h", "eps")
DefConstantSymbol("m")
DefConstantSymbol("a")
DefChart("B", M, "t r u varphi") -- u is cos θ

local Sigma, square = r ^ 2 + a ^ 2 * u ^ 2, 1 - u ^ 2
local drag = -2 * m * r * a * square / Sigma
SetComponents(g(-i, -j), B, {
  { 2 * m * r / Sigma - 1, 0, 0, drag },
  { 0, Sigma / (r ^ 2 - 2 * m * r + a ^ 2), 0, 0 },
  { 0, 0, Sigma / square, 0 },
  { drag, 0, 0, (r ^ 2 + a ^ 2 - a * drag) * square },
})
local rows = { {}, {}, {}, {} }
for row = 1, 4 do
  for column = row, 4 do
    rows[row][column] = DefScalarFunction("H" .. row .. column)(t, r, u, varphi)
    rows[column][row] = rows[row][column]
  end
end
SetComponents(h(LI(1), -i, -j), B, rows)
SetComponents(h(LI(2), -i, -j), B, 0)

local order = math.tointeger(arg[1])
local ricci = Components(Perturbation(RicciCD(-i, -j), order), B)
local values, terms = {}, 0
for row = 1, order == 1 and 4 or 2 do
  for column = row, order == 1 and 4 or row do
    values[#values + 1] = ricci[row][column]
    terms = terms + #ricci[row][column]
  end
end
print("terms=" .. terms)

if arg[2] == "print" then
  for name, write in pairs { unicode = Format, tex = TeXForm, input = InputForm } do
    local started = os.clock()
    local bytes = #table.concat(write(values))
    print(("%s=%g %s_bytes=%d"):format(name, os.clock() - started, name, bytes))
  end
else
  for extension, language in pairs { c = "C", f90 = "Fortran" } do
    for name, split in pairs { split = true, whole = false } do
      local file <close> = assert(io.open(("%s_%s.%s"):format(arg[3], name, extension), "w"))
      file:write(GenerateCode(values, { Language = language, Split = split }))
    end
  end
end
