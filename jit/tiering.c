/* When a block moves from the table walker to machine code, and how.
 *
 * A block is compiled whole, with all the blocks inside it. Its label takes the walker's layout of
 * the block's entries, so each of them moves over by a change of header, when it is next entered.
 * The first blocks that are small enough are compiled at first sight: for most programs that is the
 * root. Any other must first have been walked for about as long as compiling it will take.
 */
#include "jit/tiering.h"

#include "runtime/machine.h"

enum {
    FIRST_ALLOWANCE = 1 << 17, /* nodes */
    BLOCK_OVERHEAD = 192,      /* what any compile costs, in nodes */
    WALKS_PER_NODE = 8,
    STATIC_WORDS_PER_NODE = 24,
    MOST_STATIC_WORDS = 1 << 24
};

const char *jit_schedule(void) {
    /* Millions of small terms come by here, and only tests set it. */
    static bool unset;
    const char *after = unset ? NULL : getenv("LAMC_JIT_AFTER");
    unset = !after;
    return after;
}

Jit jit_start(LowerOptions options) {
    const char *after = jit_schedule();
    Jit jit = {.off = !NATIVE_CODE_RUNS || (after && strcmp(after, "never") == 0),
               .options = options,
               .allowance = FIRST_ALLOWANCE,
               .scheduled = after != NULL,
               .delay = after ? strtoull(after, NULL, 10) : 0};
    return jit;
}

Word jit_room(const Jit *jit, uint64_t nodes, size_t max_memory) {
    Word room = nodes * STATIC_WORDS_PER_NODE + HEAP_SLACK, most = max_memory / sizeof(Word) / 8;
    most = most < MOST_STATIC_WORDS ? most : MOST_STATIC_WORDS;
    return jit->off || !nodes ? 0 : room < most ? room : most;
}

static bool install_block(Machine *machine, const Native *native, Origin block) {
    size_t size = (size_t)(native->bytes - native->code);
    const uint8_t *code =
        executable_add(&machine->jit.executable, (const uint8_t *)native + native->code, size);
    machine->jit.off = !code;
    machine->storage.side_bytes += code ? size : 0;
    return code && load_native(machine, native, code, block);
}

/* Gives the block's info, or 0 if there is no room for it. */
static Word compile_block(Machine *machine, uint32_t index) {
    const Plan *plan = plans_at(&machine->plans, index);
    const Origin block = {plans_table(&machine->plans, index), true, plan->position, plan->size};
    const Storage *storage = &machine->storage;
    Jit *jit = &machine->jit;
    if (heap_bytes(storage) + (size_t)plan->size * LOWERING_BYTES > storage->max_memory ||
        storage->spaces.statics_end + plan->size > storage->spaces.nursery)
        return 0;
    jit->lowering.first_address = storage->spaces.statics_end;
    Native *native = native_of_block(block, jit->options, &jit->lowering);
    bool installed =
        native && native->end <= storage->spaces.nursery && install_block(machine, native, block);
    if (installed)
        machine->storage.spaces.statics_end = native->end;
    Word info = installed ? native->root : 0;
    free(native);
    return info;
}

/* Gives how many more times the block is to be walked before it is compiled. */
static int32_t patience_for(Jit *jit, Plan *plan) {
    size_t cost = (size_t)plan->size + BLOCK_OVERHEAD;
    if (jit->off || plan->size > NATIVE_MOST_NODES)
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
