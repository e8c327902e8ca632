/* --batch: a record for each term, made in this process or, with -j, by workers. */
#ifndef LAMC_DRIVER_BATCH_BATCH_H
#define LAMC_DRIVER_BATCH_BATCH_H

#include "driver/answer.h"

/* The terms are the stream's, or the driver's program's if that is NULL. Stops must be deferred. */
Status batch_drive(Driver *driver, TermStream *stream);

#endif
