# What `cmake --install` lays out. No installed file names the prefix, so the tree can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(LUAPERT_MODULE_DIR lib/lua/5.4 CACHE STRING "Where luapert.so goes, within the prefix")

install(TARGETS luapert)
install(PROGRAMS "${PROJECT_BINARY_DIR}/luapert.so" DESTINATION "${LUAPERT_MODULE_DIR}")
if(LUAPERT_ROCK)
  return()
endif()

install(TARGETS library EXPORT LuaPertTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
if(TARGET mpi_plugin)
  install(TARGETS mpi_plugin DESTINATION "${CMAKE_INSTALL_LIBDIR}/luapert")
endif()
install(FILES bindings/runtime/luapert.h TYPE INCLUDE)
install(DIRECTORY lua/annotations DESTINATION "${CMAKE_INSTALL_DATADIR}/luapert")
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/luapert")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/luapert")

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/LuaPert")
write_basic_package_version_file(LuaPertConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT LuaPertTargets NAMESPACE LuaPert:: DESTINATION "${package_dir}")
install(FILES tools/cmake/LuaPertConfig.cmake "${PROJECT_BINARY_DIR}/LuaPertConfigVersion.cmake"
        DESTINATION "${package_dir}")

file(RELATIVE_PATH libdir_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN LUA_LIBRARIES " " lua_libraries)
configure_file(tools/cmake/luapert.pc.in luapert.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/luapert.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
