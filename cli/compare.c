/* lamc compare: runs the terms on the interpreter and on every other engine, and compares them. */
#include "base/os/progress.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/compare/results_table.h"

#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_SECONDS = 3, MOST_SECONDS = 1000000000, TRACED_STEPS = 10000000 };

static const ComparedEngine compared_engines[] = {
    {"interp", &reference_engine, .level = 0},
    {"c -O0", .backend = BACKEND_C, .level = 0},
    {"c -O1", .backend = BACKEND_C, .level = 1},
    {"c -O2", .backend = BACKEND_C, .level = 2},
    {"llvm -O0", .backend = BACKEND_LLVM, .level = 0},
    {"llvm -O1", .backend = BACKEND_LLVM, .level = 1},
    {"llvm -O2", .backend = BACKEND_LLVM, .level = 2},
    {"native", .backend = BACKEND_NATIVE, .level = 2},
    {"small", .backend = BACKEND_C, .level = 2, .small_runtime = true},
    {"run", &fast_engine, .level = 2, .summaries = SUMMARIES_OFF},
    {"summaries", &fast_engine, .level = 2, .summaries = SUMMARIES_ONLY}};
enum { ENGINE_COUNT = sizeof compared_engines / sizeof *compared_engines };

static const Option compare_options[] = {
    {"--cc", "CMD", OPTION_TEXT, offsetof(Trial, compiler),
     "the C compiler (default: $CC, else clang)"},
    {"-v", NULL, OPTION_FLAG, offsetof(Trial, verbose), "show the commands that are run"},
    {0}};

/* Listing the transitions is slow, so that is done in separate runs, which are not timed. */
static Trial traced_trial(Trial trial) {
    trial.traced = true;
    if (!trial.limits.max_steps.given || trial.limits.max_steps.value > TRACED_STEPS)
        trial.limits.max_steps = (OptionalCount){true, TRACED_STEPS};
    return trial;
}

/* Both arrays have the results of the first engine on all terms, then those of the second, and so
 * on. Once a back end has failed to build, its other levels are skipped. */
static Status run_trials(const Trial *trial, TrialResult *plain, TrialResult *traced) {
    Trial tracing = traced_trial(*trial);
    bool broken[BACKEND_NONE] = {false};
    Status status = STATUS_OK;
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        const ComparedEngine *engine = &compared_engines[i];
        if (!engine->builtin && (broken[engine->backend] || !trial_can_run(trial, engine)))
            continue;
        Status ran = trial_run(trial, engine, plain + i * trial->terms->count);
        if (ran == STATUS_OK && engine->level == 0)
            ran = trial_run(&tracing, engine, traced + i * trial->terms->count);
        if (ran != STATUS_OK) {
            broken[engine->backend] |= !engine->builtin;
            status = ran;
        }
    }
    scratch_clear();
    progress_hide();
    return status;
}

/* A difference matters most, then trouble, then a limit. */
static Status more_serious(Status a, Status b) {
    return a == STATUS_OK || (b != STATUS_OK && b < a) ? b : a;
}

static Status compare_terms(const Trial *trial) {
    size_t count = trial->terms->count;
    TrialResult *plain = calloc(2 * ENGINE_COUNT * count, sizeof *plain);
    if (!plain)
        return report_no_memory();
    TrialResult *traced = plain + ENGINE_COUNT * count;
    Status status = run_trials(trial, plain, traced);
    for (size_t term = 0; term < count; term++) {
        ResultsRow rows[ENGINE_COUNT];
        for (size_t i = 0; i < ENGINE_COUNT; i++)
            rows[i] = (ResultsRow){&compared_engines[i], &plain[i * count + term],
                                   &traced[i * count + term]};
        uint32_t size = trial->terms->tables[term].size;
        if (count > 1)
            printf("%sterm %zu: ", term ? "\n" : "", term + 1);
        printf("|t| = %" PRIu32 "\n", size);
        status = more_serious(
            status, results_table_show(stdout, rows, ENGINE_COUNT, size, trial->limits.max_steps));
    }
    free(plain);
    return status;
}

Status command_compare(int argc, char **argv) {
    Terms terms;
    Trial trial = {.terms = &terms, .limits.timeout = DEFAULT_SECONDS};
    ReadOptions read;
    Usage usage = {
        .command = "lamc compare",
        .summary =
            "Runs the interpreter, a compiled program for each level and back end, the machine\n"
            "of lamc run, and summaries. Shows their counts and times, and checks that they\n"
            "agree. Limits hold for each engine and term; the default timeout is 3 seconds.",
        .files = 1,
        .groups = {{"Options", compare_options, &trial},
                   {NULL, limit_options, &trial.limits},
                   command_input_group(&read)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    if (trial.limits.timeout > MOST_SECONDS)
        trial.limits.timeout = MOST_SECONDS;
    Status status = command_read(operands.files[0], &read, &terms);
    if (status != STATUS_OK)
        return status;
    status = compare_terms(&trial);
    terms_free(&terms);
    return status;
}
