/* The module luapert.ranks: this process's place among those that run the script. */
#ifndef CLI_CLUSTER_H
#define CLI_CLUSTER_H

#include <lua.h>

/* Its `rank` is 0 and its `size` 1 until `join`. lua/luapert/cli/launch.lua has the rest. */
int cli_open_ranks(lua_State *L);

#endif
