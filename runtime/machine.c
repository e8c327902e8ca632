/* The machine's loop. It enters a label, and gets control back only for an Event. It then checks
 * the counts, collects garbage if need be, and enters the interrupted entry again. */
#include "runtime/machine.h"

#include "runtime/environment.h"
#include "runtime/heap/collector.h"
#include "runtime/heap/stack.h"
#include "runtime/stepwise.h"

/* Time is measured in words allocated. A turn, between two pauses, takes a few milliseconds. */
enum { WORDS_PER_TURN = 1 << 20, WORDS_PER_COLLECTION = 1 << 12 };

static Machine *engine_machine(const Engine *engine) {
    return (Machine *)((const char *)engine - offsetof(Machine, engine));
}

static Word less_or_zero(Word count, Word less) {
    return count > less ? count - less : 0;
}

/* The counts are exact at the end. Before it they lack the c1 of the arguments on the stack, and
 * the steps that a partial application counts only once it has all its arguments. */
static Counts derived_counts(const Machine *machine) {
    Counts counts = machine->counts;
    counts.c3 = counts.c6 + machine->finished;
    counts.m = less_or_zero(counts.m, counts.c2);
    counts.e = less_or_zero(counts.e, counts.c3);
    counts.overflow |= __builtin_add_overflow(counts.m, counts.c6, &counts.c1);
    return counts;
}

static void check_step_limit(Machine *machine) {
    machine_note_counts(machine, machine->storage.registers.m, machine->storage.registers.e);
    uint64_t total = 0;
    if (machine->storage.counting && !counts_total(derived_counts(machine), &total))
        machine_stop_counting(machine);
    if (machine->options.limit_steps &&
        (machine->counts.overflow || total > machine->options.max_steps))
        machine->state = OUTCOME_OUT_OF_STEPS;
}

static Event run_labels(Machine *machine) {
    Registers *registers = &machine->storage.registers;
    Word *heap = heap_of(&machine->storage);
    if (machine->hooks)
        machine->hooks->before_labels(machine);
    registers->next = info_of(heap, registers->self)->label;
    Event event = EVENT_JUMP;
    for (Label *trampoline = machine->trampoline; event == EVENT_JUMP;)
        event = (trampoline ? trampoline : registers->next)(
            heap, registers->hp, registers->sp, registers->self, registers->m, registers->e);
    if (machine->hooks)
        machine->hooks->after_labels(machine, event);
    return event;
}

static bool collect_garbage(Machine *machine, Word *work) {
    Storage *storage = &machine->storage;
    Word allocated = storage->registers.hp - storage->spaces.nursery;
    *work += allocated + WORDS_PER_COLLECTION;
    bool goes_on = collector_run(storage);
    environment_review(machine);
    if (machine->hooks)
        machine->hooks->collected(machine, allocated);
    return goes_on;
}

static Outcome run_turn(Machine *machine) {
    for (Word work = 0; machine->state == OUTCOME_RUNNING && work < WORDS_PER_TURN;) {
        Event event = machine->stepwise ? stepwise_run(machine) : run_labels(machine);
        machine->finished = event == EVENT_DONE;
        if (machine->finished)
            machine->state = OUTCOME_FINISHED;
        if (!machine->stepwise)
            check_step_limit(machine);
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
    const Machine *machine = engine_machine(engine);
    if (machine->stepwise)
        return machine->counts;
    Counts counts = derived_counts(machine);
    uint64_t total = 0;
    counts.overflow |=
        __builtin_add_overflow(counts.c1, stack_arguments(&machine->storage), &counts.c1);
    counts.overflow |= !counts_total(counts, &total);
    return counts;
}

static size_t machine_memory(const Engine *engine) {
    return heap_bytes(&engine_machine(engine)->storage);
}

static void machine_close(Engine *engine) {
    Machine *machine = engine_machine(engine);
    if (machine->hooks)
        machine->hooks->close(machine);
    ARRAY_FREE(machine->binders);
    stepwise_close(machine);
    heap_close(&machine->storage);
}

const Engine machine_engine = {machine_advance, machine_feed, machine_counts, machine_memory,
                               machine_close};
