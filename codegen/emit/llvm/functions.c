/* Spells one label as an LLVM function. Its variables are stack slots, which the optimizer's first
 * pass turns into registers. */
#include "codegen/emit/llvm/emit.h"

#include <stdio.h>

typedef struct {
    const Emitter *emitter;
    LLVMBuilderRef builder;
    LLVMValueRef function, heap;
    LLVMValueRef *slots;                   /* by variable */
    LLVMBasicBlockRef after[MAX_IF_DEPTH]; /* where each open `if` goes on */
    size_t depth;
    LLVMBasicBlockRef loop;
} Coder;

static LLVMValueRef constant(const Coder *coder, Word value) {
    return LLVMConstInt(coder->emitter->word, value, false);
}

static LLVMValueRef read_slot(const Coder *coder, uint32_t index) {
    LLVMTypeRef type = index == VARIABLE_SP ? coder->emitter->words : coder->emitter->word;
    return LLVMBuildLoad2(coder->builder, type, coder->slots[index], "");
}

static LLVMValueRef value_of(const Coder *coder, Operand operand) {
    LLVMTypeRef word = coder->emitter->word;
    if (operand.variable == VARIABLE_NONE)
        return constant(coder, operand.number);
    if (operand.variable == VARIABLE_SYMBOL)
        return LLVMConstPtrToInt(emit_symbol(coder->emitter, operand.number), word);
    LLVMValueRef value = read_slot(coder, operand.variable);
    if (operand.variable == VARIABLE_SP)
        value = LLVMBuildPtrToInt(coder->builder, value, word, "");
    return operand.number ? LLVMBuildAdd(coder->builder, value, constant(coder, operand.number), "")
                          : value;
}

static LLVMValueRef element(const Coder *coder, LLVMValueRef array, Operand index) {
    LLVMValueRef value = value_of(coder, index);
    return LLVMBuildInBoundsGEP2(coder->builder, coder->emitter->word, array, &value, 1, "");
}

static LLVMValueRef memory_at(const Coder *coder, const Instruction *instruction) {
    bool in_heap = instruction->op == OP_LOAD || instruction->op == OP_STORE;
    return element(coder, in_heap ? coder->heap : read_slot(coder, VARIABLE_SP), instruction->a);
}

static LLVMBasicBlockRef new_block(const Coder *coder, const char *name) {
    return LLVMAppendBasicBlockInContext(coder->emitter->context, coder->function, name);
}

/* Goes to the block, unless the path has ended. */
static void flow_to(const Coder *coder, LLVMBasicBlockRef block) {
    if (!LLVMGetBasicBlockTerminator(LLVMGetInsertBlock(coder->builder)))
        LLVMBuildBr(coder->builder, block);
}

static void mark_rare(const Coder *coder, LLVMValueRef branch) {
    static const char weights[] = "branch_weights", kind[] = "prof";
    LLVMContextRef context = coder->emitter->context;
    LLVMTypeRef weight = LLVMInt32TypeInContext(context);
    LLVMMetadataRef parts[] = {LLVMMDStringInContext2(context, weights, sizeof weights - 1),
                               LLVMValueAsMetadata(LLVMConstInt(weight, 1, false)),
                               LLVMValueAsMetadata(LLVMConstInt(weight, 2000, false))};
    LLVMSetMetadata(branch, LLVMGetMDKindIDInContext(context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, parts, 3)));
}

static void spell_if(Coder *coder, const Instruction *test) {
    static const LLVMIntPredicate predicates[] = {[OP_IF_EQUAL] = LLVMIntEQ,
                                                  [OP_IF_UNEQUAL] = LLVMIntNE,
                                                  [OP_IF_AT_MOST] = LLVMIntULE,
                                                  [OP_IF_ABOVE] = LLVMIntUGT};
    LLVMValueRef a = value_of(coder, test->a), b = value_of(coder, test->b);
    LLVMValueRef holds = LLVMBuildICmp(coder->builder, predicates[test->op], a, b, "");
    LLVMBasicBlockRef then = new_block(coder, ""), after = new_block(coder, "");
    LLVMValueRef branch = LLVMBuildCondBr(coder->builder, holds, then, after);
    if (test->detail == RARE)
        mark_rare(coder, branch);
    coder->after[coder->depth++] = after;
    LLVMPositionBuilderAtEnd(coder->builder, then);
}

static void spell_end(Coder *coder, Op op) {
    LLVMBasicBlockRef next = coder->after[--coder->depth];
    if (op == OP_ELSE)
        coder->after[coder->depth++] = new_block(coder, "");
    flow_to(coder, op == OP_ELSE ? coder->after[coder->depth - 1] : next);
    LLVMPositionBuilderAtEnd(coder->builder, next);
}

static void spell_jump(const Coder *coder, const Instruction *jump) {
    const Emitter *emitter = coder->emitter;
    LLVMValueRef callee = NULL;
    if (jump->op == OP_JUMP) {
        callee = emit_symbol(emitter, jump->a.number);
    } else {
        LLVMValueRef label =
            LLVMBuildLoad2(coder->builder, emitter->word, element(coder, coder->heap, jump->a), "");
        callee = LLVMBuildIntToPtr(coder->builder, label, LLVMPointerType(emitter->label, 0), "");
    }
    LLVMValueRef arguments[LABEL_PARAMETERS] = {coder->heap};
    for (uint32_t i = 1; i < LABEL_PARAMETERS; i++)
        arguments[i] = read_slot(coder, VARIABLE_HP + i - 1);
    LLVMBuildRet(coder->builder, tail_call_build(emitter, callee, arguments));
}

static LLVMValueRef spell_call(const Coder *coder, const Instruction *call) {
    const Symbol *function = &coder->emitter->unit->symbols.items[call->detail];
    uint32_t parameters = function->parameters;
    const Instruction *first = parameters > 2 ? call - 1 : call;
    LLVMValueRef arguments[5] = {coder->heap};
    for (uint32_t i = 0; i < parameters; i++)
        arguments[1 + i] = value_of(coder, i % 2 ? first[i / 2].b : first[i / 2].a);
    LLVMValueRef callee = emit_symbol(coder->emitter, call->detail);
    return LLVMBuildCall2(coder->builder, emit_function_type(coder->emitter, function), callee,
                          arguments, 1 + parameters, "");
}

static void spell_position(const Coder *coder, Position position) {
    char name[16];
    snprintf(name, sizeof name, "p%u", position);
    LLVMBasicBlockRef block = new_block(coder, name);
    flow_to(coder, block);
    LLVMPositionBuilderAtEnd(coder->builder, block);
}

static LLVMValueRef spell_arithmetic(const Coder *coder, const Instruction *instruction) {
    static const LLVMOpcode opcodes[] = {
        [OP_ADD] = LLVMAdd, [OP_SUBTRACT] = LLVMSub, [OP_AND] = LLVMAnd,
        [OP_OR] = LLVMOr,   [OP_SHIFT] = LLVMLShr,   [OP_RAISE] = LLVMShl};
    LLVMValueRef a = value_of(coder, instruction->a), b = value_of(coder, instruction->b);
    return LLVMBuildBinOp(coder->builder, opcodes[instruction->op], a, b, "");
}

/* Gives the value of the target, if there is one. */
static LLVMValueRef spell_instruction(Coder *coder, const Instruction *instruction) {
    switch (instruction->op) {
    case OP_SET:
        return value_of(coder, instruction->a);
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_AND:
    case OP_OR:
    case OP_SHIFT:
    case OP_RAISE:
        return spell_arithmetic(coder, instruction);
    case OP_LOAD:
    case OP_PEEK:
        return LLVMBuildLoad2(coder->builder, coder->emitter->word, memory_at(coder, instruction),
                              "");
    case OP_STORE:
    case OP_POKE: {
        LLVMValueRef value = value_of(coder, instruction->b);
        return LLVMBuildStore(coder->builder, value, memory_at(coder, instruction));
    }
    case OP_MOVE:
        return LLVMBuildStore(coder->builder, memory_at(coder, instruction),
                              coder->slots[VARIABLE_SP]);
    case OP_IF_EQUAL:
    case OP_IF_UNEQUAL:
    case OP_IF_AT_MOST:
    case OP_IF_ABOVE:
        spell_if(coder, instruction);
        break;
    case OP_ELSE:
    case OP_END:
        spell_end(coder, instruction->op);
        break;
    case OP_LOOP:
        coder->loop = new_block(coder, "again");
        flow_to(coder, coder->loop);
        LLVMPositionBuilderAtEnd(coder->builder, coder->loop);
        break;
    case OP_REPEAT:
        flow_to(coder, coder->loop);
        break;
    case OP_JUMP:
    case OP_DISPATCH:
        spell_jump(coder, instruction);
        break;
    case OP_CALL:
        return spell_call(coder, instruction);
    case OP_POSITION:
        spell_position(coder, instruction->detail);
        break;
    case OP_ARGUMENTS:
    case OP_NOTE:
        break;
    }
    return NULL;
}

static void make_slots(const Coder *coder, const Symbol *label) {
    static const char *const names[] = {"hp", "sp", "self", "m", "e"};
    for (uint32_t i = VARIABLE_HP; i < label->variables; i++) {
        LLVMTypeRef type = i == VARIABLE_SP ? coder->emitter->words : coder->emitter->word;
        coder->slots[i] = LLVMBuildAlloca(coder->builder, type, "");
        if (i >= FIRST_TEMPORARY)
            continue;
        LLVMValueRef parameter = LLVMGetParam(coder->function, 1 + i - VARIABLE_HP);
        LLVMSetValueName2(parameter, names[i - VARIABLE_HP], strlen(names[i - VARIABLE_HP]));
        LLVMBuildStore(coder->builder, parameter, coder->slots[i]);
    }
}

bool emit_code(const Emitter *emitter, const Symbol *label, LLVMValueRef function) {
    LLVMValueRef *slots = calloc(label->variables, sizeof(LLVMValueRef));
    if (!slots)
        return false;
    Coder coder = {.emitter = emitter,
                   .builder = emitter->builder,
                   .function = function,
                   .heap = LLVMGetParam(function, 0),
                   .slots = slots};
    LLVMSetValueName2(coder.heap, "heap", strlen("heap"));
    LLVMPositionBuilderAtEnd(coder.builder, new_block(&coder, ""));
    if (label->type == TYPE_LABEL)
        make_slots(&coder, label);
    for (const Instruction *next = label->instructions; next < label->instructions + label->count;
         next++) {
        LLVMValueRef value = spell_instruction(&coder, next);
        if (next->target)
            LLVMBuildStore(coder.builder, value, coder.slots[next->target]);
    }
    if (label->type == TYPE_STEP)
        LLVMBuildRetVoid(coder.builder);
    free((void *)slots);
    return true;
}
