# find_package(LuaPert) gives the target LuaPert::luapert, which brings Lua 5.4 with it.
# A host with its own Lua sets LUA_INCLUDE_DIR and LUA_LIBRARY first.

include(CMakeFindDependencyMacro)
find_dependency(Lua 5.4 EXACT)

if(NOT TARGET LuaPert::luapert)
  include("${CMAKE_CURRENT_LIST_DIR}/LuaPertTargets.cmake")
  target_include_directories(LuaPert::luapert INTERFACE ${LUA_INCLUDE_DIR})
  target_link_libraries(LuaPert::luapert INTERFACE ${LUA_LIBRARIES})
endif()
