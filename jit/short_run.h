/* Most small terms finish in less time than it takes to open a heap. So a table is first run for
 * some tens of microseconds by the paper's machine, in a fixed space and with no system call. */
#ifndef LAMC_JIT_SHORT_RUN_H
#define LAMC_JIT_SHORT_RUN_H

#include "frontend/code.h"
#include "runtime/engine.h"

/* Runs the table, applied to the arguments. If the run ends in that time, with its normal form or
 * past the limit on steps, this gives an engine that holds the pieces and the exact counts.
 * Otherwise it gives NULL, as it does for input, a trace or a lack of memory. The tables must
 * outlive the engine. For one thread only. */
Engine *short_run_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options);

/* Whether short_run_open has made this engine, which then has no work left. */
bool short_run_made(const Engine *engine);

#endif
