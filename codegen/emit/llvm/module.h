/* The LLVM back end. libLLVM is slow to load, so this is a shared object that lamc opens on demand.
 */
#ifndef LAMC_CODEGEN_EMIT_LLVM_MODULE_H
#define LAMC_CODEGEN_EMIT_LLVM_MODULE_H

#include "base/status.h"
#include "codegen/lower/unit.h"

#include <stdio.h>

typedef enum { LLVM_OUTPUT_IR, LLVM_OUTPUT_ASSEMBLY, LLVM_OUTPUT_OBJECT } LlvmOutput;

typedef struct {
    /* Writes one part of the unit, or UNIT_WHOLE, optimized unless the effort is 0. It reports a
     * failure; the caller checks the stream. */
    Status (*write)(const Unit *unit, size_t part, int effort, LlvmOutput kind, FILE *out);
} LlvmModule;

/* The one symbol that the module exports. */
extern const LlvmModule lamc_llvm_module;

#endif
