/* Runs an engine as a user would, with --stats=json, and reads the results from its output. A run
 * ends at the first term that meets a limit, so another is started for the terms after that. */
#include "cli/compare/trial.h"

#include "base/os/clock.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/os/tool/filesystem.h"
#include "base/os/tool/scratch.h"
#include "base/os/tool/subprocess.h"
#include "base/report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 512, MAX_WORDS = 10, WORD_SIZE = 48 };

/* One child process, which runs the terms that have no result yet. */
typedef struct {
    const Trial *trial;
    const ComparedEngine *engine;
    Terms terms;
    TrialResult *results;
    size_t printed, counted; /* whole lines of normal forms, and of counts */
    double term_began;
    char line[LINE_SIZE], message[LINE_SIZE];
    size_t line_length;
    bool timed_out; /* a program with the small runtime has no --timeout, and was killed */
} TrialRun;

/* The hash is FNV-1a, but starts from 0 so that an empty digest is all zeros. */
static void digest_bytes(Digest *digest, const char *bytes, size_t size) {
    uint64_t hash = digest->hash;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    *digest = (Digest){hash, digest->length + size};
}

static void read_normal_forms(TrialRun *run, const char *bytes, size_t size) {
    for (const char *end = bytes + size; bytes < end && run->printed < run->terms.count;) {
        TrialResult *result = &run->results[run->printed];
        const char *line_end = memchr(bytes, '\n', (size_t)(end - bytes));
        size_t length = (size_t)((line_end ? line_end : end) - bytes);
        size_t kept = strlen(result->beginning);
        snprintf(result->beginning + kept, sizeof result->beginning - kept, "%.*s", (int)length,
                 bytes);
        digest_bytes(&result->normal_form, bytes, length);
        run->printed += line_end != NULL;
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
static void read_error_line(TrialRun *run, const char *line, size_t length) {
    if (run->counted < run->terms.count && length <= 2) {
        digest_bytes(&run->results[run->counted].transitions, line, length);
    } else if (run->counted < run->terms.count && *line == '{') {
        TrialResult *result = &run->results[run->counted++];
        double now = clock_seconds();
        result->outcome = OUTCOME_FINISHED;
        result->counts = parse_counts(line);
        result->seconds = now - run->term_began;
        run->term_began = now;
    } else if (!*run->message) {
        memcpy(run->message, line, length + 1);
    }
}

static void on_output(void *context, SubprocessStream stream, const char *bytes, size_t size) {
    TrialRun *run = context;
    if (stream == SUBPROCESS_OUT) {
        read_normal_forms(run, bytes, size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        if (bytes[i] == '\n') {
            run->line[run->line_length] = '\0';
            read_error_line(run, run->line, run->line_length);
            run->line_length = 0;
        } else if (run->line_length < LINE_SIZE - 1) {
            run->line[run->line_length++] = bytes[i];
        }
}

static Status run_builtin(const void *context) {
    const TrialRun *run = context;
    const Trial *trial = run->trial;
    RunOptions options = {.format = 1 + (trial->traced ? FORMAT_SIZE : FORMAT_NAMED),
                          .stats = STATS_JSON,
                          .trace = trial->traced,
                          .summaries.mode = run->engine->summaries,
                          .limits = trial->limits};
    stop_set_deadline(trial->limits.timeout);
    return engines_drive(run->engine->builtin, &run->terms, &options, NULL, 0);
}

static int spawn_program(const TrialRun *run, const char *path, Subprocess *process) {
    const Trial *trial = run->trial;
    char timeout[WORD_SIZE], steps[WORD_SIZE], memory[WORD_SIZE];
    snprintf(timeout, WORD_SIZE, "--timeout=%.9f", trial->limits.timeout);
    snprintf(steps, WORD_SIZE, "--max-steps=%" PRIu64, trial->limits.max_steps.value);
    snprintf(memory, WORD_SIZE, "--max-memory=%zu", trial->limits.max_memory);
    const char *argv[MAX_WORDS] = {path, "--stats=json"};
    size_t count = 2;
    if (!run->engine->small_runtime)
        argv[count++] = timeout;
    if (trial->limits.max_steps.given)
        argv[count++] = steps;
    if (trial->limits.max_memory)
        argv[count++] = memory;
    if (trial->traced) {
        argv[count++] = "--trace";
        argv[count++] = "--format=size";
    }
    return subprocess_spawn(process, argv);
}

static BuildOptions options_of_engine(const Trial *trial, const ComparedEngine *engine) {
    return (BuildOptions){.lowering = {engine->level, true},
                          .backend = engine->backend,
                          .backend_is_named = !engine->small_runtime,
                          .small_runtime = engine->small_runtime,
                          .compiler = trial->compiler,
                          .verbose = trial->verbose};
}

bool trial_can_run(const Trial *trial, const ComparedEngine *engine) {
    BuildOptions options = options_of_engine(trial, engine);
    const char *obstacle = build_obstacle(trial->terms, &options);
    if (!obstacle && engine->small_runtime && trial->limits.max_memory)
        obstacle = "the small runtime has no --max-memory";
    if (obstacle)
        report_note("%s is not run: %s", engine->name, obstacle);
    return !obstacle;
}

/* A program that an earlier trial has built for the same terms is used again. */
static Status build_program(const TrialRun *run, char path[FILENAME_MAX]) {
    const ComparedEngine *engine = run->engine;
    if (!scratch_path(path, "backend%d-O%d-small%d-last%zu", (int)engine->backend, engine->level,
                      engine->small_runtime, run->terms.count))
        return STATUS_TROUBLE;
    BuildOptions options = options_of_engine(run->trial, engine);
    return filesystem_exists(path) ? STATUS_OK : build(&run->terms, &options, path);
}

static Status run_process(TrialRun *run, Subprocess *process) {
    const ComparedEngine *engine = run->engine;
    char path[FILENAME_MAX];
    Status status = engine->builtin ? STATUS_OK : build_program(run, path);
    if (status != STATUS_OK)
        return status;
    run->term_began = clock_seconds();
    int error = engine->builtin ? subprocess_fork(process, run_builtin, run)
                                : spawn_program(run, path, process);
    if (scratch_report_noexec(error))
        return STATUS_TROUBLE;
    if (error)
        return report_failure(STATUS_TROUBLE, "cannot start %s: %s", engine->name, strerror(error));

    /* An engine under test may be so broken that it misses its own deadline. A poll that
     * takes over a second was suspended by Ctrl-Z, and counts as only one second. */
    double seconds_left = 2 * run->trial->limits.timeout + 10;
    for (double then = clock_seconds(); process->pid && !subprocess_poll(process, 1);) {
        double now = clock_seconds();
        seconds_left -= now - then < 1 ? now - then : 1;
        then = now;
        run->timed_out =
            engine->small_runtime && now - run->term_began > run->trial->limits.timeout;
        if (run->timed_out || (seconds_left < 0 && !engine->small_runtime))
            subprocess_kill(process);
        else if (progress_due())
            progress_show("running %s", engine->name);
    }
    return STATUS_OK;
}

static Outcome outcome_at_limit(const char *message) {
    return strstr(message, "--max-steps") ? OUTCOME_OUT_OF_STEPS
           : strstr(message, "--timeout") ? OUTCOME_OUT_OF_TIME
                                          : OUTCOME_OUT_OF_MEMORY;
}

/* Marks the term at which the process ended early, if any, and returns how many terms now have
 * their result. The timeout is for the whole process, so a term that met it before it had nearly
 * all of that time to itself gets no result, and is run again. */
static size_t record_exit(TrialRun *run, const Subprocess *process) {
    size_t count = run->terms.count, counted = run->counted;
    if ((process->exit_code == STATUS_OK || run->timed_out) && counted == count)
        return count;
    if (run->timed_out && counted < count) {
        run->results[counted].outcome = OUTCOME_OUT_OF_TIME;
        run->results[counted].was_killed = true;
        return counted + 1;
    }
    if (process->exit_code == STATUS_LIMIT) {
        size_t last = counted ? counted - 1 : 0;
        TrialResult *result = &run->results[last];
        result->outcome = outcome_at_limit(run->message);
        bool cut_early = result->outcome == OUTCOME_OUT_OF_TIME && last > 0 &&
                         result->seconds < 0.9 * run->trial->limits.timeout;
        return cut_early ? last : last + 1;
    }
    if (*run->message)
        fprintf(stderr, "%s\n", run->message);
    subprocess_report(process, run->engine->name);
    size_t last = counted < count ? counted : count - 1;
    run->results[last].outcome = OUTCOME_FAILED;
    return last + 1;
}

Status trial_run(const Trial *trial, const ComparedEngine *engine, TrialResult *results) {
    for (size_t first = 0; first < trial->terms->count;) {
        TrialRun run = {
            .trial = trial,
            .engine = engine,
            .terms = {.tables = trial->terms->tables + first, .count = trial->terms->count - first},
            .results = results + first};
        memset(run.results, 0, run.terms.count * sizeof *results);
        Subprocess process = {.on_output = on_output, .context = &run};
        Status status = run_process(&run, &process);
        if (status != STATUS_OK)
            return status;
        first += record_exit(&run, &process);
    }
    return STATUS_OK;
}
