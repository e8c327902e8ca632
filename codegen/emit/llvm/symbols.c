/* Declares a part's symbols in a module, and defines its data. */
#include "codegen/emit/llvm/emit.h"

#include "codegen/native.h"

static LLVMTypeRef byte_type(const Emitter *emitter) {
    return LLVMInt8TypeInContext(emitter->context);
}

LLVMTypeRef emit_function_type(const Emitter *emitter, const Symbol *symbol) {
    if (symbol->type == TYPE_LABEL)
        return emitter->label;
    LLVMTypeRef parameters[] = {emitter->words, emitter->word, emitter->word, emitter->word,
                                emitter->word};
    LLVMTypeRef result =
        symbol->has_result ? emitter->word : LLVMVoidTypeInContext(emitter->context);
    return LLVMFunctionType(result, parameters, 1 + symbol->parameters, false);
}

static LLVMValueRef declare_function(const Emitter *emitter, const char *name, LLVMTypeRef type) {
    static const char never_throws[] = "nounwind";
    LLVMValueRef function = LLVMAddFunction(emitter->module, name, type);
    unsigned kind = LLVMGetEnumAttributeKindForName(never_throws, sizeof never_throws - 1);
    LLVMAddAttributeAtIndex(function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(emitter->context, kind, 0));
    LLVMAddTargetDependentFunctionAttr(function, "no-jump-tables", "true");
    return function;
}

static LLVMValueRef declare_array(const Emitter *emitter, const char *name, const Symbol *array) {
    LLVMTypeRef type = array->fields
                           ? LLVMArrayType(emitter->word, (unsigned)array->count)
                           : LLVMArrayType(byte_type(emitter), (unsigned)symbol_bytes(array));
    LLVMValueRef global = LLVMAddGlobal(emitter->module, type, name);
    LLVMSetGlobalConstant(global, true);
    LLVMSetAlignment(global, array->type == TYPE_NATIVE ? NATIVE_ALIGNMENT : sizeof(Word));
    if (array->type == TYPE_NATIVE)
        LLVMSetSection(global, ".text.native");
    return global;
}

LLVMValueRef emit_symbol(const Emitter *emitter, Word number) {
    const Symbol *symbol = &emitter->unit->symbols.items[number];
    const SymbolName name = symbol_name(emitter->unit, number);
    bool is_array = symbol->type >= TYPE_TEXT;
    LLVMValueRef value = is_array ? LLVMGetNamedGlobal(emitter->module, name.text)
                                  : LLVMGetNamedFunction(emitter->module, name.text);
    if (value)
        return value;
    value = is_array ? declare_array(emitter, name.text, symbol)
                     : declare_function(emitter, name.text, emit_function_type(emitter, symbol));
    if (number >= RUNTIME_SYMBOLS && symbol->type != TYPE_PROGRAM)
        LLVMSetVisibility(value, LLVMHiddenVisibility);
    return value;
}

static bool define_array(const Emitter *emitter, const Symbol *array, LLVMValueRef global) {
    if (!array->fields) {
        LLVMSetInitializer(global, LLVMConstStringInContext(emitter->context, array->bytes,
                                                            (unsigned)symbol_bytes(array), true));
        return true;
    }
    LLVMValueRef *words = calloc(array->count, sizeof(LLVMValueRef));
    if (!words)
        return false;
    for (size_t i = 0; i < array->count; i++) {
        Operand field = array->fields[i];
        words[i] = field.variable == VARIABLE_SYMBOL
                       ? LLVMConstPtrToInt(emit_symbol(emitter, field.number), emitter->word)
                       : LLVMConstInt(emitter->word, field.number, false);
    }
    LLVMSetInitializer(global, LLVMConstArray(emitter->word, words, (unsigned)array->count));
    free((void *)words);
    return true;
}

static void define_main(const Emitter *emitter, LLVMValueRef program) {
    LLVMTypeRef integer = LLVMInt32TypeInContext(emitter->context);
    LLVMTypeRef types[] = {LLVMTypeOf(program), integer,
                           LLVMPointerType(LLVMPointerType(byte_type(emitter), 0), 0)};
    LLVMTypeRef callee_type = LLVMFunctionType(integer, types, 3, false);
    LLVMValueRef callee = declare_function(emitter, "program_main", callee_type);
    LLVMValueRef entry =
        declare_function(emitter, "main", LLVMFunctionType(integer, types + 1, 2, false));
    LLVMPositionBuilderAtEnd(emitter->builder,
                             LLVMAppendBasicBlockInContext(emitter->context, entry, ""));
    LLVMValueRef arguments[] = {program, LLVMGetParam(entry, 0), LLVMGetParam(entry, 1)};
    LLVMBuildRet(emitter->builder,
                 LLVMBuildCall2(emitter->builder, callee_type, callee, arguments, 3, ""));
}

static bool define_symbol(const Emitter *emitter, size_t number) {
    const Symbol *symbol = &emitter->unit->symbols.items[number];
    LLVMValueRef value = emit_symbol(emitter, number);
    if (symbol->type == TYPE_PROGRAM)
        define_main(emitter, value);
    return is_code(symbol) ? emit_code(emitter, symbol, value)
                           : define_array(emitter, symbol, value);
}

bool emit_llvm(const Unit *unit, size_t part, LLVMModuleRef module) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    LLVMTypeRef word = LLVMInt64TypeInContext(context), words = LLVMPointerType(word, 0);
    LLVMTypeRef registers[LABEL_PARAMETERS] = {words, word, words, word, word, word};
    Emitter emitter = {.unit = unit,
                       .part = part,
                       .context = context,
                       .module = module,
                       .builder = LLVMCreateBuilderInContext(context),
                       .word = word,
                       .words = words,
                       .label = LLVMFunctionType(LLVMInt32TypeInContext(context), registers,
                                                 LABEL_PARAMETERS, false)};
    LLVMModuleRef pattern = tail_call_prepare(&emitter);
    bool fits = true;
    for (size_t i = 0; fits && i < unit->symbols.count; i++)
        fits = !part_defines(unit, part, i) || define_symbol(&emitter, i);
    LLVMDisposeModule(pattern);
    LLVMDisposeBuilder(emitter.builder);
    return fits;
}
