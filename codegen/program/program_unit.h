/* A whole program in the lowered form, ready for the C or the LLVM emitter. */
#ifndef LAMC_CODEGEN_PROGRAM_PROGRAM_UNIT_H
#define LAMC_CODEGEN_PROGRAM_PROGRAM_UNIT_H

#include "codegen/build.h"
#include "codegen/lower/unit.h"
#include "codegen/native.h"
#include "frontend/packed_terms.h"

/* The unit's last symbol is the CompiledProgram. */
typedef struct {
    Unit unit;
    Pool pool;
    PackedTerms packed, definitions;
    NativeCode native; /* of the term that lamc's own emitter is compiling */
    size_t parts;      /* that compile side by side and link together; at least 1 */
    int effort;        /* 1 if the back end has time to optimize, and otherwise 0 */
} ProgramUnit;

/* Lowers the terms for a back end. For BACKEND_NATIVE the unit holds their machine code as data,
 * and for BACKEND_NONE only their tables. It refers to the terms, which must outlive it. NULL when
 * memory runs out. */
ProgramUnit *program_lower(const Terms *terms, const BuildOptions *options, Backend backend);
void program_unit_free(ProgramUnit *program);

#endif
