/* An expression: an immutable sum of different terms with nonzero coefficients.
 *
 * The terms are records in flat blocks, in an order that means nothing and may depend on threads.
 * Whatever a user sees goes through term/order.h. All terms have the expression's free indices
 * and one density weight. Zero has no terms and no free indices. */
#ifndef LP_TERM_EXPR_H
#define LP_TERM_EXPR_H

#include "term/term.h"

/* What is known to have been done to every term. */
typedef enum lp_form {
  LP_AS_WRITTEN = 0,
  LP_CONTRACTED = 1,
  LP_CANONICAL = 2,
  LP_SIMPLIFIED = LP_CONTRACTED | LP_CANONICAL
} lp_form;

typedef struct lp_span {
  uint8_t *bytes;
  uint32_t used, capacity; /* a capacity of 0 marks storage that is not from lp_pages */
} lp_span;

/* How a small scalar was made of others, for generated code; see scalar/typed.h. */
typedef struct lp_recipe {
  unsigned step;
  unsigned size; /* of the whole formula, in steps */
  unsigned count;
  const lp_expr *operands[];
} lp_recipe;

struct lp_expr {
  atomic_size_t references;
  lp_runtime *runtime;
  size_t count; /* of terms */
  lp_form form;
  uint32_t epoch;   /* the session's, when it was made */
  uint32_t needs;   /* of all its heads; may overstate */
  lp_traits traits; /* likewise */
  unsigned free_count;
  const lp_index *free; /* ascending by id */
  size_t span_count;
  lp_span *spans;
  bool holds_pointers;      /* some coefficient must be released */
  bool is_part;             /* of a spread sum: one term of it is no lone factor */
  struct lp_spread *spread; /* NULL unless it is a stand-in; see term/spread.h */
  uint64_t key;             /* a hash of its structure, once it is interned */
  const lp_record **sorted; /* see term/order.h */
  lp_recipe *recipe;        /* or NULL; it holds references */
};

const lp_expr *lp_expr_retain(const lp_expr *x);
void lp_expr_release(const lp_expr *x);
/* Hands a reference over to the job. */
const lp_expr *lp_expr_adopt(lp_job *job, const lp_expr *x);
/* Rewinds the job to `mark`, sparing `x`. Returns NULL if the job has failed. */
const lp_expr *lp_keep(lp_job *job, lp_mark mark, const lp_expr *x);

/* The memory that it holds. */
size_t lp_expr_bytes(const lp_expr *x);

/* A new expression with the description of `model` (count, form, free indices and so on). It takes
 * over the terms in `spans`, even on failure. */
const lp_expr *lp_expr_new(lp_job *job, const lp_expr *model, const lp_span *spans, size_t count);
/* Releases the coefficients and the memory of a span. */
void lp_span_free(lp_runtime *runtime, lp_span span, bool holds_pointers);

/*   for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
 *     use(at.record);                                         */
typedef struct lp_cursor {
  const lp_record *record;
  const uint8_t *next, *end;
  const lp_span *span, *last;
} lp_cursor;

static inline lp_cursor lp_terms_of(const lp_expr *x) {
  return (lp_cursor){.span = x->spans, .last = x->spans + x->span_count};
}

static inline bool lp_next_term(lp_cursor *at) {
  while (at->next == at->end) {
    if (at->span == at->last)
      return false;
    at->next = at->span->bytes;
    at->end = at->next + at->span++->used;
  }
  at->record = (const lp_record *)at->next;
  at->next += lp_record_size(at->record);
  return true;
}

/* NULL for zero. */
static inline const lp_record *lp_first_record(const lp_expr *x) {
  lp_cursor at = lp_terms_of(x);
  return lp_next_term(&at) ? at.record : NULL;
}

/* Unpacks the first stored term of a nonzero expression, and returns its coefficient. */
lp_coef lp_first_term(const lp_job *job, lp_term *term, const lp_expr *x);
/* The head of an `x` that is one factor with the coefficient 1; otherwise NULL. */
const lp_head *lp_sole_head(const lp_job *job, const lp_expr *x);

/* Whether `x` has no factors, and then its value. */
bool lp_as_coef(const lp_expr *x, lp_coef *value);
/* Whether it is just one constant, and then that symbol's id. */
bool lp_as_constant(const lp_expr *x, uint32_t *constant);
/* Whether it holds I or a complex symbol. Traits alone say nothing of the coefficients. */
bool lp_holds_complex(const lp_job *job, const lp_expr *x);
bool lp_coef_holds_complex(const lp_job *job, lp_coef x);
lp_coef lp_weight_of(lp_job *job, const lp_expr *x);
bool lp_same_free_indices(const lp_expr *x, const lp_expr *y);

/* One stored term of `x`, as an expression. */
const lp_expr *lp_expr_of_record(lp_job *job, const lp_expr *x, const lp_record *record);

#endif
