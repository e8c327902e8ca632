/* The conclusions of compare, on results that are wrong in each of the ways that it looks for. */
#include "cli/compare/results_table.h"
#include "tests/support/tap.h"

#include <stdlib.h>
#include <string.h>

/* \f.(\x.f x) (\y.y), which takes 12 transitions */
enum { TERM_SIZE = 8 };
static const TrialResult right = {.outcome = OUTCOME_FINISHED,
                                  .counts = {1, 1, 2, 2, 2, 2, 1, 1, .overflow = false},
                                  .normal_form = {7, 3},
                                  .transitions = {9, 22}};

static TrialResult plain[3], traced[3];
static OptionalCount max_steps;

static void reset(void) {
    for (size_t i = 0; i < 3; i++)
        plain[i] = traced[i] = right;
    max_steps.given = false;
}

static void expect(Status expected, const char *shown, const char *description) {
    static const ComparedEngine engine = {.name = "engine"};
    ResultsRow rows[3];
    for (size_t i = 0; i < 3; i++)
        rows[i] = (ResultsRow){&engine, &plain[i], &traced[i]};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        abort();
    Status status = results_table_show(out, rows, 3, TERM_SIZE, max_steps);
    fclose(out);
    if (!tap_ok(status == expected && strstr(text, shown), "%s", description))
        tap_note("status %d after %s", (int)status, text);
    free(text);
    reset();
}

static void test_differences(void) {
    plain[2].normal_form.hash++;
    expect(STATUS_NO, "DIFFERENT normal form", "another normal form");
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        ++*counts_field(&plain[1].counts, kind);
        expect(STATUS_NO, "DIFFERENT counts", count_names[kind]);
    }
    plain[1].counts.overflow = true;
    expect(STATUS_NO, "DIFFERENT counts", "an overflow in one engine");
    traced[1].transitions.hash++;
    expect(STATUS_NO, "DIFFERENT order", "another order");
    plain[1].outcome = OUTCOME_FAILED;
    expect(STATUS_NO, "FAILED", "a crash");
    plain[0].counts.c1 = plain[1].counts.c1 = plain[2].counts.c1 = 12;
    expect(STATUS_NO, "= 17 > (1+e)*|t| = 16", "all break the first bound");
    plain[0].counts.c5 = plain[1].counts.c5 = plain[2].counts.c5 = 10;
    expect(STATUS_NO, "= 13 > 2*(c1+c2+c3) = 12", "all break the second bound");
    max_steps = (OptionalCount){true, 12};
    plain[2].outcome = OUTCOME_OUT_OF_STEPS;
    expect(STATUS_NO, "WRONG about --max-steps", "a stop within the limit");
    max_steps = (OptionalCount){true, 11};
    expect(STATUS_NO, "WRONG about --max-steps", "no stop past the limit");
}

static void test_limits(void) {
    plain[0] = traced[0] = (TrialResult){.outcome = OUTCOME_OUT_OF_TIME};
    expect(STATUS_OK, "The 2 engines that finished agree", "the interpreter runs out of time");
    plain[0] = plain[1] = (TrialResult){.outcome = OUTCOME_OUT_OF_MEMORY};
    expect(STATUS_LIMIT, "Too few", "only one finishes");
    for (size_t i = 0; i < 3; i++) {
        plain[i].counts.overflow = true;
        plain[i].counts.e = i;
    }
    expect(STATUS_OK, "bounds: not checked", "counts that have overflowed are not compared");
    plain[0].counts.e = plain[1].counts.e = plain[2].counts.e = UINT64_MAX / 2;
    expect(STATUS_OK, ">= 18446744073709551615", "a bound past 64 bits does not wrap");
}

int main(void) {
    reset();
    expect(STATUS_OK, "All 3 engines agree", "all is well");
    test_differences();
    test_limits();
    return tap_done();
}
