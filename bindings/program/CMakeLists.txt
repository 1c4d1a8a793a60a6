file(GLOB program_sources CONFIGURE_DEPENDS *.c)
list(FILTER program_sources EXCLUDE REGEX "/editor\\.c$")

# It exports Lua's functions, so that C modules can load into it even where Lua is linked statically.
add_executable(luapert ${program_sources})
target_link_libraries(luapert PRIVATE engine ${LUA_LIBRARIES} ${CMAKE_DL_LIBS})
set_target_properties(luapert PROPERTIES ENABLE_EXPORTS ON
                                         RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

include(GNUInstallDirs)
file(RELATIVE_PATH plugin_dir "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/luapert")
target_compile_definitions(luapert PRIVATE LUAPERT_PLUGIN_DIR="${plugin_dir}")

find_path(LIBEDIT_INCLUDE_DIR histedit.h)
find_library(LIBEDIT_LIBRARY edit)
if(LIBEDIT_INCLUDE_DIR AND LIBEDIT_LIBRARY)
  target_sources(luapert PRIVATE editor.c)
  target_compile_definitions(luapert PRIVATE LUAPERT_LIBEDIT)
  target_include_directories(luapert SYSTEM PRIVATE ${LIBEDIT_INCLUDE_DIR})
  target_link_libraries(luapert PRIVATE ${LIBEDIT_LIBRARY})
else()
  message(WARNING "Without libedit (on Debian: libedit-dev) the shell has no line editing.")
endif()
