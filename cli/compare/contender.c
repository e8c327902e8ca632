/* Runs an engine as a user would, with --stats=json, and reads the outcomes from its output. A run
 * ends at the first term that meets a limit, so another is started for the terms after that. */
#include "cli/compare/contender.h"

#include "base/os/progress.h"
#include "base/os/tool/process.h"
#include "base/os/tool/scratch.h"
#include "base/os/watch.h"
#include "base/report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_SIZE = 512, MAX_WORDS = 10, WORD_SIZE = 48 };

/* One process, on the terms from some term on. */
typedef struct {
    const Trial *trial;
    const Contender *contender;
    Terms terms;
    TrialOutcome *outcomes;
    size_t printed, counted; /* whole lines of normal forms, and of counts */
    double term_began;
    char line[LINE_SIZE], message[LINE_SIZE];
    size_t line_length;
} Attempt;

/* FNV-1a, from 0. */
static void digest_bytes(Digest *digest, const char *bytes, size_t size) {
    uint64_t hash = digest->hash;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    *digest = (Digest){hash, digest->length + size};
}

static void hear_normal_forms(Attempt *attempt, const char *bytes, size_t size) {
    for (const char *end = bytes + size; bytes < end && attempt->printed < attempt->terms.count;) {
        TrialOutcome *outcome = &attempt->outcomes[attempt->printed];
        const char *line_end = memchr(bytes, '\n', (size_t)(end - bytes));
        size_t length = (size_t)((line_end ? line_end : end) - bytes);
        size_t kept = strlen(outcome->beginning);
        snprintf(outcome->beginning + kept, sizeof outcome->beginning - kept, "%.*s", (int)length,
                 bytes);
        digest_bytes(&outcome->normal_form, bytes, length);
        attempt->printed += line_end != NULL;
        bytes = line_end ? line_end + 1 : end;
    }
}

static Counts parse_counts(const char *line) {
    Counts counts = {.overflow = strstr(line, "null") != NULL};
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        char key[8];
        int length = snprintf(key, sizeof key, "\"%s\":", count_names[kind]);
        const char *found = strstr(line, key);
        *counts_field(&counts, kind) = found ? strtoull(found + length, NULL, 10) : 0;
    }
    return counts;
}

/* A line of standard error is a transition, the counts of a term, or a message. */
static void hear_line(Attempt *attempt, const char *line, size_t length) {
    if (attempt->counted < attempt->terms.count && length <= 2) {
        digest_bytes(&attempt->outcomes[attempt->counted].transitions, line, length);
    } else if (attempt->counted < attempt->terms.count && *line == '{') {
        TrialOutcome *outcome = &attempt->outcomes[attempt->counted++];
        double now = watch_clock();
        outcome->ending = ENDING_FINISHED;
        outcome->counts = parse_counts(line);
        outcome->seconds = now - attempt->term_began;
        attempt->term_began = now;
    } else if (!*attempt->message) {
        memcpy(attempt->message, line, length + 1);
    }
}

static void hear(void *listener, ProcessStream stream, const char *bytes, size_t size) {
    Attempt *attempt = listener;
    if (stream == PROCESS_OUT) {
        hear_normal_forms(attempt, bytes, size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        if (bytes[i] == '\n') {
            attempt->line[attempt->line_length] = '\0';
            hear_line(attempt, attempt->line, attempt->line_length);
            attempt->line_length = 0;
        } else if (attempt->line_length < LINE_SIZE - 1) {
            attempt->line[attempt->line_length++] = bytes[i];
        }
}

static Status run_builtin(const void *context) {
    const Attempt *attempt = context;
    const Trial *trial = attempt->trial;
    RunOptions options = {.format = 1 + (trial->traced ? FORMAT_SIZE : FORMAT_NAMED),
                          .stats = STATS_JSON,
                          .trace = trial->traced,
                          .summaries.mode = attempt->contender->summaries,
                          .limits = trial->limits};
    watch_deadline(trial->limits.timeout);
    return engine_drive(attempt->contender->builtin, &attempt->terms, &options, NULL, 0);
}

static int spawn_program(const Trial *trial, const char *path, Process *process) {
    char timeout[WORD_SIZE], steps[WORD_SIZE], memory[WORD_SIZE];
    snprintf(timeout, WORD_SIZE, "--timeout=%.9f", trial->limits.timeout);
    snprintf(steps, WORD_SIZE, "--max-steps=%" PRIu64, trial->limits.max_steps.value);
    snprintf(memory, WORD_SIZE, "--max-memory=%zu", trial->limits.max_memory);
    const char *argv[MAX_WORDS] = {path, "--stats=json", timeout};
    size_t count = 3;
    if (trial->limits.max_steps.given)
        argv[count++] = steps;
    if (trial->limits.max_memory)
        argv[count++] = memory;
    if (trial->traced) {
        argv[count++] = "--trace";
        argv[count++] = "--format=size";
    }
    return process_spawn(process, argv);
}

/* A program that an earlier trial has built for the same terms is used again. */
static Status build_program(const Attempt *attempt, char path[PATH_MAX]) {
    const Contender *contender = attempt->contender;
    if (!scratch_path(path, "backend%d-O%d-last%zu", (int)contender->backend, contender->level,
                      attempt->terms.count))
        return STATUS_TROUBLE;
    BuildOptions options = {.lowering = {contender->level, true},
                            .backend = contender->backend,
                            .compiler = attempt->trial->compiler,
                            .verbose = attempt->trial->verbose};
    return access(path, F_OK) == 0 ? STATUS_OK : build(&attempt->terms, &options, path);
}

static Status run_attempt(Attempt *attempt, Process *process) {
    const Contender *contender = attempt->contender;
    char path[PATH_MAX];
    Status status = contender->builtin ? STATUS_OK : build_program(attempt, path);
    if (status != STATUS_OK)
        return status;
    attempt->term_began = watch_clock();
    int error = contender->builtin ? process_fork(process, run_builtin, attempt)
                                   : spawn_program(attempt->trial, path, process);
    if (error == EACCES && scratch_report_noexec())
        return STATUS_TROUBLE;
    if (error)
        return report_failure(STATUS_TROUBLE, "cannot start %s: %s", contender->name,
                              strerror(error));

    /* An engine under test may be so broken that it misses its own deadline. A wait of over a
     * second is time spent under Ctrl-Z, and is not held against it. */
    double patience = 2 * attempt->trial->limits.timeout + 10;
    for (double then = watch_clock(); process->pid && !process_poll(process, 1);) {
        double now = watch_clock();
        patience -= now - then < 1 ? now - then : 1;
        then = now;
        if (patience < 0)
            process_kill(process);
        else if (progress_due())
            progress_show("running %s", contender->name);
    }
    return STATUS_OK;
}

static Ending ending_at_limit(const char *message) {
    return strstr(message, "--max-steps") ? ENDING_OUT_OF_STEPS
           : strstr(message, "--timeout") ? ENDING_OUT_OF_TIME
                                          : ENDING_OUT_OF_MEMORY;
}

/* Marks the term at which the process ended early. Gives how many terms are settled. */
static size_t settle(Attempt *attempt, const Process *process) {
    size_t count = attempt->terms.count, counted = attempt->counted;
    if (process->exit_code == STATUS_OK && counted == count)
        return count;
    if (process->exit_code == STATUS_LIMIT) {
        size_t last = counted ? counted - 1 : 0;
        TrialOutcome *outcome = &attempt->outcomes[last];
        outcome->ending = ending_at_limit(attempt->message);
        bool was_hurried = outcome->ending == ENDING_OUT_OF_TIME && last > 0 &&
                           outcome->seconds < 0.9 * attempt->trial->limits.timeout;
        return was_hurried ? last : last + 1;
    }
    if (*attempt->message)
        fprintf(stderr, "%s\n", attempt->message);
    process_report(process, attempt->contender->name);
    size_t last = counted < count ? counted : count - 1;
    attempt->outcomes[last].ending = ENDING_FAILED;
    return last + 1;
}

Status trial_run(const Trial *trial, const Contender *contender, TrialOutcome *outcomes) {
    for (size_t first = 0; first < trial->terms->count;) {
        Attempt attempt = {
            .trial = trial,
            .contender = contender,
            .terms = {.tables = trial->terms->tables + first, .count = trial->terms->count - first},
            .outcomes = outcomes + first};
        memset(attempt.outcomes, 0, attempt.terms.count * sizeof *outcomes);
        Process process = {.hear = hear, .listener = &attempt};
        Status status = run_attempt(&attempt, &process);
        if (status != STATUS_OK)
            return status;
        first += settle(&attempt, &process);
    }
    return STATUS_OK;
}
