/* Compiles terms to a finished file. The caller ends with scratch_clear (base/os/tool/scratch.h).
 */
#ifndef LAMC_CODEGEN_BUILD_H
#define LAMC_CODEGEN_BUILD_H

#include "codegen/lowering.h"
#include "frontend/read.h"

/* Who writes a program's machine code. With none, its terms stay as tables for the JIT. */
typedef enum { BACKEND_C, BACKEND_LLVM, BACKEND_NATIVE, BACKEND_NONE } Backend;

/* The words of --backend, in that order. */
#define BACKEND_CHOICES "c|llvm|native"

typedef enum { EMIT_EXE, EMIT_C, EMIT_LLVM, EMIT_ASM, EMIT_OBJ, EMIT_TABLE, EMIT_IR } Emit;

typedef struct {
    LowerOptions lowering;
    Backend backend; /* EMIT_LLVM needs BACKEND_LLVM, and text of any kind not BACKEND_NATIVE */
    bool backend_is_named; /* if not, another may be chosen by the program's size */
    bool small_runtime;
    Emit emit;
    const char *compiler; /* NULL for the default */
    bool verbose;
} BuildOptions;

/* Why the options' back end cannot compile the terms, as a clause, or NULL if it can. */
const char *build_obstacle(const Terms *terms, const BuildOptions *options);

/* Replaces the file at the path, whole or not at all, or reports why it cannot. */
Status build(const Terms *terms, const BuildOptions *options, const char *path);

#endif
