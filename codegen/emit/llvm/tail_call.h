/* A jump between labels is a tail call that LLVM guarantees. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_TAIL_CALL_H
#define LAMC_CODEGEN_EMIT_LLVM_TAIL_CALL_H

#include "codegen/emit/llvm/llvm_emitter.h"

/* Gives a helper module, which the caller disposes of after the last tail_call_build. */
LLVMModuleRef tail_call_prepare(LlvmEmitter *emitter);

/* The callee is a label, or a step if there is only one argument. */
LLVMValueRef tail_call_build(const LlvmEmitter *emitter, LLVMValueRef callee,
                             LLVMValueRef *arguments, unsigned count);

#endif
