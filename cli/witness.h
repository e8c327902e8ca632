/* What the commands that watch the reference machine share: their limits, and how they end. */
#ifndef LAMC_CLI_WITNESS_H
#define LAMC_CLI_WITNESS_H

#include "driver/limits.h"
#include "reference/limits.h"

/* The budget is interrupted by what base/os/watch.h notes. */
ReferenceLimits witness_budget(const Limits *limits);

/* Says which limit was reached, if any, after this many steps. OUTCOME_FAILED is left to the
 * caller to explain, and gives STATUS_NO. */
Status witness_report(Outcome outcome, const ReferenceLimits *budget, uint64_t steps);

#endif
