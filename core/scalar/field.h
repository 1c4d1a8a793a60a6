/* The field that one calculation with values takes place in. It grows as new things are met.
 *
 * Its generators are the variables of FLINT's polynomials. Most are free. A sine or a root is
 * algebraic: a power of it equals a fraction in earlier generators. Its primes are the irreducible
 * polynomials that it has had to divide by.
 *
 * A generator may prove too coarse, as Sin(x) does when Sin(x/2) turns up. The job then fails in a
 * way that lp_field_start_over undoes:
 *
 *   lp_mark mark = lp_job_mark(job);
 *   do
 *     result = lp_fraction_expr(field, ...lp_fraction_of(field, x)...);
 *   while (lp_field_start_over(field, mark));                                     */
#ifndef LP_SCALAR_FIELD_H
#define LP_SCALAR_FIELD_H

#include "number/flint.h"
#include "scalar/sign.h"
#include "scalar/value.h"

typedef struct lp_fraction lp_fraction;

typedef enum lp_generator_kind {
  LP_GENERATOR_CONSTANT,
  LP_GENERATOR_OPAQUE, /* a coordinate, or a scalar made of tensors */
  LP_GENERATOR_CALL,   /* of an unknown function */
  LP_GENERATOR_LOG,
  LP_GENERATOR_ABS,
  LP_GENERATOR_INVERSE, /* ArcSin, ArcCos or ArcTan */
  LP_GENERATOR_COS,     /* the sine of its angle is the next generator */
  LP_GENERATOR_SIN,
  LP_GENERATOR_POWER,      /* arguments[0]^unit */
  LP_GENERATOR_EXPONENTIAL /* Exp(arguments[0])^unit */
} lp_generator_kind;

typedef struct lp_generator {
  lp_generator_kind kind;
  slong number;
  bool is_positive; /* whatever the signs of symbols */
  bool is_complex;
  bool is_number;  /* it depends on no symbol */
  bool is_special; /* it may obey a relation that the field does not know */
  const lp_fraction *value;
  const lp_head *head;         /* what it stands for, unless it is a constant or has a `base` */
  lp_coef unit;                /* an exponent, or the constant itself */
  const lp_expr *base;         /* of a power or an exponential, interned */
  const lp_expr *power;        /* base^unit, one term */
  const lp_expr *subject;      /* itself, interned, once its sign has been asked for */
  unsigned degree;             /* 0 if it is free */
  const lp_fraction *relation; /* its power of that degree */
  size_t first_prime;          /* of a sine: Cos - 1, which Cos + 1 follows */
  unsigned argument_count;
  const lp_fraction *arguments[];
} lp_generator;

typedef struct lp_prime {
  const lp_fraction *value;
  const lp_generator *generator; /* if it is just that */
  bool is_algebraic;             /* it holds a root or a sine */
  /* If inverse.c could clear those: its inverse with none below, and the primes there that tell
   * whether it divides something. */
  const lp_fraction *cleared, *poles;
  const lp_expr *inverse; /* once it is needed */
} lp_prime;

enum { LP_FIELD_RINGS = 24, LP_MOST_SEEDS = 64 };

typedef struct lp_field {
  lp_job *job;
  lp_grounds grounds;          /* for the sign of a radicand's factor */
  bool is_complex, is_special; /* some generator is */
  uint64_t relied;             /* the bits of the signs that its fractions rest on */
  uint64_t given;              /* those that what it is given rests on already */
  bool uses_given;             /* which then count as declarations */
  bool is_contradicted;        /* they have given something both signs */
  bool is_reading_fact;
  bool has_doubted, is_bold; /* a constant has stayed under a root for its sign, or none is to */

  /* Each has more variables than the last. A fraction moves to the newest when it is used. */
  fmpq_mpoly_ctx_struct rings[LP_FIELD_RINGS];
  fmpq_mpoly_ctx_struct *ring;

  lp_generator **generators;
  size_t generator_count, generator_capacity;
  lp_prime *primes;
  size_t prime_count, prime_capacity;
  lp_set memo;

  /* Counts the generators that might have been chosen otherwise, and so shape what is written. */
  size_t choices;
  const lp_expr *seeds[LP_MOST_SEEDS]; /* met first after starting over, the newest foremost */
  size_t seed_count;
  bool is_outgrown;
  unsigned exponential_depth;
} lp_field;

/* The caller frees it, once its other fractions are gone. lp_field_free is an lp_destructor. */
lp_field *lp_field_new(lp_job *job, bool uses_defaults);
void lp_field_free(void *field);
/* The same as a temporary. */
lp_field *lp_temporary_field(lp_job *job, bool uses_defaults);

/* lp_rely_on, for all that the field will give. */
void lp_field_relies_on(lp_field *field, const lp_expr *subject, int sign, lp_sign_origin origin);

/* lp_rely_on_reality, likewise. */
void lp_field_relies_on_reality(lp_field *field, const lp_fraction *x);

/* A user's constant, a coordinate, a call of an unknown function, or a scalar made of tensors. */
static inline bool lp_is_symbol(const lp_generator *generator) {
  return generator->kind <= LP_GENERATOR_CALL && !generator->is_number;
}

/* Fails the job, so that it starts over and meets `seed` first. */
void lp_field_outgrow(lp_field *field, const lp_expr *seed);
/* Undoes such a failure, if there was one, and rewinds the job to `mark`. No fraction is valid
 * afterwards. */
bool lp_field_start_over(lp_field *field, lp_mark mark);

/* Takes over nothing: the model's coefficient, power and arguments are retained. */
lp_generator *lp_add_generator(lp_field *field, const lp_generator *model,
                               const lp_fraction *const *arguments);
/* Its value is a bare polynomial. Returns it as a power of the new prime. */
const lp_fraction *lp_add_prime(lp_field *field, lp_prime prime);

/* Fractions that have been worked out, by what they belong to and a number. */
typedef enum lp_fact {
  LP_FACT_HEAD,      /* the value of a head */
  LP_FACT_GENERATOR, /* the generator of a head or a constant's symbol */
  LP_FACT_POWER,     /* of a prime */
  LP_FACT_SLOPE      /* of a generator or prime, along a generator */
} lp_fact;

typedef struct lp_question {
  lp_fact fact;
  const void *subject;
  int64_t number;
} lp_question;

bool lp_recall(const lp_field *field, lp_question question, const lp_fraction **answer);
/* Returns `answer`, which now lives as long as the field's generators. */
const lp_fraction *lp_remember(lp_field *field, lp_question question, const lp_fraction *answer);

#endif
