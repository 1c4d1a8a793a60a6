/* A term without its coefficient: a list of heads and the slots of all of them, in order.
 *
 * A slot holds a label and a position. Labels below `free_count` stand for the free indices of
 * the expression that the term is part of. Any other label occurs twice, once up and once down:
 * a dummy is only a link between two slots, and has no name.
 *
 * An lp_term is the form to work on, and lives on the stack. An lp_record is the stored form. */
#ifndef LP_TERM_TERM_H
#define LP_TERM_TERM_H

#include <string.h>

#include "base/hash.h"
#include "term/head.h"

typedef uint16_t lp_slot;

static inline lp_slot lp_slot_of(unsigned label, bool up) {
  return (lp_slot)(label << 1 | up);
}

static inline unsigned lp_label(lp_slot slot) {
  return slot >> 1;
}

static inline bool lp_is_up(lp_slot slot) {
  return slot & 1;
}

/* The other end of a dummy. */
static inline lp_slot lp_mate(lp_slot slot) {
  return slot ^ 1;
}

static inline void lp_swap_slots(lp_slot *slots, unsigned i, unsigned j) {
  lp_slot held = slots[i];
  slots[i] = slots[j];
  slots[j] = held;
}

/* Labels need not be consecutive, so a term may use more than it has slots. */
enum { LP_LABEL_END = 2 * LP_MAX_SLOTS };

/* Saving and restoring this undoes what was appended in between. */
typedef struct lp_extent {
  unsigned factors, slots;
  unsigned labels; /* the first unused one */
  uint32_t needs;  /* of all its heads; may overstate */
} lp_extent;

typedef struct lp_term {
  lp_extent size;
  unsigned free_count;
  const lp_head *heads[LP_MAX_FACTORS];
  lp_slot slots[LP_MAX_SLOTS];
} lp_term;

static inline void lp_term_init(lp_term *term, unsigned free_count) {
  term->size = (lp_extent){.labels = free_count};
  term->free_count = free_count;
}

void lp_term_copy(lp_term *copy, const lp_term *term);

/* One end of a new dummy. */
static inline lp_slot lp_term_new_dummy(lp_term *term, bool up) {
  return lp_slot_of(term->size.labels++, up);
}

/* Fails the job with the limit that a term has reached, and returns false. */
bool lp_term_overflow(lp_job *job, const lp_term *term);

/* Appends a factor. False if the term is full, or if `head` is NULL after a failure. */
static inline bool lp_term_append(lp_job *job, lp_term *term, const lp_head *head,
                                  const lp_slot *slots) {
  if (!head)
    return false;
  lp_extent *size = &term->size;
  if (size->factors == LP_MAX_FACTORS || size->slots + head->rank > LP_MAX_SLOTS ||
      size->labels > LP_LABEL_END)
    return lp_term_overflow(job, term);
  for (unsigned i = 0; i < head->rank; i++)
    term->slots[size->slots + i] = slots[i];
  term->heads[size->factors++] = head;
  size->slots += head->rank;
  size->needs |= head->needs;
  return true;
}

/* Where a factor's slots begin. */
unsigned lp_term_first_slot(const lp_term *term, unsigned factor);
/* Puts a factor of no higher rank in the place of another, or removes it if `head` is NULL. */
void lp_term_replace(lp_term *term, unsigned factor, const lp_head *head, const lp_slot *slots);

/* Whether these slots are all contracted with one another. */
bool lp_slots_are_closed(const lp_slot *slots, unsigned count);

/* The set of the bundles on which a factor has an index that is not traced within it. */
uint64_t lp_open_bundles(const lp_head *head, const lp_slot *slots);

/* Numbers the connected pieces of a term in the order of their first factors, and returns how
 * many there are. A factor with no slots is a piece of its own. */
unsigned lp_term_pieces(const lp_term *term, uint16_t piece_of[LP_MAX_FACTORS]);
/* Copies to `part` the factors that are in a piece, or if not `inside`, all the others. */
void lp_term_select(lp_term *part, const lp_term *term, const uint16_t *piece_of, unsigned piece,
                    bool inside);

/* The cheap normal form: factors sorted, and dummies numbered as they appear. */
void lp_term_tidy(lp_term *tidy, const lp_term *term);

/* Stored as [coefficient][size][head id, its slots]..., with each number in 7-bit groups.
 * The dummies of a stored term are numbered consecutively from `free_count`. */
typedef struct lp_record lp_record;

enum { LP_MAX_RECORD = 8 + 2 + 4 * LP_MAX_FACTORS + 2 * LP_MAX_SLOTS };

static inline lp_coef lp_record_coef(const lp_record *record) {
  lp_coef coef;
  memcpy(&coef, record, sizeof coef);
  return coef;
}

static inline void lp_record_set_coef(lp_record *record, lp_coef coef) {
  memcpy(record, &coef, sizeof coef);
}

/* All of a record but its coefficient. Two terms are the same if these bytes are. */
static inline const uint8_t *lp_record_key(const lp_record *record) {
  return (const uint8_t *)record + sizeof(lp_coef);
}

static inline size_t lp_record_key_size(const lp_record *record) {
  const uint8_t *key = lp_record_key(record);
  return key[0] < 0x80 ? 1 + (size_t)key[0] : 2 + (size_t)((key[0] & 0x7f) | key[1] << 7);
}

static inline size_t lp_record_size(const lp_record *record) {
  return sizeof(lp_coef) + lp_record_key_size(record);
}

static inline const lp_record *lp_record_next(const lp_record *record) {
  return (const lp_record *)((const uint8_t *)record + lp_record_size(record));
}

static inline bool lp_records_match(const lp_record *x, const lp_record *y) {
  size_t size = lp_record_key_size(x);
  return size == lp_record_key_size(y) && !memcmp(lp_record_key(x), lp_record_key(y), size);
}

/* For tables within one process, since ids reach it. */
static inline uint64_t lp_record_hash(const lp_record *record) {
  return lp_hash_bytes(lp_record_key(record), lp_record_key_size(record));
}

/* What a set of heads has and needs between them. */
typedef struct lp_summary {
  lp_traits traits;
  uint32_t needs;
} lp_summary;

void lp_summarise_record(const lp_job *job, lp_summary *summary, const lp_record *record);

/* Lists a stored term's heads, and returns how many there are. */
unsigned lp_record_heads(const lp_job *job, const lp_record *record,
                         const lp_head *heads[LP_MAX_FACTORS]);
/* Packs again, somewhere in `buffer`, a record whose ids are places in `heads`. */
lp_record *lp_translate_record(uint8_t buffer[LP_MAX_RECORD], const lp_record *record,
                               const lp_head *const *heads);

/* Packs a term somewhere in `buffer`, without retaining the coefficient. */
lp_record *lp_term_pack(uint8_t buffer[LP_MAX_RECORD], const lp_term *term, lp_coef coef);
void lp_term_unpack(const lp_job *job, lp_term *term, const lp_record *record, unsigned free_count);

/* Multiplies `term` by a stored one. Its free index number i gets the label `labels[i]`, and its
 * dummies get new ones. */
bool lp_term_append_record(lp_job *job, lp_term *term, const lp_record *record,
                           const uint16_t *labels, unsigned free_count);

#endif
