cmake_minimum_required(VERSION 3.18)
project(LuaPert VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Tensor algebra for metric perturbation theory")

option(LUAPERT_WERROR "Treat warnings as errors" OFF)
option(LUAPERT_LTO "Optimise release builds at link time; OFF makes rebuilding much quicker" ON)
option(LUAPERT_COVERAGE "Count the lines that run, for gcov" OFF)
option(LUAPERT_HOSTS "Build the C hosts that the specs run" ON)
option(LUAPERT_MPI "Build the plugin behind --mpi, if MPI is found" ON)
option(LUAPERT_ROCK "Install only what belongs in a rock" OFF)
option(LUAPERT_FUZZ "Build the fuzzer, which needs clang" OFF)
set(LUAPERT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(tools/cmake/Flags.cmake)
include(tools/cmake/Dependencies.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.c)
file(GLOB binding_sources CONFIGURE_DEPENDS bindings/runtime/*.c bindings/commands/*.c)
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS lua/luapert/*.lua)

add_custom_command(
  OUTPUT scripts.c
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}/lua" -DOUTPUT=scripts.c
          -P "${PROJECT_SOURCE_DIR}/tools/cmake/EmbedScripts.cmake"
  DEPENDS ${scripts} tools/cmake/EmbedScripts.cmake
  COMMENT "Embedding the Lua sources"
  VERBATIM)

# The loops over a factor's slots run two or three times, too few to repay a vectorised prologue.
file(GLOB short_loop_sources core/term/*.c core/canonical/*.c core/algebra/*.c core/perturbation/*.c)
set_source_files_properties(${short_loop_sources} PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# Compiled once, for the program and the library alike.
add_library(engine OBJECT ${core_sources} ${binding_sources} scripts.c)
target_include_directories(engine PUBLIC core bindings/runtime)
target_include_directories(engine SYSTEM PUBLIC ${LUA_INCLUDE_DIR} ${GMP_INCLUDE_DIR}
                                                ${FLINT_INCLUDE_DIR} ${ARB_INCLUDE_DIR})
target_compile_definitions(engine PUBLIC _GNU_SOURCE LUAPERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(engine PUBLIC ${ARB_LIBRARY} ${FLINT_LIBRARY} ${GMP_LIBRARY} Threads::Threads
                                    m)

# The library takes Lua from its host. It is never unloaded, since FLINT keeps caches for each thread.
add_library(library SHARED)
add_library(LuaPert::luapert ALIAS library)
target_link_libraries(library PRIVATE engine)
target_link_libraries(library INTERFACE "$<BUILD_INTERFACE:${LUA_LIBRARIES}>")
target_include_directories(
  library INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/runtime;${LUA_INCLUDE_DIR}>")
set_target_properties(library PROPERTIES OUTPUT_NAME luapert EXPORT_NAME luapert
                                         VERSION ${PROJECT_VERSION} SOVERSION 0)
if(APPLE)
  target_link_options(library PRIVATE LINKER:-undefined,dynamic_lookup)
else()
  target_link_options(library PRIVATE LINKER:-z,nodelete)
endif()

# The Lua module is the same file, under the name that `require` looks for.
add_custom_command(
  TARGET library POST_BUILD
  COMMAND "${CMAKE_COMMAND}" -E rm -f luapert.so
  COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:library>" luapert.so
  BYPRODUCTS luapert.so
  VERBATIM)

add_subdirectory(bindings/program)
if(LUAPERT_MPI AND NOT LUAPERT_ROCK)
  add_subdirectory(bindings/plugins/mpi)
endif()

if(LUAPERT_HOSTS)
  add_subdirectory(examples/embed)
  add_executable(spec_host spec/bindings/runtime/host.c)
  target_link_libraries(spec_host PRIVATE LuaPert::luapert Threads::Threads)
  add_executable(spec_balls spec/support/balls.c)
  target_compile_definitions(spec_balls PRIVATE _GNU_SOURCE)
  target_include_directories(spec_balls PRIVATE core)
  target_include_directories(spec_balls SYSTEM PRIVATE ${GMP_INCLUDE_DIR} ${FLINT_INCLUDE_DIR}
                                                       ${ARB_INCLUDE_DIR})
  target_link_libraries(spec_balls PRIVATE ${ARB_LIBRARY} ${FLINT_LIBRARY} ${GMP_LIBRARY} m)
  # Its spec builds it with each C library. This tells clang-tidy its flags.
  add_executable(stack_host EXCLUDE_FROM_ALL spec/core/base/stack_host.c)
  target_link_libraries(stack_host PRIVATE engine ${LUA_LIBRARIES})
endif()

if(LUAPERT_FUZZ)
  add_subdirectory(spec/fuzz)
elseif(LUAPERT_HOSTS)
  add_subdirectory(spec/fuzz EXCLUDE_FROM_ALL) # so that clang-tidy knows its flags
endif()

include(tools/cmake/Install.cmake)
