/* When to test a running term for a loop. Under --loops that goes by the engine's turns and not by
 * the clock, so that a verdict is the same from run to run. */
#include "driver/loop_watch.h"

#include "base/os/watch.h"
#include "base/report.h"

/* A turn that is cut short by a full buffer of pieces counts as 1, and any other as this. */
enum { LOOP_FULL_TURN = 128, LOOP_MANY_PIECES = 512 };

/* Each test costs a fraction of what the run has cost so far. */
static const struct {
    uint64_t effort;
    size_t fuel;
} loop_tests[] = {{0, 40000}, {4 * LOOP_FULL_TURN, 400000}, {64 * LOOP_FULL_TURN, 4000000}};
enum { LOOP_TESTS = sizeof loop_tests / sizeof *loop_tests };

static const double loop_patience_seconds = 1;

static void loop_watch_test(LoopWatch *watch, size_t memory) {
    size_t fuel = loop_tests[watch->tests++].fuel, most = memory / LOOP_BYTES_PER_FUEL;
    watch->test(watch->tables, watch->table_count, fuel < most ? fuel : most, &watch->loop);
    if (watch->loop.kind != LOOP_UNKNOWN)
        watch->tests = LOOP_TESTS;
}

static bool loop_watch_decide(LoopWatch *watch) {
    LoopKind kind = watch->loop.kind;
    if (watch->asked || watch->prints_at_end)
        watch->proved = kind == LOOP_ENDLESS || kind == LOOP_SILENT;
    else
        watch->proved = kind == LOOP_SILENT && watch->pieces >= watch->loop.pieces;
    return watch->proved;
}

bool loop_watch_start(LoopWatch *watch, size_t memory) {
    if (!watch->test || !watch->asked)
        return false;
    loop_watch_test(watch, memory);
    return loop_watch_decide(watch);
}

bool loop_watch_pause(LoopWatch *watch, size_t new_pieces, size_t memory) {
    if (!watch->test)
        return false;
    watch->pieces += new_pieces;
    watch->effort += new_pieces >= LOOP_MANY_PIECES ? 1 : LOOP_FULL_TURN;
    if (watch->tests < LOOP_TESTS && watch->asked) {
        if (watch->effort >= loop_tests[watch->tests].effort)
            loop_watch_test(watch, memory);
    } else if (watch->tests < LOOP_TESTS) {
        double now = watch_clock();
        if (watch->began == 0)
            watch->began = now;
        if (now - watch->began >= loop_patience_seconds) {
            watch->tests = LOOP_TESTS - 1;
            loop_watch_test(watch, memory);
        }
    }
    return loop_watch_decide(watch);
}

/* A fast engine may reach its limit in fewer turns than the second test waits for. */
bool loop_watch_limit(LoopWatch *watch, size_t memory) {
    return watch->tests == 1 && loop_watch_start(watch, memory);
}

Status loop_watch_report(const LoopWatch *watch) {
    return report_failure(STATUS_LIMIT, "the term loops, and has no normal form: %s comes back",
                          watch->loop.redex);
}
