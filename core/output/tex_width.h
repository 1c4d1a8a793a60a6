/* How much room LaTeX will give to what tex.c writes. */
#ifndef LP_OUTPUT_TEX_WIDTH_H
#define LP_OUTPUT_TEX_WIDTH_H

#include <stddef.h>

/* A square, from two signs that LaTeX always has. */
#define LP_TEX_BOX "{\\sqcap\\mkern-12mu\\sqcup}"

/* The bytes of the command or character that a nonempty text begins with. */
size_t lp_tex_token_length(const char *text);
/* An estimate for a displayed formula, in average letters of 5.5 points. */
size_t lp_tex_width(const char *text);

#endif
