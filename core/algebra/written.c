#include "algebra/written.h"

#include "algebra/algebra.h"

static bool has_free_index(const lp_expr *x, uint32_t id) {
  for (unsigned i = 0; i < x->free_count; i++)
    if (x->free[i].id == id)
      return true;
  return false;
}

/* Returns the new count. */
static uint32_t add_id(uint32_t *ids, uint32_t count, uint32_t id) {
  for (uint32_t i = 0; i < count; i++)
    if (ids[i] == id)
      return count;
  ids[count] = id;
  return count + 1;
}

static void check_not_free(lp_job *job, const lp_written *x, const lp_expr *other) {
  for (uint32_t i = 0; i < x->contracted_count; i++)
    if (has_free_index(other, x->contracted[i]))
      lp_fail(job, LP_INVALID,
              "the index %s stands more than twice in a product: rename it, or wrap the contracted "
              "part in Scalar(x) or ReplaceDummies(x)",
              lp_describe_index(job, (lp_index){.id = x->contracted[i], .up = true}));
}

uint32_t lp_list_contracted(lp_job *job, uint32_t *ids, const lp_written *x, const lp_written *y) {
  check_not_free(job, x, y->expr);
  check_not_free(job, y, x->expr);
  uint32_t count = 0;
  for (; count < x->contracted_count; count++)
    ids[count] = x->contracted[count];
  for (uint32_t i = 0; i < y->contracted_count; i++)
    count = add_id(ids, count, y->contracted[i]);
  for (unsigned i = 0; i < x->expr->free_count; i++)
    if (has_free_index(y->expr, x->expr->free[i].id))
      count = add_id(ids, count, x->expr->free[i].id);
  return count;
}
