local prelude = require("spec.support.prelude")

--- The prelude's session, with spherical coordinates, two constants and five unknown functions.
return function()
  local _ENV = prelude(4)
  DefChart("Polar", M, "t r theta varphi")
  for name in ("S H Y W Z"):gmatch("%S+") do
    DefScalarFunction(name .. "f", { PrintAs = name })
  end
  DefConstantSymbol("mass", { PrintAs = "m" })
  DefConstantSymbol("ell", { PrintAs = "l" })
  return _ENV
end
