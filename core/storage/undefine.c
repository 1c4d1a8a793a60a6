/* The symbols are marked as removed first, and the marks are taken back if anything needs one. */
#include "storage/undefine.h"

#include "calculus/calculus.h"
#include "components/components.h"
#include "geometry/define.h"
#include "rules/assume.h"

static bool is_gone(const void *symbol) {
  return symbol && ((const lp_symbol *)symbol)->is_removed;
}

/* It is tied to the first metric by being a second one, or by a symmetry or a trace. */
static bool needs_removed_metric(const lp_job *job, const lp_tensor *tensor, unsigned slot) {
  if (!is_gone(lp_first_metric(lp_bundle_of(job, tensor->slots[slot]))))
    return false;
  bool is_tied = tensor->role == LP_SECOND_METRIC;
  for (size_t g = 0; g < tensor->group->generator_count; g++)
    is_tied |= tensor->slots[slot].up != tensor->slots[tensor->group->generators[g].image[slot]].up;
  for (unsigned i = 0; tensor->is_traceless && i < slot; i++)
    is_tied |= tensor->slots[i].bundle == tensor->slots[slot].bundle &&
               tensor->slots[i].up == tensor->slots[slot].up;
  return is_tied;
}

static bool tensor_needs(lp_job *job, const lp_tensor *tensor) {
  bool needs = is_gone(tensor->background) || lp_removed_in_coef(job, tensor->weight) ||
               (tensor->manifolds & ~lp_all_manifolds(job->session));
  for (unsigned i = 0; i < tensor->rank; i++)
    needs |= is_gone(lp_bundle_of(job, tensor->slots[i])->symbol) ||
             needs_removed_metric(job, tensor, i);
  for (unsigned i = 0; i < tensor->parameters.count; i++)
    needs |= is_gone(tensor->parameters.items[i]);
  for (unsigned i = 0; i < tensor->expansion.count; i++)
    needs |= is_gone(tensor->expansion.constants[i]);
  return needs;
}

static bool chart_needs(lp_job *job, const lp_chart *chart) {
  bool needs = is_gone(chart->manifold);
  for (unsigned i = 0; i < chart->dimension; i++)
    needs |= is_gone(chart->coordinates[i]);
  for (size_t n = 0; !needs && n < lp_count_given(chart); n++) {
    const lp_given *given = lp_given_components(chart, n);
    const lp_head *head = given->head;
    for (unsigned i = 0; !is_gone(head->tensor) && i < head->rank; i++)
      needs |= (given->positions[i] == 'u') != head->slots[i].natural_up &&
               is_gone(lp_first_metric(job->session->bundles[head->slots[i].bundle]));
    for (size_t i = 0; !is_gone(head->tensor) && !needs && i < given->count; i++)
      needs = lp_removed_in(job, given->values[i], job->session->epoch);
  }
  return needs;
}

static bool needs_removed(lp_job *job, const lp_symbol *symbol) {
  const lp_bundle *bundle = lp_as_bundle(symbol);
  if (bundle)
    return is_gone(bundle->base) || lp_removed_in_coef(job, bundle->dimension);
  if (symbol->kind == LP_CONNECTION)
    return is_gone(((const lp_connection *)symbol)->parent);
  if (symbol->kind == LP_CHART)
    return chart_needs(job, (const lp_chart *)symbol);
  return symbol->kind == LP_TENSOR && tensor_needs(job, (const lp_tensor *)symbol);
}

/* The main symbol of a definition that needs a removed one, or NULL. While several parameters are
 * being given up, every other perturbation needs them for its orders. */
static const lp_symbol *find_user(lp_job *job, bool loses_parameters) {
  const lp_session *session = job->session;
  for (size_t id = 0; id < session->symbol_count && lp_tick(job); id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->is_removed || symbol->is_builtin)
      continue;
    bool has_orders = symbol->kind == LP_TENSOR && ((const lp_tensor *)symbol)->background;
    if ((loses_parameters && has_orders) || needs_removed(job, symbol))
      return symbol->defined_with ? symbol->defined_with : symbol;
  }
  return NULL;
}

static const lp_symbol *other_chart_with(const lp_session *session, const lp_symbol *coordinate) {
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_chart *chart = (const lp_chart *)session->symbols[id];
    if (session->symbols[id]->kind != LP_CHART || is_gone(chart))
      continue;
    for (unsigned i = 0; i < chart->dimension; i++)
      if (&chart->coordinates[i]->symbol == coordinate)
        return &chart->symbol;
  }
  return NULL;
}

static bool is_in_other_expansion(const lp_session *session, const lp_symbol *constant) {
  for (const lp_tensor *h = NULL; (h = lp_next_metric_perturbation(session, h));)
    for (unsigned i = 0; i < h->expansion.count; i++)
      if (h->expansion.constants[i] == constant)
        return true;
  return false;
}

/* A file defines a coordinate with its chart, so no tensor may come between the two charts. */
static bool is_parameter_of_a_tensor(const lp_session *session, const lp_symbol *coordinate) {
  for (size_t id = 0; id < session->symbol_count; id++)
    if (session->symbols[id]->kind == LP_TENSOR && !is_gone(session->symbols[id]) &&
        lp_depends_on((const lp_tensor *)session->symbols[id], (const lp_tensor *)coordinate))
      return true;
  return false;
}

static bool is_taken_up(const lp_session *session, const lp_symbol *symbol) {
  if (symbol->kind == LP_CONSTANT)
    return is_in_other_expansion(session, symbol);
  return symbol->defined_with->kind == LP_CHART && other_chart_with(session, symbol) &&
         !is_parameter_of_a_tensor(session, symbol);
}

static void mark(lp_session *session, const lp_symbol *main, bool is_removed) {
  session->symbols[main->id]->is_removed = is_removed;
  for (size_t id = 0; id < session->symbol_count; id++)
    if (session->symbols[id]->defined_with == main)
      session->symbols[id]->is_removed = is_removed && !is_taken_up(session, session->symbols[id]);
}

static void complete(lp_job *job, const lp_symbol *main) {
  lp_session *session = job->session;
  for (size_t id = 0; id < session->symbol_count; id++) {
    lp_symbol *symbol = session->symbols[id];
    if (symbol->defined_with == main && !symbol->is_removed)
      symbol->defined_with = symbol->kind == LP_CONSTANT ? NULL : other_chart_with(session, symbol);
    if (symbol->kind == LP_CHART)
      lp_drop_removed_given((const lp_chart *)symbol);
    if (symbol->kind == LP_TENSOR && is_gone(((lp_tensor *)symbol)->perturbation))
      ((lp_tensor *)symbol)->perturbation = NULL;
  }
  for (unsigned i = 0; i < session->bundle_count; i++)
    if (is_gone(session->bundles[i]->levi_civita))
      session->bundles[i]->levi_civita = NULL;
  lp_forget_removed(job);
  lp_free_removed_names(session);
  session->removed_at = session->epoch;
}

static bool may_be_removed(lp_job *job, const lp_symbol *symbol) {
  if (symbol->is_builtin)
    lp_fail(job, LP_INVALID, "%s is built in, and has no definition to remove", symbol->name);
  else if (symbol->defined_with)
    lp_fail(job, LP_INVALID, "%s was defined with %s, and can only go with it: use Undef(%s)",
            symbol->name, symbol->defined_with->name, symbol->defined_with->name);
  return !lp_failed(job);
}

void lp_undefine(lp_job *job, const lp_symbol *symbol) {
  if (!may_be_removed(job, symbol))
    return;
  lp_session *session = job->session;
  const lp_tensor *metric = symbol->kind == LP_TENSOR ? (const lp_tensor *)symbol : NULL;
  lp_bundle *moved =
      metric && metric->role == LP_METRIC ? session->bundles[metric->slots[0].bundle] : NULL;
  uint32_t metric_removed_at = moved ? moved->metric_removed_at : 0;
  unsigned order_length = session->order_length;

  mark(session, symbol, true);
  session->epoch++;
  if (moved)
    moved->metric_removed_at = session->epoch;
  if (!lp_next_metric_perturbation(session, NULL))
    session->order_length = 1;

  const lp_symbol *user = find_user(job, session->order_length < order_length);
  if (user)
    lp_fail(job, LP_INVALID, "cannot remove %s, since %s needs it: Undef(%s) first", symbol->name,
            user->name, user->name);
  else if (lp_removed_in_assumptions(job))
    lp_fail(job, LP_INVALID, "cannot remove %s, since an assumption needs it: Forget() first",
            symbol->name);
  if (!lp_failed(job)) {
    complete(job, symbol);
    return;
  }

  mark(session, symbol, false);
  session->epoch--;
  session->order_length = order_length;
  if (moved)
    moved->metric_removed_at = metric_removed_at;
}
