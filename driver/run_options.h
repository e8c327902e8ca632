/* The options that compiled programs, `lamc run` and `lamc interp` have in common. */
#ifndef LAMC_DRIVER_RUN_OPTIONS_H
#define LAMC_DRIVER_RUN_OPTIONS_H

#include "driver/limits.h"
#include "driver/stats.h"
#include "frontend/loop.h"
#include "frontend/read.h"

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
    ProgramDefinitions definitions; /* a stream has its own */

    /* Compiled programs do not have these. */
    SummarySettings summaries;
    bool loops;
    LoopTest *loop_test; /* may be NULL; without `loops`, only an interactive run uses it */
} RunOptions;

/* Describes a command line that takes the run options, this number of FILEs, and ARGs. */
Usage run_options_usage(const char *command, const char *summary, size_t files,
                        RunOptions *options);

/* Refuses options that do not go together, and starts the clock of --timeout. */
Status run_options_accept(const RunOptions *options);

#endif
