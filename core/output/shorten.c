/* Factors polynomials in atoms, and writes each factor with as few terms as the relations allow. */
#include "output/blocks.h"

enum { MOST_TERMS_TO_REWRITE = 3000, HIGHEST_DEGREE = 200 };

static bool is_of_angle(const lp_atom_relation *relation) {
  return relation->defined->kind == LP_ATOM_SCALAR;
}

static size_t count_terms(lp_job *job, lp_coef x) {
  lp_mark mark = lp_job_mark(job);
  size_t count = lp_coef_polynomial(job, lp_coef_numerator(job, x)).term_count;
  lp_job_rewind(job, mark);
  return count;
}

/* Moves the atoms that divide every term of the polynomial `x` to `product`, and returns the rest.
 */
static lp_coef take_out_atoms(lp_arranger *arranger, lp_block_product *product, lp_coef x) {
  lp_job *job = arranger->job;
  lp_polynomial terms = lp_coef_polynomial(job, x);
  lp_block_product common = {.number = lp_small(1)};
  for (size_t i = 0; i < terms.constant_count; i++) {
    uint32_t least = UINT32_MAX;
    for (size_t t = 0; t < terms.term_count && least; t++)
      if (least > terms.exponents[t * terms.constant_count + i])
        least = terms.exponents[t * terms.constant_count + i];
    lp_times_block(job, &common, arranger->atoms[terms.constants[i]]->block, least);
  }
  lp_times_product(job, product, &common, 1);
  return common.count ? lp_coef_div(job, x, lp_multiplied_out(job, &common)) : x;
}

/* A factor 1 - cos² shows once all is written in sines. The rest goes back to cosines. */
static lp_coef take_out_sines(lp_arranger *arranger, lp_block_product *product, lp_coef x) {
  for (size_t i = 0; i < arranger->relation_count && !lp_failed(arranger->job); i++) {
    const lp_atom_relation *angle = &arranger->relations[i];
    if (!is_of_angle(angle) || !lp_coef_holds(x, angle->removed->id))
      continue;
    lp_polynomial terms = lp_coef_polynomial(arranger->job, x);
    if (terms.term_count > MOST_TERMS_TO_REWRITE ||
        lp_degree_in(terms, angle->removed) > HIGHEST_DEGREE)
      continue;
    lp_coef in_sines = lp_remainder_in(arranger, x, angle->polynomial, angle->removed);
    if (lp_coef_is_zero(in_sines))
      continue;
    x = lp_remainder_in(arranger, take_out_atoms(arranger, product, in_sines), angle->polynomial,
                        angle->defined);
    x = take_out_atoms(arranger, product, x);
  }
  return x;
}

static bool has_exponential(const lp_arranger *arranger, const lp_print_block *block) {
  for (size_t i = 0; i < block->terms.constant_count && !block->atom; i++) {
    const lp_atom *atom = arranger->atoms[block->terms.constants[i]];
    if (atom->kind == LP_ATOM_SCALAR && lp_head_is_exponential(atom->head))
      return true;
  }
  return false;
}

/* Exp(2 x) - 1 has factors only because Exp(x) happens to be the atom. */
static void join_exponentials(lp_arranger *arranger, lp_block_product *product) {
  lp_job *job = arranger->job;
  lp_block_product joined = {.number = lp_small(1)};
  size_t terms = 0;
  for (size_t i = 0; i < product->count; i++)
    if (has_exponential(arranger, product->powers[i].block) && product->powers[i].exponent == 1) {
      lp_times_block(job, &joined, product->powers[i].block, 1);
      terms += product->powers[i].block->terms.term_count;
    }
  lp_print_block *whole =
      joined.count > 1 ? lp_block_of(arranger, lp_multiplied_out(job, &joined)) : NULL;
  if (whole && whole->terms.term_count < terms) {
    lp_times_product(job, product, &joined, -1);
    lp_times_block(job, product, whole, 1);
  }
}

/* In few atoms, a longer sum can be factored than a coefficient may be. */
static lp_factorisation factors_of_sum(lp_arranger *arranger, const lp_print_block *sum) {
  enum { FEW_ATOMS = 8, FEW_TERMS = 1000, MOST_TERMS = 5000 };
  lp_polynomial x = sum->terms;
  bool is_long =
      x.constant_count <= FEW_ATOMS && x.term_count > FEW_TERMS && x.term_count <= MOST_TERMS;
  for (size_t i = 0; is_long && i < x.term_count * x.constant_count; i++)
    is_long = x.exponents[i] <= HIGHEST_DEGREE;
  return is_long ? lp_coef_factor_polynomials(arranger->job, sum->value)
                 : lp_factor_for_print(arranger->printer, sum->value).polynomials;
}

/* The factors of `x`, as if no relation held. */
static lp_block_product factor_freely(lp_arranger *arranger, lp_coef x) {
  lp_job *job = arranger->job;
  lp_block_product product = {.number = lp_coef_content(job, x)};
  x = lp_coef_div(job, x, product.number);
  lp_block_product below = {.number = lp_small(1)};
  lp_coef sides[] = {take_out_atoms(arranger, &product, lp_coef_numerator(job, x)),
                     take_out_atoms(arranger, &below, lp_coef_denominator(job, x))};
  lp_times_product(job, &product, &below, -1);
  for (int side = 0; side < 2; side++) {
    lp_print_block *sum =
        lp_coef_is_rational(sides[side]) ? NULL : lp_block_of(arranger, sides[side]);
    int64_t sign = side ? -1 : 1;
    if (!sum)
      continue;
    lp_factorisation found = factors_of_sum(arranger, sum);
    for (size_t i = 0; i < found.count; i++)
      lp_times_block(job, &product, lp_block_of(arranger, found.powers[i].base),
                     sign * found.powers[i].exponent);
  }
  join_exponentials(arranger, &product);
  return product;
}

/* Whether dividing by the relation, as a polynomial in `atom`, brings in no sum as a denominator.
 */
static bool leads_alone(lp_polynomial relation, size_t column, uint32_t degree) {
  size_t leaders = 0;
  for (size_t t = 0; t < relation.term_count; t++)
    leaders += relation.exponents[t * relation.constant_count + column] == degree;
  return leaders == 1;
}

/* The form of `sum` with the fewest terms that one relation gives, or 0 if none has fewer. A sum
 * that is yet to be grouped is left to its coefficients, where it can be. */
static lp_coef shortest_form(lp_arranger *arranger, const lp_print_block *sum) {
  lp_coef best = lp_small(0);
  size_t fewest = sum->terms.term_count;
  unsigned tier = lp_tier_of(arranger, sum);
  for (size_t i = 0; i < arranger->relation_count && lp_tick(arranger->job); i++) {
    const lp_atom_relation *relation = &arranger->relations[i];
    if (relation->is_eager || (tier > LP_KNOWN && relation->defined->tier < tier))
      continue;
    for (size_t column = 0; column < relation->terms.constant_count; column++) {
      const lp_atom *atom = arranger->atoms[relation->terms.constants[column]];
      if (atom == relation->defined || (relation->removed && atom != relation->removed))
        continue;
      uint32_t lead = lp_degree_in(relation->terms, atom);
      uint32_t degree = lp_degree_in(sum->terms, atom);
      if (degree < lead || degree > HIGHEST_DEGREE || !leads_alone(relation->terms, column, lead))
        continue;
      lp_coef form = lp_remainder_in(arranger, sum->value, relation->polynomial, atom);
      size_t count = count_terms(arranger->job, form);
      if (count && count < fewest) {
        best = form;
        fewest = count;
      }
    }
  }
  return best;
}

/* A factor can have more terms than the whole, so nothing but `tries` ends the search. */
static void times_shortest(lp_arranger *arranger, lp_block_product *product,
                           const lp_block_product *factors, int64_t exponent, unsigned tries) {
  lp_job *job = arranger->job;
  if (lp_failed(job))
    return;
  product->number = lp_coef_mul(job, product->number, lp_coef_pow(job, factors->number, exponent));
  for (size_t i = 0; i < factors->count; i++) {
    lp_block_power power = factors->powers[i];
    bool may_shorten =
        tries && !power.block->atom && power.block->terms.term_count <= MOST_TERMS_TO_REWRITE;
    lp_coef form = may_shorten ? shortest_form(arranger, power.block) : lp_small(0);
    if (lp_coef_is_zero(form)) {
      lp_times_block(job, product, power.block, power.exponent * exponent);
    } else {
      lp_block_product shorter = factor_freely(arranger, form);
      times_shortest(arranger, product, &shorter, power.exponent * exponent, tries - 1);
    }
  }
}

static void factor_block(lp_arranger *arranger, lp_print_block *block) {
  enum { TRIES = 8 };
  lp_job *job = arranger->job;
  lp_block_product *factors = &block->factors;
  block->is_factored = true;
  factors->number = lp_small(1);
  lp_coef x = lp_rewrite_eagerly(arranger, block->value);
  lp_coef above = take_out_atoms(arranger, factors, lp_coef_numerator(job, x));
  above = take_out_sines(arranger, factors, above);
  lp_block_product rest =
      factor_freely(arranger, lp_coef_div(job, above, lp_coef_denominator(job, x)));
  times_shortest(arranger, factors, &rest, 1, TRIES);
}

void lp_times_factors(lp_arranger *arranger, lp_block_product *product, lp_coef x,
                      int64_t exponent) {
  lp_job *job = arranger->job;
  if (lp_failed(job))
    return;
  lp_coef content = lp_coef_content(job, x);
  product->number = lp_coef_mul(job, product->number, lp_coef_pow(job, content, exponent));
  if (lp_coef_is_rational(x))
    return;
  x = lp_coef_div(job, x, content);
  lp_coef sides[] = {lp_coef_numerator(job, x), lp_coef_denominator(job, x)};
  for (int side = 0; side < 2; side++) {
    lp_print_block *block =
        lp_coef_is_rational(sides[side]) ? NULL : lp_block_of(arranger, sides[side]);
    if (block && !block->is_factored)
      factor_block(arranger, block);
    if (block)
      lp_times_product(job, product, &block->factors, side ? -exponent : exponent);
  }
}
