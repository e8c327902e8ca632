/* Reads the page's source and settings, and does the job that it asks for. */
#include "web/wasm/job.h"

#include "base/os/stop.h"
#include "frontend/diagnostic.h"
#include "frontend/source_file.h"
#include "reference/reduct.h"
#include "reference/textbook.h"
#include "reference/tracer.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TRACE_BYTES = 24 << 20, MAX_STEPS_BYTES = 1 << 20, STEP_LINE_BYTES = 3000 };

typedef enum { JOB_ANSWER, JOB_TRACE, JOB_DRAW, JOB_STEPS } JobKind;

void message_begin(const char *word) {
    printf("%s ", word);
}

void message_end(void) {
    putchar('\0');
    fflush(stdout);
}

void message_send(const char *word, const char *text) {
    message_begin(word);
    fputs(text, stdout);
    message_end();
}

static size_t setting_number(const char *name) {
    const char *value = getenv(name);
    return value ? strtoul(value, NULL, 10) : 0;
}

/* The setting's place in a list such as "a|b|c". One that is missing or unknown is the first. */
static unsigned setting_choice(const char *name, const char *choices) {
    const char *value = getenv(name);
    for (unsigned index = 0; value && *choices; index++) {
        size_t size = strcspn(choices, "|");
        if (size == strlen(value) && memcmp(choices, value, size) == 0)
            return index;
        choices += size + (choices[size] == '|');
    }
    return 0;
}

/* Gives the terms the table of a definition. Their outline has it as its folded term already. */
static Status take_main(Session *session, size_t index, Terms *terms) {
    static const ItemText written = {.text = "main"};
    Terms defined;
    Status status = session_definition(session, index, &defined);
    if (status == STATUS_OK) {
        arena_close(terms->arena);
        defined.outline = terms->outline;
        defined.outline.terms = &written;
        defined.outline_arena = terms->outline_arena;
        *terms = defined;
    }
    return status;
}

/* As in a file, the term of a source that has none is `main`. Without that there are no terms. */
static Status read_source(Session *session, Terms *terms) {
    Source source;
    Status status = setting_number("prelude") ? session_import(session, "prelude.lam") : STATUS_OK;
    if (status != STATUS_OK || (status = source_file_load("-", true, &source)) != STATUS_OK)
        return status;
    status = session_read(session, "source", source.text, source.size, terms);
    source_free(&source);
    for (size_t i = 0; status == STATUS_OK && !terms->count && i < session_name_count(session); i++)
        if (strcmp(session_name(session, i), "main") == 0)
            status = take_main(session, i, terms);
    return status;
}

/* The page implements ftell on standard output as the number of bytes written. */
static bool is_stopped_or_long(void) {
    return stop_requested() || ftell(stdout) > MAX_TRACE_BYTES;
}

static bool is_stopped_or_many_steps(void) {
    return stop_requested() || ftell(stdout) > MAX_STEPS_BYTES;
}

static void send_limit(Outcome outcome) {
    if (outcome == OUTCOME_OUT_OF_STEPS)
        message_send("limit", "steps");
    else if (outcome == OUTCOME_INTERRUPTED)
        message_send("limit", stop_requested() ? "time" : "output");
    else if (outcome == OUTCOME_OUT_OF_MEMORY)
        message_send("limit", "memory");
}

/* Sends `lines`, as `lamc steps --format json` has them, and then `limit` if they were cut. */
static Status send_steps(Session *session, const Terms *terms, size_t index) {
    Terms scope;
    Status status = session_scope(session, &scope);
    if (status != STATUS_OK)
        return status;
    TextbookOptions options = {
        .strategy = setting_choice("strategy", STRATEGY_CHOICES),
        .format = TEXTBOOK_JSON,
        .limits = {true, setting_number("steps"), JOB_MEMORY, is_stopped_or_many_steps},
        .definitions = scope.count ? *scope.tables : (CodeTable){0},
        .keeps_lambdas = true,
        .line_bytes = STEP_LINE_BYTES};
    message_begin("lines");
    TextbookEnding ending = textbook_write(terms, index, 1, &options, stdout);
    message_end();
    send_limit(ending.outcome);
    terms_free(&scope);
    return STATUS_OK;
}

/* Sends `run`, for the stepper, and then `limit` if it was cut. */
static Status send_trace(const CodeTable *table) {
    ReferenceLimits limits = {true, setting_number("steps"), JOB_MEMORY, is_stopped_or_long};
    message_begin("run");
    Outcome outcome = tracer_write_for_stepper(table, setting_choice("view", "machine|lsc|beta"),
                                               &limits, stdout);
    message_end();
    send_limit(outcome);
    return STATUS_OK;
}

/* Sends `diagram`, of the term after some β-steps. */
static Status send_diagram(const CodeTable *table) {
    ReferenceLimits limits = {true, setting_number("steps"), JOB_MEMORY, stop_requested};
    Reduct reduct;
    Outcome outcome = reduct_make(table, &limits, &reduct);
    if (outcome != OUTCOME_FINISHED && outcome != OUTCOME_OUT_OF_STEPS)
        return report_failure(STATUS_LIMIT, "the term is too large to draw: %s ran out on the way",
                              outcome == OUTCOME_INTERRUPTED ? "time" : "memory");
    Printer *printer =
        printer_create(NULL, &(PrintOptions){.format = FORMAT_SVG, .max_memory = JOB_MEMORY});
    Status status = printer ? printer_begin(printer, &reduct.table, 1) : report_no_memory();
    if (status == STATUS_OK)
        status = printer_draw(printer, &reduct.table, reduct.redex);
    if (status == STATUS_OK) {
        size_t size = 0;
        const char *text = printer_text(printer, &size);
        message_begin("diagram");
        fwrite(text, 1, size, stdout);
        message_end();
    }
    if (printer)
        printer_close(printer);
    reduct_free(&reduct);
    return status;
}

static Status do_job(JobKind job, Session *session, const Terms *terms) {
    double seconds = (double)setting_number("seconds");
    if (job == JOB_ANSWER) {
        diagnostic_unused_rest(terms->rest_size);
        return answer_items(terms, session, setting_choice("format", FORMAT_CHOICES), seconds);
    }
    size_t index = setting_number("index");
    if (index >= terms->count)
        return report_failure(STATUS_TROUBLE, "there is no term %zu", index + 1);
    stop_set_deadline(seconds);
    if (job == JOB_STEPS)
        return send_steps(session, terms, index);
    return job == JOB_TRACE ? send_trace(&terms->tables[index])
                            : send_diagram(&terms->tables[index]);
}

int main(void) {
    static char buffer[1 << 16]; /* each write is a message to the page */
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    JobKind job = setting_choice("job", "answer|trace|draw|steps");
    ReadOptions options = {.syntax = SYNTAX_LAM + setting_choice("from", SYNTAX_CHOICES),
                           .let = setting_choice("let", "default|rec|plain"),
                           .open = setting_number("open") != 0,
                           .assertions = job == JOB_ANSWER,
                           .folded = job == JOB_STEPS};
    Session *session = session_open(&options);
    Terms terms;
    Status status = session ? read_source(session, &terms) : report_no_memory();
    if (status == STATUS_OK) {
        status = do_job(job, session, &terms);
        terms_free(&terms);
    }
    session_close(session);
    return (int)status;
}
