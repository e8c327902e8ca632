/* lamc repl: reads definitions, terms and commands, a line at a time. */
#include "cli/command.h"
#include "cli/repl/editor.h"
#include "cli/repl/result_names.h"
#include "cli/witness.h"
#include "codegen/tiered.h"
#include "frontend/report.h"
#include "reference/trace.h"
#include "runtime/channel.h"
#include "runtime/limits.h"
#include "runtime/progress.h"
#include "runtime/pump.h"
#include "runtime/stats.h"
#include "runtime/watch.h"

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
    Extras extras;
    ARRAY(char) pending; /* the lines of an unfinished item */
    Counts last_counts;
    uint32_t last_size; /* 0 before the first term */
    bool quit;
    Status failure; /* of standard output, which ends the session */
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
    Result result = {0};
    run->observe = naming_record;
    run->observer = &result;
    Status status = printer ? run_to_end(run, printer) : report_no_memory();
    if (printer && printer_close(printer) != STATUS_OK)
        status = repl->failure = STATUS_TROUBLE;
    if (status == STATUS_OK && run->state == ENGINE_DONE)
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

static Status evaluate(Repl *repl, const CodeTable *table, Extras extras) {
    EngineOptions options = limits_for_engine(&repl->limits);
    watch_deadline(repl->limits.timeout);
    Status status = extras.trace ? show_trace(table, &repl->limits) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    progress_restart();
    Run run = {
        .engine = tiered_open(table, NULL, 0, &options), .options = &options, .has_counts = true};
    if (!run.engine)
        return limits_report(ENGINE_OUT_OF_MEMORY, &options);
    status = print_result(repl, table, &run);
    repl->last_counts = run.engine->counts(run.engine);
    repl->last_size = table->size;
    run.engine->close(run.engine);
    if (extras.stats)
        stats_print(STATS_TEXT, repl->last_counts, repl->last_size);
    return status;
}

/* Takes over the terms of a read that gave this status. */
static void evaluate_all(Repl *repl, Status status, Terms *terms, Extras extras) {
    if (status != STATUS_OK)
        return;
    report_unused_rest(terms->rest_size);
    for (size_t i = 0; i < terms->count && status == STATUS_OK; i++)
        status = evaluate(repl, &terms->tables[i], extras);
    terms_free(terms);
    if (watch_stop() == STOP_INTERRUPT)
        fputs("interrupted\n", stderr);
    watch_forget();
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

/* The path may be in quotes, and have its spaces escaped as completion leaves them. */
static void load(Repl *repl, char *path) {
    size_t length = 0;
    for (const char *next = path; *next; next++)
        if (*next == '\\' && next[1])
            path[length++] = *++next;
        else if (*next != '"')
            path[length++] = *next;
    path[length] = '\0';
    Terms terms;
    if (!length)
        report_failure(STATUS_TROUBLE, ":load needs a FILE");
    else
        evaluate_all(repl, session_load(repl->session, path, &terms), &terms, repl->extras);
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
    if (order == ORDER_STATS && *extra && repl->last_size)
        stats_print(STATS_TEXT, repl->last_counts, repl->last_size);
}

/* An order may be cut short, as in :q. */
static void obey(Repl *repl, char *line) {
    for (size_t size = strlen(line); isspace((unsigned char)line[size - 1]);)
        line[--size] = '\0';
    size_t length = strcspn(line, " \t"), order = 0;
    char *operand = line + length + strspn(line + length, " \t");
    while (orders[order] && strncmp(orders[order], line, length) != 0)
        order++;
    if (!orders[order])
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

static void take_line(Repl *repl, const char *line, size_t size) {
    size_t indent = strspn(line, " \t");
    if (line[indent] == ':' && line[indent + 1] != '=') {
        submit_pending(repl);
        char *copy = strdup(line + indent);
        if (copy)
            obey(repl, copy);
        else
            report_no_memory();
        free(copy);
    } else if (ARRAY_RESERVE(repl->pending, repl->pending.count + size + 1)) {
        memcpy(repl->pending.items + repl->pending.count, line, size);
        repl->pending.count += size;
        if (!session_incomplete(repl->session, repl->pending.items, repl->pending.count))
            submit_pending(repl);
    } else {
        report_no_memory();
    }
}

static void converse(Repl *repl, Editor *editor) {
    if (editor_on_terminal(editor))
        puts("lamc " LAMC_VERSION "; :help lists the commands");
    while (!repl->quit && !repl->failure && fflush(stdout) == 0 && !ferror(stdout)) {
        size_t size = 0;
        const char *line = editor_read(editor, repl->pending.count ? "| " : "> ", &size);
        if (line) {
            take_line(repl, line, size);
        } else if (watch_stop() != STOP_NONE && editor_on_terminal(editor)) {
            repl->pending.count = 0;
            watch_forget();
        } else {
            if (watch_stop() == STOP_NONE)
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
                   .groups = {{"Limits, for each term", limit_options, &repl.limits},
                              command_input_group(&read)}};
    Operands operands;
    Status status = STATUS_OK;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    repl.session = session_open(&read);
    Editor *editor = repl.session ? editor_open(repl.session, orders) : NULL;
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
    return repl.failure;
}
