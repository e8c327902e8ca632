/* Lowers a fused term for -O1 and -O2. */
#ifndef LAMC_CODEGEN_LABELS_H
#define LAMC_CODEGEN_LABELS_H

#include "codegen/lower/fused.h"
#include "codegen/unit.h"

/* Branches for encoded data may add about so many instructions, which it takes from *spare. */
TermCode lower_labels(Unit *unit, const CodeTable *table, const Fused *fused, size_t *spare);

#endif
