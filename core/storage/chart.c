/* Charts, and the components that have been given in them. Loading only ever adds components, so
 * that a checkpoint can take them back. */
#include "components/components.h"
#include "geometry/define.h"
#include "scalar/value.h"
#include "storage/sections.h"

void lp_put_chart(lp_text *out, const lp_chart *chart) {
  lp_put_string(out, chart->symbol.name);
  lp_put_string(out, chart->manifold->symbol.name);
  lp_put_number(out, chart->dimension);
  for (unsigned i = 0; i < chart->dimension; i++)
    lp_put_string(out, chart->coordinates[i]->symbol.name);
}

void lp_read_chart(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const char *name = lp_get_string(in);
  const lp_manifold *manifold = lp_get_symbol(in, LP_MANIFOLD);
  const char *coordinates[LP_MAX_COORDINATES];
  size_t count = lp_get_count(in, LP_MAX_COORDINATES, "the coordinates of a chart");
  for (size_t i = 0; i < count; i++)
    coordinates[i] = lp_get_string(in);
  const lp_chart *old = lp_existing_symbol(job, name, LP_CHART);
  if (!old) {
    if (!lp_failed(job))
      lp_define_chart(job, name, manifold, coordinates, count);
    return;
  }
  lp_check_agreement(job, name, lp_chart_difference(old, manifold, coordinates, count));
}

static void write_given(lp_writer *writer, const lp_chart *chart, const lp_given *given) {
  lp_text *body = lp_text_new(writer->job);
  if (!body)
    return;
  const lp_head *head = given->head;
  lp_put_string(body, chart->symbol.name);
  lp_put_string(body, head->tensor->symbol.name);
  for (unsigned i = 0; i < head->number_count; i++)
    lp_put_number(body, lp_zigzag(head->numbers[i]));
  for (unsigned i = 0; i < head->rank; i++)
    lp_put_number(body, given->positions[i] == 'u');
  lp_put_number(body, given->count);
  for (size_t i = 0; i < given->count; i++)
    lp_put_number(body, lp_write_expression(writer, given->values[i]));
  lp_put_section(writer->file, "COMP", body);
}

void lp_write_components(lp_writer *writer) {
  const lp_session *session = writer->job->session;
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_chart *chart = (const lp_chart *)session->symbols[id];
    for (size_t i = 0; session->symbols[id]->kind == LP_CHART && !chart->symbol.is_removed &&
                       lp_given_components(chart, i);
         i++)
      write_given(writer, chart, lp_given_components(chart, i));
  }
}

/* The head is NULL if a truncation has made the tensor zero. */
static lp_factor get_tensor(lp_input *in, const lp_tensor *tensor, lp_index *indices) {
  lp_job *job = in->job;
  int32_t labels[LP_MAX_LABELS] = {0};
  lp_get_labels(in, tensor, labels);
  for (unsigned i = 0; i < tensor->rank; i++)
    indices[i] = lp_fresh_index(job, tensor->slots[i].bundle, lp_get_flag(in));
  const lp_expr *x = lp_tensor_expr(job, tensor, labels, indices);
  if (!x || !x->count)
    return (lp_factor){0};
  const lp_head *head = lp_sole_tensor(job, x).head;
  bool is_bare = head && head->tensor == tensor && !(head->traits & LP_HAS_WILDCARD);
  return (lp_factor){lp_expect(in, is_bare, "the tensor of some components") ? head : NULL,
                     indices};
}

static const lp_expr **get_values(const lp_reader *reader, lp_input *in, size_t expected) {
  static const char field[] = "the components of a tensor";
  size_t count = lp_get_count(in, expected, field);
  const lp_expr **values = lp_expect(in, count == expected, field)
                               ? lp_scratch(in->job, count, sizeof(lp_expr *))
                               : NULL;
  for (size_t i = 0; values && i < count && lp_tick(in->job); i++) {
    const lp_expr *x = values[i] = lp_get_expression(reader, in);
    lp_expect(in, x && !x->free_count && lp_are_concrete(x->traits), field);
  }
  return lp_failed(in->job) ? NULL : values;
}

static bool are_same(lp_job *job, const lp_given *given, lp_factor tensor,
                     const lp_expr *const *values) {
  bool same = true;
  for (unsigned i = 0; i < tensor.head->rank; i++)
    same &= tensor.indices[i].up == (given->positions[i] == 'u');
  for (size_t i = 0; same && i < given->count; i++) {
    const lp_expr *difference = lp_normal_concrete(
        job, lp_to_form(job, lp_sub(job, given->values[i], values[i]), LP_SIMPLIFIED));
    same = difference && !difference->count;
  }
  return same;
}

void lp_read_components(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const lp_chart *chart = lp_get_symbol(in, LP_CHART);
  const lp_tensor *symbol = lp_get_symbol(in, LP_TENSOR);
  if (lp_failed(job))
    return;
  lp_index indices[LP_MAX_RANK];
  lp_factor tensor = get_tensor(in, symbol, indices);
  const lp_expr **values =
      get_values(reader, in, lp_count_components(job, chart, symbol->slots, symbol->rank));
  if (!values || !tensor.head)
    return;
  const lp_given *old = NULL;
  for (size_t i = 0; (old = lp_given_components(chart, i)) && old->head != tensor.head;)
    i++;
  if (!old)
    lp_set_components(job, chart, tensor, values);
  else if (!are_same(job, old, tensor, values))
    lp_fail(job, LP_INVALID,
            "the components of %s in the chart %s differ between the file and this session",
            symbol->symbol.name, chart->symbol.name);
}
