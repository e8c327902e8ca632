/* One engine at work on one term, under watch (watch_defer) and with a progress line. */
#ifndef LAMC_DRIVER_PUMP_H
#define LAMC_DRIVER_PUMP_H

#include "driver/loop_watch.h"
#include "frontend/print.h"
#include "runtime/engine.h"

enum { RUN_BATCH = 1024 };

typedef struct {
    /* Set by the caller, who owns the engine. */
    Engine *engine;
    const EngineOptions *options;
    bool has_counts;
    const uint8_t *input; /* what --io reads before standard input */
    size_t input_size;
    void (*observe)(void *observer, const Piece *pieces, size_t count); /* may be NULL */
    Status (*on_pause)(void *observer); /* may be NULL; a failure ends the run */
    void *observer;
    bool hides_progress;
    LoopWatch loops;

    /* Zero at the start. */
    Outcome state;
    double sampled_at; /* for the rate in the progress line */
    uint64_t sampled_steps;
} Run;

/* False once it has finished, reached a limit, been proved to loop, or been stopped from outside.
 */
bool run_goes_on(const Run *run);

/* One advance of the engine. Gives how many pieces it stored, at most RUN_BATCH. */
size_t run_advance(Run *run, Piece *pieces);

/* Runs for as long as it goes on, with its input fed and its output flushed in good time. Without
 * a printer, which has the engine's cap on memory, the normal form is only counted. It fails, and
 * says why, only for input or output. */
Status run_to_end(Run *run, Printer *printer);

/* STATUS_OK if it finished and no stop was noted. Otherwise it says what stopped it. */
Status run_verdict(const Run *run);

#endif
