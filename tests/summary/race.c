/* How the race divides memory, against a machine whose size and progress the test decides. */
#include "summary/race.h"
#include "frontend/read.h"
#include "tests/support/tap.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>

enum { MIB = 1 << 20, SMALL = 0, HEAVY, HOPELESS, TOWER, TERMS };

/* HEAVY needs about 12 MiB, and TOWER about 3. HOPELESS has a size of 2^40 bits. */
static const char text[] = "3 3 3; 2000 2; \\y.40 2 (\\x.y x x) y; 1000 2 (\\x.x) (\\x.x)";
static Terms terms;

static size_t forks, reopenings, machine_memory;
static bool fork_fails, machine_overflows;

int __real_fork(void); /* NOLINT(bugprone-reserved-identifier): the linker chooses the name */
int __wrap_fork(void); /* NOLINT(bugprone-reserved-identifier): likewise */
int __wrap_fork(void) {
    forks++;
    errno = EAGAIN;
    return fork_fails ? -1 : __real_fork();
}

/* The machine never ends, unless it has been opened again. */
static Outcome stuck_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    (void)engine, (void)pieces, (void)capacity;
    *count = 0;
    return reopenings ? OUTCOME_FINISHED : OUTCOME_RUNNING;
}

static Counts stuck_counts(const Engine *engine) {
    (void)engine;
    return (Counts){.overflow = machine_overflows};
}

static size_t stuck_memory(const Engine *engine) {
    (void)engine;
    return machine_memory;
}

static void stuck_close(Engine *engine) {
    (void)engine;
}

static Engine stuck = {stuck_advance, NULL, stuck_counts, stuck_memory, stuck_close};

static Engine *reopen(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                      const EngineOptions *options) {
    (void)table, (void)arguments, (void)argument_count, (void)options;
    reopenings++;
    return &stuck;
}

typedef enum { WON_BY_SUMMARIES, WON_BY_MACHINE, LOST } Winner;

static bool memory_is_share;

static Winner race(size_t term, RaceSetup setup, size_t max_memory) {
    forks = reopenings = 0;
    setup.reopen = reopen;
    ResultRequest request = {.goal = GOAL_SIZE};
    const EngineOptions options = {
        .max_memory = max_memory, .memory_is_share = memory_is_share, .request = &request};
    Engine *engine = race_open(&setup, &(AppliedTerm){.table = &terms.tables[term]}, &options);
    Outcome state = OUTCOME_RUNNING;
    for (size_t count = 0; state == OUTCOME_RUNNING;)
        state = engine->advance(engine, NULL, 64, &count);
    engine->close(engine);
    return state != OUTCOME_FINISHED ? LOST : request.answered ? WON_BY_SUMMARIES : WON_BY_MACHINE;
}

int main(void) {
    if (read_text("<test>", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK ||
        terms.count != TERMS)
        return 1;
    const RaceSetup alone = {.portion = 1}, beside = {&stuck, .portion = 1};
    const size_t cap = (size_t)32 * MIB;

    tap_ok(race(SMALL, alone, cap) == WON_BY_SUMMARIES && forks == 0, "a small term has no child");
    tap_ok(race(HEAVY, alone, cap) == WON_BY_SUMMARIES && forks == 1, "a larger one has one");
    tap_ok(race(HOPELESS, alone, cap) == LOST && forks == 1, "all the memory is tried once");
    tap_ok(race(HEAVY, beside, cap) == WON_BY_SUMMARIES && forks == 1, "beside a small machine");

    machine_memory = cap - (size_t)2 * MIB;
    tap_ok(race(HEAVY, beside, cap) == WON_BY_SUMMARIES && forks == 2 && reopenings == 0,
           "a large machine makes room for summaries that lead");
    tap_ok(race(HOPELESS, beside, cap) == WON_BY_MACHINE && reopenings == 1,
           "and is started again if they fail");
    memory_is_share = true;
    tap_ok(race(HEAVY, beside, cap) == LOST, "a worker gives the term back instead");
    memory_is_share = false;

    machine_memory = 0;
    machine_overflows = true;
    tap_ok(race(TOWER, (RaceSetup){&stuck, .portion = 1. / 48}, cap) == WON_BY_SUMMARIES &&
               forks > 1,
           "summaries that never lead get more memory in the end");

    machine_overflows = false;
    fork_fails = true;
    tap_ok(race(SMALL, beside, cap) == WON_BY_SUMMARIES && forks == 1 &&
               race(HEAVY, alone, cap) == WON_BY_SUMMARIES && forks == 1,
           "summaries work where no process can be started");
    tap_ok(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD, "every child has been waited for");
    terms_free(&terms);
    return tap_done();
}
