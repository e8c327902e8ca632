/* The main function of a program with --runtime small: it loads each term, runs the machine, and
 * prints the pieces of the normal form as they come. */
#include "driver/small/small_report.h"
#include "driver/stats.h"
#include "frontend/print/term_writer.h"
#include "frontend/print/word_writer.h"
#include "runtime/fused_mode.h"
#include "runtime/load.h"
#include "runtime/program.h"
#include "runtime/stepwise_mode.h"

#include <errno.h>
#include <inttypes.h>

/* The most bytes of heap and stack. If the system refuses that, half of it is tried, and so on. */
#ifndef LAMC_MAX_MEMORY
#define LAMC_MAX_MEMORY (SIZE_MAX > UINT32_MAX ? CHAIN_LINK * sizeof(Word) : SIZE_MAX / 4)
#endif

/* `--emit c` writes only the mode that its program needs, and defines this. */
#ifndef LAMC_MODE
#define LAMC_MODE(level) ((level) ? &fused_mode : &stepwise_mode)
#endif

static const char small_help[] =
    "Prints the normal form of the compiled term.\n\n"
    "  --format named|debruijn|blc|nat|bool|size\n"
    "                  how to print a normal form (default: named)\n"
    "  --stats[=json]  print the counts on standard error\n"
    "  --max-steps N   stop a term that needs more than N transitions\n"
    "  --help          show this text\n\n"
    "ARGs and more options need a program compiled with --runtime full.\n"
    "Exit codes: 0 success, 1 the answer \"no\", 2 trouble, 3 a limit.\n";

typedef struct {
    Format format;
    StatsFormat stats;
    EngineOptions options;
    TextSink sink;
    BinderNamer namer;
    TermWriter term;
} SmallRun;

static Status parse_format(SmallRun *run, const char *text) {
    static const char *const names[] = {"named", "debruijn", "blc", "nat", "bool", "size"};
    for (run->format = FORMAT_NAMED; run->format <= FORMAT_SIZE; run->format++)
        if (strcmp(text, names[run->format]) == 0)
            return STATUS_OK;
    return report_failure(
        STATUS_TROUBLE,
        "--format takes named|debruijn|blc|nat|bool|size, not '%s'; the others need --runtime full",
        text);
}

static Status parse_max_steps(SmallRun *run, const char *text) {
    errno = 0;
    run->options.limit_steps = true;
    run->options.max_steps = strtoull(text, NULL, 10);
    if (*text && !text[strspn(text, "0123456789")] && errno == 0)
        return STATUS_OK;
    return report_failure(STATUS_TROUBLE, "--max-steps takes a whole number below 2^64, not '%s'",
                          text);
}

/* If the word is NAME=VALUE or NAME, gives the value; in the second case *words moves on to it. */
static const char *option_value(char ***words, const char *name) {
    const char *word = **words;
    size_t length = strlen(name);
    if (strncmp(word, name, length) != 0 || (word[length] && word[length] != '='))
        return NULL;
    return word[length] ? word + length + 1 : (*words)[1] ? *++*words : "";
}

static Status parse_option(SmallRun *run, char ***words) {
    const char *word = **words, *value = NULL;
    if ((value = option_value(words, "--format")))
        return parse_format(run, value);
    if ((value = option_value(words, "--max-steps")))
        return parse_max_steps(run, value);
    if (strcmp(word, "--stats") != 0 && strcmp(word, "--stats=json") != 0)
        return report_failure(
            STATUS_TROUBLE,
            "this program was compiled with --runtime small; '%s' needs --runtime full", word);
    run->stats = strchr(word, '=') ? STATS_JSON : STATS_TEXT;
    return STATUS_OK;
}

static Engine *open_small_machine(SmallRun *run, const Program *program, size_t term) {
    const LoadSettings settings = {&program->terms[term], LAMC_MODE(program->level),
                                   .counts = program->has_counts};
    Machine *machine = NULL;
    while (!(machine = load_open(&settings, &run->options)) && run->options.max_memory > 1 << 20)
        run->options.max_memory /= 2;
    return machine ? load_finish(machine, settings.mode->load(machine, settings.term,
                                                              &program->tables[term]))
                   : NULL;
}

/* For --format size the pieces are not needed: each node is one c2, c3 or c6. */
static Outcome print_normal_form(SmallRun *run, Engine *engine) {
    enum { PIECES = 1024 };
    WordWriter word = {.format = run->format};
    Outcome outcome = OUTCOME_RUNNING;
    while (outcome == OUTCOME_RUNNING && run->sink.status == STATUS_OK) {
        Piece pieces[PIECES];
        size_t count = 0;
        outcome =
            engine->advance(engine, run->format == FORMAT_SIZE ? NULL : pieces, PIECES, &count);
        if (run->format <= FORMAT_BLC)
            term_writer_write(&run->term, &run->sink, pieces, count);
        else
            word_writer_write(&word, &run->sink, pieces, count);
        if (count < PIECES / 2) /* the output is slow, so it should not wait for a full buffer */
            sink_flush(&run->sink);
    }
    Counts counts = engine->counts(engine);
    if (run->format == FORMAT_SIZE && outcome == OUTCOME_FINISHED)
        sink_put_number(&run->sink, counts.c2 + counts.c3 + counts.c6);
    return outcome;
}

static Status run_small_term(SmallRun *run, const Program *program, size_t term) {
    Engine *engine = open_small_machine(run, program, term);
    if (!engine)
        return report_no_memory();
    sink_begin(&run->sink);
    term_writer_begin(&run->term);
    namer_begin(&run->namer, &run->sink, &program->tables[term], 1);
    Outcome outcome = print_normal_form(run, engine);
    if (sink_has_text(&run->sink) && (run->sink.busy || run->sink.status))
        sink_end_line(&run->sink);
    Status status = sink_flush(&run->sink) ? run->sink.status : STATUS_TROUBLE;
    if (*run->sink.problem)
        report_failure(status, "%s", run->sink.problem);
    else if (status == STATUS_OK && outcome == OUTCOME_OUT_OF_STEPS)
        status =
            report_failure(STATUS_LIMIT, "out of steps: the limit is %" PRIu64 " (--max-steps)",
                           run->options.max_steps);
    else if (status == STATUS_OK && outcome == OUTCOME_OUT_OF_MEMORY)
        status = report_no_memory();
    bool shown_unasked = !run->stats && status == STATUS_LIMIT && program->has_counts;
    stats_print(shown_unasked ? STATS_TEXT : run->stats, engine->counts(engine),
                program->tables[term].size);
    engine->close(engine);
    return status;
}

int lamc_small_main(const CompiledProgram *compiled, int argc, char **argv) {
    static SmallRun run;
    run.options.max_memory = (size_t)(LAMC_MAX_MEMORY);
    const char *slash = argc ? strrchr(argv[0], '/') : NULL;
    small_program_name = slash ? slash + 1 : argc ? argv[0] : "";
    Status status = STATUS_OK;
    for (char **word = argv + (argc > 0); status == STATUS_OK && *word; word++) {
        if (strcmp(*word, "--help") == 0)
            return printf("Usage: %s [OPTION...]\n%s", argv[0], small_help) < 0 || fflush(stdout)
                       ? (int)report_failed_write()
                       : 0;
        status = parse_option(&run, &word);
    }
    if (status == STATUS_OK && !compiled->has_counts && (run.stats || run.options.limit_steps))
        status =
            report_failure(STATUS_TROUBLE, "%s needs the counts, and --no-counts has left them out",
                           run.stats ? "--stats" : "--max-steps");
    if (status != STATUS_OK)
        return (int)status;
    if (compiled->rest_size)
        report_warning("ignoring the bytes after the BLC term: input needs --runtime full");

    Arena *arena = arena_open(NULL);
    Program program = arena ? program_unpack(compiled, arena) : (Program){0};
    run.term = (TermWriter){run.format, .namer = &run.namer};
    if (!program.tables ||
        !sink_open(&run.sink, stdout, true, (Budget){.cap = run.options.max_memory}))
        status = report_no_memory();
    for (size_t term = 0; status == STATUS_OK && term < program.term_count; term++)
        status = run_small_term(&run, &program, term);
    arena_close(arena);
    return (int)status;
}
