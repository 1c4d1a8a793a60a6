/* All that the core knows of a cluster: a way to swap bytes among the processes that run one
 * script. A plugin implements it, so that nothing else depends on MPI. */
#ifndef LP_BASE_TRANSPORT_H
#define LP_BASE_TRANSPORT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/machine.h"

typedef struct lp_parcel {
  const void *bytes;
  size_t size;
} lp_parcel;

/* Every rank makes the same calls in the same order, on one thread. A call that returns false has
 * lost the other ranks, and none may follow it. */
typedef struct lp_transport {
  unsigned rank, size;
  lp_company company;
  const char *library; /* the name and version of what carries the bytes */
  /* Sends item i of `out` to rank i, and receives item i of `in` from it. */
  bool (*swap_items)(const void *out, void *in, size_t item_size);
  /* The same for parcels of any size, which the receiver has set. */
  bool (*swap_parcels)(const lp_parcel *out, const lp_parcel *in);
  void (*close)(void);
} lp_transport;

/* Asked while a rank waits for the others. False gives them up. */
typedef bool lp_patience(void);

/* The plugin's one symbol. NULL on failure. */
typedef const lp_transport *lp_transport_opener(lp_patience *is_patient);
#define LP_TRANSPORT_OPENER "luapert_open_transport_2"

#endif
