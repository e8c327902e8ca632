/* Proofs that a term has no normal form. A term that has one is never called a loop. */
#ifndef LAMC_REFERENCE_LOOPS_H
#define LAMC_REFERENCE_LOOPS_H

#include "frontend/loop.h"

/* A LoopTest. It keeps some kilobytes from one call to the next, so it is for one thread only. */
void loops_find(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop);

#endif
