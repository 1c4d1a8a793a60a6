/* A parcel is its records, then the definitions that they need, and then a trailer. A coefficient
 * that is a pointer is replaced by the number of its definition in the parcel. */
#include "cluster/wire.h"

#include "storage/sections.h"
#include "term/store.h"

enum { DEFINES_COEF, DEFINES_HEAD };

typedef struct trailer {
  size_t term_count, term_bytes;
} trailer;

struct lp_encoder {
  lp_job *job;
  lp_text *terms, *definitions;
  size_t term_count;
  lp_set coefs;
  lp_known_heads heads;
};

struct lp_decoder {
  const lp_head **heads; /* by the sender's id */
  size_t capacity;
  bool has_other_ids;
  lp_text *coefs;
};

/* Makes sure of an item in an array that grows, and zeroes the new ones. */
static void *reach(lp_job *job, void *array, size_t *capacity, size_t item, size_t size) {
  size_t before = *capacity;
  char *grown = lp_grow(job, array, capacity, item + 1, size);
  if (grown)
    memset(grown + before * size, 0, (*capacity - before) * size);
  return grown ? grown : array;
}

/* Sending. */

static void free_encoder(void *object) {
  lp_encoder *self = object;
  lp_set_clear(&self->coefs, lp_free_numbered_coef);
  lp_free(self->heads.is_known);
  lp_free(self);
}

lp_encoder *lp_encoder_new(lp_job *job) {
  lp_encoder *self = lp_adopt(job, lp_allocate(job, 1, sizeof *self), free_encoder);
  if (self)
    *self = (lp_encoder){.job = job, .terms = lp_text_new(job), .definitions = lp_text_new(job)};
  return lp_failed(job) ? NULL : self;
}

const lp_known_heads *lp_heads_sent(const lp_encoder *self) {
  return &self->heads;
}

/* Returns the word that stands for it. */
static lp_coef define_coef(lp_encoder *self, lp_coef x) {
  if (!lp_coef_is_pointer(x))
    return x;
  size_t known = self->coefs.count;
  size_t number = lp_number_coef(self->job, &self->coefs, x);
  if (number == known) {
    lp_put_number(self->definitions, DEFINES_COEF);
    lp_put_quotient(self->definitions, x);
  }
  return (lp_coef){(int64_t)number * LP_COEF_UNIT + LP_COEF_POINTER};
}

static void define_head(lp_encoder *self, const lp_head *head);

static void define_heads(lp_encoder *self, const lp_record *record) {
  const lp_head *heads[LP_MAX_FACTORS];
  for (unsigned f = 0, count = lp_record_heads(self->job, record, heads); f < count; f++)
    if (!lp_knows_head(&self->heads, heads[f]))
      define_head(self, heads[f]);
}

static void put_record(lp_encoder *self, lp_text *out, const lp_record *record) {
  lp_coef coef = define_coef(self, lp_record_coef(record));
  size_t size = lp_record_size(record);
  char *place =
      out->size + size < out->capacity ? out->bytes + out->size : lp_text_reserve(out, size);
  if (place) {
    lp_record_set_coef(memcpy(place, record, size), coef);
    out->size += size;
  }
}

static void put_argument(lp_encoder *self, const lp_expr *x) {
  lp_text *out = self->definitions;
  lp_put_number(out, x->form);
  lp_put_block(out, x->free, x->free_count * sizeof *x->free);
  lp_put_number(out, x->count);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
    put_record(self, out, at.record);
}

static uint32_t symbol_of(const lp_head *head) {
  if (head->kind == LP_HEAD_TENSOR)
    return head->tensor->symbol.id;
  if (head->function)
    return head->function->symbol.id;
  if (head->parameter)
    return head->parameter->symbol.id;
  return head->connection ? head->connection->symbol.id : 0;
}

static void define_head(lp_encoder *self, const lp_head *head) {
  lp_known_heads *known = &self->heads;
  known->is_known = reach(self->job, known->is_known, &known->capacity, head->id, sizeof(bool));
  if (lp_failed(self->job) || lp_knows_head(known, head))
    return;
  known->is_known[head->id] = true;
  if (head->operand)
    define_head(self, head->operand);
  for (unsigned i = 0; i < head->argument_count; i++)
    for (lp_cursor at = lp_terms_of(head->arguments[i]); lp_next_term(&at);) {
      define_heads(self, at.record);
      define_coef(self, lp_record_coef(at.record));
    }
  uint64_t fields[] = {DEFINES_HEAD,
                       head->id,
                       head->key,
                       head->kind,
                       symbol_of(head),
                       head->operand ? head->operand->id : 0,
                       lp_order_code(head->order),
                       head->negated,
                       head->bracketed,
                       (uint64_t)define_coef(self, head->exponent).word,
                       head->argument_count};
  for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
    lp_put_number(self->definitions, fields[i]);
  lp_put_number(self->definitions, head->number_count);
  for (unsigned i = 0; i < head->number_count; i++)
    lp_put_number(self->definitions, lp_zigzag(head->numbers[i]));
  for (unsigned i = 0; i < head->argument_count; i++)
    put_argument(self, head->arguments[i]);
}

void lp_encode(lp_encoder *self, const lp_record *record, bool may_have_new_heads) {
  if (may_have_new_heads)
    define_heads(self, record);
  put_record(self, self->terms, record);
  self->term_count++;
}

lp_parcel lp_seal(lp_encoder *self) {
  if (!self->term_count)
    return (lp_parcel){0};
  trailer end = {self->term_count, self->terms->size};
  lp_text_append(self->terms, self->definitions->bytes, self->definitions->size);
  lp_text_append(self->terms, &end, sizeof end);
  lp_parcel parcel = {self->terms->bytes, self->terms->size};
  self->term_count = self->terms->size = self->definitions->size = 0;
  lp_set_clear(&self->coefs, lp_free_numbered_coef);
  return parcel;
}

/* Receiving. */

static void free_decoder(void *object) {
  lp_decoder *self = object;
  lp_free(self->heads);
  lp_free(self);
}

lp_decoder *lp_decoder_new(lp_job *job) {
  return lp_adopt(job, lp_allocate(job, 1, sizeof(lp_decoder)), free_decoder);
}

static uint64_t get_field(lp_input *in) {
  return lp_get_number(in, UINT64_MAX, "a message from another rank");
}

static lp_coef own_coef(const lp_decoder *self, lp_coef word) {
  return lp_coef_is_pointer(word) ? ((const lp_coef *)self->coefs->bytes)[word.word / LP_COEF_UNIT]
                                  : word;
}

static const lp_record *own_record(const lp_decoder *self, uint8_t buffer[LP_MAX_RECORD],
                                   const lp_record *record) {
  return self->has_other_ids ? lp_translate_record(buffer, record, self->heads) : record;
}

static const lp_expr *get_argument(const lp_decoder *self, lp_input *in) {
  lp_job *job = in->job;
  lp_form form = (lp_form)get_field(in);
  lp_input indices = lp_get_block(in);
  size_t index_bytes = (size_t)(indices.end - indices.next);
  lp_index *free = lp_scratch(job, index_bytes, 1);
  if (!free)
    return NULL;
  memcpy(free, indices.next, index_bytes);
  lp_sink *sink = lp_sink_open(job, free, (unsigned)(index_bytes / sizeof *free), form);
  uint8_t buffer[LP_MAX_RECORD];
  for (uint64_t left = get_field(in); left && !lp_failed(job); left--) {
    const lp_record *record = (const lp_record *)in->next;
    in->next += lp_record_size(record);
    lp_emit_record(sink, own_record(self, buffer, record), own_coef(self, lp_record_coef(record)));
  }
  return lp_intern(job, lp_sink_close(job, sink));
}

/* `model` has what was sent, but for the symbol. */
static const lp_head *intern_head(lp_job *job, const lp_head *model, const void *symbol) {
  switch (model->kind) {
  case LP_HEAD_TENSOR:
    return lp_head_tensor(job, symbol, model->numbers);
  case LP_HEAD_FUNCTION:
    return lp_head_function(job, symbol, model->numbers, model->arguments, model->argument_count);
  case LP_HEAD_BRACKETS:
    return lp_head_brackets(job, model->bracketed, model->arguments[0]);
  case LP_HEAD_POWER:
    return lp_head_power(job, model->operand, model->negated, model->exponent);
  case LP_HEAD_RATE:
    return lp_head_rate(job, model->operand, symbol);
  case LP_HEAD_DERIVATIVE:
    return lp_head_derivative(job, model->operand, symbol);
  default:
    return lp_head_with_operand(job, model, model->operand);
  }
}

static void get_head(lp_decoder *self, lp_input *in) {
  lp_job *job = in->job;
  size_t id = get_field(in);
  uint64_t key = get_field(in);
  lp_head model = {.kind = (lp_head_kind)get_field(in)};
  size_t symbol = get_field(in);
  size_t operand = get_field(in);
  model.order = lp_order_of_code(get_field(in));
  model.negated = get_field(in);
  model.bracketed = (lp_bracketed)get_field(in);
  model.exponent = own_coef(self, (lp_coef){(int64_t)get_field(in)});
  model.argument_count = (unsigned)get_field(in);
  int32_t numbers[LP_MAX_ARGUMENTS + LP_MAX_LABELS] = {0};
  const lp_expr *arguments[LP_MAX_ARGUMENTS] = {NULL};
  for (uint64_t i = 0, count = get_field(in); i < count; i++)
    numbers[i] = (int32_t)lp_unzigzag(get_field(in));
  for (unsigned i = 0; i < model.argument_count; i++)
    arguments[i] = get_argument(self, in);
  self->heads = reach(job, self->heads, &self->capacity, id, sizeof(lp_head *));
  if (lp_failed(job))
    return;
  model.numbers = numbers;
  model.arguments = arguments;
  model.operand = self->heads[operand];
  const lp_head *head = intern_head(job, &model, lp_symbol_by_id(job->session, (uint32_t)symbol));
  if (head && head->key != key)
    lp_fail(job, LP_INVALID, "the ranks have made different definitions");
  self->heads[id] = head;
  self->has_other_ids |= head && head->id != id;
}

static void keep_term(lp_sink *sink, const lp_record *record, const void *decoder) {
  uint8_t buffer[LP_MAX_RECORD];
  lp_intake_keep(sink->job, &sink->intake, own_record(decoder, buffer, record),
                 own_coef(decoder, lp_record_coef(record)));
}

void lp_decode(lp_decoder *self, lp_parcel parcel, lp_sink *sink) {
  lp_job *job = sink->job;
  if (!parcel.size || lp_failed(job))
    return;
  uint8_t *bytes = (uint8_t *)parcel.bytes;
  trailer end;
  memcpy(&end, bytes + parcel.size - sizeof end, sizeof end);
  lp_mark mark = lp_job_mark(job);
  self->coefs = lp_text_new(job);
  lp_input in = {job, bytes + end.term_bytes, bytes + parcel.size - sizeof end};
  while (in.next < in.end && lp_tick(job)) {
    if (get_field(&in) == DEFINES_HEAD) {
      get_head(self, &in);
    } else {
      lp_coef coef = lp_get_quotient(&in);
      lp_text_append(self->coefs, &coef, sizeof coef);
    }
  }
  lp_span span = {bytes, (uint32_t)end.term_bytes, 0};
  if (lp_within_limit(job, end.term_bytes, UINT32_MAX, "bytes in a message between ranks"))
    lp_for_terms(sink, &(lp_expr){.count = end.term_count, .spans = &span, .span_count = 1},
                 keep_term, self);
  lp_job_rewind(job, mark);
}
