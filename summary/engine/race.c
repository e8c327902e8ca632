/* The machine and summaries find the same pieces in the same order. So the race counts the pieces
 * of each, and hands a piece on from whichever finds it first. */
#include "summary/race.h"

#include "summary/engine/summary_state.h"

/* What summaries may hold once it is clear that the machine needs them. */
static const size_t leading_memory = (size_t)1 << 30;

typedef enum {
    RACE_NOT_STARTED, /* the machine has not paused yet */
    RACE_RUNNING,
    RACE_SUSPENDED, /* summaries have freed their memory, and restart if the machine runs out */
    RACE_ABANDONED,
    RACE_WON
} RaceState;

/* The part of a race that is needed only if the machine does not finish in its first turn. */
typedef struct {
    Engine *summary; /* NULL until its first turn */
    TimeShare share;
    uint64_t machine_found, summary_found; /* how many pieces each has found */
    Outcome machine_end;                   /* how the machine ended, once it is closed */
    Counts machine_counts;
    ResultRequest counting; /* what summaries are asked when only --exact needs them */
} RaceProgress;

typedef struct {
    Engine engine;
    Engine *machine; /* NULL once summaries go on alone */
    AppliedTerm subject;
    EngineOptions options;
    double portion;
    RaceState state;
    uint64_t given;        /* how many pieces have been handed on */
    RaceProgress progress; /* not set while the state is RACE_NOT_STARTED */
} Race;

/* Keeps those of the pieces that the other engine has not given yet. */
static void keep_new_pieces(Race *race, uint64_t *found, Piece *pieces, size_t *count) {
    *found += *count;
    size_t fresh = *found > race->given ? (size_t)(*found - race->given) : 0;
    if (fresh && fresh < *count)
        memmove(pieces, pieces + (*count - fresh), fresh * sizeof *pieces);
    race->given += fresh;
    *count = fresh;
}

static void drop_summary(Race *race, RaceState state) {
    RaceProgress *progress = &race->progress;
    if (progress->summary)
        progress->summary->close(progress->summary);
    progress->summary = NULL;
    progress->summary_found = 0;
    progress->share.turns = 0;
    race->state = state;
}

static void drop_machine(Race *race, Outcome outcome) {
    race->progress.machine_end = outcome;
    race->progress.machine_counts = race->machine->counts(race->machine);
    race->machine->close(race->machine);
    race->machine = NULL;
    race->state = RACE_RUNNING;
}

/* Whether the machine has finished, and summaries run only for the digits of its counts. */
static bool is_counting(const Race *race) {
    return race->progress.machine_end == OUTCOME_FINISHED;
}

static SummaryPriority priority(const Race *race) {
    const RaceProgress *progress = &race->progress;
    if (progress->summary_found > progress->machine_found)
        return PRIORITY_LEADING;
    return progress->summary ? summary_priority((const Summary *)progress->summary)
                             : PRIORITY_BEHIND;
}

static bool summary_leads(const Race *race) {
    return priority(race) == PRIORITY_LEADING;
}

static size_t summary_cap(const Race *race) {
    size_t most = race->options.max_memory;
    size_t wanted =
        summary_leads(race) ? leading_memory : (size_t)(SUMMARY_SPARE_MEMORY * race->portion);
    return is_counting(race) || most < wanted ? most : wanted;
}

static size_t memory_of(const Engine *engine) {
    return engine ? engine->memory(engine) : 0;
}

static Outcome summary_turn(Race *race, Piece *pieces, size_t capacity, size_t *count) {
    RaceProgress *progress = &race->progress;
    const EngineOptions *options = &race->options;
    if (!progress->summary)
        progress->summary = summary_open(&race->subject, options);
    Outcome outcome = OUTCOME_OUT_OF_MEMORY;
    bool needed = is_counting(race) || summary_leads(race);
    *count = 0;
    if (progress->summary && (needed || !time_share_is_used_up(&progress->share))) {
        ((Summary *)progress->summary)->heap.space.pool.budget.cap = summary_cap(race);
        outcome = time_share_advance(&progress->share, progress->summary, pieces, capacity, count);
        keep_new_pieces(race, &progress->summary_found, pieces, count);
    }
    /* A limit on steps that the machine can reach is left to the machine. Otherwise the counts
     * shown at that limit would depend on timing. */
    if (outcome == OUTCOME_FINISHED ||
        (outcome == OUTCOME_OUT_OF_STEPS && options->max_steps > MACHINE_REACH)) {
        race->state = RACE_WON;
        return outcome;
    }
    if (outcome == OUTCOME_RUNNING)
        return outcome;
    drop_summary(race, RACE_ABANDONED);
    return race->machine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
}

/* When the two no longer fit in max_memory together, the one that is behind is closed. */
static void share_memory(Race *race) {
    size_t held = memory_of(race->progress.summary);
    if (!held || held + memory_of(race->machine) <= race->options.max_memory)
        return;
    if (summary_leads(race))
        drop_machine(race, OUTCOME_OUT_OF_MEMORY);
    else
        drop_summary(race, RACE_SUSPENDED);
}

static bool needs_digits(const Race *race) {
    return race->options.summaries.exact && race->machine->counts(race->machine).overflow;
}

static Outcome machine_turn(Race *race, Piece *pieces, size_t capacity, size_t *count) {
    Outcome outcome = race->machine->advance(race->machine, pieces, capacity, count);
    if (race->state == RACE_NOT_STARTED) {
        if (outcome == OUTCOME_FINISHED && !needs_digits(race))
            return outcome;
        race->progress = (RaceProgress){.share.portion = race->portion};
        race->given = 0;
        race->state = RACE_RUNNING;
    }
    keep_new_pieces(race, &race->progress.machine_found, pieces, count);

    if (outcome == OUTCOME_RUNNING) {
        share_memory(race);
    } else if (outcome == OUTCOME_OUT_OF_MEMORY && race->state != RACE_ABANDONED) {
        drop_machine(race, outcome);
    } else if (outcome == OUTCOME_FINISHED && needs_digits(race)) {
        drop_summary(race, RACE_RUNNING);
        drop_machine(race, outcome);
        race->progress.counting.goal = GOAL_SIZE;
        race->options.request = &race->progress.counting;
    } else {
        return outcome;
    }
    return OUTCOME_RUNNING;
}

static Outcome race_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Race *race = (Race *)engine;
    if (race->state == RACE_RUNNING &&
        (!race->machine || time_share_is_due(&race->progress.share, priority(race))))
        return summary_turn(race, pieces, capacity, count);
    return machine_turn(race, pieces, capacity, count);
}

static Counts race_counts(const Engine *engine) {
    const Race *race = (const Race *)engine;
    const Engine *counter = race->state == RACE_WON ? race->progress.summary : race->machine;
    return counter ? counter->counts(counter) : race->progress.machine_counts;
}

static size_t race_memory(const Engine *engine) {
    const Race *race = (const Race *)engine;
    return memory_of(race->machine ? race->machine : race->progress.summary);
}

static void race_close(Engine *engine) {
    Race *race = (Race *)engine;
    if (race->state != RACE_NOT_STARTED)
        drop_summary(race, RACE_ABANDONED);
    if (race->machine)
        race->machine->close(race->machine);
    free(race);
}

Engine *race_open(Engine *machine, const AppliedTerm *subject, const EngineOptions *options,
                  double portion) {
    Race *race = malloc(sizeof *race);
    if (!race) {
        machine->close(machine);
        return NULL;
    }
    race->engine = (Engine){
        .advance = race_advance, .counts = race_counts, .memory = race_memory, .close = race_close};
    race->machine = machine;
    race->subject = *subject;
    race->options = *options;
    race->portion = portion;
    race->state = RACE_NOT_STARTED;
    return &race->engine;
}
