/* Evaluates formulas in ball arithmetic, with none of the engine's code.
 *
 * Each line of input is a formula in postfix notation, such as "$0 2 ^ Sin", or else "at" and the
 * values of $0, $1, ... at one more point, or "new" to forget the points. For each formula and
 * point it prints a line: "outside" where a real radicand is not positive or there is a pole,
 * "vague" if the value cannot be pinned down, and otherwise the real part as the sum of two
 * doubles, the imaginary part, and a bound on the error of working in 53 bits. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "number/arb.h"

enum { MOST_POINTS = 8, MOST_VARIABLES = 8, DEEPEST = 256, DOUBLE_BITS = 53, ENOUGH_BITS = 110 };

typedef struct machine {
  acb_ptr stack, top;
  slong bits;
  const double *point;
  bool is_outside;
} machine;

static void absolute(acb_ptr y, acb_srcptr x, slong bits) {
  acb_abs(acb_realref(y), x, bits);
  arb_zero(acb_imagref(y));
}

static const struct {
  const char *name;
  void (*apply)(acb_ptr, acb_srcptr, slong);
} FUNCTIONS[] = {
    {"Exp", acb_exp},  {"Log", acb_log},     {"Sqrt", acb_sqrt},   {"Sin", acb_sin},
    {"Cos", acb_cos},  {"Tan", acb_tan},     {"Cot", acb_cot},     {"Sec", acb_sec},
    {"Csc", acb_csc},  {"Sinh", acb_sinh},   {"Cosh", acb_cosh},   {"Tanh", acb_tanh},
    {"Abs", absolute}, {"ArcSin", acb_asin}, {"ArcCos", acb_acos}, {"ArcTan", acb_atan}};

static void need_positive(machine *self, acb_srcptr x) {
  self->is_outside |= arb_contains_zero(acb_imagref(x)) && !arb_is_positive(acb_realref(x));
}

static void apply_function(machine *self, const char *name) {
  acb_ptr x = self->top - 1;
  acb_ptr spare = self->top;
  if (!strcmp(name, "Log") || !strcmp(name, "Sqrt"))
    need_positive(self, x);
  if (!strncmp(name, "Arc", 3)) { /* the cuts are where 1 ± x² is negative */
    acb_sqr(spare, x, self->bits);
    acb_mul_si(spare, spare, name[3] == 'T' ? 1 : -1, self->bits);
    acb_add_ui(spare, spare, 1, self->bits);
    need_positive(self, spare);
  }
  if (!strcmp(name, "minus"))
    acb_neg(x, x);
  if (!strcmp(name, "Conjugate"))
    acb_conj(x, x);
  if (!strcmp(name, "Im"))
    arb_swap(acb_realref(x), acb_imagref(x));
  if (!strcmp(name, "Re") || !strcmp(name, "Im"))
    arb_zero(acb_imagref(x));
  for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++)
    if (!strcmp(name, FUNCTIONS[i].name))
      FUNCTIONS[i].apply(x, x, self->bits);
}

static void apply_operator(machine *self, char symbol) {
  acb_ptr y = --self->top;
  acb_ptr x = y - 1;
  if (symbol == '^' && !acb_is_int(y))
    need_positive(self, x);
  self->is_outside |= symbol == '^' && acb_contains_zero(x) && !arb_is_positive(acb_realref(y));
  (symbol == '+'   ? acb_add
   : symbol == '-' ? acb_sub
   : symbol == '*' ? acb_mul
   : symbol == '/' ? acb_div
                   : acb_pow)(x, x, y, self->bits);
}

static void run_word(machine *self, const char *word) {
  if (*word == '$') {
    acb_set_d(self->top++, self->point[word[1] - '0']);
  } else if (*word >= '0' && *word <= '9') {
    acb_zero(self->top);
    arb_set_str(acb_realref(self->top++), word, self->bits);
  } else if (!strcmp(word, "Pi")) {
    acb_const_pi(self->top++, self->bits);
  } else if (!strcmp(word, "I")) {
    acb_onei(self->top++);
  } else if (word[1]) {
    apply_function(self, word);
  } else {
    apply_operator(self, *word);
  }
  self->is_outside |= !acb_is_finite(self->top - 1);
}

/* The words are separated by NULs, and end with an empty one. */
static void run(machine *self, const char *words, slong bits) {
  self->top = self->stack;
  self->bits = bits;
  self->is_outside = false;
  for (; *words && !self->is_outside && self->top < self->stack + DEEPEST - 1;
       words += strlen(words) + 1)
    run_word(self, words);
}

static bool is_narrow(acb_srcptr x) {
  enum { BELOW_ANY_DOUBLE = -1100 };
  return acb_rel_accuracy_bits(x) > ENOUGH_BITS ||
         (mag_cmp_2exp_si(arb_radref(acb_realref(x)), BELOW_ANY_DOUBLE) < 0 &&
          mag_cmp_2exp_si(arb_radref(acb_imagref(x)), BELOW_ANY_DOUBLE) < 0);
}

static void report(machine *self, const char *words) {
  enum { FEWEST_BITS = 256, MOST_BITS = 4096 };
  acb_ptr value = self->stack;
  run(self, words, DOUBLE_BITS);
  double bound = self->is_outside ? -1 : mag_get_d(arb_radref(acb_realref(value)));
  slong bits = FEWEST_BITS;
  do
    run(self, words, bits);
  while ((self->is_outside || !is_narrow(value)) && (bits *= 4) <= MOST_BITS);
  if (bits > MOST_BITS) {
    puts(self->is_outside ? "outside" : "vague");
    return;
  }
  arf_ptr real = arb_midref(acb_realref(value));
  arf_ptr rounded = arb_midref(acb_realref(value + 1));
  double high = arf_get_d(real, ARF_RND_NEAR);
  arf_set_d(rounded, high);
  arf_sub(real, real, rounded, bits, ARF_RND_NEAR);
  printf("%a %a %a %a\n", high, arf_get_d(real, ARF_RND_NEAR),
         arf_get_d(arb_midref(acb_imagref(value)), ARF_RND_NEAR), bound);
}

int main(void) {
  double points[MOST_POINTS][MOST_VARIABLES] = {{0}};
  size_t count = 0;
  machine self = {.stack = _acb_vec_init(DEEPEST)};
  char *line = NULL;
  for (size_t room = 0; getline(&line, &room, stdin) > 0;) {
    if (!strncmp(line, "new", 3)) {
      count = 0;
    } else if (!strncmp(line, "at", 2)) {
      char *next = line + 2;
      for (size_t i = 0; i < MOST_VARIABLES; i++)
        points[count % MOST_POINTS][i] = strtod(next, &next);
      count++;
    } else {
      for (char *at = line; *at; at++)
        if (*at == ' ' || *at == '\n')
          *at = '\0';
      for (size_t i = 0; i < count && i < MOST_POINTS; i++) {
        self.point = points[i];
        report(&self, line);
      }
    }
  }
  free(line);
  _acb_vec_clear(self.stack, DEEPEST);
  flint_cleanup();
  return 0;
}
