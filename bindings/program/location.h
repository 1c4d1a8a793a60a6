/* Where the running program is, so that it can find the plugin that was installed with it. */
#ifndef CLI_LOCATION_H
#define CLI_LOCATION_H

#include <limits.h>
#include <stdbool.h>

/* Writes the folder of the program's file, with symbolic links followed. `name` is argv[0]. */
bool cli_find_own_folder(char folder[PATH_MAX], const char *name);

#endif
