/* Registers are allocated in the same pass. A variable keeps one from where it is set to its last
 * use, which the order of the instructions tells, and one that a loop carries keeps it to the end.
 * A load whose only use comes next becomes that instruction's memory operand. */
#include "codegen/emit/x86_64/x86_emit.h"

enum { MAX_INSTRUCTION_BYTES = 160 /* bytes */, LABEL_ALIGNMENT = 16 };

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
    uint32_t open[MAX_IF_DEPTH]; /* the jumps that the open `if`s have still to patch */
    size_t depth;
} X86Emitter;

static uint32_t code_offset(const X86Emitter *emitter) {
    return (uint32_t)(emitter->code - emitter->unit->code.items);
}

static X86Emitter start_emitter(X86Unit *unit, size_t instructions) {
    POOL_RESERVE(unit->unit.pool, unit->code,
                 unit->code.count + (instructions + 1) * MAX_INSTRUCTION_BYTES);
    return (X86Emitter){.unit = unit,
                        .variables = unit->variables.items,
                        .code = unit->code.items + unit->code.count};
}

static void place_symbol(X86Emitter *emitter, size_t symbol) {
    X86Unit *unit = emitter->unit;
    while (code_offset(emitter) % LABEL_ALIGNMENT)
        x86_trap(&emitter->code);
    POOL_EXTEND(unit->unit.pool, unit->offsets, symbol + 1);
    unit->offsets.items[symbol] = code_offset(emitter);
}

static bool is_load(const Instruction *instruction) {
    return instruction->op == OP_LOAD || instruction->op == OP_STACK_LOAD;
}

/* Finds each variable's last use in a part of a label. A load's address and a call's first
 * arguments may be read by the next instruction, so they live one longer. A variable that was set
 * before this part has its place already, and its register is not free. */
static void find_lifetimes(X86Emitter *emitter, const Instruction *instructions, X86Branch part) {
    X86Variable *variables = emitter->variables;
    emitter->free = FREE_REGISTERS;
    for (uint32_t i = part.first; i < part.end; i++) {
        const Instruction *instruction = &instructions[i];
        emitter->carried = instruction->op == OP_LOOP ? instruction->detail : emitter->carried;
        uint32_t until = i + (is_load(instruction) || instruction->op == OP_ARGUMENTS);
        const uint32_t named[] = {instruction->a.variable, instruction->b.variable,
                                  instruction->target};
        for (size_t j = 0; j < 3; j++) {
            X86Variable *own = &variables[named[j]];
            own->uses += !part.first;
            own->last_use = j < 2 ? until : i;
            if (own->place.kind == X86_REGISTER)
                emitter->free &= ~(1u << own->place.base);
        }
    }
    for (uint32_t i = FIRST_TEMPORARY; i < emitter->carried; i++) {
        variables[i].last_use = UINT32_MAX;
        if (variables[i].place.kind == X86_REGISTER)
            emitter->free &= ~(1u << variables[i].place.base);
    }
}

static void release_variable(X86Emitter *emitter, uint32_t index) {
    X86Variable *own = &emitter->variables[index];
    if (index >= FIRST_TEMPORARY && own->last_use <= emitter->index &&
        own->place.kind == X86_REGISTER) {
        emitter->free |= 1u << own->place.base;
        own->last_use = UINT32_MAX;
    }
}

static X86Place place_target(X86Emitter *emitter, uint32_t target) {
    X86Place *place = &emitter->variables[target].place;
    if (place->kind)
        return *place;
    if (emitter->free) {
        *place = x86_register((X86Register)__builtin_ctz(emitter->free));
        emitter->free &= emitter->free - 1;
    } else if (emitter->spill < PROGRAM_BASE) {
        *place = x86_memory(X86_DI, X86_SP, (int32_t)(emitter->spill++ * sizeof(Word)));
    } else {
        pool_exhausted(emitter->unit->unit.pool);
    }
    return *place;
}

static bool reads_register(X86Place place, X86Register name) {
    return place.base == name || place.index == name;
}

/* Notes that the instruction just emitted ends in the distance to a symbol. */
static void refer_to_symbol(X86Emitter *emitter, Word symbol) {
    POOL_PUSH(emitter->unit->unit.pool, emitter->unit->jumps,
              (X86Jump){code_offset(emitter), (uint32_t)symbol});
}

/* Computes the operand in a register. That register may hold the operand's variable, or its
 * address. */
static void load_operand(X86Emitter *emitter, X86Register to, Operand operand) {
    X86Place from = emitter->variables[operand.variable].place, target = x86_register(to);
    if (!operand.variable) {
        x86_move_number(&emitter->code, to, operand.number);
    } else if (operand.variable == VARIABLE_SYMBOL) {
        x86_address_of_code(&emitter->code, to);
        refer_to_symbol(emitter, operand.number);
    } else if (!operand.number) {
        x86_move(&emitter->code, target, from);
    } else if (from.kind == X86_REGISTER && x86_fits(operand.number)) {
        x86_address(&emitter->code, to, x86_memory(from.base, X86_SP, (int32_t)operand.number));
    } else if (reads_register(from, to)) {
        x86_move(&emitter->code, target, from);
        x86_move_number(&emitter->code, X86_AX, operand.number);
        x86_operate(&emitter->code, X86_ADD, target, x86_register(X86_AX));
    } else {
        x86_move_number(&emitter->code, to, operand.number);
        x86_operate(&emitter->code, X86_ADD, target, from);
    }
}

/* Where the operand is, if need be after computing it in the scratch register. */
static X86Place operand_place(X86Emitter *emitter, Operand operand, X86Register scratch) {
    if (!operand.variable && x86_fits(operand.number))
        return x86_number((int32_t)operand.number);
    if (operand.variable && !operand.number)
        return emitter->variables[operand.variable].place;
    load_operand(emitter, scratch, operand);
    return x86_register(scratch);
}

static X86Place into_register(X86Emitter *emitter, X86Place place, X86Register scratch) {
    if (place.kind != X86_MEMORY)
        return place;
    x86_move(&emitter->code, x86_register(scratch), place);
    return x86_register(scratch);
}

/* The word of the heap or of the stack that the instruction names. */
static X86Place word_place(X86Emitter *emitter, const Instruction *instruction) {
    Operand a = instruction->a;
    bool on_stack = instruction->op == OP_STACK_LOAD || instruction->op == OP_STACK_STORE;
    X86Register index = X86_SP;
    if (a.variable)
        index = into_register(emitter, emitter->variables[a.variable].place, X86_R11).base;
    return x86_memory(on_stack ? X86_DX : X86_DI, index, (int32_t)(a.number * sizeof(Word)));
}

static bool folds_into_next(const X86Emitter *emitter, const Instruction *load, X86Place word) {
    const X86Variable *target = &emitter->variables[load->target];
    const Instruction *next = load + 1;
    return load->target >= FIRST_TEMPORARY && target->uses == 2 && word.index != X86_R11 &&
           (next->a.variable == load->target || next->b.variable == load->target) &&
           next->op != OP_ARGUMENTS;
}

static void compute(X86Emitter *emitter, X86Register to, const Instruction *instruction) {
    static const X86Operation operations[] = {
        [OP_ADD] = X86_ADD, [OP_SUBTRACT] = X86_SUBTRACT, [OP_AND] = X86_AND, [OP_OR] = X86_OR};
    Operand a = instruction->a, b = instruction->b;
    X86Place half = emitter->variables[a.variable].place;
    if (instruction->op == OP_AND && !b.variable && b.number == HEADER_MASK) {
        x86_move_half(&emitter->code, to, operand_place(emitter, a, X86_AX));
    } else if (instruction->op == OP_SHIFT_RIGHT && b.number == HEADER_SHIFT && !a.number &&
               half.kind == X86_MEMORY) {
        half.number += (int32_t)sizeof(uint32_t);
        x86_move_half(&emitter->code, to, half);
    } else if (instruction->op == OP_SET || instruction->op == OP_SHIFT_RIGHT ||
               instruction->op == OP_SHIFT_LEFT) {
        load_operand(emitter, to, a);
        if (instruction->op != OP_SET)
            x86_shift(&emitter->code, instruction->op == OP_SHIFT_RIGHT ? X86_RIGHT : X86_LEFT, to,
                      (uint8_t)b.number);
    } else {
        X86Place with = operand_place(emitter, b, X86_R11);
        if (reads_register(with, to)) {
            x86_move(&emitter->code, x86_register(X86_R11), with);
            with = x86_register(X86_R11);
        }
        load_operand(emitter, to, a);
        x86_operate(&emitter->code, operations[instruction->op], x86_register(to), with);
    }
}

static void emit_assignment(X86Emitter *emitter, const Instruction *instruction) {
    X86Place word = {0};
    if (is_load(instruction)) {
        word = word_place(emitter, instruction);
        if (folds_into_next(emitter, instruction, word)) {
            emitter->variables[instruction->target].place = word;
            return;
        }
    } else if (!instruction->a.number && instruction->a.variable != instruction->target) {
        release_variable(emitter,
                         instruction->a.variable); /* so that the target may take its place */
    }
    X86Place target = place_target(emitter, instruction->target);
    X86Register to = target.kind == X86_REGISTER ? target.base : X86_AX;
    if (is_load(instruction))
        x86_move(&emitter->code, x86_register(to), word);
    else
        compute(emitter, to, instruction);
    x86_move(&emitter->code, target, x86_register(to));
}

static void jump_to_symbol(X86Emitter *emitter, X86Condition condition, Word symbol) {
    x86_jump(&emitter->code, condition);
    refer_to_symbol(emitter, symbol);
}

/* Leaves a rare branch for the end of the label. Gives the number of its instructions. */
static uint32_t defer_branch(X86Emitter *emitter, const Instruction *test, X86Condition condition) {
    uint32_t count = 0;
    for (int depth = 1; depth;) {
        Op op = test[++count].op;
        depth += is_test(op) - (op == OP_END);
    }
    x86_jump(&emitter->code, condition);
    const X86Branch branch = {emitter->index + 1, emitter->index + count, code_offset(emitter),
                              emitter->spill};
    POOL_PUSH(emitter->unit->unit.pool, emitter->unit->branches, branch);
    return count;
}

/* Gives how many of the following instructions it has dealt with. An `if` around a single jump
 * becomes one conditional jump. */
static uint32_t emit_test(X86Emitter *emitter, const Instruction *test) {
    static const X86Condition conditions[] = {[OP_IF_EQUAL] = X86_EQUAL,
                                              [OP_IF_UNEQUAL] = X86_UNEQUAL,
                                              [OP_IF_AT_MOST] = X86_AT_MOST,
                                              [OP_IF_ABOVE] = X86_ABOVE};
    X86Place a = operand_place(emitter, test->a, X86_AX),
             b = operand_place(emitter, test->b, X86_R11);
    if (a.kind == X86_NUMBER || (a.kind == X86_MEMORY && b.kind == X86_MEMORY)) {
        x86_move(&emitter->code, x86_register(X86_AX), a);
        a = x86_register(X86_AX);
    }
    x86_operate(&emitter->code, X86_COMPARE, a, b);
    if (test[1].op == OP_JUMP && test[2].op == OP_END) {
        jump_to_symbol(emitter, conditions[test->op], test[1].a.number);
        return 2;
    }
    if (is_rare(test))
        return defer_branch(emitter, test, conditions[test->op]);
    x86_jump(&emitter->code, conditions[test->op] ^ 1);
    emitter->open[emitter->depth++] = code_offset(emitter);
    return 0;
}

static void emit_else_or_end(X86Emitter *emitter, Op op) {
    uint32_t jump = emitter->open[--emitter->depth];
    if (op == OP_ELSE) {
        x86_jump(&emitter->code, X86_ALWAYS);
        emitter->open[emitter->depth++] = code_offset(emitter);
    }
    x86_patch_jump(emitter->unit->code.items, jump, code_offset(emitter));
}

static X86Place import_place(size_t symbol) {
    return x86_memory(X86_DI, X86_SP,
                      (int32_t)(offsetof(Registers, imports) + symbol * sizeof(Word)));
}

/* The odd number of saved registers aligns the C stack. */
static void emit_runtime_call(X86Emitter *emitter, const Instruction *call) {
    static const X86Register arguments[] = {X86_SI, X86_DX, X86_CX, X86_R8};
    uint32_t count = emitter->unit->unit.symbols.items[call->detail].parameters;
    const Instruction *first = count > 2 ? call - 1 : call;
    for (size_t i = 0; i < CALLER_SAVED; i++)
        x86_push(&emitter->code, x86_caller_saved[i]);
    for (uint32_t i = 0; i < count; i++) {
        load_operand(emitter, X86_AX, i % 2 ? first[i / 2].b : first[i / 2].a);
        x86_push(&emitter->code, X86_AX);
    }
    while (count)
        x86_pop(&emitter->code, arguments[--count]);
    x86_call(&emitter->code, import_place(call->detail));
    for (size_t i = CALLER_SAVED; i--;)
        x86_pop(&emitter->code, x86_caller_saved[i]);
    if (call->target)
        x86_move(&emitter->code, place_target(emitter, call->target), x86_register(X86_AX));
}

/* Gives how many of the instructions after it it has emitted too. */
static uint32_t emit_x86_instruction(X86Emitter *emitter, const Instruction *instruction) {
    Op op = instruction->op;
    if (is_test(op))
        return emit_test(emitter, instruction);
    if (op == OP_ELSE || op == OP_END) {
        emit_else_or_end(emitter, op);
    } else if (op == OP_STORE || op == OP_STACK_STORE) {
        X86Place value =
            into_register(emitter, operand_place(emitter, instruction->b, X86_AX), X86_AX);
        x86_move(&emitter->code, word_place(emitter, instruction), value);
    } else if (op == OP_ADJUST_SP) {
        x86_operate(&emitter->code, X86_ADD, x86_register(X86_DX),
                    x86_number((int32_t)(instruction->a.number * sizeof(Word))));
    } else if (op == OP_LOOP) {
        emitter->loop = code_offset(emitter);
    } else if (op == OP_CONTINUE) {
        x86_jump(&emitter->code, X86_ALWAYS);
        x86_patch_jump(emitter->unit->code.items, code_offset(emitter), emitter->loop);
    } else if (op == OP_JUMP && instruction->a.variable != VARIABLE_SYMBOL) {
        x86_jump_through(&emitter->code, emitter->variables[instruction->a.variable].place);
    } else if (op == OP_JUMP) {
        jump_to_symbol(emitter, X86_ALWAYS, instruction->a.number);
    } else if (op == OP_DISPATCH) {
        x86_jump_through(&emitter->code, word_place(emitter, instruction));
    } else if (op == OP_CALL) {
        emit_runtime_call(emitter, instruction);
    } else if (instruction->target) {
        emit_assignment(emitter, instruction);
    }
    return 0;
}

static void release_operands(X86Emitter *emitter, const Instruction *instruction) {
    release_variable(emitter, instruction->target);
    release_variable(emitter, instruction->a.variable);
    release_variable(emitter, instruction->b.variable);
}

static void emit_x86_part(X86Emitter *emitter, const Instruction *instructions, X86Branch part) {
    find_lifetimes(emitter, instructions, part);
    emitter->spill = part.spill;
    for (emitter->index = part.first; emitter->index < part.end; emitter->index++) {
        const Instruction *first = &instructions[emitter->index];
        const Instruction *before = emitter->index > part.first ? first - 1 : first;
        emitter->index += emit_x86_instruction(emitter, first);
        for (; before <= &instructions[emitter->index]; before++)
            release_operands(emitter, before);
    }
}

static void emit_x86_label(Unit *lowered, size_t symbol) {
    X86Unit *unit = (X86Unit *)lowered;
    const Symbol *label = &lowered->symbols.items[symbol];
    unit->variables.count = 0;
    POOL_EXTEND(unit->unit.pool, unit->variables, label->variables);
    for (uint32_t i = VARIABLE_HP; i < FIRST_TEMPORARY; i++)
        unit->variables.items[i].place = x86_register(x86_parameters[i]);
    X86Emitter emitter = start_emitter(unit, label->count);
    place_symbol(&emitter, symbol);
    emit_x86_part(&emitter, label->instructions,
                  (X86Branch){.end = (uint32_t)label->count, .spill = AT_SPILLS});
    while (unit->branches.count) {
        X86Branch branch = ARRAY_POP(unit->branches);
        x86_patch_jump(unit->code.items, branch.jump, code_offset(&emitter));
        emit_x86_part(&emitter, label->instructions, branch);
    }
    unit->code.count = code_offset(&emitter);
}

static void emit_trampoline(X86Emitter *emitter) {
    const X86Place stack = x86_register(X86_SP), word = x86_number(sizeof(Word));
    for (size_t i = 0; i < CALLEE_SAVED; i++)
        x86_push(&emitter->code, x86_callee_saved[i]);
    x86_operate(&emitter->code, X86_SUBTRACT, stack, word);
    x86_call(&emitter->code, x86_memory(X86_DI, X86_SP, offsetof(Registers, next)));
    x86_operate(&emitter->code, X86_ADD, stack, word);
    for (size_t i = CALLEE_SAVED; i--;)
        x86_pop(&emitter->code, x86_callee_saved[i]);
    x86_return(&emitter->code);
}

void x86_emit_start(X86Unit *unit) {
    unit_start(&unit->unit);
    unit->unit.emit_label = emit_x86_label;
    X86Emitter emitter = start_emitter(unit, RUNTIME_SYMBOLS);
    emit_trampoline(&emitter);
    for (size_t i = 0; i < RUNTIME_SYMBOLS; i++) {
        if (!is_code(&unit->unit.symbols.items[i]))
            continue;
        place_symbol(&emitter, i);
        x86_jump_through(&emitter.code, import_place(i));
    }
    unit->code.count = code_offset(&emitter);
}

void x86_emit_finish(X86Unit *unit, Image *image) {
    for (size_t i = 0; i < unit->jumps.count; i++) {
        X86Jump jump = unit->jumps.items[i];
        x86_patch_jump(unit->code.items, jump.end, unit->offsets.items[jump.symbol]);
    }
    Descriptor *descriptors = (Descriptor *)image->descriptors; /* they are the unit's own */
    for (Word i = 0; i < image->descriptor_count; i++)
        descriptors[i].offset = unit->offsets.items[descriptors[i].offset];
    image->code = unit->code.items;
    image->code_size = unit->code.count;
}
