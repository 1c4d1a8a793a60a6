/* A computation, as a graph of operations on doubles and arrays of them. Private to this folder.
 *
 * Equal nodes are one pointer, which is how common subexpressions are found. A node comes after its
 * operands in the list of all nodes, so that list is an order of evaluation. A minus sign is always
 * outermost in a product, so x and -x share their work. Nodes are temporaries of the job. */
#ifndef LP_CODE_GRAPH_H
#define LP_CODE_GRAPH_H

#include "code/code.h"

typedef enum lp_operation {
  LP_OP_NUMBER, /* not negative; an integer, or too long to be written as a fraction */
  LP_OP_INPUT,  /* if it has operands, a call of the user's function */
  LP_OP_IDENTITY,
  LP_OP_MINUS,
  LP_OP_SUM, /* if its `number` is 1, a sum among its operands is added up first */
  LP_OP_PRODUCT,
  LP_OP_QUOTIENT,
  LP_OP_WHOLE_POWER, /* to the `number` */
  LP_OP_POWER,
  LP_OP_COPY_SIGN,
  LP_OP_MAX,
  LP_OP_ABS,
  LP_OP_SQRT,
  LP_OP_CBRT,
  LP_OP_EXP,
  LP_OP_LOG,
  LP_OP_SIN,
  LP_OP_COS,
  LP_OP_TAN,
  LP_OP_SINH,
  LP_OP_COSH,
  LP_OP_TANH,
  LP_OP_ASIN,
  LP_OP_ACOS,
  LP_OP_ATAN,
  LP_OP_CONTRACT, /* the product of one or two arrays, summed as `loop` says */
  LP_OP_STORE,    /* adds a scalar times up to two arrays to the entry `place` of the result */
  LP_OPERATIONS
} lp_operation;

/* Nested loops. The first `rank` counters are the subscripts of the node; the rest are summed. */
typedef struct lp_loop_nest {
  uint8_t counters;
  uint8_t manifolds[2 * LP_MAX_SUBSCRIPTS]; /* that each counter runs over */
  uint8_t subscripts[2][LP_MAX_SUBSCRIPTS]; /* the counters of each array that is read */
} lp_loop_nest;

typedef struct lp_node {
  /* What it is. */
  lp_operation operation;
  unsigned rank;
  lp_coef number;
  struct lp_code_input *input;
  lp_loop_nest loop;
  size_t place;
  size_t generation; /* arrays of different generations are never shared */
  size_t count;
  struct lp_node **operands;

  size_t id;
  struct lp_node *previous, *next;
  bool is_constant;
  double value; /* of a constant */

  size_t tally[2]; /* see horner.c */
  size_t uses;     /* that are yet to be written */
  size_t size;     /* of its formula, in operations */
  bool is_statement;
  size_t part, last_part; /* that it is worked out in, and last read in; see parts.c */
  size_t slot;            /* where it is kept between parts, or 0 */
  const char *name;       /* of the variable that holds it, if any */
  struct lp_work_array *storage;
} lp_node;

typedef struct lp_code_graph {
  lp_job *job;
  /* Whether there will be variables to share nodes through. Sums and products then have two
   * operands, and whole powers are products. */
  bool shares;
  lp_set nodes;
  lp_node *first, *last;
} lp_code_graph;

typedef struct lp_raised {
  lp_node *base;
  int64_t exponent;
} lp_raised;

typedef struct lp_code_term {
  lp_coef number; /* a rational */
  lp_raised *factors;
  size_t count;
  lp_raised pivot; /* see horner.c */
  size_t place;
} lp_code_term;

/* graph.c. All return NULL once the job has failed. */
/* The node that `model` describes. */
lp_node *lp_node_like(lp_code_graph *graph, const lp_node *model);
/* `y` is NULL for an operation on one number. */
lp_node *lp_node_apply(lp_code_graph *graph, lp_operation operation, lp_node *x, lp_node *y);
/* May reorder `terms`. */
lp_node *lp_node_sum(lp_code_graph *graph, lp_node **terms, size_t count);
/* x + y, where each is worked out by itself. */
lp_node *lp_node_ordered_sum(lp_code_graph *graph, lp_node *x, lp_node *y);
lp_node *lp_node_product(lp_code_graph *graph, lp_coef rational, const lp_raised *factors,
                         size_t count);
/* Whether a double holds this integer exactly. */
bool lp_is_exact_double(lp_coef x);

/* horner.c. The sum of the monomials, which it uses up. */
lp_node *lp_node_polynomial(lp_code_graph *graph, lp_code_term *terms, size_t count);

#endif
