/* The run options, and which of them go together. */
#include "driver/run_options.h"

#include "base/os/stop.h"
#include "base/report.h"
#include "frontend/printer.h"

static const Option run_options[] = {
    {"--format", FORMAT_CHOICES, OPTION_CHOICE, offsetof(RunOptions, format),
     "how to print a normal form (default: named)"},
    {"--unicode", NULL, OPTION_FLAG, offsetof(RunOptions, unicode),
     "print a lambda in place of a backslash"},
    {"--eta", NULL, OPTION_FLAG, offsetof(RunOptions, eta), "print the beta-eta normal form"},
    {"--io", "bytes|bits", OPTION_CHOICE, offsetof(RunOptions, io),
     "run a stream program from standard input to output"},
    {"--stats", "json", OPTION_VARIANT, offsetof(RunOptions, stats),
     "print the counts on standard error"},
    {"--trace", NULL, OPTION_FLAG, offsetof(RunOptions, trace),
     "list the transitions on standard error (-O0, interp)"},
    {"--batch", NULL, OPTION_FLAG, offsetof(RunOptions, batch),
     "print a JSON record a term; limits hold for each"},
    {"-j", "N", OPTION_COUNT, offsetof(RunOptions, jobs), "with --batch, run N terms at a time"},
    {0}};

Usage run_options_usage(const char *command, const char *summary, size_t files,
                        RunOptions *options) {
    return (Usage){.command = command,
                   .summary = summary,
                   .files = files,
                   .arguments = true,
                   .groups = {{"Run options", run_options, options},
                              {NULL, limit_options, &options->limits},
                              {"Input options", input_options, &options->read}}};
}

static const char *run_options_conflict(const RunOptions *options) {
    if (options->jobs.given && !options->batch)
        return "-j needs --batch";
    if (options->jobs.given && options->jobs.value == 0)
        return "-j takes a number of terms, at least 1";
    if (options->batch && options->trace)
        return "--batch writes only records, so it takes no --trace";
    if (!options->io)
        return NULL;
    if (options->format)
        return "--io writes a stream, so it takes no --format";
    if (options->batch)
        return "--io writes a stream, so it takes no --batch";
    if (options->loops)
        return "--loops cannot foresee the input, so it takes no --io";
    if (options->summaries.mode == SUMMARIES_ONLY)
        return "stream programs do not use summaries, so --io takes no --summaries only";
    return NULL;
}

Status run_options_accept(const RunOptions *options) {
    const char *conflict = run_options_conflict(options);
    if (conflict)
        return report_failure(STATUS_TROUBLE, "%s", conflict);
    if (!options->batch)
        stop_set_deadline(options->limits.timeout);
    return STATUS_OK;
}
