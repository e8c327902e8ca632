/* The limits of a run: on steps, memory and time. */
#ifndef LAMC_DRIVER_LIMITS_H
#define LAMC_DRIVER_LIMITS_H

#include "driver/options.h"
#include "runtime/engine.h"

/* All zeros are the defaults. */
typedef struct {
    OptionalCount max_steps; /* for each term */
    size_t max_memory;
    /* In seconds. It holds for the whole command, with three exceptions: for each term under
     * --batch and in the REPL, and for each engine in `compare`. See stop_set_deadline. */
    double timeout;
} Limits;

/* --max-steps, --max-memory and --timeout, whose settings are a Limits. */
extern const Option limit_options[];

/* The limits as an engine takes them. Memory is always capped below what the system allows. */
EngineOptions limits_for_engine(const Limits *limits);

/* What the workers of -j may hold between them. */
size_t limits_for_workers(void);

/* Reports that an engine has run out of steps, or else of memory. Returns STATUS_LIMIT. */
Status limits_report(Outcome state, const EngineOptions *options);

#endif
