/* Reads an expression. No term is built before its indices and its weight have been checked. */
#include "algebra/product.h"
#include "base/meeting.h"
#include "geometry/numbered.h"
#include "storage/sections.h"
#include "term/spread.h"

typedef struct stored_sum {
  const lp_reader *reader;
  lp_coef weight;
  const lp_index *free;   /* in the file's order */
  lp_labelling labelling; /* of those, in this session's order */
  const lp_input *blocks;
} stored_sum;

/* What each label of a term still waits for. */
typedef struct links {
  unsigned count, waiting;
  struct link {
    uint8_t bundle;
    bool up, is_closed;
  } of[LP_MAX_SLOTS];
} links;

static void begin_links(links *self, const stored_sum *sum) {
  self->count = self->waiting = sum->labelling.free_count;
  for (unsigned i = 0; i < self->count; i++)
    self->of[i] = (struct link){sum->free[i].bundle, sum->free[i].up, false};
}

/* Whether the label may stand on this slot. Dummies are numbered as they appear. */
static bool add_link(links *self, unsigned label, lp_index slot) {
  struct link *link = &self->of[label];
  if (label == self->count) {
    *link = (struct link){slot.bundle, !slot.up, false};
    self->count++;
    self->waiting++;
    return true;
  }
  if (label > self->count || link->is_closed || link->bundle != slot.bundle || link->up != slot.up)
    return false;
  link->is_closed = true;
  self->waiting--;
  return true;
}

static void emit_term(lp_sink *sink, const stored_sum *sum, lp_input *in) {
  static const char field[] = "the indices of a term";
  lp_piece pieces[LP_MAX_FACTORS];
  uint16_t labels[LP_MAX_SLOTS];
  unsigned used = 0;
  links links;
  begin_links(&links, sum);
  bool vanishes = false;
  lp_coef weight = lp_small(0);
  lp_coef coef = lp_get_coef(sum->reader, in);
  size_t count = lp_get_number(in, LP_MAX_FACTORS, "the factors of a term");
  for (size_t f = 0; f < count; f++) {
    const lp_stored_factor *factor =
        lp_get_item(in, sum->reader->factors, sizeof *factor, "the factors of a term");
    if (!factor || !lp_expect(in, used + factor->open_count <= LP_MAX_SLOTS, field))
      return;
    pieces[f] = (lp_piece){factor->value, labels + used};
    vanishes |= !factor->value->count;
    weight = lp_coef_add(sink->job, weight, factor->weight);
    for (unsigned i = 0; i < factor->open_count; i++) {
      unsigned label = (unsigned)lp_get_number(in, LP_MAX_SLOTS - 1, field);
      if (!add_link(&links, label, factor->open[i]))
        lp_expect(in, false, field);
      labels[used++] = label < sink->free_count ? sum->labelling.labels[label] : (uint16_t)label;
    }
  }
  if (!lp_expect(in, !links.waiting, field) || vanishes ||
      !lp_expect(in, lp_coef_equal(weight, sum->weight), "the weight of a term"))
    return;
  lp_term term;
  lp_term_init(&term, sink->free_count);
  term.size.labels = links.count;
  lp_emit_product(sink, &term, coef, pieces, count);
}

static void emit_block(lp_sink *sink, size_t number, const void *data) {
  const stored_sum *sum = data;
  lp_input in = {sink->job, sum->blocks[number].next, sum->blocks[number].end};
  for (lp_mark mark = lp_job_mark(in.job); in.next < in.end && lp_tick(in.job);) {
    emit_term(sink, sum, &in);
    lp_job_rewind(in.job, mark);
  }
  lp_pass_block(sum->reader->contents, number);
}

static const lp_index_name *get_index_name(lp_input *in) {
  lp_input ahead = *in;
  const char *name = lp_get_string(&ahead);
  const lp_index_name *numbered = lp_failed(in->job) || lp_find_symbol(in->job->session, name)
                                      ? NULL
                                      : lp_numbered_index(in->job, name);
  if (!numbered)
    return lp_get_symbol(in, LP_INDEX_NAME);
  *in = ahead;
  return numbered;
}

static lp_index get_free_index(lp_input *in) {
  const lp_bundle *bundle = lp_get_bundle(in);
  const lp_index_name *name = lp_get_flag(in) ? get_index_name(in) : NULL;
  lp_index index = lp_fresh_index(in->job, bundle ? bundle->number : 0, lp_get_flag(in));
  if (name && bundle && name->bundle != bundle->number)
    lp_fail(in->job, LP_INVALID,
            "%s is an index of %s in the file, which conflicts with this session",
            name->symbol.name, bundle->symbol->name);
  index.id = name ? name->symbol.id : index.id;
  return index;
}

static bool get_free_indices(lp_input *in, stored_sum *sum) {
  unsigned count = (unsigned)lp_get_count(in, LP_MAX_SLOTS, "the free indices");
  lp_index *free = lp_scratch(in->job, count, sizeof *free);
  for (unsigned i = 0; free && i < count; i++)
    free[i] = get_free_index(in);
  sum->free = free;
  return !lp_failed(in->job) && lp_label_indices(in->job, &sum->labelling, free, count, NULL, 0) &&
         lp_expect(in, sum->labelling.free_count == count, "the free indices");
}

static const lp_expr *add_blocks(const stored_sum *sum, size_t count, lp_form form) {
  lp_job *job = sum->reader->job;
  const lp_cluster *cluster = lp_cluster_of(job);
  lp_expr model = {.form = form,
                   .epoch = job->session->epoch,
                   .free_count = sum->labelling.free_count,
                   .free = sum->labelling.free};
  if (cluster && count > 1 && count * LP_TERMS_PER_BLOCK >= cluster->threshold)
    return sum->reader->sum_on_cluster(job, &model,
                                       (lp_slices){count, LP_TERMS_PER_BLOCK, emit_block, sum});
  lp_sink *sink = lp_sink_open(job, model.free, model.free_count, form);
  lp_for_slices(sink, count, emit_block, sum);
  return lp_sink_close(job, sink);
}

void lp_read_expression(lp_reader *reader, lp_input *in) {
  static const lp_form forms[] = {[LP_STORED_AS_WRITTEN] = LP_AS_WRITTEN,
                                  [LP_STORED_CANONICAL] = LP_CANONICAL,
                                  [LP_STORED_SIMPLIFIED] = LP_SIMPLIFIED};
  lp_job *job = reader->job;
  lp_mark mark = lp_job_mark(job);
  lp_form form = forms[lp_get_number(in, LP_STORED_SIMPLIFIED, "the form of an expression")];
  stored_sum sum = {.reader = reader, .weight = lp_get_coef(reader, in)};
  if (!get_free_indices(in, &sum))
    return;
  size_t block_count = lp_get_count(in, SIZE_MAX, "the blocks of an expression");
  lp_input *blocks = lp_scratch(job, block_count, sizeof *blocks);
  for (size_t i = 0; blocks && i < block_count; i++) {
    blocks[i] = lp_get_block(in);
    lp_pass_block(reader->contents, i);
  }
  sum.blocks = blocks;
  const lp_expr *x = lp_keep(job, mark, add_blocks(&sum, block_count, form));
  lp_text_append(reader->expressions, &x, sizeof(lp_expr *));
}

const lp_expr *lp_get_spread_expression(const lp_reader *reader, lp_input *in) {
  const lp_expr *const *x =
      lp_get_item(in, reader->expressions, sizeof(lp_expr *), "a reference to an expression");
  return x ? *x : NULL;
}

const lp_expr *lp_get_expression(const lp_reader *reader, lp_input *in) {
  return lp_whole(in->job, lp_get_spread_expression(reader, in));
}
