/* The loop that keeps one engine going on one term. Between the engine's turns it prints the pieces
 * found, feeds input, shows the progress line, and checks for loops and for a request to stop. The
 * caller must have deferred stops (base/os/stop.h). */
#ifndef LAMC_DRIVER_ENGINE_RUN_H
#define LAMC_DRIVER_ENGINE_RUN_H

#include "driver/loop_check.h"
#include "frontend/printer.h"
#include "runtime/engine.h"

enum { ENGINE_RUN_PIECES = 1024 };

typedef struct {
    /* Set by the caller, who owns the engine. */
    Engine *engine;
    const EngineOptions *options;
    bool has_counts;
    const uint8_t *input; /* what --io reads before standard input */
    size_t input_size;
    bool hides_progress;
    LoopCheck loops;

    /* Either callback may be NULL. The first sees the pieces before they are printed. The second is
     * called between the engine's turns, and its failure ends the run. */
    void (*on_pieces)(void *context, const Piece *pieces, size_t count);
    Status (*on_pause)(void *context);
    void *context;

    /* Zero at the start. */
    Outcome state;
    double sampled_at; /* for the rate in the progress line */
    uint64_t sampled_steps;
} EngineRun;

/* False once the run has finished, met a limit, been proved to loop, or been asked to stop. */
bool engine_run_goes_on(const EngineRun *run);

/* Gives the engine one turn. Returns how many pieces it stored, at most ENGINE_RUN_PIECES. */
size_t engine_run_advance(EngineRun *run, Piece *pieces);

/* Runs for as long as the run goes on. The printer must have the same cap on memory as the engine.
 * If it is NULL, the normal form is only counted. This fails only if the input, the trace, the
 * printer or on_pause does. */
Status engine_run_to_end(EngineRun *run, Printer *printer);

/* Returns STATUS_OK if the run finished and no stop was requested. Otherwise reports the cause. */
Status engine_run_report(const EngineRun *run);

#endif
