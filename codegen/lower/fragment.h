/* Takes a block out of its table, in the form that codegen/lower/lower.h asks for. */
#ifndef LAMC_CODEGEN_LOWER_FRAGMENT_H
#define LAMC_CODEGEN_LOWER_FRAGMENT_H

#include "codegen/lower/lower.h"

/* The block is the subterm of that size at that position. The fragment lives in the pool. */
Fragment fragment_of_block(Pool *pool, const CodeTable *table, Position position, uint32_t size);

#endif
