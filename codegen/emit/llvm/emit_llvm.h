/* The LLVM emitter: translates the lowered form to LLVM IR. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_EMIT_LLVM_H
#define LAMC_CODEGEN_EMIT_LLVM_EMIT_LLVM_H

#include "codegen/emit/llvm/llvm_emitter.h"

/* Adds one part of the unit, or UNIT_WHOLE, to the module. False when memory runs out. */
bool emit_llvm(const Unit *unit, size_t part, LLVMModuleRef module);

#endif
