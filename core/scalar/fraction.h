/* The elements of a field: a polynomial, times whole powers of the field's primes.
 *
 * Keeping denominators factored means that no gcd is ever taken: a sum goes over the least
 * exponents, and cancelling is trial division. A settled fraction has no prime left to cancel and
 * no algebraic generator at its degree, so it is zero exactly if its polynomial is.
 *
 * Zero is NULL, and is also what every call returns after a failure. Results are temporaries of the
 * job. Those of fraction.c may be raw, which is to say not settled. A bare polynomial is a fraction
 * whose exponents are all zero. */
#ifndef LP_SCALAR_FRACTION_H
#define LP_SCALAR_FRACTION_H

#include "number/polynomial.h"
#include "scalar/complex.h"
#include "scalar/field.h"

typedef fmpq_mpoly_struct lp_poly;

struct lp_fraction {
  size_t references;
  bool is_settled;
  const fmpq_mpoly_ctx_struct *ring;
  fmpq_mpoly_t numerator; /* read it through lp_numerator */
  size_t prime_count;
  int32_t exponents[];
};

static inline int32_t lp_exponent_of(const lp_fraction *x, size_t prime) {
  return x && prime < x->prime_count ? x->exponents[prime] : 0;
}

/* fraction.c: their life, and raw arithmetic. */
const lp_fraction *lp_fraction_retain(const lp_fraction *x);
void lp_fraction_release(const lp_fraction *x);
const lp_fraction *lp_fraction_keep(lp_field *field, lp_mark mark, const lp_fraction *x);
/* One to fill in, with a zero numerator and the exponents of `like`, which may be NULL. */
lp_fraction *lp_fraction_new(lp_field *field, const lp_fraction *like);
/* What was filled in, or NULL if its numerator is zero. */
const lp_fraction *lp_fraction_finish(lp_field *field, const lp_fraction *x);
/* In the field's newest ring, so it is valid until a generator is added. */
const lp_poly *lp_numerator(lp_field *field, const lp_fraction *x);
/* What FLINT holds for it, large integers aside. */
size_t lp_numerator_bytes(const lp_fraction *x);
/* The numerator of `x` with the exponents of `like`. */
lp_fraction *lp_with_exponents(lp_field *field, const lp_fraction *x, const lp_fraction *like);

const lp_fraction *lp_fraction_number(lp_field *field, lp_coef rational);
lp_coef lp_coef_from_fmpq(lp_job *job, const fmpq_t value);
const lp_fraction *lp_prime_power(lp_field *field, size_t prime, int32_t exponent);
/* A new one with the lesser of each prime's exponents in the two. NULL counts as 1. */
lp_fraction *lp_common_part(lp_field *field, const lp_fraction *x, const lp_fraction *y);
/* The polynomial x / common, as the numerator of a fraction whose exponents mean nothing. */
const lp_fraction *lp_multiply_out(lp_field *field, const lp_fraction *x,
                                   const lp_fraction *common);
/* `x` multiplied out, or NULL if it has a denominator. */
const lp_fraction *lp_bare_polynomial(lp_field *field, const lp_fraction *x);
const lp_fraction *lp_raw_generator_power(lp_field *field, const lp_generator *generator,
                                          unsigned degree);
const lp_fraction *lp_raw_product(lp_field *field, const lp_fraction *x, const lp_fraction *y);
const lp_fraction *lp_raw_add(lp_field *field, const lp_fraction *x, const lp_fraction *y);
const lp_fraction *lp_raw_sub(lp_field *field, const lp_fraction *x, const lp_fraction *y);
const lp_fraction *lp_raw_sum(lp_field *field, const lp_fraction *const *terms, size_t count);
/* Writes `x` as quotient * term + remainder, and returns the remainder. */
const lp_fraction *lp_raw_divide_by_term(lp_field *field, const lp_fraction *x,
                                         const lp_fraction *term, const lp_fraction **quotient);
/* The same for the term generator^degree. */
const lp_fraction *lp_raw_divide(lp_field *field, const lp_fraction *x,
                                 const lp_generator *generator, unsigned degree,
                                 const lp_fraction **quotient);

/* settle.c */
/* The numerator of a raw `x` may change, but not its value. */
const lp_fraction *lp_settle(lp_field *field, const lp_fraction *x);
/* Moves a prime from the numerator to its exponent as often as it goes, up to this exponent. */
void lp_divide_out(lp_field *field, lp_fraction *x, size_t prime, int32_t highest);
/* The raw x / prime, for a prime with a cleared inverse that goes into `x`. Otherwise NULL. */
lp_fraction *lp_exact_quotient(lp_field *field, const lp_fraction *x, size_t prime);

/* arithmetic.c */
const lp_fraction *lp_fraction_add(lp_field *field, const lp_fraction *x, const lp_fraction *y);
const lp_fraction *lp_fraction_sub(lp_field *field, const lp_fraction *x, const lp_fraction *y);
const lp_fraction *lp_fraction_mul(lp_field *field, const lp_fraction *x, const lp_fraction *y);
/* Settled if `x` is. */
const lp_fraction *lp_fraction_scale(lp_field *field, const lp_fraction *x, lp_coef rational);
/* 0^0 is 1. */
const lp_fraction *lp_whole_power(lp_field *field, const lp_fraction *x, lp_coef exponent);

/* zero.c */
lp_verdict lp_test_fraction(lp_field *field, const lp_fraction *x);

/* inverse.c. It fails unless `x` is proved not to be zero. */
const lp_fraction *lp_fraction_inverse(lp_field *field, const lp_fraction *x);

/* parts.c: factoring. */
typedef struct lp_part {
  const lp_fraction *base; /* a bare polynomial */
  int64_t exponent;
  const lp_generator *generator; /* if the base is just that */
} lp_part;

typedef struct lp_parts {
  const lp_fraction *rest; /* a number times primes */
  size_t count;
  lp_part *parts;
} lp_parts;

/* The irreducible factors of a nonzero `x` that hold algebraic generators. If `uses_primes`,
 * those that are primes already go to the rest. */
lp_parts lp_algebraic_parts(lp_field *field, const lp_fraction *x, bool uses_primes);
/* All of its factors, with (1 - Cos)(1 + Cos) as Sin^2. The rest is a number. */
lp_parts lp_all_parts(lp_field *field, const lp_fraction *x);
/* x / sine^exponent, for the even exponent that takes most out. */
const lp_fraction *lp_take_out_sine(lp_field *field, const lp_fraction *x, const lp_generator *sine,
                                    int64_t *exponent);

/* sines.c. These take a bare polynomial, and give one that is not settled. */
/* With 1 - Sin^2 for each Cos^2, if that is shorter. */
const lp_fraction *lp_shorter_form(lp_field *field, const lp_fraction *x);
/* With each term brought to one degree by factors of Cos^2 + Sin^2, which best shows its sign. */
const lp_fraction *lp_balanced_form(lp_field *field, const lp_fraction *x);

/* unreduce.c. A bare polynomial with the powers of its roots and sines put back, or NULL if there
 * are none to put back or it grows too long. It is not settled. */
const lp_fraction *lp_unreduced_form(lp_field *field, const lp_fraction *x);

/* lattice.c. The rationals that make `x` of the independent `basis`, or NULL if there are none. */
const lp_coef *lp_rational_combination(lp_field *field, const lp_fraction *x,
                                       const lp_fraction *const *basis, size_t count);

/* powers.c */
const lp_fraction *lp_fraction_power(lp_field *field, const lp_fraction *x, lp_coef exponent);
const lp_fraction *lp_fraction_log(lp_field *field, const lp_fraction *x);
/* `head` is the Exp of a normal monomial, whose value is `argument`. */
const lp_fraction *lp_power_of_exponential(lp_field *field, const lp_head *head,
                                           const lp_fraction *argument, lp_coef exponent);

/* zero.c. Whether `x` is one product of whole powers of independent factors, and of sines and
 * cosines of single variables. That is in normal form. */
bool lp_is_plain_monomial(lp_job *job, const lp_expr *x);

/* value.c. The normal form of a scalar of constants if a sign has gone into it, and otherwise `x`.
 */
const lp_expr *lp_normal_by_signs(lp_job *job, const lp_expr *x);

/* positivity.c */
typedef struct lp_known_sign {
  int sign; /* 0 if it is not known */
  lp_grounds grounds;
  size_t fact;             /* 1 more than the number of a declared formula that it needs; or 0 */
  const lp_fraction *rest; /* what has that sign term by term, apart from that formula */
} lp_known_sign;

/* Of a bare polynomial, on the field's grounds or weaker ones. */
lp_known_sign lp_sign_of_polynomial(lp_field *field, const lp_fraction *x);
void lp_rely_on_sign(lp_field *field, lp_known_sign known);
/* declare.c. The sign of a product that follows from the declarations and from `field->given`. */
int lp_given_sign_of_parts(lp_field *field, lp_parts parts);
/* Multiplies together the factors that have a declared sign only as a product. */
void lp_join_declared_parts(lp_field *field, lp_parts *parts);

/* radicand.c */
/* Factors of the nonzero `x` that may be raised to `exponent` one by one. That is 0 for a
 * logarithm.
 */
lp_parts lp_positive_parts(lp_field *field, const lp_fraction *x, lp_coef exponent);
const lp_fraction *lp_fraction_abs(lp_field *field, const lp_fraction *x);

/* angles.c */
/* Sin(angle + quarters π/2). */
const lp_fraction *lp_fraction_sine(lp_field *field, const lp_fraction *angle, unsigned quarters);
/* Exp(I angle), if it has to be written with sines and cosines. Otherwise NULL. */
const lp_fraction *lp_phase_by_angles(lp_field *field, const lp_fraction *angle);

/* import.c */
/* A head for each connected piece of a scalar term, and then NULL. */
const lp_head **lp_pieces_of(lp_job *job, const lp_record *record);
const lp_fraction *lp_fraction_of(lp_field *field, const lp_expr *scalar);
const lp_fraction *lp_fraction_of_head(lp_field *field, const lp_head *head);
const lp_fraction *lp_fraction_of_coef(lp_field *field, lp_coef x);
/* The derivative of a function that `orders` names. */
const lp_fraction *lp_fraction_call(lp_field *field, const lp_function *function,
                                    const int32_t *orders, const lp_fraction *const *arguments,
                                    unsigned count);
/* The generator that a head stands for, which is added if it is new. */
const lp_fraction *lp_generator_of_head(lp_field *field, lp_generator_kind kind,
                                        const lp_head *head, const lp_fraction *const *arguments);

/* coefficients.c. An expression keeps the constants in its coefficients, and a field does not. */
/* The polynomial with these generators for its constants. It is not settled. */
const lp_fraction *lp_polynomial_fraction(lp_field *field, lp_polynomial x,
                                          const lp_generator *const *constants);

/* A term of a numerator stands for all those that differ from it only in constants. */
typedef struct lp_gathered_term {
  slong term;
  lp_coef coef; /* their numbers and constants, added up */
} lp_gathered_term;

typedef void lp_gathered_visitor(lp_field *field, lp_gathered_term term, void *data);
/* Rewinds the job after each call. */
void lp_gather_constants(lp_field *field, const lp_fraction *x, lp_gathered_visitor *visit,
                         void *data);

/* export.c */
const lp_expr *lp_fraction_expr(lp_field *field, const lp_fraction *x);
/* The numerator alone, term by term. */
const lp_expr *lp_numerator_expr(lp_field *field, const lp_fraction *x);

/* slope.c. `variable` is the value of a free generator, such as a coordinate. */
const lp_fraction *lp_fraction_slope(lp_field *field, const lp_fraction *x,
                                     const lp_fraction *variable);

/* field.c */
typedef struct lp_generators {
  size_t count;
  const uint16_t *numbers; /* ascending; a temporary */
} lp_generators;

/* Those that the numerator holds. */
lp_generators lp_generators_in(lp_field *field, const lp_fraction *x);
/* The last of them that is algebraic, or NULL. */
const lp_generator *lp_last_algebraic_generator(lp_field *field, const lp_fraction *x);
/* Whether the test holds for those of its primes too. */
bool lp_all_generators(lp_field *field, const lp_fraction *x, bool (*test)(const lp_generator *));
/* Whether all its generators are numbers; whether any is complex; and whether any is special. */
bool lp_is_numeric(lp_field *field, const lp_fraction *x);
bool lp_is_complex(lp_field *field, const lp_fraction *x);
bool lp_is_special(lp_field *field, const lp_fraction *x);
/* The generator that a bare polynomial is, or NULL. */
const lp_generator *lp_as_generator(lp_field *field, const lp_fraction *x);

#endif
