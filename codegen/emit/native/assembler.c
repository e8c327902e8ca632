/* Goes through a label's instructions, and hands each to the processor with its places. */
#include "codegen/emit/native/assembler.h"

#include "codegen/emit/native/aarch64/a64_processor.h"
#include "codegen/emit/native/x86_64/x86_processor.h"

const Processor *assembler_host(void) {
#ifdef __aarch64__
    return &a64_processor;
#else
    return &x86_processor;
#endif
}

static void make_code_room(Assembler *assembler, size_t instructions) {
    CodeBuffer *code = &assembler->code;
    POOL_RESERVE(code->pool, code->bytes,
                 code->bytes.count + (instructions + 1) * assembler->processor->most_bytes);
    code->next = code->bytes.items + code->bytes.count;
}

/* ---- Jumps ---- */

/* The offset of the next instruction, as the target of a jump. */
static uint32_t landing_offset(Assembler *assembler) {
    assembler->code.cached = NO_REGISTER;
    return code_offset(&assembler->code);
}

static void patch_jump(Assembler *assembler, uint32_t jump, uint32_t target) {
    if (!assembler->processor->patch(assembler->code.bytes.items, jump, target))
        pool_exhausted(assembler->code.pool);
}

static uint32_t short_jump(Assembler *assembler, JumpCondition condition) {
    assembler->processor->jump(&assembler->code, condition);
    return code_offset(&assembler->code);
}

/* Writes a jump with an open distance, and gives its end. Where a conditional jump might not reach,
 * the opposite condition skips an unconditional one. */
static uint32_t open_jump(Assembler *assembler, JumpCondition condition) {
    if (condition == WHEN_ALWAYS || !assembler->is_long)
        return short_jump(assembler, condition);
    uint32_t skip = short_jump(assembler, condition ^ 1), jump = short_jump(assembler, WHEN_ALWAYS);
    patch_jump(assembler, skip, jump);
    return jump;
}

static void jump_to_symbol(Assembler *assembler, JumpCondition condition, Word symbol) {
    open_jump(assembler, condition);
    refer_to_symbol(&assembler->code, symbol);
}

static void place_symbol(Assembler *assembler, size_t symbol) {
    POOL_EXTEND(assembler->code.pool, assembler->offsets, symbol + 1);
    assembler->offsets.items[symbol] = assembler->processor->start_label(&assembler->code);
    assembler->code.cached = NO_REGISTER;
}

/* ---- Instructions ---- */

static NativeValue native_value(const Assembler *assembler, Operand operand) {
    return allocator_value(&assembler->allocator, operand);
}

/* The word of the heap or of the stack that the instruction names. */
static NativeAddress word_address(const Assembler *assembler, const Instruction *instruction) {
    const Processor *processor = assembler->processor;
    bool on_stack = instruction->op == OP_STACK_LOAD || instruction->op == OP_STACK_STORE;
    return (NativeAddress){on_stack ? processor->parameters[VARIABLE_SP] : processor->heap,
                           native_value(assembler, instruction->a)};
}

static NativeAddress import_address(const Assembler *assembler, size_t symbol) {
    return (NativeAddress){assembler->processor->heap,
                           {.number = offsetof(Registers, imports) / sizeof(Word) + symbol}};
}

static bool folds_into_next(const Assembler *assembler, const Instruction *load) {
    const Instruction *next = load + 1;
    return assembler->processor->has_memory_operands && load->target >= FIRST_TEMPORARY &&
           assembler->allocator.variables.items[load->target].uses == 2 &&
           native_value(assembler, load->a).place.kind != PLACE_MEMORY &&
           (next->a.variable == load->target || next->b.variable == load->target) &&
           next->op != OP_ARGUMENTS;
}

/* A load whose only use comes next is not made: the word itself becomes the target's place. */
static void assemble_load(Assembler *assembler, const Instruction *load) {
    NativeAddress word = word_address(assembler, load);
    if (folds_into_next(assembler, load))
        assembler->allocator.variables.items[load->target].place =
            memory_place(word.base, load->a.variable ? word.index.place.base : NO_REGISTER,
                         (int32_t)(word.index.number * sizeof(Word)));
    else
        assembler->processor->load(&assembler->code,
                                   allocator_place(&assembler->allocator, load->target), word);
}

static void assemble_computation(Assembler *assembler, const Instruction *instruction) {
    RegisterAllocator *allocator = &assembler->allocator;
    Operand a = instruction->a;
    if (!a.number && a.variable != instruction->target) /* the target may take its place */
        allocator_release(allocator, a.variable, assembler->index);
    NativePlace target = allocator_place(allocator, instruction->target);
    assembler->processor->compute(&assembler->code, instruction->op, target,
                                  native_value(assembler, a),
                                  native_value(assembler, instruction->b));
}

/* A step has the heap as its only parameter. */
static uint32_t live_registers(const Assembler *assembler) {
    const Processor *processor = assembler->processor;
    uint32_t live = 1u << processor->heap | (processor->temporaries & ~assembler->allocator.free);
    for (uint32_t i = VARIABLE_HP; !assembler->is_step && i < FIRST_TEMPORARY; i++)
        live |= 1u << processor->parameters[i];
    return live;
}

static void assemble_call(Assembler *assembler, const Instruction *instruction) {
    NativeCall call = {import_address(assembler, instruction->detail),
                       .count = assembler->unit.symbols.items[instruction->detail].parameters,
                       .live = live_registers(assembler)};
    const Instruction *first = call.count > 2 ? instruction - 1 : instruction;
    for (uint32_t i = 0; i < call.count; i++)
        call.arguments[i] = native_value(assembler, i % 2 ? first[i / 2].b : first[i / 2].a);
    if (instruction->target)
        call.result = allocator_place(&assembler->allocator, instruction->target);
    assembler->processor->call(&assembler->code, &call);
}

/* Leaves a rare branch for the end of the label. Gives the number of its instructions. */
static uint32_t defer_branch(Assembler *assembler, const Instruction *test,
                             JumpCondition condition) {
    uint32_t count = 0;
    for (int depth = 1; depth;) {
        Op op = test[++count].op;
        depth += is_test(op) - (op == OP_END);
    }
    const RareBranch branch = {assembler->index + 1, assembler->index + count,
                               open_jump(assembler, condition), assembler->allocator.spill};
    POOL_PUSH(assembler->code.pool, assembler->branches, branch);
    return count;
}

/* Gives how many of the following instructions it has dealt with. An `if` around a single jump
 * becomes one conditional jump. */
static uint32_t assemble_test(Assembler *assembler, const Instruction *test) {
    const Processor *processor = assembler->processor;
    JumpCondition condition = (JumpCondition)(test->op - OP_IF_EQUAL);
    processor->compare(&assembler->code, native_value(assembler, test->a),
                       native_value(assembler, test->b));
    if (!processor->condition_reach && test[1].op == OP_JUMP &&
        test[1].a.variable == VARIABLE_SYMBOL && test[2].op == OP_END) {
        jump_to_symbol(assembler, condition, test[1].a.number);
        return 2;
    }
    if (is_rare(test))
        return defer_branch(assembler, test, condition);
    assembler->open[assembler->depth++] = open_jump(assembler, condition ^ 1);
    return 0;
}

static void assemble_else_or_end(Assembler *assembler, Op op) {
    uint32_t jump = assembler->open[--assembler->depth];
    if (op == OP_ELSE)
        assembler->open[assembler->depth++] = open_jump(assembler, WHEN_ALWAYS);
    patch_jump(assembler, jump, landing_offset(assembler));
}

/* Gives how many of the instructions after it it has dealt with too. */
static uint32_t assemble_instruction(Assembler *assembler, const Instruction *instruction) {
    const Processor *processor = assembler->processor;
    CodeBuffer *code = &assembler->code;
    Op op = instruction->op;
    if (is_test(op))
        return assemble_test(assembler, instruction);
    if (op == OP_ELSE || op == OP_END)
        assemble_else_or_end(assembler, op);
    else if (op == OP_STORE || op == OP_STACK_STORE)
        processor->store(code, word_address(assembler, instruction),
                         native_value(assembler, instruction->b));
    else if (op == OP_ADJUST_SP)
        processor->adjust_sp(code, instruction->a.number);
    else if (op == OP_LOOP)
        assembler->loop = landing_offset(assembler);
    else if (op == OP_CONTINUE)
        patch_jump(assembler, open_jump(assembler, WHEN_ALWAYS), assembler->loop);
    else if (op == OP_JUMP && instruction->a.variable == VARIABLE_SYMBOL)
        jump_to_symbol(assembler, WHEN_ALWAYS, instruction->a.number);
    else if (op == OP_JUMP)
        processor->jump_to_place(code, native_value(assembler, instruction->a).place);
    else if (op == OP_DISPATCH)
        processor->jump_to_word(code, word_address(assembler, instruction));
    else if (op == OP_CALL)
        assemble_call(assembler, instruction);
    else if (is_load(instruction))
        assemble_load(assembler, instruction);
    else if (instruction->target)
        assemble_computation(assembler, instruction);
    return 0;
}

/* ---- Labels ---- */

static void release_operands(Assembler *assembler, const Instruction *instruction) {
    allocator_release(&assembler->allocator, instruction->target, assembler->index);
    allocator_release(&assembler->allocator, instruction->a.variable, assembler->index);
    allocator_release(&assembler->allocator, instruction->b.variable, assembler->index);
}

static void assemble_range(Assembler *assembler, const Symbol *label, uint32_t first,
                           uint32_t end) {
    allocator_start_range(&assembler->allocator, label, first, end);
    for (assembler->index = first; assembler->index < end; assembler->index++) {
        const Instruction *next = &label->instructions[assembler->index];
        /* The operands of the instruction before may have lived on into this one. */
        const Instruction *done = assembler->index > first ? next - 1 : next;
        assembler->index += assemble_instruction(assembler, next);
        for (; done <= &label->instructions[assembler->index]; done++)
            release_operands(assembler, done);
    }
}

static void assemble_label(Unit *unit, size_t symbol) {
    Assembler *assembler = (Assembler *)unit;
    const Symbol *label = &unit->symbols.items[symbol];
    allocator_start_label(&assembler->allocator, label);
    const Processor *processor = assembler->processor;
    assembler->is_step = label->type == TYPE_STEP;
    assembler->is_long = processor->condition_reach &&
                         label->count >= processor->condition_reach / processor->most_bytes;
    make_code_room(assembler, label->count);
    place_symbol(assembler, symbol);
    assemble_range(assembler, label, 0, (uint32_t)label->count);
    while (assembler->branches.count) {
        RareBranch branch = ARRAY_POP(assembler->branches);
        patch_jump(assembler, branch.jump, landing_offset(assembler));
        assembler->allocator.spill = branch.spill;
        assemble_range(assembler, label, branch.first, branch.end);
    }
    assembler->code.bytes.count = code_offset(&assembler->code);
}

void assembler_start(Assembler *assembler, const Processor *processor, Pool *pool,
                     LowerOptions options) {
    *assembler = (Assembler){.unit = {.pool = pool, .options = options},
                             .processor = processor,
                             .code = {.pool = pool},
                             .allocator = {.processor = processor, .pool = pool}};
    unit_start(&assembler->unit);
    assembler->unit.emit_label = assemble_label;
    make_code_room(assembler, RUNTIME_SYMBOLS);
    processor->trampoline(&assembler->code);
    for (size_t i = 0; i < RUNTIME_SYMBOLS; i++) {
        if (!is_code(&assembler->unit.symbols.items[i]))
            continue;
        place_symbol(assembler, i);
        processor->jump_to_word(&assembler->code, import_address(assembler, i));
    }
    assembler->code.bytes.count = code_offset(&assembler->code);
}

void assembler_finish(Assembler *assembler, Image *image) {
    const CodeBuffer *code = &assembler->code;
    const uint32_t *offsets = assembler->offsets.items;
    for (size_t i = 0; i < code->references.count; i++)
        patch_jump(assembler, code->references.items[i].end,
                   offsets[code->references.items[i].symbol]);
    Descriptor *descriptors = (Descriptor *)image->descriptors; /* they are the unit's own */
    for (Word i = 0; i < image->descriptor_count; i++)
        descriptors[i].offset = offsets[descriptors[i].offset];
    image->code = code->bytes.items;
    image->code_size = code->bytes.count;
}
