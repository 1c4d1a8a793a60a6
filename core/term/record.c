/* Packs terms into records, and unpacks them. */
#include "term/store.h"

enum { MORE = 0x80, SIZE_BYTES = 2 };

static inline uint8_t *put_number(uint8_t *out, uint32_t number) {
  while (__builtin_expect(number >= MORE, 0)) {
    *out++ = (uint8_t)(number | MORE);
    number >>= 7;
  }
  *out++ = (uint8_t)number;
  return out;
}

static inline uint32_t get_number(const uint8_t **in) {
  uint32_t byte = *(*in)++;
  if (__builtin_expect(byte < MORE, 1))
    return byte;
  uint32_t number = byte - MORE;
  for (unsigned shift = 7; byte >= MORE; shift += 7) {
    byte = *(*in)++;
    number |= (byte & (MORE - 1)) << shift;
  }
  return number;
}

static inline uint8_t *begin_body(uint8_t buffer[LP_MAX_RECORD]) {
  return buffer + sizeof(lp_coef) + SIZE_BYTES;
}

/* Puts the coefficient and the size before a body. */
static inline lp_record *end_body(uint8_t *body, const uint8_t *end, lp_coef coef) {
  size_t size = (size_t)(end - body);
  uint8_t *key = body - (size < MORE ? 1 : 2);
  key[0] = (uint8_t)(size < MORE ? size : size | MORE);
  if (size >= MORE)
    key[1] = (uint8_t)(size >> 7);
  lp_record *record = (lp_record *)(key - sizeof coef);
  lp_record_set_coef(record, coef);
  return record;
}

lp_record *lp_term_pack(uint8_t buffer[LP_MAX_RECORD], const lp_term *term, lp_coef coef) {
  uint8_t *const body = begin_body(buffer);
  uint8_t *out = body;
  const lp_slot *slot = term->slots;
  for (unsigned f = 0, count = term->size.factors; f < count; f++) {
    const lp_head *head = term->heads[f];
    const lp_slot *end = slot + head->rank;
    out = put_number(out, head->id);
    while (slot < end)
      out = put_number(out, *slot++);
  }
  return end_body(body, out, coef);
}

static inline const uint8_t *body_of(const lp_record *record) {
  const uint8_t *key = lp_record_key(record);
  return key + (key[0] < MORE ? 1 : 2);
}

void lp_term_unpack(const lp_job *job, lp_term *term, const lp_record *record,
                    unsigned free_count) {
  const lp_store *store = job->session->store;
  const uint8_t *end = (const uint8_t *)lp_record_next(record);
  lp_extent size = {0};
  for (const uint8_t *in = body_of(record); in < end;) {
    const lp_head *head = lp_head_by_id(store, get_number(&in));
    term->heads[size.factors++] = head;
    size.needs |= head->needs;
    for (unsigned i = head->rank; i > 0; i--)
      term->slots[size.slots++] = (lp_slot)get_number(&in);
  }
  size.labels = (size.slots + free_count) / 2;
  term->size = size;
  term->free_count = free_count;
}

bool lp_term_append_record(lp_job *job, lp_term *term, const lp_record *record,
                           const uint16_t *labels, unsigned free_count) {
  const lp_store *store = job->session->store;
  const uint8_t *end = (const uint8_t *)lp_record_next(record);
  lp_extent size = term->size;
  unsigned shift = 2 * (size.labels - free_count);
  for (const uint8_t *in = body_of(record); in < end;) {
    const lp_head *head = lp_head_by_id(store, get_number(&in));
    if (size.factors == LP_MAX_FACTORS || size.slots + head->rank > LP_MAX_SLOTS) {
      term->size = size;
      return lp_term_overflow(job, term);
    }
    term->heads[size.factors++] = head;
    size.needs |= head->needs;
    for (unsigned i = head->rank; i > 0; i--) {
      lp_slot slot = (lp_slot)get_number(&in);
      term->slots[size.slots++] = lp_label(slot) < free_count
                                      ? lp_slot_of(labels[lp_label(slot)], lp_is_up(slot))
                                      : (lp_slot)(slot + shift);
    }
  }
  size.labels += (size.slots - term->size.slots - free_count) / 2;
  term->size = size;
  return size.labels <= LP_LABEL_END || lp_term_overflow(job, term);
}

void lp_summarise_record(const lp_job *job, lp_summary *summary, const lp_record *record) {
  const uint8_t *end = (const uint8_t *)lp_record_next(record);
  for (const uint8_t *in = body_of(record); in < end;) {
    const lp_head *head = lp_head_by_id(job->session->store, get_number(&in));
    summary->traits |= head->traits;
    summary->needs |= head->needs;
    for (unsigned i = head->rank; i > 0; i--)
      get_number(&in);
  }
}

unsigned lp_record_heads(const lp_job *job, const lp_record *record,
                         const lp_head *heads[LP_MAX_FACTORS]) {
  const lp_store *store = job->session->store;
  const uint8_t *end = (const uint8_t *)lp_record_next(record);
  unsigned count = 0;
  for (const uint8_t *in = body_of(record); in < end; count++) {
    heads[count] = lp_head_by_id(store, get_number(&in));
    for (unsigned i = heads[count]->rank; i > 0; i--)
      get_number(&in);
  }
  return count;
}

lp_record *lp_translate_record(uint8_t buffer[LP_MAX_RECORD], const lp_record *record,
                               const lp_head *const *heads) {
  const uint8_t *end = (const uint8_t *)lp_record_next(record);
  uint8_t *const body = begin_body(buffer);
  uint8_t *out = body;
  for (const uint8_t *in = body_of(record); in < end;) {
    const lp_head *head = heads[get_number(&in)];
    out = put_number(out, head->id);
    for (unsigned i = head->rank; i > 0; i--)
      out = put_number(out, get_number(&in));
  }
  return end_body(body, out, lp_record_coef(record));
}
