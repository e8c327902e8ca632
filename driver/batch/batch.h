/* --batch: a JSON record for each term, made in this process or, with -j, by workers. */
#ifndef LAMC_DRIVER_BATCH_BATCH_H
#define LAMC_DRIVER_BATCH_BATCH_H

#include "driver/normalizer.h"
#include "frontend/stream.h"

/* The terms come from the stream or, if that is NULL, from the normalizer's program. The caller
 * must have deferred stops (base/os/stop.h). Returns the exit code of the whole run. */
Status batch_run(Normalizer *normalizer, TermStream *stream);

#endif
