/* The LLVM back end. It loads libLLVM at its first use. */
#ifndef LAMC_CODEGEN_LLVM_H
#define LAMC_CODEGEN_LLVM_H

#include "codegen/lower.h"

typedef enum { LLVM_OUTPUT_IR, LLVM_OUTPUT_ASSEMBLY, LLVM_OUTPUT_OBJECT } LlvmOutput;

/* Writes one part of the unit, or UNIT_WHOLE, to a file. Says why when it fails. */
Status llvm_write(const Unit *unit, size_t part, LlvmOutput kind, const char *path);

#endif
