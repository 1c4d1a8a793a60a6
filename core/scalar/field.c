#include "base/hash.h"
#include "scalar/fraction.h"
#include "scalar/packed.h"
#include "term/store.h"

/* Rings grow by a quarter, in steps of as many exponents as FLINT packs into a word. */
enum { VARIABLES_IN_A_WORD = 8 };
_Static_assert(LP_MAX_GENERATORS <= 4096 && LP_FIELD_RINGS >= 24, "too few rings");

typedef struct memory {
  lp_question question;
  const lp_fraction *answer;
} memory;

lp_field *lp_field_new(lp_job *job, bool uses_defaults) {
  lp_field *field = lp_allocate(job, 1, sizeof *field);
  if (!field)
    return NULL;
  field->job = job;
  field->grounds = uses_defaults ? LP_ON_ANY_DEFAULT : LP_ON_USED_DEFAULTS;
  field->ring = field->rings;
  fmpq_mpoly_ctx_init(field->ring, VARIABLES_IN_A_WORD, ORD_LEX);
  return field;
}

static void forget(void *object) {
  lp_fraction_release(((memory *)object)->answer);
  lp_free(object);
}

static void free_generator(lp_generator *generator) {
  for (unsigned i = 0; i < generator->argument_count; i++)
    lp_fraction_release(generator->arguments[i]);
  lp_fraction_release(generator->value);
  lp_fraction_release(generator->relation);
  lp_coef_release(generator->unit);
  lp_expr_release(generator->power);
  lp_free(generator);
}

static void empty(lp_field *field) {
  lp_set_clear(&field->memo, forget);
  while (field->generator_count)
    free_generator(field->generators[--field->generator_count]);
  while (field->prime_count) {
    const lp_prime *prime = &field->primes[--field->prime_count];
    lp_fraction_release(prime->value);
    lp_fraction_release(prime->cleared);
    lp_fraction_release(prime->poles);
    lp_expr_release(prime->inverse);
  }
}

void lp_field_free(void *object) {
  lp_field *field = object;
  if (!field)
    return;
  empty(field);
  for (fmpq_mpoly_ctx_struct *ring = field->rings; ring <= field->ring; ring++)
    fmpq_mpoly_ctx_clear(ring);
  lp_free(field->generators);
  lp_free(field->primes);
  lp_free(field);
}

lp_field *lp_temporary_field(lp_job *job, bool uses_defaults) {
  lp_field *field = lp_adopt(job, lp_field_new(job, uses_defaults), lp_field_free);
  if (field)
    field->given = job->relied;
  return field;
}

void lp_field_relies_on(lp_field *field, const lp_expr *subject, int sign, lp_sign_origin origin) {
  lp_job *job = field->job;
  uint64_t before = job->relied;
  job->relied = 0;
  lp_rely_on(job, subject, sign, origin);
  field->relied |= job->relied;
  job->relied |= before;
}

void lp_field_relies_on_reality(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  uint64_t before = job->relied;
  job->relied = 0;
  lp_rely_on_reality(job, lp_numerator_expr(field, x));
  field->relied |= job->relied;
  job->relied |= before;
}

void lp_field_outgrow(lp_field *field, const lp_expr *seed) {
  lp_job *job = field->job;
  seed = lp_intern(job, lp_to_form(job, seed, LP_SIMPLIFIED));
  if (!lp_within_limit(job, field->seed_count + 1, LP_MOST_SEEDS,
                       "subdivisions of the angles and exponents of a value"))
    return;
  field->seeds[field->seed_count++] = seed;
  field->is_outgrown = true;
  lp_fail(job, LP_INVALID, "a value needs finer angles or exponents");
}

bool lp_field_start_over(lp_field *field, lp_mark mark) {
  bool was_outgrown = field->is_outgrown;
  while (field->is_outgrown) {
    field->is_outgrown = false;
    field->job->status = LP_OK;
    lp_job_rewind(field->job, mark);
    empty(field);
    for (size_t i = field->seed_count; i-- > 0;)
      lp_fraction_of(field, field->seeds[i]);
  }
  return was_outgrown;
}

static bool make_room_for_generator(lp_field *field) {
  size_t count = field->generator_count + 1;
  if (!lp_within_limit(field->job, count, LP_MAX_GENERATORS,
                       "different coordinates, constants and functions in a value"))
    return false;
  lp_generator **generators = lp_grow(field->job, field->generators, &field->generator_capacity,
                                      count, sizeof(lp_generator *));
  if (!generators)
    return false;
  field->generators = generators;
  slong variables = fmpq_mpoly_ctx_nvars(field->ring);
  slong more_words = variables / VARIABLES_IN_A_WORD / 4 + 1;
  if ((slong)count > variables)
    fmpq_mpoly_ctx_init(++field->ring, variables + more_words * VARIABLES_IN_A_WORD, ORD_LEX);
  return true;
}

bool lp_all_generators(lp_field *field, const lp_fraction *x, bool (*test)(const lp_generator *)) {
  lp_generators used = x ? lp_generators_in(field, x) : (lp_generators){0};
  bool holds = true;
  for (size_t i = 0; i < used.count && holds; i++)
    holds = test(field->generators[used.numbers[i]]);
  for (size_t i = 0; x && i < x->prime_count && holds; i++)
    holds = !x->exponents[i] || lp_all_generators(field, field->primes[i].value, test);
  return holds;
}

static bool is_number(const lp_generator *generator) {
  return generator->is_number;
}

static bool is_real(const lp_generator *generator) {
  return !generator->is_complex;
}

static bool is_ordinary(const lp_generator *generator) {
  return !generator->is_special;
}

static bool is_ordinary_symbol(const lp_generator *generator) {
  return lp_is_symbol(generator) && !generator->is_special;
}

bool lp_is_numeric(lp_field *field, const lp_fraction *x) {
  return lp_all_generators(field, x, is_number);
}

bool lp_is_complex(lp_field *field, const lp_fraction *x) {
  return field->is_complex && !lp_all_generators(field, x, is_real);
}

bool lp_is_special(lp_field *field, const lp_fraction *x) {
  return field->is_special && !lp_all_generators(field, x, is_ordinary);
}

/* By the theorems of Ax and Lindemann, the sines, cosines and exponentials of rational functions of
 * symbols have no relations but those that the field applies. */
static void classify(lp_field *field, lp_generator *generator) {
  if (generator->kind <= LP_GENERATOR_CALL) {
    for (unsigned i = 0; i < generator->argument_count; i++)
      generator->is_special |= lp_is_special(field, generator->arguments[i]);
    return;
  }
  const lp_fraction *argument = generator->arguments[0];
  generator->is_number = lp_is_numeric(field, argument) &&
                         lp_is_number(field->job, lp_constant(field->job, generator->unit));
  bool is_periodic = generator->kind == LP_GENERATOR_COS || generator->kind == LP_GENERATOR_SIN ||
                     generator->kind == LP_GENERATOR_EXPONENTIAL;
  generator->is_special = !is_periodic || generator->is_number || generator->is_complex ||
                          !lp_all_generators(field, argument, is_ordinary_symbol);
}

lp_generator *lp_add_generator(lp_field *field, const lp_generator *model,
                               const lp_fraction *const *arguments) {
  lp_fraction *value = make_room_for_generator(field) ? lp_fraction_new(field, NULL) : NULL;
  size_t bytes = sizeof *model + model->argument_count * sizeof(lp_fraction *);
  lp_generator *generator = value ? lp_allocate(field->job, 1, bytes) : NULL;
  if (!generator)
    return NULL;
  *generator = *model;
  generator->number = (slong)field->generator_count;
  fmpq_mpoly_gen(value->numerator, generator->number, field->ring);
  value->is_settled = true;
  generator->value = lp_fraction_retain(value);
  lp_coef_retain(model->unit);
  lp_expr_retain(model->power);
  lp_fraction_retain(model->relation);
  for (unsigned i = 0; i < model->argument_count; i++) {
    generator->arguments[i] = lp_fraction_retain(arguments[i]);
    generator->is_complex |= lp_is_complex(field, arguments[i]);
  }
  classify(field, generator);
  generator->is_positive &= !generator->is_complex;
  field->is_complex |= generator->is_complex;
  field->is_special |= generator->is_special;
  return field->generators[field->generator_count++] = generator;
}

const lp_fraction *lp_add_prime(lp_field *field, lp_prime prime) {
  lp_prime *primes = lp_failed(field->job)
                         ? NULL
                         : lp_grow(field->job, field->primes, &field->prime_capacity,
                                   field->prime_count + 1, sizeof *primes);
  if (!primes)
    return NULL;
  field->primes = primes;
  lp_fraction_retain(prime.value);
  lp_fraction_retain(prime.cleared);
  lp_fraction_retain(prime.poles);
  primes[field->prime_count++] = prime;
  return lp_prime_power(field, field->prime_count - 1, 1);
}

lp_generators lp_generators_in(lp_field *field, const lp_fraction *x) {
  const lp_poly *numerator = lp_numerator(field, x);
  uint16_t *used = lp_scratch(field->job, field->generator_count + 1, sizeof *used);
  if (lp_failed(field->job))
    return (lp_generators){0};
  return (lp_generators){
      lp_packed_variables(used, numerator, 0, numerator->zpoly->length, field->ring), used};
}

const lp_generator *lp_last_algebraic_generator(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  for (size_t i = used.count; i-- > 0;)
    if (field->generators[used.numbers[i]]->degree)
      return field->generators[used.numbers[i]];
  return NULL;
}

const lp_generator *lp_as_generator(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  bool is_one = used.count && fmpq_mpoly_is_gen(x->numerator, -1, field->ring);
  return is_one ? field->generators[used.numbers[0]] : NULL;
}

/* The address only finds an answer. It orders nothing. */
static uint64_t hash_of(lp_question question) {
  return lp_hash_pair((uintptr_t)question.subject + question.fact, (uint64_t)question.number);
}

static bool answers(const void *item, const void *key) {
  const lp_question *x = item;
  const lp_question *y = key;
  return x->fact == y->fact && x->subject == y->subject && x->number == y->number;
}

bool lp_recall(const lp_field *field, lp_question question, const lp_fraction **answer) {
  const memory *found = lp_set_find(&field->memo, hash_of(question), answers, &question);
  *answer = found && !lp_failed(field->job) ? found->answer : NULL;
  return found || lp_failed(field->job);
}

const lp_fraction *lp_remember(lp_field *field, lp_question question, const lp_fraction *answer) {
  memory *entry = lp_failed(field->job) ? NULL : lp_allocate_raw(field->job, sizeof *entry);
  if (!entry)
    return NULL;
  *entry = (memory){question, lp_fraction_retain(answer)};
  if (lp_set_add(field->job, &field->memo, hash_of(question), entry))
    return answer;
  forget(entry);
  return NULL;
}
