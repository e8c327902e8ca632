/* An engine that stands for the walking machine, and then for the compiling one. */
#include "jit/first_walk.h"

typedef struct {
    Engine engine;
    JitTask task;
    EngineOptions options;
    Engine *machine;    /* NULL if the second could not be opened */
    Counts last_counts; /* of the first, for that case */
    bool restarted;
    uint64_t most_words;  /* that the first may allocate */
    uint64_t handed_over; /* pieces; after the restart, those that are still to be passed over */
} FirstWalk;

static void restart_compiled(FirstWalk *walk) {
    walk->last_counts = walk->machine->counts(walk->machine);
    walk->machine->close(walk->machine);
    walk->machine = machine_opener_open(&walk->task, &walk->options, START_WARM);
    walk->restarted = true;
}

static Outcome first_walk_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    FirstWalk *walk = (FirstWalk *)engine;
    *count = 0;
    if (!walk->machine)
        return OUTCOME_OUT_OF_MEMORY;
    Outcome outcome = walk->machine->advance(walk->machine, pieces, capacity, count);
    if (walk->restarted) {
        size_t old = walk->handed_over < *count ? (size_t)walk->handed_over : *count;
        walk->handed_over -= old;
        *count -= old;
        if (old)
            memmove(pieces, pieces + old, *count * sizeof *pieces);
        return outcome;
    }
    walk->handed_over += *count;
    /* Compiled code also needs less memory than the walker. */
    if (outcome != OUTCOME_OUT_OF_MEMORY &&
        (outcome != OUTCOME_RUNNING || machine_opener_allocated(walk->machine) < walk->most_words))
        return outcome;
    restart_compiled(walk);
    return OUTCOME_RUNNING;
}

static Counts first_walk_counts(const Engine *engine) {
    const FirstWalk *walk = (const FirstWalk *)engine;
    return walk->machine ? walk->machine->counts(walk->machine) : walk->last_counts;
}

static size_t first_walk_memory(const Engine *engine) {
    const Engine *machine = ((const FirstWalk *)engine)->machine;
    return machine ? machine->memory(machine) : 0;
}

static void first_walk_close(Engine *engine) {
    Engine *machine = ((FirstWalk *)engine)->machine;
    if (machine)
        machine->close(machine);
    free(engine);
}

Engine *first_walk_open(const JitTask *task, const EngineOptions *options) {
    FirstWalk *walk = malloc(sizeof *walk);
    Engine *machine = walk ? machine_opener_open(task, options, START_WALKING) : NULL;
    if (!machine) {
        free(walk);
        return NULL;
    }
    *walk = (FirstWalk){.engine = {.advance = first_walk_advance,
                                   .counts = first_walk_counts,
                                   .memory = first_walk_memory,
                                   .close = first_walk_close},
                        .task = *task,
                        .options = *options,
                        .machine = machine,
                        .most_words = machine_opener_count_walked(task) * WARM_WORDS_PER_NODE};
    return &walk->engine;
}
