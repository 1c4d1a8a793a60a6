-- Horndeski's action on a general background in dimension 4, perturbed and integrated by parts.
-- Arguments: the order, and "quintic" to include the last of its four Lagrangians.
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d e i")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
DefTensorPerturbation("chi", DefTensor("phi", {}, M))
TruncatePerturbation(h, 1)
TruncatePerturbation(chi, 1)
for name in ("K G3 G4 G5"):gmatch("%S+") do
  DefScalarFunction(name)
end

local function hessian(x, y)
  return CD(x)(CD(y)(phi()))
end

local X = -CD(a)(phi()) * CD(-a)(phi()) / 2
local box, square = hessian(a, -a), hessian(b, c) * hessian(-b, -c)
local L = K(phi(), X)
  - G3(phi(), X) * box
  + G4(phi(), X) * RicciScalarCD()
  + Derivative(0, 1)(G4)(phi(), X) * (box ^ 2 - square)
if arg[2] == "quintic" then
  local cube = hessian(a, -b) * hessian(b, -c) * hessian(c, -a)
  L = L
    + G5(phi(), X) * EinsteinCD(a, b) * hessian(-a, -b)
    - Derivative(0, 1)(G5)(phi(), X) * (box ^ 3 - 3 * box * square + 2 * cube) / 6
end
L = ExpandPerturbation(Perturbation(Sqrt(-Detg()) * L, tonumber(arg[1] or 3)))

local start = os.clock()
print(("%d terms give %d terms, %.2f s"):format(#L, #IntegrateByParts(L), os.clock() - start))
