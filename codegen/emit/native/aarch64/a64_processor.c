/* Chooses the AArch64 instructions for each operation. Only loads and stores reach memory, and an
 * address is a register plus either an index or an offset. So `heap[self + 1]` takes two:
 *
 *     add x14, x0, x3, lsl #3
 *     ldr x6, [x14, #8]
 *
 * The entry's other words are then one instruction each, for as long as x14 stays valid.
 *
 *     x0 to x5                 the parameters of a label: heap, hp, sp, self, m, e
 *     x6 to x13, x19 to x28    temporaries
 *     x14 to x17               scratch
 *     x18                      never touched, as some systems reserve it
 *     x29, x30                 the trampoline's frame, and the way back to it */
#include "codegen/emit/native/aarch64/a64_processor.h"

#include "codegen/emit/native/aarch64/a64_encode.h"

enum { A64_HEAP, A64_HP, A64_STACK, A64_SELF, A64_M, A64_E };

enum {
    A64_ENTRY = 14,  /* the address of heap[r], where r is the register in CodeBuffer.cached */
    A64_FIRST = 15,  /* the first operand, and a result that is bound for memory */
    A64_SECOND = 16, /* the second operand, an index, and the target of an indirect jump */
    A64_NUMBER = 17  /* a number that does not fit in its instruction */
};

enum { A64_FIRST_CALLEE_SAVED = 19, A64_WORD_SHIFT = 3 };

/* ---- Operands ---- */

static void a64_access_word(CodeBuffer *code, A64Access access, unsigned name, unsigned base,
                            Word words) {
    if (a64_fits_offset(words)) {
        a64_access(&code->next, access, name, base, words);
    } else {
        a64_move_number(&code->next, A64_NUMBER, words);
        a64_access_indexed(&code->next, access, name, base, A64_NUMBER);
    }
}

/* The place's register, or for a spilled variable the scratch register with a copy. */
static unsigned a64_fetch(CodeBuffer *code, NativePlace place, unsigned scratch) {
    if (place.kind == PLACE_REGISTER)
        return place.base;
    a64_access_word(code, A64_LOAD, scratch, place.base, (Word)place.number / sizeof(Word));
    return scratch;
}

static void a64_operate_number(CodeBuffer *code, A64Operation operation, unsigned to, unsigned a,
                               Word value) {
    bool is_sum = operation == A64_ADD || operation == A64_SUBTRACT;
    if (is_sum && !value) {
        a64_move(&code->next, to, a);
    } else if (a64_fits_immediate(operation, value)) {
        a64_operate_immediate(&code->next, operation, to, a, value);
    } else if (is_sum && a64_fits_immediate(operation, -value)) {
        a64_operate_immediate(&code->next, operation == A64_ADD ? A64_SUBTRACT : A64_ADD, to, a,
                              -value);
    } else {
        a64_move_number(&code->next, A64_NUMBER, value);
        a64_operate(&code->next, operation, to, a, A64_NUMBER, 0);
    }
}

/* Computes the value in a register, which may be the value's own. */
static void a64_put_value(CodeBuffer *code, unsigned to, NativeValue value) {
    if (value.place.kind == PLACE_NOWHERE) {
        a64_move_number(&code->next, to, value.number);
    } else if (value.place.kind == PLACE_SYMBOL) {
        a64_address_of_code(&code->next, to, A64_NUMBER);
        refer_to_symbol(code, value.number);
    } else {
        a64_operate_number(code, A64_ADD, to, a64_fetch(code, value.place, to), value.number);
    }
}

/* The register that has the value, if need be after computing it in the scratch register. */
static unsigned a64_value_register(CodeBuffer *code, NativeValue value, unsigned scratch) {
    if (value.place.kind == PLACE_REGISTER && !value.number)
        return value.place.base;
    a64_put_value(code, scratch, value);
    return scratch;
}

static void a64_operate_values(CodeBuffer *code, A64Operation operation, unsigned to, NativeValue a,
                               NativeValue b) {
    unsigned first = a64_value_register(code, a, A64_FIRST);
    if (b.place.kind == PLACE_NOWHERE)
        a64_operate_number(code, operation, to, first, b.number);
    else
        a64_operate(&code->next, operation, to, first, a64_value_register(code, b, A64_SECOND), 0);
}

static void a64_access_address(CodeBuffer *code, A64Access access, unsigned name,
                               NativeAddress address) {
    NativePlace place = address.index.place;
    if (place.kind == PLACE_NOWHERE) {
        a64_access_word(code, access, name, address.base, address.index.number);
        return;
    }
    unsigned index = a64_fetch(code, place, A64_SECOND);
    if (!address.index.number) {
        a64_access_indexed(&code->next, access, name, address.base, index);
        return;
    }
    bool lasts = address.base == A64_HEAP && place.kind == PLACE_REGISTER;
    if (!lasts || code->cached != index)
        a64_operate(&code->next, A64_ADD, A64_ENTRY, address.base, index, A64_WORD_SHIFT);
    code->cached = lasts ? (uint8_t)index : NO_REGISTER;
    a64_access_word(code, access, name, A64_ENTRY, address.index.number);
}

/* The register in which a result for this target is made. */
static unsigned a64_result_register(NativePlace target) {
    return target.kind == PLACE_REGISTER ? target.base : A64_FIRST;
}

/* Every change to a variable ends here, so this is where A64_ENTRY can go out of date. */
static void a64_assign(CodeBuffer *code, NativePlace target, unsigned result) {
    if (target.kind != PLACE_REGISTER) {
        a64_access_word(code, A64_STORE, result, target.base, (Word)target.number / sizeof(Word));
        return;
    }
    a64_move(&code->next, target.base, result);
    if (code->cached == target.base)
        code->cached = NO_REGISTER;
}

/* ---- Operations ---- */

static void a64_emit_compute(CodeBuffer *code, Op op, NativePlace target, NativeValue a,
                             NativeValue b) {
    static const A64Operation operations[] = {
        [OP_ADD] = A64_ADD, [OP_SUBTRACT] = A64_SUBTRACT, [OP_AND] = A64_AND, [OP_OR] = A64_OR};
    unsigned to = a64_result_register(target);
    if (op == OP_SET)
        a64_put_value(code, to, a);
    else if (op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT)
        (op == OP_SHIFT_LEFT ? a64_shift_left : a64_shift_right)(
            &code->next, to, a64_value_register(code, a, A64_FIRST), (unsigned)b.number);
    else
        a64_operate_values(code, operations[op], to, a, b);
    a64_assign(code, target, to);
}

static void a64_emit_load(CodeBuffer *code, NativePlace target, NativeAddress address) {
    a64_access_address(code, A64_LOAD, a64_result_register(target), address);
    a64_assign(code, target, a64_result_register(target));
}

static void a64_emit_store(CodeBuffer *code, NativeAddress address, NativeValue value) {
    bool is_zero = value.place.kind == PLACE_NOWHERE && !value.number;
    a64_access_address(code, A64_STORE,
                       is_zero ? A64_ZERO : a64_value_register(code, value, A64_FIRST), address);
}

static void a64_emit_adjust_sp(CodeBuffer *code, Word words) {
    a64_operate_number(code, A64_ADD, A64_STACK, A64_STACK, words * sizeof(Word));
}

/* An argument waits in a scratch register if a later one still has to read the register that it is
 * bound for. The last never waits. */
static void a64_pass_arguments(CodeBuffer *code, const NativeCall *call) {
    _Static_assert(A64_ENTRY + MOST_CALL_ARGUMENTS - 1 <= A64_NUMBER, "enough scratch registers");
    unsigned holders[MOST_CALL_ARGUMENTS];
    for (unsigned i = 0; i < call->count; i++) {
        holders[i] = 1 + i;
        for (unsigned later = i + 1; later < call->count; later++)
            if (call->arguments[later].place.base == 1 + i)
                holders[i] = A64_ENTRY + i;
        a64_put_value(code, holders[i], call->arguments[i]);
    }
    for (unsigned i = 0; i < call->count; i++)
        a64_move(&code->next, 1 + i, holders[i]);
}

/* The callee may change x0 to x17 and x30, so those that are live are saved. */
static void a64_emit_call(CodeBuffer *code, const NativeCall *call) {
    unsigned saved[A64_ENTRY + 2] = {A64_LINK}, count = 1;
    for (unsigned name = 0; name < A64_ENTRY; name++)
        if (call->live >> name & 1)
            saved[count++] = name;
    if (count % 2)
        saved[count++] = A64_ZERO;
    for (unsigned i = 0; i < count; i += 2)
        a64_push(&code->next, saved[i], saved[i + 1]);
    a64_pass_arguments(code, call);
    a64_access_address(code, A64_LOAD, A64_SECOND, call->function);
    a64_call(&code->next, A64_SECOND);
    code->cached = NO_REGISTER;
    if (call->result.kind != PLACE_NOWHERE)
        a64_move(&code->next, A64_FIRST, 0);
    for (unsigned i = count; i; i -= 2)
        a64_pop(&code->next, saved[i - 2], saved[i - 1]);
    if (call->result.kind != PLACE_NOWHERE)
        a64_assign(code, call->result, A64_FIRST);
}

/* ---- Jumps ---- */

static void a64_emit_compare(CodeBuffer *code, NativeValue a, NativeValue b) {
    a64_operate_values(code, A64_COMPARE, A64_ZERO, a, b);
}

static void a64_emit_jump(CodeBuffer *code, JumpCondition condition) {
    static const A64Condition conditions[] = {[WHEN_EQUAL] = A64_EQUAL,
                                              [WHEN_UNEQUAL] = A64_UNEQUAL,
                                              [WHEN_AT_MOST] = A64_AT_MOST,
                                              [WHEN_ABOVE] = A64_ABOVE,
                                              [WHEN_ALWAYS] = A64_ALWAYS};
    a64_jump(&code->next, conditions[condition]);
}

/* Where branch targets are checked, a jump may enter a C function only by way of x16 or x17. */
static void a64_emit_jump_to_place(CodeBuffer *code, NativePlace place) {
    a64_move(&code->next, A64_SECOND, a64_fetch(code, place, A64_SECOND));
    a64_jump_through(&code->next, A64_SECOND);
}

static void a64_emit_jump_to_word(CodeBuffer *code, NativeAddress address) {
    a64_access_address(code, A64_LOAD, A64_SECOND, address);
    a64_jump_through(&code->next, A64_SECOND);
}

/* ---- The ways in ---- */

static uint32_t a64_start_label(CodeBuffer *code) {
    uint32_t offset = code_offset(code);
    a64_branch_target(&code->next);
    return offset;
}

static void a64_emit_trampoline(CodeBuffer *code) {
    a64_branch_target(&code->next);
    a64_push(&code->next, A64_FRAME, A64_LINK);
    a64_operate_immediate(&code->next, A64_ADD, A64_FRAME, A64_SP, 0);
    for (unsigned name = A64_FIRST_CALLEE_SAVED; name < A64_FRAME; name += 2)
        a64_push(&code->next, name, name + 1);
    a64_access_word(code, A64_LOAD, A64_SECOND, A64_HEAP, offsetof(Registers, next) / sizeof(Word));
    a64_call(&code->next, A64_SECOND);
    for (unsigned name = A64_FRAME; name > A64_FIRST_CALLEE_SAVED; name -= 2)
        a64_pop(&code->next, name - 2, name - 1);
    a64_pop(&code->next, A64_FRAME, A64_LINK);
    a64_return(&code->next);
}

const Processor a64_processor = {
    .heap = A64_HEAP,
    .parameters = {[VARIABLE_HP] = A64_HP,
                   [VARIABLE_SP] = A64_STACK,
                   [VARIABLE_SELF] = A64_SELF,
                   [VARIABLE_M] = A64_M,
                   [VARIABLE_E] = A64_E},
    .temporaries = 0xff << (A64_E + 1) | 0x3ff << A64_FIRST_CALLEE_SAVED,
    .most_bytes = 50 * A64_INSTRUCTION_BYTES, /* a call, with four arguments to compute */
    .condition_reach = A64_CONDITION_REACH,
    .trampoline = a64_emit_trampoline,
    .start_label = a64_start_label,
    .compute = a64_emit_compute,
    .load = a64_emit_load,
    .store = a64_emit_store,
    .adjust_sp = a64_emit_adjust_sp,
    .call = a64_emit_call,
    .compare = a64_emit_compare,
    .jump = a64_emit_jump,
    .jump_to_place = a64_emit_jump_to_place,
    .jump_to_word = a64_emit_jump_to_word,
    .patch = a64_patch,
};
