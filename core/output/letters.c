#include "output/letters.h"

#include <string.h>

/* Where two rows share a character, the first gives its command. */
static const lp_letter LETTERS[] = {
    {"alpha", "α", "\\alpha"},
    {"beta", "β", "\\beta"},
    {"gamma", "γ", "\\gamma"},
    {"delta", "δ", "\\delta"},
    {"epsilon", "ε", "\\epsilon"},
    {"zeta", "ζ", "\\zeta"},
    {"eta", "η", "\\eta"},
    {"theta", "θ", "\\theta"},
    {"iota", "ι", "\\iota"},
    {"kappa", "κ", "\\kappa"},
    {"lambda", "λ", "\\lambda"},
    {"mu", "μ", "\\mu"},
    {"nu", "ν", "\\nu"},
    {"xi", "ξ", "\\xi"},
    {"omicron", "ο", "o"},
    {"pi", "π", "\\pi"},
    {"rho", "ρ", "\\rho"},
    {"sigma", "σ", "\\sigma"},
    {"tau", "τ", "\\tau"},
    {"upsilon", "υ", "\\upsilon"},
    {"phi", "φ", "\\phi"},
    {"chi", "χ", "\\chi"},
    {"psi", "ψ", "\\psi"},
    {"omega", "ω", "\\omega"},
    {"Gamma", "Γ", "\\Gamma"},
    {"Delta", "Δ", "\\Delta"},
    {"Theta", "Θ", "\\Theta"},
    {"Lambda", "Λ", "\\Lambda"},
    {"Xi", "Ξ", "\\Xi"},
    {"Pi", "Π", "\\Pi"},
    {"Sigma", "Σ", "\\Sigma"},
    {"Upsilon", "Υ", "\\Upsilon"},
    {"Phi", "Φ", "\\Phi"},
    {"Psi", "Ψ", "\\Psi"},
    {"Omega", "Ω", "\\Omega"},
    {"eps", "ε", "\\varepsilon"},
    {"varepsilon", "ε", "\\varepsilon"},
    {"vartheta", "ϑ", "\\vartheta"},
    {"varpi", "ϖ", "\\varpi"},
    {"varrho", "ϱ", "\\varrho"},
    {"varsigma", "ς", "\\varsigma"},
    {"varphi", "ϕ", "\\varphi"},
    {"hbar", "ħ", "\\hbar"},
    {"ell", "ℓ", "\\ell"},
    {NULL, "ϵ", "\\epsilon"},
    {NULL, "ℏ", "\\hbar"},
    {NULL, "∇", "\\nabla"},
    {NULL, "▽", "\\nabla"},
    {NULL, "∂", "\\partial"},
    {NULL, "ℒ", "\\mathcal{L}"},
    {NULL, "ℋ", "\\mathcal{H}"},
    {NULL, "ℛ", "\\mathcal{R}"},
    {NULL, "ℰ", "\\mathcal{E}"},
    {NULL, "ℱ", "\\mathcal{F}"},
    {NULL, "ℬ", "\\mathcal{B}"},
    {NULL, "ℳ", "\\mathcal{M}"},
    {NULL, "𝒟", "\\mathcal{D}"},
    {NULL, "∞", "\\infty"},
    {NULL, "′", "{}'"},
    {NULL, "'", "{}'"},
    {NULL, "\\", "\\backslash"},
    {NULL, "{", "\\{"},
    {NULL, "}", "\\}"},
    {NULL, "$", "\\$"},
    {NULL, "&", "\\&"},
    {NULL, "#", "\\#"},
    {NULL, "%", "\\%"},
    {NULL, "_", "\\_"},
    {NULL, "^", "{\\wedge}"},
    {NULL, "~", "{\\sim}"},
    {NULL, " ", "\\;"},
};

enum { LETTER_COUNT = sizeof LETTERS / sizeof *LETTERS };

static bool spells(const char *word, const char *bytes, size_t size) {
  return word && !strncmp(word, bytes, size) && !word[size];
}

static const lp_letter *letter_named(const char *name, size_t size) {
  for (size_t i = 0; i < LETTER_COUNT; i++)
    if (spells(LETTERS[i].name, name, size))
      return &LETTERS[i];
  return NULL;
}

lp_greek_stem lp_greek_stem_of(const char *word) {
  size_t size = strcspn(word, "0123456789_");
  lp_greek_stem stem = {"", letter_named(word, size), size};
  if (!stem.letter && *word == 'd')
    stem = (lp_greek_stem){"d", letter_named(word + 1, size - 1), size};
  return stem.letter ? stem : (lp_greek_stem){0};
}

const lp_letter *lp_letter_written(const char *character, size_t size) {
  for (size_t i = 0; i < LETTER_COUNT; i++)
    if (spells(LETTERS[i].unicode, character, size))
      return &LETTERS[i];
  return NULL;
}

const char *lp_tex_of_character(const lp_letter *letter) {
  static const lp_letter shapes[] = {
      {NULL, "φ", "\\varphi"}, {NULL, "ϕ", "\\phi"}, {NULL, "ε", "\\varepsilon"}};
  for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
    if (!strcmp(shapes[i].unicode, letter->unicode))
      return shapes[i].tex;
  return letter->tex;
}
