/* The engine is that of `lamc run`. Its pieces go to two printers, and are kept to find the names.
 *
 * It is first asked only whether the term is a numeral, which summaries may tell without giving the
 * pieces. The counts are then known, and a second run finds as many pieces as the page can show. */
#include "web/wasm/answer_term.h"

#include "base/os/clock.h"
#include "base/os/stop.h"
#include "base/unicode.h"
#include "cli/engines.h"
#include "driver/normalizer.h"
#include "reference/loops.h"
#include "web/wasm/job.h"

enum {
    MAX_TEXT_BYTES = 20000,
    DIGITS_OF_NAMED_NUMERAL = 7, /* a longer numeral has too many pieces to be given names */
    NAMING_MEMORY = 32 << 20     /* a small heap is quick to clear, and each definition gets one */
};

static const double report_seconds = 0.2, all_naming_seconds = 3;

bool term_answers_open(TermAnswers *answers, Session *session, CodeTable definitions,
                       Format format) {
    PrintOptions print = {
        .format = format, .unicode = true, .quiet = true, .max_memory = JOB_MEMORY};
    *answers = (TermAnswers){session, definitions, format, printer_create(NULL, &print),
                             .naming_seconds = all_naming_seconds};
    print.format = FORMAT_VALUE;
    print.max_memory = JOB_MEMORY / 2;
    answers->value = printer_create(NULL, &print);
    if (answers->value)
        printer_define(answers->value, definitions);
    return answers->form && answers->value;
}

void term_answers_close(TermAnswers *answers) {
    result_names_free(&answers->result);
    if (answers->form)
        printer_close(answers->form);
    if (answers->value)
        printer_close(answers->value);
}

static void send_counts(const Engine *engine) {
    Counts counts = engine->counts(engine);
    message_begin("counts");
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        printf("%s=%s ", count_names[kind], stats_count(counts, kind).text);
    printf("total=%s", stats_count(counts, COUNT_KINDS).text);
    message_end();
}

/* A diagram is of no use in part, and the printer bounds its size. */
static size_t most_bytes(const TermAnswers *answers) {
    return answers->format == FORMAT_SVG ? SIZE_MAX : MAX_TEXT_BYTES;
}

static void send_form(const TermAnswers *answers) {
    size_t size = 0;
    const char *text = printer_text(answers->form, &size);
    message_begin("form");
    if (size)
        fwrite(text, 1, unicode_prefix(text, size, most_bytes(answers)), stdout);
    message_end();
}

static void send_value(const char *text, size_t size) {
    size_t shown = unicode_prefix(text, size, MAX_TEXT_BYTES);
    message_begin("value");
    printf("%.*s%s", (int)shown, text, shown < size ? "…" : "");
    message_end();
}

static void cut_form(TermAnswers *answers) {
    send_form(answers);
    message_send("cut", "");
    answers->wants_form = false;
}

static void take_pieces(TermAnswers *answers, const Piece *pieces, size_t count) {
    result_names_record(&answers->result, pieces, count);
    if (answers->wants_value)
        answers->wants_value = printer_write(answers->value, pieces, count) == STATUS_OK;
    if (!answers->wants_form)
        return;
    size_t size = 0;
    if (printer_write(answers->form, pieces, count) != STATUS_OK) {
        message_send("unprintable", printer_problem(answers->form));
        answers->wants_form = false;
    } else if (printer_text(answers->form, &size) && size > most_bytes(answers)) {
        cut_form(answers);
    }
}

/* Starts an engine, and whatever still wants its pieces. */
static void start_run(TermAnswers *answers, const CodeTable *table, EngineRun *run) {
    answers->wants_form =
        answers->wants_form && printer_begin(answers->form, table, 1) == STATUS_OK;
    answers->wants_value =
        answers->wants_value && printer_begin(answers->value, table, 1) == STATUS_OK;
    run->engine = engines_open(&(AppliedTerm){table, .stopped = stop_requested}, run->options, 1);
    run->state = run->engine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
}

static size_t take_turn(TermAnswers *answers, EngineRun *run) {
    Piece pieces[ENGINE_RUN_PIECES];
    size_t count = engine_run_advance(run, pieces);
    if (count)
        take_pieces(answers, pieces, count);
    return count;
}

/* A term that loops still runs while it has more of an endless normal form to show. */
static void run_first(TermAnswers *answers, EngineRun *run) {
    double reported_at = clock_seconds();
    for (bool going = run->engine != NULL; going;) {
        size_t count = take_turn(answers, run);
        if (run->state != OUTCOME_FINISHED)
            loop_check_pause(&run->loops, count, JOB_MEMORY / 8);
        going = run->state == OUTCOME_RUNNING && !stop_requested() &&
                (!run->loops.proved || (count && answers->wants_form));
        if (going && clock_seconds() < reported_at + report_seconds)
            continue;
        if (answers->wants_form)
            send_form(answers);
        send_counts(run->engine);
        reported_at = clock_seconds();
    }
}

/* After summaries have answered the request of the first run, which this closes. */
static void run_for_pieces(TermAnswers *answers, const CodeTable *table, EngineRun *run) {
    const ResultRequest *request = run->options->request;
    result_names_begin(&answers->result);
    answers->wants_value = !normalizer_has_value(request, &answers->definitions);
    if (!answers->wants_value) {
        send_value(request->number, strlen(request->number));
        answers->result.too_long = strlen(request->number) > DIGITS_OF_NAMED_NUMERAL;
    }
    run->engine->close(run->engine);

    EngineOptions options = {.max_memory = JOB_MEMORY};
    EngineRun second = {.options = &options};
    start_run(answers, table, &second);
    while (engine_run_goes_on(&second) && (answers->wants_form || !answers->result.too_long))
        take_turn(answers, &second);
    bool finished = second.state == OUTCOME_FINISHED;
    if (answers->wants_form && finished)
        send_form(answers);
    else if (answers->wants_form)
        cut_form(answers);
    answers->wants_value &= finished;
    answers->result.too_long |= !finished;
    run->engine = second.engine;
}

/* Naming has time of its own, since a definition may loop where the terms do not. */
static void send_names(TermAnswers *answers) {
    double began = clock_seconds();
    stop_set_deadline(answers->naming_seconds > 0 ? answers->naming_seconds : 1e-9);
    message_begin("names");
    result_names_write(stdout, &answers->result, answers->session, NULL, NAMING_MEMORY);
    message_end();
    answers->naming_seconds -= clock_seconds() - began;
}

void answer_term(TermAnswers *answers, const CodeTable *table, double seconds) {
    ResultRequest request = {.goal = GOAL_NAT};
    EngineOptions options = {.max_memory = JOB_MEMORY, .request = &request};
    EngineRun run = {.options = &options, .loops = {loops_find, table, 1, .asked = true}};
    stop_set_deadline(seconds);
    answers->wants_form = answers->wants_value = true;
    result_names_begin(&answers->result);
    start_run(answers, table, &run);
    run_first(answers, &run);
    if (run.state == OUTCOME_FINISHED && request.answered)
        run_for_pieces(answers, table, &run);
    if (run.engine)
        run.engine->close(run.engine);

    if (run.loops.proved) {
        message_send("loop", run.loops.loop.redex);
    } else if (run.state != OUTCOME_FINISHED) {
        message_send("limit", run.state == OUTCOME_RUNNING ? "time" : "memory");
    } else {
        message_send("done", "");
        size_t size = 0;
        const char *value = answers->wants_value ? printer_text(answers->value, &size) : NULL;
        if (value)
            send_value(value, size - 1);
        send_names(answers);
    }
    stop_clear_deadline();
}
