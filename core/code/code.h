/* Expressions as C99 or free-form Fortran 2008, in double precision. The text is ASCII whatever the
 * symbols are called, and depends on the expression and the names alone. */
#ifndef LP_CODE_CODE_H
#define LP_CODE_CODE_H

#include "base/text.h"
#include "term/expr.h"

/* Fortran's limit, which both languages get. */
enum { LP_MAX_SUBSCRIPTS = 15 };

enum { LP_USUAL_PART_SIZE = 500 };

typedef enum lp_language { LP_C, LP_FORTRAN } lp_language;

typedef struct lp_code_argument {
  const lp_expr *value; /* one constant, tensor or unknown function, with its derivatives */
  const char *name;     /* NULL for the usual one */
} lp_code_argument;

/* The caller's own code for an unknown function. */
typedef struct lp_code_binding {
  const lp_function *function;
  /* One that takes the order of the derivative in each argument, and then the arguments. Or else
   * one for the function and one for each derivative in turn, which take the arguments alone. */
  const char *const *routines;
  size_t count;
  bool takes_orders;
} lp_code_binding;

typedef struct lp_routine {
  lp_language language;
  const char *name;

  /* A table of `depth` dimensions, in which the last subscript runs fastest. A lone value has none.
   * The free indices of the values are further subscripts of the result. */
  const lp_expr *const *values;
  unsigned depth;
  size_t extents[LP_MAX_SUBSCRIPTS];

  const lp_index *indices; /* the order of the free indices; NULL for that of their definition */
  size_t index_count;
  const lp_code_argument *arguments; /* NULL for all that the values need */
  size_t argument_count;
  uint32_t dimensions[LP_MAX_BUNDLES]; /* by the number of the bundle; 0 leaves it as it is */
  const lp_code_binding *bindings;
  size_t binding_count;
  const char *module; /* in Fortran, where the bound routines are; NULL if they are external */
  size_t part_size;   /* a routine of over twice as many operations is split; 0 for never */
} lp_routine;

/* Both return a temporary, or NULL on failure, and are for the command's own thread only. */

/* One formula, for an expression with no indices. */
const lp_text *lp_code_form(lp_job *job, const lp_expr *x, lp_language language);
/* A whole function, with a comment that explains its arguments. */
const lp_text *lp_generate_code(lp_job *job, const lp_routine *routine);

#endif
