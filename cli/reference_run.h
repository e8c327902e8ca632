/* The limits and the exit codes of a run of the reference machine: for check, trace and :trace. */
#ifndef LAMC_CLI_REFERENCE_RUN_H
#define LAMC_CLI_REFERENCE_RUN_H

#include "driver/limits.h"
#include "reference/limits.h"

/* The run is also interrupted by a deferred stop (base/os/stop.h). */
ReferenceLimits reference_run_limits(const Limits *limits);

/* Reports the limit that the run met after this many steps, if any. For OUTCOME_FAILED, which the
 * caller must explain, this returns STATUS_NO. */
Status reference_run_report(Outcome outcome, const ReferenceLimits *limits, uint64_t steps);

#endif
