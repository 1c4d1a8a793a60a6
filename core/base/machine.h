/* What the system lets this process use: processors and memory. */
#ifndef LP_BASE_MACHINE_H
#define LP_BASE_MACHINE_H

#include <stdbool.h>
#include <stddef.h>

/* Whom a rank of a cluster shares its machine with. Both counts include the rank itself. */
typedef struct lp_company {
  unsigned neighbours;   /* the ranks on this machine */
  unsigned rivals;       /* those of them that may run on a core that this one may run on */
  bool is_single_thread; /* MPI does not allow this process a second thread */
} lp_company;

#define LP_NO_COMPANY ((lp_company){.neighbours = 1, .rivals = 1})

typedef struct lp_machine {
  unsigned threads;      /* LUAPERT_THREADS, or else one for each core that it may use */
  unsigned most_threads; /* that a session may ask for */
  size_t memory;         /* its share of the memory, or what `ulimit` leaves if that is less */
} lp_machine;

/* It looks for /proc and /sys under `root`, which is "" except in tests, and can do without them.
 */
lp_machine lp_survey_machine(const char *root, lp_company company);

#endif
