/* The one walk that writes every format. Private to this folder.
 *
 * The walk decides what stands where: the order of terms and factors, the names of dummies, what
 * goes below a fraction bar and what needs parentheses. A notation only says how each is spelled.
 * After a failure all writing does nothing, so nothing here returns a status. */
#ifndef LP_OUTPUT_PRINTER_H
#define LP_OUTPUT_PRINTER_H

#include "number/factored.h"
#include "output/print.h"
#include "scalar/value.h"

typedef struct lp_printer lp_printer;

typedef struct lp_delimiters {
  const char *open, *close;
} lp_delimiters;

typedef struct lp_named_index {
  uint32_t symbol;
  uint32_t number; /* from 1 on, tells apart the names that are made up from `symbol` */
  bool up;
} lp_named_index;

struct lp_notation {
  const char *times, *times_number; /* the second stands before a factor that begins with a digit */
  const char *comma, *over;
  lp_delimiters fraction; /* empty unless fractions are stacked */
  bool number_first;      /* 3/4 x, not 3 x/4 */
  lp_delimiters parentheses, call, exponent, exponential, root;
  lp_delimiters absolute; /* NULL where Abs is written as a call */
  const char *imaginary_unit;
  lp_delimiters group;      /* parentheses that may span lines */
  lp_delimiters scalar;     /* shields the dummies in a base or argument; may be empty */
  const char *root_of_atom; /* a root sign that needs no delimiters, or NULL */

  const char *first_line, *next_line; /* where lines are broken */
  const char *ellipsis;
  lp_delimiters total;
  size_t (*width)(const char *text);

  /* Fits a copy of the notation to the names of a session. May be NULL. */
  void (*adapt)(lp_notation *notation, lp_job *job);
  /* Called once for each symbol that occurs. */
  void (*spell)(lp_text *text, const lp_symbol *symbol);
  /* A tensor within its operators. */
  void (*tensor)(lp_printer *printer, const lp_head *head, const lp_named_index *indices);
  /* A function and its derivatives, without the arguments. */
  void (*function)(lp_printer *printer, const lp_head *head);
  void (*integer_exponent)(lp_text *text, int64_t exponent);
  /* Whether an exponent may follow this scalar tensor or function without parentheses. NULL if
   * always. */
  bool (*is_atom)(const lp_job *job, const lp_head *head);
  const struct lp_typography *typography; /* see output/typeset.h */
};

/* How many names of each manifold the current term has used up. */
typedef struct lp_dummies {
  uint32_t used[LP_MAX_BUNDLES];
} lp_dummies;

/* A term, arranged for writing. There is one for each depth of nesting. */
typedef struct lp_layout {
  struct lp_layout *inner;
  lp_term term;
  unsigned scalar_count; /* the factors without slots, which come first */
  struct lp_placed_factor {
    const lp_head *head;
    const lp_named_index *indices;
  } factors[LP_MAX_FACTORS];
  lp_named_index by_label[LP_MAX_SLOTS], by_slot[LP_MAX_SLOTS];
} lp_layout;

struct lp_printer {
  lp_job *job;
  lp_text *text;
  const lp_notation *notation;
  lp_print_options options;

  struct lp_known_symbol {
    char *spelling; /* NULL until it is needed */
    bool is_free;   /* an index that no dummy may be named after */
  } * symbols;      /* by id */
  lp_dummies dummies;
  uint32_t first_made_up[LP_MAX_BUNDLES]; /* 0 until it is needed */
  lp_layout *layouts, **next_layout;
  lp_set coefficients; /* of lp_factored_coef, which are temporaries: emptied at every rewind */

  size_t terms_left;
  bool is_cut_short;
  size_t column, last_break; /* the column at the last place where a line could break */
};

static inline void lp_put(lp_printer *printer, const char *string) {
  lp_text_put(printer->text, string);
}

/* names.c */
const char *lp_spelling(lp_printer *printer, const lp_symbol *symbol);
const char *lp_spelling_by_id(lp_printer *printer, uint32_t id);
/* The next name that is neither free nor used in the current term. */
lp_named_index lp_name_dummy(lp_printer *printer, unsigned bundle, bool up);
/* The names of the free indices of `x`, as a temporary. */
const lp_named_index *lp_name_free_indices(lp_printer *printer, const lp_expr *x);
/* Sorts the factors of a term and names its indices. A NULL record has no factors. */
void lp_lay_out(lp_printer *printer, lp_layout *layout, const lp_record *record,
                const lp_named_index *free, unsigned free_count);

/* coefficient.c */
lp_factored_coef lp_factor_for_print(lp_printer *printer, lp_coef value);
void lp_write_polynomial(lp_printer *printer, lp_coef polynomial, bool first);

/* sum.c */
typedef enum lp_setting {
  LP_OUTERMOST, /* lines may break between its terms, and max_terms counts them */
  LP_NESTED,
  LP_SHIELDED /* nested, with its contractions inside notation->scalar */
} lp_setting;

/* A sum that is being written. Its terms may reuse one another's dummies. */
typedef struct lp_open_sum {
  lp_setting setting;
  bool has_terms;
  lp_dummies before, after;
} lp_open_sum;

lp_open_sum lp_begin_sum(const lp_printer *printer, lp_setting setting);
/* Writes the terms of scale * x. */
void lp_write_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale);
void lp_write_collected(lp_printer *printer, lp_open_sum *sum, lp_collected part);
void lp_end_sum(lp_printer *printer, const lp_open_sum *sum);
/* All three steps, for one expression. */
void lp_write_sum(lp_printer *printer, const lp_expr *x, lp_coef scale, lp_setting setting);
/* The vector of a Lie derivative, with a name of its own for its index. */
void lp_write_vector(lp_printer *printer, const lp_expr *vector);
void lp_write_sign(lp_printer *printer, bool negative, bool first);
/* Marks a place where a line may break, and breaks at the last one if the line is too long. */
void lp_allow_break(lp_printer *printer);

typedef struct lp_summand {
  lp_coef coef;
  const lp_record *record; /* whose own coefficient is ignored; NULL for no factors */
  const lp_named_index *free;
  unsigned free_count;
  const lp_expr *group;       /* a further factor, in parentheses; or NULL */
  const lp_value_power *sums; /* and further scalar factors */
  size_t sum_count;
  bool shielded;
} lp_summand;

/* sum.c. False if the sum is to go no further. */
bool lp_write_summand(lp_printer *printer, lp_open_sum *sum, lp_summand summand);

/* product.c. Writes a term with its sign. */
void lp_write_product(lp_printer *printer, lp_summand summand, bool first);

/* value.c */
bool lp_prints_as_value(const lp_expr *x);
/* Writes x * common, with `x` factored. `common` is one term. */
void lp_write_value(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, const lp_expr *common);
void lp_write_value_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale);

/* scalar.c. Writes a factor without slots, with `exponent` in place of its own. If it is `alone`,
 * its surroundings delimit it. */
void lp_write_scalar(lp_printer *printer, const lp_head *head, lp_coef exponent, bool alone);
void lp_write_power_of_sum(lp_printer *printer, const lp_expr *base, lp_coef exponent, bool alone);
bool lp_begins_with_digit(lp_job *job, const lp_head *head, lp_coef exponent);

typedef void lp_integer_writer(lp_text *text, int64_t value);
/* The labels of a tensor or the derivative orders of a function, with commas between them. */
void lp_write_numbers(lp_printer *printer, const lp_head *head, lp_integer_writer *write);
/* One of them, which may be a wildcard. */
void lp_write_number(lp_printer *printer, int32_t number, lp_integer_writer *write);

#endif
