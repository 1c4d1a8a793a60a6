/* The arguments of the commands that work in one variable. They are in coefficients.c. */
#ifndef LPL_VARIABLE_H
#define LPL_VARIABLE_H

#include "binding.h"
#include "series/scalars.h"

lp_variable lpl_check_variable(lua_State *L, lp_job *job, int index);
/* A scalar, Infinity or -Infinity. */
lp_place lpl_check_place(lua_State *L, lp_job *job, int index);

#endif
