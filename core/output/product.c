/* Writes one term: its number and its pieces, above and below a bar.
 *
 * A term is first drafted in one piece. If that is too wide for a line, or holds a sum that
 * max_terms should cut, it is written again loosely: its long pieces leave a stacked fraction, and
 * lines may break within and between them. */
#include "output/printer.h"

enum { MOST_TERMS_NOT_TO_CUT = 6 };

/* Where a piece stands. The last two follow a stacked fraction. */
typedef enum side { ABOVE, BELOW, AFTER, INVERTED } side;

typedef struct product {
  lp_printer *printer;
  lp_summand summand;
  lp_factored_coef coef;
  const lp_layout *layout;
  bool is_stacked;
  size_t first_after;    /* the pieces above the bar from here on follow a stacked fraction */
  size_t first_inverted; /* and so do those below it from here on, as negative powers */
  bool started;          /* the next factor needs a multiplication sign */
  bool has_counted;      /* the terms of some sum within it */
} product;

static side side_of(const product *term, size_t place) {
  if (lp_stands_below(&term->layout->pieces[place]))
    return place < term->first_inverted ? BELOW : INVERTED;
  return place < term->first_after ? ABOVE : AFTER;
}

static size_t count_pieces(const product *term, side where) {
  size_t count = 0;
  for (size_t i = 0; i < term->layout->piece_count; i++)
    count += side_of(term, i) == where;
  return count;
}

static void write_number(product *term, lp_coef number, bool even_one) {
  if (even_one || !lp_coef_is(number, 1)) {
    lp_text_coef(term->printer->text, number);
    term->started = true;
  }
}

static bool may_cut(const product *term, const lp_piece *piece) {
  return term->summand.is_counted && term->printer->options.max_terms && !lp_stands_below(piece) &&
         (piece->kind == LP_PIECE_GROUP || lp_terms_in(piece) > MOST_TERMS_NOT_TO_CUT);
}

static size_t width_of(product *term, const lp_piece *piece, lp_coef exponent) {
  lp_draft draft = lp_begin_draft(term->printer);
  lp_write_piece(term->printer, term->layout, &term->summand, piece, exponent, false);
  size_t width = lp_end_draft(term->printer, &draft);
  lp_discard_draft(term->printer, &draft);
  return width;
}

/* What may stand in one piece, with room left for a sign, a number and parentheses. */
static size_t room_of(const product *term) {
  return term->printer->options.width * 3 / 4;
}

static bool is_loose(product *term, const lp_piece *piece, lp_coef exponent) {
  const lp_printer *printer = term->printer;
  if (printer->rigid || piece->kind == LP_PIECE_TENSOR)
    return false;
  return piece->kind == LP_PIECE_GROUP || may_cut(term, piece) ||
         (printer->options.width && width_of(term, piece, exponent) > room_of(term));
}

static void write_piece(product *term, const lp_piece *piece, lp_coef exponent, bool alone,
                        bool is_followed) {
  lp_printer *printer = term->printer;
  bool stays_whole = !is_loose(term, piece, exponent);
  lp_summand summand = term->summand;
  summand.is_counted = !stays_whole && may_cut(term, piece);
  term->has_counted |= summand.is_counted;
  printer->rigid += stays_whole;
  printer->depth++;
  printer->is_followed = is_followed;
  lp_write_piece(printer, term->layout, &summand, piece, exponent, alone);
  printer->is_followed = false;
  printer->depth--;
  printer->rigid -= stays_whole;
}

static bool is_tensor(const lp_layout *layout, size_t place) {
  return place < layout->piece_count && layout->pieces[place].kind == LP_PIECE_TENSOR;
}

static void write_pieces(product *term, side where, bool alone) {
  lp_printer *printer = term->printer;
  const lp_notation *notation = printer->notation;
  const lp_layout *layout = term->layout;
  size_t left = count_pieces(term, where);
  for (size_t i = 0; i < layout->piece_count; i++) {
    const lp_piece *piece = &layout->pieces[i];
    if (side_of(term, i) != where)
      continue;
    lp_coef exponent = lp_coef_times(printer->job, piece->exponent, where == BELOW ? -1 : 1);
    if (term->started) {
      lp_allow_break(printer, true);
      bool is_number = piece->kind == LP_PIECE_SCALAR &&
                       lp_begins_with_digit(printer->job, piece->head, exponent);
      lp_put(printer, is_number ? notation->times_number : notation->times);
    }
    term->started = true;
    bool is_shielded = term->summand.shielded && is_tensor(layout, i);
    lp_put(printer, is_shielded && !is_tensor(layout, i - 1) ? notation->scalar.open : "");
    write_piece(term, piece, exponent, alone, --left > 0);
    lp_put(printer, is_shielded && !is_tensor(layout, i + 1) ? notation->scalar.close : "");
  }
}

/* For a term with nothing but a number below the bar. */
static void write_number_first(product *term) {
  lp_printer *printer = term->printer;
  if (lp_coef_is(term->coef.denominator, 1)) {
    write_number(term, term->coef.numerator, !term->layout->piece_count);
  } else {
    lp_put(printer, printer->notation->fraction.open);
    write_number(term, term->coef.numerator, true);
    lp_put(printer, printer->notation->over);
    lp_text_coef(printer->text, term->coef.denominator);
    lp_put(printer, printer->notation->fraction.close);
  }
  write_pieces(term, ABOVE, false);
  write_pieces(term, AFTER, false);
  write_pieces(term, INVERTED, false);
}

static void write_fraction(product *term) {
  lp_printer *printer = term->printer;
  const lp_notation *notation = printer->notation;
  bool stacked = term->is_stacked;
  size_t above = count_pieces(term, ABOVE) + !lp_coef_is(term->coef.numerator, 1);
  size_t below = count_pieces(term, BELOW) + !lp_coef_is(term->coef.denominator, 1);

  printer->rigid += stacked;
  lp_put(printer, notation->fraction.open);
  write_number(term, term->coef.numerator, !above);
  write_pieces(term, ABOVE, stacked && above == 1);
  lp_put(printer, notation->over);

  term->started = false;
  lp_put(printer, !stacked && below > 1 ? notation->parentheses.open : "");
  write_number(term, term->coef.denominator, false);
  write_pieces(term, BELOW, stacked && below == 1);
  lp_put(printer, !stacked && below > 1 ? notation->parentheses.close : "");
  lp_put(printer, notation->fraction.close);
  printer->rigid -= stacked;
  write_pieces(term, AFTER, false);
  write_pieces(term, INVERTED, false);
}

/* Whether a number below the bar goes under the whole, as in (r - m)/2. */
static bool has_sum_above(const product *term) {
  for (size_t i = 0; i < term->layout->piece_count; i++) {
    lp_piece_kind kind = term->layout->pieces[i].kind;
    if (side_of(term, i) == ABOVE && kind == LP_PIECE_SUM)
      return true;
  }
  return false;
}

/* Such a term reads better as dim - 1 than as (dim - 1). */
static bool is_irreducible_polynomial(const product *term) {
  const lp_factorisation *factors = &term->coef.polynomials;
  return term->layout->piece_count == 1 && factors->count == 1 &&
         factors->powers[0].exponent == 1 && lp_coef_is(term->coef.denominator, 1);
}

static void write_laid_out(product *term, bool first) {
  lp_printer *printer = term->printer;
  term->started = false;
  if (is_irreducible_polynomial(term)) {
    lp_write_polynomial(printer, term->coef.value, first);
    return;
  }
  lp_write_sign(printer, term->coef.negative, first);
  if (!count_pieces(term, BELOW) && ((printer->notation->number_first && !has_sum_above(term)) ||
                                     lp_coef_is(term->coef.denominator, 1)))
    write_number_first(term);
  else
    write_fraction(term);
}

/* Leaves in a stacked fraction as many pieces as fit. */
static void loosen(product *term) {
  size_t widths[2] = {0, 0};
  for (size_t i = 0; i < term->layout->piece_count; i++) {
    const lp_piece *piece = &term->layout->pieces[i];
    side where = side_of(term, i);
    if (where >= AFTER)
      continue;
    if (term->printer->options.width)
      widths[where] += width_of(
          term, piece, lp_coef_times(term->printer->job, piece->exponent, where == BELOW ? -1 : 1));
    if (widths[where] > room_of(term) || may_cut(term, piece))
      *(where == ABOVE ? &term->first_after : &term->first_inverted) = i;
  }
}

/* False, with nothing written, if the term should be written loosely. */
static bool write_whole(product *term, bool first) {
  lp_printer *printer = term->printer;
  for (size_t i = 0; i < term->layout->piece_count && !printer->rigid; i++)
    if (term->layout->pieces[i].kind == LP_PIECE_GROUP || may_cut(term, &term->layout->pieces[i]))
      return false;
  if (printer->rigid) {
    write_laid_out(term, first);
    return true;
  }
  lp_draft draft = lp_begin_draft(printer);
  write_laid_out(term, first);
  size_t margin = printer->depth ? 6 : 1;
  size_t width = lp_end_draft(printer, &draft);
  if (!printer->options.width || width + margin <= printer->options.width)
    return true;
  lp_discard_draft(printer, &draft);
  return false;
}

static void write_term(product *term, bool first) {
  const lp_layout *layout = term->layout;
  term->first_after = term->first_inverted = layout->piece_count;
  for (size_t i = layout->piece_count; term->is_stacked && i-- > 0;)
    if (layout->pieces[i].trails)
      term->first_after = i;
  if (!write_whole(term, first)) {
    if (term->is_stacked)
      loosen(term);
    write_laid_out(term, first);
  }
  term->printer->terms_left -= term->summand.is_counted && !term->has_counted;
}

void lp_write_product(lp_printer *printer, lp_summand summand, bool first) {
  lp_layout **place = printer->next_layout;
  if (!*place)
    *place = lp_allocate(printer->job, 1, sizeof **place);
  lp_layout *layout = *place;
  lp_factored_coef coef = lp_factor_for_print(printer, summand.coef);
  if (!layout || lp_failed(printer->job))
    return;
  lp_lay_out(printer, layout, summand.record, summand.free, summand.free_count);
  lp_gather_pieces(printer, layout, &summand, coef.polynomials);
  printer->next_layout = &layout->inner;
  write_term(&(product){.printer = printer,
                        .summand = summand,
                        .coef = coef,
                        .layout = layout,
                        .is_stacked = *printer->notation->fraction.open},
             first);
  printer->next_layout = place;
}
