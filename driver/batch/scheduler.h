/* -j: this process reads the terms and writes the records, and workers run the terms.
 *
 * An idle worker gets a range of consecutive terms: as many as should take 5 ms, judging by the
 * last range. The first range is one term, each is at most four times the one before, and none has
 * over 2,500.
 *
 * Records are written in the order of the terms. Those that are ready early are held, and no later
 * term is started while 48 MiB of them wait behind a slow one.
 *
 * Each worker has an equal share of the system's memory, or --max-memory if that is less. Fewer
 * workers are started than -j allows if their shares would fall below 128 MiB. A term that outgrows
 * its share waits until all workers are idle, and is then run again alone with all the memory. So
 * -j never turns an answer into a failure.
 */
#ifndef LAMC_DRIVER_BATCH_SCHEDULER_H
#define LAMC_DRIVER_BATCH_SCHEDULER_H

#include "driver/batch/records.h"
#include "driver/normalizer.h"
#include "frontend/stream.h"

/* As batch_run, with a prepared normalizer. Returns STATUS_OK if every term has its record. */
Status scheduler_run(Normalizer *normalizer, TermStream *stream, RecordTotals *totals);

#endif
