/* --batch in one process, and the choice between that and workers. */
#include "driver/batch/batch.h"

#include "base/os/progress.h"
#include "base/os/watch.h"
#include "driver/batch/jobs.h"
#include "driver/batch/judge.h"

#include <poll.h>

typedef struct {
    Judge judge;
    Ledger *ledger;
} SerialBatch;

static Status serial_deliver(Judge *judge, NextTerm next) {
    (void)next;
    return ledger_write(((SerialBatch *)judge)->ledger, &judge->records);
}

static void serial_before_error(void *judge) {
    judge_deliver(judge);
}

static Status serial_judge_stream(Judge *judge, TermStream *stream) {
    stream_before_error(stream, serial_before_error, judge);
    Status status = STATUS_OK;
    for (uint64_t number = 1; status == STATUS_OK && watch_stop() == STOP_NONE;) {
        StreamTerm term;
        status = stream_next(stream, &term);
        if (status != STATUS_OK || term.state == STREAM_END)
            break;
        if (term.state == STREAM_TERM) {
            status = judge_term(judge, number++, &term.table, term.line);
            continue;
        }
        status = judge_deliver(judge);
        if (status == STATUS_OK && watch_stop() == STOP_NONE)
            poll(&(struct pollfd){.fd = stream_descriptor(stream), .events = POLLIN}, 1, -1);
    }
    return status;
}

static Status serial_drive(Driver *driver, TermStream *stream, Ledger *ledger) {
    SerialBatch batch = {{.driver = driver, .deliver = serial_deliver}, ledger};
    judge_start(&batch.judge);
    Status status = stream ? serial_judge_stream(&batch.judge, stream) : STATUS_OK;
    for (uint64_t i = 0; !stream && status == STATUS_OK && i < driver->program.term_count; i++)
        status = judge_term(&batch.judge, i + 1, NULL, 0);
    if (status == STATUS_OK)
        status = judge_deliver(&batch.judge);
    ARRAY_FREE(batch.judge.records.text);
    return status;
}

Status batch_drive(Driver *driver, TermStream *stream) {
    Status status = answer_prepare(driver, NULL);
    if (status != STATUS_OK)
        return status;
    Ledger ledger = ledger_open();
    status = driver->options->jobs.value > 1 ? jobs_drive(driver, stream, &ledger)
                                             : serial_drive(driver, stream, &ledger);
    progress_hide();
    printer_close(driver->printer);
    return status != STATUS_OK ? status : ledger.worst;
}
