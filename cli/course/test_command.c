/* lamc test: checks each assertion as `lamc equal` would, and prints TAP. Comparing builds no
 * normal form, so the sides of an assertion that fails are run again, for their values. */
#include "base/figure.h"
#include "base/os/clock.h"
#include "base/os/stop.h"
#include "base/report.h"
#include "base/unicode.h"
#include "cli/command.h"
#include "cli/course/course.h"
#include "cli/course/tap_writer.h"
#include "cli/engines.h"
#include "cli/equal/side_by_side.h"
#include "driver/normalizer.h"
#include "reference/loops.h"

#include <inttypes.h>

enum { DEFAULT_SECONDS = 10, SHOWN_BYTES = 1000, SHOWN_ROOM = SHOWN_BYTES + sizeof "…" };

/* To show its value, a side may take this much longer than the comparison did. */
static const double showing_seconds = 1;

typedef struct {
    const char *label; /* of the input */
    EqualSettings settings;
    CodeTable definitions;
} TestFile;

/* Says why a run has no result. */
static void describe_stop(const EngineRun *run, const Limits *limits, double seconds,
                          char text[SHOWN_ROOM]) {
    if (run->loops.proved)
        snprintf(text, SHOWN_ROOM, "(it loops, and has no normal form: %s comes back)",
                 run->loops.loop.redex);
    else if (stop_requested())
        snprintf(text, SHOWN_ROOM, "(out of time after %.3g s)", seconds);
    else if (run->state == OUTCOME_OUT_OF_STEPS)
        snprintf(text, SHOWN_ROOM, "(out of steps: the limit is %" PRIu64 ")",
                 limits->max_steps.value);
    else
        snprintf(text, SHOWN_ROOM, "(out of memory: the limit is %s)",
                 figure_of_bytes(limits_for_engine(limits).max_memory).text);
}

static void describe_value(const TestFile *file, const CodeTable *side, double seconds,
                           char text[SHOWN_ROOM]) {
    const EqualSettings *settings = &file->settings;
    RunOptions options = {.format = FORMAT_VALUE + 1,
                          .limits = settings->limits,
                          .summaries = settings->summaries,
                          .loops = true,
                          .loop_test = loops_find};
    CodeTable current;
    Normalizer normalizer = {.open_engine = fast_engine.open,
                             .options = &options,
                             .program = {fast_engine.level, true, 1, .tables = side},
                             .tables = &current,
                             .definitions = file->definitions};
    stop_set_deadline(seconds);
    Status status = normalizer_prepare(&normalizer, NULL);
    if (status == STATUS_OK)
        status = normalizer_run(&normalizer, 0);
    if (status == STATUS_OK && normalizer.run.state == OUTCOME_FINISHED) {
        size_t size = 0;
        const char *value = printer_text(normalizer.printer, &size);
        size_t shown = unicode_prefix(value, size - 1, SHOWN_BYTES);
        snprintf(text, SHOWN_ROOM, "%.*s%s", (int)shown, value, shown < size - 1 ? "…" : "");
    } else {
        describe_stop(&normalizer.run, &settings->limits, seconds, text);
    }
    normalizer_release(&normalizer);
    if (normalizer.printer)
        printer_close(normalizer.printer);
    stop_clear_deadline();
}

/* A text that is not empty already says why that side has no value. */
static void show_failure(const TestFile *file, const Assertion *assertion, const char *cause,
                         double seconds, char texts[2][SHOWN_ROOM]) {
    char place[SHOWN_ROOM];
    snprintf(place, sizeof place, ":%" PRIu32 ":%" PRIu32 ": %s", assertion->written.line,
             assertion->written.column, cause);
    tap_writer_comment(file->label, place);
    for (size_t i = 0; i < 2; i++) {
        if (!*texts[i])
            describe_value(file, &assertion->sides[i], seconds, texts[i]);
        if (stop_reason() != STOP_INTERRUPT)
            tap_writer_comment(i ? "  right: " : "  left:  ", texts[i]);
    }
}

static bool check_assertion(const TestFile *file, const Assertion *assertion, size_t number) {
    const Limits *limits = &file->settings.limits;
    double began = clock_seconds();
    stop_set_deadline(limits->timeout);
    ComparedPair pair;
    side_by_side_compare(&pair, &assertion->sides[0], &assertion->sides[1], &file->settings);
    char texts[2][SHOWN_ROOM] = {"", ""};
    if (pair.verdict == PAIR_CUT_SHORT)
        describe_stop(&pair.stopped->run, limits, limits->timeout,
                      texts[pair.stopped - pair.sides]);
    side_by_side_close(&pair);
    stop_clear_deadline();
    if (stop_reason() == STOP_INTERRUPT)
        return false;
    tap_writer_result(pair.verdict == PAIR_EQUAL, number, assertion->written.text);
    if (pair.verdict == PAIR_EQUAL)
        return true;
    bool differ = pair.verdict == PAIR_DIFFERENT || pair.verdict == PAIR_DIFFERENT_FAR_IN;
    const char *cause = differ                           ? "the sides differ"
                        : pair.verdict == PAIR_CUT_SHORT ? "a side did not finish"
                                                         : "the comparison ran out of memory";
    double seconds = showing_seconds + (differ ? clock_seconds() - began : 0);
    show_failure(file, assertion, cause, seconds < limits->timeout ? seconds : limits->timeout,
                 texts);
    return false;
}

static Status check_assertions(const TestFile *file, const Outline *outline) {
    if (outline->assertion_count == 0)
        return report_failure(STATUS_TROUBLE, "%s has no assertion; one is written 't == u'",
                              file->label);
    tap_writer_plan(outline->assertion_count);
    bool all_hold = true;
    stop_defer();
    for (size_t i = 0; i < outline->assertion_count && !stop_requested() && !ferror(stdout); i++)
        all_hold &= check_assertion(file, &outline->assertions[i], i + 1);
    stop_resume();
    return stop_requested() ? stop_report() : all_hold ? STATUS_OK : STATUS_NO;
}

Status command_test(int argc, char **argv) {
    TestFile file = {.settings = {.limits.timeout = DEFAULT_SECONDS, .loop_test = loops_find}};
    ReadOptions input;
    Usage usage = {.command = "lamc test",
                   .summary = "Checks each assertion t == u of FILE for beta-equality, and prints\n"
                              "TAP. One that loops or meets a limit fails, and the rest go on.",
                   .files = 1,
                   .groups = {{"Options", eta_option, &file.settings},
                              {"Limits, for each assertion (default: 10 seconds)", limit_options,
                               &file.settings.limits},
                              command_input_group(&input)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    FileOperand operand = operands.files[0];
    input.assertions = input.definitions = true;
    Terms terms;
    Status status = command_read(operand, &input, &terms);
    if (status != STATUS_OK)
        return status;
    file.label = operand.is_term ? "-e" : strcmp(operand.text, "-") ? operand.text : "<stdin>";
    file.definitions = terms.definitions;
    status = check_assertions(&file, &terms.outline);
    terms_free(&terms);
    return status;
}
