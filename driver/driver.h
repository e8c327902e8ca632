/* The run options, and all that follows from them: the same for compiled programs, `lamc run` and
 * `lamc interp`. */
#ifndef LAMC_DRIVER_DRIVER_H
#define LAMC_DRIVER_DRIVER_H

#include "driver/limits.h"
#include "driver/stats.h"
#include "frontend/loop.h"
#include "frontend/print.h"
#include "frontend/read.h"
#include "frontend/stream.h"
#include "runtime/program.h"

/* All zeros are the defaults. */
typedef struct {
    unsigned format; /* 1 more than a Format, if it was given */
    bool unicode, eta;
    StatsFormat stats;
    bool trace;
    InputMode io;
    bool batch;
    OptionalCount jobs;
    Limits limits;
    ReadOptions read;

    /* Not for compiled programs. */
    SummarySettings summaries;
    bool loops;
    LoopTest *loop_test; /* may be NULL; without `loops` it is used only if a person is waiting */
} RunOptions;

/* The command line of a command that takes the run options, ARGs, and so many FILEs. */
Usage driver_usage(const char *command, const char *summary, size_t files, RunOptions *options);

/* Refuses options that do not go together, and starts the clock of --timeout. */
Status driver_accept(const RunOptions *options);

/* As jit_open, which is one. */
typedef Engine *EngineOpener(const Program *program, size_t term, const CodeTable *arguments,
                             size_t argument_count, const EngineOptions *options);

/* Prints the normal form of each term applied to the ARGs, up to the first that fails, or under
 * --batch a record for each. */
Status drive(const Program *program, EngineOpener *open_engine, const RunOptions *options,
             char *const *arguments, size_t argument_count);

/* The same under --batch, where the terms come from a stream and the program has none. */
Status drive_stream(TermStream *stream, const Program *program, EngineOpener *open_engine,
                    const RunOptions *options, char *const *arguments, size_t argument_count);

#endif
