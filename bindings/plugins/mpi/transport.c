/* core/base/transport.h over MPI. This plugin is all of LuaPert that links to MPI, and only
 * `luapert --mpi` loads it. MPI is one for each process, and so is the state here. */
#include "base/transport.h"

#include <limits.h>
#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A rank that waits this long is idle, and leaves its core to others. */
static const double BUSY_SECONDS = 2e-3;
static const struct timespec NAP = {.tv_nsec = 100000};

static lp_transport transport;
static lp_patience *is_patient;
static MPI_Request *requests;
static char library[MPI_MAX_LIBRARY_VERSION_STRING];

/* It polls, since a blocking call could not be given up when another rank has died. */
static bool wait_for(int count, bool may_nap) {
  for (double start = MPI_Wtime(); is_patient();) {
    int is_done = 0;
    if (MPI_Testall(count, requests, &is_done, MPI_STATUSES_IGNORE) != MPI_SUCCESS || is_done)
      return is_done;
    if (may_nap && MPI_Wtime() - start > BUSY_SECONDS)
      nanosleep(&NAP, NULL);
    else
      sched_yield();
  }
  return false;
}

static bool swap_items(const void *out, void *in, size_t item_size) {
  return MPI_Ialltoall(out, (int)item_size, MPI_BYTE, in, (int)item_size, MPI_BYTE, MPI_COMM_WORLD,
                       requests) == MPI_SUCCESS &&
         wait_for(1, true);
}

/* Each rank starts with its neighbour, so that they do not all address the same one at once. */
static bool swap_parcels(const lp_parcel *out, const lp_parcel *in) {
  int count = 0;
  for (unsigned step = 0; step < transport.size; step++) {
    unsigned to = (transport.rank + step) % transport.size;
    unsigned from = (transport.rank + transport.size - step) % transport.size;
    if (in[from].size > INT_MAX || out[to].size > INT_MAX)
      return false;
    if (in[from].size && MPI_Irecv((void *)in[from].bytes, (int)in[from].size, MPI_BYTE, (int)from,
                                   0, MPI_COMM_WORLD, &requests[count++]) != MPI_SUCCESS)
      return false;
    if (out[to].size && MPI_Isend(out[to].bytes, (int)out[to].size, MPI_BYTE, (int)to, 0,
                                  MPI_COMM_WORLD, &requests[count++]) != MPI_SUCCESS)
      return false;
  }
  return !count || wait_for(count, false);
}

static void close_transport(void) {
  free(requests);
  MPI_Finalize();
}

static unsigned size_of(MPI_Comm group) {
  int size = 1;
  MPI_Comm_size(group, &size);
  return (unsigned)size;
}

/* A launcher may bind each rank to cores of its own, or let several run on the same ones. */
static unsigned count_rivals(MPI_Comm machine) {
  unsigned count = size_of(machine);
#ifdef __linux__
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own))
    memset(&own, UCHAR_MAX, sizeof own);
  unsigned rivals = 0;
  for (int rank = 0; rank < (int)count; rank++) {
    cpu_set_t other = own;
    MPI_Bcast(&other, sizeof other, MPI_BYTE, rank, machine);
    CPU_AND(&other, &other, &own);
    rivals += CPU_COUNT(&other) > 0;
  }
  return rivals;
#else
  return count;
#endif
}

/* Only the main thread calls MPI, but even that needs the level MPI_THREAD_FUNNELED. */
static lp_company find_company(int thread_level) {
  MPI_Comm machine;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  lp_company company = {size_of(machine), count_rivals(machine),
                        thread_level < MPI_THREAD_FUNNELED};
  MPI_Comm_free(&machine);
  return company;
}

__attribute__((visibility("default"))) lp_transport_opener luapert_open_transport_2;

const lp_transport *luapert_open_transport_2(lp_patience *patience) {
  int level = 0;
  int rank = 0;
  int length = 0;
  if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level) != MPI_SUCCESS)
    return NULL;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Get_library_version(library, &length);
  library[strcspn(library, ",\n")] = '\0';
  transport = (lp_transport){
      (unsigned)rank, size_of(MPI_COMM_WORLD), find_company(level), library, swap_items,
      swap_parcels,   close_transport};
  is_patient = patience;
  requests = calloc(2 * (size_t)transport.size, sizeof(MPI_Request));
  return requests ? &transport : NULL;
}
