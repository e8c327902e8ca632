/* The limits on a check or a trace of one term. */
#ifndef LAMC_REFERENCE_LIMITS_H
#define LAMC_REFERENCE_LIMITS_H

#include "base/outcome.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each step looks at a whole state, so a default limit on steps alone could take hours to reach.
 * Wherever such a default applies, the run also stops once its states add up to this many nodes. */
#define LIMITS_DEFAULT_NODES 500000000u

typedef struct {
    bool limit_steps; /* if not, a default may apply */
    uint64_t max_steps;
    size_t max_memory;
    bool (*interrupted)(void); /* asked between steps; may be NULL */
} ReferenceLimits;

/* OUTCOME_RUNNING if a run may take a further step, or else the limit that it has reached.
 * `default_steps` applies unless limit_steps is set, and 0 means no default. */
static inline Outcome limits_check(const ReferenceLimits *limits, uint64_t default_steps,
                                   uint64_t steps, uint64_t nodes) {
    if (limits->interrupted && limits->interrupted())
        return OUTCOME_INTERRUPTED;
    if (limits->limit_steps)
        return steps >= limits->max_steps ? OUTCOME_OUT_OF_STEPS : OUTCOME_RUNNING;
    bool reached = default_steps && (steps >= default_steps || nodes >= LIMITS_DEFAULT_NODES);
    return reached ? OUTCOME_DEFAULT_LIMIT : OUTCOME_RUNNING;
}

#endif
