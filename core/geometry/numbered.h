/* A declared index with digits after it, such as f10, is one more index of its bundle. Printing
 * numbers the dummies beyond the declared ones too, so what is printed can be typed back.
 *
 * Such an index is a built-in symbol: no definition made it, and its name stays free for one. */
#ifndef LP_GEOMETRY_NUMBERED_H
#define LP_GEOMETRY_NUMBERED_H

#include "symbol/session.h"

/* The same symbol each time. NULL, without a failure, if `name` is not of that form. */
const lp_index_name *lp_numbered_index(lp_job *job, const char *name);

#endif
