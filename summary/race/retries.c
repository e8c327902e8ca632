/* The schedule of attempts; retries.h explains it. */
#include "summary/race/retries.h"

#include "base/os/clock.h"

#include <math.h>

enum {
    FIRST_ALLOWANCE = 48 << 20,
    MEMORY_WITHOUT_CHILD = 1 << 20,
    RETRY_DELAY_FACTOR = 8,
    WAIT_MILLISECONDS = 10
};

static const double first_delay = 0.002;

void retries_start(Retries *retries, const SummaryJob *job, double portion) {
    *retries = (Retries){.job = *job, .allowance = (size_t)(FIRST_ALLOWANCE * portion)};
}

void retries_stop(Retries *retries) {
    attempt_close(retries->attempt);
    retries->attempt = NULL;
}

static bool attempt_is_due(Retries *retries) {
    double now = clock_seconds();
    if (retries->began == 0) {
        retries->began = now;
        retries->next_start = now + first_delay;
    }
    return now >= retries->next_start;
}

static Attempt *next_attempt(Retries *retries, const MachineProgress *machine) {
    size_t most = retries->job.options.max_memory;
    bool first = !retries->tried;
    retries->tried = true;
    if (first && !machine)
        return attempt_start_here(&retries->job,
                                  most < MEMORY_WITHOUT_CHILD ? most : MEMORY_WITHOUT_CHILD);
    return attempt_start(&retries->job, retries->allowance, machine);
}

static Outcome note_shortage(Retries *retries, const MachineProgress *machine) {
    size_t most = retries->job.options.max_memory;
    retries->failure =
        retries->attempt ? attempt_status(retries->attempt) : (AttemptStatus){.cap = most};
    retries->failure.counts.digits = NULL;
    retries_stop(retries);
    if (!machine) {
        retries->hopeless = retries->failure.cap == most;
        return retries->hopeless ? OUTCOME_OUT_OF_MEMORY : OUTCOME_RUNNING;
    }
    if (retries->failure.leads || retries->failure.cap != retries->allowance) {
        retries->next_start = INFINITY;
        return OUTCOME_OUT_OF_MEMORY;
    }
    retries->allowance *= 2;
    retries->next_start = retries->began + RETRY_DELAY_FACTOR * (clock_seconds() - retries->began);
    return OUTCOME_RUNNING;
}

Outcome retries_advance(Retries *retries, const MachineProgress *machine, bool waits, Piece *pieces,
                        size_t capacity, size_t *count) {
    *count = 0;
    if (retries->hopeless)
        return machine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
    if (!retries->attempt) {
        if (machine && !attempt_is_due(retries))
            return OUTCOME_RUNNING;
        retries->attempt = next_attempt(retries, machine);
        if (!retries->attempt)
            return note_shortage(retries, machine);
    }
    Outcome state = attempt_advance(retries->attempt, machine, waits ? WAIT_MILLISECONDS : 0,
                                    pieces, capacity, count);
    retries->found = attempt_found(retries->attempt);
    /* A limit on steps that the machine can reach is left to the machine. Otherwise the counts
     * shown at that limit would depend on timing. */
    if (state == OUTCOME_OUT_OF_STEPS && machine &&
        retries->job.options.max_steps <= MACHINE_REACH) {
        retries_stop(retries);
        retries->next_start = INFINITY;
        return OUTCOME_RUNNING;
    }
    if (state != OUTCOME_OUT_OF_MEMORY)
        return state;
    /* A request to stop ends an attempt in the same way, and the caller is about to see it. */
    bool (*stopped)(void) = retries->job.subjects[0].stopped;
    state = note_shortage(retries, machine);
    return stopped && stopped() ? OUTCOME_RUNNING : state;
}
