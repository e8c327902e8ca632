/* The machine and summaries find the same pieces in the same order. So the race counts the pieces
 * of each, and hands a piece on from whichever finds it first.
 *
 * Neither is given up for the sake of the other. If the machine runs out of memory, summaries get
 * all of it. If summaries lead and need the machine's memory, the machine is closed, and is started
 * again if they fail even so. */
#include "summary/race.h"

#include "base/os/clock.h"
#include "summary/race/retries.h"

#include <stdlib.h>
#include <string.h>

/* Asking the child for news is a system call, so the machine runs at least this long in between. */
static const double poll_seconds = 0.001;

/* A machine that gives few pieces waits for this many batches from summaries, if they are ready. */
enum { BATCHES_PER_POLL = 64 };

typedef struct {
    Engine engine;
    RaceSetup setup; /* its machine is NULL while summaries go on alone */
    Retries retries;
    ResultRequest counting; /* what summaries are asked when only --exact needs them */

    uint64_t given, machine_found; /* pieces */
    Counts machine_counts;         /* when it was closed */
    bool had_machine, machine_suspended, summaries_won;
    unsigned batches_left; /* before the machine's next turn */
    double polled_at;
} Race;

/* Keeps those of the pieces that the other engine has not given yet. `found` includes them all. */
static void keep_new_pieces(Race *race, uint64_t found, Piece *pieces, size_t *count) {
    size_t fresh = *count && found > race->given ? (size_t)(found - race->given) : 0;
    if (pieces && fresh && fresh < *count)
        memmove(pieces, pieces + (*count - fresh), fresh * sizeof *pieces);
    race->given += fresh;
    *count = fresh;
}

static void close_machine(Race *race) {
    Engine *machine = race->setup.machine;
    race->machine_counts = machine->counts(machine);
    machine->close(machine);
    race->setup.machine = NULL;
}

static bool reopen_machine(Race *race) {
    const SummaryJob *job = &race->retries.job;
    const AppliedTerm *subject = job->subjects;
    race->machine_suspended = false;
    race->machine_found = 0;
    race->setup.machine = race->setup.reopen(subject->table, subject->arguments,
                                             subject->argument_count, &job->options);
    return race->setup.machine != NULL;
}

static Outcome on_summaries_out_of_memory(Race *race) {
    const Engine *machine = race->setup.machine;
    /* The machine could go on, but the term is about to be run again with more memory. */
    if (race->retries.job.options.memory_is_share)
        return OUTCOME_OUT_OF_MEMORY;
    if (!machine)
        return race->machine_suspended && reopen_machine(race) ? OUTCOME_RUNNING
                                                               : OUTCOME_OUT_OF_MEMORY;
    /* A small machine is not worth closing: summaries have had nearly all of the memory. */
    if (race->retries.failure.leads &&
        machine->memory(machine) > race->retries.job.options.max_memory / 8) {
        close_machine(race);
        race->machine_suspended = true;
    }
    return OUTCOME_RUNNING;
}

static Outcome summary_turn(Race *race, Piece *pieces, size_t capacity, size_t *count) {
    const Engine *machine = race->setup.machine;
    MachineProgress progress = {.pieces = race->machine_found};
    if (machine) {
        progress.memory = machine->memory(machine);
        if (!counts_total(machine->counts(machine), &progress.steps))
            progress.steps = UINT64_MAX;
    }
    Outcome outcome = retries_advance(&race->retries, machine ? &progress : NULL, !machine, pieces,
                                      capacity, count);
    race->batches_left = *count && race->batches_left ? race->batches_left - 1 : 0;
    keep_new_pieces(race, race->retries.found, pieces, count);
    race->summaries_won = outcome == OUTCOME_FINISHED || outcome == OUTCOME_OUT_OF_STEPS;
    return outcome == OUTCOME_OUT_OF_MEMORY ? on_summaries_out_of_memory(race) : outcome;
}

/* The machine has finished, and summaries run again only for the digits of its counts. */
static void start_counting(Race *race) {
    SummaryJob job = race->retries.job;
    race->counting.goal = GOAL_SIZE;
    job.options.request = &race->counting;
    retries_stop(&race->retries);
    retries_start(&race->retries, &job, 1);
}

static Outcome machine_turn(Race *race, Piece *pieces, size_t capacity, size_t *count) {
    Engine *machine = race->setup.machine;
    Outcome outcome = machine->advance(machine, pieces, capacity, count);
    bool is_flowing = *count >= capacity / 2;
    race->machine_found += *count;
    keep_new_pieces(race, race->machine_found, pieces, count);

    if (outcome == OUTCOME_RUNNING) {
        double now = clock_seconds();
        if (now - race->polled_at > poll_seconds) {
            race->polled_at = now;
            race->batches_left = is_flowing ? 1 : BATCHES_PER_POLL;
        }
        return outcome;
    }
    if (outcome == OUTCOME_FINISHED && race->retries.job.options.summaries.exact &&
        machine->counts(machine).overflow) {
        start_counting(race);
    } else if (outcome != OUTCOME_OUT_OF_MEMORY) {
        retries_stop(&race->retries);
        return outcome;
    }
    close_machine(race);
    return OUTCOME_RUNNING;
}

static Outcome race_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Race *race = (Race *)engine;
    if (!race->setup.machine || race->batches_left)
        return summary_turn(race, pieces, capacity, count);
    return machine_turn(race, pieces, capacity, count);
}

static Counts race_counts(const Engine *engine) {
    const Race *race = (const Race *)engine;
    const Engine *machine = race->setup.machine;
    if (race->had_machine && !race->summaries_won)
        return machine ? machine->counts(machine) : race->machine_counts;
    return race->retries.attempt ? attempt_status(race->retries.attempt).counts
                                 : race->retries.failure.counts;
}

/* An attempt beside the machine is left out, because it gives way when memory is short. */
static size_t race_memory(const Engine *engine) {
    const Race *race = (const Race *)engine;
    if (race->setup.machine)
        return race->setup.machine->memory(race->setup.machine);
    return race->retries.attempt ? attempt_memory(race->retries.attempt) : 0;
}

static void race_close(Engine *engine) {
    Race *race = (Race *)engine;
    retries_stop(&race->retries);
    if (race->setup.machine)
        race->setup.machine->close(race->setup.machine);
    free(race);
}

Engine *race_open(const RaceSetup *setup, const AppliedTerm *subject,
                  const EngineOptions *options) {
    Race *race = malloc(sizeof *race);
    if (!race) {
        if (setup->machine)
            setup->machine->close(setup->machine);
        return NULL;
    }
    *race = (Race){.engine = {.advance = race_advance,
                              .counts = race_counts,
                              .memory = race_memory,
                              .close = race_close},
                   .setup = *setup,
                   .had_machine = setup->machine != NULL};
    retries_start(&race->retries, &(SummaryJob){summary_open, {*subject}, *options},
                  setup->portion);
    return &race->engine;
}
