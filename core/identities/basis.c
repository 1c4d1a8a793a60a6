/* Each way to share out the derivatives gives a family, and their bases together are a basis. Where
 * a family cannot be solved on its own, all its terms are held against the normal form instead. */
#include "identities/basis.h"

#include "algebra/algebra.h"
#include "calculus/calculus.h"
#include "identities/columns.h"
#include "identities/contractions.h"
#include "identities/family.h"
#include "identities/preference.h"
#include "identities/simplify.h"
#include "rules/assume.h"

typedef struct search {
  lp_basis_request request;
  const lp_connection *connection;
  lp_sink *candidates;
  bool may_be_related; /* the candidates */
  lp_term factors;
} search;

static int derivatives_within(const lp_head *head) {
  lp_role role = head->tensor->role;
  return role == LP_KRETSCHMANN ? 4 : role >= LP_RIEMANN ? 2 : 0;
}

static void add_family(lp_job *job, search *self) {
  if (self->factors.size.slots % 2)
    return;
  lp_mark mark = lp_job_mark(job);
  const lp_bundle *bundle =
      lp_has_assumptions(job) ? NULL : lp_bundle_of_family(job, &self->factors, NULL);
  const lp_family *family = bundle ? lp_solve_family(job, &self->factors, NULL, bundle) : NULL;
  for (size_t i = 0; family && i < family->basis_count; i++)
    lp_emit_record(self->candidates, family->basis[i], lp_small(1));
  const lp_expr *all = family ? NULL : lp_contractions_of_heads(job, &self->factors, NULL);
  if (all) {
    self->may_be_related = true;
    for (lp_cursor at = lp_terms_of(all); lp_next_term(&at);)
      lp_emit_record(self->candidates, at.record, lp_small(1));
  }
  lp_job_rewind(job, mark);
}

/* The head of the gradient of a factor, or NULL if that vanishes. */
static const lp_head *gradient_of(lp_job *job, const lp_head *head, const lp_connection *by) {
  lp_mark mark = lp_job_mark(job);
  lp_index indices[LP_MAX_RANK] = {0};
  for (unsigned i = 0; i < head->rank; i++)
    indices[i] = lp_fresh_index(job, head->slots[i].bundle, head->slots[i].natural_up);
  const lp_expr *gradient = lp_derivative(job, by, lp_fresh_index(job, by->bundle->number, false),
                                          lp_factor_expr(job, (lp_factor){head, indices}));
  bool exists = gradient && gradient->count;
  lp_job_rewind(job, mark);
  return exists ? lp_head_derivative(job, head, by) : NULL;
}

/* Ingredient number `at` has stood `used` times. Its next factor is `head` or a derivative of that,
 * and `left` derivatives remain to be placed. */
static void choose_factors(lp_job *job, search *self, size_t at, int used, const lp_head *head,
                           int left) {
  const lp_ingredient *all = self->request.ingredients;
  if (!lp_tick(job))
    return;
  if (at == self->request.count) {
    if (!left)
      add_family(job, self);
    return;
  }
  if (all[at].degree == LP_NOT_FIXED || all[at].degree == used)
    choose_factors(job, self, at + 1, 0, at + 1 < self->request.count ? all[at + 1].head : NULL,
                   left);
  lp_extent before = self->factors.size;
  for (; head && used != all[at].degree; head = gradient_of(job, head, self->connection)) {
    int spent = derivatives_within(head) + (int)lp_derivatives_around(head);
    if (spent > left || !lp_term_append(job, &self->factors, head, (lp_slot[LP_MAX_RANK]){0}))
      return;
    choose_factors(job, self, at, used + 1, head, left - spent);
    self->factors.size = before;
    if (spent == left)
      return;
  }
}

static void check_ingredient(lp_job *job, lp_basis_request request, size_t i) {
  const lp_ingredient *ingredient = &request.ingredients[i];
  const lp_tensor *tensor = ingredient->head->tensor;
  const char *name = tensor->symbol.name;
  if (lp_head_is_metric_or_delta(ingredient->head) || lp_is_christoffel(tensor) ||
      tensor->role == LP_DETERMINANT || tensor->role == LP_COORDINATE)
    lp_fail(job, LP_INVALID, "ScalarBasis takes fields and curvature tensors, not %s", name);
  if (ingredient->degree == LP_NOT_FIXED && !derivatives_within(ingredient->head))
    lp_fail(job, LP_INVALID, "ScalarBasis needs the Degree of %s, which counts no derivative",
            name);
  if (ingredient->degree == LP_NOT_FIXED && request.derivatives == LP_NOT_FIXED)
    lp_fail(job, LP_INVALID, "ScalarBasis needs the number of Derivatives, or the Degree of %s",
            name);
  for (size_t k = 0; k < i; k++)
    if (request.ingredients[k].head == ingredient->head)
      lp_fail(job, LP_INVALID, "ScalarBasis was given %s twice", name);
}

/* The metric's connection on the one manifold that the ingredients live on. */
static const lp_connection *connection_for(lp_job *job, lp_basis_request request) {
  uint64_t manifolds = 0;
  for (size_t i = 0; i < request.count; i++) {
    const lp_head *head = request.ingredients[i].head;
    check_ingredient(job, request, i);
    manifolds |= head->manifolds;
    for (unsigned k = 0; k < head->rank; k++)
      manifolds |=
          (uint64_t)1 << job->session->bundles[head->slots[k].bundle]->base->tangent.number;
  }
  const lp_manifold *manifold = lp_only_manifold(job->session, manifolds);
  if (!manifold || !manifold->tangent.levi_civita)
    return lp_fail(job, LP_INVALID, "ScalarBasis needs tensors on one manifold that has a metric");
  return manifold->tangent.levi_civita;
}

static bool allows_any_curvature(const search *self) {
  for (size_t i = 0; i < self->request.count; i++)
    if (self->request.ingredients[i].head->tensor == self->connection->tensors[LP_RIEMANN])
      return self->request.ingredients[i].degree == LP_NOT_FIXED;
  return false;
}

/* Keeps those whose normal forms are independent, and returns how many they are. */
static size_t thin_out(lp_job *job, const search *self, const lp_expr **list, size_t count) {
  const lp_expr **forms = lp_scratch_copy(job, list, count, count, sizeof(lp_expr *));
  lp_row *rows = lp_scratch(job, count, sizeof *rows);
  lp_columns *columns = lp_columns_new(job);
  if (lp_failed(job))
    return 0;
  lp_normal_forms(job, forms, count,
                  (lp_reduction){.by_dimension = true, .by_parts = self->request.by_parts});
  lp_term term;
  for (size_t i = 0; i < count && lp_tick(job); i++) {
    lp_first_term(job, &term, list[i]);
    unsigned least = allows_any_curvature(self) ? 0 : lp_term_derivatives(&term);
    rows[i] = lp_row_of(job, columns, lp_without_tail(job, forms[i], least));
  }
  lp_echelon *echelon = lp_echelon_new(job, 0, (uint32_t)columns->count);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (lp_echelon_add(job, echelon, rows[i]))
      list[kept++] = list[i];
  return kept;
}

const lp_expr **lp_scalar_basis(lp_job *job, lp_basis_request request, size_t *count) {
  search self = {.request = request, .may_be_related = request.by_parts};
  self.connection = connection_for(job, request);
  if (lp_failed(job))
    return NULL;
  int derivatives = request.derivatives == LP_NOT_FIXED ? 0 : request.derivatives;
  for (size_t i = 0; request.derivatives == LP_NOT_FIXED && i < request.count; i++)
    derivatives += request.ingredients[i].degree * derivatives_within(request.ingredients[i].head);
  self.candidates = lp_sink_open(job, NULL, 0, LP_SIMPLIFIED);
  choose_factors(job, &self, 0, 0, request.ingredients[0].head, derivatives);
  const lp_expr *all = lp_sink_close(job, self.candidates);
  const lp_columns *sorted = lp_columns_by_cost(job, all);
  const lp_expr **list = sorted ? lp_scratch(job, sorted->count, sizeof(lp_expr *)) : NULL;
  if (!list)
    return NULL;
  for (size_t i = 0; i < sorted->count && lp_tick(job); i++)
    list[i] = lp_expr_of_record(job, all, sorted->terms[i]);
  *count = self.may_be_related ? thin_out(job, &self, list, sorted->count) : sorted->count;
  return lp_failed(job) ? NULL : list;
}
