# Finds Lua 5.4, GMP, FLINT, Arb and threads.

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
find_package(Lua 5.4 EXACT)
if(NOT LUA_FOUND)
  message(FATAL_ERROR "LuaPert needs Lua 5.4 with its headers (on Debian: liblua5.4-dev).")
endif()

function(find_c_library name header library package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY NAMES ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "LuaPert needs ${name} with its headers (on Debian: ${package}).")
  endif()
endfunction()

find_c_library(GMP gmp.h gmp libgmp-dev)
find_c_library(FLINT flint/fmpz_mpoly.h flint libflint-dev)

# Arb is a part of FLINT 3. Beside FLINT 2 it is a library of its own, which Debian renames.
if(EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  set(ARB_INCLUDE_DIR "")
  set(ARB_LIBRARY "")
else()
  find_c_library(ARB acb.h "flint-arb;arb" libflint-arb-dev)
endif()
