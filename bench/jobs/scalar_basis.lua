-- ScalarBasis of the Riemann tensor.
-- Arguments: "Degree" or "Derivatives", their number, and the dimension or "dim".
local _ENV = require("luapert").session()

DefConstantSymbol("dim")
DefManifold("M", arg[3] == "dim" and dim or tonumber(arg[3] or 4), "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")

local size = tonumber(arg[2] or 10)
local options = arg[1] == "Degree" and { Degree = { size } } or { Derivatives = size }

local start = os.clock()
print(("%d independent, %.2f s"):format(#ScalarBasis({ RiemannCD }, options), os.clock() - start))
