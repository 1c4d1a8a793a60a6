/* Defines constants and scalar functions. geometry/define.h has the other definitions, and says
 * what they all have in common. */
#ifndef LP_SYMBOL_DEFINE_H
#define LP_SYMBOL_DEFINE_H

#include "symbol/session.h"

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as);
/* `count` is 0 unless the arguments have names. */
const lp_function *lp_define_function(lp_job *job, const char *name, const char *print_as,
                                      const char *const *argument_names, size_t count);

#endif
