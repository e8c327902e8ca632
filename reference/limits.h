/* What a check or a trace may spend on one term, and how it ends. */
#ifndef LAMC_REFERENCE_LIMITS_H
#define LAMC_REFERENCE_LIMITS_H

#include "base/outcome.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each step looks at a whole state, so a default limit on steps alone could take hours to reach.
 * Where one applies, so does this one on the nodes of all states together. */
#define LIMITS_DEFAULT_NODES 500000000u

typedef struct {
    bool limit_steps; /* if not, a default may apply */
    uint64_t max_steps;
    size_t max_memory;
    bool (*interrupted)(void); /* asked between steps; may be NULL */
} ReferenceLimits;

/* Whether there may be a step after these; if not, why. Default steps of 0 are no default. */
static inline bool limits_allow_step(const ReferenceLimits *budget, uint64_t default_steps,
                                     uint64_t steps, uint64_t nodes, Outcome *outcome) {
    if (budget->interrupted && budget->interrupted())
        *outcome = OUTCOME_INTERRUPTED;
    else if (budget->limit_steps && steps >= budget->max_steps)
        *outcome = OUTCOME_OUT_OF_STEPS;
    else if (!budget->limit_steps && default_steps &&
             (steps >= default_steps || nodes >= LIMITS_DEFAULT_NODES))
        *outcome = OUTCOME_DEFAULT_LIMIT;
    else
        return true;
    return false;
}

#endif
