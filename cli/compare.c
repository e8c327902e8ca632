/* lamc compare: the interpreter beside every other engine. */
#include "base/os/progress.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/compare/scoreboard.h"

#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_SECONDS = 3, MOST_SECONDS = 1000000000, TRACED_STEPS = 10000000 };

static const Contender contenders[] = {
    {"interp", &reference_engine, .level = 0},
    {"c -O0", .backend = BACKEND_C, .level = 0},
    {"c -O1", .backend = BACKEND_C, .level = 1},
    {"c -O2", .backend = BACKEND_C, .level = 2},
    {"llvm -O0", .backend = BACKEND_LLVM, .level = 0},
    {"llvm -O1", .backend = BACKEND_LLVM, .level = 1},
    {"llvm -O2", .backend = BACKEND_LLVM, .level = 2},
    {"run", &fast_engine, .level = 2, .summaries = SUMMARIES_OFF},
    {"summaries", &fast_engine, .level = 2, .summaries = SUMMARIES_ONLY}};
enum { CONTENDERS = sizeof contenders / sizeof *contenders };

static const Option compare_options[] = {
    {"--cc", "CMD", OPTION_TEXT, offsetof(Trial, compiler),
     "the C compiler (default: $CC, else clang)"},
    {"-v", NULL, OPTION_FLAG, offsetof(Trial, verbose), "show the commands that are run"},
    {0}};

/* Listing transitions is slow, so it gets runs of its own, and times are taken without it. */
static Trial traced_trial(Trial trial) {
    trial.traced = true;
    if (!trial.limits.max_steps.given || trial.limits.max_steps.value > TRACED_STEPS)
        trial.limits.max_steps = (OptionalCount){true, TRACED_STEPS};
    return trial;
}

/* The outcomes are in the order of the contenders, then of the terms. */
static Status run_trials(const Trial *trial, TrialOutcome *plain, TrialOutcome *traced) {
    Trial tracing = traced_trial(*trial);
    bool broken[] = {[BACKEND_C] = false, [BACKEND_LLVM] = false};
    Status status = STATUS_OK;
    for (size_t i = 0; i < CONTENDERS; i++) {
        const Contender *contender = &contenders[i];
        if (!contender->builtin && broken[contender->backend])
            continue;
        Status ran = trial_run(trial, contender, plain + i * trial->terms->count);
        if (ran == STATUS_OK && contender->level == 0)
            ran = trial_run(&tracing, contender, traced + i * trial->terms->count);
        if (ran != STATUS_OK) {
            broken[contender->backend] |= !contender->builtin;
            status = ran;
        }
    }
    scratch_clear();
    progress_hide();
    return status;
}

/* A difference matters most, then trouble, then a limit. */
static Status graver(Status a, Status b) {
    return a == STATUS_OK || (b != STATUS_OK && b < a) ? b : a;
}

static Status compare_terms(const Trial *trial) {
    size_t count = trial->terms->count;
    TrialOutcome *plain = calloc(2 * CONTENDERS * count, sizeof *plain);
    if (!plain)
        return report_no_memory();
    TrialOutcome *traced = plain + CONTENDERS * count;
    Status status = run_trials(trial, plain, traced);
    for (size_t term = 0; term < count; term++) {
        Score scores[CONTENDERS];
        for (size_t i = 0; i < CONTENDERS; i++)
            scores[i] =
                (Score){&contenders[i], &plain[i * count + term], &traced[i * count + term]};
        uint32_t size = trial->terms->tables[term].size;
        if (count > 1)
            printf("%sterm %zu: ", term ? "\n" : "", term + 1);
        printf("|t| = %" PRIu32 "\n", size);
        status = graver(status,
                        scoreboard_show(stdout, scores, CONTENDERS, size, trial->limits.max_steps));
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
    Status status = STATUS_OK;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    if (trial.limits.timeout > MOST_SECONDS)
        trial.limits.timeout = MOST_SECONDS;
    status = command_read(operands.files[0], &read, &terms);
    if (status != STATUS_OK)
        return status;
    status = compare_terms(&trial);
    terms_free(&terms);
    return status;
}
