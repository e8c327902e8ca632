/* --batch in one process, and the choice between that and workers. */
#include "driver/batch/batch.h"

#include "base/os/channel.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "driver/batch/scheduler.h"
#include "driver/batch/term_runner.h"

static Status serial_deliver(void *totals, const Records *records, NextTerm next) {
    (void)next;
    return records_write(records, totals);
}

static void serial_before_error(void *runner) {
    term_runner_deliver(runner);
}

/* Each term of the stream in turn becomes the only term of the program. */
static Status serial_run_stream(TermRunner *runner, TermStream *stream) {
    stream_before_error(stream, serial_before_error, runner);
    StreamTerm term;
    runner->normalizer->program.tables = &term.table;
    runner->normalizer->program.lines = &term.line;
    Status status = STATUS_OK;
    for (uint64_t number = 1; status == STATUS_OK && !stop_requested();) {
        status = stream_next(stream, &term);
        if (status != STATUS_OK || term.state == STREAM_END)
            break;
        if (term.state == STREAM_TERM) {
            status = term_runner_run(runner, 0, number++);
            continue;
        }
        status = term_runner_deliver(runner);
        if (status == STATUS_OK && !stop_requested())
            channel_await_input(&(int){stream_descriptor(stream)}, 1, -1);
    }
    runner->normalizer->program.tables = NULL;
    runner->normalizer->program.lines = NULL;
    return status;
}

static Status serial_run(Normalizer *normalizer, TermStream *stream, RecordTotals *totals) {
    TermRunner runner = {.normalizer = normalizer, .deliver = serial_deliver, .context = totals};
    term_runner_start(&runner);
    Status status = stream ? serial_run_stream(&runner, stream) : STATUS_OK;
    for (size_t i = 0; !stream && status == STATUS_OK && i < normalizer->program.term_count; i++)
        status = term_runner_run(&runner, i, i + 1);
    if (status == STATUS_OK)
        status = term_runner_deliver(&runner);
    ARRAY_FREE(runner.records.text);
    return status;
}

Status batch_run(Normalizer *normalizer, TermStream *stream) {
    Status status = normalizer_prepare(normalizer, NULL);
    if (status != STATUS_OK)
        return status;
    RecordTotals totals = {0};
    status = normalizer->options->jobs.value > 1 ? scheduler_run(normalizer, stream, &totals)
                                                 : serial_run(normalizer, stream, &totals);
    progress_hide();
    printer_close(normalizer->printer);
    return status != STATUS_OK ? status : totals.worst;
}
