/* The determinant is expanded along one row at a time, and the terms merge after each. */
#include "algebra/gdelta.h"

#include "algebra/algebra.h"
#include "algebra/product.h"
#include "geometry/define.h"

enum { ROWS, COLUMNS, MOST_ROWS = 64 };

static const char *const NAMES[] = {"GdeltaRows", "GdeltaColumns"};

static bool is_side(const lp_tensor *tensor, unsigned side) {
  return tensor && tensor->symbol.is_builtin && !strcmp(tensor->symbol.name, NAMES[side]);
}

static const lp_tensor *find_side(const lp_job *job, unsigned side, unsigned bundle,
                                  unsigned rank) {
  for (size_t id = job->session->symbol_count; id--;) {
    const lp_symbol *symbol = job->session->symbols[id];
    const lp_tensor *tensor = symbol->kind == LP_TENSOR ? (const lp_tensor *)symbol : NULL;
    if (is_side(tensor, side) && tensor->rank == rank && tensor->slots->bundle == bundle)
      return tensor;
  }
  return NULL;
}

static const lp_tensor *side_tensor(lp_job *job, unsigned side, uint8_t bundle, unsigned rank) {
  const lp_tensor *found = find_side(job, side, bundle, rank);
  if (found || lp_failed(job))
    return found;
  lp_index slots[MOST_ROWS];
  lp_permutation exchanges[MOST_ROWS];
  for (unsigned i = 0; i < rank; i++) {
    slots[i] = (lp_index){0, bundle, side == ROWS};
    exchanges[i] = lp_transposition(i, (i + 1) % rank, -1);
  }
  lp_tensor_spec spec = {.name = NAMES[side],
                         .rank = rank,
                         .slots = slots,
                         .generators = exchanges,
                         .generator_count = rank - 1};
  lp_definition definition = lp_definition_begin(job);
  lp_tensor *tensor = lp_tensor_new(job, LP_FIELD, "", &spec);
  if (tensor)
    tensor->symbol.is_builtin = true;
  return lp_definition_commit(job, definition) ? tensor : NULL;
}

static bool check_indices(lp_job *job, const lp_index *indices, size_t count) {
  if (!count || count % 2)
    lp_fail(job, LP_INVALID, "Gdelta needs an even number of indices, and at least two");
  lp_within_limit(job, count / 2, MOST_ROWS, "rows in Gdelta");
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    const lp_bundle *bundle = lp_bundle_of(job, indices[i]);
    if (indices[i].bundle != indices[0].bundle)
      lp_fail(job, LP_INVALID, "the indices %s and %s of Gdelta lie on different bundles",
              lp_describe_index(job, indices[0]), lp_describe_index(job, indices[i]));
    else if (!bundle->levi_civita && (indices[i].up == indices[0].up) != (i < count / 2))
      lp_fail(job, LP_INVALID,
              "%s has no metric, so Gdelta needs one half of its indices up and the other down",
              bundle->symbol->name);
  }
  lp_labelling names;
  return !lp_failed(job) && lp_label_indices(job, &names, indices, (unsigned)count, NULL, 0);
}

const lp_expr *lp_folded_gdelta(lp_job *job, const lp_index *indices, size_t count) {
  if (!check_indices(job, indices, count))
    return NULL;
  unsigned size = (unsigned)count / 2;
  if (lp_dimension_is_at_most(lp_bundle_of(job, indices[0]), (int64_t)size - 1))
    return lp_zero(job);
  const lp_expr *product = lp_constant(job, lp_small(1));
  for (unsigned side = ROWS; side <= COLUMNS; side++) {
    const lp_tensor *tensor = NULL;
    for (unsigned rank = 1; rank <= size; rank++)
      tensor = side_tensor(job, side, indices[0].bundle, rank);
    if (lp_failed(job))
      return NULL;
    const lp_index *half = (side == ROWS) == indices[0].up ? indices : indices + size;
    product = lp_mul(job, product,
                     lp_factor_expr(job, (lp_factor){lp_head_tensor(job, tensor, NULL), half}));
  }
  return product;
}

typedef struct step {
  unsigned size;
  const lp_bundle *bundle;
  const lp_head *minors[2]; /* NULL in the last step */
  const lp_head *delta, *metric;
} step;

/* A term without its determinant, and the slots of that. */
typedef struct opened {
  lp_term rest;
  lp_slot sides[2][MOST_ROWS];
} opened;

static void open_term(const lp_job *job, opened *self, const lp_record *record, unsigned free) {
  lp_term *term = &self->rest;
  lp_term_unpack(job, term, record, free);
  for (unsigned f = term->size.factors; f--;)
    for (unsigned side = ROWS; side <= COLUMNS; side++)
      if (is_side(term->heads[f]->tensor, side)) {
        memcpy(self->sides[side], term->slots + lp_term_first_slot(term, f),
               term->heads[f]->rank * sizeof(lp_slot));
        lp_term_replace(term, f, NULL, NULL);
        break;
      }
}

/* Emits the term with the cofactor of one entry, and with that entry unless it is traced. */
static void emit_cofactor(lp_sink *sink, const step *self, opened *x, const unsigned at[2],
                          lp_coef coef) {
  lp_extent before = x->rest.size;
  lp_slot entry[2];
  for (unsigned side = ROWS; side <= COLUMNS; side++) {
    lp_slot minor[MOST_ROWS];
    for (unsigned i = 0; i + 1 < self->size; i++)
      minor[i] = x->sides[side][i + (i >= at[side])];
    entry[side] = x->sides[side][at[side]];
    lp_term_append(sink->job, &x->rest, self->minors[side], minor);
  }
  if (entry[ROWS] != lp_mate(entry[COLUMNS]))
    lp_term_append(sink->job, &x->rest,
                   lp_is_up(entry[ROWS]) == lp_is_up(entry[COLUMNS]) ? self->metric : self->delta,
                   entry);
  if (!lp_failed(sink->job))
    lp_emit(sink, &x->rest, lp_coef_times(sink->job, coef, (at[ROWS] + at[COLUMNS]) % 2 ? -1 : 1));
  x->rest.size = before;
}

/* The trace over one row and one column of n is (dim − n + 1) times their cofactor. */
static void expand_row(lp_sink *sink, const lp_record *record, const void *data) {
  const step *self = data;
  lp_job *job = sink->job;
  lp_coef coef = lp_record_coef(record);
  opened x = {0};
  open_term(job, &x, record, sink->free_count);
  for (unsigned row = 0; row < self->size; row++)
    for (unsigned column = 0; column < self->size; column++)
      if (x.sides[ROWS][row] == lp_mate(x.sides[COLUMNS][column])) {
        lp_coef trace = lp_coef_sub(job, self->bundle->dimension, lp_small(self->size - 1));
        emit_cofactor(sink, self, &x, (unsigned[]){row, column}, lp_coef_mul(job, coef, trace));
        return;
      }
  for (unsigned column = 0; column < self->size; column++)
    emit_cofactor(sink, self, &x, (unsigned[]){0, column}, coef);
}

/* With k free rows and k free columns, no two of k! terms merge. */
static bool expect_terms(lp_job *job, const lp_expr *x, unsigned size) {
  opened first = {0};
  open_term(job, &first, lp_first_record(x), x->free_count);
  unsigned free[2] = {0};
  for (unsigned side = ROWS; side <= COLUMNS; side++)
    for (unsigned i = 0; i < size; i++)
      free[side] += lp_label(first.sides[side][i]) < x->free_count;
  double terms = 1;
  for (unsigned k = 2; k <= free[ROWS] && k <= free[COLUMNS]; k++)
    terms *= k;
  return lp_expect_raw_terms(job, terms, terms);
}

static const lp_tensor *rows_in(const lp_job *job, const lp_expr *x) {
  const lp_head *heads[LP_MAX_FACTORS];
  for (unsigned f = x && x->count ? lp_record_heads(job, lp_first_record(x), heads) : 0; f--;)
    if (is_side(heads[f]->tensor, ROWS))
      return heads[f]->tensor;
  return NULL;
}

const lp_expr *lp_unfold_gdelta(lp_job *job, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  uint32_t epoch = x->epoch;
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  for (const lp_tensor *rows; (rows = rows_in(job, x)) && expect_terms(job, x, rows->rank);) {
    step self = {.size = rows->rank, .bundle = lp_bundle_of(job, rows->slots[0])};
    for (unsigned side = ROWS; side <= COLUMNS && self.size > 1; side++)
      self.minors[side] =
          lp_head_tensor(job, find_side(job, side, self.bundle->number, self.size - 1), NULL);
    self.delta = lp_head_tensor(job, self.bundle->delta, NULL);
    if (self.bundle->levi_civita)
      self.metric = lp_head_tensor(job, lp_first_metric(self.bundle), NULL);
    lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
    lp_for_terms(sink, x, expand_row, &self);
    if ((x = lp_keep(job, mark, lp_sink_close(job, sink))))
      ((lp_expr *)x)->epoch = epoch; /* truncations since then are still to be applied */
  }
  return lp_failed(job) ? NULL : x;
}
