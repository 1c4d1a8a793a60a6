local polar = require("spec.support.polar")

--- The session of spherical coordinates, with three more constants to solve for.
return function()
  local _ENV = polar()
  for name in ("x y z"):gmatch("%S+") do
    DefConstantSymbol(name)
  end
  return _ENV
end
