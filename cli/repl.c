/* lamc repl: reads definitions, terms and commands, a line at a time. */
#include "base/arena.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/os/terminal.h"
#include "base/os/tool/console.h"
#include "base/unicode.h"
#include "cli/command.h"
#include "cli/course/course.h"
#include "cli/engines.h"
#include "cli/reference_run.h"
#include "cli/repl/editor.h"
#include "cli/repl/listing.h"
#include "cli/repl/result.h"
#include "driver/limits.h"
#include "driver/stats.h"
#include "frontend/diagnostic.h"
#include "reference/tracer.h"

#include <ctype.h>
#include <string.h>

/* What is shown beside a term's normal form. */
typedef struct {
    bool stats, trace;
} ReplDetails;

typedef struct {
    Session *session;
    Limits limits; /* for each term */
    SummarySettings summaries;
    ReplDetails details;
    TextBuffer pending; /* the lines of an unfinished item */
    PendingScan scan;   /* of those lines */
    NamedResult names;
    Listing listing;
    bool on_terminal;    /* both input and output are */
    Terms last_terms;    /* hold `it` */
    const CodeTable *it; /* on a terminal: the last term that gave a result, or NULL */
    Counts last_counts;  /* of the last term, which :stats shows when it is turned on */
    uint64_t last_size;  /* of that term, or 0 before the first */
    Arena *last_digits;  /* holds the digits of those counts */
    bool interrupted;    /* since the last prompt */
    bool quit;
    Status failure; /* of standard input or output, which ends the session */
} Repl;

/* A short form means the first command that it starts, so a new command goes last. */
typedef enum {
    REPL_HELP,
    REPL_LOAD,
    REPL_QUIT,
    REPL_STATS,
    REPL_TRACE,
    REPL_LIST,
    REPL_STEPS
} ReplCommand;
static const char *const commands[] = {":help",  ":load", ":quit",  ":stats",
                                       ":trace", ":list", ":steps", NULL};

static const char help[] =
    "TERM                   print its normal form, and what that is called\n"
    "NAME = TERM            define a name\n"
    "import \"prelude.lam\"   define the names of a library\n"
    ":load FILE             read a file's definitions, and run its terms\n"
    ":list                  show the definitions\n"
    ":stats [TERM]          show the counts of a term, or turn them on or off\n"
    ":steps TERM            reduce it as a textbook does, a line a step\n"
    ":trace [TERM]          show the machine's states for a term, or turn them on or off\n"
    ":help                  show this text\n"
    ":quit                  leave, as Ctrl-D does\n"
    "On a terminal, `it` is the last result, unless you define it.\n"
    "Tab completes a name. Ctrl-C stops a run and keeps the definitions.\n";

static Status show_trace(const CodeTable *table, const Repl *repl) {
    TraceOptions options = {.limits = reference_run_limits(&repl->limits),
                            .width = repl->on_terminal ? terminal_width(STANDARD_OUTPUT) : 0};
    uint64_t steps = 0;
    Outcome outcome = tracer_write_terms(table, 1, &options, stdout, &steps);
    return reference_run_report(outcome, &options.limits, steps);
}

/* The digits of exact counts belong to the engine, so they are copied. */
static void keep_stats(Repl *repl, Counts counts, uint64_t term_size) {
    arena_close(repl->last_digits);
    Arena *arena = repl->last_digits = counts.digits ? arena_open(NULL) : NULL;
    const char **digits = arena ? arena_alloc(arena, COUNT_KINDS + 1, sizeof *digits) : NULL;
    for (size_t kind = 0; digits && kind <= COUNT_KINDS; kind++)
        if (!(digits[kind] = arena_copy(arena, counts.digits[kind], strlen(counts.digits[kind]))))
            digits = NULL;
    counts.digits = digits;
    repl->last_counts = counts;
    repl->last_size = term_size;
}

static Status evaluate(Repl *repl, const CodeTable *table, ReplDetails details) {
    ReplResult result = {repl->session, &repl->names, table, limits_for_engine(&repl->limits),
                         .wants_counts = details.stats};
    result.options.summaries = repl->summaries;
    stop_set_deadline(repl->limits.timeout);
    Status status = details.trace ? show_trace(table, repl) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    progress_restart();
    status = repl->on_terminal ? result_show(&result) : result_print(&result);
    result_names_begin(&repl->names);
    if (result.output_failed)
        repl->failure = STATUS_TROUBLE;
    Engine *engine = result.run.engine;
    if (!engine)
        return status;
    Counts counts = engine->counts(engine);
    if (details.stats)
        stats_print(STATS_TEXT, counts, table->size);
    keep_stats(repl, counts, table->size);
    engine->close(engine);
    return status;
}

static void forget_stop(Repl *repl) {
    if (stop_reason() == STOP_INTERRUPT) {
        repl->interrupted = true;
        console_note_interrupt();
    }
    stop_clear();
}

static void end_run(Repl *repl) {
    if (stop_reason() == STOP_INTERRUPT)
        fputs("interrupted\n", stderr);
    forget_stop(repl);
}

/* Evaluates and frees the terms, unless the status says that reading them has failed. */
static void evaluate_all(Repl *repl, Status status, Terms *terms, ReplDetails details) {
    if (status != STATUS_OK)
        return;
    diagnostic_unused_rest(terms->rest_size);
    size_t done = 0;
    while (done < terms->count && evaluate(repl, &terms->tables[done], details) == STATUS_OK)
        done++;
    if (done > 0 && repl->on_terminal) {
        terms_free(&repl->last_terms);
        repl->last_terms = *terms;
        repl->it = &terms->tables[done - 1];
        *terms = (Terms){0};
    }
    terms_free(terms);
    end_run(repl);
}

static Status read_entry(Repl *repl, const char *text, size_t size, Terms *terms) {
    static const char *const it[] = {"it", NULL};
    Status status =
        repl->it && source_holds(&(Source){.text = text, .size = size}, 0, it)
            ? session_read_with(repl->session, *it, repl->it, "<repl>", text, size, terms)
            : session_read(repl->session, "<repl>", text, size, terms);
    listing_add(&repl->listing, repl->session, "", text, size);
    return status;
}

/* Returns whether the text was read, and held nothing: only comments, for instance. */
static bool submit(Repl *repl, const char *text, size_t size, ReplDetails details) {
    uint32_t defined = session_definition_count(repl->session);
    Terms terms;
    Status status = read_entry(repl, text, size, &terms);
    bool is_empty = status == STATUS_OK && terms.count == 0 &&
                    session_definition_count(repl->session) == defined;
    evaluate_all(repl, status, &terms, details);
    return is_empty;
}

static void drop_pending(Repl *repl) {
    repl->pending.count = 0;
    repl->scan = (PendingScan){0};
}

static void submit_pending(Repl *repl) {
    if (repl->pending.count)
        submit(repl, repl->pending.items, repl->pending.count, repl->details);
    drop_pending(repl);
}

static void load(Repl *repl, const char *operand) {
    char *path = completion_path(operand, strlen(operand));
    if (!path) {
        report_no_memory();
    } else if (!*path) {
        report_failure(STATUS_TROUBLE, ":load needs a FILE");
    } else {
        Terms terms;
        Status status = session_load(repl->session, path, &terms);
        listing_add(&repl->listing, repl->session, ":load ", operand, strlen(operand));
        evaluate_all(repl, status, &terms, repl->details);
    }
    free(path);
}

static void switch_detail(Repl *repl, ReplCommand command, const char *term) {
    ReplDetails once = repl->details;
    ReplDetails *details = *term ? &once : &repl->details;
    bool *detail = command == REPL_STATS ? &details->stats : &details->trace;
    *detail = *term || !*detail;
    if (*term) {
        if (submit(repl, term, strlen(term), once))
            report_failure(
                STATUS_TROUBLE, "%s has no term after it, only a comment%s", commands[command],
                strncmp(term, "--", 2) == 0 ? " (-- starts a comment, and it takes no options)"
                                            : "");
        return;
    }
    fprintf(stderr, "%s is %s\n", commands[command], *detail ? "on" : "off");
    if (command == REPL_STATS && *detail && repl->last_size)
        stats_print(STATS_TEXT, repl->last_counts, repl->last_size);
}

static void show_steps(Repl *repl, const char *text) {
    Terms terms, scope = {0};
    session_set_folded(repl->session, true);
    Status status = read_entry(repl, text, strlen(text), &terms);
    session_set_folded(repl->session, false);
    if (status != STATUS_OK)
        return;
    if (terms.count == 0) {
        report_failure(STATUS_TROUBLE, ":steps needs a TERM, and takes no options");
    } else if (session_scope(repl->session, &scope) == STATUS_OK) {
        stop_set_deadline(repl->limits.timeout);
        TextbookOptions options = {.definitions = scope.count ? *scope.tables : (CodeTable){0}};
        steps_print(&terms, options, &repl->limits);
        end_run(repl);
    }
    terms_free(&scope);
    terms_free(&terms);
}

/* A command may be abbreviated, as in :q. */
static void run_command(Repl *repl, char *line) {
    for (size_t size = strlen(line); isspace((unsigned char)line[size - 1]);)
        line[--size] = '\0';
    size_t length = strcspn(line, " \t"), command = 0;
    char *operand = line + length + strspn(line + length, " \t");
    while (commands[command] && strncmp(commands[command], line, length) != 0)
        command++;
    if (length == strlen(":import") && strncmp(line, ":import", length) == 0)
        report_failure(STATUS_TROUBLE, "an import is written without a colon: import \"file.lam\"");
    else if (!commands[command])
        report_failure(STATUS_TROUBLE, "unknown command '%.*s'; :help lists them", (int)length,
                       line);
    else if (command == REPL_HELP)
        fputs(help, stdout);
    else if (command == REPL_LOAD)
        load(repl, operand);
    else if (command == REPL_LIST)
        listing_write(&repl->listing, repl->session, stdout);
    else if (command == REPL_STEPS)
        show_steps(repl, operand);
    else if (command == REPL_QUIT)
        repl->quit = true;
    else
        switch_detail(repl, (ReplCommand)command, operand);
}

static size_t span_of(const char *text, size_t size, const char *set) {
    size_t length = 0;
    while (length < size && text[length] && strchr(set, text[length]))
        length++;
    return length;
}

/* In a paste, as in a file, a line that is indented further goes on with the item. */
static bool continues_pending(const Repl *repl, const char *rest, size_t size) {
    size_t end = span_of(rest, size, " \t\n"), start = end;
    while (start && rest[start - 1] != '\n')
        start--;
    return end < size && end - start > span_of(repl->pending.items, repl->pending.count, " \t");
}

/* The line has `size` bytes, and is followed by `rest` more if it is part of a paste. */
static void take_line(Repl *repl, const char *line, size_t size, size_t rest) {
    size_t indent = span_of(line, size, " \t");
    if (indent < size && line[indent] == ':' && (indent + 1 == size || line[indent + 1] != '=')) {
        submit_pending(repl);
        char *copy = calloc(size + 1, 1);
        if (copy)
            run_command(repl, memcpy(copy, line + indent, size - indent));
        else
            report_no_memory();
        free(copy);
    } else if (span_of(line, size, " \t\n") == size) { /* a blank line ends no item */
        if (repl->pending.count && !text_buffer_append(&repl->pending, line, size))
            report_no_memory();
    } else if (text_buffer_append(&repl->pending, line, size)) {
        if (!continues_pending(repl, line + size, rest) &&
            !session_incomplete(repl->session, &repl->scan, repl->pending.items,
                                repl->pending.count))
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

static void read_and_evaluate(Repl *repl, Editor *editor) {
    while (is_open(repl)) {
        const char *text = NULL;
        size_t size = 0;
        repl->failure = editor_read(editor, repl->pending.count ? "| " : "> ", &text, &size);
        if (size) {
            take_lines(repl, text, size);
        } else if (stop_requested() && terminal_attached(STANDARD_INPUT)) {
            drop_pending(repl);
            forget_stop(repl);
        } else {
            if (!stop_requested() && !repl->failure)
                submit_pending(repl);
            repl->quit = true;
        }
    }
}

Status command_repl(int argc, char **argv) {
    Repl repl = {.on_terminal =
                     terminal_attached(STANDARD_INPUT) && terminal_attached(STANDARD_OUTPUT)};
    ReadOptions read;
    Usage usage = {.command = "lamc repl",
                   .summary =
                       "Reads definitions and terms interactively. Its command :help tells more.",
                   .groups = {{"Options", summary_options, &repl.summaries},
                              {"Limits, for each term", limit_options, &repl.limits},
                              command_input_group(&read)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    repl.session = session_open(&read);
    Editor *editor = repl.session ? editor_open((Vocabulary){repl.session, commands}) : NULL;
    if (editor) {
        stop_defer();
        read_and_evaluate(&repl, editor);
        stop_resume();
        editor_close(editor);
    } else {
        repl.failure = report_no_memory();
    }
    session_close(repl.session);
    ARRAY_FREE(repl.pending);
    result_names_free(&repl.names);
    listing_free(&repl.listing);
    terms_free(&repl.last_terms);
    arena_close(repl.last_digits);
    return repl.failure;
}
