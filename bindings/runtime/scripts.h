/* The modules of lua/luapert/, which the build compiles into the library. */
#ifndef LPL_SCRIPTS_H
#define LPL_SCRIPTS_H

#include <stddef.h>

/* Begins the chunk name of each, and so tells the library's frames from the user's. */
#define LPL_SCRIPT_PREFIX "=[luapert] "

typedef struct lpl_script {
  const char *module, *chunk_name;
  const unsigned char *text;
  size_t size;
} lpl_script;

/* Ends with a zeroed entry. */
extern const lpl_script lpl_scripts[];

#endif
