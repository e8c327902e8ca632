/* A term after some leftmost-outermost β-steps, for showing a reduction one step at a time. */
#ifndef LAMC_REFERENCE_REDUCT_H
#define LAMC_REFERENCE_REDUCT_H

#include "frontend/code.h"
#include "reference/limits.h"

/* The table borrows the names of the initial term. */
typedef struct {
    CodeTable table;
    Position redex; /* the next redex, or UINT32_MAX in a normal term */
} Reduct;

/* Makes as many steps as the limits allow. If the result is OUTCOME_FINISHED or
 * OUTCOME_OUT_OF_STEPS, *reduct is set, and the caller frees it. */
Outcome reduct_make(const CodeTable *table, const ReferenceLimits *limits, Reduct *reduct);
void reduct_free(Reduct *reduct);

#endif
