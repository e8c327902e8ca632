/* Gives each symbol its LLVM type, linkage and section. */
#include "codegen/emit/llvm/symbols.h"

#include "base/os/executable.h"

LLVMTypeRef symbols_function_type(const LlvmEmitter *emitter, const Symbol *symbol) {
    if (is_code(symbol))
        return symbol->type == TYPE_LABEL ? emitter->label : emitter->step;
    LLVMTypeRef parameters[] = {emitter->words, emitter->word, emitter->word, emitter->word,
                                emitter->word};
    LLVMTypeRef result =
        symbol->has_result ? emitter->word : LLVMVoidTypeInContext(emitter->context);
    return LLVMFunctionType(result, parameters, 1 + symbol->parameters, false);
}

LLVMValueRef symbols_declare_function(const LlvmEmitter *emitter, const char *name,
                                      LLVMTypeRef type) {
    static const char never_throws[] = "nounwind";
    LLVMValueRef function = LLVMAddFunction(emitter->module, name, type);
    unsigned kind = LLVMGetEnumAttributeKindForName(never_throws, sizeof never_throws - 1);
    LLVMAddAttributeAtIndex(function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(emitter->context, kind, 0));
    LLVMAddTargetDependentFunctionAttr(function, "no-jump-tables", "true");
    return function;
}

static LLVMValueRef declare_array(const LlvmEmitter *emitter, const char *name,
                                  const Symbol *array) {
    LLVMTypeRef type = array->fields
                           ? LLVMArrayType(emitter->word, (unsigned)array->count)
                           : LLVMArrayType(emitter->byte, (unsigned)unit_array_size(array));
    LLVMValueRef global = LLVMAddGlobal(emitter->module, type, name);
    LLVMSetGlobalConstant(global, true);
    LLVMSetAlignment(global, array->type == TYPE_NATIVE ? CODE_ALIGNMENT : sizeof(Word));
    if (array->type == TYPE_NATIVE)
        LLVMSetSection(global, ".text.native");
    return global;
}

LLVMValueRef symbols_get(const LlvmEmitter *emitter, Word number) {
    const Symbol *symbol = &emitter->unit->symbols.items[number];
    const SymbolName name = unit_symbol_name(emitter->unit, number);
    bool is_array = symbol->type >= TYPE_TEXT;
    LLVMValueRef value = is_array ? LLVMGetNamedGlobal(emitter->module, name.text)
                                  : LLVMGetNamedFunction(emitter->module, name.text);
    if (value)
        return value;
    value = is_array ? declare_array(emitter, name.text, symbol)
                     : symbols_declare_function(emitter, name.text,
                                                symbols_function_type(emitter, symbol));
    if (number >= RUNTIME_SYMBOLS && symbol->type != TYPE_PROGRAM)
        LLVMSetVisibility(value, LLVMHiddenVisibility);
    return value;
}
