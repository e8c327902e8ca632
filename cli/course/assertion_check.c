/* Comparing builds no normal form, so the sides of an assertion that fails are run again, for their
 * values. */
#include "cli/course/assertion_check.h"

#include "base/figure.h"
#include "base/os/clock.h"
#include "base/os/stop.h"
#include "base/unicode.h"
#include "cli/engines.h"
#include "cli/equal/side_by_side.h"
#include "driver/normalizer.h"
#include "reference/loops.h"

#include <inttypes.h>

/* To show its value, a side may take this much longer than the comparison did. */
static const double showing_seconds = 1;

/* Says why a run has no result. */
static void describe_stop(const EngineRun *run, const Limits *limits, double seconds,
                          AssertionSide *side) {
    char *text = side->text;
    size_t room = sizeof side->text;
    if (run->loops.proved)
        snprintf(text, room, "it loops, and has no normal form: %s comes back",
                 run->loops.loop.redex);
    else if (stop_requested())
        snprintf(text, room, "out of time after %.3g s", seconds);
    else if (run->state == OUTCOME_OUT_OF_STEPS)
        snprintf(text, room, "out of steps: the limit is %" PRIu64, limits->max_steps.value);
    else
        snprintf(text, room, "out of memory: the limit is %s",
                 figure_of_bytes(limits_for_engine(limits).max_memory).text);
}

static void describe_value(const CodeTable *table, const AssertionOptions *options, double seconds,
                           AssertionSide *side) {
    RunOptions run = {.format = FORMAT_VALUE + 1,
                      .unicode = options->unicode,
                      .limits = options->limits,
                      .loops = true,
                      .loop_test = loops_find};
    CodeTable current;
    Normalizer normalizer = {.open_engine = fast_engine.open,
                             .options = &run,
                             .program = {fast_engine.level, true, 1, .tables = table},
                             .tables = &current,
                             .definitions = options->definitions};
    stop_set_deadline(seconds);
    Status status = normalizer_prepare(&normalizer, NULL);
    if (status == STATUS_OK)
        status = normalizer_run(&normalizer, 0);
    side->is_value = status == STATUS_OK && normalizer.run.state == OUTCOME_FINISHED;
    if (side->is_value) {
        size_t size = 0;
        const char *value = printer_text(normalizer.printer, &size);
        size_t shown = unicode_prefix(value, size - 1, ASSERTION_VALUE_BYTES);
        snprintf(side->text, sizeof side->text, "%.*s%s", (int)shown, value,
                 shown < size - 1 ? "…" : "");
    } else {
        describe_stop(&normalizer.run, &options->limits, seconds, side);
    }
    normalizer_release(&normalizer);
    if (normalizer.printer)
        printer_close(normalizer.printer);
    stop_clear_deadline();
}

bool assertion_check(const Assertion *assertion, const AssertionOptions *options,
                     AssertionFailure *failure) {
    const Limits *limits = &options->limits;
    EqualSettings settings = {.eta = options->eta, .limits = *limits, .loop_test = loops_find};
    double began = clock_seconds();
    stop_set_deadline(limits->timeout);
    ComparedPair pair;
    side_by_side_compare(&pair, &assertion->sides[0], &assertion->sides[1], &settings);
    bool differ = pair.verdict == PAIR_DIFFERENT || pair.verdict == PAIR_DIFFERENT_FAR_IN;
    *failure = (AssertionFailure){.cause = differ ? "the sides differ"
                                                  : "the comparison ran out of memory"};
    if (pair.verdict == PAIR_CUT_SHORT) {
        failure->cause = "a side did not finish";
        describe_stop(&pair.stopped->run, limits, limits->timeout,
                      &failure->sides[pair.stopped - pair.sides]);
    }
    side_by_side_close(&pair);
    stop_clear_deadline();
    if (pair.verdict == PAIR_EQUAL)
        return true;

    double seconds = showing_seconds + (differ ? clock_seconds() - began : 0);
    for (size_t i = 0; i < 2 && !stop_requested(); i++)
        if (!*failure->sides[i].text)
            describe_value(&assertion->sides[i], options,
                           seconds < limits->timeout ? seconds : limits->timeout,
                           &failure->sides[i]);
    return false;
}
