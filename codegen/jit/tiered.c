/* Moves a run from the table walker to compiled code.
 *
 * Fused code lays its entries out in its own way, and the walker's would stay slow for as long as
 * they lived. So the compiled machine starts from the beginning. Runs are deterministic: it is fed
 * the input that the walker had, and the pieces that the walker has given are dropped.
 */
#include "codegen/tiered.h"

#include "codegen/jit/background.h"
#include "frontend/array.h"
#include "runtime/stats.h"
#include "runtime/watch.h"

/* A term that has been walked for so many seconds is compiled. The walker goes on meanwhile; but a
 * small term's code is so soon there that, after a while, it had better leave it the cores. */
static const double compile_after = 0.004, wait_after = 0.04;
enum { SMALL_TERM = 1500 /* nodes */ };

typedef enum { TIER_WALKING, TIER_COMPILING, TIER_FINAL } Tier;

typedef struct {
    Engine engine;
    Engine *machine;
    Tier tier;
    const CodeTable *table, *arguments;
    size_t argument_count;
    EngineOptions options;
    bool scheduled; /* for tests: move after exactly so many turns, waiting if need be */
    unsigned long turns_left;
    double walked;
    Background *background;
    Program program;

    uint64_t given, to_drop; /* pieces */
    Counts reached;          /* by the walker */
    ARRAY(uint8_t) input;    /* that the walker was fed */
    bool input_ended, replays_input, replays_end;
} Tiered;

static void stay_in_tier(Tiered *tiered) {
    if (tiered->background)
        background_close(tiered->background);
    tiered->background = NULL;
    tiered->tier = TIER_FINAL;
    ARRAY_FREE(tiered->input);
}

static void move_to_compiled(Tiered *tiered, const Program *program) {
    tiered->program = *program;
    tiered->program.tables = tiered->table;
    Engine *compiled = machine_open(&tiered->program, 0, tiered->arguments, tiered->argument_count,
                                    &tiered->options);
    if (!compiled) {
        stay_in_tier(tiered);
        return;
    }
    tiered->reached = tiered->machine->counts(tiered->machine);
    tiered->machine->close(tiered->machine);
    tiered->machine = compiled;
    tiered->tier = TIER_FINAL;
    tiered->to_drop = tiered->given;
    tiered->replays_input = tiered->input.count != 0;
    tiered->replays_end = tiered->input_ended;
}

static void consider_moving(Tiered *tiered) {
    bool due = tiered->scheduled ? !tiered->turns_left-- : tiered->walked > compile_after;
    if (tiered->tier == TIER_WALKING && due) {
        tiered->background = background_start(tiered->table);
        tiered->tier = TIER_COMPILING;
    }
    bool waits =
        tiered->scheduled || (tiered->walked > wait_after && tiered->table->size <= SMALL_TERM);
    const Program *program = NULL;
    if (tiered->tier != TIER_COMPILING ||
        (tiered->background && !background_finish(tiered->background, waits, &program)))
        return;
    if (program)
        move_to_compiled(tiered, program);
    else
        stay_in_tier(tiered);
}

static EngineState replay_input(Tiered *tiered) {
    Engine *machine = tiered->machine;
    if (tiered->replays_input) {
        machine->feed(machine, tiered->input.items, tiered->input.count);
        tiered->replays_input = false;
        return ENGINE_PAUSED;
    }
    ARRAY_FREE(tiered->input);
    if (!tiered->replays_end)
        return ENGINE_NEEDS_INPUT;
    machine->feed(machine, NULL, 0);
    return ENGINE_PAUSED;
}

static EngineState tiered_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Tiered *tiered = (Tiered *)engine;
    if (tiered->tier != TIER_FINAL)
        consider_moving(tiered);
    if (tiered->tier != TIER_FINAL) {
        double start = watch_clock();
        EngineState state = tiered->machine->advance(tiered->machine, pieces, capacity, count);
        tiered->walked += watch_clock() - start;
        tiered->given += *count;
        return state;
    }
    EngineState state = tiered->machine->advance(tiered->machine, pieces, capacity, count);
    if (tiered->to_drop && pieces) {
        size_t dropped = *count < tiered->to_drop ? *count : (size_t)tiered->to_drop;
        memmove(pieces, pieces + dropped, (*count -= dropped) * sizeof *pieces);
        tiered->to_drop -= dropped;
    }
    return state == ENGINE_NEEDS_INPUT ? replay_input(tiered) : state;
}

static void tiered_feed(Engine *engine, const uint8_t *bytes, size_t size) {
    Tiered *tiered = (Tiered *)engine;
    tiered->machine->feed(tiered->machine, bytes, size);
    tiered->input_ended = !size;
    if (tiered->tier == TIER_FINAL || !size)
        return;
    size_t total = tiered->input.count + size;
    if (total > tiered->options.max_memory / 4 || !ARRAY_RESERVE(tiered->input, total)) {
        stay_in_tier(tiered);
        return;
    }
    memcpy(tiered->input.items + tiered->input.count, bytes, size);
    tiered->input.count = total;
}

/* They do not go back while the compiled machine catches up. */
static Counts tiered_counts(const Engine *engine) {
    const Tiered *tiered = (const Tiered *)engine;
    Counts counts = tiered->machine->counts(tiered->machine);
    uint64_t now = 0, before = 0;
    bool behind =
        counts_total(counts, &now) && (!counts_total(tiered->reached, &before) || now < before);
    return behind ? tiered->reached : counts;
}

static size_t tiered_memory(const Engine *engine) {
    const Tiered *tiered = (const Tiered *)engine;
    return tiered->machine->memory(tiered->machine) + tiered->input.count;
}

static void tiered_close(Engine *engine) {
    Tiered *tiered = (Tiered *)engine;
    tiered->machine->close(tiered->machine);
    stay_in_tier(tiered);
    free(tiered);
}

Engine *tiered_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                    const EngineOptions *options) {
    Tiered *tiered = malloc(sizeof *tiered);
    Engine *walker = tiered ? machine_open_table(table, arguments, argument_count, options) : NULL;
    if (!walker) {
        free(tiered);
        return NULL;
    }
    const char *after = getenv("LAMC_JIT_AFTER");
    *tiered = (Tiered){
        .engine = {tiered_advance, tiered_feed, tiered_counts, tiered_memory, tiered_close},
        .machine = walker,
        .table = table,
        .arguments = arguments,
        .argument_count = argument_count,
        .options = *options,
        .scheduled = after != NULL,
        .turns_left = after ? strtoul(after, NULL, 10) : 0};
    return &tiered->engine;
}
