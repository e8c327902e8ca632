/* Defines the data and main, and has functions.c define the labels. */
#include "codegen/emit/llvm/emit_llvm.h"

#include "codegen/emit/llvm/functions.h"
#include "codegen/emit/llvm/symbols.h"
#include "codegen/emit/llvm/tail_call.h"

#define QUOTED(name) #name
#define NAME_OF_MACRO(macro) QUOTED(macro)

static bool define_array(const LlvmEmitter *emitter, const Symbol *array, LLVMValueRef global) {
    if (!array->fields) {
        LLVMSetInitializer(global,
                           LLVMConstStringInContext(emitter->context, array->bytes,
                                                    (unsigned)unit_array_size(array), true));
        return true;
    }
    LLVMValueRef *words = calloc(array->count, sizeof(LLVMValueRef));
    if (!words)
        return false;
    for (size_t i = 0; i < array->count; i++) {
        Operand field = array->fields[i];
        words[i] = field.variable == VARIABLE_SYMBOL
                       ? LLVMConstPtrToInt(symbols_get(emitter, field.number), emitter->word)
                       : LLVMConstInt(emitter->word, field.number, false);
    }
    LLVMSetInitializer(global, LLVMConstArray(emitter->word, words, (unsigned)array->count));
    free((void *)words);
    return true;
}

static void define_main(const LlvmEmitter *emitter, LLVMValueRef program) {
    LLVMTypeRef integer = LLVMInt32TypeInContext(emitter->context);
    LLVMTypeRef types[] = {LLVMTypeOf(program), integer,
                           LLVMPointerType(LLVMPointerType(emitter->byte, 0), 0)};
    LLVMTypeRef callee_type = LLVMFunctionType(integer, types, 3, false);
    LLVMValueRef callee = symbols_declare_function(
        emitter,
        emitter->unit->small_runtime ? NAME_OF_MACRO(lamc_small_main) : NAME_OF_MACRO(lamc_main),
        callee_type);
    LLVMValueRef entry =
        symbols_declare_function(emitter, "main", LLVMFunctionType(integer, types + 1, 2, false));
    LLVMPositionBuilderAtEnd(emitter->builder,
                             LLVMAppendBasicBlockInContext(emitter->context, entry, ""));
    LLVMValueRef arguments[] = {program, LLVMGetParam(entry, 0), LLVMGetParam(entry, 1)};
    LLVMBuildRet(emitter->builder,
                 LLVMBuildCall2(emitter->builder, callee_type, callee, arguments, 3, ""));
}

static bool define_symbol(const LlvmEmitter *emitter, size_t number) {
    const Symbol *symbol = &emitter->unit->symbols.items[number];
    LLVMValueRef value = symbols_get(emitter, number);
    if (symbol->type == TYPE_PROGRAM)
        define_main(emitter, value);
    return is_code(symbol) ? functions_define(emitter, symbol, value)
                           : define_array(emitter, symbol, value);
}

bool emit_llvm(const Unit *unit, size_t part, LLVMModuleRef module) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    LLVMTypeRef word = LLVMInt64TypeInContext(context), words = LLVMPointerType(word, 0);
    LLVMTypeRef registers[LABEL_PARAMETERS] = {words, word, words, word, word, word};
    LlvmEmitter emitter = {
        .unit = unit,
        .byte = LLVMInt8TypeInContext(context),
        .context = context,
        .module = module,
        .builder = LLVMCreateBuilderInContext(context),
        .word = word,
        .words = words,
        .step = LLVMFunctionType(LLVMInt32TypeInContext(context), registers, 1, false),
        .label =
            LLVMFunctionType(LLVMInt32TypeInContext(context), registers, LABEL_PARAMETERS, false)};
    LLVMModuleRef pattern = tail_call_prepare(&emitter);
    bool fits = true;
    for (size_t i = 0; fits && i < unit->symbols.count; i++)
        fits = !unit_part_defines(unit, part, i) || define_symbol(&emitter, i);
    LLVMDisposeModule(pattern);
    LLVMDisposeBuilder(emitter.builder);
    return fits;
}
