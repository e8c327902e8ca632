/* A child process that runs terms for -j, and the messages to and from it.
 *
 * The parent sends a request for a range of terms, which the worker runs in order. It replies at
 * the end of the range, or sooner if the records so far are many or have waited long. An early
 * reply gives back the terms that have not been started, and the parent hands those out again. So
 * no term waits behind a slow one. If terms 1 to 100 are requested and term 8 is slow, one reply
 * has records 1 to 7 and NEXT_RUNNING, a later one has record 8, and 9 to 100 go to other workers.
 */
#ifndef LAMC_DRIVER_BATCH_WORKER_H
#define LAMC_DRIVER_BATCH_WORKER_H

#include "base/os/ipc.h"
#include "driver/batch/term_runner.h"
#include "frontend/packed_terms.h"

/* Consecutive terms that are sent to a worker together. A compiled program has one chunk, which is
 * empty, since its workers have the terms already. */
typedef struct {
    PackedTerms terms;
    uint64_t first;      /* the number of the first term */
    uint64_t unfinished; /* for the parent, which frees the chunk when this reaches 0 */
} WorkChunk;

typedef struct {
    IpcLink link;   /* the parent ends the worker with ipc_end */
    uint64_t chunk; /* the first term of the chunk that the worker has, or 0 */
} Worker;

/* Returns false, with errno set, if no process can be started. */
bool worker_start(Worker *worker, Normalizer *normalizer);

/* These two return false if the worker has died, memory has run out, or Ctrl-C has come. The first
 * asks for `count` terms of the chunk, from the term numbered `first`. */
bool worker_request(Worker *worker, const WorkChunk *chunk, uint64_t first, uint64_t count,
                    size_t max_memory);

/* The records must be empty. After NEXT_RUNNING, the worker will reply once more. */
bool worker_receive(Worker *worker, Records *records, NextTerm *next);

#endif
