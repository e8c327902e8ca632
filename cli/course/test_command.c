/* lamc test: checks each assertion of a file, and prints TAP. */
#include "base/os/stop.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/course/assertion_check.h"
#include "cli/course/course.h"
#include "cli/course/tap_writer.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_SECONDS = 10 };

static const Option test_options[] = {
    {"--eta", NULL, OPTION_FLAG, offsetof(AssertionOptions, eta), "count \\x.f x as equal to f"},
    {0}};

static void show_failure(const char *label, const ItemText *written,
                         const AssertionFailure *failure) {
    char text[sizeof failure->sides->text + sizeof "()"];
    snprintf(text, sizeof text, ":%" PRIu32 ":%" PRIu32 ": %s", written->line, written->column,
             failure->cause);
    tap_writer_comment(label, text);
    for (size_t i = 0; i < 2; i++) {
        const AssertionSide *side = &failure->sides[i];
        snprintf(text, sizeof text, side->is_value ? "%s" : "(%s)", side->text);
        tap_writer_comment(i ? "  right: " : "  left:  ", text);
    }
}

static Status check_assertions(const char *label, const Outline *outline,
                               const AssertionOptions *options) {
    if (outline->assertion_count == 0)
        return report_failure(STATUS_TROUBLE, "%s has no assertion; one is written 't == u'",
                              label);
    tap_writer_plan(outline->assertion_count);
    bool all_hold = true;
    stop_defer();
    for (size_t i = 0; i < outline->assertion_count && !ferror(stdout); i++) {
        const Assertion *assertion = &outline->assertions[i];
        AssertionFailure failure;
        bool holds = assertion_check(assertion, options, &failure);
        if (stop_requested())
            break;
        tap_writer_result(holds, i + 1, assertion->written.text);
        if (!holds)
            show_failure(label, &assertion->written, &failure);
        all_hold &= holds;
    }
    stop_resume();
    return stop_requested() ? stop_report() : all_hold ? STATUS_OK : STATUS_NO;
}

Status command_test(int argc, char **argv) {
    AssertionOptions options = {.limits.timeout = DEFAULT_SECONDS};
    ReadOptions input;
    Usage usage = {.command = "lamc test",
                   .summary = "Checks each assertion t == u of FILE for beta-equality, and prints\n"
                              "TAP. One that loops or meets a limit fails, and the rest go on.",
                   .files = 1,
                   .groups = {{"Options", test_options, &options},
                              {"Limits, for each assertion (default: 10 seconds)", limit_options,
                               &options.limits},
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
    const char *label = operand.is_term             ? "-e"
                        : strcmp(operand.text, "-") ? operand.text
                                                    : "<stdin>";
    options.definitions = terms.definitions;
    status = check_assertions(label, &terms.outline, &options);
    terms_free(&terms);
    return status;
}
