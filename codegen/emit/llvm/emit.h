/* Spells the lowered form as LLVM IR. */
#ifndef LAMC_CODEGEN_EMIT_LLVM_EMIT_H
#define LAMC_CODEGEN_EMIT_LLVM_EMIT_H

#include "codegen/program_unit.h"

#include <llvm-c/Core.h>

typedef struct {
    const Unit *unit;
    size_t part;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef word, words, label;
    LLVMValueRef tail_call; /* a pattern, where the API cannot make one */
} Emitter;

/* symbols.c: adds one part of the unit, or UNIT_WHOLE, to the module. False if memory ran out. */
bool emit_llvm(const Unit *unit, size_t part, LLVMModuleRef module);

/* The symbol's function or global, which is declared if it has not been yet. */
LLVMValueRef emit_symbol(const Emitter *emitter, Word number);

LLVMTypeRef emit_function_type(const Emitter *emitter, const Symbol *symbol);

/* functions.c */
bool emit_code(const Emitter *emitter, const Symbol *label, LLVMValueRef function);

/* tail_call.c. The first gives a module that must stay until the last call has been made. */
LLVMModuleRef tail_call_prepare(Emitter *emitter);
enum { LABEL_PARAMETERS = 6 };
LLVMValueRef tail_call_build(const Emitter *emitter, LLVMValueRef callee,
                             LLVMValueRef arguments[LABEL_PARAMETERS]);

#endif
