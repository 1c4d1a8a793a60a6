/* The sections of a file. Private to this folder and cluster/wire.c; docs/file-format.md gives
 * their fields.
 *
 * A file holds mathematics, not the engine's normal forms, which depend on the order of definition.
 * Symbols go by name. Coefficients, factors and expressions are numbered as they appear, and a
 * section refers only to earlier ones. Reading builds each with the engine's ordinary operations,
 * so it is checked and normalised just as if it had been typed. */
#ifndef LP_STORAGE_SECTIONS_H
#define LP_STORAGE_SECTIONS_H

#include "storage/frame.h"
#include "storage/storage.h"

/* The codes within sections. Their values are part of the format. */
enum { LP_STORED_INTEGER, LP_STORED_FRACTION, LP_STORED_REFERENCE, LP_STORED_COEF_KINDS = 4 };
enum { LP_STORED_TENSOR, LP_STORED_DELTA, LP_STORED_FUNCTION, LP_STORED_POWER };
enum {
  LP_STORED_PERTURBATION,
  LP_STORED_COVARIANT,
  LP_STORED_PARTIAL,
  LP_STORED_LIE,
  LP_STORED_RATE,
  LP_STORED_MIXED_PERTURBATION
};
enum { LP_STORED_AS_WRITTEN, LP_STORED_CANONICAL, LP_STORED_SIMPLIFIED };

/* Blocks are read on several threads and ranks. */
enum { LP_TERMS_PER_BLOCK = 1024 };

/* Each set gives the numbers of what has been written. */
typedef struct lp_writer {
  lp_job *job;
  lp_text *file;
  lp_spool *spool;
  lp_set coefs, factors, arguments;
  size_t expression_count;
} lp_writer;

/* Writing anything first adds to the file the sections that it refers to. */
void lp_write_definitions(lp_writer *writer);
void lp_put_coef(lp_writer *writer, lp_text *out, lp_coef x);
/* Returns its number. */
size_t lp_write_expression(lp_writer *writer, const lp_expr *x);

/* A factor that has been read. In this session its value may be any sum, or zero. */
typedef struct lp_stored_factor {
  const lp_expr *value; /* with the untraced slots as its free indices, in order */
  const lp_index *open; /* those indices, even if the value is zero */
  unsigned open_count;
  lp_coef weight;
} lp_stored_factor;

/* Each text is an array of what has been read, and all of that is temporary. */
typedef struct lp_reader {
  lp_job *job;
  lp_text *coefs;       /* lp_coef */
  lp_text *factors;     /* lp_stored_factor */
  lp_text *expressions; /* const lp_expr * */
  lp_text *values;      /* lp_named_value */
  size_t known_symbols; /* how many the session had before */
  const lp_contents *contents;
  lp_slice_summation *sum_on_cluster;
} lp_reader;

/* Reads a number, and returns that item of an array; NULL on failure. */
static inline const void *lp_get_item(lp_input *in, const lp_text *array, size_t size,
                                      const char *field) {
  size_t offset = lp_get_number(in, UINT32_MAX, field) * size;
  if (offset < array->size && !lp_failed(in->job))
    return array->bytes + offset;
  lp_expect(in, false, field);
  return NULL;
}

/* May run on any thread. */
lp_coef lp_get_coef(const lp_reader *reader, lp_input *in);
const lp_expr *lp_get_expression(const lp_reader *reader, lp_input *in);
/* The same, which may be a stand-in. */
const lp_expr *lp_get_spread_expression(const lp_reader *reader, lp_input *in);
/* The session's symbol with the name that comes next, which must be of this kind. */
const void *lp_get_symbol(lp_input *in, lp_symbol_kind kind);

typedef void lp_section_reader(lp_reader *reader, lp_input *in);

/* coefficient.c */
lp_section_reader lp_read_coef;
/* Any coefficient in full. These four also serve messages between ranks. */
void lp_put_quotient(lp_text *out, lp_coef x);
lp_coef lp_get_quotient(lp_input *in);
/* Numbers the different coefficients in a set as they come. */
size_t lp_number_coef(lp_job *job, lp_set *numbered, lp_coef x);
lp_destructor lp_free_numbered_coef;
/* read_definitions.c */
lp_section_reader lp_read_constant, lp_read_function, lp_read_manifold, lp_read_metric,
    lp_read_connection, lp_read_tensor, lp_read_perturbation, lp_read_truncation, lp_read_gauge,
    lp_read_bundle, lp_read_parameter, lp_read_constant_metric, lp_read_bounds;
/* The session's symbol with this name. NULL if there is none, and on failure. */
const void *lp_existing_symbol(lp_job *job, const char *name, lp_symbol_kind kind);
/* Fails if there is a `difference`, such as "their slots". */
void lp_check_agreement(lp_job *job, const char *name, const char *difference);
/* The bundle, or the tangent bundle of the manifold, whose name comes next. */
const lp_bundle *lp_get_bundle(lp_input *in);
/* chart.c */
void lp_put_chart(lp_text *out, const lp_chart *chart);
void lp_write_components(lp_writer *writer);
lp_section_reader lp_read_chart, lp_read_components;
/* signs.c */
void lp_write_signs(lp_writer *writer);
void lp_write_relied(lp_writer *writer, uint64_t relied);
lp_section_reader lp_read_sign, lp_read_relied, lp_read_real;
/* assumptions.c */
void lp_write_assumptions(lp_writer *writer);
lp_section_reader lp_read_assumptions;
/* list.c */
void lp_put_list(lp_writer *writer, lp_text *out, const lp_named_value *list);
void lp_get_list(const lp_reader *reader, lp_input *in, lp_named_value *list);
/* `x` may be NULL. */
void lp_expect_named_indices(lp_input *in, const lp_expr *x);
/* read_factor.c */
void lp_get_labels(lp_input *in, const lp_tensor *tensor, int32_t labels[LP_MAX_LABELS]);
lp_section_reader lp_read_factor;
/* read_expression.c */
lp_section_reader lp_read_expression;

#endif
