/* The assumptions that were given. What follows from them is deduced again on reading. */
#include "rules/assume.h"
#include "rules/formula.h"
#include "storage/sections.h"

enum { STORED_RULE, STORED_RULE_IN_POSITION, STORED_IDENTITY };

void lp_write_assumptions(lp_writer *writer) {
  lp_job *job = writer->job;
  lp_rules rules = lp_given_assumptions(job);
  lp_text *body = rules.count ? lp_text_new(job) : NULL;
  if (!body)
    return;
  lp_put_number(body, rules.count);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rule rule = rules.items[i];
    if (lp_holds_placeholder(job, rule.lhs))
      lp_fail(job, LP_INVALID,
              "an assumption with a Lua function on its right side cannot be kept in a file");
    lp_put_number(body, rule.is_identity       ? STORED_IDENTITY
                        : rule.keeps_positions ? STORED_RULE_IN_POSITION
                                               : STORED_RULE);
    lp_put_number(body, lp_write_expression(writer, rule.lhs));
    lp_put_number(body, lp_write_expression(writer, rule.rhs));
  }
  lp_put_section(writer->file, "GIVN", body);
}

/* Each side was read with nameless indices of its own, which come last and in one order. */
static const lp_expr *with_indices_of(lp_job *job, const lp_expr *rhs, const lp_expr *lhs) {
  if (lp_failed(job) || rhs->free_count != lhs->free_count)
    return rhs;
  for (unsigned i = 0; i < lhs->free_count; i++)
    if (lhs->free[i].bundle != rhs->free[i].bundle)
      return rhs;
  return lp_rename_free(job, rhs, lhs->free);
}

void lp_read_assumptions(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  size_t count = lp_get_count(in, SIZE_MAX, "the assumptions");
  lp_rules rules = {lp_scratch(job, count, sizeof(lp_rule)), 0};
  for (size_t i = 0; i < count && lp_tick(job); i++) {
    uint64_t kind = lp_get_number(in, STORED_IDENTITY, "the kind of an assumption");
    const lp_expr *lhs = lp_get_expression(reader, in);
    const lp_expr *rhs = with_indices_of(job, lp_get_expression(reader, in), lhs);
    if (lp_failed(job))
      return;
    if (kind == STORED_IDENTITY) {
      lp_assume_identity(job, lp_sub(job, lhs, rhs));
    } else if (lhs->count) { /* a truncation may have removed it */
      rules.items[rules.count] = lp_make_rule(job, lhs, rhs);
      rules.items[rules.count++].keeps_positions = kind == STORED_RULE_IN_POSITION;
    }
  }
  if (!lp_failed(job))
    lp_assume(job, rules, false);
}
