/* Under --loops the tests are scheduled by the engine's turns and not by the clock, so that the
 * result is the same from run to run. */
#include "driver/loop_check.h"

#include "base/os/clock.h"
#include "base/report.h"

/* A turn that finds many pieces ends early, when their buffer is full, and so adds only 1 to the
 * effort. Any other turn adds LOOP_FULL_TURN. */
enum { LOOP_FULL_TURN = 128, LOOP_MANY_PIECES = 512 };

/* The effort after which each test is made, and its fuel. A later test costs only a fraction of
 * what the run has cost by then. */
static const struct {
    uint64_t effort;
    size_t fuel;
} loop_tests[] = {{0, 40000}, {4 * LOOP_FULL_TURN, 400000}, {64 * LOOP_FULL_TURN, 4000000}};
enum { LOOP_TESTS = sizeof loop_tests / sizeof *loop_tests };

static const double loop_wait_seconds = 1;

static void loop_check_test(LoopCheck *check, size_t memory) {
    size_t fuel = loop_tests[check->tests++].fuel, most = memory / LOOP_BYTES_PER_FUEL;
    check->test(check->tables, check->table_count, fuel < most ? fuel : most, &check->loop);
    if (check->loop.kind != LOOP_UNKNOWN)
        check->tests = LOOP_TESTS;
}

static bool loop_check_decide(LoopCheck *check) {
    LoopKind kind = check->loop.kind;
    if (check->asked || check->prints_at_end)
        check->proved = kind == LOOP_ENDLESS || kind == LOOP_SILENT;
    else
        check->proved = kind == LOOP_SILENT && check->pieces >= check->loop.pieces;
    return check->proved;
}

bool loop_check_start(LoopCheck *check, size_t memory) {
    if (!check->test || !check->asked)
        return false;
    loop_check_test(check, memory);
    return loop_check_decide(check);
}

bool loop_check_pause(LoopCheck *check, size_t new_pieces, size_t memory) {
    if (!check->test)
        return false;
    check->pieces += new_pieces;
    check->effort += new_pieces >= LOOP_MANY_PIECES ? 1 : LOOP_FULL_TURN;
    if (check->tests < LOOP_TESTS && check->asked) {
        if (check->effort >= loop_tests[check->tests].effort)
            loop_check_test(check, memory);
    } else if (check->tests < LOOP_TESTS) {
        double now = clock_seconds();
        if (check->began == 0)
            check->began = now;
        if (now - check->began >= loop_wait_seconds) {
            check->tests = LOOP_TESTS - 1;
            loop_check_test(check, memory);
        }
    }
    return loop_check_decide(check);
}

/* A fast engine may reach its limit in fewer turns than the second test waits for. */
bool loop_check_limit(LoopCheck *check, size_t memory) {
    return check->tests == 1 && loop_check_start(check, memory);
}

Status loop_check_report(const LoopCheck *check) {
    return report_failure(STATUS_LIMIT, "the term loops, and has no normal form: %s comes back",
                          check->loop.redex);
}
