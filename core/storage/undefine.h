/* Undef. A removed symbol only loses its name, and stays in memory for the expressions and objects
 * that still point to it. Using one of those is an error. */
#ifndef LP_STORAGE_UNDEFINE_H
#define LP_STORAGE_UNDEFINE_H

#include "symbol/session.h"

/* Removes a symbol and those that were defined with it, along with their components. Fails, and
 * changes nothing, if another definition or an assumption needs one of them. A constant or a
 * coordinate that came with the symbol stays if a later definition has taken it up. */
void lp_undefine(lp_job *job, const lp_symbol *symbol);

#endif
