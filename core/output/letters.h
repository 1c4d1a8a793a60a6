/* Greek names, and the LaTeX commands of characters. */
#ifndef LP_OUTPUT_LETTERS_H
#define LP_OUTPUT_LETTERS_H

#include "base/character.h"
#include "base/text.h"

typedef struct lp_letter {
  const char *name; /* NULL unless a symbol of this name prints as the letter */
  const char *unicode, *tex;
} lp_letter;

/* The Greek name that a word begins with, as in phi, phi0, phi_c or dphi. */
typedef struct lp_greek_stem {
  const char *prefix;
  const lp_letter *letter; /* NULL if there is none */
  size_t size;             /* of the prefix and the name */
} lp_greek_stem;

lp_greek_stem lp_greek_stem_of(const char *word);
/* The row of the character in these bytes, or NULL. */
const lp_letter *lp_letter_written(const char *character, size_t size);
/* Its command. That of a name can differ: phi is \phi, though it prints as φ, which is \varphi. */
const char *lp_tex_of_character(const lp_letter *letter);

#endif
