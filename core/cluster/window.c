/* The terms of a spread sum in printing order, which no rank ever holds all of.
 *
 * Each rank sorts its share. A window pools the next few terms of every rank, and is sorted in
 * turn. It is right up to the last term that some rank has offered, since that rank's next is
 * unknown. */
#include "base/hash.h"
#include "cluster/share.h"
#include "term/order.h"

enum { LARGEST_WINDOW = 1 << 15, SMALLEST_OFFER = 64 };

/* Where a window begins: in the whole sum, and in this rank's share. */
typedef struct bookmark {
  size_t first, own;
} bookmark;

typedef struct lp_window {
  const lp_expr *terms; /* from bookmarks[current] to the next; NULL at first */
  size_t current;
  bookmark *bookmarks; /* of all the windows that have been seen, and of the next */
  size_t count, capacity;
} window;

void lp_window_free(window *self) {
  if (!self)
    return;
  lp_expr_release(self->terms);
  lp_free(self->bookmarks);
  lp_free(self);
}

static size_t offer_size(const lp_cluster *cluster) {
  size_t terms = cluster->threshold < LARGEST_WINDOW ? cluster->threshold : LARGEST_WINDOW;
  return SMALLEST_OFFER + terms / cluster->size;
}

static const lp_expr *offer(lp_job *job, const lp_expr *x, size_t first) {
  const lp_expr *share = x->spread->share;
  const lp_record *const *sorted = lp_sorted_terms(job, share);
  size_t end = first + offer_size(lp_cluster_of(job));
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
  for (size_t i = first; sorted && sink && i < end && i < share->count; i++)
    lp_intake_keep(job, &sink->intake, sorted[i], lp_record_coef(sorted[i]));
  return lp_sink_close(job, sink);
}

static bookmark find_end(lp_job *job, const lp_expr *pooled, bookmark start) {
  const lp_cluster *cluster = lp_cluster_of(job);
  const lp_record *const *sorted = lp_sorted_terms(job, pooled);
  size_t *taken = lp_scratch(job, cluster->size, sizeof *taken);
  if (!sorted || !taken)
    return start;
  size_t count = 0;
  for (bool is_sure = true; is_sure && count < pooled->count; count++)
    is_sure = ++taken[lp_owner_of(job, sorted[count])] < offer_size(cluster);
  return (bookmark){start.first + count, start.own + taken[cluster->rank]};
}

/* It changes on all ranks or on none. */
static void move(lp_job *job, const lp_expr *x, window *self, size_t number) {
  lp_mark mark = lp_job_mark(job);
  bookmark *bookmarks =
      lp_grow(job, self->bookmarks, &self->capacity, number + 2, sizeof(bookmark));
  self->bookmarks = bookmarks ? bookmarks : self->bookmarks;
  bookmark start = bookmarks && number ? bookmarks[number] : (bookmark){0};
  const lp_expr *pooled =
      lp_pool(job, offer(job, x, start.own), x, lp_hash_pair(x->spread->fingerprint, number));
  bookmark end = find_end(job, pooled, start);
  if (lp_agree(job, LP_TO_COMMIT) && bookmarks) {
    lp_expr_release(self->terms);
    self->terms = lp_expr_retain(pooled);
    self->current = number;
    bookmarks[number] = start;
    bookmarks[number + 1] = end;
    self->count = self->count > number + 2 ? self->count : number + 2;
  }
  lp_job_rewind(job, mark);
}

/* The last bookmark that is not past `term`. */
static size_t find_bookmark(const window *self, size_t term) {
  size_t low = 0;
  for (size_t high = self->count; high - low > 1;) {
    size_t middle = (low + high) / 2;
    *(self->bookmarks[middle].first <= term ? &low : &high) = middle;
  }
  return low;
}

lp_run lp_run_of_spread(lp_job *job, const lp_expr *x, size_t first) {
  if (!x->spread->window)
    x->spread->window = lp_allocate(job, 1, sizeof(window));
  for (window *self = x->spread->window; self && !lp_failed(job);) {
    size_t number = find_bookmark(self, first);
    if (self->terms && number == self->current) {
      const bookmark *start = &self->bookmarks[number];
      return (lp_run){self->terms->sorted + (first - start->first), start[1].first - first};
    }
    move(job, x, self, number);
  }
  return (lp_run){0};
}
