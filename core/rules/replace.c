/* One pass of a list of rules. The terms in which a product matches are rebuilt one by one; all the
 * others go together through calculus/rewrite.h, which works out each different factor once. */

#include "algebra/sink.h"
#include "base/meeting.h"
#include "rules/replacer.h"
#include "scalar/divisor.h"
#include "scalar/value.h"
#include "term/spread.h"
#include "term/weight.h"

/* A term whose dummies have names. A factor that has been replaced has no head. */
typedef struct named_term {
  lp_term term;
  lp_factor factors[LP_MAX_FACTORS];
  lp_index indices[LP_MAX_SLOTS];
} named_term;

static void name_indices(lp_job *job, named_term *named, const lp_expr *x,
                         const lp_record *record) {
  const lp_term *term = &named->term;
  lp_term_unpack(job, &named->term, record, x->free_count);
  uint32_t first_dummy = LP_FRESH_INDEX + job->next_fresh_index;
  job->next_fresh_index += term->size.labels;
  for (unsigned f = 0, slot = 0; f < term->size.factors; f++) {
    named->factors[f] = (lp_factor){term->heads[f], named->indices + slot};
    for (unsigned i = 0; i < term->heads[f]->rank; i++, slot++) {
      unsigned label = lp_label(term->slots[slot]);
      named->indices[slot] =
          (lp_index){label < x->free_count ? x->free[label].id : first_dummy + label,
                     term->heads[f]->slots[i].bundle, lp_is_up(term->slots[slot])};
    }
  }
}

/* Takes the matched factors out, as often as the term holds them all. Returns how often. */
static int64_t divide_out(lp_job *job, named_term *named, const lp_term *pattern,
                          const lp_match *match) {
  int64_t times = pattern->size.slots ? 1 : INT64_MAX;
  for (unsigned f = 0; f < pattern->size.factors; f++) {
    int64_t held = lp_multiplicity(job, named->factors[match->factors[f]].head, pattern->heads[f]);
    times = held < times ? held : times;
  }
  for (unsigned f = 0; f < pattern->size.factors; f++) {
    const lp_head **head = &named->factors[match->factors[f]].head;
    lp_coef left =
        lp_coef_sub(job, (*head)->exponent, lp_coef_times(job, pattern->heads[f]->exponent, times));
    *head =
        lp_coef_is_zero(left) ? NULL : lp_head_power(job, (*head)->base, (*head)->negated, left);
  }
  return times;
}

/* What the matched factors differ by from the same with their derivatives in the pattern's order.
 */
static const lp_expr *reordering_terms(lp_job *job, const named_term *named, const lp_term *pattern,
                                       const lp_match *match) {
  const lp_expr *written = lp_constant(job, lp_small(1));
  const lp_expr *reordered = written;
  const uint8_t *sources = match->sources;
  for (unsigned f = 0; f < pattern->size.factors; sources += pattern->heads[f++]->rank) {
    lp_factor factor = named->factors[match->factors[f]];
    if (!factor.head->rank)
      factor.head =
          lp_head_power(job, factor.head->base, factor.head->negated, pattern->heads[f]->exponent);
    if (lp_failed(job))
      return NULL;
    const lp_expr *x = lp_factor_expr(job, factor);
    written = lp_mul(job, written, x);
    reordered = lp_mul(job, reordered, lp_sub(job, x, lp_reordering_terms(job, factor, sources)));
  }
  return lp_sub(job, written, reordered);
}

/* The same as take_product below, for a match that needs derivatives to be commuted. */
static const lp_expr *take_commuted(lp_job *job, lp_replacer *self, lp_ready_rule *rule,
                                    named_term *named) {
  lp_match match;
  const lp_term *pattern = &rule->pattern->term;
  if (!self->on_background || !(rule->rule.lhs->traits & LP_HAS_COVARIANT) ||
      !lp_match_product(job, &match, rule->pattern, named->factors, named->term.size.factors,
                        &(lp_commuting){.up_to_curvature = true}))
    return NULL;
  lp_note_use(self, rule);
  const lp_expr *commutators = reordering_terms(job, named, pattern, &match);
  divide_out(job, named, pattern, &match);
  return lp_add(job, lp_instance(job, rule->rule.rhs, &match), commutators);
}

/* Takes one match of a rule out of the term and returns its value, or NULL if there is none. */
static const lp_expr *take_product(lp_job *job, lp_replacer *self, lp_ready_rule *rule,
                                   named_term *named) {
  lp_match match;
  const lp_pattern *patterns[] = {rule->pattern, rule->inverse};
  for (unsigned i = 0; i < 2 && patterns[i]; i++) {
    if (!lp_match_product(job, &match, patterns[i], named->factors, named->term.size.factors,
                          &self->commuting))
      continue;
    lp_note_use(self, rule);
    int64_t times = divide_out(job, named, &patterns[i]->term, &match);
    const lp_expr *value = lp_instance(job, rule->rule.rhs, &match);
    if (i)
      return lp_power(job, lp_scale(job, lp_as_divisor(job, value), rule->inverse_coef),
                      lp_small(-times));
    return times == 1 ? value : lp_power(job, value, lp_small(times));
  }
  return take_commuted(job, self, rule, named);
}

/* The product of what the rules on products make of a term, or NULL if none matches. */
static const lp_expr *take_products(lp_job *job, lp_replacer *self, named_term *named) {
  const lp_expr *product = NULL;
  if (!self->products)
    return NULL;
  uint32_t keys[LP_MAX_FACTORS];
  for (unsigned f = 0; f < named->term.size.factors; f++)
    keys[f] = named->factors[f].head->base->id;
  size_t count = 0;
  const size_t *rules =
      lp_rules_within(job, self->products, keys, named->term.size.factors, &count);
  for (size_t i = 0; i < count && lp_tick(job); i++)
    for (const lp_expr *value = NULL;
         (value = take_product(job, self, &self->rules[rules[i]], named));)
      product = product ? lp_mul(job, product, value) : value;
  return product;
}

static const lp_expr *times_the_rest(lp_job *job, lp_replacer *self, const lp_expr *product,
                                     const named_term *named) {
  for (unsigned f = 0; f < named->term.size.factors; f++)
    if (named->factors[f].head)
      product = lp_mul(job, product,
                       lp_rewrite(job, &self->rewriter, lp_factor_expr(job, named->factors[f])));
  return product;
}

/* Adds the term to `rebuilt` if a rule needs that, and otherwise to `others`. */
static void sort_out(lp_replacer *self, named_term *named, const lp_record *record,
                     lp_sink *rebuilt, lp_sink *others) {
  lp_job *job = rebuilt->job;
  lp_coef coef = lp_record_coef(record);
  const lp_expr *scale = lp_replace_constants(job, self, coef);
  const lp_expr *product = take_products(job, self, named);
  if (!product && (!scale || lp_as_coef(scale, &coef))) {
    lp_emit_record(others, record, coef);
    return;
  }
  scale = scale ? scale : lp_constant(job, coef);
  product = times_the_rest(job, self, product ? lp_mul(job, scale, product) : scale, named);
  lp_emit_anew(rebuilt, product);
}

static const lp_expr *replace_each_term(lp_job *job, lp_replacer *self, const lp_expr *x) {
  named_term *named = lp_adopt(job, lp_allocate_raw(job, sizeof *named), lp_free);
  lp_sink *rebuilt = lp_sink_open(job, x->free, x->free_count, LP_AS_WRITTEN);
  lp_sink *others =
      lp_sink_open(job, x->free, x->free_count, x->form & LP_CANONICAL ? x->form : LP_AS_WRITTEN);
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x); lp_tick(job) && lp_next_term(&at);) {
    uint32_t first_fresh_index = job->next_fresh_index;
    name_indices(job, named, x, at.record);
    sort_out(self, named, at.record, rebuilt, others);
    job->next_fresh_index = first_fresh_index; /* the term's names are gone with it */
    lp_job_rewind(job, mark);
  }
  lp_emit_anew(rebuilt, lp_rewrite(job, &self->rewriter, lp_sink_close(job, others)));
  return lp_sink_close(job, rebuilt);
}

static void note_reordering(lp_replacer *self) {
  self->has_changed = true;
  self->used_fields |= self->flat_fields;
}

static const lp_expr *order_derivatives(lp_job *job, lp_replacer *self, const lp_expr *x) {
  if (lp_failed(job) || !self->commuting.flat_count || !(x->traits & LP_HAS_COVARIANT))
    return x;
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  const lp_expr *ordered = lp_order_flat_derivatives(job, &self->commuting, x);
  if (!lp_equal(job, x, ordered))
    note_reordering(self);
  return ordered;
}

const lp_expr *lp_replace_terms(lp_job *job, lp_replacer *self, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  bool by_terms = self->constants || (self->products && x->traits & self->rewriter.traits);
  x = by_terms ? replace_each_term(job, self, x) : lp_rewrite(job, &self->rewriter, x);
  if (self->constants || self->changes_weight)
    x = lp_of_one_weight(job, x);
  return lp_keep(job, mark, order_derivatives(job, self, x));
}

static const lp_expr *replace_part(lp_job *job, const lp_expr *part, void *replacer) {
  return lp_replace_terms(job, replacer, part);
}

const lp_expr *lp_replace_once(lp_job *job, lp_replacer *self, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  self->pass++;
  self->has_changed = false;
  const lp_expr *replaced =
      lp_map(job, lp_to_form(job, x, self->form), (lp_linear_map){replace_part, self, x});
  if (x->spread)
    lp_pool_flags(job, &self->has_changed, 1);
  if (replaced && self->has_changed)
    return lp_is_value(x) ? lp_normal_concrete(job, replaced) : lp_normal_value(job, replaced);
  return replaced ? x : NULL;
}
