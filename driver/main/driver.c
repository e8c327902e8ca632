/* Reads the ARGs, and then runs a program's terms in turn or hands them to --batch. */
#include "driver/driver.h"

#include "base/os/channel.h"
#include "base/os/stop.h"
#include "driver/batch/batch.h"
#include "driver/flush_timer.h"
#include "frontend/diagnostic.h"

#include <inttypes.h>
#include <stdlib.h>

static Status check_program(const Program *program, const RunOptions *options) {
    if (!program->has_counts && (options->stats || options->limits.max_steps.given))
        return report_failure(STATUS_TROUBLE,
                              "%s needs the counts, and --no-counts has left them out",
                              options->stats ? "--stats" : "--max-steps");
    if (options->trace && program->level != 0)
        return report_failure(STATUS_TROUBLE,
                              "--trace needs a program compiled with -O0, or lamc interp");
    if (options->io && program->term_count != 1)
        return report_failure(STATUS_TROUBLE,
                              "--io runs one term, and there are %" PRIu64
                              " (a line that starts in column 1 is a new term; indent it to go on "
                              "with the one before)",
                              program->term_count);
    return STATUS_OK;
}

/* Flushes what the term has printed, and then reports why it failed. After a limit the counts are
 * shown even without --stats, since they are all that the run has to show. */
static Status report_failed_term(Normalizer *normalizer, Status status) {
    char problem[256];
    snprintf(problem, sizeof problem, "%s", printer_problem(normalizer->printer));
    Status closed = printer_close(normalizer->printer);
    normalizer->printer = NULL;
    if (closed != STATUS_OK)
        status = closed;
    else if (*problem)
        report_failure(status, "%s", problem);
    else if (status == STATUS_OK || stop_requested())
        status = engine_run_report(&normalizer->run);

    StatsFormat format = normalizer->options->stats;
    if (!format && status == STATUS_LIMIT && stop_reason() != STOP_INTERRUPT &&
        normalizer->program.has_counts && !normalizer->run.loops.proved)
        format = STATS_TEXT;
    stats_print(format, normalizer_counts(normalizer), normalizer_term_size(normalizer));
    return status;
}

static Status print_term(Normalizer *normalizer, size_t term) {
    const RunOptions *options = normalizer->options;
    Status status = normalizer_run(normalizer, term);
    /* Flushing keeps the lines on standard error in order with the results. */
    if (status == STATUS_OK && (options->stats || options->trace))
        status = printer_flush(normalizer->printer);
    if (status != STATUS_OK || normalizer->run.state != OUTCOME_FINISHED || stop_requested())
        status = report_failed_term(normalizer, status);
    else if (options->stats)
        stats_print(options->stats, normalizer_counts(normalizer),
                    normalizer_term_size(normalizer));
    normalizer_release(normalizer);
    return status;
}

/* engine_run_to_end flushes the printer that it is given, but for --format size it is given none.
 * Without this callback, the results of earlier terms would wait behind a slow one. */
static Status flush_earlier_terms(void *printer) {
    return printer_flush(printer);
}

static Status print_terms(Normalizer *normalizer) {
    const Program *program = &normalizer->program;
    if (normalizer->format == FORMAT_SIZE) {
        normalizer->blank.on_pause = flush_earlier_terms;
        normalizer->blank.context = normalizer->printer;
    }
    FlushTimer timer = {0};
    Status status = STATUS_OK;
    for (size_t term = 0; status == STATUS_OK && term < program->term_count; term++) {
        if (flush_timer_due(&timer, program->tables[term].size))
            status = printer_flush(normalizer->printer);
        if (status == STATUS_OK)
            status = print_term(normalizer, term);
    }
    return status;
}

static Status print_plainly(Normalizer *normalizer) {
    Channel out_channel, trace_channel;
    bool traced = normalizer->options->trace;
    FILE *out = channel_open(&out_channel, STANDARD_OUTPUT);
    FILE *trace = traced ? channel_open(&trace_channel, STANDARD_ERROR) : NULL;
    Status status =
        out && (trace || !traced) ? normalizer_prepare(normalizer, out) : report_no_memory();
    normalizer->engine_options.trace = trace;
    if (status == STATUS_OK)
        status = print_terms(normalizer);
    if (normalizer->printer) {
        Status closed = printer_close(normalizer->printer);
        if (status == STATUS_OK)
            status = closed == STATUS_OK ? engine_run_report(&normalizer->run) : closed;
    }
    if (out)
        fclose(out);
    if (trace)
        fclose(trace);
    return status;
}

/* A stream knows its definitions once its first term has come. */
static Status get_stream_definitions(void *stream, CodeTable *definitions) {
    StreamState state = STREAM_WAITING;
    Status status = stream_peek(stream, &state);
    while (status == STATUS_OK && state == STREAM_WAITING) {
        channel_await_input(&(int){stream_descriptor(stream)}, 1, -1);
        status = stream_peek(stream, &state);
    }
    *definitions = stream_definitions(stream, &(uint64_t){0});
    return status;
}

Status driver_run(const Program *program, TermStream *stream, EngineOpener *open_engine,
                  const RunOptions *options, char *const *arguments, size_t argument_count) {
    Status status = check_program(program, options);
    if (status != STATUS_OK)
        return status;
    if (!options->io)
        diagnostic_unused_rest(program->rest_size);
    Normalizer normalizer = {.open_engine = open_engine,
                             .options = options,
                             .program = *program,
                             .tables = calloc(argument_count + 1, sizeof(CodeTable)),
                             .stream = stream};
    ProgramDefinitions definitions =
        stream ? (ProgramDefinitions){get_stream_definitions, stream} : options->definitions;
    Terms *owners = calloc(argument_count + 1, sizeof *owners);
    if (!owners || !normalizer.tables)
        status = report_no_memory();
    for (size_t i = 0; status == STATUS_OK && i < argument_count; i++) {
        status = read_argument(arguments[i], &options->read, definitions, &owners[i]);
        if (status == STATUS_OK)
            normalizer.tables[++normalizer.argument_count] = owners[i].tables[0];
    }
    if (status == STATUS_OK) {
        stop_defer();
        status = options->batch ? batch_run(&normalizer, stream) : print_plainly(&normalizer);
        stop_resume();
    }
    for (size_t i = 0; i < normalizer.argument_count; i++)
        terms_free(&owners[i]);
    free(owners);
    free(normalizer.tables);
    return status;
}
