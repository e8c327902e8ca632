/* Chooses the x86-64 instructions for each operation. An instruction overwrites its first operand,
 * and at most one of its operands is in memory. AX and R11 are the scratch registers. */
#include "codegen/emit/native/x86_64/x86_processor.h"

#include "codegen/emit/native/x86_64/x86_encode.h"

enum { X86_LABEL_ALIGNMENT = 16 };

static const X86Register x86_callee_saved[] = {X86_BX, X86_BP, X86_R12, X86_R13, X86_R14, X86_R15};
static const X86Register x86_caller_saved[] = {X86_DI, X86_SI, X86_DX, X86_CX,
                                               X86_R8, X86_R9, X86_R10};
enum {
    X86_CALLEE_SAVED = sizeof x86_callee_saved / sizeof *x86_callee_saved,
    X86_CALLER_SAVED = sizeof x86_caller_saved / sizeof *x86_caller_saved
};

/* ---- Operands ---- */

static bool x86_reads(NativePlace place, X86Register name) {
    return place.base == name || place.index == name;
}

/* Computes the value in a register, which may be part of the value's place. */
static void x86_put_value(CodeBuffer *code, X86Register to, NativeValue value) {
    NativePlace from = value.place, target = register_place(to);
    if (from.kind == PLACE_NOWHERE) {
        x86_move_number(&code->next, to, value.number);
    } else if (from.kind == PLACE_SYMBOL) {
        x86_address_of_code(&code->next, to);
        refer_to_symbol(code, value.number);
    } else if (!value.number) {
        x86_move(&code->next, target, from);
    } else if (from.kind == PLACE_REGISTER && x86_fits(value.number)) {
        x86_address(&code->next, to, memory_place(from.base, NO_REGISTER, (int32_t)value.number));
    } else if (x86_reads(from, to)) {
        x86_move(&code->next, target, from);
        x86_move_number(&code->next, X86_AX, value.number);
        x86_operate(&code->next, X86_ADD, target, register_place(X86_AX));
    } else {
        x86_move_number(&code->next, to, value.number);
        x86_operate(&code->next, X86_ADD, target, from);
    }
}

/* Where the value is, if need be after computing it in the scratch register. */
static NativePlace x86_value_place(CodeBuffer *code, NativeValue value, X86Register scratch) {
    if (value.place.kind == PLACE_NOWHERE && x86_fits(value.number))
        return immediate_place((int32_t)value.number);
    if (value.place.kind != PLACE_SYMBOL && !value.number)
        return value.place;
    x86_put_value(code, scratch, value);
    return register_place(scratch);
}

/* The place itself, or for one in memory the scratch register with a copy. */
static NativePlace x86_fetch(CodeBuffer *code, NativePlace place, X86Register scratch) {
    if (place.kind != PLACE_MEMORY)
        return place;
    x86_move(&code->next, register_place(scratch), place);
    return register_place(scratch);
}

static NativePlace x86_word_place(CodeBuffer *code, NativeAddress address) {
    unsigned index = NO_REGISTER;
    if (address.index.place.kind != PLACE_NOWHERE)
        index = x86_fetch(code, address.index.place, X86_R11).base;
    return memory_place(address.base, index, (int32_t)(address.index.number * sizeof(Word)));
}

/* The register in which a result for this target is made. */
static X86Register x86_result_register(NativePlace target) {
    return target.kind == PLACE_REGISTER ? target.base : X86_AX;
}

/* ---- Operations ---- */

static void x86_emit_compute(CodeBuffer *code, Op op, NativePlace target, NativeValue a,
                             NativeValue b) {
    static const X86Operation operations[] = {
        [OP_ADD] = X86_ADD, [OP_SUBTRACT] = X86_SUBTRACT, [OP_AND] = X86_AND, [OP_OR] = X86_OR};
    X86Register to = x86_result_register(target);
    if (op == OP_AND && b.place.kind == PLACE_NOWHERE && b.number == HEADER_MASK) {
        x86_move_half(&code->next, to, x86_value_place(code, a, X86_AX));
    } else if (op == OP_SHIFT_RIGHT && b.number == HEADER_SHIFT && !a.number &&
               a.place.kind == PLACE_MEMORY) {
        a.place.number += (int32_t)sizeof(uint32_t);
        x86_move_half(&code->next, to, a.place);
    } else if (op == OP_SET || op == OP_SHIFT_RIGHT || op == OP_SHIFT_LEFT) {
        x86_put_value(code, to, a);
        if (op != OP_SET)
            x86_shift(&code->next, op == OP_SHIFT_RIGHT ? X86_RIGHT : X86_LEFT, to,
                      (uint8_t)b.number);
    } else {
        NativePlace with = x86_value_place(code, b, X86_R11);
        if (x86_reads(with, to)) {
            x86_move(&code->next, register_place(X86_R11), with);
            with = register_place(X86_R11);
        }
        x86_put_value(code, to, a);
        x86_operate(&code->next, operations[op], register_place(to), with);
    }
    x86_move(&code->next, target, register_place(to));
}

static void x86_emit_load(CodeBuffer *code, NativePlace target, NativeAddress address) {
    NativePlace to = register_place(x86_result_register(target));
    x86_move(&code->next, to, x86_word_place(code, address));
    x86_move(&code->next, target, to);
}

static void x86_emit_store(CodeBuffer *code, NativeAddress address, NativeValue value) {
    NativePlace from = x86_fetch(code, x86_value_place(code, value, X86_AX), X86_AX);
    x86_move(&code->next, x86_word_place(code, address), from);
}

static void x86_emit_adjust_sp(CodeBuffer *code, Word words) {
    x86_operate(&code->next, X86_ADD, register_place(X86_DX),
                immediate_place((int32_t)(words * sizeof(Word))));
}

/* The odd number of saved registers aligns the C stack. The arguments go by way of that stack, as
 * one may read the register that another is bound for. */
static void x86_emit_call(CodeBuffer *code, const NativeCall *call) {
    static const X86Register arguments[MOST_CALL_ARGUMENTS] = {X86_SI, X86_DX, X86_CX, X86_R8};
    for (size_t i = 0; i < X86_CALLER_SAVED; i++)
        x86_push(&code->next, x86_caller_saved[i]);
    for (uint32_t i = 0; i < call->count; i++) {
        x86_put_value(code, X86_AX, call->arguments[i]);
        x86_push(&code->next, X86_AX);
    }
    for (uint32_t i = call->count; i--;)
        x86_pop(&code->next, arguments[i]);
    x86_call(&code->next, x86_word_place(code, call->function));
    for (size_t i = X86_CALLER_SAVED; i--;)
        x86_pop(&code->next, x86_caller_saved[i]);
    if (call->result.kind != PLACE_NOWHERE)
        x86_move(&code->next, call->result, register_place(X86_AX));
}

/* ---- Jumps ---- */

static void x86_emit_compare(CodeBuffer *code, NativeValue a, NativeValue b) {
    NativePlace left = x86_value_place(code, a, X86_AX), right = x86_value_place(code, b, X86_R11);
    if (left.kind == PLACE_IMMEDIATE || (left.kind == PLACE_MEMORY && right.kind == PLACE_MEMORY)) {
        x86_move(&code->next, register_place(X86_AX), left);
        left = register_place(X86_AX);
    }
    x86_operate(&code->next, X86_COMPARE, left, right);
}

static void x86_emit_jump(CodeBuffer *code, JumpCondition condition) {
    static const X86Condition conditions[] = {[WHEN_EQUAL] = X86_EQUAL,
                                              [WHEN_UNEQUAL] = X86_UNEQUAL,
                                              [WHEN_AT_MOST] = X86_AT_MOST,
                                              [WHEN_ABOVE] = X86_ABOVE,
                                              [WHEN_ALWAYS] = X86_ALWAYS};
    x86_jump(&code->next, conditions[condition]);
}

static void x86_emit_jump_to_place(CodeBuffer *code, NativePlace place) {
    x86_jump_through(&code->next, place);
}

static void x86_emit_jump_to_word(CodeBuffer *code, NativeAddress address) {
    x86_jump_through(&code->next, x86_word_place(code, address));
}

/* ---- The ways in ---- */

static uint32_t x86_start_label(CodeBuffer *code) {
    while (code_offset(code) % X86_LABEL_ALIGNMENT)
        x86_trap(&code->next);
    return code_offset(code);
}

static void x86_emit_trampoline(CodeBuffer *code) {
    const NativePlace stack = register_place(X86_SP), word = immediate_place(sizeof(Word));
    for (size_t i = 0; i < X86_CALLEE_SAVED; i++)
        x86_push(&code->next, x86_callee_saved[i]);
    x86_operate(&code->next, X86_SUBTRACT, stack, word);
    x86_call(&code->next, memory_place(X86_DI, NO_REGISTER, offsetof(Registers, next)));
    x86_operate(&code->next, X86_ADD, stack, word);
    for (size_t i = X86_CALLEE_SAVED; i--;)
        x86_pop(&code->next, x86_callee_saved[i]);
    x86_return(&code->next);
}

const Processor x86_processor = {
    .heap = X86_DI,
    .parameters = {[VARIABLE_HP] = X86_SI,
                   [VARIABLE_SP] = X86_DX,
                   [VARIABLE_SELF] = X86_CX,
                   [VARIABLE_M] = X86_R8,
                   [VARIABLE_E] = X86_R9},
    .temporaries = 1 << X86_BX | 1 << X86_BP | 1 << X86_R10 | 0xf << X86_R12,
    .most_bytes = 160,
    .has_memory_operands = true,
    .trampoline = x86_emit_trampoline,
    .start_label = x86_start_label,
    .compute = x86_emit_compute,
    .load = x86_emit_load,
    .store = x86_emit_store,
    .adjust_sp = x86_emit_adjust_sp,
    .call = x86_emit_call,
    .compare = x86_emit_compare,
    .jump = x86_emit_jump,
    .jump_to_place = x86_emit_jump_to_place,
    .jump_to_word = x86_emit_jump_to_word,
    .patch = x86_patch_jump,
};
