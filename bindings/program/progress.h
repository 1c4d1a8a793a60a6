/* The terminal's size, and the progress bar on standard error. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdio.h>

#include "base/job.h"

/* Whether the stream is a terminal that understands escape sequences. */
bool cli_is_screen(FILE *stream);
/* The stream's columns, or 0 if it is no terminal. */
int cli_columns(FILE *stream);

/* Draws nothing, and returns false, in a command's first second or in a background process. */
bool cli_draw_progress(lp_progress progress);
void cli_erase_progress(void);

#endif
