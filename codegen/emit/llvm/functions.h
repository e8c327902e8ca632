/* Translates one label to an LLVM function. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_FUNCTIONS_H
#define LAMC_CODEGEN_EMIT_LLVM_FUNCTIONS_H

#include "codegen/emit/llvm/llvm_emitter.h"

/* Gives the declared function its body. False when memory runs out. */
bool functions_define(const LlvmEmitter *emitter, const Symbol *label, LLVMValueRef function);

#endif
