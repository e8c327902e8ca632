/* The LLVM back end. libLLVM is slow to load, so this is a shared object that lamc opens on demand.
 */
#ifndef LAMC_CODEGEN_EMIT_LLVM_MODULE_H
#define LAMC_CODEGEN_EMIT_LLVM_MODULE_H

#include "codegen/program_unit.h"

#include <stdio.h>

typedef enum { LLVM_OUTPUT_IR, LLVM_OUTPUT_ASSEMBLY, LLVM_OUTPUT_OBJECT } LlvmOutput;

typedef struct {
    /* Writes one part of the unit, or UNIT_WHOLE. Says why when it fails; the caller checks the
     * stream. */
    Status (*write)(const ProgramUnit *program, size_t part, LlvmOutput kind, FILE *out);
} LlvmModule;

/* The one symbol that the module exports. */
extern const LlvmModule lamc_llvm_module;

/* Loads the module, and has it write to a file. */
Status llvm_write(const ProgramUnit *program, size_t part, LlvmOutput kind, const char *path);

#endif
