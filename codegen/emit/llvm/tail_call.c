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
                             LLVMValueRef *arguments, unsigned count) {
    LLVMValueRef call =
        LLVMBuildCall2(emitter->builder, count == 1 ? emitter->step : emitter->label, callee,
                       arguments, count, "");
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
                               "}\n"
                               "define i32 @step(" POINTER " %heap) {\n"
                               "  %event = musttail call i32 @step(" POINTER " %heap)\n"
                               "  ret i32 %event\n"
                               "}\n";
    LLVMMemoryBufferRef buffer =
        LLVMCreateMemoryBufferWithMemoryRange(text, sizeof text - 1, "pattern", true);
    LLVMModuleRef module = NULL;
    if (LLVMParseIRInContext(emitter->context, buffer, &module, NULL))
        abort();
    emitter->step_call =
        LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(LLVMGetLastFunction(module)));
    emitter->label_call =
        LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(LLVMGetFirstFunction(module)));
    return module;
}

LLVMValueRef tail_call_build(const LlvmEmitter *emitter, LLVMValueRef callee,
                             LLVMValueRef *arguments, unsigned count) {
    LLVMValueRef call = LLVMInstructionClone(count == 1 ? emitter->step_call : emitter->label_call);
    for (unsigned i = 0; i < count; i++)
        LLVMSetOperand(call, i, arguments[i]);
    LLVMSetOperand(call, count, callee);
    LLVMInsertIntoBuilder(emitter->builder, call);
    return call;
}

#endif
