/* The bar is drawn from the cursor onwards, never wraps, and puts the cursor back. So it leaves a
 * script's unfinished line alone, and clearing the rest of the line removes it. */
#include "progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SAVE_CURSOR "\0337"
#define RESTORE_CURSOR "\0338"
#define STOP_WRAPPING "\033[?7l"
#define START_WRAPPING "\033[?7h"
#define CLEAR_TO_END "\033[K"

#define FIVE_TIMES(text) text text text text text
#define FULL "█"
#define EMPTY "░"

enum { CELLS = 25, CELL_BYTES = sizeof FULL - 1 };

static const double QUIET_SECONDS = 1;

static bool is_showing;

bool cli_is_screen(FILE *stream) {
  const char *kind = getenv("TERM");
  return isatty(fileno(stream)) && kind && strcmp(kind, "dumb") != 0;
}

int cli_columns(FILE *stream) {
  struct winsize size;
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

bool cli_draw_progress(lp_progress progress) {
  if (progress.seconds < QUIET_SECONDS || tcgetpgrp(STDERR_FILENO) != getpgrp())
    return false;
  double fraction = fmin(fmax(progress.fraction, 0), 1);
  int done = (int)(fraction * CELLS);
  (void)fflush(stdout);
  (void)fprintf(
      stderr,
      "%s" STOP_WRAPPING
      "%.*s%.*s %3d%%  %.1f s  (Ctrl-C stops it)" CLEAR_TO_END START_WRAPPING RESTORE_CURSOR,
      is_showing ? RESTORE_CURSOR : SAVE_CURSOR, done * CELL_BYTES, FIVE_TIMES(FIVE_TIMES(FULL)),
      (CELLS - done) * CELL_BYTES, FIVE_TIMES(FIVE_TIMES(EMPTY)), (int)(100 * fraction),
      progress.seconds);
  is_showing = true;
  return true;
}

void cli_erase_progress(void) {
  if (is_showing)
    (void)fputs(RESTORE_CURSOR CLEAR_TO_END, stderr);
  is_showing = false;
}
