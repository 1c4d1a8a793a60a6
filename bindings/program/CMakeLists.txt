file(GLOB program_sources CONFIGURE_DEPENDS *.c)
list(FILTER program_sources EXCLUDE REGEX "/(editor|libedit)\\.c$")

# It exports Lua's functions, so that C modules can load into it even where Lua is linked statically.
add_executable(luapert ${program_sources})
# Most of the start-up goes into looking up FLINT's symbols, which is quickest in the first library.
target_link_libraries(luapert PRIVATE ${FLINT_LIBRARY} ${ARB_LIBRARY} engine ${LUA_LIBRARIES}
                                      ${CMAKE_DL_LIBS})
set_target_properties(luapert PROPERTIES ENABLE_EXPORTS ON
                                         RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

include(GNUInstallDirs)
file(RELATIVE_PATH plugin_dir "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/luapert")
target_compile_definitions(luapert PRIVATE LUAPERT_PLUGIN_DIR="${plugin_dir}")

find_path(LIBEDIT_INCLUDE_DIR histedit.h)
find_library(LIBEDIT_LIBRARY edit)
if(LIBEDIT_INCLUDE_DIR AND LIBEDIT_LIBRARY)
  # It is loaded by the name with only the major version, which outlasts an upgrade.
  get_filename_component(libedit_file "${LIBEDIT_LIBRARY}" REALPATH)
  set(libedit_name "libedit${CMAKE_SHARED_LIBRARY_SUFFIX}")
  if(libedit_file MATCHES "^(.*\\.so\\.[0-9]+)")
    set(libedit_name "${CMAKE_MATCH_1}")
  endif()
  target_sources(luapert PRIVATE editor.c libedit.c)
  target_compile_definitions(luapert PRIVATE LUAPERT_LIBEDIT="${libedit_name}")
  target_include_directories(luapert SYSTEM PRIVATE ${LIBEDIT_INCLUDE_DIR})
else()
  message(WARNING "Without libedit (on Debian: libedit-dev) the shell has no line editing.")
endif()
