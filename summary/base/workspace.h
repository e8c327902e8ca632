/* The memory of one summary, and a count of the work that it has done.
 *
 * Everything lives in one pool until the summary is closed. When memory runs out, the allocation
 * jumps back to the engine (see base/pool.h), so no result needs a check. After that jump the
 * summary is good only for reading its counts and for closing.
 *
 * The count of work decides how long a turn lasts. Most of a summary's time goes into making
 * objects, so allocation counts as work too.
 */
#ifndef LAMC_SUMMARY_BASE_WORKSPACE_H
#define LAMC_SUMMARY_BASE_WORKSPACE_H

#include "base/pool.h"

enum { WORKSPACE_BYTES_PER_STEP = 64 };

typedef struct {
    Pool pool;
    uint64_t steps;     /* a loop that is long and allocates little adds to this */
    uint64_t allocated; /* bytes, by workspace_alloc */
} Workspace;

/* The work so far, in steps. */
static inline uint64_t workspace_work(const Workspace *space) {
    return space->steps + space->allocated / WORKSPACE_BYTES_PER_STEP;
}

/* Zeroed room, which is never NULL. */
static inline void *workspace_alloc(Workspace *space, size_t bytes) {
    space->allocated += bytes;
    return pool_alloc(&space->pool, bytes, 1);
}

/* Makes the pool's jump unless this many more bytes would fit under its cap. */
static inline void workspace_require(Workspace *space, size_t bytes) {
    if (!budget_affords(&space->pool.budget, bytes))
        pool_exhausted(&space->pool);
}

#endif
