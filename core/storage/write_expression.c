/* Writes expressions, and each different factor once. Terms go in printing order and factors are
 * numbered as they appear, so the bytes never depend on how a sum was stored. */
#include "algebra/algebra.h"
#include "base/hash.h"
#include "base/meeting.h"
#include "storage/sections.h"
#include "term/order.h"

typedef struct numbered {
  const void *subject; /* a head, or an interned expression */
  size_t number;
  size_t slot_count;
  /* A head's slots, each labelled by the place where its index first stands. */
  const lp_slot *pattern;
} numbered;

static bool is_same(const void *item, const void *key) {
  const numbered *x = item;
  const numbered *y = key;
  bool same = x->subject == y->subject && x->slot_count == y->slot_count;
  for (size_t i = 0; same && i < x->slot_count; i++)
    same = x->pattern[i] == y->pattern[i];
  return same;
}

static size_t remember(lp_job *job, lp_set *set, uint64_t hash, numbered entry) {
  size_t pattern_bytes = entry.slot_count * sizeof(lp_slot);
  numbered *copy =
      lp_set_reserve(job, set, 1) ? lp_allocate(job, 1, sizeof entry + pattern_bytes) : NULL;
  if (!copy)
    return 0;
  *copy = entry;
  copy->pattern = pattern_bytes ? memcpy(copy + 1, entry.pattern, pattern_bytes) : NULL;
  lp_set_add(job, set, hash, copy);
  return entry.number;
}

static void put_argument(lp_writer *writer, lp_text *out, const lp_expr *interned) {
  numbered key = {.subject = interned};
  const numbered *known = lp_set_find(&writer->arguments, interned->key, is_same, &key);
  if (!known) {
    key.number = lp_write_expression(writer, interned);
    remember(writer->job, &writer->arguments, interned->key, key);
  }
  lp_put_number(out, known ? known->number : key.number);
}

static void put_power(lp_writer *writer, lp_text *out, const lp_head *power) {
  const lp_head *base = power->base;
  lp_put_number(out, LP_STORED_POWER);
  if (base->kind == LP_HEAD_BRACKETS)
    put_argument(writer, out, base->arguments[0]);
  else
    lp_put_number(
        out, lp_write_expression(writer, lp_factor_expr(writer->job, (lp_factor){base, NULL})));
  lp_put_number(out, power->negated);
  lp_put_coef(writer, out, power->exponent);
}

static void put_function(lp_writer *writer, lp_text *out, const lp_head *head) {
  lp_put_number(out, LP_STORED_FUNCTION);
  lp_put_number(out, head->function->symbol.is_builtin);
  lp_put_string(out, head->function->symbol.name);
  lp_put_number(out, head->argument_count);
  for (unsigned i = 0; i < head->argument_count; i++) {
    put_argument(writer, out, head->arguments[i]);
    lp_put_number(out, (uint64_t)head->numbers[i]);
  }
}

static void put_tensor(lp_job *job, lp_text *out, const lp_head *head, const lp_slot *pattern) {
  const lp_tensor *tensor = head->tensor;
  bool is_delta = tensor->role == LP_DELTA;
  lp_put_number(out, is_delta ? LP_STORED_DELTA : LP_STORED_TENSOR);
  lp_put_string(out,
                is_delta ? lp_bundle_of(job, tensor->slots[0])->symbol->name : tensor->symbol.name);
  for (unsigned i = 0; i < head->number_count; i++)
    lp_put_number(out, lp_zigzag(head->numbers[i]));
  for (unsigned i = 0; i < head->rank; i++)
    lp_put_number(out, pattern[i]);
}

/* The innermost part comes first. */
static void put_head(lp_writer *writer, lp_text *out, const lp_head *head, const lp_slot *pattern) {
  if (lp_head_is_operator(head))
    put_head(writer, out, head->operand, pattern);
  if (head->kind == LP_HEAD_TENSOR) {
    put_tensor(writer->job, out, head, pattern);
  } else if (head->kind == LP_HEAD_FUNCTION) {
    put_function(writer, out, head);
  } else if (head->kind == LP_HEAD_POWER) {
    put_power(writer, out, head);
  } else if (head->kind == LP_HEAD_PERTURBATION) {
    bool is_plain = lp_order_is_plain(head->order);
    lp_put_number(out, is_plain ? LP_STORED_PERTURBATION : LP_STORED_MIXED_PERTURBATION);
    for (unsigned i = 0; i < (is_plain ? 1 : LP_MAX_EXPANSION); i++)
      lp_put_number(out, head->order.in[i]);
  } else if (head->kind == LP_HEAD_RATE) {
    lp_put_number(out, LP_STORED_RATE);
    lp_put_string(out, head->parameter->symbol.name);
  } else if (head->kind == LP_HEAD_LIE) {
    lp_put_number(out, LP_STORED_LIE);
    put_argument(writer, out, head->arguments[0]);
  } else {
    const lp_connection *connection = head->connection;
    bool is_partial = connection->is_partial;
    lp_put_number(out, is_partial ? LP_STORED_PARTIAL : LP_STORED_COVARIANT);
    lp_put_string(out, is_partial ? connection->manifold->symbol.name : connection->symbol.name);
    lp_put_number(out, pattern[head->rank - 1]);
  }
}

static size_t write_factor(lp_writer *writer, const lp_head *head, const lp_slot *pattern) {
  uint64_t hash = head->key;
  for (unsigned i = 0; i < head->rank; i++)
    hash = hash * 31 + pattern[i];
  hash = lp_hash_mix(hash);
  numbered key = {head, 0, head->rank, pattern};
  const numbered *known = lp_set_find(&writer->factors, hash, is_same, &key);
  if (known)
    return known->number;
  lp_text *body = lp_text_new(writer->job);
  if (!body)
    return 0;
  put_head(writer, body, head, pattern);
  lp_put_section(writer->file, "FACT", body);
  key.number = writer->factors.count;
  return remember(writer->job, &writer->factors, hash, key);
}

/* Finds the pattern of a factor's slots, and which of them are traced. */
static void find_traces(const lp_slot *slots, unsigned rank, lp_slot *pattern, bool *is_traced) {
  for (unsigned j = 0; j < rank; j++) {
    unsigned i = 0;
    while (i < j && slots[i] != lp_mate(slots[j]))
      i++;
    pattern[j] = lp_slot_of(i, lp_is_up(slots[j]));
    is_traced[i] = is_traced[j] = i < j;
  }
}

static void put_term(lp_writer *writer, lp_text *out, const lp_record *record,
                     unsigned free_count) {
  lp_term term;
  lp_term_unpack(writer->job, &term, record, free_count);
  lp_put_coef(writer, out, lp_record_coef(record));
  size_t most_bytes = LP_LONGEST_NUMBER * (size_t)(1 + term.size.factors + term.size.slots);
  uint8_t *const start = (uint8_t *)lp_text_reserve(out, most_bytes + 1);
  if (!start)
    return;
  uint16_t renamed[LP_MAX_SLOTS]; /* 1 + the label of each dummy, among those that are no traces */
  memset(renamed, 0, term.size.labels * sizeof *renamed);
  uint16_t used = (uint16_t)free_count;
  uint8_t *end = lp_encode_number(start, term.size.factors);
  const lp_slot *slots = term.slots;
  lp_slot pattern[LP_MAX_RANK] = {0};
  bool is_traced[LP_MAX_RANK] = {false};
  for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
    find_traces(slots, term.heads[f]->rank, pattern, is_traced);
    end = lp_encode_number(end, write_factor(writer, term.heads[f], pattern));
    for (unsigned i = 0; i < term.heads[f]->rank; i++) {
      unsigned label = lp_label(slots[i]);
      if (is_traced[i])
        continue;
      if (label >= free_count && !renamed[label])
        renamed[label] = ++used;
      end = lp_encode_number(end, label < free_count ? label : renamed[label] - 1U);
    }
  }
  *end = '\0';
  out->size += (size_t)(end - start);
}

static void put_description(lp_writer *writer, lp_text *out, const lp_expr *x) {
  const lp_session *session = writer->job->session;
  unsigned canonical = x->form == LP_SIMPLIFIED ? LP_STORED_SIMPLIFIED : LP_STORED_CANONICAL;
  lp_put_number(out, x->form & LP_CANONICAL ? canonical : LP_STORED_AS_WRITTEN);
  lp_put_coef(writer, out, lp_weight_of(writer->job, x));
  lp_put_number(out, x->free_count);
  for (unsigned i = 0; i < x->free_count; i++) {
    lp_index index = x->free[i];
    lp_put_string(out, session->bundles[index.bundle]->symbol->name);
    lp_put_optional_string(out,
                           index.id < LP_FRESH_INDEX ? session->symbols[index.id]->name : NULL);
    lp_put_number(out, index.up);
  }
}

/* All ranks go through a stand-in's terms. The first writes them, and keeps them in the spool. */
size_t lp_write_expression(lp_writer *writer, const lp_expr *x) {
  lp_job *job = writer->job;
  lp_text *body = lp_text_new(job);
  lp_text *block = lp_text_new(job);
  if (lp_failed(job) || !body || !block)
    return 0;
  put_description(writer, body, x);
  lp_put_number(body, (x->count + LP_TERMS_PER_BLOCK - 1) / LP_TERMS_PER_BLOCK);
  lp_run run = {0};
  for (size_t done = 1; done <= x->count && lp_tick(job); done++, run.terms++, run.count--) {
    if (!run.count && !(run = lp_sorted_run(job, x, done - 1)).count)
      break;
    if (!lp_is_first_rank(job))
      continue;
    __builtin_prefetch(run.terms[run.count > 8 ? 8 : 0]);
    put_term(writer, block, *run.terms, x->free_count);
    if (done % LP_TERMS_PER_BLOCK == 0 || done == x->count) {
      lp_put_block(body, block->bytes, block->size);
      block->size = 0;
      if (x->spread)
        lp_spool_add(writer->spool, body);
    }
  }
  if (x->spread)
    lp_put_spooled_section(writer->file, "EXPR", writer->spool);
  else
    lp_put_section(writer->file, "EXPR", body);
  return writer->expression_count++;
}
