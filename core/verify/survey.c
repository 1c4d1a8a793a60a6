#include "verify/survey.h"

#include "geometry/define.h"

static void survey_expression(lp_job *job, lp_survey *survey, const lp_expr *x);

static bool is_same(const void *item, const void *key) {
  return item == key;
}

static void survey_head(lp_job *job, lp_survey *survey, const lp_head *head) {
  if (!head || lp_failed(job) || lp_set_find(&survey->seen, head->key, is_same, head))
    return;
  survey_head(job, survey, head->operand);
  for (unsigned i = 0; i < head->argument_count; i++)
    survey_expression(job, survey, head->arguments[i]);
  if (lp_head_is(head, LP_EPSILON)) {
    const lp_connection *connection = head->tensor->connection;
    const lp_head *determinant = lp_head_tensor(job, connection->tensors[LP_DETERMINANT], NULL);
    if (determinant)
      survey_head(job, survey,
                  lp_head_power(job, determinant, connection->determinant_sign < 0,
                                lp_coef_fraction(job, 1, 2)));
  }

  survey->bundles |= head->manifolds | head->bundles;
  if (head->kind == LP_HEAD_TENSOR && head->tensor->connection)
    survey->bundles |= (uint64_t)1 << head->tensor->connection->bundle->number;
  if (head->parameter)
    lp_add_parameter(job, &survey->parameters, head->parameter);
  const lp_head **heads = lp_grow(job, (void *)survey->heads, &survey->head_capacity,
                                  survey->head_count + 1, sizeof(const lp_head *));
  if (!heads)
    return;
  survey->heads = heads;
  heads[survey->head_count++] = head;
  lp_set_add(job, &survey->seen, head->key, (void *)head);
}

static void survey_expression(lp_job *job, lp_survey *survey, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_term *term = lp_scratch(job, 1, sizeof *term);
  for (lp_cursor at = lp_terms_of(x); term && lp_tick(job) && lp_next_term(&at);) {
    lp_term_unpack(job, term, at.record, x->free_count);
    uint64_t hash = lp_coef_hash(lp_record_coef(at.record));
    for (unsigned i = 0; i < term->size.factors; i++) {
      hash += term->heads[i]->key;
      survey_head(job, survey, term->heads[i]);
    }
    survey->seed += lp_hash_mix(hash);
  }
  lp_job_rewind(job, mark);
}

static void free_survey(void *object) {
  lp_survey *survey = object;
  lp_set_clear(&survey->seen, NULL);
  lp_free((void *)survey->heads);
  lp_free(survey);
}

const lp_survey *lp_survey_new(lp_job *job, const lp_expr *x, const lp_expr *y) {
  lp_survey *survey = lp_adopt(job, lp_allocate(job, 1, sizeof *survey), free_survey);
  if (!survey)
    return NULL;
  survey->sides[0] = x;
  survey->sides[1] = y;
  survey_expression(job, survey, x);
  survey_expression(job, survey, y);
  return lp_failed(job) ? NULL : survey;
}
