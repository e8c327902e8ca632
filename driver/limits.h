/* The limits of a run: those that the user sets, and the memory that the system has to give. */
#ifndef LAMC_DRIVER_LIMITS_H
#define LAMC_DRIVER_LIMITS_H

#include "driver/options.h"
#include "runtime/engine.h"

/* All zeros are the defaults. */
typedef struct {
    OptionalCount max_steps; /* for each term */
    size_t max_memory;
    double timeout; /* in seconds, for the whole command; see watch_deadline */
} Limits;

/* --max-steps, --max-memory and --timeout, whose settings are a Limits. */
extern const Option limit_options[];

/* The limits as an engine takes them. Memory is always capped below what the system allows. */
EngineOptions limits_for_engine(const Limits *limits);

/* The bytes that this process can still take before the machine, its cgroup or a resource limit
 * refuses or kills it. The root is what stands before /proc and /sys: "" for the real ones. */
size_t limits_system_memory(const char *root);

/* Says which limit an engine has stopped at. Gives STATUS_LIMIT. */
Status limits_report(Outcome state, const EngineOptions *options);

#endif
