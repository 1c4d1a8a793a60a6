/* Expressions as text. The text depends on the expression and the script alone, never on storage
 * or threads, and takes time in proportion to its length. */
#ifndef LP_OUTPUT_PRINT_H
#define LP_OUTPUT_PRINT_H

#include "base/text.h"
#include "term/expr.h"

typedef struct lp_notation lp_notation;

extern const lp_notation lp_unicode;    /* 3/2 κ h₁^a_c ∇_b∇^c φ */
extern const lp_notation lp_input_form; /* xAct's syntax, with every * written */
extern const lp_notation lp_tex;        /* LaTeX's math mode, with amsmath */

/* coefficient * common, with the coefficient's terms in parentheses. Either may have free indices.
 * A `common` of several terms is multiplied out, unless both are values, as for (r - 1)². */
typedef struct lp_collected {
  const lp_expr *coefficient, *common;
} lp_collected;

/* A word that is written in place of a scalar. */
typedef struct lp_name {
  const char *word;
  const lp_expr *value;
} lp_name;

/* Zeroed options give the plain form: every term and every argument, on one line, with no colour.
 */
typedef struct lp_print_options {
  const lp_collected *parts; /* if there are any, they add up to the expression and stand for it */
  size_t part_count;
  size_t width;     /* lines break to stay within this many columns */
  bool is_embedded; /* in TeX, the lines are to make one formula, rather than rows of an `align` */
  size_t max_terms; /* further terms are left out, and the total is given */
  bool colour;      /* perturbative orders are blue */
  bool postfix;     /* T_a;b for ∇_b T_a, where the connection has such a symbol */

  bool grouping;        /* a value is a sum over its unknown functions, not one fraction */
  bool factored;        /* any sum without indices is one product of factors */
  bool short_calls;     /* arguments that never change are left out; see styles.c */
  bool boxes;           /* □ and ∇² */
  bool has_amssymb;     /* the document can draw \Box */
  const lp_name *names; /* of two that would both fit, the earlier is used */
  size_t name_count;
} lp_print_options;

/* The text, as a temporary; NULL on failure. For the command's own thread only. `x` may be a
 * stand-in; see term/spread.h. */
const lp_text *lp_print(lp_job *job, const lp_expr *x, const lp_notation *notation,
                        lp_print_options options);

/* For each call of a function that the user writes. The first whose arguments are single symbols
 * fixes the only ones that may be left out in print, so that Q(t) and Q(r) never look alike. */
void lp_note_call(const lp_job *job, const lp_expr *call);

/* InputForm, for messages and comments. A temporary, which is empty after a failure. */
const char *lp_describe_expr(lp_job *job, const lp_expr *x);

#endif
