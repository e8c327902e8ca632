/* lamc repl: reads definitions, terms and commands, a line at a time. */
#include "base/os/channel.h"
#include "base/os/progress.h"
#include "base/os/watch.h"
#include "cli/command.h"
#include "cli/engines.h"
#include "cli/repl/editor.h"
#include "cli/witness.h"
#include "driver/limits.h"
#include "driver/pump.h"
#include "driver/result_names.h"
#include "driver/stats.h"
#include "frontend/diagnostic.h"
#include "reference/loops.h"
#include "reference/trace.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

/* What is shown beside a term's normal form. */
typedef struct {
    bool stats, trace;
} Extras;

typedef struct {
    Session *session;
    Limits limits; /* for each term */
    SummarySettings summaries;
    Extras extras;
    ARRAY(char) pending; /* the lines of an unfinished item */
    char *last_stats;    /* as a line, or NULL before the first term */
    bool interrupted;    /* since the last prompt */
    bool quit;
    Status failure; /* of standard input or output, which ends the session */
} Repl;

typedef enum { ORDER_HELP, ORDER_LOAD, ORDER_QUIT, ORDER_STATS, ORDER_TRACE } Order;
static const char *const orders[] = {":help", ":load", ":quit", ":stats", ":trace", NULL};

static const char help[] =
    "TERM                   print its normal form, and what that is called\n"
    "NAME = TERM            define a name\n"
    "import \"prelude.lam\"   define the names of a library\n"
    ":load FILE             read a file's definitions, and run its terms\n"
    ":stats [TERM]          show the counts of a term, or turn them on or off\n"
    ":trace [TERM]          show the machine's states for a term, or turn them on or off\n"
    ":help                  show this text\n"
    ":quit                  leave, as Ctrl-D does\n"
    "Tab completes a name. Ctrl-C stops a run and keeps the definitions.\n";

static Status show_trace(const CodeTable *table, const Limits *limits) {
    TraceOptions options = {.budget = witness_budget(limits)};
    uint64_t steps = 0;
    Outcome outcome = trace_terms(table, 1, &options, stdout, &steps);
    return witness_report(outcome, &options.budget, steps);
}

/* The printer's line is kept open for the result's names. */
static Status print_result(Repl *repl, const CodeTable *table, Run *run) {
    Channel channel;
    FILE *out = channel_open(&channel, STDOUT_FILENO);
    channel.joins_lines = true;
    size_t memory = run->options->max_memory;
    Printer *printer = out ? printer_open(out, FORMAT_NAMED, false, table, 1, memory) : NULL;
    NamedResult result = {0};
    run->observe = naming_record;
    run->observer = &result;
    Status status = printer ? run_to_end(run, printer) : report_no_memory();
    if (printer && printer_close(printer) != STATUS_OK)
        status = repl->failure = STATUS_TROUBLE;
    if (status == STATUS_OK && run->state == OUTCOME_FINISHED)
        naming_write(out, &result, repl->session, memory);
    if (out && fflush(out) == 0 && (result.pieces.count || result.too_long)) {
        channel.joins_lines = false;
        fputc('\n', out);
    }
    if (out)
        fclose(out);
    run->observer = NULL;
    ARRAY_FREE(result.pieces);
    return status == STATUS_OK ? run_verdict(run) : status;
}

/* Kept as text, since exact counts go with their engine. */
static void keep_stats(Repl *repl, Counts counts, uint64_t term_size) {
    free(repl->last_stats);
    repl->last_stats = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&repl->last_stats, &size);
    if (text) {
        stats_write(text, STATS_TEXT, counts, term_size);
        fclose(text);
    }
}

static Status evaluate(Repl *repl, const CodeTable *table, Extras extras) {
    EngineOptions options = limits_for_engine(&repl->limits);
    options.summaries = repl->summaries;
    watch_deadline(repl->limits.timeout);
    Status status = extras.trace ? show_trace(table, &repl->limits) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    progress_restart();
    Run run = {.engine = engine_open(table, NULL, 0, &options),
               .options = &options,
               .has_counts = true,
               .loops = {.test = loops_find, .tables = table, .table_count = 1}};
    if (!run.engine)
        return limits_report(OUTCOME_OUT_OF_MEMORY, &options);
    status = print_result(repl, table, &run);
    Counts counts = run.engine->counts(run.engine);
    if (extras.stats)
        stats_print(STATS_TEXT, counts, table->size);
    keep_stats(repl, counts, table->size);
    run.engine->close(run.engine);
    return status;
}

static void forget_stop(Repl *repl) {
    if (watch_stop() == STOP_INTERRUPT) {
        repl->interrupted = true;
        editor_note_interrupt();
    }
    watch_forget();
}

/* Takes over the terms of a read that gave this status. */
static void evaluate_all(Repl *repl, Status status, Terms *terms, Extras extras) {
    if (status != STATUS_OK)
        return;
    diagnostic_unused_rest(terms->rest_size);
    for (size_t i = 0; i < terms->count && status == STATUS_OK; i++)
        status = evaluate(repl, &terms->tables[i], extras);
    terms_free(terms);
    if (watch_stop() == STOP_INTERRUPT)
        fputs("interrupted\n", stderr);
    forget_stop(repl);
}

static void submit(Repl *repl, const char *text, size_t size, Extras extras) {
    Terms terms;
    evaluate_all(repl, session_read(repl->session, "<repl>", text, size, &terms), &terms, extras);
}

static void submit_pending(Repl *repl) {
    if (repl->pending.count)
        submit(repl, repl->pending.items, repl->pending.count, repl->extras);
    repl->pending.count = 0;
}

static void load(Repl *repl, const char *operand) {
    char *path = completion_path(operand);
    Terms terms;
    if (!path)
        report_no_memory();
    else if (!*path)
        report_failure(STATUS_TROUBLE, ":load needs a FILE");
    else
        evaluate_all(repl, session_load(repl->session, path, &terms), &terms, repl->extras);
    free(path);
}

static void show_extra(Repl *repl, Order order, const char *term) {
    Extras once = repl->extras;
    Extras *extras = *term ? &once : &repl->extras;
    bool *extra = order == ORDER_STATS ? &extras->stats : &extras->trace;
    *extra = *term || !*extra;
    if (*term) {
        submit(repl, term, strlen(term), once);
        return;
    }
    fprintf(stderr, "%s is %s\n", orders[order], *extra ? "on" : "off");
    if (order == ORDER_STATS && *extra && repl->last_stats)
        fprintf(stderr, "%s\n", repl->last_stats);
}

/* An order may be cut short, as in :q. */
static void obey(Repl *repl, char *line) {
    for (size_t size = strlen(line); isspace((unsigned char)line[size - 1]);)
        line[--size] = '\0';
    size_t length = strcspn(line, " \t"), order = 0;
    char *operand = line + length + strspn(line + length, " \t");
    while (orders[order] && strncmp(orders[order], line, length) != 0)
        order++;
    if (length == strlen(":import") && strncmp(line, ":import", length) == 0)
        report_failure(STATUS_TROUBLE, "an import is written without a colon: import \"file.lam\"");
    else if (!orders[order])
        report_failure(STATUS_TROUBLE, "unknown command '%.*s'; :help lists them", (int)length,
                       line);
    else if (order == ORDER_HELP)
        fputs(help, stdout);
    else if (order == ORDER_LOAD)
        load(repl, operand);
    else if (order == ORDER_QUIT)
        repl->quit = true;
    else
        show_extra(repl, (Order)order, operand);
}

static size_t span_of(const char *text, size_t size, const char *set) {
    size_t length = 0;
    while (length < size && text[length] && strchr(set, text[length]))
        length++;
    return length;
}

/* In a paste, as in a file, a line that is indented further goes on with the item. */
static bool goes_on_with_pending(const Repl *repl, const char *rest, size_t size) {
    size_t end = span_of(rest, size, " \t\n"), start = end;
    while (start && rest[start - 1] != '\n')
        start--;
    return end < size && end - start > span_of(repl->pending.items, repl->pending.count, " \t");
}

/* The size is that of the line, and the rest of a paste may follow it. */
static void take_line(Repl *repl, const char *line, size_t size, size_t rest) {
    size_t indent = span_of(line, size, " \t");
    if (indent < size && line[indent] == ':' && (indent + 1 == size || line[indent + 1] != '=')) {
        submit_pending(repl);
        char *copy = strndup(line + indent, size - indent);
        if (copy)
            obey(repl, copy);
        else
            report_no_memory();
        free(copy);
    } else if (!repl->pending.count && span_of(line, size, " \t\n") == size) {
        return;
    } else if (ARRAY_RESERVE(repl->pending, repl->pending.count + size + 1)) {
        memcpy(repl->pending.items + repl->pending.count, line, size);
        repl->pending.count += size;
        if (!goes_on_with_pending(repl, line + size, rest) &&
            !session_incomplete(repl->session, repl->pending.items, repl->pending.count))
            submit_pending(repl);
    } else {
        report_no_memory();
    }
}

static bool is_open(const Repl *repl) {
    return !repl->quit && !repl->failure && fflush(stdout) == 0 && !ferror(stdout);
}

static void take_lines(Repl *repl, const char *text, size_t size) {
    repl->interrupted = false;
    while (size && is_open(repl) && !repl->interrupted) {
        const char *newline = memchr(text, '\n', size);
        size_t length = newline ? (size_t)(newline + 1 - text) : size;
        size -= length;
        take_line(repl, text, length, size);
        text += length;
    }
}

static void converse(Repl *repl, Editor *editor) {
    while (is_open(repl)) {
        const char *text = NULL;
        size_t size = 0;
        repl->failure = editor_read(editor, repl->pending.count ? "| " : "> ", &text, &size);
        if (size) {
            take_lines(repl, text, size);
        } else if (watch_stop() != STOP_NONE && isatty(STDIN_FILENO)) {
            repl->pending.count = 0;
            forget_stop(repl);
        } else {
            if (watch_stop() == STOP_NONE && !repl->failure)
                submit_pending(repl);
            repl->quit = true;
        }
    }
}

Status command_repl(int argc, char **argv) {
    Repl repl = {0};
    ReadOptions read;
    Usage usage = {.command = "lamc repl",
                   .summary =
                       "Reads definitions and terms interactively. Its command :help tells more.",
                   .groups = {{"Options", summary_options, &repl.summaries},
                              {"Limits, for each term", limit_options, &repl.limits},
                              command_input_group(&read)}};
    Operands operands;
    Status status = STATUS_OK;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    repl.session = session_open(&read);
    Editor *editor = repl.session ? editor_open((Vocabulary){repl.session, orders}) : NULL;
    if (editor) {
        watch_defer();
        converse(&repl, editor);
        watch_resume();
        editor_close(editor);
    } else {
        repl.failure = report_no_memory();
    }
    if (repl.session)
        session_close(repl.session);
    ARRAY_FREE(repl.pending);
    free(repl.last_stats);
    return repl.failure;
}
