/* The factors of one term, and how each is written. They come in this order: i, the constants, the
 * scalar factors, one exponential, the pieces of a value, a collected sum, and the factors with
 * indices. But a function without its arguments goes after the sums, or H (t + 1) would read as a
 * call. */
#include "output/typeset.h"

static void add(lp_printer *printer, lp_layout *layout, lp_piece piece) {
  if (layout->piece_count == layout->piece_capacity) {
    lp_piece *pieces = lp_grow(printer->job, layout->pieces, &layout->piece_capacity,
                               layout->piece_count + 1, sizeof piece);
    if (!pieces)
      return;
    layout->pieces = pieces;
  }
  layout->pieces[layout->piece_count++] = piece;
}

static bool is_exponential(const lp_piece *piece) {
  return piece->kind == LP_PIECE_SCALAR && lp_head_is_exponential(piece->head);
}

static bool is_bare_call(const lp_printer *printer, const lp_piece *piece) {
  return piece->kind == LP_PIECE_SCALAR &&
         lp_style_of(printer, piece->head->base) != LP_WITH_ARGUMENTS;
}

/* The scalar factors of the term, and after them the summand's own pieces. */
static lp_piece scalar_at(const lp_layout *layout, const lp_summand *summand, size_t place) {
  if (place >= layout->scalar_count)
    return summand->pieces[place - layout->scalar_count];
  const lp_head *head = layout->factors[place].head;
  return (lp_piece){.kind = LP_PIECE_SCALAR, .exponent = head->exponent, .head = head};
}

static bool is_sum(const lp_piece *piece) {
  return piece->kind == LP_PIECE_SUM || piece->kind == LP_PIECE_PHRASE;
}

static void gather_scalars(lp_printer *printer, lp_layout *layout, const lp_summand *summand) {
  size_t count = layout->scalar_count + summand->piece_count;
  size_t after_sums = summand->group ? count : 0;
  size_t exponential = SIZE_MAX;
  for (size_t i = 0; i < count; i++) {
    lp_piece piece = scalar_at(layout, summand, i);
    if (is_sum(&piece) && after_sums <= i)
      after_sums = i + 1;
    if (is_exponential(&piece) && exponential == SIZE_MAX)
      exponential = i < layout->scalar_count ? layout->scalar_count - 1 : i;
  }
  for (size_t i = 0; i < after_sums; i++) {
    lp_piece piece = scalar_at(layout, summand, i);
    if (!is_exponential(&piece) && !is_bare_call(printer, &piece))
      add(printer, layout, piece);
    if (i == exponential)
      add(printer, layout, (lp_piece){.kind = LP_PIECE_EXPONENTIAL, .exponent = lp_small(1)});
  }
  if (summand->group)
    add(printer, layout,
        (lp_piece){.kind = LP_PIECE_GROUP,
                   .trails = true,
                   .exponent = lp_small(1),
                   .sum = summand->group});
  for (size_t i = 0; i < count; i++) {
    lp_piece piece = scalar_at(layout, summand, i);
    if (i < after_sums ? is_bare_call(printer, &piece) : !is_exponential(&piece))
      add(printer, layout, piece);
    if (i == exponential && i >= after_sums)
      add(printer, layout, (lp_piece){.kind = LP_PIECE_EXPONENTIAL, .exponent = lp_small(1)});
  }
}

static void lead_with_imaginary_unit(lp_layout *layout) {
  for (size_t i = 1; i < layout->piece_count; i++) {
    lp_piece piece = layout->pieces[i];
    if (piece.kind == LP_PIECE_SCALAR && lp_is_imaginary_unit(piece.head) && !piece.trails) {
      memmove(layout->pieces + 1, layout->pieces, i * sizeof piece);
      layout->pieces[0] = piece;
    }
  }
}

/* □φ □φ is written (□φ)². */
static void gather_tensors(lp_printer *printer, lp_layout *layout) {
  for (unsigned i = layout->scalar_count; i < layout->term.size.factors;) {
    struct lp_placed_factor factor = layout->factors[i++];
    bool is_closed = factor.head->rank == 2 && lp_is_box(printer, factor.head, factor.indices);
    int64_t times = 1;
    for (; is_closed && i < layout->term.size.factors && layout->factors[i].head == factor.head &&
           lp_is_box(printer, factor.head, layout->factors[i].indices);
         i++)
      times++;
    add(printer, layout,
        (lp_piece){.kind = LP_PIECE_TENSOR,
                   .trails = true,
                   .exponent = lp_small(times),
                   .head = factor.head,
                   .indices = factor.indices});
  }
}

void lp_gather_pieces(lp_printer *printer, lp_layout *layout, const lp_summand *summand,
                      lp_factorisation polynomials) {
  layout->piece_count = 0;
  for (size_t i = 0; i < polynomials.count; i++)
    add(printer, layout,
        (lp_piece){.kind = LP_PIECE_POLYNOMIAL,
                   .exponent = lp_small(polynomials.powers[i].exponent),
                   .polynomial = polynomials.powers[i].base});
  gather_scalars(printer, layout, summand);
  lead_with_imaginary_unit(layout);
  gather_tensors(printer, layout);
}

size_t lp_terms_in(const lp_piece *piece) {
  if (piece->kind == LP_PIECE_SUM || piece->kind == LP_PIECE_GROUP)
    return piece->sum->count;
  if (piece->kind != LP_PIECE_PHRASE)
    return 0;
  size_t count = 0;
  for (size_t t = 0; t < piece->phrase->count; t++) {
    const lp_phrase_term *term = &piece->phrase->terms[t];
    size_t inner = 0;
    for (size_t i = 0; i < term->count; i++)
      inner += lp_terms_in(&term->pieces[i]);
    count += inner ? inner : 1;
  }
  return count;
}

/* Exp(x)^2 Exp(y) is how Exp(2 x + y) is stored. */
static void write_exponential(lp_printer *printer, const lp_layout *layout,
                              const lp_summand *summand) {
  const lp_notation *notation = printer->notation;
  lp_delimiters around = printer->rigid ? notation->exponential : notation->long_exponential;
  lp_put(printer, around.open);
  lp_open_sum sum = lp_begin_sum(printer, LP_SHIELDED);
  for (int negatives = 0; negatives < 2; negatives++)
    for (size_t i = 0; i < layout->scalar_count + summand->piece_count; i++) {
      lp_piece piece = scalar_at(layout, summand, i);
      bool is_later = i >= layout->scalar_count && lp_coef_sign(piece.exponent) < 0;
      if (is_exponential(&piece) && is_later == negatives)
        lp_write_terms(printer, &sum, piece.head->base->arguments[0], piece.exponent);
    }
  lp_end_sum(printer, &sum);
  lp_put(printer, around.close);
}

static void write_terms_of(lp_printer *printer, const lp_piece *piece, lp_setting setting) {
  if (piece->kind == LP_PIECE_SUM && !lp_coef_is_integer(piece->exponent)) {
    lp_write_sum(printer, piece->sum, lp_small(1), LP_NESTED); /* it may have factors of its own */
    return;
  }
  lp_open_sum sum = lp_begin_sum(printer, setting);
  if (piece->kind == LP_PIECE_PHRASE)
    lp_write_phrase(printer, &sum, piece->phrase);
  else
    lp_write_terms(printer, &sum, piece->sum, lp_small(1));
  lp_end_sum(printer, &sum);
}

static void write_base(lp_printer *printer, const lp_summand *summand, const lp_piece *piece) {
  uint32_t constant = 0;
  switch (piece->kind) {
  case LP_PIECE_POLYNOMIAL:
    if (lp_coef_as_constant(piece->polynomial, &constant))
      lp_put(printer, lp_spelling_by_id(printer, constant));
    else
      lp_write_polynomial(printer, piece->polynomial, true);
    break;
  case LP_PIECE_NAME:
    lp_put(printer, piece->name);
    break;
  case LP_PIECE_LAPLACIAN:
    lp_put(printer, printer->notation->typography->laplacian);
    lp_write_scalar(printer, piece->head, lp_small(1), true);
    break;
  case LP_PIECE_TENSOR:
    printer->rigid++;
    printer->notation->tensor(printer, piece->head, piece->indices);
    printer->rigid--;
    break;
  default:
    write_terms_of(printer, piece, summand->is_counted ? LP_OUTERMOST : LP_NESTED);
  }
}

void lp_write_piece(lp_printer *printer, const lp_layout *layout, const lp_summand *summand,
                    const lp_piece *piece, lp_coef exponent, bool alone) {
  lp_piece_kind kind = piece->kind;
  if (kind == LP_PIECE_SCALAR) {
    lp_write_scalar(printer, piece->head, exponent, alone);
  } else if (kind == LP_PIECE_EXPONENTIAL) {
    write_exponential(printer, layout, summand);
  } else if (kind == LP_PIECE_GROUP) {
    lp_put(printer, printer->notation->group.open);
    write_base(printer, summand, piece);
    lp_put(printer, printer->notation->group.close);
  } else {
    bool is_atom =
        kind == LP_PIECE_NAME ||
        (kind == LP_PIECE_POLYNOMIAL && lp_coef_as_constant(piece->polynomial, &(uint32_t){0}));
    lp_delimiters around = lp_open_power(
        printer, exponent, is_atom, alone || kind == LP_PIECE_TENSOR || kind == LP_PIECE_LAPLACIAN);
    write_base(printer, summand, piece);
    lp_close_power(printer, around, exponent);
  }
}
