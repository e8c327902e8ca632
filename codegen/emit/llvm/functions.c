/* A label's variables become stack slots, which the optimizer's first pass turns into registers. */
#include "codegen/emit/llvm/functions.h"

#include "codegen/emit/llvm/symbols.h"
#include "codegen/emit/llvm/tail_call.h"

#include <stdio.h>

typedef struct {
    const LlvmEmitter *emitter;
    LLVMBuilderRef builder;
    LLVMValueRef function, heap;
    LLVMValueRef *slots;                   /* by variable */
    LLVMBasicBlockRef after[MAX_IF_DEPTH]; /* where each open `if` goes on */
    size_t depth;
    LLVMBasicBlockRef loop;
} LabelEmitter;

static LLVMValueRef constant(const LabelEmitter *state, Word value) {
    return LLVMConstInt(state->emitter->word, value, false);
}

static LLVMValueRef read_slot(const LabelEmitter *state, uint32_t index) {
    LLVMTypeRef type = index == VARIABLE_SP ? state->emitter->words : state->emitter->word;
    return LLVMBuildLoad2(state->builder, type, state->slots[index], "");
}

static LLVMValueRef value_of(const LabelEmitter *state, Operand operand) {
    LLVMTypeRef word = state->emitter->word;
    if (operand.variable == VARIABLE_NONE)
        return constant(state, operand.number);
    if (operand.variable == VARIABLE_SYMBOL)
        return LLVMConstPtrToInt(symbols_get(state->emitter, operand.number), word);
    LLVMValueRef value = read_slot(state, operand.variable);
    if (operand.variable == VARIABLE_SP)
        value = LLVMBuildPtrToInt(state->builder, value, word, "");
    return operand.number ? LLVMBuildAdd(state->builder, value, constant(state, operand.number), "")
                          : value;
}

static LLVMValueRef element(const LabelEmitter *state, LLVMValueRef array, Operand index) {
    LLVMValueRef value = value_of(state, index);
    return LLVMBuildInBoundsGEP2(state->builder, state->emitter->word, array, &value, 1, "");
}

static LLVMValueRef memory_at(const LabelEmitter *state, const Instruction *instruction) {
    bool in_heap = instruction->op == OP_LOAD || instruction->op == OP_STORE;
    return element(state, in_heap ? state->heap : read_slot(state, VARIABLE_SP), instruction->a);
}

static LLVMBasicBlockRef new_block(const LabelEmitter *state, const char *name) {
    return LLVMAppendBasicBlockInContext(state->emitter->context, state->function, name);
}

/* Goes to the block, unless the path has ended. */
static void flow_to(const LabelEmitter *state, LLVMBasicBlockRef block) {
    if (!LLVMGetBasicBlockTerminator(LLVMGetInsertBlock(state->builder)))
        LLVMBuildBr(state->builder, block);
}

static void mark_rare(const LabelEmitter *state, LLVMValueRef branch) {
    static const char weights[] = "branch_weights", kind[] = "prof";
    LLVMContextRef context = state->emitter->context;
    LLVMTypeRef weight = LLVMInt32TypeInContext(context);
    LLVMMetadataRef parts[] = {LLVMMDStringInContext2(context, weights, sizeof weights - 1),
                               LLVMValueAsMetadata(LLVMConstInt(weight, 1, false)),
                               LLVMValueAsMetadata(LLVMConstInt(weight, 2000, false))};
    LLVMSetMetadata(branch, LLVMGetMDKindIDInContext(context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, parts, 3)));
}

static void emit_if(LabelEmitter *state, const Instruction *test) {
    static const LLVMIntPredicate predicates[] = {[OP_IF_EQUAL] = LLVMIntEQ,
                                                  [OP_IF_UNEQUAL] = LLVMIntNE,
                                                  [OP_IF_AT_MOST] = LLVMIntULE,
                                                  [OP_IF_ABOVE] = LLVMIntUGT};
    LLVMValueRef a = value_of(state, test->a), b = value_of(state, test->b);
    LLVMValueRef holds = LLVMBuildICmp(state->builder, predicates[test->op], a, b, "");
    LLVMBasicBlockRef then = new_block(state, ""), after = new_block(state, "");
    LLVMValueRef branch = LLVMBuildCondBr(state->builder, holds, then, after);
    if (is_rare(test))
        mark_rare(state, branch);
    state->after[state->depth++] = after;
    LLVMPositionBuilderAtEnd(state->builder, then);
}

static void emit_end(LabelEmitter *state, Op op) {
    LLVMBasicBlockRef next = state->after[--state->depth];
    if (op == OP_ELSE)
        state->after[state->depth++] = new_block(state, "");
    flow_to(state, op == OP_ELSE ? state->after[state->depth - 1] : next);
    LLVMPositionBuilderAtEnd(state->builder, next);
}

static void emit_jump(const LabelEmitter *state, const Instruction *jump) {
    const LlvmEmitter *emitter = state->emitter;
    unsigned count = LLVMCountParams(state->function);
    LLVMValueRef callee = NULL;
    if (jump->a.variable == VARIABLE_SYMBOL) {
        callee = symbols_get(emitter, jump->a.number);
    } else {
        LLVMValueRef address = jump->op == OP_JUMP
                                   ? value_of(state, jump->a)
                                   : LLVMBuildLoad2(state->builder, emitter->word,
                                                    element(state, state->heap, jump->a), "");
        callee = LLVMBuildIntToPtr(state->builder, address, LLVMTypeOf(state->function), "");
    }
    LLVMValueRef arguments[LABEL_PARAMETERS] = {state->heap};
    for (uint32_t i = 1; i < count; i++)
        arguments[i] = read_slot(state, VARIABLE_HP + i - 1);
    LLVMBuildRet(state->builder, tail_call_build(emitter, callee, arguments, count));
}

static LLVMValueRef emit_call(const LabelEmitter *state, const Instruction *call) {
    const Symbol *function = &state->emitter->unit->symbols.items[call->detail];
    uint32_t parameters = function->parameters;
    const Instruction *first = parameters > 2 ? call - 1 : call;
    LLVMValueRef arguments[5] = {state->heap};
    for (uint32_t i = 0; i < parameters; i++)
        arguments[1 + i] = value_of(state, i % 2 ? first[i / 2].b : first[i / 2].a);
    LLVMValueRef callee = symbols_get(state->emitter, call->detail);
    return LLVMBuildCall2(state->builder, symbols_function_type(state->emitter, function), callee,
                          arguments, 1 + parameters, "");
}

static void emit_position(const LabelEmitter *state, Position position) {
    char name[16];
    snprintf(name, sizeof name, "p%u", position);
    LLVMBasicBlockRef block = new_block(state, name);
    flow_to(state, block);
    LLVMPositionBuilderAtEnd(state->builder, block);
}

static LLVMValueRef emit_arithmetic(const LabelEmitter *state, const Instruction *instruction) {
    static const LLVMOpcode opcodes[] = {
        [OP_ADD] = LLVMAdd, [OP_SUBTRACT] = LLVMSub,     [OP_AND] = LLVMAnd,
        [OP_OR] = LLVMOr,   [OP_SHIFT_RIGHT] = LLVMLShr, [OP_SHIFT_LEFT] = LLVMShl};
    LLVMValueRef a = value_of(state, instruction->a), b = value_of(state, instruction->b);
    return LLVMBuildBinOp(state->builder, opcodes[instruction->op], a, b, "");
}

/* Gives the value of the target, if there is one. */
static LLVMValueRef emit_instruction(LabelEmitter *state, const Instruction *instruction) {
    switch (instruction->op) {
    case OP_SET:
        return value_of(state, instruction->a);
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_AND:
    case OP_OR:
    case OP_SHIFT_RIGHT:
    case OP_SHIFT_LEFT:
        return emit_arithmetic(state, instruction);
    case OP_LOAD:
    case OP_STACK_LOAD:
        return LLVMBuildLoad2(state->builder, state->emitter->word, memory_at(state, instruction),
                              "");
    case OP_STORE:
    case OP_STACK_STORE: {
        LLVMValueRef value = value_of(state, instruction->b);
        return LLVMBuildStore(state->builder, value, memory_at(state, instruction));
    }
    case OP_ADJUST_SP:
        return LLVMBuildStore(state->builder, memory_at(state, instruction),
                              state->slots[VARIABLE_SP]);
    case OP_IF_EQUAL:
    case OP_IF_UNEQUAL:
    case OP_IF_AT_MOST:
    case OP_IF_ABOVE:
        emit_if(state, instruction);
        break;
    case OP_ELSE:
    case OP_END:
        emit_end(state, instruction->op);
        break;
    case OP_LOOP:
        state->loop = new_block(state, "again");
        flow_to(state, state->loop);
        LLVMPositionBuilderAtEnd(state->builder, state->loop);
        break;
    case OP_CONTINUE:
        flow_to(state, state->loop);
        break;
    case OP_JUMP:
    case OP_DISPATCH:
        emit_jump(state, instruction);
        break;
    case OP_CALL:
        return emit_call(state, instruction);
    case OP_POSITION:
        emit_position(state, instruction->detail);
        break;
    case OP_ARGUMENTS:
    case OP_NOTE:
        break;
    }
    return NULL;
}

static void make_slots(const LabelEmitter *state, const Symbol *label) {
    static const char *const names[] = {"hp", "sp", "self", "m", "e"};
    for (uint32_t i = label->type == TYPE_LABEL ? VARIABLE_HP : FIRST_TEMPORARY;
         i < label->variables; i++) {
        LLVMTypeRef type = i == VARIABLE_SP ? state->emitter->words : state->emitter->word;
        state->slots[i] = LLVMBuildAlloca(state->builder, type, "");
        if (i >= FIRST_TEMPORARY)
            continue;
        LLVMValueRef parameter = LLVMGetParam(state->function, 1 + i - VARIABLE_HP);
        LLVMSetValueName2(parameter, names[i - VARIABLE_HP], strlen(names[i - VARIABLE_HP]));
        LLVMBuildStore(state->builder, parameter, state->slots[i]);
    }
}

bool functions_define(const LlvmEmitter *emitter, const Symbol *label, LLVMValueRef function) {
    LLVMValueRef *slots = calloc(label->variables, sizeof(LLVMValueRef));
    if (!slots)
        return false;
    LabelEmitter state = {.emitter = emitter,
                          .builder = emitter->builder,
                          .function = function,
                          .heap = LLVMGetParam(function, 0),
                          .slots = slots};
    LLVMSetValueName2(state.heap, "heap", strlen("heap"));
    LLVMPositionBuilderAtEnd(state.builder, new_block(&state, ""));
    make_slots(&state, label);
    for (const Instruction *next = label->instructions; next < label->instructions + label->count;
         next++) {
        LLVMValueRef value = emit_instruction(&state, next);
        if (next->target)
            LLVMBuildStore(state.builder, value, state.slots[next->target]);
    }
    free((void *)slots);
    return true;
}
