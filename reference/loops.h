/* Proofs that a term has no normal form. A term that has one is never called a loop. */
#ifndef LAMC_REFERENCE_LOOPS_H
#define LAMC_REFERENCE_LOOPS_H

#include "frontend/loop.h"

/* Searches for a loop in the first table applied to the others; see LoopTest in frontend/loop.h.
 * The search keeps its arrays from one call to the next, so only one thread may call it. */
void loops_find(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop);

#endif
