/* The machine and summaries in turns, as one engine. Both find the same pieces, so each piece is
 * handed on from whichever finds it first. */
#include "summary/engine/state.h"

/* What summaries may hold once it is clear that the machine needs them. */
static const size_t leading_memory = (size_t)1 << 30;

typedef enum {
    RIVAL_IDLE, /* the machine has not paused yet */
    RIVAL_RACING,
    RIVAL_CROWDED, /* has made way for the machine's memory, and waits for it to fail */
    RIVAL_GONE,
    RIVAL_WON
} Rival;

/* What only a run that outlasts its first turn needs. */
typedef struct {
    Engine *summary; /* NULL until its first turn */
    Pace pace;
    uint64_t machine_found, summary_found; /* pieces */
    Outcome machine_end;                   /* these two once the machine is closed */
    Counts machine_counts;
    Question counting; /* for --exact */
} Contest;

typedef struct {
    Engine engine;
    Engine *machine; /* NULL once summaries go on alone */
    Subject subject;
    EngineOptions options;
    double portion;
    Rival rival;
    uint64_t given;  /* pieces */
    Contest contest; /* set up when the rival leaves RIVAL_IDLE */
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

static void drop_summary(Race *race, Rival rival) {
    Contest *contest = &race->contest;
    if (contest->summary)
        contest->summary->close(contest->summary);
    contest->summary = NULL;
    contest->summary_found = 0;
    contest->pace.turns = 0;
    race->rival = rival;
}

static void drop_machine(Race *race, Outcome state) {
    race->contest.machine_end = state;
    race->contest.machine_counts = race->machine->counts(race->machine);
    race->machine->close(race->machine);
    race->machine = NULL;
    race->rival = RIVAL_RACING;
}

static bool is_counting(const Race *race) {
    return race->contest.machine_end == OUTCOME_FINISHED;
}

static Standing standing(const Race *race) {
    const Contest *contest = &race->contest;
    if (contest->summary_found > contest->machine_found)
        return STANDING_LEADING;
    return contest->summary ? summary_standing((const Summary *)contest->summary) : STANDING_BEHIND;
}

static bool summary_leads(const Race *race) {
    return standing(race) == STANDING_LEADING;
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
    Contest *contest = &race->contest;
    const EngineOptions *options = &race->options;
    if (!contest->summary)
        contest->summary = summary_open(&race->subject, options);
    Outcome state = OUTCOME_OUT_OF_MEMORY;
    bool needed = is_counting(race) || summary_leads(race);
    *count = 0;
    if (contest->summary && (needed || !pace_is_spent(&contest->pace))) {
        ((Summary *)contest->summary)->store.supply.cap = summary_cap(race);
        state = pace_advance(&contest->pace, contest->summary, pieces, capacity, count);
        keep_new_pieces(race, &contest->summary_found, pieces, count);
    }
    /* A limit within its reach is left to the machine, lest the counts there depend on timing. */
    if (state == OUTCOME_FINISHED ||
        (state == OUTCOME_OUT_OF_STEPS && options->max_steps > WITHIN_REACH)) {
        race->rival = RIVAL_WON;
        return state;
    }
    if (state == OUTCOME_RUNNING)
        return state;
    drop_summary(race, RIVAL_GONE);
    return race->machine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
}

/* When the two no longer fit, the one that is behind makes way. */
static void share_memory(Race *race) {
    size_t held = memory_of(race->contest.summary);
    if (!held || held + memory_of(race->machine) <= race->options.max_memory)
        return;
    if (summary_leads(race))
        drop_machine(race, OUTCOME_OUT_OF_MEMORY);
    else
        drop_summary(race, RIVAL_CROWDED);
}

static bool needs_digits(const Race *race) {
    return race->options.summaries.exact && race->machine->counts(race->machine).overflow;
}

static Outcome machine_turn(Race *race, Piece *pieces, size_t capacity, size_t *count) {
    Outcome state = race->machine->advance(race->machine, pieces, capacity, count);
    if (race->rival == RIVAL_IDLE) {
        if (state == OUTCOME_FINISHED && !needs_digits(race))
            return state;
        race->contest = (Contest){.pace.portion = race->portion};
        race->given = 0;
        race->rival = RIVAL_RACING;
    }
    keep_new_pieces(race, &race->contest.machine_found, pieces, count);

    if (state == OUTCOME_RUNNING) {
        share_memory(race);
    } else if (state == OUTCOME_OUT_OF_MEMORY && race->rival != RIVAL_GONE) {
        drop_machine(race, state);
    } else if (state == OUTCOME_FINISHED && needs_digits(race)) {
        drop_summary(race, RIVAL_RACING);
        drop_machine(race, state);
        race->contest.counting.goal = GOAL_SIZE;
        race->options.question = &race->contest.counting;
    } else {
        return state;
    }
    return OUTCOME_RUNNING;
}

static Outcome race_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Race *race = (Race *)engine;
    if (race->rival == RIVAL_RACING &&
        (!race->machine || pace_is_due(&race->contest.pace, standing(race))))
        return summary_turn(race, pieces, capacity, count);
    return machine_turn(race, pieces, capacity, count);
}

static Counts race_counts(const Engine *engine) {
    const Race *race = (const Race *)engine;
    const Engine *counter = race->rival == RIVAL_WON ? race->contest.summary : race->machine;
    return counter ? counter->counts(counter) : race->contest.machine_counts;
}

static size_t race_memory(const Engine *engine) {
    const Race *race = (const Race *)engine;
    return memory_of(race->machine ? race->machine : race->contest.summary);
}

static void race_close(Engine *engine) {
    Race *race = (Race *)engine;
    if (race->rival != RIVAL_IDLE)
        drop_summary(race, RIVAL_GONE);
    if (race->machine)
        race->machine->close(race->machine);
    free(race);
}

Engine *race_open(Engine *machine, const Subject *subject, const EngineOptions *options,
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
    race->rival = RIVAL_IDLE;
    return &race->engine;
}
