/* What the LLVM module does with IR: verifies, optimizes and writes it. */
#include "codegen/emit/llvm/module.h"

#include "base/report.h"
#include "codegen/emit/llvm/emit_llvm.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>

/* The lowered form is inlined and specialized already, and LLVM's full pipeline adds only time. */
static const char passes[] = "function(mem2reg,early-cse,simplifycfg)";

static Status report_llvm(const char *what, char *message) {
    report_failure(STATUS_TROUBLE, "LLVM %s: %s", what, message);
    LLVMDisposeMessage(message);
    return STATUS_TROUBLE;
}

static void start_llvm(void) {
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
}

/* For any processor of this architecture, as a program is to run anywhere. */
static LLVMTargetMachineRef open_target(int effort, LLVMModuleRef module) {
    char *triple = LLVMGetDefaultTargetTriple(), *message = NULL;
    LLVMTargetRef target = NULL;
    LLVMTargetMachineRef machine = NULL;
    if (LLVMGetTargetFromTriple(triple, &target, &message)) {
        report_llvm("has no target for this machine", message);
    } else {
        machine = LLVMCreateTargetMachine(target, triple, "generic", "",
                                          effort ? LLVMCodeGenLevelLess : LLVMCodeGenLevelNone,
                                          LLVMRelocPIC, LLVMCodeModelSmall);
        LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
        LLVMSetTarget(module, triple);
        LLVMSetModuleDataLayout(module, layout);
        LLVMDisposeTargetData(layout);
    }
    LLVMDisposeMessage(triple);
    return machine;
}

static Status optimize(LLVMModuleRef module, LLVMTargetMachineRef machine) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMErrorRef error = LLVMRunPasses(module, passes, machine, options);
    LLVMDisposePassBuilderOptions(options);
    if (!error)
        return STATUS_OK;
    char *message = LLVMGetErrorMessage(error);
    report_failure(STATUS_TROUBLE, "LLVM cannot optimize: %s", message);
    LLVMDisposeErrorMessage(message);
    return STATUS_TROUBLE;
}

static Status write_module(LLVMModuleRef module, LLVMTargetMachineRef machine, LlvmOutput kind,
                           FILE *out) {
    char *text = NULL;
    if (kind == LLVM_OUTPUT_IR) {
        text = LLVMPrintModuleToString(module);
        fputs(text, out);
        LLVMDisposeMessage(text);
        return STATUS_OK;
    }
    LLVMMemoryBufferRef buffer = NULL;
    if (LLVMTargetMachineEmitToMemoryBuffer(
            machine, module, kind == LLVM_OUTPUT_ASSEMBLY ? LLVMAssemblyFile : LLVMObjectFile,
            &text, &buffer))
        return report_llvm("cannot generate code", text);
    fwrite(LLVMGetBufferStart(buffer), 1, LLVMGetBufferSize(buffer), out);
    LLVMDisposeMemoryBuffer(buffer);
    return STATUS_OK;
}

static Status translate(const Unit *unit, size_t part, LLVMModuleRef module,
                        LLVMTargetMachineRef machine) {
    if (!emit_llvm(unit, part, module))
        return report_no_memory();
    char *message = NULL;
    if (LLVMVerifyModule(module, LLVMReturnStatusAction, &message))
        return report_llvm("finds a fault in the generated code", message);
    LLVMDisposeMessage(message);
    return unit->options.level ? optimize(module, machine) : STATUS_OK;
}

static Status write_part(const Unit *unit, size_t part, int effort, LlvmOutput kind, FILE *out) {
    start_llvm();
    LLVMContextRef context = LLVMContextCreate();
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("program", context);
    LLVMTargetMachineRef machine = open_target(effort, module);
    Status status = machine ? translate(unit, part, module, machine) : STATUS_TROUBLE;
    if (status == STATUS_OK)
        status = write_module(module, machine, kind, out);
    if (machine)
        LLVMDisposeTargetMachine(machine);
    LLVMContextDispose(context);
    return status;
}

const LlvmModule lamc_llvm_module = {write_part};
