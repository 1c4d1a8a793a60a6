/* Line editing for the shell, by libedit. */
#ifndef CLI_EDITOR_H
#define CLI_EDITOR_H

#include <lua.h>

/* open_editor(history_path or nil, complete): an object with the methods
 *   read(prompt)    a line; false after Ctrl-C; nil at the end of input;
 *   remember(text)  adds to the history and to its file.
 * Tab calls complete(text before the cursor), which returns the text to insert and, optionally, a
 * listing to show. In a prompt, "\1" stands on both sides of each escape sequence.
 * It returns nothing if libedit cannot be loaded. */
int cli_open_editor(lua_State *L);

#endif
