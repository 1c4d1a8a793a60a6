/* The sizes that the engine accepts. Passing one is an error that names it, never a wrap-around.
 * docs/limits.md states each of them. */
#ifndef LP_BASE_LIMITS_H
#define LP_BASE_LIMITS_H

enum {
  LP_MAX_FACTORS = 1024,    /* factors in a term */
  LP_MAX_SLOTS = 4096,      /* index slots in a term */
  LP_MAX_RANK = 255,        /* slots of one factor, derivatives included */
  LP_MAX_LABELS = 8,        /* labels of one tensor */
  LP_MAX_ARGUMENTS = 64,    /* arguments of a scalar function */
  LP_MAX_NESTING = 64,      /* operators, functions and powers inside one another */
  LP_MAX_ORDER = 1000,      /* perturbative order */
  LP_MAX_MIXED_ORDER = 127, /* total order in several perturbative parameters */
  LP_MAX_EXPANSION = 4,     /* perturbative parameters */
  LP_MAX_PARAMETERS = 8,    /* parameters that a tensor depends on */
  LP_MAX_BUNDLES = 64,      /* manifolds and inner bundles in a session */
  LP_MAX_SYMBOLS = 100000,  /* names in a session */
  LP_MAX_NAME = 200,        /* bytes in a name */
  LP_MAX_COORDINATES = 64,  /* coordinates in a chart */
  LP_MAX_GENERATORS = 4096, /* different coordinates, constants and functions in a value */
  LP_MAX_THREADS = 256,
  LP_MAX_HEADS = 1 << 24,           /* different factors in a session */
  LP_MAX_INPUT = 1 << 30,           /* bytes of text in xAct's syntax */
  LP_MAX_DEGREE = 1 << 20,          /* degree of a coefficient in one constant */
  LP_MAX_NUMBER_BITS = 1 << 26,     /* size of a coefficient */
  LP_MAX_POLYNOMIAL_BYTES = 1 << 29 /* estimated size of a product or power of polynomials */
};

#endif
