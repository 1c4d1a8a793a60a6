/* The ways to write one atom in terms of others: by a name that the user has given, by ∇², and by
 * sin² + cos² = 1. */
#include "output/blocks.h"

uint32_t lp_degree_in(lp_polynomial x, const lp_atom *atom) {
  size_t column = 0;
  while (column < x.constant_count && x.constants[column] != atom->id)
    column++;
  uint32_t degree = 0;
  for (size_t t = 0; column < x.constant_count && t < x.term_count; t++)
    if (degree < x.exponents[t * x.constant_count + column])
      degree = x.exponents[t * x.constant_count + column];
  return degree;
}

/* The coefficients of the powers of `atom` in the numerator of `x`, from the zeroth to `degree`. */
static lp_coef *by_powers(lp_arranger *arranger, lp_coef x, const lp_atom *atom, size_t *degree) {
  lp_job *job = arranger->job;
  lp_polynomial terms = lp_coef_polynomial(job, lp_coef_numerator(job, x));
  *degree = lp_degree_in(terms, atom);
  lp_coef *coefficients = lp_scratch(job, *degree + 1, sizeof *coefficients);
  bool *is_key = lp_scratch(job, terms.constant_count + 1, sizeof *is_key);
  if (lp_failed(job))
    return NULL;
  for (size_t i = 0; i < terms.constant_count; i++)
    is_key[i] = terms.constants[i] == atom->id;
  size_t count = 0;
  const lp_share *shares = lp_split_by_atoms(arranger, terms, is_key, &count);
  for (size_t i = 0; i < count; i++)
    coefficients[lp_exponent_in(&shares[i].key, atom->block)] = shares[i].coefficient;
  return coefficients;
}

lp_coef lp_remainder_in(lp_arranger *arranger, lp_coef x, lp_coef relation, const lp_atom *atom) {
  lp_job *job = arranger->job;
  lp_mark mark = lp_job_mark(job);
  size_t degree = 0;
  size_t lead = 0;
  lp_coef *rest = by_powers(arranger, x, atom, &degree);
  const lp_coef *divisor = by_powers(arranger, relation, atom, &lead);
  if (lp_failed(job) || !lead || degree < lead)
    return lp_coef_keep(job, mark, x);
  for (; degree >= lead && lp_tick(job); degree--) {
    lp_coef quotient = lp_coef_div(job, rest[degree], divisor[lead]);
    for (size_t k = 0; k < lead; k++)
      rest[degree - lead + k] =
          lp_coef_sub(job, rest[degree - lead + k], lp_coef_mul(job, quotient, divisor[k]));
  }
  lp_coef sum = lp_small(0);
  while (lead--)
    sum = lp_coef_add(job, lp_coef_mul(job, sum, atom->block->value), rest[lead]);
  return lp_coef_keep(job, mark, lp_coef_div(job, sum, lp_coef_denominator(job, x)));
}

/* l(l + 1) may become L, but l³ is better left than written with both. */
lp_coef lp_rewrite_eagerly(lp_arranger *arranger, lp_coef x) {
  for (size_t i = 0; i < arranger->relation_count && !lp_failed(arranger->job); i++) {
    const lp_atom_relation *relation = &arranger->relations[i];
    if (!relation->is_eager || !lp_coef_holds(x, relation->removed->id))
      continue;
    lp_coef rewritten = lp_remainder_in(arranger, x, relation->polynomial, relation->removed);
    if (relation->terms.term_count == 2 || !lp_coef_holds(rewritten, relation->removed->id))
      x = rewritten;
  }
  return x;
}

static void add_relation(lp_arranger *arranger, lp_atom_relation relation) {
  lp_job *job = arranger->job;
  relation.polynomial = lp_coef_numerator(job, relation.polynomial);
  relation.terms = lp_coef_polynomial(job, relation.polynomial);
  lp_atom_relation *relations = lp_with_room(job, arranger->relations, arranger->relation_count,
                                             &arranger->relation_capacity, sizeof relation);
  if (!relations)
    return;
  relations[arranger->relation_count++] = relation;
  arranger->relations = relations;
}

/* What a name for `value` should replace wherever it stands, or NULL. For one term, such as ȧ/a,
 * that is its leading atom. A polynomial in one constant or cosine replaces that. */
static const lp_atom *always_replaced(const lp_arranger *arranger, lp_coef value) {
  lp_job *job = arranger->job;
  lp_polynomial above = lp_coef_polynomial(job, lp_coef_numerator(job, value));
  lp_polynomial below = lp_coef_polynomial(job, lp_coef_denominator(job, value));
  const lp_atom *lead = NULL;
  for (size_t i = 0; i < above.constant_count; i++) {
    const lp_atom *atom = arranger->atoms[above.constants[i]];
    if (!lead || atom->tier > lead->tier || (atom->tier == lead->tier && atom->order > lead->order))
      lead = atom;
  }
  if (!lead || (above.term_count == 1 && below.term_count == 1))
    return lead;
  bool is_alone = above.constant_count == 1 && !below.constant_count;
  bool is_cosine = lead->kind == LP_ATOM_SCALAR && lp_head_calls(lead->head->base, LP_COS);
  return is_alone && (lead->kind == LP_ATOM_CONSTANT || is_cosine) && lp_degree_in(above, lead) > 1
             ? lead
             : NULL;
}

/* A name for something with an unknown function or a coordinate is itself such a thing. A function
 * in a named sum, as m(r) is in 1 - 2 m(r)/r, must not pull that sum apart. */
static void settle_tiers(lp_arranger *arranger, lp_atom *name, const lp_atom_relation *relation) {
  for (size_t i = 0; i < relation->terms.constant_count; i++) {
    lp_atom *atom = arranger->atoms[relation->terms.constants[i]];
    if (!relation->is_eager && atom->tier > LP_KNOWN && !atom->order)
      atom->tier = LP_KNOWN;
    if (name->tier < atom->tier)
      name->tier = atom->tier;
  }
}

static void add_name(lp_arranger *arranger, const char *word, lp_coef value, bool if_eager) {
  const lp_atom *removed = always_replaced(arranger, value);
  if (lp_coef_is_rational(value) || if_eager != (removed != NULL))
    return;
  lp_atom *name = lp_atom_like(arranger, (lp_atom){.kind = LP_ATOM_NAME, .name = word});
  if (!name)
    return;
  lp_coef zero =
      lp_coef_numerator(arranger->job, lp_coef_sub(arranger->job, value, name->block->value));
  add_relation(arranger, (lp_atom_relation){.polynomial = lp_rewrite_eagerly(arranger, zero),
                                            .defined = name,
                                            .removed = removed,
                                            .is_eager = if_eager});
  if (!lp_failed(arranger->job))
    settle_tiers(arranger, name, &arranger->relations[arranger->relation_count - 1]);
}

/* The eager ones come first, since the others are written in terms of them. */
static void add_names(lp_arranger *arranger) {
  const lp_printer *printer = arranger->printer;
  for (int eager = 1; eager >= 0; eager--)
    for (size_t i = 0; i < printer->name_count; i++) {
      const lp_name *name = &printer->names[i];
      if (!lp_are_concrete(name->value->traits))
        continue;
      lp_block_product value = lp_in_atoms(arranger, name->value);
      add_name(arranger, name->word, lp_multiplied_out(arranger->job, &value), eager);
    }
}

/* Where x, y and z stand among the arguments of a function of coordinates. */
static bool find_axes(lp_printer *printer, const lp_head *call, unsigned axes[3]) {
  unsigned found = 0;
  if (!lp_has_distinct_variables(printer->job, call))
    return false;
  for (unsigned i = 0; i < call->argument_count; i++) {
    const lp_head *argument = lp_sole_head(printer->job, call->arguments[i]);
    const char *word = argument ? lp_spelling(printer, &argument->tensor->symbol) : "";
    if (*word >= 'x' && *word <= 'z' && !word[1]) {
      axes[*word - 'x'] = i;
      found |= 1U << (*word - 'x');
    }
  }
  return found == 7;
}

/* If `atom` is ∂_z² F, and ∂_x² F and ∂_y² F occur too, their sum is ∇²F. */
static void add_laplacian(lp_arranger *arranger, const lp_atom *atom) {
  lp_job *job = arranger->job;
  const lp_head *call = atom->head->base;
  unsigned axes[3] = {0};
  if (!find_axes(arranger->printer, call, axes) || call->numbers[axes[2]] < 2)
    return;
  int32_t orders[LP_MAX_ARGUMENTS];
  memcpy(orders, call->numbers, call->number_count * sizeof *orders);
  orders[axes[2]] -= 2;
  lp_coef sum = atom->block->value;
  for (unsigned k = 0; k < 2; k++) {
    orders[axes[k]] += 2;
    const lp_atom *sibling =
        lp_known_atom(arranger, lp_head_function(job, call->function, orders, call->arguments,
                                                 call->argument_count));
    orders[axes[k]] -= 2;
    if (!sibling)
      return;
    sum = lp_coef_add(job, sum, sibling->block->value);
  }
  const lp_atom *laplacian = lp_atom_like(
      arranger, (lp_atom){.kind = LP_ATOM_LAPLACIAN,
                          .head = lp_head_function(job, call->function, orders, call->arguments,
                                                   call->argument_count),
                          .tier = atom->tier,
                          .order = atom->order});
  if (laplacian)
    add_relation(arranger,
                 (lp_atom_relation){.polynomial = lp_coef_sub(job, sum, laplacian->block->value),
                                    .defined = laplacian,
                                    .removed = atom});
}

static void add_sine(lp_arranger *arranger, const lp_atom *cosine) {
  lp_job *job = arranger->job;
  const lp_head *head = lp_cofunction(job, cosine->head->base);
  const lp_atom *sine =
      lp_atom_like(arranger, (lp_atom){.kind = LP_ATOM_SCALAR, .head = head, .unit = lp_small(1)});
  if (!sine)
    return;
  lp_coef one = lp_coef_add(job, lp_coef_pow(job, sine->block->value, 2),
                            lp_coef_pow(job, cosine->block->value, 2));
  add_relation(arranger, (lp_atom_relation){.polynomial = lp_coef_sub(job, one, lp_small(1)),
                                            .defined = sine,
                                            .removed = cosine});
}

void lp_find_relations(lp_arranger *arranger) {
  const lp_printer *printer = arranger->printer;
  add_names(arranger);
  for (size_t id = 0, end = arranger->atom_count; id < end && lp_tick(arranger->job); id++) {
    const lp_atom *atom = arranger->atoms[id];
    if (atom->kind != LP_ATOM_SCALAR || !lp_coef_is(atom->unit, 1))
      continue;
    if (lp_head_calls(atom->head->base, LP_COS))
      add_sine(arranger, atom);
    else if (atom->order > 1 && arranger->groups && printer->options.boxes)
      add_laplacian(arranger, atom);
  }
}
