#include "libedit.h"

#include <dlfcn.h>

bool cli_load_libedit(cli_libedit *functions) {
  void *library = dlopen(LUAPERT_LIBEDIT, RTLD_NOW);
  bool is_whole = library != NULL;
#define LOAD(name) is_whole = is_whole && (*(void **)&functions->name = dlsym(library, #name));
  CLI_LIBEDIT_FUNCTIONS(LOAD)
#undef LOAD
  return is_whole;
}
