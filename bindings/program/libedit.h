/* libedit is loaded when a shell first needs it, since that takes a tenth of a script's start-up.
 */
#ifndef CLI_LIBEDIT_H
#define CLI_LIBEDIT_H

#include <histedit.h>
#include <stdbool.h>

// clang-format off
#define CLI_LIBEDIT_FUNCTIONS(X)                                                        \
  X(el_end) X(el_get) X(el_gets) X(el_init) X(el_insertstr) X(el_line) X(el_resize)     \
  X(el_set) X(el_source) X(el_wset) X(history) X(history_end) X(history_init)
// clang-format on

typedef struct cli_libedit {
#define DECLARE(name) __typeof__(name) *(name);
  CLI_LIBEDIT_FUNCTIONS(DECLARE)
#undef DECLARE
} cli_libedit;

/* False if the library or one of its functions is missing. */
bool cli_load_libedit(cli_libedit *functions);

#endif
