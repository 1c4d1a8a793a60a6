/* Takes back a run of definitions, so that a command such as Load is done whole or not at all. */
#ifndef LP_STORAGE_CHECKPOINT_H
#define LP_STORAGE_CHECKPOINT_H

#include "base/job.h"

typedef struct lp_checkpoint lp_checkpoint;

/* A temporary; NULL on failure. */
const lp_checkpoint *lp_checkpoint_new(lp_job *job);
/* The same in constant time, for definitions that change no earlier symbol. */
const lp_checkpoint *lp_checkpoint_of_additions(lp_job *job);

/* Rewinds a failed job to the checkpoint, and removes every symbol and head made since. Nothing
 * made since may have been retained. It needs no memory, so it cannot fail. */
void lp_roll_back(lp_job *job, const lp_checkpoint *checkpoint);

#endif
