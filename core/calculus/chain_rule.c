/* The chain rule at order n: the formula of Faa di Bruno, for any number of arguments.
 *
 *   D^n F(x1, ..., xm) = sum of n! F^(c1, ..., cm) product of (D^k xi / k!)^c(i,k) / c(i,k)!
 *
 * over all c(i,k) >= 0 with sum of k c(i,k) = n, where ci is the sum of c(i,k) over k. A pair (i,
 * k) is a "part". Each choice of parts is generated once, and parts that vanish are left out.
 * So is a choice of more parts than the degree of a whole power, whose derivative would vanish. */
#include "algebra/product.h"
#include "calculus/derivation.h"

typedef struct part {
  unsigned argument, order;
  const lp_expr **powers; /* (D^k xi / k!)^c / c!, by c */
} part;

typedef struct rule {
  const lp_head *head;
  unsigned order;
  unsigned most_parts; /* in one choice, counted with repetition */
  lp_coef factorial;
  part *parts; /* by ascending order */
  size_t part_count;
  const lp_expr **outer; /* F^(c) by c; NULL for a user's function, whose derivatives are heads */
} rule;

typedef struct choice {
  const rule *rule;
  lp_sink *sink;
  int32_t counts[LP_MAX_ARGUMENTS];
  lp_piece pieces[LP_MAX_ORDER + 1];
  size_t piece_count;
} choice;

/* The only free index that a part can have is the derivation's own. */
static const uint16_t ONLY_LABEL[] = {0};

static __attribute__((noinline)) void emit_choice(const choice *self) {
  lp_job *job = self->sink->job;
  const lp_head *head = self->rule->head;
  lp_piece pieces[LP_MAX_ORDER + 1];
  size_t count = self->piece_count;
  memcpy(pieces, self->pieces, count * sizeof *pieces);
  lp_term term;
  lp_term_init(&term, self->sink->free_count);
  if (self->rule->outer) {
    pieces[count++] = (lp_piece){self->rule->outer[self->counts[0]], NULL};
  } else {
    int32_t orders[LP_MAX_ARGUMENTS];
    for (unsigned i = 0; i < head->argument_count; i++)
      orders[i] = head->numbers[i] + self->counts[i];
    lp_term_append(
        job, &term,
        lp_head_function(job, head->function, orders, head->arguments, head->argument_count), NULL);
  }
  lp_emit_product(self->sink, &term, self->rule->factorial, pieces, count);
}

/* Takes this part at least once, and fills the rest of the order with the parts before it. */
static void choose(choice *self, size_t number, unsigned order, unsigned most_parts) {
  const part *parts = self->rule->parts;
  const part *taken = &parts[number];
  if (most_parts * taken->order < order)
    return;
  for (unsigned times = 1;
       times <= most_parts && times * taken->order <= order && lp_tick(self->sink->job); times++) {
    unsigned rest = order - times * taken->order;
    self->pieces[self->piece_count++] = (lp_piece){taken->powers[times], ONLY_LABEL};
    self->counts[taken->argument] += (int32_t)times;
    if (!rest)
      emit_choice(self);
    for (size_t next = 0; next < number && parts[next].order <= rest; next++)
      choose(self, next, rest, most_parts - times);
    self->counts[taken->argument] -= (int32_t)times;
    self->piece_count--;
  }
}

static void emit_with_last_part(lp_sink *sink, size_t number, const void *data) {
  choice self;
  self.rule = data;
  self.sink = sink;
  self.piece_count = 0;
  memset(self.counts, 0, sizeof self.counts);
  choose(&self, number, self.rule->order, self.rule->most_parts);
}

static void add_part(lp_job *job, rule *self, unsigned argument, unsigned order,
                     const lp_expr *derived) {
  unsigned most = self->order / order < self->most_parts ? self->order / order : self->most_parts;
  const lp_expr **powers =
      derived && derived->count ? lp_scratch(job, most + 1, sizeof(lp_expr *)) : NULL;
  if (!powers)
    return;
  powers[1] = lp_scale(job, derived, lp_coef_pow(job, lp_factorial(job, order), -1));
  for (unsigned c = 2; c <= most; c++) {
    const lp_expr *power = lp_mul(job, powers[c - 1], powers[1]);
    /* Unless they are merged now, the equal terms in a power of a sum multiply. */
    if (derived->count > 1)
      power = lp_to_form(job, power, LP_CANONICAL);
    powers[c] = lp_scale(job, power, lp_coef_fraction(job, 1, c));
  }
  self->parts[self->part_count++] = (part){argument, order, powers};
}

/* The derivatives of a power, or of a built-in function. */
static const lp_expr **outer_derivatives(lp_job *job, const lp_head *head, unsigned most) {
  const lp_expr **outer = lp_scratch(job, most + 1, sizeof(lp_expr *));
  lp_coef falling = lp_small(1);
  for (unsigned c = 1; outer && c <= most; c++) {
    if (head->kind == LP_HEAD_FUNCTION) {
      outer[c] = lp_function_expr(job, head->function, &(int32_t){(int32_t)c}, head->arguments, 1);
      continue;
    }
    lp_coef exponent = lp_coef_sub(job, head->exponent, lp_small(c));
    falling = lp_coef_mul(job, falling, lp_coef_add(job, exponent, lp_small(1)));
    const lp_head *lowered = lp_head_power(job, head->base, head->negated, exponent);
    outer[c] = lp_scale(job, lp_factor_expr(job, (lp_factor){lowered, NULL}), falling);
  }
  return outer;
}

/* The highest derivative of the outer function that is needed and does not vanish. */
static unsigned highest_derivative(const lp_head *head, unsigned order) {
  bool is_whole_power = head->kind == LP_HEAD_POWER && lp_coef_is_small_integer(head->exponent);
  int64_t degree = is_whole_power ? lp_coef_small_value(head->exponent) : 0;
  return degree > 0 && degree < order ? (unsigned)degree : order;
}

/* Without a bound on their number, the choices are the partitions of the order into the parts. They
 * give different terms if there is one argument, and each part is a tensor. */
static __attribute__((noinline)) bool choices_fit(lp_job *job, const rule *self) {
  enum { LOW_ORDER = 16 };
  if (lp_failed(job) || self->order < LOW_ORDER || self->most_parts < self->order)
    return !lp_failed(job);
  double ways[LP_MAX_ORDER + 1] = {1};
  bool are_different = self->head->argument_count < 2;
  lp_term term;
  for (const part *at = self->parts; at < self->parts + self->part_count; at++) {
    for (unsigned n = at->order; n <= self->order; n++)
      ways[n] += ways[n - at->order];
    lp_first_term(job, &term, at->powers[1]);
    are_different &= term.size.factors == 1 && term.heads[0]->tensor;
  }
  return lp_expect_raw_terms(job, ways[self->order], are_different ? ways[self->order] : 0);
}

const lp_expr *lp_derive_scalar(lp_job *job, const lp_derivation *derivation, const lp_head *head,
                                unsigned order) {
  lp_mark mark = lp_job_mark(job);
  bool is_power = head->kind == LP_HEAD_POWER;
  const lp_expr *radicand = is_power ? lp_radicand(job, head) : NULL;
  const lp_expr *const *arguments = is_power ? &radicand : head->arguments;
  unsigned argument_count = is_power ? 1 : head->argument_count;

  rule self = {.head = head,
               .order = order,
               .most_parts = highest_derivative(head, order),
               .factorial = lp_factorial(job, order)};
  if (!(self.parts = lp_scratch(job, (size_t)order * argument_count, sizeof(part))))
    return NULL;
  for (unsigned k = 1; k <= order; k++)
    for (unsigned i = 0; i < argument_count; i++)
      add_part(job, &self, i, k, lp_derive(job, derivation, arguments[i], k));
  if (!choices_fit(job, &self))
    return NULL;
  if (self.part_count && (is_power || head->function->builtin))
    self.outer = outer_derivatives(job, head, self.most_parts);

  lp_sink *sink = lp_sink_open(job, &derivation->index, derivation->index_count, LP_AS_WRITTEN);
  lp_for_slices(sink, self.part_count, emit_with_last_part, &self);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}
