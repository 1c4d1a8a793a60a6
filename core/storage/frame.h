/* What surrounds the sections of a file: the signature, version and size, and the checksum. */
#ifndef LP_STORAGE_FRAME_H
#define LP_STORAGE_FRAME_H

#include "storage/bytes.h"
#include "storage/file.h"

enum { LP_FORMAT_VERSION = 2, LP_TAG_SIZE = 4 };

/* Holds on the disk the bodies of sections that are too large for one rank's memory. */
typedef struct lp_spool lp_spool;

/* A temporary. Its file is made beside `path` when it is first needed. */
lp_spool *lp_spool_new(lp_job *job, const char *path);
/* Moves bytes to the end of the body that is being written. */
void lp_spool_add(lp_spool *spool, lp_text *bytes);

void lp_begin_frame(lp_text *file);
void lp_put_section(lp_text *file, const char tag[LP_TAG_SIZE], const lp_text *body);
void lp_put_spooled_section(lp_text *file, const char tag[LP_TAG_SIZE], lp_spool *spool);
/* Ends the frame, and puts it in the place of the file at `path`. */
void lp_write_frame(lp_job *job, const char *path, lp_text *file, const lp_spool *spool);

/* The sections of a file. Fails unless it is whole, unaltered and of a known version, and on a
 * cluster the same for all ranks. */
lp_input lp_open_frame(lp_job *job, const lp_contents *file);

#endif
