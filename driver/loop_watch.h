/* When to test a running term for a loop, and whether what is found ends the run. */
#ifndef LAMC_DRIVER_LOOP_WATCH_H
#define LAMC_DRIVER_LOOP_WATCH_H

#include "base/status.h"
#include "frontend/loop.h"

#include <stdbool.h>

typedef struct {
    /* Set by the caller. */
    LoopTest *test;          /* NULL turns the watch off */
    const CodeTable *tables; /* the term, then its ARGs */
    size_t table_count;
    /* With --loops, any loop ends the run. Otherwise a person is waiting: the test comes after a
     * second, and ends only a run that can print nothing more. */
    bool asked;
    bool prints_at_end; /* so an endless normal form prints nothing either */

    /* Zero at the start. */
    bool proved;
    unsigned tests;
    uint64_t effort, pieces;
    double began;
    Loop loop;
} LoopWatch;

/* Each sets `proved` if the run should end, and gives it. The test takes at most so much memory. */
bool loop_watch_start(LoopWatch *watch, size_t memory);
bool loop_watch_pause(LoopWatch *watch, size_t new_pieces, size_t memory);
bool loop_watch_limit(LoopWatch *watch, size_t memory); /* the engine has met one */

/* Says which redex comes back. Gives STATUS_LIMIT. */
Status loop_watch_report(const LoopWatch *watch);

#endif
