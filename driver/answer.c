/* Opens an engine on a term, and gets its normal form to the printer by the shortest way. */
#include "driver/answer.h"

#include "base/os/watch.h"
#include "base/report.h"

#include <inttypes.h>
#include <unistd.h>

static Format chosen_format(const RunOptions *options) {
    if (options->io)
        return options->io == INPUT_BYTES ? FORMAT_IO_BYTES : FORMAT_IO_BITS;
    return options->format ? (Format)(options->format - 1) : FORMAT_NAMED;
}

static Goal goal_of_format(Format format, bool eta) {
    if (format == FORMAT_SIZE || format == FORMAT_BITS || format == FORMAT_NAT)
        return format == FORMAT_SIZE ? GOAL_SIZE : format == FORMAT_BITS ? GOAL_BITS : GOAL_NAT;
    return format == FORMAT_LET || eta ? GOAL_GRAPH : GOAL_PIECES;
}

static bool answer_is_stopped(void) {
    return watch_stop() != STOP_NONE;
}

static bool person_is_waiting(const RunOptions *options) {
    const Limits *limits = &options->limits;
    return !limits->max_steps.given && !limits->max_memory && limits->timeout == 0 &&
           !options->io && !options->trace && isatty(STDERR_FILENO);
}

bool answer_set_cap(Driver *driver, FILE *out, size_t max_memory) {
    if (driver->printer)
        printer_close(driver->printer);
    driver->engine_options.max_memory = max_memory;
    driver->printer = printer_create(out, &(PrintOptions){.format = driver->format,
                                                          .unicode = driver->options->unicode,
                                                          .eta = driver->question.eta,
                                                          .quiet = true,
                                                          .max_memory = max_memory,
                                                          .stopped = answer_is_stopped});
    return driver->printer;
}

Status answer_prepare(Driver *driver, FILE *out) {
    const RunOptions *options = driver->options;
    bool eta = options->eta && !options->io;
    driver->format = chosen_format(options);
    driver->question = (Question){.goal = goal_of_format(driver->format, eta), .eta = eta};

    EngineOptions *engine = &driver->engine_options;
    *engine = limits_for_engine(&options->limits);
    engine->input = options->io;
    engine->stop_promptly = options->batch;
    engine->summaries = options->summaries;
    engine->summaries.exact &= options->stats || options->batch;
    engine->question = &driver->question;

    bool streams = driver->format <= FORMAT_BLC && !eta && !options->batch;
    driver->blank = (Run){
        .options = engine,
        .has_counts = driver->program.has_counts,
        .input = driver->program.rest,
        .input_size = driver->program.rest_size,
        .loops = {.test = options->loops || person_is_waiting(options) ? options->loop_test : NULL,
                  .tables = driver->tables,
                  .table_count = driver->argument_count + 1,
                  .asked = options->loops,
                  .prints_at_end = !streams}};
    return answer_set_cap(driver, out, engine->max_memory) ? STATUS_OK : report_no_memory();
}

/* The engine has found the answer without walking the normal form. */
static Status print_short_cut(Driver *driver) {
    const Question *question = &driver->question;
    Run *run = &driver->run;
    Status status = run->on_pause ? run->on_pause(run->observer) : STATUS_OK;
    if (status == STATUS_OK)
        status = printer_begin(driver->printer, driver->tables, driver->argument_count + 1);
    if (status != STATUS_OK)
        return status;
    if (question->graph)
        return printer_write_graph(driver->printer, question->graph, question->root);
    if (question->number)
        return printer_write_line(driver->printer, question->number);
    /* No numeral starts so, and the printer has the words for that. */
    return printer_write(driver->printer, &(Piece){.kind = PIECE_CONSTANT, .name = ""}, 1);
}

static Status print_counted_size(const Driver *driver) {
    Counts counts = answer_counts(driver);
    Figure size;
    snprintf(size.text, sizeof size.text, "%" PRIu64, counts.c2 + counts.c3 + counts.c6);
    return printer_write_line(driver->printer, size.text);
}

Status answer_term(Driver *driver, size_t term) {
    Run *run = &driver->run;
    Question *question = &driver->question;
    *run = driver->blank;
    *question = (Question){.goal = question->goal, .eta = question->eta};
    driver->tables[0] = driver->program.tables[term];
    Status status = printer_begin(driver->printer, driver->tables, driver->argument_count + 1);
    if (status != STATUS_OK || loop_watch_start(&run->loops, run->options->max_memory))
        return status;
    run->engine = driver->open_engine(&driver->program, term, driver->tables + 1,
                                      driver->argument_count, run->options);
    if (!run->engine) {
        run->state = OUTCOME_OUT_OF_MEMORY;
        return STATUS_OK;
    }
    bool only_counted = driver->format == FORMAT_SIZE && !question->eta;
    status = run_to_end(run, only_counted ? NULL : driver->printer);
    if (status != STATUS_OK || run->state != OUTCOME_FINISHED)
        return status;
    if (question->answered)
        return print_short_cut(driver);
    return only_counted ? print_counted_size(driver) : STATUS_OK;
}

Counts answer_counts(const Driver *driver) {
    const Engine *engine = driver->run.engine;
    return engine ? engine->counts(engine) : (Counts){0};
}

uint64_t answer_size(const Driver *driver) {
    uint64_t size = driver->argument_count;
    for (size_t i = 0; i <= driver->argument_count; i++)
        size += driver->tables[i].size;
    return size;
}

void answer_release(Driver *driver) {
    if (driver->run.engine)
        driver->run.engine->close(driver->run.engine);
    driver->run.engine = NULL;
}

bool pace_due(Pace *pace, size_t nodes) {
    enum { WEIGHT_OF_A_TERM = 64, SLOW_TO_OPEN = 100000 };
    static const double longest_wait_seconds = 0.01;
    pace->unclocked += nodes + WEIGHT_OF_A_TERM;
    if (pace->unclocked < PACE_NOW)
        return false;
    pace->unclocked = 0;
    double now = watch_clock();
    if (nodes < SLOW_TO_OPEN && now - pace->delivered_at < longest_wait_seconds)
        return false;
    pace->delivered_at = now;
    return true;
}
