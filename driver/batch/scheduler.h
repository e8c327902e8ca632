/* -j: this process reads the terms and writes the records, and workers run the terms. */
#ifndef LAMC_DRIVER_BATCH_SCHEDULER_H
#define LAMC_DRIVER_BATCH_SCHEDULER_H

#include "driver/batch/records.h"
#include "driver/normalizer.h"
#include "frontend/stream.h"

/* As batch_run, with a prepared normalizer. Returns STATUS_OK if every term has its record. */
Status scheduler_run(Normalizer *normalizer, TermStream *stream, RecordTotals *totals);

#endif
