/* Takes a program's terms in turn, from the ARGs to the normal forms and their counts. */
#include "driver/driver.h"

#include "base/os/channel.h"
#include "base/os/watch.h"
#include "driver/batch/batch.h"
#include "frontend/diagnostic.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static Status check_program(const Program *program, const RunOptions *options) {
    if (!program->has_counts && (options->stats || options->limits.max_steps.given))
        return report_failure(STATUS_TROUBLE,
                              "%s needs the counts, and --no-counts has left them out",
                              options->stats ? "--stats" : "--max-steps");
    if (options->trace && program->level != 0)
        return report_failure(STATUS_TROUBLE,
                              "--trace needs a program compiled with -O0, or lamc interp");
    if (options->io && program->term_count != 1)
        return report_failure(STATUS_TROUBLE, "--io runs one term, and there are %" PRIu64,
                              program->term_count);
    return STATUS_OK;
}

/* The term that ends the run. What it has printed goes out first, and then why it failed. At a
 * limit the counts are shown unasked, as they are all that the run has to show. */
static Status report_failed_term(Driver *driver, Status status) {
    char problem[256];
    snprintf(problem, sizeof problem, "%s", printer_problem(driver->printer));
    Status closed = printer_close(driver->printer);
    driver->printer = NULL;
    if (closed != STATUS_OK)
        status = closed;
    else if (*problem)
        report_failure(status, "%s", problem);
    else if (status == STATUS_OK || watch_stop() != STOP_NONE)
        status = run_verdict(&driver->run);

    StatsFormat format = driver->options->stats;
    if (!format && status == STATUS_LIMIT && watch_stop() != STOP_INTERRUPT &&
        driver->program.has_counts && !driver->run.loops.proved)
        format = STATS_TEXT;
    stats_print(format, answer_counts(driver), answer_size(driver));
    return status;
}

static Status print_term(Driver *driver, size_t term) {
    const RunOptions *options = driver->options;
    Status status = answer_term(driver, term);
    /* Lines on standard error keep their place among the results. */
    if (status == STATUS_OK && (options->stats || options->trace))
        status = printer_flush(driver->printer);
    if (status != STATUS_OK || driver->run.state != OUTCOME_FINISHED || watch_stop() != STOP_NONE)
        status = report_failed_term(driver, status);
    else if (options->stats)
        stats_print(options->stats, answer_counts(driver), answer_size(driver));
    answer_release(driver);
    return status;
}

/* The pump flushes the printer that it is given, and for a size it is given none. */
static Status flush_earlier_terms(void *printer) {
    return printer_flush(printer);
}

static Status print_terms(Driver *driver) {
    const Program *program = &driver->program;
    if (driver->format == FORMAT_SIZE) {
        driver->blank.on_pause = flush_earlier_terms;
        driver->blank.observer = driver->printer;
    }
    Pace pace = {0};
    Status status = STATUS_OK;
    for (size_t term = 0; status == STATUS_OK && term < program->term_count; term++) {
        if (pace_due(&pace, program->tables[term].size))
            status = printer_flush(driver->printer);
        if (status == STATUS_OK)
            status = print_term(driver, term);
    }
    return status;
}

static Status drive_plainly(Driver *driver) {
    Channel out_channel, trace_channel;
    bool traced = driver->options->trace;
    FILE *out = channel_open(&out_channel, STDOUT_FILENO);
    FILE *trace = traced ? channel_open(&trace_channel, STDERR_FILENO) : NULL;
    Status status = out && (trace || !traced) ? answer_prepare(driver, out) : report_no_memory();
    driver->engine_options.trace = trace;
    if (status == STATUS_OK)
        status = print_terms(driver);
    if (driver->printer) {
        Status closed = printer_close(driver->printer);
        if (status == STATUS_OK)
            status = closed == STATUS_OK ? run_verdict(&driver->run) : closed;
    }
    if (out)
        fclose(out);
    if (trace)
        fclose(trace);
    return status;
}

Status drive_stream(TermStream *stream, const Program *program, EngineOpener *open_engine,
                    const RunOptions *options, char *const *arguments, size_t argument_count) {
    Status status = check_program(program, options);
    if (status != STATUS_OK)
        return status;
    if (!options->io)
        diagnostic_unused_rest(program->rest_size);
    Driver driver = {.open_engine = open_engine,
                     .options = options,
                     .program = *program,
                     .tables = calloc(argument_count + 1, sizeof(CodeTable))};
    Terms *owners = calloc(argument_count + 1, sizeof *owners);
    if (!owners || !driver.tables)
        status = report_no_memory();
    for (size_t i = 0; status == STATUS_OK && i < argument_count; i++) {
        status = read_argument(arguments[i], &options->read, &owners[i]);
        if (status == STATUS_OK)
            driver.tables[++driver.argument_count] = owners[i].tables[0];
    }
    if (status == STATUS_OK) {
        watch_defer();
        status = options->batch ? batch_drive(&driver, stream) : drive_plainly(&driver);
        watch_resume();
    }
    for (size_t i = 0; i < driver.argument_count; i++)
        terms_free(&owners[i]);
    free(owners);
    free(driver.tables);
    return status;
}

Status drive(const Program *program, EngineOpener *open_engine, const RunOptions *options,
             char *const *arguments, size_t argument_count) {
    return drive_stream(NULL, program, open_engine, options, arguments, argument_count);
}
