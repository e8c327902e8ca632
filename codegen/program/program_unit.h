/* A whole program in the lowered form, ready for the C or the LLVM emitter. */
#ifndef LAMC_CODEGEN_PROGRAM_PROGRAM_UNIT_H
#define LAMC_CODEGEN_PROGRAM_PROGRAM_UNIT_H

#include "codegen/lower/unit.h"
#include "codegen/native.h"
#include "frontend/packed_terms.h"
#include "frontend/read.h"

/* The unit's last symbol is the CompiledProgram. */
typedef struct {
    Unit unit;
    Pool pool;
    NativeCode native; /* if lamc's own emitter has compiled the term */
    PackedTerms packed;
    size_t parts;         /* pieces that compile side by side and link together; at least 1 */
    int effort;           /* 1 if the back end has time to optimize, and otherwise 0 */
    uint64_t nodes;       /* of all the terms */
    uint64_t table_nodes; /* those that get no code, and are left to the JIT */
} ProgramUnit;

/* The result refers to the terms, which must outlive it. Only an executable may hold machine code
 * from lamc's own emitter. NULL when memory runs out. */
ProgramUnit *program_lower(const Terms *terms, const LowerOptions *options, bool executable);
void program_unit_free(ProgramUnit *program);

#endif
