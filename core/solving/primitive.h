/* Antiderivatives in a field, by the variable of a dependence. Private to this folder.
 *
 * Nothing here fails for an integrand that is out of reach: what it cannot do goes to `rest`. */
#ifndef LP_SOLVING_PRIMITIVE_H
#define LP_SOLVING_PRIMITIVE_H

#include "solving/roots.h"

/* factor Log(argument), or factor ArcTan(argument). The argument is a polynomial. */
typedef struct lp_transcendental {
  struct lp_transcendental *next;
  bool is_angle;
  const lp_fraction *factor, *argument;
} lp_transcendental;

/* The integrand is `rest`, plus the derivative of `plain` and of the transcendental terms. */
typedef struct lp_primitive {
  const lp_dependence *on;
  const lp_fraction *plain, *rest;
  lp_transcendental *terms;
} lp_primitive;

/* primitive.c */
lp_primitive lp_primitive_of(const lp_dependence *on, const lp_fraction *x);
/* All of it but the rest. */
const lp_fraction *lp_primitive_sum(lp_primitive primitive);
/* Whether each prime below `x` that varies is a polynomial in the variable, or an exponential. */
bool lp_has_plain_denominator(const lp_dependence *on, const lp_fraction *x);

/* rational.c. Adds a rational function of the variable to the integrand. */
void lp_integrate_rational(lp_primitive *primitive, const lp_fraction *x);

/* jets.c. Integrates by parts along the variable, or if that is NULL along every argument of the
 * unknown functions, for as long as that lowers the highest derivative of a term. Returns what is
 * left, and adds the boundary terms to `*boundary`, unless that is NULL. */
const lp_fraction *lp_lower_derivatives(lp_field *field, const lp_fraction *x,
                                        const lp_generator *variable, const lp_fraction **boundary);
/* Whether it is an unknown function, or a derivative of one, of different coordinates. `head`
 * may be NULL. */
bool lp_is_jet(const lp_job *job, const lp_head *head);

/* poles.c. Fails unless the polynomial is known to have no zero from one end to the other. */
void lp_check_no_zero(const lp_fraction *polynomial, lp_centre from, lp_centre to);

/* The last two both leave the question open. */
typedef enum lp_finding {
  LP_HAS_NO_ZERO,
  LP_HAS_ZERO,
  LP_MAY_HAVE_ZERO,
  LP_NEEDS_HALVING
} lp_finding;

lp_finding lp_find_zero(const lp_fraction *polynomial, lp_centre from, lp_centre to);

/* range.c. Fails unless the signs that the job rests on hold all the way. `from` is finite. */
void lp_check_signs_between(lp_centre from, lp_centre to);

static inline const lp_fraction *lp_slope_on(const lp_dependence *on, const lp_fraction *x) {
  return lp_fraction_slope(on->field, x, on->variable->value);
}

static inline const lp_fraction *lp_call_builtin(lp_field *field, lp_builtin builtin,
                                                 const lp_fraction *x) {
  return lp_fraction_call(field, field->job->session->builtins[builtin], (int32_t[]){0}, &x, 1);
}

#endif
