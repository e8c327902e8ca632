/* Translates between the limits and outcomes of reference/ and those of the command line. */
#include "cli/reference_run.h"

#include "base/os/stop.h"
#include "base/report.h"

#include <inttypes.h>

ReferenceLimits reference_run_limits(const Limits *limits) {
    EngineOptions options = limits_for_engine(limits);
    return (ReferenceLimits){options.limit_steps, options.max_steps, options.max_memory,
                             stop_requested};
}

Status reference_run_report(Outcome outcome, const ReferenceLimits *limits, uint64_t steps) {
    EngineOptions options = {.max_steps = limits->max_steps, .max_memory = limits->max_memory};
    fflush(stdout);
    switch (outcome) {
    case OUTCOME_FINISHED:
        return STATUS_OK;
    case OUTCOME_OUT_OF_STEPS:
    case OUTCOME_OUT_OF_MEMORY:
        return limits_report(outcome, &options);
    case OUTCOME_DEFAULT_LIMIT:
        return report_failure(STATUS_LIMIT,
                              "the run is cut after %" PRIu64
                              " steps by the default limit; --max-steps sets another",
                              steps);
    case OUTCOME_INTERRUPTED:
        return stop_report();
    default:
        return STATUS_NO;
    }
}
