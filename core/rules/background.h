/* The rules of common backgrounds, and what follows from a list of rules. All are temporaries. */
#ifndef LP_RULES_BACKGROUND_H
#define LP_RULES_BACKGROUND_H

#include "geometry/define.h"
#include "rules/rule.h"

lp_rules lp_flat_rules(lp_job *job, const lp_connection *connection);
lp_rules lp_vacuum_rules(lp_job *job, const lp_connection *connection);
/* R_abcd = K (g_ac g_bd - g_ad g_bc) */
lp_rules lp_symmetric_space_rules(lp_job *job, const lp_connection *connection, lp_coef curvature);

/* The rules, and after them those for the curvature tensors that they determine. */
lp_rules lp_with_curvatures(lp_job *job, lp_rules rules);

/* The connection whose derivatives the rule makes commute, or NULL. */
const lp_connection *lp_flattened_by(const lp_job *job, lp_rule rule);

/* lp_define_metric, which for a flat metric also assumes so for good. The caller takes the
 * definition back if that fails. */
const lp_tensor *lp_define_metric_as(lp_job *job, const lp_metric_spec *spec, bool is_flat);

#endif
