/* Counts how often blocks are walked, and compiles them. */
#include "jit/tiering.h"

#include "jit/log.h"
#include "jit/state.h"

enum {
    WALKS_PER_NODE = 8,  /* compiling a node takes as long as walking so many blocks, */
    WORDS_PER_NODE = 64, /* or as allocating so many words */
    STATIC_WORDS_PER_NODE = 24,
    MOST_STATIC_WORDS = 1 << 24
};

const char *tiering_test_setting(void) {
    /* This is asked for each of millions of small terms, and only tests set it. */
    static bool unset;
    const char *after = unset ? NULL : getenv("LAMC_JIT_AFTER");
    unset = !after;
    return after;
}

Tiering tiering_start(TieringStart start) {
    const char *after = tiering_test_setting();
    return (Tiering){.off = !NATIVE_CODE_RUNS || start == START_WALKING ||
                            (after && strcmp(after, "never") == 0),
                     .allocated =
                         start == START_WARM ? (uint64_t)EAGER_NODES * WARM_WORDS_PER_NODE : 0,
                     .forced = after != NULL,
                     .delay = after ? strtoull(after, NULL, 10) : 0};
}

Word tiering_room(const Tiering *tiering, uint64_t nodes, size_t max_memory) {
    Word room = nodes * STATIC_WORDS_PER_NODE + HEAP_SLACK, most = max_memory / sizeof(Word) / 8;
    most = most < MOST_STATIC_WORDS ? most : MOST_STATIC_WORDS;
    return tiering->off || !nodes ? 0 : room < most ? room : most;
}

static bool install_block(Jit *jit, Image image, Origin block) {
    image.code = executable_add(&jit->tiering.executable, image.code, (size_t)image.code_size);
    jit->tiering.off = !image.code;
    if (!image.code || !jit->machine.mode->load(&jit->machine, &image, block.table))
        return false;
    jit->machine.storage.side_bytes += (size_t)image.code_size;
    jit->machine.storage.spaces.statics_end = image.end;
    sampler_watch(&jit->machine, block, &image);
    log_image("block", block, &image);
    return true;
}

/* Gives the block's info, or 0 if there is no room for it. */
static Word compile_block(Jit *jit, uint32_t index) {
    const Plan *plan = plans_at(&jit->plans, index);
    const Origin block = {plans_table(&jit->plans, index), true, plan->position, plan->size,
                          plan->is_reused};
    const Storage *storage = &jit->machine.storage;
    if (heap_bytes(storage) + (size_t)plan->size * LOWERING_BYTES > storage->max_memory ||
        storage->spaces.statics_end + plan->size > storage->spaces.nursery)
        return 0;
    jit->tiering.lowering.first_address = storage->spaces.statics_end;
    NativeCode code = jit_new_code(jit);
    bool installed = native_compile(&code, block, jit->options, &jit->tiering.lowering) &&
                     code.image.end <= storage->spaces.nursery &&
                     install_block(jit, code.image, block);
    native_free(&code);
    return installed ? code.image.root : 0;
}

/* Gives how many more times the block is to be walked before it is compiled. */
static int32_t countdown_for(Tiering *tiering, Plan *plan) {
    size_t cost = (size_t)plan->size + BLOCK_OVERHEAD;
    if (tiering->off || plan->size > NATIVE_MOST_NODES)
        return INT32_MAX;
    if (tiering->forced)
        return tiering->delay ? (tiering->delay--, 1) : 0;
    if (plan->seen)
        return 0;
    plan->seen = true;
    uint64_t earned = FREE_NODES + tiering->allocated / WARM_WORDS_PER_NODE;
    if (tiering->eager_nodes + cost > (earned < EAGER_NODES ? earned : EAGER_NODES))
        return (int32_t)(cost * WALKS_PER_NODE);
    tiering->eager_nodes += cost;
    return 0;
}

NOINLINE LABEL(tiering_promote) {
    Jit *jit = jit_of(heap);
    Plan *plan = plans_at(&jit->plans, plan_of_entry(heap, self));
    if (!plan->countdown && !(plan->countdown = countdown_for(&jit->tiering, plan))) {
        jit->tiering.requested = true;
        LEAVE(EVENT_HOOK);
    }
    if (plan->countdown < 0)
        heap[self] = (Word)-plan->countdown;
    ENTER_SELF;
}

bool tiering_compile(Machine *machine, Word *work) {
    Word *heap = heap_of(&machine->storage);
    Jit *jit = jit_of(heap);
    uint32_t index = plan_of_entry(heap, machine->storage.registers.self);
    Word info = compile_block(jit, index);
    Plan *plan = plans_at(&jit->plans, index);
    plan->countdown = info ? -(int32_t)info : INT32_MAX;
    *work += ((Word)plan->size + BLOCK_OVERHEAD) * WORDS_PER_NODE;
    jit->tiering.requested = false;
    return !jit->tiering.executable.lost;
}
