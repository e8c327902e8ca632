/* The options that set limits, the default cap on memory, and the messages when a limit is met. */
#include "driver/limits.h"

#include "base/figure.h"
#include "base/os/system_memory.h"
#include "base/report.h"
#include "runtime/abi.h"

#include <inttypes.h>

const Option limit_options[] = {
    {"--max-steps", "N", OPTION_COUNT, offsetof(Limits, max_steps),
     "stop a term that needs more than N transitions"},
    {"--max-memory", "SIZE", OPTION_SIZE, offsetof(Limits, max_memory),
     "stop at this much memory, like 512M or 4G"},
    {"--timeout", "SECONDS", OPTION_SECONDS, offsetof(Limits, timeout), "stop after this long"},
    {0}};

EngineOptions limits_for_engine(const Limits *limits) {
    /* An eighth is always held back, for the printer, page tables and code. By default another
     * eighth is left for other processes. */
    size_t room = system_memory_available("");
    size_t most = room - room / 8;
    size_t wanted = limits->max_memory ? limits->max_memory : room - room / 4;
    return (EngineOptions){.limit_steps = limits->max_steps.given,
                           .max_steps = limits->max_steps.value,
                           .max_memory = wanted < most ? wanted : most};
}

size_t limits_for_workers(void) {
    size_t room = system_memory_shared("");
    return room - room / 4;
}

Status limits_report(Outcome state, const EngineOptions *options) {
    if (state == OUTCOME_OUT_OF_STEPS)
        return report_failure(STATUS_LIMIT, "out of steps: the limit is %" PRIu64 " (--max-steps)",
                              options->max_steps);
    bool past_addresses = options->max_memory > CHAIN_LINK * sizeof(Word);
    return report_failure(STATUS_LIMIT, "out of memory: the limit is %s (--max-memory)%s",
                          figure_of_bytes(options->max_memory).text,
                          past_addresses ? ", and 16 GiB for a compiled program's heap" : "");
}
