/* Runs the machine on each term, and tells the page how it goes. */
#include "web/wasm/job.h"

#include "base/os/clock.h"
#include "base/os/stop.h"
#include "base/report.h"
#include "driver/result_names.h"
#include "driver/stats.h"
#include "jit/jit.h"
#include "runtime/program.h"

enum {
    MAX_TERMS = 500,
    MAX_FORM_BYTES = 20000,
    ANSWER_BATCH = 1024,
    NAMING_MEMORY = 32 << 20 /* a small heap is quick to clear, and each definition gets one */
};

static const double report_seconds = 0.2, naming_seconds = 3;

typedef struct {
    Printer *printer;
    Format format;
    bool printing; /* the rest of the normal form is still wanted */
    NamedResult result;
} TermAnswer;

static void send_counts(const Engine *engine) {
    Counts counts = engine->counts(engine);
    message_begin("counts");
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        printf("%s=%s ", count_names[kind], stats_count(counts, kind).text);
    printf("total=%s", stats_count(counts, COUNT_KINDS).text);
    message_end();
}

/* A diagram is of no use in part, and the printer bounds its size. */
static size_t most_bytes(const TermAnswer *answer) {
    return answer->format == FORMAT_SVG ? SIZE_MAX : MAX_FORM_BYTES;
}

static void send_form(const TermAnswer *answer) {
    size_t size = 0;
    const char *text = printer_text(answer->printer, &size);
    if (size > most_bytes(answer))
        for (size = most_bytes(answer); ((unsigned char)text[size] & 0xC0) == 0x80;)
            size--;
    message_begin("form");
    if (size)
        fwrite(text, 1, size, stdout);
    message_end();
}

static void print_pieces(TermAnswer *answer, const Piece *pieces, size_t count) {
    size_t size = 0;
    if (printer_write(answer->printer, pieces, count) != STATUS_OK) {
        message_send("unprintable", printer_problem(answer->printer));
        answer->printing = false;
        return;
    }
    printer_text(answer->printer, &size);
    if (size > most_bytes(answer)) {
        send_form(answer);
        message_send("cut", "");
        answer->printing = false;
    }
}

static Outcome run_machine(TermAnswer *answer, Engine *engine) {
    Outcome state = OUTCOME_RUNNING;
    double reported_at = clock_seconds();
    for (bool going = true; going;) {
        Piece pieces[ANSWER_BATCH];
        size_t count = 0;
        bool wanted = answer->printing || !answer->result.too_long;
        state = engine->advance(engine, wanted ? pieces : NULL, ANSWER_BATCH, &count);
        if (wanted && count)
            result_names_record(&answer->result, pieces, count);
        if (answer->printing && count)
            print_pieces(answer, pieces, count);
        going = state == OUTCOME_RUNNING && !stop_requested();
        if (going && clock_seconds() < reported_at + report_seconds)
            continue;
        if (answer->printing)
            send_form(answer);
        send_counts(engine);
        reported_at = clock_seconds();
    }
    return state;
}

static Outcome normalize(TermAnswer *answer, const CodeTable *table) {
    answer->printing = true;
    result_names_begin(&answer->result);
    if (printer_begin(answer->printer, table, 1) != STATUS_OK)
        return OUTCOME_OUT_OF_MEMORY;
    EngineOptions options = {.max_memory = JOB_MEMORY};
    Engine *engine = jit_open_table(table, NULL, 0, &options);
    if (!engine)
        return OUTCOME_OUT_OF_MEMORY;
    Outcome state = run_machine(answer, engine);
    engine->close(engine);
    return state;
}

/* Sets the deadline, even if no time is left, and returns the moment when it will pass. */
static double start_timer(double seconds) {
    stop_set_deadline(seconds > 0 ? seconds : 1e-9);
    return clock_seconds() + seconds;
}

Status answer_terms(const Terms *terms, Session *session, Format format, double seconds) {
    PrintOptions print = {
        .format = format, .unicode = true, .quiet = true, .max_memory = JOB_MEMORY};
    TermAnswer answer = {.printer = printer_create(NULL, &print), .format = format};
    if (!answer.printer)
        return report_no_memory();
    Terms scope = {0};
    if (format == FORMAT_VALUE && session_scope(session, &scope) == STATUS_OK && scope.count)
        printer_define(answer.printer, scope.tables[0]);
    if (terms->count > MAX_TERMS)
        report_warning("only the first %d of %zu terms are run", MAX_TERMS, terms->count);

    /* Naming has time of its own, since a definition may loop where the terms do not. */
    double for_names = naming_seconds;
    Outcome state = OUTCOME_FINISHED;
    for (size_t i = 0; i < terms->count && i < MAX_TERMS; i++) {
        message_begin("term");
        printf("%zu", i);
        message_end();
        double end = start_timer(seconds);
        state = normalize(&answer, &terms->tables[i]);
        seconds = end - clock_seconds();
        if (state != OUTCOME_FINISHED) {
            message_send("limit", state == OUTCOME_RUNNING ? "time" : "memory");
            break;
        }
        message_send("done", "");
        end = start_timer(for_names);
        message_begin("names");
        result_names_write(stdout, &answer.result, session, NULL, NAMING_MEMORY);
        message_end();
        for_names = end - clock_seconds();
    }
    result_names_free(&answer.result);
    printer_close(answer.printer);
    terms_free(&scope);
    return state == OUTCOME_FINISHED ? STATUS_OK : STATUS_LIMIT;
}
