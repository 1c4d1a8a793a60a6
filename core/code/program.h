/* Code in the making. Private to this folder.
 *
 * Expressions are first lowered to a graph, whose leaves are numbers and inputs. The inputs are
 * then put in order and named, and the graph is written out. Everything but the sets is a temporary
 * of the job, which is not rewound until the text is complete. */
#ifndef LP_CODE_PROGRAM_H
#define LP_CODE_PROGRAM_H

#include "code/graph.h"

/* A routine of the caller's. */
typedef struct lp_callee {
  const char *name;
  bool takes_orders;
  unsigned argument_count; /* 0 until it is called */
  struct lp_callee *next;
} lp_callee;

/* What the caller supplies: a constant, or a head with its slots in given positions. */
typedef struct lp_code_input {
  const lp_symbol *constant;
  const lp_head *head;
  bool up[LP_MAX_SUBSCRIPTS]; /* by slot */
  const char *name;
  lp_node *node;
  const lp_callee *callee;              /* if it is no argument, but a call */
  size_t listed_in;                     /* the last part that has been given it */
  size_t place;                         /* among the scalars that parts are given */
  lp_job *job;                          /* for sorting */
  struct lp_code_input *next;           /* of all inputs, the latest first */
  struct lp_code_input *next_placement; /* of the same head */
} lp_code_input;

typedef struct lp_program {
  lp_job *job;
  lp_language language;
  lp_code_graph graph;
  uint32_t dimensions[LP_MAX_BUNDLES]; /* 0 for a symbolic one */
  lp_set lowered;                      /* see lower.c */
  lp_set names;
  lp_set input_set;
  lp_code_input *inputs;
  size_t input_count;
  bool inputs_are_listed; /* so that one more is an error */
  struct lp_network *network;

  const lp_code_binding *bindings;
  size_t binding_count;
  lp_callee *callees;
  lp_set bound_calls;
  const char *module;
  size_t part_size;
} lp_program;

/* The result of a routine: the table's subscripts, then one for each free index. */
typedef struct lp_result {
  unsigned depth, rank;
  size_t extents[LP_MAX_SUBSCRIPTS];
  const lp_index *indices;
  const char *name;
  bool starts_at_zero; /* some entries are sums of stores, or have none */
} lp_result;

/* lower.c */
lp_operation lp_operation_of(lp_builtin builtin);
/* Both take an expression without free indices. The first factors a value, and the second writes
 * each term as it is. */
lp_node *lp_lower_normal_form(lp_program *program, const lp_expr *x);
lp_node *lp_lower_terms(lp_program *program, const lp_expr *x);
lp_node *lp_lower_power(lp_program *program, lp_node *base, lp_coef exponent);
/* Stores `x` in an entry of the result. Its free index number i is subscript `order[i]` there. */
void lp_lower_entry(lp_program *program, const lp_expr *x, size_t place, const uint8_t *order);

/* typed.c. An expression without free indices, as it was typed if that is known. */
lp_node *lp_lower(lp_program *program, const lp_expr *x);

enum { LP_MOST_TERMS_TO_REWRITE = 400 };

/* shift.c. A sum in powers of the distances from its centres, or NULL if that is no gain. */
lp_node *lp_lower_shifted(lp_program *program, const lp_expr *x);

/* sound.c */
/* `x` in multiple angles if that keeps more digits, and otherwise `x` itself. */
const lp_expr *lp_with_sound_angles(lp_job *job, const lp_expr *x);
/* A sum, in multiple angles or about its centre if that keeps more digits. */
lp_node *lp_lower_sum(lp_program *program, const lp_expr *x);

/* Σ factor Exp(exponent), with different exponents. */
typedef struct lp_exponential_sum {
  size_t count; /* 0 for a sum that is too long */
  struct lp_exponential_term {
    const lp_expr *factor, *exponent;
  } * terms;
} lp_exponential_sum;

lp_exponential_sum lp_as_exponential_sum(lp_job *job, const lp_expr *x);
/* Subtracts the shortest exponent from all of them, and returns it. */
const lp_expr *lp_take_common_exponent(lp_job *job, lp_exponential_sum x);
/* The largest of the exponents, with `added` added to each before anything is rounded. */
lp_node *lp_lower_largest_exponent(lp_program *program, lp_exponential_sum x, const lp_expr *added);
/* The sum divided by its largest exponential, which cannot overflow. */
lp_node *lp_lower_scaled(lp_program *program, lp_exponential_sum x);

/* network.c */
/* The product of one or two arrays that a term with free indices comes down to. */
typedef struct lp_open_part {
  lp_node *arrays[2];
  size_t count;
  lp_loop_nest loop;
} lp_open_part;

/* Contracts the factors that have slots. Each closed piece becomes a factor of `scalars`, which
 * must have room for one for each factor of the term. */
lp_open_part lp_contract_term(lp_program *program, const lp_term *term, const uint8_t *order,
                              lp_code_term *scalars);
/* Fails for a symbolic one. */
size_t lp_dimension_of(lp_program *program, unsigned bundle);
/* The entries of an array whose subscripts run over these manifolds. */
double lp_entry_count(lp_program *program, const uint8_t *manifolds, unsigned rank);

/* inputs.c */
lp_code_input *lp_constant_input(lp_program *program, uint32_t constant);
/* The array to read for a factor. Where a metric can make up for it, its positions may differ from
 * those of `slots`. */
lp_code_input *lp_head_input(lp_program *program, const lp_head *head, const lp_slot *slots);
lp_code_input *lp_listed_input(lp_program *program, const lp_expr *x);
/* The slot behind a subscript. Subscripts follow InputForm, so outer derivatives come first. */
unsigned lp_slot_of_subscript(const lp_head *head, unsigned subscript);
/* In the order of the list if there was one, and else by kind and name. */
lp_code_input **lp_ordered_inputs(lp_program *program);
/* In InputForm. Never NULL. */
const char *lp_describe_input(lp_job *job, const lp_code_input *input);

/* bound.c */
void lp_bind_functions(lp_program *program, const lp_routine *routine);
/* What to call for an unknown function, or NULL unless it is bound. */
lp_code_input *lp_bound_call(lp_program *program, const lp_head *call);
struct lp_source;
/* Prototypes, interfaces or `use` statements. Returns whether there were any. */
bool lp_declare_callees(const lp_program *program, struct lp_source *out);

/* parts.c */
typedef struct lp_code_plan {
  size_t part_count; /* 0 if the routine is one piece */
  size_t slot_count;
} lp_code_plan;

/* Finds which nodes get a statement of their own, and in which part. */
lp_code_plan lp_plan_parts(lp_code_graph *graph, const lp_result *result, size_t part_size);

/* names.c. No two names that these return are one to the compiler. None returns NULL. */
/* Fails unless `name` can be used just as it is. `what` is "the function". */
const char *lp_claim_exact_name(lp_program *program, const char *name, const char *what);
/* As near to `wanted` as the language allows. */
const char *lp_claim_name(lp_program *program, const char *wanted);
/* The stem and the next free number. */
const char *lp_claim_numbered_name(lp_program *program, const char *stem);
const char *lp_claim_part_name(lp_program *program, const char *routine, size_t number);
/* Names the inputs that have no name yet. */
void lp_name_inputs(lp_program *program, lp_code_input **inputs);

/* reserved.c. For Fortran, `name` must be in lower case. */
bool lp_is_reserved(lp_language language, const char *name);

/* formula.c */
typedef enum lp_precedence { LP_IN_SUM, LP_IN_PRODUCT, LP_IN_POWER, LP_ALONE } lp_precedence;

/* A node by its name if it has one, and else its formula, in parentheses if `within` needs them. */
void lp_write_node(lp_text *text, lp_language language, const lp_node *node, lp_precedence within);

/* lines.c */
typedef struct lp_source {
  lp_language language;
  lp_text *text;
  lp_text *line; /* the statement or comment that is being written */
  size_t depth;  /* of indentation */
} lp_source;

lp_source lp_source_new(lp_job *job, lp_language language);
/* Appends to the line. Each $ in `pattern` stands for the next string. */
#define LP_SAY(source, pattern, ...) lp_say(source, pattern, (const char *const[]){__VA_ARGS__})
void lp_say(lp_source *source, const char *pattern, const char *const *strings);
/* "[1][2]" or "(1, 2)", with `names[i]` for each, or where that is NULL, `numbers[i]`. */
void lp_say_subscripts(lp_source *source, unsigned rank, const char *const *names,
                       const size_t *numbers);
/* Moves the line to the text, broken to fit, with no final newline. Returns the number of breaks.
 */
size_t lp_fold_line(lp_source *source);
/* Ends a line of code, or a statement, which in C takes a semicolon. */
void lp_end_line(lp_source *source);
void lp_end_statement(lp_source *source);
/* Ends the line as a comment, whatever it holds. */
void lp_end_comment(lp_source *source);

/* body.c */
/* The statements of the routine itself, or of one part. */
typedef struct lp_scope {
  const char *name;
  lp_source declarations, statements;
  /* What a part has to be given: inputs, and nodes that hold work arrays. */
  const lp_node **needs;
  size_t need_count, need_capacity;
  bool uses_slots, sets_result;
} lp_scope;

typedef struct lp_body {
  lp_code_plan plan;
  lp_scope *scopes;           /* the routine itself, and then its parts */
  const char *slots, *inputs; /* the names of the arrays that parts share */
  double array_bytes;         /* on the stack */
} lp_body;

lp_body lp_write_body(lp_program *program, const char *name, const lp_result *result,
                      lp_code_input **inputs);

/* calls.c. How the routine calls its parts, and what stands around their statements. */
/* Adds what a statement reads and sets to the needs of a part. */
void lp_note_needs(lp_program *program, lp_scope *part, const lp_node *statement);
void lp_call_parts(lp_program *program, lp_body *body, const lp_result *result,
                   lp_code_input **inputs);
void lp_write_parts(lp_program *program, lp_source *out, const lp_body *body,
                    const lp_result *result);
/* The declarations and the statements of a scope. */
void lp_put_scope(lp_source *out, const lp_scope *scope);
/* "w1[4][4]", for a work array or an input. */
void lp_say_array(lp_program *program, lp_source *out, const lp_node *node);

/* frame.c. The comment, the signature and the end, around the body. */
const lp_text *lp_write_routine(lp_program *program, const char *name, const lp_result *result,
                                lp_code_input **inputs);

#endif
