#include "location.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

static bool ask_system(char path[PATH_MAX]) {
#ifdef __APPLE__
  char given[PATH_MAX];
  uint32_t size = sizeof given;
  return !_NSGetExecutablePath(given, &size) && realpath(given, path);
#else
  return realpath("/proc/self/exe", path);
#endif
}

static bool is_program(const char *path) {
  struct stat file;
  return !stat(path, &file) && S_ISREG(file.st_mode) && !access(path, X_OK);
}

/* Finds the file that a shell would run for this name. */
static bool search_like_a_shell(char path[PATH_MAX], const char *name) {
  if (strchr(name, '/'))
    return realpath(name, path);
  for (const char *rest = getenv("PATH"); rest;) {
    int length = (int)strcspn(rest, ":");
    char candidate[PATH_MAX];
    int size =
        snprintf(candidate, sizeof candidate, "%.*s%s/%s", length, rest, length ? "" : ".", name);
    if (size < (int)sizeof candidate && is_program(candidate))
      return realpath(candidate, path);
    rest = rest[length] ? rest + length + 1 : NULL;
  }
  return false;
}

bool cli_find_own_folder(char folder[PATH_MAX], const char *name) {
  char *slash =
      ask_system(folder) || search_like_a_shell(folder, name) ? strrchr(folder, '/') : NULL;
  if (slash)
    *slash = '\0';
  return slash;
}
