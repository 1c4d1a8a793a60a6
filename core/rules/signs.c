#include "rules/signs.h"

#include "rules/deduce.h"
#include "rules/replacer.h"
#include "scalar/complex.h"
#include "scalar/sign.h"
#include "scalar/value.h"

static void refuse(lp_job *job, lp_sign_fact fact) {
  lp_fail(job, LP_INVALID,
          "%s %s %s, and is now given a value that is not: say what it is with DeclareSign, and "
          "then work the result out again",
          lp_describe_fact(job, fact),
          fact.origin == LP_DECLARED ? "is declared" : "has been taken to be",
          fact.sign > 0 ? "positive" : "negative");
}

/* The job then relies on what makes it so. */
static bool is_real(lp_job *job, const lp_expr *x) {
  const lp_expr *conjugate = lp_conjugate(job, x);
  return conjugate && ((!lp_holds_complex(job, x) && !lp_holds_complex(job, conjugate)) ||
                       lp_cancels(job, lp_to_form(job, lp_sub(job, x, conjugate), LP_SIMPLIFIED)));
}

static void check_reality(lp_job *job, lp_rule rule, uint64_t relied) {
  const lp_symbol *symbol = lp_taken_as_real(job, rule.lhs, relied);
  if (symbol && !lp_holds_complex(job, rule.lhs) && !is_real(job, rule.rhs))
    lp_fail(job, LP_INVALID,
            "%s has been taken to be real, and a rule gives it a value that is not: apply the rule "
            "first, or define the symbol with Dagger = \"Complex\"",
            symbol->name);
}

/* A result that does not rest on the fact is refused only for a symbol that plainly breaks it. */
static void check_fact(lp_job *job, lp_replacer *replacer, lp_sign_fact fact, bool is_relied_on) {
  const lp_head *head = lp_sole_head(job, fact.subject);
  bool is_symbol = !fact.is_compound && !(head && head->function && head->function->builtin);
  if (!is_relied_on && (fact.origin == LP_RELIED_ON || !is_symbol))
    return;
  uint64_t relied = job->relied;
  const lp_expr *image = lp_replace_once(job, replacer, fact.subject);
  job->relied = relied;
  lp_grounds grounds = !is_relied_on            ? LP_ON_MATHEMATICS
                       : head && head->function ? LP_ON_USED_DEFAULTS
                                                : LP_ON_ANY_DEFAULT;
  bool is_new = image && image != fact.subject && lp_are_concrete(image->traits);
  int sign = is_new ? lp_glance_at_sign(job, image, grounds) : 0;
  if (job->status == LP_INVALID) /* it has no value there, which need not concern the result */
    job->status = LP_OK;
  else if (sign == -fact.sign ||
           (is_new && is_relied_on && lp_holds_complex(job, image) && !is_real(job, image)))
    refuse(job, fact);
  else if (is_new && is_relied_on && !lp_is_number(job, image))
    lp_rely_on(job, image, fact.sign, LP_RELIED_ON);
}

void lp_check_signs(lp_job *job, lp_rules rules) {
  size_t count = job->session->sign_count;
  lp_mark mark = lp_job_mark(job);
  lp_replacer *replacer = count && !lp_failed(job) ? lp_replacer_new(job, rules) : NULL;
  uint64_t relied = job->relied;
  for (size_t i = 0; replacer && i < count && lp_tick(job); i++) {
    lp_sign_fact fact = job->session->signs[i];
    if (fact.subject && fact.sign)
      check_fact(job, replacer, fact, relied & lp_bit_of_fact(i));
  }
  for (size_t i = 0; relied && i < rules.count && lp_tick(job); i++)
    check_reality(job, rules.items[i], relied);
  lp_job_rewind(job, mark);
}

void lp_check_signs_repeatedly(lp_job *job, lp_rules rules) {
  for (size_t pass = 0; pass < rules.count; pass++) {
    uint64_t before = job->relied;
    lp_check_signs(job, rules);
    if (job->relied == before)
      return;
  }
}

lp_rules lp_with_needed_conjugates(lp_job *job, lp_rules rules, const lp_expr *x,
                                   bool is_repeated) {
  uint64_t before = job->relied;
  lp_rules all = lp_with_conjugates(job, rules);
  if (lp_failed(job) || job->relied == before || all.count == rules.count)
    return all;
  uint64_t after = job->relied;
  lp_replacer *added =
      lp_replacer_new(job, (lp_rules){all.items + rules.count, all.count - rules.count});
  bool is_needed = lp_matches(job, added, x);
  for (size_t i = 0; is_repeated && i < rules.count && !is_needed; i++)
    is_needed = lp_matches(job, added, rules.items[i].rhs);
  job->relied = is_needed ? after : before;
  return all;
}
