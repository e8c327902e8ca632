/* Declares the symbols of a unit in an LLVM module. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_SYMBOLS_H
#define LAMC_CODEGEN_EMIT_LLVM_SYMBOLS_H

#include "codegen/emit/llvm/llvm_emitter.h"

/* The symbol's function or global, which is declared if it has not been yet. */
LLVMValueRef symbols_get(const LlvmEmitter *emitter, Word number);

LLVMTypeRef symbols_function_type(const LlvmEmitter *emitter, const Symbol *symbol);
LLVMValueRef symbols_declare_function(const LlvmEmitter *emitter, const char *name,
                                      LLVMTypeRef type);

#endif
