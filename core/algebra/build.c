/* Builds expressions of a single term, and gives free indices other names. */
#include "algebra/algebra.h"
#include "algebra/product.h"

const lp_expr *lp_constant(lp_job *job, lp_coef value) {
  if (lp_failed(job))
    return NULL;
  uint8_t record[sizeof value + 1] = {0};
  lp_record_set_coef((lp_record *)record, lp_coef_retain(value));
  lp_expr model = {.count = !lp_coef_is_zero(value),
                   .form = LP_SIMPLIFIED,
                   .epoch = job->session->epoch,
                   .holds_pointers = lp_coef_is_pointer(value)};
  return lp_expr_new(job, &model, &(lp_span){record, sizeof record, 0}, model.count);
}

const lp_expr *lp_zero(lp_job *job) {
  return lp_constant(job, lp_small(0));
}

const lp_expr *lp_term_expr(lp_job *job, const lp_term *term, lp_coef coef, lp_form form) {
  lp_sink *sink = lp_sink_open(job, NULL, 0, form);
  if (sink)
    lp_emit(sink, term, coef);
  return lp_sink_close(job, sink);
}

const lp_expr *lp_open_term_expr(lp_job *job, const lp_term *term, const lp_index *free,
                                 lp_form form) {
  lp_sink *sink = lp_sink_open(job, free, term->free_count, form);
  if (sink)
    lp_emit(sink, term, lp_small(1));
  return lp_sink_close(job, sink);
}

const lp_expr *lp_factor_expr(lp_job *job, lp_factor factor) {
  lp_mark mark = lp_job_mark(job);
  lp_labelling names;
  if (lp_failed(job) || !lp_label_indices(job, &names, factor.indices, factor.head->rank, NULL, 0))
    return NULL;
  lp_slot slots[LP_MAX_RANK];
  for (unsigned i = 0; i < factor.head->rank; i++)
    slots[i] = lp_slot_of(names.labels[i], factor.indices[i].up);
  lp_term term;
  lp_term_init_labelled(&term, &names);
  lp_sink *sink = lp_sink_open(job, names.free, names.free_count, LP_AS_WRITTEN);
  if (sink && lp_term_append(job, &term, factor.head, slots))
    lp_emit(sink, &term, lp_small(1));
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

static bool check_slots(lp_job *job, const lp_tensor *tensor, const lp_index *indices) {
  const char *name = tensor->symbol.name;
  for (unsigned i = 0; i < tensor->rank && !lp_failed(job); i++) {
    const lp_bundle *bundle = lp_bundle_of(job, tensor->slots[i]);
    if (indices[i].bundle != bundle->number)
      lp_fail(job, LP_INVALID, "%s is an index of %s, but slot %u of %s lies on %s",
              lp_describe_index(job, indices[i]), lp_bundle_of(job, indices[i])->symbol->name,
              i + 1, name, bundle->symbol->name);
    else if (indices[i].up != tensor->slots[i].up && !bundle->levi_civita &&
             tensor->role != LP_DELTA)
      lp_fail(job, LP_INVALID, "%s has no metric to %s the index %s of %s", bundle->symbol->name,
              indices[i].up ? "raise" : "lower", lp_describe_index(job, indices[i]), name);
  }
  return !lp_failed(job);
}

/* Fails for a tensor that does not exist. */
static bool is_zero_tensor(lp_job *job, const lp_tensor *tensor, const int32_t *labels) {
  const char *name = tensor->symbol.name;
  if (tensor->role == LP_EPSILON && !tensor->rank)
    lp_fail(job, LP_INVALID, "%s needs a numeric dimension of at most %d", name, LP_MAX_RANK);
  if (tensor->role == LP_SCHOUTEN && lp_dimension_is_at_most(tensor->connection->bundle, 2))
    lp_fail(job, LP_INVALID, "%s is not defined in fewer than 3 dimensions", name);
  if (tensor->role != LP_PERTURBATION)
    return tensor->role == LP_WEYL && lp_dimension_is_at_most(tensor->connection->bundle, 3);
  if (lp_is_wildcard(labels[0]))
    return !lp_within_limit(job, (size_t)lp_wildcard_shift(labels[0]), LP_MAX_ORDER,
                            "in the order of a perturbation");
  if (labels[0] < 0 && !lp_is_mixed_label(job->session, labels[0]))
    return !lp_fail(job, LP_INVALID, "the order of %s cannot be %d", name, labels[0]);
  if (labels[0] > LP_MAX_ORDER)
    return (unsigned)labels[0] > tensor->highest_order ||
           !lp_within_limit(job, (size_t)labels[0], LP_MAX_ORDER, "in the order of a perturbation");
  lp_order order = lp_label_order(labels[0]);
  return !lp_check_order(job, order) || lp_is_truncated(tensor, order);
}

const lp_expr *lp_tensor_expr(lp_job *job, const lp_tensor *tensor, const int32_t *labels,
                              const lp_index *indices) {
  if (lp_failed(job) || !check_slots(job, tensor, indices))
    return NULL;
  if (tensor->role == LP_DELTA && indices[0].up == indices[1].up)
    return lp_metric(job, indices[0], indices[1]);
  if (tensor->role == LP_PERTURBATION && labels[0] == 0)
    return lp_tensor_expr(job, tensor->background, labels + 1, indices);
  lp_labelling names; /* a repeated index is an error even where the tensor vanishes */
  if (is_zero_tensor(job, tensor, labels))
    return lp_label_indices(job, &names, indices, tensor->rank, NULL, 0) ? lp_zero(job) : NULL;
  return lp_factor_expr(job, (lp_factor){lp_head_tensor(job, tensor, labels), indices});
}

const lp_expr *lp_metric(lp_job *job, lp_index first, lp_index second) {
  const lp_bundle *bundle = lp_bundle_of(job, first);
  const lp_index indices[] = {first, second};
  if (first.up == second.up && !bundle->levi_civita)
    return lp_fail(job, LP_INVALID, "%s has no metric to %s the index %s", bundle->symbol->name,
                   first.up ? "raise" : "lower", lp_describe_index(job, first));
  const lp_tensor *tensor =
      first.up == second.up ? bundle->levi_civita->tensors[LP_METRIC] : bundle->delta;
  return lp_factor_expr(job, (lp_factor){lp_head_tensor(job, tensor, NULL), indices});
}

const lp_expr *lp_rename_free(lp_job *job, const lp_expr *x, const lp_index *names) {
  lp_mark mark = lp_job_mark(job);
  lp_index *renamed = lp_failed(job) ? NULL : lp_scratch(job, x->free_count, sizeof *renamed);
  if (!renamed)
    return NULL;
  for (unsigned i = 0; i < x->free_count; i++)
    renamed[i] = lp_placed(names[i], x->free[i].up);
  lp_labelling labelling;
  if (!lp_label_indices(job, &labelling, renamed, x->free_count, NULL, 0))
    return NULL;
  lp_term term;
  lp_term_init_labelled(&term, &labelling);
  lp_sink *sink = lp_sink_open(job, labelling.free, labelling.free_count,
                               x->form & LP_CANONICAL ? x->form : LP_AS_WRITTEN);
  lp_emit_product(sink, &term, lp_small(1), &(lp_piece){x, labelling.labels}, 1);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

const lp_expr *lp_place_free(lp_job *job, const lp_expr *x, const lp_index *names) {
  lp_mark mark = lp_job_mark(job);
  lp_index *inner = lp_failed(job) ? NULL : lp_scratch(job, x->free_count, sizeof *inner);
  if (!inner)
    return NULL;
  const lp_expr *metrics = lp_constant(job, lp_small(1));
  for (unsigned i = 0; i < x->free_count; i++) {
    inner[i] = names[i];
    if (names[i].up != x->free[i].up) {
      inner[i] = lp_fresh_index(job, names[i].bundle, x->free[i].up);
      metrics = lp_mul(job, metrics, lp_metric(job, names[i], lp_opposite(inner[i])));
    }
  }
  return lp_keep(job, mark, lp_mul(job, metrics, lp_rename_free(job, x, inner)));
}
