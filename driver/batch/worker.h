/* A child process that runs terms for -j, and the messages to and from it.
 *
 * It is given a row of terms, and answers with the records of the first so many. It hands the rest
 * back when those have taken long, so that no term waits behind a slow one.
 */
#ifndef LAMC_DRIVER_BATCH_WORKER_H
#define LAMC_DRIVER_BATCH_WORKER_H

#include "base/os/wire.h"
#include "driver/batch/judge.h"
#include "driver/batch/parcel.h"

#include <sys/types.h>

typedef struct {
    pid_t process;
    Wire wire;
    uint64_t parcel; /* the first term of the one that it has, or 0 */
} Worker;

/* False, with errno set, if it cannot. The worker dies with this process, however that ends. */
bool worker_start(Worker *worker, Driver *driver);

/* These give false if the worker has died, memory has run out, or Ctrl-C has come. */
bool worker_order(Worker *worker, const Parcel *parcel, uint64_t first, uint64_t count,
                  size_t max_memory);

/* The records must be empty. If the next term is running, the worker will answer again. */
bool worker_hear(Worker *worker, Records *records, NextTerm *next);

/* Gives its status, as from waitpid. */
int worker_end(Worker *worker);

#endif
