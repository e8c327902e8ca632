/* The LLVM back end. It is a module of its own, loaded at its first use, as libLLVM is slow to
 * load.
 */
#ifndef LAMC_CODEGEN_LLVM_H
#define LAMC_CODEGEN_LLVM_H

#include "codegen/lower.h"
#include "runtime/program.h"

typedef enum {
    LLVM_OUTPUT_IR,
    LLVM_OUTPUT_ASSEMBLY,
    LLVM_OUTPUT_OBJECT,
    LLVM_OUTPUT_HOSTED /* an object for jit_add, in this process or the one it was forked from */
} LlvmOutput;

typedef struct Jit Jit;

typedef struct {
    /* Writes one part of the unit, or UNIT_WHOLE. Says why when it fails; the caller checks the
     * stream. */
    Status (*write)(const Unit *unit, size_t part, LlvmOutput kind, FILE *out);

    /* Link the hosted objects of all of a unit's parts into this process, with ORC. They fail
     * quietly, with NULL or false. The program lives until jit_close. */
    Jit *(*jit_open)(void);
    bool (*jit_add)(Jit *jit, const void *object, size_t size);
    const Program *(*jit_program)(Jit *jit);
    void (*jit_close)(Jit *jit);
} LlvmModule;

/* The one symbol that the module exports. */
extern const LlvmModule lamc_llvm_module;

/* NULL if it cannot be loaded, and then it says why unless it is asked to be quiet. */
const LlvmModule *llvm_load(bool quiet);

/* As the module's write, to a file. */
Status llvm_write(const Unit *unit, size_t part, LlvmOutput kind, const char *path);

#endif
