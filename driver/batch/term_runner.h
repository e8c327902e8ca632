/* Runs terms one after another, each under its own limits, and collects a record for each. The same
 * code serves --batch in one process, which delivers the records to standard output, and a worker
 * of -j, which delivers them to its parent. */
#ifndef LAMC_DRIVER_BATCH_TERM_RUNNER_H
#define LAMC_DRIVER_BATCH_TERM_RUNNER_H

#include "driver/batch/records.h"
#include "driver/flush_timer.h"
#include "driver/normalizer.h"

/* At a delivery, the state of the term that follows the last record. */
typedef enum {
    NEXT_NOT_STARTED,
    NEXT_RUNNING,
    NEXT_NEEDS_ALL_MEMORY /* it has run out of a worker's share, and has no record yet */
} NextTerm;

typedef struct {
    Normalizer *normalizer;
    /* Takes the records when they are many or have waited long, which may be while the next term is
     * running. A failure ends the run. */
    Status (*deliver)(void *context, const Records *records, NextTerm next);
    void *context;

    /* Zero at the start. */
    Records records;
    FlushTimer flush_timer;
    Status failure; /* of a delivery */
    double began;   /* when the current term did, under --timeout */
    bool deadline_set;
} TermRunner;

/* The runner must not move after this call. Its owner frees the text of its records. */
void term_runner_start(TermRunner *runner);

/* Runs the term at this index of the normalizer's program, and adds a record with the given term
 * number. Returns STATUS_OK unless the run must end: after Ctrl-C, a failed delivery, or a term
 * that can have no record. */
Status term_runner_run(TermRunner *runner, size_t index, uint64_t number);

/* Delivers the records now, between two terms. */
Status term_runner_deliver(TermRunner *runner);

#endif
