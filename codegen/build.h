/* Compiles terms to a finished file. The caller ends with scratch_clear (base/os/tool/scratch.h).
 */
#ifndef LAMC_CODEGEN_BUILD_H
#define LAMC_CODEGEN_BUILD_H

#include "codegen/lowering.h"
#include "frontend/read.h"

typedef enum { BACKEND_C, BACKEND_LLVM } Backend;
typedef enum { EMIT_EXE, EMIT_C, EMIT_LLVM, EMIT_ASM, EMIT_OBJ, EMIT_TABLE, EMIT_IR } Emit;

typedef struct {
    LowerOptions lowering;
    Backend backend; /* EMIT_LLVM needs BACKEND_LLVM */
    Emit emit;
    const char *compiler; /* NULL for the default */
    bool verbose;
} BuildOptions;

/* Replaces the file at the path, whole or not at all, or reports why it cannot. */
Status build(const Terms *terms, const BuildOptions *options, const char *path);

#endif
