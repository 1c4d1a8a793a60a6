/* Real and complex ball arithmetic. Arb is a library of its own beside FLINT 2, and a part of
 * FLINT 3. */
#ifndef LP_NUMBER_ARB_H
#define LP_NUMBER_ARB_H

#include "number/flint.h"

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <acb.h>
#include <arb.h>
#endif

#endif
