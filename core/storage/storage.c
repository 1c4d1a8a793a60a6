#include "storage/storage.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/meeting.h"
#include "rules/assume.h"
#include "rules/background.h"
#include "rules/constrained.h"
#include "storage/checkpoint.h"
#include "storage/file.h"
#include "storage/sections.h"

/* An interruption needs no such context. */
static void name_the_file(lp_job *job, const char *verb, const char *path) {
  char context[sizeof job->message];
  (void)snprintf(context, sizeof context, "cannot %s %.250s", verb, path);
  if (lp_failed(job) && job->status != LP_CANCELLED)
    lp_explain_failure(job, context);
}

static int compare_names(const void *x, const void *y) {
  return strcmp(((const lp_named_value *)x)->name, ((const lp_named_value *)y)->name);
}

void lp_sort_values(lp_named_value *values, size_t count) {
  qsort(values, count, sizeof *values, compare_names);
}

static void write_flat_metrics(lp_writer *writer) {
  const lp_session *session = writer->job->session;
  lp_text *body = lp_text_new(writer->job);
  for (size_t id = 0; body && id < session->symbol_count; id++) {
    const lp_connection *connection = (const lp_connection *)session->symbols[id];
    if (session->symbols[id]->kind == LP_CONNECTION &&
        lp_has_flat_metric(writer->job, connection)) {
      body->size = 0;
      lp_put_string(body, connection->symbol.name);
      lp_put_section(writer->file, "FLAT", body);
    }
  }
}

static void write_values(lp_writer *writer, const lp_named_value *values, size_t count) {
  lp_text *body = lp_text_new(writer->job);
  for (size_t i = 0; body && i < count; i++) {
    body->size = 0;
    lp_put_string(body, values[i].name);
    if (values[i].value)
      lp_put_number(body, lp_write_expression(writer, values[i].value));
    else
      lp_put_list(writer, body, &values[i]);
    lp_put_section(writer->file, values[i].value ? "NAME" : "LIST", body);
    for (size_t k = 0; values[i].assumed && k < writer->job->session->constrained_count; k++) {
      lp_constrained constrained = writer->job->session->constrained[k];
      body->size = 0;
      lp_put_string(body, constrained.field->name);
      if ((values[i].assumed & constrained.bit) && !constrained.field->is_removed)
        lp_put_section(writer->file, "ASSU", body);
    }
    lp_write_relied(writer, values[i].relied);
  }
}

bool lp_save(lp_job *job, const char *path, const lp_named_value *values, size_t count,
             bool keeps_assumptions) {
  lp_mark mark = lp_job_mark(job);
  lp_writer writer = {.job = job, .file = lp_text_new(job)};
  if (!writer.file || !(writer.spool = lp_spool_new(job, path)))
    return false;
  lp_begin_frame(writer.file);
  lp_write_definitions(&writer);
  write_flat_metrics(&writer);
  lp_write_signs(&writer);
  lp_write_components(&writer);
  write_values(&writer, values, count);
  if (keeps_assumptions)
    lp_write_assumptions(&writer);
  lp_set_clear(&writer.coefs, lp_free_numbered_coef);
  lp_set_clear(&writer.factors, lp_free);
  lp_set_clear(&writer.arguments, lp_free);
  if (lp_agree(job, LP_TO_USE_A_FILE) && lp_is_first_rank(job))
    lp_write_frame(job, path, writer.file, writer.spool);
  lp_job_rewind(job, mark);
  lp_agree(job, LP_TO_COMMIT);
  name_the_file(job, "save", path);
  return !lp_failed(job);
}

static void add_value(lp_reader *reader, lp_input *in, lp_named_value named) {
  const lp_named_value *earlier = (const lp_named_value *)reader->values->bytes;
  size_t count = reader->values->size / sizeof *earlier;
  lp_expect(in, !count || compare_names(&earlier[count - 1], &named) < 0, "the order of the names");
  lp_text_append(reader->values, &named, sizeof named);
}

static void read_value(lp_reader *reader, lp_input *in) {
  lp_named_value named = {.name = lp_get_string(in)};
  named.value = lp_get_spread_expression(reader, in);
  lp_expect_named_indices(in, named.value);
  add_value(reader, in, named);
}

static void read_list(lp_reader *reader, lp_input *in) {
  lp_named_value named = {.name = lp_get_string(in)};
  lp_get_list(reader, in, &named);
  add_value(reader, in, named);
}

static void read_assumed(lp_reader *reader, lp_input *in) {
  lp_text *values = reader->values;
  const char *name = lp_get_string(in);
  const lp_symbol *field = lp_failed(in->job) ? NULL : lp_find_symbol(in->job->session, name);
  bool is_field = field && (field->kind == LP_TENSOR || field->kind == LP_CONNECTION);
  if (lp_expect(in, is_field && values->size, "the field of an assumption"))
    ((lp_named_value *)(values->bytes + values->size))[-1].assumed |= lp_constrain(in->job, field);
}

/* A metric that the session has already is never made flat behind the user's back. */
static void read_flat_metric(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const lp_connection *connection = lp_get_symbol(in, LP_CONNECTION);
  if (!lp_expect(in, connection && lp_is_levi_civita(connection), "a flat metric") || !connection ||
      lp_has_flat_metric(job, connection))
    return;
  if (connection->symbol.id < reader->known_symbols)
    lp_fail(job, LP_INVALID, "the metric of %s is flat in the file, but not in this session",
            connection->symbol.name);
  else
    lp_assume(job, lp_flat_rules(job, connection), true);
}

static const struct {
  const char *tag;
  lp_section_reader *read;
} SECTIONS[] = {
    {"FACT", lp_read_factor},   {"COEF", lp_read_coef},         {"EXPR", lp_read_expression},
    {"NAME", read_value},       {"CNST", lp_read_constant},     {"FUNC", lp_read_function},
    {"MANI", lp_read_manifold}, {"METR", lp_read_metric},       {"COVD", lp_read_connection},
    {"TENS", lp_read_tensor},   {"PERT", lp_read_perturbation}, {"TRNC", lp_read_truncation},
    {"GAUG", lp_read_gauge},    {"FLAT", read_flat_metric},     {"ASSU", read_assumed},
    {"CHRT", lp_read_chart},    {"COMP", lp_read_components},   {"LIST", read_list},
    {"BNDL", lp_read_bundle},   {"PARM", lp_read_parameter},    {"CMET", lp_read_constant_metric},
    {"TRNE", lp_read_bounds},   {"SIGN", lp_read_sign},         {"RELY", lp_read_relied},
    {"REAL", lp_read_real},     {"GIVN", lp_read_assumptions}};

static bool is_between(uint8_t character, char first, char last) {
  return character >= first && character <= last;
}

/* A section that is not known may be skipped if its tag begins with a small letter. */
static void read_section(lp_reader *reader, const uint8_t tag[LP_TAG_SIZE], lp_input *body) {
  for (size_t i = 0; i < sizeof SECTIONS / sizeof *SECTIONS; i++)
    if (!memcmp(tag, SECTIONS[i].tag, LP_TAG_SIZE)) {
      SECTIONS[i].read(reader, body);
      lp_expect(body, body->next == body->end, "the size of a section");
      return;
    }
  for (size_t i = 0; i < LP_TAG_SIZE; i++)
    lp_expect(body, is_between(tag[i], 'a', 'z') || is_between(tag[i], 'A', 'Z'), "a tag");
  if (!is_between(tag[0], 'a', 'z'))
    lp_fail(reader->job, LP_INVALID, "the file needs a newer LuaPert, for its section %.4s", tag);
}

static const lp_text *read_values(lp_job *job, const char *path,
                                  lp_slice_summation *sum_on_cluster) {
  const lp_contents *contents = lp_read_file(job, path);
  lp_input in = lp_open_frame(job, contents);
  lp_reader reader = {job,
                      lp_text_new(job),
                      lp_text_new(job),
                      lp_text_new(job),
                      lp_text_new(job),
                      job->session->symbol_count,
                      contents,
                      sum_on_cluster};
  while (in.next != in.end && lp_tick(job)) {
    lp_input tag = lp_get_bytes(&in, LP_TAG_SIZE);
    lp_input body = lp_get_block(&in);
    if (!lp_failed(job))
      read_section(&reader, tag.next, &body);
  }
  return lp_agree(job, LP_TO_COMMIT) ? reader.values : NULL;
}

const lp_named_value *lp_load(lp_job *job, const char *path, size_t *count,
                              lp_slice_summation *sum_on_cluster) {
  const lp_checkpoint *checkpoint = lp_checkpoint_new(job);
  if (!checkpoint)
    return NULL;
  const lp_text *values = read_values(job, path, sum_on_cluster);
  if (!values) {
    lp_roll_back(job, checkpoint);
    name_the_file(job, "load", path);
    return NULL;
  }
  *count = values->size / sizeof(lp_named_value);
  return (const lp_named_value *)values->bytes;
}
