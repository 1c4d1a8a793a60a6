/* Building expressions, and their arithmetic.
 *
 * As everywhere in the core, results are temporaries of the job, and a call returns NULL without
 * looking at its arguments once the job has failed. */
#ifndef LP_ALGEBRA_ALGEBRA_H
#define LP_ALGEBRA_ALGEBRA_H

#include "term/expr.h"

/* A factor with named indices, one for each slot. A name that stands twice is traced. */
typedef struct lp_factor {
  const lp_head *head;
  const lp_index *indices;
} lp_factor;

/* build.c */
const lp_expr *lp_constant(lp_job *job, lp_coef value);
const lp_expr *lp_zero(lp_job *job);
/* A term without free indices. */
const lp_expr *lp_term_expr(lp_job *job, const lp_term *term, lp_coef coef, lp_form form);
/* A term with its `free` indices, which are ascending by id. */
const lp_expr *lp_open_term_expr(lp_job *job, const lp_term *term, const lp_index *free,
                                 lp_form form);
/* The factor just as it is, apart from the automatic rules. */
const lp_expr *lp_factor_expr(lp_job *job, lp_factor factor);
/* A tensor as a user writes it: checks the manifolds and positions of its tensor->rank indices,
 * and knows that h(LI(0)) is g, what a truncation drops, and the tensors of low dimensions. */
const lp_expr *lp_tensor_expr(lp_job *job, const lp_tensor *tensor, const int32_t *labels,
                              const lp_index *indices);
/* The metric or its inverse; delta if one index is up and one is down. */
const lp_expr *lp_metric(lp_job *job, lp_index first, lp_index second);
/* Gives free index number i the name of `names[i]`. The names differ; positions are kept. */
const lp_expr *lp_rename_free(lp_job *job, const lp_expr *x, const lp_index *names);
/* The same, with a metric wherever a name stands in the other position. */
const lp_expr *lp_place_free(lp_job *job, const lp_expr *x, const lp_index *names);

/* sum.c. All but lp_reform take stand-ins too; see term/spread.h. */
/* Whether the two may be added. */
bool lp_are_alike(lp_job *job, const lp_expr *x, const lp_expr *y);
/* Fails unless the two have the same free indices and weight, or one is zero. */
bool lp_check_alike(lp_job *job, const lp_expr *x, const lp_expr *y);
/* The sum of scales[i] * terms[i]. NULL stands for scales of 1. */
const lp_expr *lp_sum(lp_job *job, const lp_expr *const *terms, const lp_coef *scales,
                      size_t count);
const lp_expr *lp_add(lp_job *job, const lp_expr *x, const lp_expr *y);
const lp_expr *lp_sub(lp_job *job, const lp_expr *x, const lp_expr *y);
const lp_expr *lp_scale(lp_job *job, const lp_expr *x, lp_coef scale);
/* ContractMetric, ToCanonical, or both at once. Returns `x` itself if there is nothing to do. */
const lp_expr *lp_to_form(lp_job *job, const lp_expr *x, lp_form form);
/* The same, even if `x` claims to have that form. */
const lp_expr *lp_reform(lp_job *job, const lp_expr *x, lp_form form);
/* Whether the simplified difference is zero. False where free indices or weights differ. */
bool lp_equal(lp_job *job, const lp_expr *x, const lp_expr *y);

/* spread.c. Applies rules to a stand-in, as `map` does to a whole expression: it returns its
 * argument if no rule matches, and otherwise a simplified sum in which none does. */
struct lp_linear_map;
const lp_expr *lp_map_until_settled(lp_job *job, const lp_expr *x, const struct lp_linear_map *map);

/* product.c. Contracts the free indices that the two have in common. */
const lp_expr *lp_mul(lp_job *job, const lp_expr *x, const lp_expr *y);

/* power.c. All take scalars, but for the numerator of lp_div. */
/* Fails if `x` has free indices. `role` says what it is in the message: "a divisor". */
bool lp_check_scalar(lp_job *job, const lp_expr *x, const char *role);
const lp_expr *lp_power(lp_job *job, const lp_expr *x, lp_coef exponent);
/* An exponent that holds fields gives Exp(exponent Log(x)). */
const lp_expr *lp_general_power(lp_job *job, const lp_expr *x, const lp_expr *exponent);
const lp_expr *lp_div(lp_job *job, const lp_expr *x, const lp_expr *y);
/* What a power head raises, with its sign. */
const lp_expr *lp_radicand(lp_job *job, const lp_head *power);
/* The head that stands for a connected piece of a canonical scalar term. */
const lp_head *lp_head_of_piece(lp_job *job, const lp_term *piece);

/* function.c. `orders` counts the derivatives in each argument; NULL stands for none.
 * Exp(2 x + y) is held as Exp(x)^2 Exp(y), so every Exp has one term with coefficient 1 inside. */
const lp_expr *lp_function_expr(lp_job *job, const lp_function *function, const int32_t *orders,
                                const lp_expr *const *arguments, unsigned count);
const lp_expr *lp_call(lp_job *job, lp_builtin builtin, const lp_expr *x);

/* constants.c. π is a constant like a user's, and so lives in coefficients. I is Sqrt(-1). */
const lp_expr *lp_pi(lp_job *job);
const lp_expr *lp_imaginary_unit(lp_job *job);
bool lp_is_imaginary_unit(const lp_head *head);
/* Writes x as plain + I * other, where no term of either has I as a factor, and returns plain. */
const lp_expr *lp_split_by_i(lp_job *job, const lp_expr *x, const lp_expr **other);
/* The rational q for which q π is a term of `x`, once its coefficients are multiplied out. */
lp_coef lp_multiple_of_pi(lp_job *job, const lp_expr *x);
/* Whether it is one term with a factor Exp(z) of a complex z. A root of that is not Exp(z/2). */
bool lp_has_phase(const lp_job *job, const lp_expr *x);

#endif
