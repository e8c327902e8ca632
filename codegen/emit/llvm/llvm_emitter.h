/* What the files of the LLVM emitter share while they fill one module. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_LLVM_EMITTER_H
#define LAMC_CODEGEN_EMIT_LLVM_LLVM_EMITTER_H

#include "codegen/lower/unit.h"

#include <llvm-c/Core.h>

enum { LABEL_PARAMETERS = 6 };

typedef struct {
    const Unit *unit;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef byte, word, words, label, step; /* `words` is a pointer to words */
    LLVMValueRef label_call, step_call; /* to clone, where the API cannot make a tail call */
} LlvmEmitter;

#endif
