# How everything is compiled: optimised, unless another build type is asked for.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wconversion)
if(LUAPERT_WERROR)
  add_compile_options(-Werror)
endif()
if(NOT APPLE)
  add_compile_options(-fno-plt)
endif()

if(LUAPERT_FUZZ)
  list(APPEND LUAPERT_SANITIZE fuzzer-no-link)
endif()

if(LUAPERT_SANITIZE)
  string(REPLACE ";" "," sanitizers "${LUAPERT_SANITIZE}")
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${sanitizers})
elseif(LUAPERT_COVERAGE)
  # Any more optimisation merges lines, and so miscounts them.
  add_compile_options(--coverage -Og)
  add_link_options(--coverage)
elseif(LUAPERT_LTO)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
endif()
