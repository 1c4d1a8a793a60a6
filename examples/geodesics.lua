-- The geodesic equation of a Kerr black hole, as a function for an integrator to call:
--
--   luapert examples/geodesics.lua > geodesics.c
--   luapert examples/geodesics.lua Fortran > geodesics.f90
local language = ... or "C"
local _ENV = require("luapert").session()

DefManifold("M", 4, "i j k")
DefMetric(-1, "g", { -i, -j }, "CD")
DefTensor("u", { i }, M)
DefChart("BoyerLindquist", M, "t r theta varphi")
for name in ("m a ut ur utheta uvarphi"):gmatch("%S+") do
  DefConstantSymbol(name)
end

local sine2 = Sin(theta) ^ 2
local Sigma = r ^ 2 + a ^ 2 * Cos(theta) ^ 2
local Delta = r ^ 2 - 2 * m * r + a ^ 2
local drag = -2 * m * r * a * sine2 / Sigma
SetComponents(g(-i, -j), BoyerLindquist, {
  { 2 * m * r / Sigma - 1, 0, 0, drag },
  { 0, Sigma / Delta, 0, 0 },
  { 0, 0, Sigma, 0 },
  { drag, 0, 0, (r ^ 2 + a ^ 2 - a * drag) * sine2 },
})
SetComponents(u(i), BoyerLindquist, { ut, ur, utheta, uvarphi })

io.write(GenerateCode {
  Components(-ChristoffelCD(i, -j, -k) * u(j) * u(k), BoyerLindquist),
  Name = "acceleration",
  Language = language,
  Arguments = { m, { a, "spin" }, r, theta, ut, ur, utheta, uvarphi },
})
