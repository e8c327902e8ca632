/* When a block moves from the table walker to machine code, and how.
 *
 * A block is compiled whole, with all the blocks inside it. Its label takes the walker's layout of
 * the block's entries, so each of them moves over by a change of header, when it is next entered.
 * The first blocks that are small enough are compiled at first sight: for most programs that is the
 * root. Any other must first have been walked for about as long as compiling it will take.
 */
#include "runtime/jit/jit.h"

#include "runtime/jit/emit_x86.h"
#include "runtime/jit/fragment.h"
#include "runtime/machine/machine.h"

enum {
    FIRST_ALLOWANCE = 1 << 17, /* nodes */
    LARGEST_BLOCK = 1 << 18,
    BLOCK_OVERHEAD = 32, /* what any compile costs, in nodes */
    WALKS_PER_NODE = 8,
    LOWERING_BYTES = 512, /* that a node takes meanwhile */
    STATIC_WORDS_PER_NODE = 24,
    MOST_STATIC_WORDS = 1 << 24,
    SPARE_PER_NODE = 2, /* instructions, for branches on encoded data */
    LEAST_SPARE = 6000
};

Jit jit_start(LowerOptions options) {
    /* Millions of small terms come by here, and only tests set it. */
    static bool unset;
    const char *after = unset ? NULL : getenv("LAMC_JIT_AFTER");
    unset = !after;
    Jit jit = {.off = after && strcmp(after, "never") == 0,
               .options = options,
               .allowance = FIRST_ALLOWANCE,
               .scheduled = after != NULL,
               .delay = after ? strtoull(after, NULL, 10) : 0};
#if !defined(__x86_64__) || !defined(__LP64__)
    jit.off = true;
#endif
    return jit;
}

Word jit_room(const Jit *jit, uint64_t nodes, size_t max_memory) {
    Word room = nodes * STATIC_WORDS_PER_NODE + HEAP_SLACK, most = max_memory / sizeof(Word) / 8;
    most = most < MOST_STATIC_WORDS ? most : MOST_STATIC_WORDS;
    return jit->off || !nodes ? 0 : room < most ? room : most;
}

/* The words of an array. Its labels are offsets in the code, plus the given start. */
static const void *array_words(X86Unit *unit, Operand array, const uint8_t *start) {
    if (array.variable != VARIABLE_SYMBOL)
        return NULL;
    const Symbol *symbol = &unit->unit.symbols.items[array.number];
    Word *words = POOL_NEW(&unit->unit.pool, Word, symbol->count);
    for (size_t i = 0; i < symbol->count; i++) {
        Operand field = symbol->fields[i];
        words[i] = field.variable == VARIABLE_SYMBOL
                       ? (uintptr_t)start + unit->offsets.items[field.number]
                       : field.number;
    }
    return words;
}

/* Gives the block's info, or 0 if there is no room for it. */
static Word compile_in_pool(Machine *machine, X86Unit *unit, const CodeTable *table,
                            const Plan *plan) {
    if (setjmp(unit->unit.pool.exhausted))
        return 0;
    Jit *jit = &machine->jit;
    Spaces *spaces = &machine->storage.spaces;
    emit_x86_start(unit);
    Fragment fragment = fragment_of_block(&unit->unit.pool, table, plan->position, plan->size);
    LowerState state = {spaces->statics_end, LEAST_SPARE + (size_t)plan->size * SPARE_PER_NODE,
                        jit->shapes};
    ImageFields fields = lower_fragment(&unit->unit, &fragment, &state);
    emit_x86_finish(unit);
    if (fields.end.number > spaces->nursery)
        return 0;
    const uint8_t *code = executable_add(&jit->executable, unit->code.items, unit->code.count);
    jit->off = !code;
    if (!code)
        return 0;
    memcpy((void *)&jit->gate, (const void *)&code, sizeof code);
    jit->shapes = state.shapes;
    machine->storage.side_bytes += unit->code.count;
    Image image = {fields.root.number,
                   fields.end.number,
                   array_words(unit, fields.descriptors, code),
                   fields.descriptor_count.number,
                   array_words(unit, fields.statics, code),
                   fields.static_words.number,
                   array_words(unit, fields.binders, code),
                   fields.binder_count.number,
                   array_words(unit, fields.constants, code),
                   fields.constant_count.number};
    return load_image(machine, &image, table) ? image.root : 0;
}

static Word compile_block(Machine *machine, uint32_t index) {
    const Plan *plan = plans_at(&machine->plans, index);
    const Storage *storage = &machine->storage;
    if (heap_bytes(storage) + (size_t)plan->size * LOWERING_BYTES > storage->max_memory ||
        storage->spaces.statics_end + plan->size > storage->spaces.nursery)
        return 0;
    X86Unit unit = {.unit = {.pool.arena = arena_open(), .options = machine->jit.options},
                    .first_spill = INFO_END,
                    .spill_end = PROGRAM_BASE};
    Word info = unit.unit.pool.arena
                    ? compile_in_pool(machine, &unit, plans_table(&machine->plans, index), plan)
                    : 0;
    emit_x86_free(&unit);
    arena_close(unit.unit.pool.arena);
    return info;
}

/* Gives how many more times the block is to be walked before it is compiled. */
static int32_t patience_for(Jit *jit, Plan *plan) {
    size_t cost = (size_t)plan->size + BLOCK_OVERHEAD;
    if (jit->off || plan->size > LARGEST_BLOCK)
        return INT32_MAX;
    if (jit->scheduled)
        return jit->delay ? (jit->delay--, 1) : 0;
    if (plan->seen)
        return 0;
    plan->seen = true;
    if (cost > jit->allowance)
        return (int32_t)(cost * WALKS_PER_NODE);
    jit->allowance -= cost;
    return 0;
}

APART LABEL(jit_promote) {
    Machine *machine = machine_of(heap);
    Plan *plan = plans_at(&machine->plans, (uint32_t)(heap[self] >> HEADER_SHIFT));
    if (!plan->patience && !(plan->patience = patience_for(&machine->jit, plan)))
        LEAVE(EVENT_COMPILE);
    if (plan->patience < 0)
        heap[self] = (Word)-plan->patience;
    ENTER_SELF;
}

bool jit_compile(Word *heap, Word *nodes) {
    Machine *machine = machine_of(heap);
    uint32_t index = (uint32_t)(heap[machine->storage.registers.self] >> HEADER_SHIFT);
    Plan *plan = plans_at(&machine->plans, index);
    Word info = compile_block(machine, index);
    plan->patience = info ? -(int32_t)info : INT32_MAX;
    *nodes = plan->size + BLOCK_OVERHEAD;
    return !machine->jit.executable.lost;
}
