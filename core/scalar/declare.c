/* The commands on signs. Each works in a field of its own. */
#include "scalar/fraction.h"

static int sign_of_parts(lp_field *field, lp_parts parts, lp_grounds grounds, bool relies) {
  parts.parts =
      lp_scratch_copy(field->job, parts.parts, parts.count, parts.count + 1, sizeof(lp_part));
  lp_known_sign *signs = lp_scratch(field->job, parts.count + 1, sizeof *signs);
  if (!parts.rest || lp_failed(field->job))
    return 0;
  field->grounds = grounds;
  lp_join_declared_parts(field, &parts);
  int sign = fmpq_sgn(parts.rest->numerator->content);
  for (size_t i = 0; sign && i < parts.count; i++)
    if (parts.parts[i].exponent % 2 || lp_is_complex(field, parts.parts[i].base))
      sign *= (signs[i] = lp_sign_of_polynomial(field, parts.parts[i].base)).sign;
  for (size_t i = 0; sign && relies && i < parts.count; i++)
    lp_rely_on_sign(field, signs[i]);
  return sign;
}

static lp_parts parts_of(lp_field *field, const lp_expr *x) {
  const lp_fraction *value = lp_fraction_of(field, x);
  return value ? lp_all_parts(field, value) : (lp_parts){0};
}

int lp_given_sign_of_parts(lp_field *field, lp_parts parts) {
  lp_grounds grounds = field->grounds;
  field->uses_given = true;
  field->is_contradicted = false;
  int sign = sign_of_parts(field, parts, LP_ON_DECLARATIONS, false);
  if (sign < 0 && !field->is_contradicted) /* for the declarations that it took */
    sign_of_parts(field, parts, LP_ON_DECLARATIONS, true);
  field->uses_given = false;
  field->grounds = grounds;
  return field->is_contradicted ? 0 : sign;
}

int lp_sign_given(lp_job *job, const lp_expr *x, uint64_t given) {
  lp_mark start = lp_job_mark(job);
  lp_field *field = lp_failed(job) ? NULL : lp_temporary_field(job, false);
  if (!field)
    return 0;
  field->given = given;
  lp_mark mark = lp_job_mark(job);
  int sign = 0;
  do
    sign = lp_given_sign_of_parts(field, parts_of(field, x));
  while (lp_field_start_over(field, mark));
  if (field->is_contradicted && !lp_failed(job))
    lp_fail(job, LP_INVALID,
            "%s has been taken to be both positive and negative: say what it is with DeclareSign, "
            "and then work the result out again",
            lp_describe_formula(job, x));
  lp_job_rewind(job, start);
  return lp_failed(job) ? 0 : sign;
}

static int find_sign(lp_job *job, const lp_expr *x, lp_grounds grounds, bool relies) {
  lp_mark start = lp_job_mark(job);
  lp_field *field = lp_failed(job) ? NULL : lp_temporary_field(job, false);
  if (!field)
    return 0;
  lp_mark mark = lp_job_mark(job);
  int sign = 0;
  do {
    field->grounds = LP_ON_USED_DEFAULTS;
    sign = sign_of_parts(field, parts_of(field, x), grounds, relies);
  } while (lp_field_start_over(field, mark));
  lp_job_rewind(job, start);
  return lp_failed(job) ? 0 : sign;
}

int lp_sign_on(lp_job *job, const lp_expr *x, lp_grounds grounds) {
  return find_sign(job, x, grounds, true);
}

int lp_glance_at_sign(lp_job *job, const lp_expr *x, lp_grounds grounds) {
  return find_sign(job, x, grounds, false);
}

/* A chart works its components out again in a new epoch. */
static void declare(lp_job *job, lp_sign_fact fact) {
  fact.origin = LP_DECLARED;
  lp_add_fact(job, fact);
  job->session->epoch += !lp_failed(job);
}

/* If t + 1 is negative, then t is not positive after all. */
static void withdraw_defaults(lp_job *job, const lp_expr *subject) {
  lp_field *field = lp_temporary_field(job, false);
  if (!field)
    return;
  lp_mark mark = lp_job_mark(job);
  do
    lp_fraction_of(field, subject);
  while (lp_field_start_over(field, mark));
  for (size_t i = 0; i < field->generator_count && !lp_failed(job); i++) {
    if (!lp_is_symbol(field->generators[i]))
      continue;
    const lp_expr *symbol = lp_numerator_expr(field, field->generators[i]->value);
    const lp_sign_fact *fact = lp_fact_about(job, symbol);
    if (!fact || fact->origin != LP_DECLARED)
      declare(job, (lp_sign_fact){.subject = symbol});
  }
}

void lp_declare_sign(lp_job *job, const lp_expr *subject, int sign) {
  if (lp_failed(job))
    return;
  if (!lp_are_concrete(subject->traits) || lp_holds_complex(job, subject) ||
      lp_is_number(job, subject)) {
    lp_fail(
        job, LP_INVALID,
        "only a real constant, coordinate or function, or a formula in those, can be given a sign");
    return;
  }
  lp_coef scale = subject->count == 1
                      ? lp_coef_content(job, lp_record_coef(lp_first_record(subject)))
                      : lp_small(1);
  subject = lp_to_form(job, lp_scale(job, subject, lp_coef_pow(job, scale, -1)), LP_SIMPLIFIED);
  sign *= lp_coef_sign(scale);
  bool is_known = lp_fact_about(job, subject);
  if (sign &&
      lp_glance_at_sign(job, subject, is_known ? LP_ON_MATHEMATICS : LP_ON_DECLARATIONS) == -sign)
    lp_fail(job, LP_INVALID, "this sign contradicts what is known already");
  if (sign && !lp_failed(job) && !is_known &&
      lp_glance_at_sign(job, subject, LP_ON_ANY_DEFAULT) == -sign) {
    const lp_head *head = lp_sole_head(job, subject);
    if (!head || !head->function)
      withdraw_defaults(job, subject);
  }
  declare(job, (lp_sign_fact){.subject = subject, .sign = sign});
}

void lp_declare_sign_of_function(lp_job *job, const lp_function *function, int sign) {
  if (function->builtin || function->symbol.conjugate)
    lp_fail(job, LP_INVALID, "%s is %s, and cannot be given a sign", function->symbol.name,
            function->builtin ? "built in" : "complex");
  declare(job, (lp_sign_fact){.function = function, .sign = sign});
}
