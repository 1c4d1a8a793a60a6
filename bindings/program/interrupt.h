/* Ctrl-C, and the other thing that has to break into running Lua: wiping the progress bar.
 * A signal handler takes no argument, so its state is global. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <lua.h>

/* Takes over SIGINT for the program's one Lua state. */
void cli_catch_interrupts(lua_State *L);
/* Treats SIGTERM alike, since that is how a launcher hands Ctrl-C on. */
void cli_catch_termination(void);
/* The first of those signals that has come, or 0. */
int cli_first_signal(void);
/* Does what Ctrl-C does. */
void cli_stop_script(void);
/* Ends the process by SIGINT, so that a calling shell stops its own loop too. */
void cli_exit_interrupted(void);

/* watch(x): lets Ctrl-C stop the session or coroutine x, for as long as it lives. Returns x. */
int cli_watch(lua_State *L);
/* protect(f, ...): pcall, during which Ctrl-C raises an error that f cannot swallow. On failure it
 * returns false, the message with the user's calls that led there, and whether it was Ctrl-C. */
int cli_protect(lua_State *L);

#endif
