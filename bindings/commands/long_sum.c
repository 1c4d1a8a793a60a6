/* The quick way through a long sum of products in xAct's syntax; see xact/long_sum.lua.
 *
 * Outside all brackets, such a text has only arithmetic. So it can be cut into terms, and those
 * into pieces, without being parsed. Lua gives each different piece its value, and they are
 * multiplied and added here. */
#include <string.h>

#include "algebra/product.h"
#include "binding.h"
#include "number/effort.h"

enum { MOST_PIECES = 256, TERMS_IN_A_BATCH = 1 << 12 };

typedef struct span {
  const char *start, *end;
} span;

typedef struct term {
  bool is_negative, has_divisor; /* the last piece of (x*y)/z is "/z" */
  size_t count;
  span pieces[MOST_PIECES + 1];
} term;

static bool is_space(char c) {
  return c == ' ' || c == '\n' || c == '\t';
}

static bool is_operator(char c) {
  return c == '+' || c == '-' || c == '*' || c == '/' || c == '^';
}

static bool is_in_name(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '$';
}

static int nesting_of(char c) {
  return (c == '[' || c == '(') - (c == ']' || c == ')');
}

/* Strings and comments could hide brackets, and a doubled sign is another operator. */
static bool is_arithmetic(span text) {
  ptrdiff_t depth = 0;
  for (const char *at = text.start; at < text.end && depth >= 0; at++) {
    if (*at == '"' || (*at == '(' && at[1] == '*'))
      return false;
    if (!depth && !is_in_name(*at) && !is_space(*at) && !nesting_of(*at) && *at != '\\' &&
        (unsigned char)*at < 0x80 && (!is_operator(*at) || at[1] == *at))
      return false;
    depth += nesting_of(*at);
  }
  return !depth;
}

static span trimmed(span text) {
  while (text.start < text.end && is_space(*text.start))
    text.start++;
  while (text.start < text.end && is_space(text.end[-1]))
    text.end--;
  return text;
}

/* The place after a character, or after the brackets that it opens. */
static const char *step(const char *at) {
  for (ptrdiff_t depth = 0; (depth += nesting_of(*at++)) > 0;)
    continue;
  return at;
}

/* Where the first piece ends: at a product, with or without its star, or at a sign after it. */
static const char *end_of_piece(span text) {
  bool after_operand = false;
  for (const char *at = text.start; at < text.end; at = step(at)) {
    if (*at == '*' || (after_operand && (*at == '+' || *at == '-')) ||
        (after_operand && is_space(*at) && (is_in_name(at[1]) || at[1] == '(')))
      return at;
    if (!is_space(*at))
      after_operand = !is_operator(*at) && *at != '\\';
  }
  return text.end;
}

/* Lists the pieces of the product that the text begins with. Returns where it ends, or NULL. */
static const char *read_product(term *self, span text) {
  for (self->count = 0; self->count < MOST_PIECES;) {
    const char *end = end_of_piece(text);
    self->pieces[self->count++] = trimmed((span){text.start, end});
    if (end == text.end || *end == '+' || *end == '-')
      return end;
    text.start = end + 1;
  }
  return NULL;
}

/* Opens a term of the form (x*y) or (x*y)/z, if it has no sum that z might cancel. */
static void open_fraction(term *self) {
  span whole = self->pieces[0];
  if (self->count > 1 || *whole.start != '(')
    return;
  span inside = {whole.start + 1, step(whole.start) - 1};
  span divisor = {inside.end + 1, whole.end};
  if (*inside.end != ')' || (divisor.start < divisor.end && *divisor.start != '/') ||
      memchr(inside.start, '(', (size_t)(inside.end - inside.start)) || !is_arithmetic(inside))
    return;
  if (read_product(self, inside) != inside.end) {
    self->count = 1;
    self->pieces[0] = whole;
  } else if (divisor.start < divisor.end) {
    self->has_divisor = true;
    self->pieces[self->count++] = divisor;
  }
}

/* Takes a term off the front of the text. False if it has too many pieces. */
static bool read_term(term *self, span *text) {
  *text = trimmed(*text);
  self->is_negative = *text->start == '-';
  self->has_divisor = false;
  text->start += self->is_negative || *text->start == '+';
  if (!(text->start = read_product(self, *text)))
    return false;
  open_fraction(self);
  return true;
}

static void push_piece(lua_State *L, const term *self, size_t number) {
  span piece = self->pieces[number];
  bool is_divisor = self->has_divisor && number + 1 == self->count;
  if (is_divisor)
    lua_pushliteral(L, "1");
  lua_pushlstring(L, piece.start, (size_t)(piece.end - piece.start));
  if (is_divisor)
    lua_concat(L, 2);
}

static span check_text(lua_State *L) {
  size_t size = 0;
  const char *start = luaL_checklstring(L, 1, &size);
  return (span){start, start + size};
}

/* Gives a list of the different pieces, and a table of where each first stands; or nothing, if the
 * text is no plain sum. */
static int pieces_of_sum(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const span whole = check_text(L);
  if (!is_arithmetic(whole))
    return lpl_finish(L, job, 0);
  lua_newtable(L);
  lua_newtable(L);
  lua_Integer count = 0;
  term next;
  for (span text = whole; text.start < text.end && lp_tick(job);) {
    if (!read_term(&next, &text))
      return lpl_finish(L, job, 0);
    for (size_t i = 0; i < next.count; lua_settop(L, 3), i++) {
      push_piece(L, &next, i);
      lua_pushvalue(L, -1);
      if (lua_rawget(L, 3) != LUA_TNIL)
        continue;
      lua_pushvalue(L, 4);
      lua_rawseti(L, 2, ++count);
      lua_pushvalue(L, 4);
      lua_pushinteger(L, next.pieces[i].start - whole.start + (*next.pieces[i].start != '/'));
      lua_rawset(L, 3);
    }
  }
  return lpl_finish(L, job, 2);
}

static const lp_expr *value_of(lua_State *L, lp_job *job, const term *self) {
  const lp_expr *factors[MOST_PIECES + 1];
  for (size_t i = 0; i < self->count; i++) {
    push_piece(L, self, i);
    lua_rawget(L, 2);
    factors[i] = lpl_check_pattern(L, job, -1);
    lua_pop(L, 1);
  }
  return lp_product(job, lp_small(self->is_negative ? -1 : 1), factors, self->count);
}

/* Tells the reader, at index 3, which term an error is about. */
static void check_term(lua_State *L, lp_job *job, ptrdiff_t offset) {
  if (!lp_failed(job))
    return;
  lua_pushliteral(L, "at");
  lua_pushinteger(L, offset + 1);
  lua_rawset(L, 3);
  lpl_check_job(L, job);
}

/* (text, the value of each piece, reader). The terms are added up in batches, to save memory. */
static int sum_of_pieces(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const span whole = check_text(L);
  luaL_checktype(L, 2, LUA_TTABLE);
  luaL_checktype(L, 3, LUA_TTABLE);
  luaL_argcheck(L, is_arithmetic(whole), 1, "a plain sum");
  size_t most_batches = (size_t)(whole.end - whole.start) / TERMS_IN_A_BATCH + 1;
  const lp_expr **sums = lp_scratch(job, most_batches + TERMS_IN_A_BATCH, sizeof(lp_expr *));
  const lp_expr *model = lp_zero(job); /* the latest term or batch that is not zero */
  lpl_check_job(L, job);
  size_t batches = 0;
  term next;
  for (span text = whole; text.start < text.end; batches++) {
    lp_mark mark = lp_job_mark(job);
    const lp_expr **terms = sums + batches;
    const lp_expr *latest = model;
    size_t count = 0;
    for (; count < TERMS_IN_A_BATCH && text.start < text.end; count++) {
      luaL_argcheck(L, read_term(&next, &text), 1, "a plain sum");
      if ((terms[count] = value_of(L, job, &next)) && lp_check_alike(job, latest, terms[count]))
        latest = terms[count]->count ? terms[count] : latest;
      check_term(L, job, next.pieces[0].start - whole.start);
    }
    job->fraction = (double)(text.start - whole.start) / (double)(whole.end - whole.start);
    sums[batches] = lp_keep(job, mark, lp_sum(job, terms, NULL, count));
    lpl_check_job(L, job);
    model = sums[batches]->count ? sums[batches] : model;
  }
  return lpl_return_expr(L, job, lp_sum(job, sums, NULL, batches));
}

/* Refuses a text of this many bytes if it is too long; with `true`, also if its syntax tree is. */
static int expect_text(lua_State *L) {
  enum { TREE_BYTES = 32 };
  const double tree_seconds = 1e-7;
  lp_job *job = lpl_begin(L, 2);
  size_t size = (size_t)lpl_check_integer(L, 1, "a size", 0, LUA_MAXINTEGER);
  if (lp_within_limit(job, size, LP_MAX_INPUT, "bytes in a text") && lua_toboolean(L, 2))
    lp_expect_effort(job, (double)size * TREE_BYTES, (double)size * tree_seconds,
                     "reading the text");
  return lpl_finish(L, job, 0);
}

const lpl_command lpl_long_sum_functions[] = {
    {"pieces_of_sum", pieces_of_sum, 0},
    {"sum_of_pieces", sum_of_pieces, 0},
    {"expect_text", expect_text, 0},
    {0},
};
