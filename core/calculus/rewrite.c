#include "calculus/rewrite.h"

#include "calculus/calculus.h"
#include "calculus/memo.h"

enum { LOW_ORDER = 16, MOST_TERMS_AT_ONCE = 10000 };

static void replace_entry(lp_job *job, lp_rewriter *rewriter, lp_memo_entry *entry) {
  lp_mark mark = lp_job_mark(job);
  lp_factor factor = lp_memo_factor(job, entry);
  const lp_expr *value = lp_failed(job) ? NULL : rewriter->replace(job, rewriter, factor);
  value = lp_to_form(job, value, rewriter->form);
  if (!entry->values[0])
    entry->values[0] = lp_expr_retain(value);
  lp_job_rewind(job, mark);
}

static __attribute__((noinline)) unsigned highest_order(lp_job *job, const lp_expr *x) {
  unsigned highest = 0;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (lp_order_total(term.heads[f]->order) > highest)
        highest = lp_order_total(term.heads[f]->order);
  }
  return highest;
}

static void replace_factors(lp_job *job, lp_rewriter *rewriter, const lp_expr *x,
                            unsigned least_order) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    const lp_slot *slots = term.slots;
    for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
      lp_memo_entry *entry =
          (term.heads[f]->traits & rewriter->traits) &&
                  (!least_order || lp_order_total(term.heads[f]->order) >= least_order)
              ? lp_memo_enter(job, rewriter->memo, term.heads[f], slots)
              : NULL;
      if (entry && !entry->values[0])
        replace_entry(job, rewriter, entry);
    }
  }
}

/* The highest perturbations go first, so that a hopeless one is refused before any work. */
void lp_replace_factors(lp_job *job, lp_rewriter *rewriter, const lp_expr *x) {
  unsigned highest = rewriter->traits & LP_HAS_WRAPPED_PERTURBATION ? highest_order(job, x) : 0;
  if (highest > LOW_ORDER)
    replace_factors(job, rewriter, x, highest);
  replace_factors(job, rewriter, x, 0);
}

void lp_split(lp_job *job, lp_split_term *split, const lp_rewriter *rewriter,
              const lp_record *record, unsigned free_count) {
  lp_term *term = &split->term;
  lp_term_unpack(job, term, record, free_count);
  unsigned factor_count = term->size.factors;
  split->count = 0;
  term->size = (lp_extent){.labels = term->size.labels};
  for (unsigned f = 0, first = 0; f < factor_count; f++) {
    const lp_head *head = term->heads[f];
    if (head->traits & rewriter->traits) {
      unsigned count = 0;
      const lp_memo_entry *entry =
          lp_memo_find(rewriter->memo, head, term->slots + first, split->labels + first, &count);
      split->pieces[split->count++] = (lp_piece){entry->values[0], split->labels + first};
    } else {
      lp_term_append(job, term, head, term->slots + first);
    }
    first += head->rank;
  }
}

static void emit_rewritten(lp_sink *sink, const lp_record *record, const void *rewriter) {
  lp_split_term split;
  lp_split(sink->job, &split, rewriter, record, sink->free_count);
  lp_emit_product(sink, &split.term, lp_record_coef(record), split.pieces, split.count);
}

const lp_expr *lp_multiply_replaced(lp_job *job, const lp_rewriter *rewriter, const lp_expr *x) {
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, rewriter->form);
  lp_for_terms(sink, x, emit_rewritten, rewriter);
  return lp_sink_close(job, sink);
}

static const lp_expr *rewrite_terms(lp_job *job, lp_rewriter *rewriter, const lp_expr *x) {
  lp_factor factor;
  lp_coef coef;
  if (lp_as_lone_factor(job, x, &factor, &coef) && (factor.head->traits & rewriter->traits))
    return lp_scale(job, lp_to_form(job, rewriter->replace(job, rewriter, factor), rewriter->form),
                    coef);
  lp_replace_factors(job, rewriter, x);
  return lp_multiply_replaced(job, rewriter, x);
}

const lp_expr *lp_rewrite(lp_job *job, lp_rewriter *rewriter, const lp_expr *x) {
  if (lp_failed(job) || !(x->traits & rewriter->traits))
    return lp_to_form(job, x, rewriter->form);
  lp_mark mark = lp_job_mark(job);
  lp_memo *outer = rewriter->memo;
  if (!outer && !(rewriter->memo = lp_memo_new(job, 1)))
    return NULL;
  const lp_expr *result = rewrite_terms(job, rewriter, x);
  rewriter->memo = outer;
  return lp_keep(job, mark, result);
}

/* A factor whose replacement is a sum that needs no more, or -1. `raw` counts the terms that the
 * whole product would multiply out to. */
static int next_stage(const lp_rewriter *rewriter, const lp_term *term, double *raw) {
  int chosen = -1;
  *raw = 1;
  for (unsigned f = 0, first = 0; f < term->size.factors; first += term->heads[f++]->rank) {
    if (!(term->heads[f]->traits & rewriter->traits))
      continue;
    uint16_t labels[LP_MAX_RANK];
    unsigned count = 0;
    const lp_expr *value =
        lp_memo_find(rewriter->memo, term->heads[f], term->slots + first, labels, &count)
            ->values[0];
    *raw *= (double)value->count;
    if (chosen < 0 && value->count > 1 && !(value->traits & rewriter->traits))
      chosen = (int)f;
  }
  return chosen;
}

static bool needs_stage(lp_job *job, const lp_rewriter *rewriter, const lp_expr *x, double most) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    double raw = 0;
    lp_term_unpack(job, &term, at.record, x->free_count);
    if (next_stage(rewriter, &term, &raw) >= 0 && raw > most)
      return true;
  }
  return false;
}

static void emit_stage(lp_sink *sink, const lp_record *record, const void *data) {
  const lp_rewriter *rewriter = data;
  lp_term term;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  double raw = 0;
  int chosen = next_stage(rewriter, &term, &raw);
  uint16_t labels[LP_MAX_RANK];
  lp_piece piece = {NULL, labels};
  if (chosen >= 0) {
    unsigned count = 0;
    const lp_slot *slots = term.slots + lp_term_first_slot(&term, (unsigned)chosen);
    piece.expr = lp_memo_find(rewriter->memo, term.heads[chosen], slots, labels, &count)->values[0];
    lp_term_replace(&term, (unsigned)chosen, NULL, NULL);
  }
  lp_emit_product(sink, &term, lp_record_coef(record), &piece, chosen >= 0);
}

const lp_expr *lp_rewrite_in_stages(lp_job *job, lp_rewriter *rewriter, const lp_expr *x) {
  lp_factor factor;
  lp_coef coef;
  if (lp_failed(job) || !(x->traits & rewriter->traits) ||
      lp_as_lone_factor(job, x, &factor, &coef))
    return lp_rewrite(job, rewriter, x);
  lp_mark start = lp_job_mark(job);
  if (!(rewriter->memo = lp_memo_new(job, 1)))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  lp_replace_factors(job, rewriter, x);
  bool is_staged = !lp_failed(job) && needs_stage(job, rewriter, x, MOST_TERMS_AT_ONCE);
  while (is_staged && x && !lp_failed(job) && needs_stage(job, rewriter, x, 0)) {
    lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
    lp_for_terms(sink, x, emit_stage, rewriter);
    if ((x = lp_keep(job, mark, lp_sink_close(job, sink))))
      lp_replace_factors(job, rewriter, x);
  }
  x = lp_failed(job) ? NULL : lp_multiply_replaced(job, rewriter, x);
  rewriter->memo = NULL;
  return lp_keep(job, start, is_staged ? lp_to_form(job, x, LP_SIMPLIFIED) : x);
}

/* Such a power stands for Exp(exponent z), which is not that power of the number Exp(z). */
static bool is_phase(const lp_head *head) {
  return lp_head_is_exponential(head) && (head->traits & LP_HAS_COMPLEX) &&
         !lp_coef_is_integer(head->exponent);
}

const lp_expr *lp_rewrite_inside(lp_job *job, lp_rewriter *rewriter, lp_factor factor) {
  if (lp_failed(job))
    return NULL;
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_TENSOR)
    return lp_factor_expr(job, factor);
  if (is_phase(head))
    return lp_call(
        job, LP_EXP,
        lp_scale(job, lp_rewrite(job, rewriter, head->base->arguments[0]), head->exponent));
  if (head->kind == LP_HEAD_POWER)
    return lp_power(job, lp_rewrite(job, rewriter, lp_radicand(job, head)), head->exponent);
  const lp_expr *arguments[LP_MAX_ARGUMENTS] = {NULL};
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = lp_rewrite(job, rewriter, head->arguments[i]);
  if (head->kind == LP_HEAD_FUNCTION)
    return lp_function_expr(job, head->function, head->numbers, arguments, head->argument_count);
  const lp_expr *operand = lp_rewrite(job, rewriter, lp_factor_expr(job, lp_operand(factor)));
  return head->kind == LP_HEAD_LIE ? lp_lie_derivative(job, arguments[0], operand)
                                   : lp_apply_outer(job, factor, operand);
}

typedef struct bound_command {
  lp_scalar_command *run;
  const void *data;
} bound_command;

static const lp_expr *run_inside(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const bound_command *command = self->data;
  const lp_head *head = factor.head;
  if (head->tensor)
    return lp_factor_expr(job, factor);
  if (is_phase(head))
    return lp_call(
        job, LP_EXP,
        lp_scale(job, command->run(job, head->base->arguments[0], command->data), head->exponent));
  if (head->kind == LP_HEAD_POWER)
    return lp_power(job, command->run(job, lp_radicand(job, head), command->data), head->exponent);
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = command->run(job, head->arguments[i], command->data);
  return lp_function_expr(job, head->function, head->numbers, arguments, head->argument_count);
}

const lp_expr *lp_rewrite_arguments(lp_job *job, const lp_expr *x, lp_scalar_command *command,
                                    const void *data) {
  lp_rewriter rewriter = {.traits = LP_HAS_FUNCTION | LP_HAS_POWER,
                          .form = LP_SIMPLIFIED,
                          .replace = run_inside,
                          .data = &(bound_command){command, data}};
  return lp_rewrite(job, &rewriter, x);
}
