/* Lets a command decide how its result is grouped in print. */
#ifndef LPL_PRINT_H
#define LPL_PRINT_H

#include "binding.h"
#include "output/print.h"

/* As lpl_push_expr, but the new value prints in every format as the sum of `parts`, which must
 * equal `x`. What is computed from the value prints term by term again. If `is_normal`, all of
 * them are in normal form already. */
void lpl_push_collected(lua_State *L, lp_job *job, const lp_expr *x, const lp_collected *parts,
                        size_t count, bool is_normal);
/* The same for a value that prints as one product of factors. */
void lpl_push_factored(lua_State *L, lp_job *job, const lp_expr *x);

/* print_options.c */
/* The session's settings, and over them the table that is the second argument. */
lp_print_options lpl_check_print_options(lua_State *L, lp_job *job, bool is_tex);
int lpl_set_printing(lua_State *L);

#endif
