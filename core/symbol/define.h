/* Defines constants and scalar functions. geometry/define.h has the other definitions, and says
 * what they all have in common. */
#ifndef LP_SYMBOL_DEFINE_H
#define LP_SYMBOL_DEFINE_H

#include "symbol/session.h"

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as,
                                    bool is_complex);

typedef struct lp_function_spec {
  const char *name, *print_as;
  const char *const *argument_names; /* for printing; a function need not have any */
  size_t argument_count;
  bool is_complex;
} lp_function_spec;

const lp_function *lp_define_function(lp_job *job, const lp_function_spec *spec);

/* Something complex is two symbols, X and XDagger, which the algebra treats as independent. */
/* The name of the second, as a temporary. Never NULL. */
const char *lp_conjugate_name(lp_job *job, const char *name);
/* Takes two symbols of any kind, which are NULL after a failure. */
void lp_pair_conjugates(void *first, void *second);

static inline const char *lp_complex_difference(const lp_symbol *old, bool is_complex) {
  return is_complex == (old->conjugate != NULL) ? NULL : "being complex";
}

#endif
