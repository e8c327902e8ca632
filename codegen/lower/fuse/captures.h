/* Closure conversion: decides which locations each entry holds, and which entries are static. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_CAPTURES_H
#define LAMC_CODEGEN_LOWER_FUSE_CAPTURES_H

#include "codegen/lower/fuse/fused.h"

/* Fills in the rest of each Entry and Body. Without counts no chain is kept, so more is static. */
void captures_find(Pool *pool, Fused *fused, bool counts);

#endif
