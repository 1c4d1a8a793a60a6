/* A head is a factor without its indices. Heads are interned: equal heads are one pointer, which
 * lives as long as the session and may be made from any thread.
 *
 * A head's slots are its tensor's, followed by one for each derivative, innermost first. So the
 * slots of `operand` are always a prefix of its own.
 *
 * The functions here only intern. The rules that apply with no command (Leibniz, CD g = 0, merging
 * of powers) are in algebra/ and calculus/. */
#ifndef LP_TERM_HEAD_H
#define LP_TERM_HEAD_H

#include "geometry/geometry.h"

typedef struct lp_expr lp_expr;
typedef struct lp_head lp_head;

typedef enum lp_head_kind {
  LP_HEAD_TENSOR,       /* tensor; labels in numbers[] */
  LP_HEAD_FUNCTION,     /* function of arguments[]; numbers[] counts the derivatives in each */
  LP_HEAD_BRACKETS,     /* the scalar arguments[0]; occurs only as the operand of a power */
  LP_HEAD_POWER,        /* (operand, or minus it if `negated`) to the `exponent` */
  LP_HEAD_PERTURBATION, /* the perturbation of operand, of this `order` */
  LP_HEAD_DERIVATIVE,   /* connection's derivative of operand */
  LP_HEAD_LIE,          /* the Lie derivative of operand along the one-term vector arguments[0] */
  LP_HEAD_RATE          /* the derivative of operand by `parameter`; see calculus/rate.c */
} lp_head_kind;

/* What brackets hold. algebra/power.c keeps each in a normal form. */
typedef enum lp_bracketed {
  LP_BRACKETED_CONTRACTION, /* one connected product of tensors, with coefficient 1 */
  LP_BRACKETED_SUM,         /* several terms, with no common number and the first one positive */
  LP_BRACKETED_PRODUCT,     /* any other single term, which a root must not be spread over */
  LP_BRACKETED_CONSTANT     /* 1, a prime, or a rational function of constants */
} lp_bracketed;

/* What a head holds at any depth, arguments included: a bit for each lp_role, and these. */
typedef uint32_t lp_traits;
#define LP_HAS(role) ((lp_traits)1 << (role))
enum {
  LP_HAS_WRAPPED_PERTURBATION = 1 << LP_ROLES,
  LP_HAS_PARTIAL = 2 << LP_ROLES,
  LP_HAS_COVARIANT = 4 << LP_ROLES,
  LP_HAS_LIE = 8 << LP_ROLES,
  LP_HAS_FUNCTION = 16 << LP_ROLES,
  LP_HAS_POWER = 32 << LP_ROLES,
  LP_HAS_WEIGHT = 64 << LP_ROLES,
  LP_HAS_LOG_OF_DENSITY = 128 << LP_ROLES, /* which is no tensor, so CD and LieD refuse it */
  LP_HAS_WILDCARD = 256 << LP_ROLES,
  LP_HAS_RATE = 512 << LP_ROLES
};

/* I, another power of a negative number, or a complex symbol. */
#define LP_HAS_COMPLEX ((lp_traits)1 << (8 * sizeof(lp_traits) - 1))
_Static_assert(LP_ROLES + 10 < 8 * sizeof(lp_traits), "too few bits for the traits");

/* Any tensor, and any curvature tensor. */
enum {
  LP_HAS_TENSOR = LP_HAS(LP_ROLES) - 1,
  LP_HAS_CURVATURE = LP_HAS(LP_ROLES) - LP_HAS(LP_RIEMANN)
};

/* One range of labels stands for the wildcards of rules. Each is a letter and a shift, so that
 * perturbing h(LI("n")) gives the order n + 1. */
enum { LP_FIRST_WILDCARD = -(1 << 30), LP_WILDCARD_SHIFTS = 1 << 12, LP_WILDCARD_LETTERS = 128 };

static inline int32_t lp_wildcard(char letter) {
  return LP_FIRST_WILDCARD + letter * LP_WILDCARD_SHIFTS;
}

static inline bool lp_is_wildcard(int32_t label) {
  return label >= LP_FIRST_WILDCARD &&
         label < LP_FIRST_WILDCARD + LP_WILDCARD_LETTERS * LP_WILDCARD_SHIFTS;
}

static inline char lp_wildcard_letter(int32_t label) {
  return (char)((label - LP_FIRST_WILDCARD) / LP_WILDCARD_SHIFTS);
}

static inline int32_t lp_wildcard_shift(int32_t label) {
  return (label - LP_FIRST_WILDCARD) % LP_WILDCARD_SHIFTS;
}

/* The rare work that a factor may cause. A term whose factors have none of these skips it all. */
enum {
  LP_NEEDS_DELTA = 1,      /* a bare delta */
  LP_NEEDS_METRIC = 2,     /* a bare metric */
  LP_NEEDS_EPSILON = 4,    /* a bare volume form */
  LP_NEEDS_TRACE = 8,      /* a factor that is simpler once it is traced */
  LP_NEEDS_SCALAR = 16,    /* no slots */
  LP_NEEDS_ABSORB = 32,    /* a power of a contraction, which absorbs equal factors */
  LP_NEEDS_SETTLE = 64,    /* a power that is not in its normal form */
  LP_NEEDS_FROZEN = 128,   /* some slot's position is frozen */
  LP_NEEDS_COMMUTE = 256,  /* derivatives that commute if their operand is fully traced */
  LP_NEEDS_ZERO = 512,     /* a slot group that holds minus the identity */
  LP_NEEDS_BRACKET = 1024, /* a Lie derivative that may be the bracket of two vectors */
  LP_NEEDS_SECOND = 2048   /* a bare second metric, or its inverse */
};

/* Which end of a dummy is upper in a canonical term: the one that leans further up. */
enum { LP_LEAN_FIXED_DOWN, LP_LEAN_DOWN, LP_LEAN_METRIC, LP_LEAN_UP, LP_LEAN_FIXED_UP };

typedef struct lp_slot_info {
  uint8_t bundle;
  bool natural_up;
  bool rigid;   /* the index of PD or of a non-metric derivative, which is always lower */
  uint8_t zone; /* how many position-freezing operators enclose it */
  uint8_t lean;
} lp_slot_info;

struct lp_head {
  /* Read for every term. */
  unsigned rank;
  uint32_t needs;
  uint32_t id;  /* depends on thread timing: for storage only, never for order */
  uint64_t key; /* a hash of its structure; a higher rank has a higher key */
  lp_shape shape;
  const lp_slot_info *slots;
  lp_traits traits;

  /* What it is. */
  lp_head_kind kind;
  const lp_head *operand;
  const lp_tensor *tensor; /* also set on the operators around a tensor */
  const lp_function *function;
  const lp_connection *connection;
  const lp_tensor *parameter;
  lp_order order;
  bool commutes;   /* see lp_head_commuting_derivative */
  uint64_t frozen; /* the bundles whose slots its outermost operator freezes */
  unsigned number_count, argument_count;
  const int32_t *numbers;
  const lp_expr *const *arguments; /* interned */
  lp_coef exponent;                /* 1 unless it is a power */
  bool negated;
  lp_bracketed bracketed;

  /* What follows from that. */
  const lp_head *base; /* a power's operand; otherwise the head itself */
  lp_coef weight;
  uint64_t manifolds; /* those that it varies on */
  uint64_t through;   /* those whose coordinates its tensors and connections have as parameters */
  uint64_t bundles;   /* of its slots */
  unsigned depth;     /* of nesting */
};

/* `labels` has tensor->label_count entries. */
const lp_head *lp_head_tensor(lp_job *job, const lp_tensor *tensor, const int32_t *labels);
const lp_head *lp_head_function(lp_job *job, const lp_function *function, const int32_t *orders,
                                const lp_expr *const *arguments, unsigned count);
const lp_head *lp_head_brackets(lp_job *job, lp_bracketed bracketed, const lp_expr *content);
/* The first power of a head is the head itself, unless it is negated or in brackets. */
const lp_head *lp_head_power(lp_job *job, const lp_head *base, bool negated, lp_coef exponent);
const lp_head *lp_head_perturbation(lp_job *job, const lp_head *operand, lp_order order);
const lp_head *lp_head_derivative(lp_job *job, const lp_head *operand,
                                  const lp_connection *connection);
/* A derivative that is symmetric with the one inside it. It is only for finding the canonical form
 * on a flat background, and is never stored in an expression. */
const lp_head *lp_head_commuting_derivative(lp_job *job, const lp_head *operand,
                                            const lp_connection *connection);
const lp_head *lp_head_lie(lp_job *job, const lp_head *operand, const lp_expr *vector);
const lp_head *lp_head_rate(lp_job *job, const lp_head *operand, const lp_tensor *parameter);
/* The outermost operator of `head`, around another operand. */
const lp_head *lp_head_with_operand(lp_job *job, const lp_head *head, const lp_head *operand);
/* The operators of `head`, around `core` in place of its tensor. */
const lp_head *lp_head_with_core(lp_job *job, const lp_head *head, const lp_head *core);

static inline bool lp_head_is_operator(const lp_head *head) {
  return head->kind >= LP_HEAD_PERTURBATION;
}

/* The head inside all the operators. Operators only ever stand around tensors. */
static inline const lp_head *lp_head_core(const lp_head *head) {
  while (lp_head_is_operator(head))
    head = head->operand;
  return head;
}

static inline bool lp_head_is(const lp_head *head, lp_role role) {
  return head->kind == LP_HEAD_TENSOR && head->tensor->role == role;
}

/* Either one only joins two indices. */
static inline bool lp_head_is_metric_or_delta(const lp_head *head) {
  return lp_head_is(head, LP_METRIC) || lp_head_is(head, LP_DELTA);
}

static inline bool lp_head_calls(const lp_head *head, lp_builtin builtin) {
  return head->kind == LP_HEAD_FUNCTION && head->function->builtin == builtin;
}

static inline bool lp_head_is_sine_or_cosine(const lp_head *head) {
  return lp_head_calls(head, LP_SIN) || lp_head_calls(head, LP_COS);
}

/* Exp(x) or a power of it, but not of -Exp(x). */
static inline bool lp_head_is_exponential(const lp_head *head) {
  return lp_head_calls(head->base, LP_EXP) && !head->negated;
}

static inline bool lp_head_is_bracketed(const lp_head *head, lp_bracketed kind) {
  return head->kind == LP_HEAD_BRACKETS && head->bracketed == kind;
}

/* The derivatives around a tensor. Lie derivatives do not count. */
static inline unsigned lp_derivatives_around(const lp_head *head) {
  return head->tensor ? head->rank - head->tensor->rank : 0;
}

/* Of a function, in all its arguments together. */
static inline int64_t lp_function_order(const lp_head *head) {
  int64_t order = 0;
  for (unsigned i = 0; i < head->number_count; i++)
    order += head->numbers[i];
  return order;
}

/* Whether this number of a head is a label to be shown as an order in several parameters. */
static inline bool lp_shows_order(const lp_job *job, const lp_head *head, unsigned number) {
  int32_t label = head->numbers[number];
  return head->tensor && job->session->order_length > 1 &&
         (lp_is_mixed_label(job->session, label) ||
          (label >= 0 && label <= LP_MAX_ORDER && lp_is_order_label(head->tensor, number)));
}

/* Whether a metric outside the factor may raise or lower this slot. */
static inline bool lp_slot_moves(const lp_head *head, unsigned slot) {
  return !head->slots[slot].zone && !head->slots[slot].rigid;
}

/* Whether a dummy that joins two slots of one factor may be flipped. */
static inline bool lp_trace_flips(const lp_head *head, unsigned i, unsigned j) {
  const lp_slot_info *slots = head->slots;
  return slots[i].zone == slots[j].zone && !slots[i].rigid && !slots[j].rigid;
}

/* Whether the two outermost operators are derivatives that commute on a scalar. */
bool lp_head_commutes_on_scalar(const lp_head *head);

#endif
