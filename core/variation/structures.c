/* The tensor structures of an expression: its terms without their scalar factors. */
#include "algebra/sink.h"
#include "variation/vertex.h"

static bool has_free_index(const lp_term *term, unsigned first, unsigned rank) {
  for (unsigned i = 0; i < rank; i++)
    if (lp_label(term->slots[first + i]) < term->free_count)
      return true;
  return false;
}

static void emit_structure(lp_sink *sink, const lp_record *record, const void *data) {
  (void)data;
  lp_term term;
  lp_term structure;
  uint16_t piece_of[LP_MAX_FACTORS];
  bool is_open[LP_MAX_FACTORS] = {false};
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  lp_term_pieces(&term, piece_of);
  for (unsigned f = 0, first = 0; f < term.size.factors; first += term.heads[f++]->rank)
    is_open[piece_of[f]] |= has_free_index(&term, first, term.heads[f]->rank);
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *head = term.heads[f];
    piece_of[f] = is_open[piece_of[f]];
    if (piece_of[f] && head->rank > 1 && !lp_head_is_metric_or_delta(head) &&
        !lp_head_is(head, LP_EPSILON))
      lp_fail(
          sink->job, LP_INVALID,
          "cannot invert a vertex whose indices stand on %s%s: only vectors, metrics and volume "
          "forms may carry them",
          head->operand ? "a derivative of " : "", head->tensor->symbol.name);
  }
  lp_term_select(&structure, &term, piece_of, 1, true);
  lp_emit(sink, &structure, lp_small(1));
}

static void emit_bare(lp_sink *sink, const lp_record *record, const void *data) {
  (void)data;
  lp_emit_record(sink, record, lp_small(1));
}

static const lp_expr *for_terms(lp_job *job, const lp_expr *x, lp_term_visitor *visit) {
  if (lp_failed(job))
    return NULL;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, visit, NULL);
  return lp_sink_close(job, sink);
}

/* Each piece of a canonical term is canonical by itself, so no two structures cancel. */
const lp_expr *lp_structures_of(lp_job *job, const lp_expr *x) {
  return for_terms(job, for_terms(job, lp_to_form(job, x, LP_SIMPLIFIED), emit_structure),
                   emit_bare);
}
