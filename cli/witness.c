/* Puts the budgets and outcomes of reference/ in the terms of the command line. */
#include "cli/witness.h"

#include "base/os/watch.h"
#include "base/report.h"

#include <inttypes.h>

static bool is_stopped(void) {
    return watch_stop() != STOP_NONE;
}

ReferenceLimits witness_budget(const Limits *limits) {
    EngineOptions options = limits_for_engine(limits);
    return (ReferenceLimits){options.limit_steps, options.max_steps, options.max_memory,
                             is_stopped};
}

Status witness_report(Outcome outcome, const ReferenceLimits *budget, uint64_t steps) {
    EngineOptions options = {.max_steps = budget->max_steps, .max_memory = budget->max_memory};
    fflush(stdout);
    switch (outcome) {
    case OUTCOME_FINISHED:
        return STATUS_OK;
    case OUTCOME_OUT_OF_STEPS:
        return limits_report(OUTCOME_OUT_OF_STEPS, &options);
    case OUTCOME_DEFAULT_LIMIT:
        return report_failure(STATUS_LIMIT,
                              "the run is cut after %" PRIu64
                              " steps by the default limit; --max-steps sets another",
                              steps);
    case OUTCOME_OUT_OF_MEMORY:
        return limits_report(OUTCOME_OUT_OF_MEMORY, &options);
    case OUTCOME_INTERRUPTED:
        return watch_report();
    default:
        return STATUS_NO;
    }
}
