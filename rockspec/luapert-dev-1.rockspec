rockspec_format = "3.0"
package = "luapert"
version = "dev-1"

source = {
  -- `luarocks make` ignores this. For `luarocks build` or `pack`, point it at your clone.
  url = "git+file:///usr/local/src/luapert",
}

description = {
  summary = "Tensor algebra for metric perturbation theory",
  detailed = [[
    Expands curvature tensors and fields to any perturbative order, exactly, and brings the result
    to canonical form. Reading xAct's syntax also needs the rock lpeg.
  ]],
  license = "MIT",
}

supported_platforms = { "unix" }
dependencies = { "lua >= 5.4, < 5.5" }

-- By library, since a multiarch system keeps gmp.h where LuaRocks does not look.
-- FLINT 2 also needs Arb. CMake looks for that, since FLINT 3 has no such library.
external_dependencies = {
  GMP = { library = "gmp" },
  FLINT = { library = "flint" },
}

build = {
  type = "cmake",
  variables = {
    CMAKE_INSTALL_PREFIX = "$(PREFIX)",
    CMAKE_PREFIX_PATH = "$(GMP_DIR);$(FLINT_DIR);$(LUA_DIR)",
    LUA_INCLUDE_DIR = "$(LUA_INCDIR)",
    LUAPERT_MODULE_DIR = "$(LIBDIR)",
    LUAPERT_HOSTS = "OFF",
    LUAPERT_ROCK = "ON",
  },
  copy_directories = { "lua/annotations", "docs" },
}
