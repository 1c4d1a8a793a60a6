/* The one walk that writes every format. Private to this folder.
 *
 * The walk decides what stands where: the order of terms and factors, the names of dummies, what
 * goes below a fraction bar and what needs parentheses. A notation only says how each is spelled.
 * After a failure all writing does nothing, so nothing here returns a status. */
#ifndef LP_OUTPUT_PRINTER_H
#define LP_OUTPUT_PRINTER_H

#include "number/factored.h"
#include "output/phrase.h"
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

/* How several lines become one formula. */
typedef struct lp_embedding {
  lp_delimiters block;
  const char *next_line, *next_tall_line, *next_block;
  const char *tall; /* a line that holds this takes the room of two */
  size_t block_height;
} lp_embedding;

struct lp_notation {
  const char *times, *times_number; /* the second stands before a factor that begins with a digit */
  const char *comma, *over;
  lp_delimiters fraction; /* empty unless fractions are stacked */
  bool number_first;      /* 3/4 x, not 3 x/4 */
  lp_delimiters parentheses, call, exponent, exponential, root;
  lp_delimiters absolute;  /* NULL where Abs is written as a call */
  lp_delimiters tall_call; /* around arguments that hold a stacked fraction */
  const char *imaginary_unit;
  lp_delimiters scalar;     /* shields the dummies in a base or argument; may be empty */
  const char *root_of_atom; /* a root sign that needs no delimiters, or NULL */
  /* These may span lines. A root that may not is written as a power. */
  lp_delimiters group, long_parentheses, long_exponential, long_absolute;
  bool has_long_roots;

  const char *first_line, *next_line;   /* where lines are broken */
  const char *continued_product;        /* begins a line that goes on with the same term */
  const struct lp_embedding *embedding; /* NULL if broken lines can stand anywhere */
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
  bool (*is_atom)(lp_printer *printer, const lp_head *head);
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
  lp_piece *pieces;
  size_t piece_count, piece_capacity;
} lp_layout;

/* How the calls of one unknown function are written. */
typedef enum lp_call_style {
  LP_WITH_ARGUMENTS,
  LP_ARGUMENTS_ONCE, /* they are long, and stand only in the first call */
  LP_OF_COORDINATES, /* no arguments; derivatives are dots, primes and ∂ */
  LP_OF_FIELDS       /* no arguments; derivatives are subscripts */
} lp_call_style;

typedef struct lp_known_symbol {
  char *spelling; /* NULL until it is needed */
  bool is_free;   /* an index that no dummy may be named after */
  bool occurs;    /* in the expression, if that was surveyed */

  /* Of an unknown function. */
  const lp_head *call;
  bool has_other_calls; /* with other arguments than `call` */
  bool is_repeated;
  lp_call_style style;
  size_t introduced_at; /* where its arguments stand in the text; 0 until they do */
  struct lp_known_symbol *introduced_before;
} lp_known_symbol;

/* A place where a line may break. */
typedef struct lp_break {
  size_t offset;
  unsigned depth; /* the less, the better a place it is */
  bool is_in_product;
} lp_break;

struct lp_printer {
  lp_job *job;
  lp_text *text;
  const lp_notation *notation;
  lp_print_options options;

  lp_known_symbol *symbols; /* by id */
  lp_dummies dummies;
  uint32_t first_made_up[LP_MAX_BUNDLES]; /* 0 until it is needed */
  lp_layout *layouts, **next_layout;
  lp_set coefficients; /* of lp_factored_coef, which are temporaries: emptied at every rewind */

  size_t terms_left;
  bool is_cut_short;

  lp_name *names; /* those that no symbol would be confused with, spelled and interned */
  size_t name_count;
  const lp_tensor *dotted, *primed; /* the coordinates that have such marks, or NULL */
  bool primes_only_alone;           /* only in functions of nothing else */
  lp_known_symbol *last_introduced;

  lp_break *breaks;
  size_t break_count, break_capacity;
  unsigned depth;
  bool is_followed; /* by another factor, so that a root sign alone would not show its reach */
  unsigned rigid;   /* while it is not 0, no line breaks and no term is counted */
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

/* Whether the two outermost derivatives of `head` make □ or ∇² when they are contracted. */
bool lp_may_be_box(const lp_printer *printer, const lp_head *head);
bool lp_is_box(const lp_printer *printer, const lp_head *head, const lp_named_index *indices);

/* styles.c */
/* Finds the symbols in the expressions that are printed, and then chooses how to write their
 * functions, and which names to use. */
void lp_survey(lp_printer *printer, const lp_expr *x);
void lp_choose_styles(lp_printer *printer);
bool lp_has_unknown_function(lp_job *job, const lp_expr *x);
bool lp_has_logarithm(lp_job *job, const lp_expr *x);
/* Whether the arguments of a function are different coordinates or constants. */
bool lp_has_distinct_variables(const lp_job *job, const lp_head *call);
lp_call_style lp_style_of(const lp_printer *printer, const lp_head *call);
/* Whether a function is to have its arguments, if it is written next. */
bool lp_shows_arguments(const lp_printer *printer, const lp_head *call);
/* The symbol that an argument is written as, or NULL if it is more than that. */
const lp_symbol *lp_symbol_of_argument(const lp_printer *printer, const lp_expr *argument);
/* The word for an interned expression, or NULL. */
const char *lp_name_for(const lp_printer *printer, const lp_expr *x);

/* lines.c */
/* A state of the printer to go back to, so that something can be written just to measure it. */
typedef struct lp_draft {
  size_t size;
  lp_dummies dummies;
} lp_draft;

/* The printer is rigid until the draft ends. That returns its width. */
lp_draft lp_begin_draft(lp_printer *printer);
size_t lp_end_draft(lp_printer *printer, const lp_draft *draft);
void lp_discard_draft(lp_printer *printer, const lp_draft *draft);
void lp_allow_break(lp_printer *printer, bool is_in_product);
/* Copies the printer's text, broken into lines. */
void lp_write_lines(lp_printer *printer, lp_text *lines);

/* coefficient.c */
lp_factored_coef lp_factor_for_print(lp_printer *printer, lp_coef value);
void lp_write_polynomial(lp_printer *printer, lp_coef polynomial, bool first);

/* sum.c */
typedef enum lp_setting {
  LP_OUTERMOST, /* max_terms counts its terms */
  LP_NESTED,
  LP_SHIELDED /* nested, with its contractions inside notation->scalar */
} lp_setting;

/* A sum that is being written. Its terms may reuse one another's dummies. */
typedef struct lp_open_sum {
  lp_setting setting;
  bool has_terms, is_cut_short;
  lp_dummies before, after;
} lp_open_sum;

lp_open_sum lp_begin_sum(const lp_printer *printer, lp_setting setting);
/* Writes the terms of scale * x. */
void lp_write_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale);
void lp_write_collected(lp_printer *printer, lp_open_sum *sum, lp_collected part);
void lp_write_phrase(lp_printer *printer, lp_open_sum *sum, const lp_phrase *phrase);
void lp_end_sum(lp_printer *printer, const lp_open_sum *sum);
/* All three steps, for one expression. */
void lp_write_sum(lp_printer *printer, const lp_expr *x, lp_coef scale, lp_setting setting);
/* The vector of a Lie derivative, with a name of its own for its index. */
void lp_write_vector(lp_printer *printer, const lp_expr *vector);
void lp_write_sign(lp_printer *printer, bool negative, bool first);

typedef struct lp_summand {
  lp_coef coef;
  const lp_record *record; /* whose own coefficient is ignored; NULL for no factors */
  const lp_named_index *free;
  unsigned free_count;
  const lp_expr *group;   /* a further factor, in parentheses; or NULL */
  const lp_piece *pieces; /* and further scalar factors */
  size_t piece_count;
  bool is_counted; /* by max_terms */
  bool shielded;
} lp_summand;

/* sum.c. False if the sum is to go no further. */
bool lp_write_summand(lp_printer *printer, lp_open_sum *sum, lp_summand summand);

/* product.c. Writes a term with its sign. */
void lp_write_product(lp_printer *printer, lp_summand summand, bool first);

/* pieces.c */
/* Lists in the layout the factors of its term, and of the rest of the summand, in the order of
 * writing. */
void lp_gather_pieces(lp_printer *printer, lp_layout *layout, const lp_summand *summand,
                      lp_factorisation polynomials);
/* The number of terms of a piece that is a sum, and otherwise 0. */
size_t lp_terms_in(const lp_piece *piece);
/* Writes one piece of the summand, with `exponent` in place of its own. */
void lp_write_piece(lp_printer *printer, const lp_layout *layout, const lp_summand *summand,
                    const lp_piece *piece, lp_coef exponent, bool alone);

/* arrange.c. `x` has no slots, and is not zero. NULL after a failure. */
const lp_phrase *lp_arrange(lp_printer *printer, const lp_expr *x, bool as_one_term);

/* value.c */
/* Whether lp_write_value has more to offer than a list of the terms. */
bool lp_is_worth_arranging(const lp_printer *printer, const lp_expr *x);
bool lp_prints_as_value(const lp_expr *x);
/* Writes x * common, with `x` factored. `common` is one term. */
void lp_write_value(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, const lp_expr *common);
/* Writes x * y as one term, with each factored on its own. False if they are not fit for that. */
bool lp_write_two_values(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, const lp_expr *y);
void lp_write_value_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale);

/* scalar.c. Writes a factor without slots, with `exponent` in place of its own. If it is `alone`,
 * its surroundings delimit it. */
void lp_write_scalar(lp_printer *printer, const lp_head *head, lp_coef exponent, bool alone);
/* The two ends of a power whose base the caller writes. */
lp_delimiters lp_open_power(lp_printer *printer, lp_coef exponent, bool is_atom, bool alone);
void lp_close_power(lp_printer *printer, lp_delimiters around, lp_coef exponent);
bool lp_begins_with_digit(lp_job *job, const lp_head *head, lp_coef exponent);

typedef void lp_integer_writer(lp_text *text, int64_t value);
/* The labels of a tensor or the derivative orders of a function, with commas between them. */
void lp_write_numbers(lp_printer *printer, const lp_head *head, lp_integer_writer *write);
/* One of them, which may be a wildcard or an order in several parameters. */
void lp_write_number(lp_printer *printer, const lp_head *head, unsigned place,
                     lp_integer_writer *write);
void lp_write_order(lp_printer *printer, lp_order order, lp_integer_writer *write);

#endif
