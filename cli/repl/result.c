/* Each function reports why a run has failed, and returns that status. */
#include "cli/repl/result.h"

#include "base/os/channel.h"
#include "base/os/stop.h"
#include "base/os/tool/text_width.h"
#include "base/report.h"
#include "base/unicode.h"
#include "cli/engines.h"
#include "reference/loops.h"

enum { SHOWN_LINES = 10 };

static bool open_run(ReplResult *result) {
    AppliedTerm applied = {result->table, .stopped = stop_requested};
    result_names_begin(result->names);
    result->run =
        (EngineRun){.engine = engines_open(&applied, &result->options, 1),
                    .options = &result->options,
                    .has_counts = true,
                    .loops = {.test = loops_find, .tables = result->table, .table_count = 1},
                    .on_pieces = result_names_record,
                    .context = result->names};
    return result->run.engine;
}

/* The printer leaves out its newline, so that the result's names can follow it. */
Status result_print(ReplResult *result) {
    if (!open_run(result))
        return limits_report(OUTCOME_OUT_OF_MEMORY, &result->options);
    Channel channel;
    FILE *out = channel_open(&channel, STANDARD_OUTPUT);
    size_t memory = result->options.max_memory;
    Printer *printer =
        out ? printer_create(out, &(PrintOptions){.keeps_line_open = true, .max_memory = memory})
            : NULL;
    Status status = printer ? printer_begin(printer, result->table, 1) : report_no_memory();
    if (status == STATUS_OK)
        status = engine_run_to_end(&result->run, printer);
    result->output_failed = printer && printer_close(printer) != STATUS_OK;
    if (result->output_failed)
        status = STATUS_TROUBLE;
    if (status == STATUS_OK && result->run.state == OUTCOME_FINISHED)
        result_names_write(out, result->names, result->session, NULL, memory);
    if (out && fflush(out) == 0 && (result->names->pieces.count || result->names->too_long))
        fputc('\n', out);
    if (out)
        fclose(out);
    return status == STATUS_OK ? engine_run_report(&result->run) : status;
}

/* How many bytes of a text take at most so many columns. */
static size_t fitting_size(const char *text, size_t size, size_t columns) {
    size_t fits = 0;
    for (size_t next = 0, used = 0; next < size; fits = next) {
        unicode_next(text, size, &next);
        used += text_width(text + fits, next - fits);
        if (used > columns)
            break;
    }
    return fits;
}

static size_t screen_columns(void) {
    return SHOWN_LINES * (size_t)terminal_width(STANDARD_OUTPUT);
}

/* Writes what fits of a text, with no line end. */
static void show_text(const char *text, size_t size, bool is_whole) {
    size_t fits = fitting_size(text, size, screen_columns());
    fwrite(text, 1, fits, stdout);
    if (fits < size || !is_whole)
        fputs(" …", stdout);
}

/* Returns a printer that holds the start of the normal form, enough to fill the screen; or NULL. */
static Printer *print_start(const ReplResult *result) {
    size_t count = result->names->pieces.count, most = screen_columns() + 1;
    Printer *printer = printer_create(
        NULL, &(PrintOptions){.quiet = true, .max_memory = result->options.max_memory});
    if (printer && printer_begin(printer, result->table, 1) == STATUS_OK)
        printer_write(printer, result->names->pieces.items, count < most ? count : most);
    return printer;
}

static void show_start(const ReplResult *result) {
    Printer *printer = result->names->pieces.count ? print_start(result) : NULL;
    if (!printer)
        return;
    size_t size = 0;
    const char *text = printer_text(printer, &size);
    bool is_whole = size > 0 && text[size - 1] == '\n';
    show_text(text, size - is_whole, is_whole);
    putchar('\n');
    fflush(stdout);
    printer_close(printer);
}

/* The value ends in a line end. After a short cut there are no pieces to say more of it. */
static void show_value(const ReplResult *result, const char *value, size_t size) {
    char *shown = calloc(size, 1);
    show_text(value, size - 1, true);
    fflush(stdout);
    if (shown && !result->request.answered)
        result_names_write(stdout, result->names, result->session, memcpy(shown, value, size - 1),
                           result->options.max_memory);
    putchar('\n');
    free(shown);
    Printer *printer = result->request.answered ? NULL : print_start(result);
    if (!printer)
        return;
    static const char lead[] = "  = ";
    size_t length = 0;
    const char *text = printer_text(printer, &length);
    if (length > 0 && text[length - 1] == '\n' &&
        (length != size || memcmp(text, value, size) != 0) &&
        strlen(lead) + text_width(text, length - 1) <= terminal_width(STANDARD_OUTPUT))
        printf("%s%.*s", lead, (int)length, text);
    printer_close(printer);
}

typedef struct {
    NamedResult *names;
    uint64_t pieces;
    bool may_be_numeral, is_cut;
} ResultWatch;

static void watch_pieces(void *context, const Piece *pieces, size_t count) {
    ResultWatch *watch = context;
    result_names_record(watch->names, pieces, count);
    for (size_t i = 0; i < count && watch->may_be_numeral; i++, watch->pieces++)
        watch->may_be_numeral = watch->pieces < 2 ? pieces[i].kind == PIECE_ABSTRACTION
                                                  : piece_is_variable(pieces[i], 0, 1) ||
                                                        piece_is_variable(pieces[i], 1, 0);
}

/* A numeral takes no memory and little room, however large. Any other term may never end. */
static Status watch_length(void *context) {
    ResultWatch *watch = context;
    watch->is_cut = watch->names->too_long && !watch->may_be_numeral;
    return watch->is_cut ? STATUS_LIMIT : STATUS_OK;
}

static Status run_for_value(ReplResult *result, Printer *printer, Goal goal, bool *is_cut) {
    if (result->run.engine)
        result->run.engine->close(result->run.engine);
    result->request = (ResultRequest){.goal = goal};
    result->options.request = &result->request;
    if (!open_run(result)) {
        result->run.state = OUTCOME_OUT_OF_MEMORY;
        return STATUS_OK;
    }
    ResultWatch watch = {result->names, .may_be_numeral = true};
    EngineRun *run = &result->run;
    run->on_pieces = watch_pieces;
    run->on_pause = watch_length;
    run->context = &watch;
    Status status = printer_begin(printer, result->table, 1);
    if (status == STATUS_OK)
        status = engine_run_to_end(run, printer);
    run->on_pieces = NULL;
    run->on_pause = NULL;
    run->context = NULL;
    *is_cut = watch.is_cut;
    return status;
}

static Status show_with_printer(ReplResult *result, Printer *printer, CodeTable definitions) {
    const ResultRequest *request = &result->request;
    bool is_cut = false;
    printer_define(printer, definitions);
    Status status = run_for_value(result, printer, GOAL_NAT, &is_cut);
    if (status == STATUS_OK && request->answered && !normalizer_has_value(request, &definitions))
        status = run_for_value(result, printer, GOAL_PIECES, &is_cut);
    if (status == STATUS_OK && result->run.state == OUTCOME_FINISHED) {
        if (request->answered && printer_begin(printer, result->table, 1) == STATUS_OK)
            printer_write_line(printer, request->number);
        size_t size = 0;
        const char *value = printer_text(printer, &size);
        if (size > 0)
            show_value(result, value, size);
        return size > 0 ? STATUS_OK : report_no_memory();
    }
    show_start(result);
    if (is_cut && !result->wants_counts) {
        report_note("the run was stopped after %zu binders and variables; lamc run prints them all",
                    result->names->pieces.count);
        return STATUS_OK;
    }
    if (is_cut)
        status = engine_run_to_end(&result->run, NULL);
    if (status != STATUS_OK && *printer_problem(printer))
        return report_failure(status, "%s", printer_problem(printer));
    return engine_run_report(&result->run);
}

Status result_show(ReplResult *result) {
    Terms scope;
    Status status = session_scope(result->session, &scope);
    if (status != STATUS_OK)
        return status;
    Printer *printer =
        printer_create(NULL, &(PrintOptions){.format = FORMAT_VALUE,
                                             .quiet = true,
                                             .max_memory = result->options.max_memory,
                                             .stopped = stop_requested});
    status = printer
                 ? show_with_printer(result, printer, scope.count ? *scope.tables : (CodeTable){0})
                 : report_no_memory();
    fflush(stdout);
    if (printer)
        printer_close(printer);
    terms_free(&scope);
    return status;
}
