/* -j: this process reads the terms and writes the records, and workers run the terms. */
#ifndef LAMC_DRIVER_BATCH_JOBS_H
#define LAMC_DRIVER_BATCH_JOBS_H

#include "driver/answer.h"
#include "driver/batch/record.h"

/* As batch_drive, with a prepared driver. It gives STATUS_OK if every term has its record. */
Status jobs_drive(Driver *driver, TermStream *stream, Ledger *ledger);

#endif
