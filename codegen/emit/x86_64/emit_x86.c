/* A variable keeps one register from where it is set to where it is last used. But for what a
 * loop carries, the order of the instructions says when that is. A load whose one use comes next
 * becomes that instruction's operand. */
#include "codegen/emit/x86_64/emit_x86.h"

enum { LONGEST_SPELLING = 160 /* bytes */, LABEL_ALIGNMENT = 16 };

/* The parameters of a label are where the System V ABI puts them. AX and R11 are scratch. */
static const X86Register x86_parameters[] = {[VARIABLE_HP] = X86_SI,
                                             [VARIABLE_SP] = X86_DX,
                                             [VARIABLE_SELF] = X86_CX,
                                             [VARIABLE_M] = X86_R8,
                                             [VARIABLE_E] = X86_R9};
static const X86Register x86_callee_saved[] = {X86_BX, X86_BP, X86_R12, X86_R13, X86_R14, X86_R15};
static const X86Register x86_caller_saved[] = {X86_DI, X86_SI, X86_DX, X86_CX,
                                               X86_R8, X86_R9, X86_R10};
enum {
    CALLEE_SAVED = sizeof x86_callee_saved / sizeof *x86_callee_saved,
    CALLER_SAVED = sizeof x86_caller_saved / sizeof *x86_caller_saved,
    FREE_REGISTERS = 1 << X86_BX | 1 << X86_BP | 1 << X86_R10 | 0xf << X86_R12
};

typedef struct {
    X86Unit *unit;
    X86Variable *variables;
    uint8_t *code;
    uint32_t index; /* of the instruction */
    unsigned free;  /* registers, as bits */
    Word spill;
    uint32_t loop, carried;      /* its offset, and the variables that it carries */
    uint32_t open[MAX_IF_DEPTH]; /* the jumps that the open `if`s have still to aim */
    size_t depth;
} X86Speller;

static uint32_t code_offset(const X86Speller *speller) {
    return (uint32_t)(speller->code - speller->unit->code.items);
}

static X86Speller start_spelling(X86Unit *unit, size_t instructions) {
    if (!ARRAY_RESERVE(unit->code, unit->code.count + (instructions + 1) * LONGEST_SPELLING))
        pool_exhausted(&unit->unit.pool);
    return (X86Speller){.unit = unit,
                        .variables = unit->variables.items,
                        .code = unit->code.items + unit->code.count};
}

static void place_symbol(X86Speller *speller, size_t symbol) {
    X86Unit *unit = speller->unit;
    while (code_offset(speller) % LABEL_ALIGNMENT)
        x86_trap(&speller->code);
    if (!ARRAY_EXTEND(unit->offsets, symbol + 1))
        pool_exhausted(&unit->unit.pool);
    unit->offsets.items[symbol] = code_offset(speller);
}

static bool is_load(const Instruction *instruction) {
    return instruction->op == OP_LOAD || instruction->op == OP_PEEK;
}

/* A load's address, and a call's first arguments, may be read by the next instruction. A variable
 * that was set before these instructions has its place, and its register is taken. */
static void find_lifetimes(X86Speller *speller, const Instruction *instructions, X86Branch part) {
    X86Variable *variables = speller->variables;
    speller->free = FREE_REGISTERS;
    for (uint32_t i = part.first; i < part.end; i++) {
        const Instruction *instruction = &instructions[i];
        speller->carried = instruction->op == OP_LOOP ? instruction->detail : speller->carried;
        uint32_t until = i + (is_load(instruction) || instruction->op == OP_ARGUMENTS);
        const uint32_t named[] = {instruction->a.variable, instruction->b.variable,
                                  instruction->target};
        for (size_t j = 0; j < 3; j++) {
            X86Variable *own = &variables[named[j]];
            own->uses += !part.first;
            own->last_use = j < 2 ? until : i;
            if (own->place.kind == X86_REGISTER)
                speller->free &= ~(1u << own->place.base);
        }
    }
    for (uint32_t i = FIRST_TEMPORARY; i < speller->carried; i++) {
        variables[i].last_use = UINT32_MAX;
        if (variables[i].place.kind == X86_REGISTER)
            speller->free &= ~(1u << variables[i].place.base);
    }
}

static void release_variable(X86Speller *speller, uint32_t index) {
    X86Variable *own = &speller->variables[index];
    if (index >= FIRST_TEMPORARY && own->last_use <= speller->index &&
        own->place.kind == X86_REGISTER) {
        speller->free |= 1u << own->place.base;
        own->last_use = UINT32_MAX;
    }
}

static X86Place place_target(X86Speller *speller, uint32_t target) {
    X86Place *place = &speller->variables[target].place;
    if (place->kind)
        return *place;
    if (speller->free) {
        *place = x86_register((X86Register)__builtin_ctz(speller->free));
        speller->free &= speller->free - 1;
    } else if (speller->spill < speller->unit->spill_end) {
        *place = x86_memory(X86_DI, X86_SP, (int32_t)(speller->spill++ * sizeof(Word)));
    } else {
        pool_exhausted(&speller->unit->unit.pool);
    }
    return *place;
}

static bool reads_register(X86Place place, X86Register name) {
    return place.base == name || place.index == name;
}

/* The operand may be in the register, or in memory that the register leads to. */
static void load_operand(X86Speller *speller, X86Register to, Operand operand) {
    X86Place from = speller->variables[operand.variable].place, target = x86_register(to);
    if (!operand.variable) {
        x86_move_number(&speller->code, to, operand.number);
    } else if (!operand.number) {
        x86_move(&speller->code, target, from);
    } else if (from.kind == X86_REGISTER && x86_fits(operand.number)) {
        x86_address(&speller->code, to, x86_memory(from.base, X86_SP, (int32_t)operand.number));
    } else if (reads_register(from, to)) {
        x86_move(&speller->code, target, from);
        x86_move_number(&speller->code, X86_AX, operand.number);
        x86_operate(&speller->code, X86_ADD, target, x86_register(X86_AX));
    } else {
        x86_move_number(&speller->code, to, operand.number);
        x86_operate(&speller->code, X86_ADD, target, from);
    }
}

/* Where the operand is, if need be after computing it in the scratch register. */
static X86Place operand_place(X86Speller *speller, Operand operand, X86Register scratch) {
    if (!operand.variable && x86_fits(operand.number))
        return x86_number((int32_t)operand.number);
    if (operand.variable && !operand.number)
        return speller->variables[operand.variable].place;
    load_operand(speller, scratch, operand);
    return x86_register(scratch);
}

static X86Place into_register(X86Speller *speller, X86Place place, X86Register scratch) {
    if (place.kind != X86_MEMORY)
        return place;
    x86_move(&speller->code, x86_register(scratch), place);
    return x86_register(scratch);
}

/* The word of the heap or of the stack that the instruction names. */
static X86Place word_place(X86Speller *speller, const Instruction *instruction) {
    Operand a = instruction->a;
    bool on_stack = instruction->op == OP_PEEK || instruction->op == OP_POKE;
    X86Register index = X86_SP;
    if (a.variable)
        index = into_register(speller, speller->variables[a.variable].place, X86_R11).base;
    return x86_memory(on_stack ? X86_DX : X86_DI, index, (int32_t)(a.number * sizeof(Word)));
}

static bool folds_into_next(const X86Speller *speller, const Instruction *load, X86Place word) {
    const X86Variable *target = &speller->variables[load->target];
    const Instruction *next = load + 1;
    return load->target >= FIRST_TEMPORARY && target->uses == 2 && word.index != X86_R11 &&
           (next->a.variable == load->target || next->b.variable == load->target) &&
           next->op != OP_ARGUMENTS;
}

static void compute(X86Speller *speller, X86Register to, const Instruction *instruction) {
    static const X86Operation operations[] = {
        [OP_ADD] = X86_ADD, [OP_SUBTRACT] = X86_SUBTRACT, [OP_AND] = X86_AND, [OP_OR] = X86_OR};
    Operand a = instruction->a, b = instruction->b;
    X86Place half = speller->variables[a.variable].place;
    if (instruction->op == OP_AND && !b.variable && b.number == HEADER_MASK) {
        x86_move_half(&speller->code, to, operand_place(speller, a, X86_AX));
    } else if (instruction->op == OP_SHIFT && b.number == HEADER_SHIFT && !a.number &&
               half.kind == X86_MEMORY) {
        half.number += (int32_t)sizeof(uint32_t);
        x86_move_half(&speller->code, to, half);
    } else if (instruction->op == OP_SET || instruction->op == OP_SHIFT ||
               instruction->op == OP_RAISE) {
        load_operand(speller, to, a);
        if (instruction->op != OP_SET)
            x86_shift(&speller->code, instruction->op == OP_SHIFT ? X86_RIGHT : X86_LEFT, to,
                      (uint8_t)b.number);
    } else {
        X86Place with = operand_place(speller, b, X86_R11);
        if (reads_register(with, to)) {
            x86_move(&speller->code, x86_register(X86_R11), with);
            with = x86_register(X86_R11);
        }
        load_operand(speller, to, a);
        x86_operate(&speller->code, operations[instruction->op], x86_register(to), with);
    }
}

static void spell_assignment(X86Speller *speller, const Instruction *instruction) {
    X86Place word = {0};
    if (is_load(instruction)) {
        word = word_place(speller, instruction);
        if (folds_into_next(speller, instruction, word)) {
            speller->variables[instruction->target].place = word;
            return;
        }
    } else if (!instruction->a.number && instruction->a.variable != instruction->target) {
        release_variable(speller,
                         instruction->a.variable); /* so that the target may take its place */
    }
    X86Place target = place_target(speller, instruction->target);
    X86Register to = target.kind == X86_REGISTER ? target.base : X86_AX;
    if (is_load(instruction))
        x86_move(&speller->code, x86_register(to), word);
    else
        compute(speller, to, instruction);
    x86_move(&speller->code, target, x86_register(to));
}

static void jump_to_symbol(X86Speller *speller, X86Condition condition, Word symbol) {
    x86_jump(&speller->code, condition);
    if (!ARRAY_PUSH(speller->unit->jumps, (X86Jump){code_offset(speller), (uint32_t)symbol}))
        pool_exhausted(&speller->unit->unit.pool);
}

/* Gives the number of the branch's instructions. */
static uint32_t put_off_branch(X86Speller *speller, const Instruction *test,
                               X86Condition condition) {
    uint32_t count = 0;
    for (int depth = 1; depth;) {
        Op op = test[++count].op;
        depth += (op >= OP_IF_EQUAL && op < OP_ELSE) - (op == OP_END);
    }
    x86_jump(&speller->code, condition);
    const X86Branch branch = {speller->index + 1, speller->index + count, code_offset(speller),
                              speller->spill};
    if (!ARRAY_PUSH(speller->unit->branches, branch))
        pool_exhausted(&speller->unit->unit.pool);
    return count;
}

/* Gives how many more instructions it has dealt with: an `if` around a jump is one with it. */
static uint32_t spell_test(X86Speller *speller, const Instruction *test) {
    static const X86Condition conditions[] = {[OP_IF_EQUAL] = X86_EQUAL,
                                              [OP_IF_UNEQUAL] = X86_UNEQUAL,
                                              [OP_IF_AT_MOST] = X86_AT_MOST,
                                              [OP_IF_ABOVE] = X86_ABOVE};
    X86Place a = operand_place(speller, test->a, X86_AX),
             b = operand_place(speller, test->b, X86_R11);
    if (a.kind == X86_NUMBER || (a.kind == X86_MEMORY && b.kind == X86_MEMORY)) {
        x86_move(&speller->code, x86_register(X86_AX), a);
        a = x86_register(X86_AX);
    }
    x86_operate(&speller->code, X86_COMPARE, a, b);
    if (test[1].op == OP_JUMP && test[2].op == OP_END) {
        jump_to_symbol(speller, conditions[test->op], test[1].a.number);
        return 2;
    }
    if (test->detail == RARE)
        return put_off_branch(speller, test, conditions[test->op]);
    x86_jump(&speller->code, conditions[test->op] ^ 1);
    speller->open[speller->depth++] = code_offset(speller);
    return 0;
}

static void spell_else_or_end(X86Speller *speller, Op op) {
    uint32_t jump = speller->open[--speller->depth];
    if (op == OP_ELSE) {
        x86_jump(&speller->code, X86_ALWAYS);
        speller->open[speller->depth++] = code_offset(speller);
    }
    x86_aim(speller->unit->code.items, jump, code_offset(speller));
}

static X86Place exit_place(const X86Speller *speller, size_t symbol) {
    return x86_memory(X86_DI, X86_SP,
                      (int32_t)((speller->unit->first_exit + symbol) * sizeof(Word)));
}

/* The odd number of saved registers aligns the C stack. */
static void spell_runtime_call(X86Speller *speller, const Instruction *call) {
    static const X86Register arguments[] = {X86_SI, X86_DX, X86_CX, X86_R8};
    bool extends = call->detail == SYMBOL_EXTEND;
    const Instruction *first = extends ? call - 1 : call;
    uint32_t count = extends ? 4 : 2;
    for (size_t i = 0; i < CALLER_SAVED; i++)
        x86_push(&speller->code, x86_caller_saved[i]);
    for (uint32_t i = 0; i < count; i++) {
        load_operand(speller, X86_AX, i % 2 ? first[i / 2].b : first[i / 2].a);
        x86_push(&speller->code, X86_AX);
    }
    while (count)
        x86_pop(&speller->code, arguments[--count]);
    x86_call(&speller->code, exit_place(speller, call->detail));
    for (size_t i = CALLER_SAVED; i--;)
        x86_pop(&speller->code, x86_caller_saved[i]);
    if (call->target)
        x86_move(&speller->code, place_target(speller, call->target), x86_register(X86_AX));
}

/* Gives how many of the instructions after it have been spelled with it. */
static uint32_t spell_x86(X86Speller *speller, const Instruction *instruction) {
    Op op = instruction->op;
    if (op >= OP_IF_EQUAL && op < OP_ELSE)
        return spell_test(speller, instruction);
    if (op == OP_ELSE || op == OP_END) {
        spell_else_or_end(speller, op);
    } else if (op == OP_STORE || op == OP_POKE) {
        X86Place value =
            into_register(speller, operand_place(speller, instruction->b, X86_AX), X86_AX);
        x86_move(&speller->code, word_place(speller, instruction), value);
    } else if (op == OP_MOVE) {
        x86_operate(&speller->code, X86_ADD, x86_register(X86_DX),
                    x86_number((int32_t)(instruction->a.number * sizeof(Word))));
    } else if (op == OP_LOOP) {
        speller->loop = code_offset(speller);
    } else if (op == OP_REPEAT) {
        x86_jump(&speller->code, X86_ALWAYS);
        x86_aim(speller->unit->code.items, code_offset(speller), speller->loop);
    } else if (op == OP_JUMP) {
        jump_to_symbol(speller, X86_ALWAYS, instruction->a.number);
    } else if (op == OP_DISPATCH) {
        x86_jump_through(&speller->code, word_place(speller, instruction));
    } else if (op == OP_CALL) {
        spell_runtime_call(speller, instruction);
    } else if (instruction->target) {
        spell_assignment(speller, instruction);
    }
    return 0;
}

static void release_operands(X86Speller *speller, const Instruction *instruction) {
    release_variable(speller, instruction->target);
    release_variable(speller, instruction->a.variable);
    release_variable(speller, instruction->b.variable);
}

static void spell_part(X86Speller *speller, const Instruction *instructions, X86Branch part) {
    find_lifetimes(speller, instructions, part);
    speller->spill = part.spill;
    for (speller->index = part.first; speller->index < part.end; speller->index++) {
        const Instruction *first = &instructions[speller->index];
        const Instruction *before = speller->index > part.first ? first - 1 : first;
        speller->index += spell_x86(speller, first);
        for (; before <= &instructions[speller->index]; before++)
            release_operands(speller, before);
    }
}

static void spell_x86_label(Unit *lowered, size_t symbol) {
    X86Unit *unit = (X86Unit *)lowered;
    const Symbol *label = &lowered->symbols.items[symbol];
    unit->variables.count = 0;
    if (!ARRAY_EXTEND(unit->variables, label->variables))
        pool_exhausted(&unit->unit.pool);
    for (uint32_t i = VARIABLE_HP; i < FIRST_TEMPORARY; i++)
        unit->variables.items[i].place = x86_register(x86_parameters[i]);
    X86Speller speller = start_spelling(unit, label->count);
    place_symbol(&speller, symbol);
    spell_part(&speller, label->instructions,
               (X86Branch){.end = (uint32_t)label->count, .spill = unit->first_spill});
    while (unit->branches.count) {
        X86Branch branch = ARRAY_POP(unit->branches);
        x86_aim(unit->code.items, branch.jump, code_offset(&speller));
        spell_part(&speller, label->instructions, branch);
    }
    unit->code.count = code_offset(&speller);
}

static void spell_gate(X86Speller *speller) {
    const X86Place stack = x86_register(X86_SP), word = x86_number(sizeof(Word));
    for (size_t i = 0; i < CALLEE_SAVED; i++)
        x86_push(&speller->code, x86_callee_saved[i]);
    x86_operate(&speller->code, X86_SUBTRACT, stack, word);
    x86_call(&speller->code, x86_memory(X86_DI, X86_SP, offsetof(Registers, next)));
    x86_operate(&speller->code, X86_ADD, stack, word);
    for (size_t i = CALLEE_SAVED; i--;)
        x86_pop(&speller->code, x86_callee_saved[i]);
    x86_return(&speller->code);
}

void emit_x86_start(X86Unit *unit) {
    unit_start(&unit->unit);
    unit->unit.spell = spell_x86_label;
    X86Speller speller = start_spelling(unit, RUNTIME_SYMBOLS);
    spell_gate(&speller);
    for (size_t i = 0; i < RUNTIME_SYMBOLS; i++) {
        if (unit->unit.symbols.items[i].type != TYPE_LABEL)
            continue;
        place_symbol(&speller, i);
        x86_jump_through(&speller.code, exit_place(&speller, i));
    }
    unit->code.count = code_offset(&speller);
}

void emit_x86_finish(X86Unit *unit) {
    for (size_t i = 0; i < unit->jumps.count; i++) {
        X86Jump jump = unit->jumps.items[i];
        x86_aim(unit->code.items, jump.end, unit->offsets.items[jump.symbol]);
    }
}

void emit_x86_free(X86Unit *unit) {
    ARRAY_FREE(unit->code);
    ARRAY_FREE(unit->offsets);
    ARRAY_FREE(unit->jumps);
    ARRAY_FREE(unit->branches);
    ARRAY_FREE(unit->variables);
}
