/* Takes a block out of its table, in the form that lower/lower.h asks for. */
#ifndef LAMC_RUNTIME_FRAGMENT_H
#define LAMC_RUNTIME_FRAGMENT_H

#include "lower/lower.h"

/* The block is the subterm of that size at that position. The fragment lives in the pool. */
Fragment fragment_of_block(Pool *pool, const CodeTable *table, Position position, uint32_t size);

#endif
