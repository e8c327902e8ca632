/* lamc steps: a reduction as a textbook shows it. */
#include "base/os/stop.h"
#include "base/os/terminal.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/course/course.h"
#include "cli/reference_run.h"

typedef struct {
    unsigned strategy, format; /* each 1 more than its value, if it was given */
    Limits limits;
} StepsSettings;

static const Option steps_options[] = {
    {"--strategy", STRATEGY_CHOICES, OPTION_CHOICE, offsetof(StepsSettings, strategy),
     "which redex comes next (default: normal)"},
    {"--format", TEXTBOOK_FORMAT_CHOICES, OPTION_CHOICE, offsetof(StepsSettings, format),
     "what to write (default: text)"},
    {"--max-steps", "N", OPTION_COUNT, offsetof(StepsSettings, limits.max_steps),
     "stop a term that needs more than N beta-steps"},
    {0}};

Status steps_print(const Terms *terms, TextbookOptions options, const Limits *limits) {
    options.limits = reference_run_limits(limits);
    options.underlines = terminal_attached(STANDARD_OUTPUT) && report_allows_colour();
    TextbookEnding ending = textbook_write(terms, 0, terms->count, &options, stdout);
    if (ending.outcome == OUTCOME_FAILED) /* a write, which main reports */
        return STATUS_TROUBLE;
    if (ending.outcome != OUTCOME_LOOPS)
        return reference_run_report(ending.outcome, &options.limits, ending.steps);
    fflush(stdout);
    return report_failure(STATUS_LIMIT, "the term loops: %s", ending.sentence);
}

Status command_steps(int argc, char **argv) {
    StepsSettings settings = {0};
    ReadOptions input;
    Usage usage = {.command = "lamc steps",
                   .summary =
                       "Reduces each term as a textbook does, a line a step, with the next redex\n"
                       "marked. A name stays folded until the strategy must look inside it.",
                   .files = 1,
                   .groups = {{"Options", steps_options, &settings},
                              {NULL, limit_options + 1, &settings.limits}, /* but --max-steps */
                              command_input_group(&input)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    stop_set_deadline(settings.limits.timeout);
    input.folded = input.definitions = true;
    Terms terms;
    Status status = command_read(operands.files[0], &input, &terms);
    if (status != STATUS_OK)
        return status;
    TextbookOptions options = {.strategy = settings.strategy ? settings.strategy - 1 : 0,
                               .format = settings.format ? settings.format - 1 : 0,
                               .definitions = terms.definitions};
    stop_defer();
    status = steps_print(&terms, options, &settings.limits);
    stop_resume();
    terms_free(&terms);
    return status;
}
