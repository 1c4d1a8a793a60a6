/* What a session knows of signs: what the user has declared, and what results have rested on.
 *
 * An undeclared symbol counts as positive in a value. The first time that decides a result, it
 * becomes a fact of the session, so that all later scalars agree with that result, and so that a
 * rule cannot give the symbol a negative value. Each use of a fact also sets its bit in
 * `job->relied`, which goes with the result. That is how a value that was made before a declaration
 * is told from one that was made after it.
 *
 * That a symbol is real is a fact of the same kind, from the time that a result has used it. */
#ifndef LP_SCALAR_SIGN_H
#define LP_SCALAR_SIGN_H

#include "term/expr.h"

typedef enum lp_sign_origin {
  LP_RELIED_ON, /* it binds only the values that have its bit */
  LP_BY_DEFAULT,
  LP_DECLARED
} lp_sign_origin;

typedef struct lp_sign_fact {
  const lp_expr *subject;      /* interned; NULL if it is about all calls of a function */
  const lp_function *function; /* that function */
  const lp_symbol *real;       /* in place of both: a symbol that has been taken to be real */
  int sign;                    /* 0 for a subject that is only known to be real */
  lp_sign_origin origin;
  bool is_compound; /* the subject is more than one symbol or call */
} lp_sign_fact;

enum { LP_SIGNS_WITH_OWN_BITS = 63 };

static inline uint64_t lp_bit_of_fact(size_t number) {
  return (uint64_t)1 << (number < LP_SIGNS_WITH_OWN_BITS ? number : LP_SIGNS_WITH_OWN_BITS);
}

/* sign.c */
/* The declaration or default that holds for a symbol or a call, or NULL. It is valid until the next
 * fact is added. */
const lp_sign_fact *lp_fact_about(lp_job *job, const lp_expr *subject);
/* Notes that the job's result rests on this sign of a concrete `subject`. */
void lp_rely_on(lp_job *job, const lp_expr *subject, int sign, lp_sign_origin origin);
void lp_rely_on_real_symbol(lp_job *job, const lp_symbol *symbol);
/* Adds a fact. A declaration takes the place of what was known of its subject. */
void lp_add_fact(lp_job *job, lp_sign_fact fact);

/* Its subject, for a message. */
const char *lp_describe_fact(lp_job *job, lp_sign_fact fact);
/* The same for any formula. A long one is cut short. */
const char *lp_describe_formula(lp_job *job, const lp_expr *x);

/* reality.c */
/* Notes that the job's result rests on the reality of every real symbol in `x`. */
void lp_rely_on_reality(lp_job *job, const lp_expr *x);
/* A symbol that a rule with this left side gives a value to, and that is real by one of the bits
 * `relied`; or NULL. */
const lp_symbol *lp_taken_as_real(lp_job *job, const lp_expr *lhs, uint64_t relied);

/* declare.c. A sign is 1, -1, or 0 for "Real". */
void lp_declare_sign(lp_job *job, const lp_expr *subject, int sign);
void lp_declare_sign_of_function(lp_job *job, const lp_function *function, int sign);

/* How much may be taken for granted. Each level includes those before it. */
typedef enum lp_grounds {
  LP_ON_MATHEMATICS, /* as for x^2 + 1 and π - 3 */
  LP_ON_DECLARATIONS,
  LP_ON_USED_DEFAULTS,
  LP_ON_ANY_DEFAULT
} lp_grounds;

/* 1 or -1 if a concrete `x` plainly has that sign wherever it is not zero, and otherwise 0. The job
 * then relies on what that took. */
int lp_sign_on(lp_job *job, const lp_expr *x, lp_grounds grounds);
/* The same, with nothing relied on. */
int lp_glance_at_sign(lp_job *job, const lp_expr *x, lp_grounds grounds);
/* The sign that follows from the declarations and the facts with the bits `given`. It fails if
 * those give `x` both signs. */
int lp_sign_given(lp_job *job, const lp_expr *x, uint64_t given);

#endif
