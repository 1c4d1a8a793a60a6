/* Whole files. A failure's message gives the system's reason, and leaves the path to the caller. */
#ifndef LP_STORAGE_FILE_H
#define LP_STORAGE_FILE_H

#include "base/text.h"

/* On a cluster a file is mapped rather than read, since it may be larger than a rank's memory. */
typedef struct lp_contents {
  const uint8_t *bytes;
  size_t size;
  bool is_mapped;
} lp_contents;

/* A temporary. */
const lp_contents *lp_read_file(lp_job *job, const char *path);
/* Gives back the memory of a mapped file, which stays readable. Any thread may call this. */
void lp_drop_pages(const lp_contents *file);

/* The same once in a while, for a reader that counts blocks of some ten kibibytes. */
static inline void lp_pass_block(const lp_contents *file, size_t number) {
  if (number % 64 == 63)
    lp_drop_pages(file);
}

/* A new file beside an old one. It is flushed to the disk, and only then renamed. So at every
 * moment the path leads to all of the old bytes or all of the new ones. After a failure, calls do
 * nothing. */
typedef struct lp_draft lp_draft;

/* A temporary, whose file is removed with it unless it has been committed. */
lp_draft *lp_draft_new(lp_job *job);
bool lp_draft_open(lp_draft *draft, const char *path);
/* For scratch: it cannot be committed, and not even a kill leaves it behind. */
void lp_draft_open_nameless(lp_draft *draft, const char *path);
bool lp_draft_write(lp_draft *draft, const void *bytes, size_t size);
void lp_draft_read(lp_draft *draft, void *bytes, size_t size, size_t offset);
void lp_draft_commit(lp_draft *draft);

#endif
