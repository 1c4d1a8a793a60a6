/* Coefficients. A small rational stands where it is used; any other has a section of its own, as a
 * quotient of polynomials. */
#include "number/polynomial.h"
#include "storage/sections.h"

/* No user's symbol can have this name. */
#define PI_IN_FILES "System`Pi"

static void put_integer(lp_text *out, lp_coef x) {
  mpq_t value;
  mpq_init(value);
  lp_coef_to_mpq(value, x);
  size_t size = (mpz_sizeinbase(mpq_numref(value), 2) + 7) / 8;
  lp_put_number(out, mpq_sgn(value) < 0);
  lp_put_number(out, size);
  char *bytes = lp_text_reserve(out, size);
  if (bytes) {
    memset(bytes, 0, size + 1);
    mpz_export(bytes, NULL, -1, 1, 0, 0, mpq_numref(value));
    out->size += size;
  }
  mpq_clear(value);
}

static lp_coef get_integer(lp_input *in) {
  bool negative = lp_get_flag(in);
  lp_input digits = lp_get_bytes(in, lp_get_number(in, LP_MAX_NUMBER_BITS / 8, "an integer"));
  mpq_t value;
  mpq_init(value);
  mpz_import(mpq_numref(value), (size_t)(digits.end - digits.next), -1, 1, 0, 0, digits.next);
  if (negative)
    mpq_neg(value, value);
  lp_coef x = lp_coef_from_mpq(in->job, value);
  mpq_clear(value);
  return x;
}

static void put_polynomial(lp_job *job, lp_text *out, lp_coef x) {
  lp_polynomial p = lp_coef_polynomial(job, x);
  lp_put_number(out, p.constant_count);
  for (size_t i = 0; i < p.constant_count; i++)
    lp_put_string(out, p.constants[i] == LP_PI_ID ? PI_IN_FILES
                                                  : job->session->symbols[p.constants[i]]->name);
  lp_put_number(out, p.term_count);
  for (size_t t = 0; t < p.term_count; t++) {
    put_integer(out, p.multipliers[t]);
    for (size_t i = 0; i < p.constant_count; i++)
      lp_put_number(out, p.exponents[t * p.constant_count + i]);
  }
}

/* Adds by halves, since adding one monomial at a time would take quadratic time. */
static const lp_symbol *get_constant(lp_input *in) {
  lp_input ahead = *in;
  if (strcmp(lp_get_string(&ahead), PI_IN_FILES) != 0)
    return lp_get_symbol(in, LP_CONSTANT);
  *in = ahead;
  return in->job->session->symbols[LP_PI_ID];
}

static lp_coef get_monomials(lp_input *in, size_t count, const lp_coef *constants,
                             size_t constant_count) {
  lp_job *job = in->job;
  lp_mark mark = lp_job_mark(job);
  if (!count || lp_failed(job))
    return lp_small(0);
  if (count > 1) {
    lp_coef first = get_monomials(in, count / 2, constants, constant_count);
    lp_coef second = get_monomials(in, count - count / 2, constants, constant_count);
    return lp_coef_keep(job, mark, lp_coef_add(job, first, second));
  }
  lp_coef monomial = get_integer(in);
  for (size_t i = 0; i < constant_count; i++) {
    int64_t exponent = (int64_t)lp_get_number(in, LP_MAX_DEGREE, "the degree of a constant");
    if (exponent)
      monomial = lp_coef_mul(job, monomial, lp_coef_pow(job, constants[i], exponent));
  }
  return lp_coef_keep(job, mark, monomial);
}

static lp_coef get_polynomial(lp_input *in) {
  size_t constant_count = lp_get_count(in, LP_MAX_SYMBOLS, "a polynomial");
  lp_coef *constants = lp_scratch(in->job, constant_count, sizeof *constants);
  if (!constants)
    return lp_small(0);
  for (size_t i = 0; i < constant_count; i++) {
    const lp_symbol *constant = get_constant(in);
    if (constant)
      constants[i] = lp_coef_constant(in->job, constant->id);
  }
  return get_monomials(in, lp_get_count(in, SIZE_MAX, "a polynomial"), constants, constant_count);
}

void lp_put_quotient(lp_text *out, lp_coef x) {
  lp_job *job = out->job;
  lp_mark mark = lp_job_mark(job);
  put_polynomial(job, out, lp_coef_numerator(job, x));
  put_polynomial(job, out, lp_coef_denominator(job, x));
  lp_job_rewind(job, mark);
}

lp_coef lp_get_quotient(lp_input *in) {
  lp_mark mark = lp_job_mark(in->job);
  lp_coef numerator = get_polynomial(in);
  return lp_coef_keep(in->job, mark, lp_coef_div(in->job, numerator, get_polynomial(in)));
}

void lp_read_coef(lp_reader *reader, lp_input *in) {
  lp_coef x = lp_get_quotient(in);
  lp_text_append(reader->coefs, &x, sizeof x);
}

typedef struct numbered_coef {
  lp_coef value;
  size_t number;
} numbered_coef;

static bool has_value(const void *item, const void *value) {
  return lp_coef_equal(((const numbered_coef *)item)->value, *(const lp_coef *)value);
}

size_t lp_number_coef(lp_job *job, lp_set *numbered, lp_coef x) {
  uint64_t hash = lp_coef_hash(x);
  numbered_coef *known = lp_set_find(numbered, hash, has_value, &x);
  if (known)
    return known->number;
  if (!lp_set_reserve(job, numbered, 1) || !(known = lp_allocate(job, 1, sizeof *known)))
    return 0;
  *known = (numbered_coef){lp_coef_retain(x), numbered->count};
  lp_set_add(job, numbered, hash, known);
  return known->number;
}

void lp_free_numbered_coef(void *item) {
  lp_coef_release(((numbered_coef *)item)->value);
  lp_free(item);
}

static size_t write_coef(lp_writer *writer, lp_coef x) {
  lp_job *job = writer->job;
  size_t known = writer->coefs.count;
  size_t number = lp_number_coef(job, &writer->coefs, x);
  lp_mark mark = lp_job_mark(job);
  lp_text *body = number == known ? lp_text_new(job) : NULL;
  if (body) {
    lp_put_quotient(body, x);
    lp_put_section(writer->file, "COEF", body);
  }
  lp_job_rewind(job, mark);
  return number;
}

void lp_put_coef(lp_writer *writer, lp_text *out, lp_coef x) {
  if (lp_coef_is_pointer(x)) {
    lp_put_number(out, write_coef(writer, x) * LP_STORED_COEF_KINDS + LP_STORED_REFERENCE);
  } else if (lp_coef_is_small_integer(x)) {
    lp_put_number(out, lp_zigzag(lp_coef_small_value(x)) * LP_STORED_COEF_KINDS);
  } else {
    int64_t numerator = lp_coef_small_value(lp_coef_numerator(writer->job, x));
    lp_put_number(out, lp_zigzag(numerator) * LP_STORED_COEF_KINDS + LP_STORED_FRACTION);
    lp_put_number(out, (uint64_t)lp_coef_small_value(lp_coef_denominator(writer->job, x)));
  }
}

lp_coef lp_get_coef(const lp_reader *reader, lp_input *in) {
  static const char field[] = "a coefficient";
  uint64_t code = lp_get_number(in, UINT64_MAX, field);
  uint64_t kind = code % LP_STORED_COEF_KINDS;
  uint64_t number = code / LP_STORED_COEF_KINDS;
  if (kind == LP_STORED_INTEGER)
    return lp_small(lp_unzigzag(number));
  if (kind == LP_STORED_FRACTION)
    return lp_coef_fraction(in->job, lp_unzigzag(number),
                            (int64_t)lp_get_number(in, INT64_MAX, field));
  bool is_known = kind == LP_STORED_REFERENCE && number < reader->coefs->size / sizeof(lp_coef);
  return lp_expect(in, is_known, field) ? ((const lp_coef *)reader->coefs->bytes)[number]
                                        : lp_small(0);
}
