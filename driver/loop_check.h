/* Decides when to test a running term for a loop, and whether the result of the test ends the run.
 * The test itself (frontend/loop.h) is separate from the engine, and starts from the term.
 *
 * Under --loops, any proof of a loop ends the run. Without that option the check is a courtesy to
 * someone at a terminal: it is made after a second, and ends only a run that will print no more.
 */
#ifndef LAMC_DRIVER_LOOP_CHECK_H
#define LAMC_DRIVER_LOOP_CHECK_H

#include "base/status.h"
#include "frontend/loop.h"

#include <stdbool.h>

typedef struct {
    /* Set by the caller. */
    LoopTest *test;          /* NULL turns the check off */
    const CodeTable *tables; /* the term, then its ARGs */
    size_t table_count;
    bool asked;         /* --loops was given */
    bool prints_at_end; /* the format waits for the last piece, so an endless result prints none */

    /* Zero at the start. */
    bool proved;
    unsigned tests; /* how many have been made */
    uint64_t effort, pieces;
    double began;
    Loop loop;
} LoopCheck;

/* These are called before the engine starts, between its turns, and when it has met a limit. Each
 * sets `proved` if the run should end, and returns that. A test may take `memory` bytes. */
bool loop_check_start(LoopCheck *check, size_t memory);
bool loop_check_pause(LoopCheck *check, size_t new_pieces, size_t memory);
bool loop_check_limit(LoopCheck *check, size_t memory);

/* Reports the redex that comes back. Returns STATUS_LIMIT. */
Status loop_check_report(const LoopCheck *check);

#endif
