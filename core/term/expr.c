#include "term/expr.h"

#include "number/polynomial.h"
#include "term/spread.h"

static void release_coefficients(lp_span span) {
  for (size_t at = 0; at < span.used; at += lp_record_size((const lp_record *)(span.bytes + at)))
    lp_coef_release(lp_record_coef((const lp_record *)(span.bytes + at)));
}

void lp_span_free(lp_runtime *runtime, lp_span span, bool holds_pointers) {
  if (holds_pointers)
    release_coefficients(span);
  if (span.capacity)
    lp_pages_give_back(&runtime->pages, span.bytes, span.capacity);
}

const lp_expr *lp_expr_retain(const lp_expr *x) {
  if (x)
    atomic_fetch_add_explicit(&((lp_expr *)x)->references, 1, memory_order_relaxed);
  return x;
}

static void release(void *object) {
  lp_expr *x = object;
  if (!x || atomic_fetch_sub_explicit(&x->references, 1, memory_order_acq_rel) > 1)
    return;
  for (size_t i = 0; i < x->span_count; i++)
    lp_span_free(x->runtime, x->spans[i], x->holds_pointers);
  if (x->spread)
    x->spread->destroy(x->spread);
  for (unsigned i = 0; x->recipe && i < x->recipe->count; i++)
    release((void *)x->recipe->operands[i]);
  lp_free(x->recipe);
  lp_free(x->sorted);
  lp_free(x);
}

void lp_expr_release(const lp_expr *x) {
  release((void *)x);
}

const lp_expr *lp_expr_adopt(lp_job *job, const lp_expr *x) {
  return lp_adopt(job, (void *)x, release);
}

const lp_expr *lp_keep(lp_job *job, lp_mark mark, const lp_expr *x) {
  x = lp_failed(job) ? NULL : lp_expr_retain(x);
  lp_job_rewind(job, mark);
  return lp_expr_adopt(job, x);
}

size_t lp_expr_bytes(const lp_expr *x) {
  size_t bytes = sizeof *x + (x->sorted ? x->count * sizeof(lp_record *) : 0);
  for (size_t i = 0; i < x->span_count; i++)
    bytes += x->spans[i].capacity ? x->spans[i].capacity : x->spans[i].used;
  return bytes;
}

/* A few terms go into the expression's own allocation, rather than hold on to a whole block. */
static bool is_copied(lp_span span) {
  return !span.capacity || span.used < LP_SMALLEST_BLOCK / 2;
}

const lp_expr *lp_expr_new(lp_job *job, const lp_expr *model, const lp_span *spans, size_t count) {
  unsigned free_count = model->count ? model->free_count : 0;
  size_t copied_bytes = 0;
  for (size_t i = 0; i < count; i++)
    copied_bytes += is_copied(spans[i]) ? spans[i].used : 0;
  lp_expr *x = lp_allocate_raw(job, sizeof *x + count * sizeof *spans +
                                        free_count * sizeof(lp_index) + copied_bytes);
  if (!x) {
    for (size_t i = 0; i < count; i++)
      lp_span_free(job->runtime, spans[i], model->holds_pointers);
    return NULL;
  }
  lp_span *own_spans = (lp_span *)(x + 1);
  lp_index *free_indices = (lp_index *)(own_spans + count);
  *x = (lp_expr){.references = 1,
                 .runtime = job->runtime,
                 .count = model->count,
                 .form = model->count ? model->form : LP_SIMPLIFIED,
                 .epoch = model->epoch,
                 .needs = model->needs,
                 .traits = model->traits,
                 .free_count = free_count,
                 .free = free_indices,
                 .span_count = count,
                 .spans = own_spans,
                 .holds_pointers = model->holds_pointers};
  for (unsigned i = 0; i < free_count; i++)
    free_indices[i] = model->free[i];
  uint8_t *copy = (uint8_t *)(free_indices + free_count);
  for (size_t i = 0; i < count; i++) {
    own_spans[i] = spans[i];
    if (is_copied(spans[i])) {
      own_spans[i] = (lp_span){memcpy(copy, spans[i].bytes, spans[i].used), spans[i].used, 0};
      copy += spans[i].used;
      lp_span_free(job->runtime, spans[i], false);
    }
  }
  return lp_expr_adopt(job, x);
}

lp_coef lp_first_term(const lp_job *job, lp_term *term, const lp_expr *x) {
  lp_cursor at = lp_terms_of(x);
  lp_term_init(term, x->free_count);
  if (!lp_next_term(&at))
    return lp_small(0);
  lp_term_unpack(job, term, at.record, x->free_count);
  return lp_record_coef(at.record);
}

/* Never inlined, since recursive callers must not have a term in each frame. */
__attribute__((noinline)) const lp_head *lp_sole_head(const lp_job *job, const lp_expr *x) {
  lp_term term;
  bool is_sole =
      x->count == 1 && lp_coef_is(lp_first_term(job, &term, x), 1) && term.size.factors == 1;
  return is_sole ? term.heads[0] : NULL;
}

bool lp_as_coef(const lp_expr *x, lp_coef *value) {
  lp_cursor at = lp_terms_of(x);
  if (x->count > 1 || (lp_next_term(&at) && lp_record_key_size(at.record) > 1))
    return false;
  *value = at.record ? lp_record_coef(at.record) : lp_small(0);
  return true;
}

bool lp_as_constant(const lp_expr *x, uint32_t *constant) {
  lp_coef value;
  return lp_as_coef(x, &value) && lp_coef_as_constant(value, constant);
}

lp_coef lp_weight_of(lp_job *job, const lp_expr *x) {
  lp_coef weight = lp_small(0);
  if (lp_failed(job) || !(x->traits & LP_HAS_WEIGHT))
    return weight;
  lp_term term;
  lp_first_term(job, &term, x);
  for (unsigned f = 0; f < term.size.factors; f++)
    weight = lp_coef_add(job, weight, term.heads[f]->weight);
  return weight;
}

bool lp_same_free_indices(const lp_expr *x, const lp_expr *y) {
  if (x->free_count != y->free_count)
    return false;
  for (unsigned i = 0; i < x->free_count; i++)
    if (x->free[i].id != y->free[i].id || x->free[i].up != y->free[i].up ||
        x->free[i].bundle != y->free[i].bundle)
      return false;
  return true;
}

const lp_expr *lp_expr_of_record(lp_job *job, const lp_expr *x, const lp_record *record) {
  if (lp_failed(job))
    return NULL;
  lp_summary summary = {0};
  lp_summarise_record(job, &summary, record);
  lp_expr model = {.count = 1,
                   .form = x->form,
                   .epoch = x->epoch,
                   .needs = summary.needs,
                   .traits = summary.traits,
                   .free_count = x->free_count,
                   .free = x->free,
                   .holds_pointers = lp_coef_is_pointer(lp_coef_retain(lp_record_coef(record)))};
  return lp_expr_new(job, &model,
                     &(lp_span){(uint8_t *)record, (uint32_t)lp_record_size(record), 0}, 1);
}

bool lp_coef_holds_complex(const lp_job *job, lp_coef x) {
  const lp_session *session = job->session;
  if (!session->has_complex_constants || lp_coef_is_rational(x))
    return false;
  for (uint32_t id = 0; id < session->symbol_count; id++)
    if (session->symbols[id]->conjugate && lp_coef_holds(x, id))
      return true;
  return false;
}

bool lp_holds_complex(const lp_job *job, const lp_expr *x) {
  if (!(x->traits & LP_HAS_COMPLEX) && !job->session->has_complex_constants)
    return false;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    if (lp_coef_holds_complex(job, lp_record_coef(at.record)))
      return true;
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (term.heads[f]->traits & LP_HAS_COMPLEX)
        return true;
  }
  return false;
}
