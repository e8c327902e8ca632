/* The machine's loop. It runs code, and gets control back only for an Event. It then collects
 * garbage if need be, and enters the interrupted entry again. */
#include "runtime/machine.h"

#include "runtime/heap/collector.h"

/* Time is measured in words allocated. A turn, between two pauses, takes a few milliseconds. */
enum { WORDS_PER_TURN = 1 << 20, WORDS_PER_COLLECTION = 1 << 12 };

static Machine *engine_machine(const Engine *engine) {
    return (Machine *)((const char *)engine - offsetof(Machine, engine));
}

static bool collect_garbage(Machine *machine, Word *work) {
    Storage *storage = &machine->storage;
    Word allocated = storage->registers.hp - storage->spaces.nursery;
    *work += allocated + WORDS_PER_COLLECTION;
    bool goes_on = collector_run(storage);
    if (machine->mode->collected)
        machine->mode->collected(machine);
    if (machine->hooks)
        machine->hooks->collected(machine, allocated);
    return goes_on;
}

static Outcome run_turn(Machine *machine) {
    for (Word work = 0; machine->state == OUTCOME_RUNNING && work < WORDS_PER_TURN;) {
        Event event = machine->mode->run(machine);
        if (event == EVENT_DONE && machine->state == OUTCOME_RUNNING)
            machine->state = OUTCOME_FINISHED;
        if (machine->state != OUTCOME_RUNNING || event == EVENT_FULL)
            break;
        if (event == EVENT_INPUT)
            return OUTCOME_NEEDS_INPUT;
        if (!(event == EVENT_HOOK ? machine->hooks->serve : collect_garbage)(machine, &work))
            machine->state = OUTCOME_OUT_OF_MEMORY;
    }
    return machine->state;
}

static Outcome machine_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Machine *machine = engine_machine(engine);
    machine->piece = pieces;
    machine->pieces_end = pieces ? pieces + capacity : NULL;
    Outcome state = run_turn(machine);
    *count = pieces ? (size_t)(machine->piece - pieces) : 0;
    return state;
}

static void machine_feed(Engine *engine, const uint8_t *bytes, size_t size) {
    Machine *machine = engine_machine(engine);
    machine->input = bytes;
    machine->input_end = size ? bytes + size : bytes;
    machine->input_ended = !size;
}

static Counts machine_counts(const Engine *engine) {
    return engine_machine(engine)->mode->counts(engine_machine(engine));
}

static size_t machine_memory(const Engine *engine) {
    return heap_bytes(&engine_machine(engine)->storage);
}

static void machine_close(Engine *engine) {
    Machine *machine = engine_machine(engine);
    if (machine->hooks)
        machine->hooks->close(machine);
    ARRAY_FREE(machine->binders);
    if (machine->mode->close)
        machine->mode->close(machine);
    heap_close(&machine->storage);
}

const Engine machine_engine = {machine_advance, machine_feed, machine_counts, machine_memory,
                               machine_close};
