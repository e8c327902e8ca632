/* Before LLVM 18 the C API can mark a call only as a hint, but it can parse
 * a `musttail` call and clone that. */
#include "codegen/emit/llvm/tail_call.h"

#include <llvm-c/IRReader.h>
#include <llvm/Config/llvm-config.h>

#if LLVM_VERSION_MAJOR >= 18

LLVMModuleRef tail_call_prepare(LlvmEmitter *emitter) {
    return LLVMModuleCreateWithNameInContext("pattern", emitter->context);
}

LLVMValueRef tail_call_build(const LlvmEmitter *emitter, LLVMValueRef callee,
                             LLVMValueRef arguments[LABEL_PARAMETERS]) {
    LLVMValueRef call =
        LLVMBuildCall2(emitter->builder, emitter->label, callee, arguments, LABEL_PARAMETERS, "");
    LLVMSetTailCallKind(call, LLVMTailCallKindMustTail);
    return call;
}

#else

#if LLVM_VERSION_MAJOR >= 15
#define POINTER "ptr"
#else
#define POINTER "i64*"
#endif
#define REGISTERS "(" POINTER " %heap, i64 %hp, " POINTER " %sp, i64 %self, i64 %m, i64 %e)"

LLVMModuleRef tail_call_prepare(LlvmEmitter *emitter) {
    static const char text[] = "define i32 @pattern" REGISTERS " {\n"
                               "  %event = musttail call i32 @pattern" REGISTERS "\n"
                               "  ret i32 %event\n"
                               "}\n";
    LLVMMemoryBufferRef buffer =
        LLVMCreateMemoryBufferWithMemoryRange(text, sizeof text - 1, "pattern", true);
    LLVMModuleRef module = NULL;
    if (LLVMParseIRInContext(emitter->context, buffer, &module, NULL))
        abort();
    emitter->tail_call =
        LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(LLVMGetFirstFunction(module)));
    return module;
}

LLVMValueRef tail_call_build(const LlvmEmitter *emitter, LLVMValueRef callee,
                             LLVMValueRef arguments[LABEL_PARAMETERS]) {
    LLVMValueRef call = LLVMInstructionClone(emitter->tail_call);
    for (unsigned i = 0; i < LABEL_PARAMETERS; i++)
        LLVMSetOperand(call, i, arguments[i]);
    LLVMSetOperand(call, LABEL_PARAMETERS, callee);
    LLVMInsertIntoBuilder(emitter->builder, call);
    return call;
}

#endif
