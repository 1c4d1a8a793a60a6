#include "canonical/canonical.h"

#include <stdlib.h>

#include "canonical/graph.h"

/* With no more equal candidates than this for the first vertex, a walk from each beats a search. */
enum { FEW_STARTS = 2 };

static void mark_piece_done(lp_graph *graph) {
  for (unsigned m = 0; m < graph->member_count; m++)
    graph->vertices[graph->members[m]].place = 0;
}

static lp_outcome label_anchored_piece(lp_graph *graph, unsigned vertex) {
  lp_outcome outcome = lp_walk(graph, vertex);
  if (outcome != LP_TIED)
    return outcome;
  lp_undo_walk(graph);
  lp_find_piece(graph, vertex);
  outcome = lp_search(graph, vertex);
  mark_piece_done(graph);
  return outcome;
}

/* The vertices with the greatest head so far: how many, and the first few. */
typedef struct starts {
  const lp_head *head;
  unsigned count;
  unsigned vertices[FEW_STARTS];
} starts;

static inline void consider_start(starts *best, const lp_graph *graph, unsigned vertex) {
  const lp_head *head = graph->vertices[vertex].head;
  if (!best->head || (head != best->head && lp_compare_heads(head, best->head) > 0))
    *best = (starts){head, 0, {0}};
  if (head == best->head && best->count++ < FEW_STARTS)
    best->vertices[best->count - 1] = vertex;
}

/* Keeps the lesser of the walk just made and one from another vertex. */
static lp_outcome walk_again(lp_graph *graph, unsigned vertex) {
  lp_labelled piece = lp_piece_in_hand(graph);
  const lp_head *heads[piece.factor_count];
  lp_slot slots[piece.slot_count];
  lp_labelled first = {heads, slots, 0, 0};
  int first_sign = graph->sign;
  lp_copy_labelled(&first, &piece);
  lp_undo_walk(graph);
  lp_outcome outcome = lp_walk(graph, vertex);
  if (outcome != LP_LABELLED)
    return outcome;
  int order = lp_compare_labelled(&first, &piece);
  if (order < 0) {
    lp_copy_labelled(&piece, &first);
    graph->sign = first_sign;
  }
  return order == 0 && graph->sign != first_sign ? LP_VANISHES : LP_LABELLED;
}

static lp_outcome label_closed_piece(lp_graph *graph, unsigned vertex) {
  lp_find_piece(graph, vertex);
  starts best = {0};
  for (unsigned m = 0; m < graph->member_count; m++)
    consider_start(&best, graph, graph->members[m]);
  /* Between equal factors with exchangeable blocks, a walk without colours seldom gets through. */
  if (best.count == 1 || (best.count <= FEW_STARTS && !best.head->shape.chain)) {
    lp_outcome outcome = lp_walk(graph, best.vertices[0]);
    if (outcome == LP_LABELLED && best.count > 1)
      outcome = walk_again(graph, best.vertices[1]);
    if (outcome != LP_TIED)
      return outcome;
    lp_undo_walk(graph);
  }
  lp_outcome outcome = lp_search(graph, best.count == 1 ? best.vertices[0] : LP_NONE);
  mark_piece_done(graph);
  return outcome;
}

/* A head that is the greatest of all that are left is the greatest in its piece too. If it stands
 * once, the walk starts there, and there is no need to find the piece first. */
static unsigned unique_start(const lp_graph *graph, unsigned factor_count) {
  starts best = {0};
  for (unsigned v = 0; v < factor_count; v++)
    if (graph->vertices[v].place == LP_NONE)
      consider_start(&best, graph, v);
  return best.count == 1 ? best.vertices[0] : LP_NONE;
}

static int compare_pieces(const void *x, const void *y) {
  return lp_compare_labelled(x, y);
}

/* The closed pieces all start at one label. Sorts them, and gives each its own range. */
static void sort_pieces(lp_term *out, lp_position at, lp_labelled *pieces, unsigned count) {
  const lp_head *unsorted_heads[out->size.factors];
  lp_slot unsorted_slots[out->size.slots];
  memcpy(unsorted_heads, out->heads, sizeof unsorted_heads);
  memcpy(unsorted_slots, out->slots, sizeof unsorted_slots);
  qsort(pieces, count, sizeof *pieces, compare_pieces);
  unsigned shift = 0;
  for (const lp_labelled *piece = pieces; piece < pieces + count; piece++) {
    const lp_head **heads = unsorted_heads + (piece->heads - out->heads);
    const lp_slot *slots = unsorted_slots + (piece->slots - out->slots);
    for (unsigned f = 0; f < piece->factor_count; f++)
      out->heads[at.factors++] = heads[f];
    for (unsigned s = 0; s < piece->slot_count; s++)
      out->slots[at.slots++] = (lp_slot)(slots[s] + shift);
    shift += piece->slot_count;
  }
}

static int label_closed_pieces(lp_graph *graph, unsigned factor_count) {
  lp_labelled pieces[factor_count];
  unsigned count = 0;
  lp_position first = graph->start;
  int sign = 1;
  unsigned anchor = unique_start(graph, factor_count);
  for (unsigned v = 0; graph->start.factors < factor_count; anchor = LP_NONE) {
    while (graph->vertices[v].place != LP_NONE)
      v++;
    if ((anchor == LP_NONE ? label_closed_piece(graph, v) : label_anchored_piece(graph, anchor)) ==
        LP_VANISHES)
      return 0;
    sign *= graph->sign;
    pieces[count++] = lp_piece_in_hand(graph);
    graph->start = (lp_position){graph->end.factors, graph->end.slots, first.labels};
  }
  if (count > 1)
    sort_pieces(graph->out, first, pieces, count);
  return sign;
}

/* It serves every later command too, so the first does not pay for it from its MemoryLimit. */
static bool make_workspace(lp_job *job) {
  job->memory_at_start += sizeof(lp_graph);
  job->workspace = lp_allocate_raw(job, sizeof(lp_graph));
  return job->workspace;
}

int lp_canonicalise(lp_job *job, lp_term *canonical, const lp_term *term) {
  if (term->size.needs & LP_NEEDS_ZERO)
    return 0;
  if (!job->workspace && !make_workspace(job))
    return 0;
  lp_graph *graph = job->workspace;
  graph->job = job;
  graph->out = canonical;
  graph->colour = NULL;
  graph->start = (lp_position){.labels = term->free_count};
  lp_build_graph(graph, term);
  canonical->size = term->size;
  canonical->size.labels = (term->size.slots + term->free_count) / 2;
  canonical->free_count = term->free_count;

  for (unsigned v = 0; (term->size.needs & LP_NEEDS_SCALAR) && v < term->size.factors; v++)
    if (!term->heads[v]->rank) {
      graph->vertices[v].place = 0;
      canonical->heads[graph->start.factors++] = term->heads[v];
    }
  int sign = 1;
  for (unsigned label = 0; label < term->free_count; label++) {
    unsigned vertex = graph->ports[graph->holder[lp_slot_of(label, false)]].vertex;
    if (graph->vertices[vertex].place != LP_NONE)
      continue;
    if (label_anchored_piece(graph, vertex) == LP_VANISHES)
      return 0;
    sign *= graph->sign;
    graph->start = graph->end;
  }
  if (graph->start.factors < term->size.factors)
    sign *= label_closed_pieces(graph, term->size.factors);
  if (sign && (term->size.needs & LP_NEEDS_METRIC))
    lp_orient_metrics(canonical);
  return sign;
}
