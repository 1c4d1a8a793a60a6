#include "term/term.h"

#include "base/hash.h"

enum { UNSEEN = UINT16_MAX };

void lp_term_copy(lp_term *copy, const lp_term *term) {
  copy->size = term->size;
  copy->free_count = term->free_count;
  memcpy(copy->heads, term->heads, term->size.factors * sizeof(lp_head *));
  memcpy(copy->slots, term->slots, term->size.slots * sizeof(lp_slot));
}

bool lp_term_overflow(lp_job *job, const lp_term *term) {
  if (term->size.factors == LP_MAX_FACTORS)
    return lp_within_limit(job, SIZE_MAX, LP_MAX_FACTORS, "factors in a term");
  return lp_within_limit(job, SIZE_MAX, LP_MAX_SLOTS, "index slots in a term");
}

unsigned lp_term_first_slot(const lp_term *term, unsigned factor) {
  unsigned first = 0;
  for (unsigned f = 0; f < factor; f++)
    first += term->heads[f]->rank;
  return first;
}

void lp_term_replace(lp_term *term, unsigned factor, const lp_head *head, const lp_slot *slots) {
  unsigned to = lp_term_first_slot(term, factor);
  unsigned from = to + term->heads[factor]->rank;
  if (head) {
    term->heads[factor] = head;
    term->size.needs |= head->needs;
    for (unsigned i = 0; i < head->rank; i++)
      term->slots[to++] = slots[i];
  } else {
    term->size.factors--;
    for (unsigned f = factor; f < term->size.factors; f++)
      term->heads[f] = term->heads[f + 1];
  }
  while (from < term->size.slots)
    term->slots[to++] = term->slots[from++];
  term->size.slots = to;
}

bool lp_slots_are_closed(const lp_slot *slots, unsigned count) {
  unsigned pairs = 0;
  for (unsigned i = 0; i < count; i++)
    for (unsigned j = 0; j < i; j++)
      pairs += slots[i] == lp_mate(slots[j]);
  return 2 * pairs == count;
}

static unsigned root_of(uint16_t *parent, unsigned factor) {
  while (parent[factor] != factor)
    factor = parent[factor] = parent[parent[factor]];
  return factor;
}

unsigned lp_term_pieces(const lp_term *term, uint16_t piece_of[LP_MAX_FACTORS]) {
  uint16_t holder[LP_LABEL_END];
  uint16_t parent[LP_MAX_FACTORS];
  memset(holder, 0xff, term->size.labels * sizeof *holder);
  const lp_slot *slot = term->slots;
  for (uint16_t f = 0; f < term->size.factors; f++) {
    parent[f] = f;
    for (unsigned i = 0; i < term->heads[f]->rank; i++) {
      uint16_t *other = &holder[lp_label(*slot++)];
      unsigned mine = root_of(parent, f);
      unsigned theirs = *other == UNSEEN ? mine : root_of(parent, *other);
      parent[mine] = parent[theirs] = (uint16_t)(mine < theirs ? mine : theirs);
      *other = f;
    }
  }
  uint16_t count = 0;
  for (unsigned f = 0; f < term->size.factors; f++)
    piece_of[f] = parent[f] == f ? count++ : piece_of[root_of(parent, f)];
  return count;
}

void lp_term_select(lp_term *part, const lp_term *term, const uint16_t *piece_of, unsigned piece,
                    bool inside) {
  lp_extent size = {.labels = term->size.labels};
  for (unsigned f = 0, first = 0, count = term->size.factors; f < count; f++) {
    const lp_head *head = term->heads[f];
    if ((piece_of[f] == piece) == inside) {
      part->heads[size.factors++] = head;
      size.needs |= head->needs;
      for (unsigned i = 0; i < head->rank; i++)
        part->slots[size.slots++] = term->slots[first + i];
    }
    first += head->rank;
  }
  part->size = size;
  part->free_count = term->free_count;
}

typedef struct placed_factor {
  const lp_head *head;
  const lp_slot *slots;
} placed_factor;

/* Dummies count as equal, apart from their positions. */
static bool comes_before(placed_factor x, placed_factor y, unsigned free_count) {
  if (x.head != y.head)
    return x.head->key < y.head->key;
  for (unsigned i = 0; i < x.head->rank; i++) {
    lp_slot left = x.slots[i];
    lp_slot right = y.slots[i];
    left = lp_label(left) < free_count ? left : lp_slot_of(free_count, !lp_is_up(left));
    right = lp_label(right) < free_count ? right : lp_slot_of(free_count, !lp_is_up(right));
    if (left != right)
      return left < right;
  }
  return false;
}

void lp_term_tidy(lp_term *tidy, const lp_term *term) {
  unsigned free_count = term->free_count;
  placed_factor sorted[LP_MAX_FACTORS];
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; f++) {
    placed_factor next = {term->heads[f], slots};
    slots += next.head->rank;
    unsigned place = f;
    for (; place > 0 && comes_before(next, sorted[place - 1], free_count); place--)
      sorted[place] = sorted[place - 1];
    sorted[place] = next;
  }

  uint16_t renamed[LP_LABEL_END];
  memset(renamed, 0xff, term->size.labels * sizeof *renamed);
  for (uint16_t label = 0; label < free_count; label++)
    renamed[label] = label;
  uint16_t next_label = (uint16_t)free_count;
  lp_slot *out = tidy->slots;
  for (unsigned f = 0; f < term->size.factors; f++) {
    tidy->heads[f] = sorted[f].head;
    for (unsigned i = 0; i < sorted[f].head->rank; i++) {
      lp_slot slot = sorted[f].slots[i];
      if (renamed[lp_label(slot)] == UNSEEN)
        renamed[lp_label(slot)] = next_label++;
      *out++ = lp_slot_of(renamed[lp_label(slot)], lp_is_up(slot));
    }
  }
  tidy->size = term->size;
  tidy->size.labels = next_label;
  tidy->free_count = free_count;
}

uint64_t lp_open_bundles(const lp_head *head, const lp_slot *slots) {
  uint64_t open = 0;
  for (unsigned i = 0; i < head->rank; i++) {
    unsigned mate = 0;
    while (mate < head->rank && slots[mate] != lp_mate(slots[i]))
      mate++;
    open |= (uint64_t)(mate == head->rank) << head->slots[i].bundle;
  }
  return open;
}
