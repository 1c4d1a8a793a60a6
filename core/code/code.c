/* Checks a request for code, and takes it through the stages that program.h lists. */
#include "code/program.h"
#include "number/polynomial.h"
#include "rules/rule.h"

static const lp_text *finish(lp_program *program, const lp_text *text) {
  lp_set_clear(&program->graph.nodes, NULL);
  lp_set_clear(&program->lowered, NULL);
  lp_set_clear(&program->names, NULL);
  lp_set_clear(&program->input_set, NULL);
  lp_set_clear(&program->bound_calls, NULL);
  return lp_failed(program->job) ? NULL : text;
}

const lp_text *lp_code_form(lp_job *job, const lp_expr *x, lp_language language) {
  if (!lp_failed(job) && x->free_count)
    lp_fail(job, LP_INVALID,
            "a formula has one value, but this has the free indices %s: use GenerateCode, or take "
            "its Components first",
            lp_describe_indices(job, x->free, x->free_count));
  lp_program program = {.job = job, .language = language, .graph = {.job = job}};
  const lp_node *root = lp_lower(&program, x);
  lp_name_inputs(&program, lp_ordered_inputs(&program));
  lp_source source = lp_source_new(job, language);
  if (lp_failed(job))
    return finish(&program, NULL);
  lp_write_node(source.line, language, root, LP_IN_SUM);
  if (language == LP_C)
    return finish(&program, source.line);
  lp_fold_line(&source);
  return finish(&program, source.text);
}

static const lp_expr *substitute(lp_job *job, const lp_expr *x, lp_rules rules) {
  return rules.count && !lp_failed(job) ? lp_replace_all(job, x, rules) : x;
}

/* Returns the rules that put in the numbers for symbolic dimensions. */
static lp_rules fix_dimensions(lp_program *program, const uint32_t *given) {
  lp_job *job = program->job;
  const lp_session *session = job->session;
  lp_rules rules = {lp_scratch(job, LP_MAX_BUNDLES, sizeof(lp_rule)), 0};
  for (unsigned m = 0; rules.items && m < session->bundle_count; m++)
    if (given[m] && lp_coef_as_constant(session->bundles[m]->dimension, &(uint32_t){0}))
      rules.items[rules.count++] =
          lp_make_rule(job, lp_constant(job, session->bundles[m]->dimension),
                       lp_constant(job, lp_small(given[m])));
  for (unsigned m = 0; m < session->bundle_count; m++) {
    const lp_expr *x = substitute(job, lp_constant(job, session->bundles[m]->dimension), rules);
    lp_coef dimension = lp_small(0);
    if (x && lp_as_coef(x, &dimension) && lp_coef_is_small_integer(dimension) &&
        lp_coef_sign(dimension) > 0 && lp_coef_small_value(dimension) <= INT32_MAX)
      program->dimensions[m] = (uint32_t)lp_coef_small_value(dimension);
    if (given[m] && given[m] != program->dimensions[m])
      lp_fail(job, LP_INVALID, "%s is not defined with a dimension that can be %u",
              session->bundles[m]->symbol->name, given[m]);
  }
  return rules;
}

/* Finds the subscript of each free index of `x`, and fails unless it has just those of the result.
 */
static void match_indices(lp_job *job, const lp_expr *x, const lp_result *result, uint8_t *order) {
  unsigned count = result->rank - result->depth;
  unsigned matches = 0;
  for (unsigned i = 0; i < x->free_count && x->free_count == count; i++)
    for (unsigned k = 0; k < count; k++)
      if (result->indices[k].id == x->free[i].id && result->indices[k].up == x->free[i].up) {
        order[i] = (uint8_t)k;
        matches++;
        break;
      }
  if (x->count && (x->free_count != count || matches != count))
    lp_fail(job, LP_INVALID, "the result has the indices %s, but a value has the free indices %s",
            lp_describe_indices(job, result->indices, count),
            lp_describe_indices(job, x->free, x->free_count));
}

static size_t count_values(const lp_routine *routine) {
  size_t count = 1;
  for (unsigned i = 0; i < routine->depth; i++)
    count *= routine->extents[i];
  return count;
}

static lp_result shape_result(lp_program *program, const lp_routine *routine) {
  lp_result result = {.depth = routine->depth, .indices = routine->indices};
  size_t index_count = routine->index_count;
  for (size_t i = 0, count = count_values(routine); i < count && !result.indices; i++)
    if (routine->values[i]->free_count) {
      result.indices = routine->values[i]->free;
      index_count = routine->values[i]->free_count;
    }
  if (!lp_within_limit(program->job, result.depth + index_count, LP_MAX_SUBSCRIPTS,
                       "subscripts of an array in code"))
    return result;
  result.rank = result.depth + (unsigned)index_count;
  result.starts_at_zero = index_count > 0;
  for (unsigned i = 0; i < result.rank; i++)
    result.extents[i] = i < result.depth
                            ? routine->extents[i]
                            : lp_dimension_of(program, result.indices[i - result.depth].bundle);
  return result;
}

static void list_inputs(lp_program *program, const lp_routine *routine, lp_rules dimensions) {
  for (size_t i = 0; i < routine->argument_count; i++) {
    lp_code_argument argument = routine->arguments[i];
    lp_code_input *input =
        lp_listed_input(program, substitute(program->job, argument.value, dimensions));
    if (input && argument.name)
      input->name = lp_claim_exact_name(program, argument.name, "an argument");
  }
  program->inputs_are_listed = routine->arguments != NULL;
}

const lp_text *lp_generate_code(lp_job *job, const lp_routine *routine) {
  if (lp_failed(job))
    return NULL;
  lp_program program = {.job = job,
                        .language = routine->language,
                        .graph = {.job = job, .shares = true},
                        .part_size = routine->part_size};
  const char *name = lp_claim_exact_name(&program, routine->name, "the function");
  lp_bind_functions(&program, routine);
  lp_rules dimensions = fix_dimensions(&program, routine->dimensions);
  lp_result result = shape_result(&program, routine);
  list_inputs(&program, routine, dimensions);
  for (size_t i = 0, count = count_values(routine); i < count && lp_tick(job); i++) {
    uint8_t order[LP_MAX_SUBSCRIPTS] = {0};
    match_indices(job, routine->values[i], &result, order);
    const lp_expr *x = substitute(job, routine->values[i], dimensions);
    if (!lp_failed(job) && (x->count || x->recipe || !result.rank))
      lp_lower_entry(&program, x, i, order);
    else
      result.starts_at_zero = true;
  }
  lp_code_input **inputs = lp_ordered_inputs(&program);
  lp_name_inputs(&program, inputs);
  result.name = lp_claim_name(&program, "out");
  return finish(&program, lp_write_routine(&program, name, &result, inputs));
}
