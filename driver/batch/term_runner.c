/* Most terms of a batch finish within the engine's first turn, in less time than a system call
 * takes. So a term's deadline is set only when its engine first pauses. */
#include "driver/batch/term_runner.h"

#include "base/os/clock.h"
#include "base/os/stop.h"

#include <inttypes.h>

/* This is more than the records of a chunk of small terms, and less than IPC_BUFFER_SIZE. */
enum { RUNNER_DELIVERY_SIZE = 448 << 10 };

static Status deliver_records(TermRunner *runner, NextTerm next) {
    if (runner->failure == STATUS_OK)
        runner->failure = runner->deliver(runner->context, &runner->records, next);
    records_clear(&runner->records);
    return runner->failure;
}

Status term_runner_deliver(TermRunner *runner) {
    return deliver_records(runner, NEXT_NOT_STARTED);
}

static Status on_term_pause(void *context) {
    TermRunner *runner = context;
    double timeout = runner->normalizer->options->limits.timeout;
    if (timeout > 0 && !runner->deadline_set) {
        /* Waiting for a slow reader must not use up the term's time, so the earlier records are
         * delivered before the deadline is set. */
        double left = runner->began + timeout - clock_seconds();
        deliver_records(runner, NEXT_RUNNING);
        stop_set_deadline(left > 1e-6 ? left : 1e-6);
        runner->deadline_set = true;
    } else if (flush_timer_due(&runner->flush_timer, FLUSH_TIMER_WORK)) {
        deliver_records(runner, NEXT_RUNNING);
    }
    return runner->failure;
}

void term_runner_start(TermRunner *runner) {
    EngineRun *blank = &runner->normalizer->blank;
    blank->on_pause = on_term_pause;
    blank->context = runner;
    blank->hides_progress = true;
}

static Outcome outcome_of_term(const EngineRun *run, Status printed) {
    if (printed == STATUS_NO)
        return OUTCOME_WRONG_FORM;
    if (printed == STATUS_OK && run->state == OUTCOME_FINISHED)
        return OUTCOME_FINISHED;
    if (run->loops.proved)
        return OUTCOME_LOOPS;
    if (printed == STATUS_OK && run->state == OUTCOME_OUT_OF_STEPS)
        return OUTCOME_OUT_OF_STEPS;
    bool out_of_time = stop_reason() == STOP_DEADLINE && run->state != OUTCOME_OUT_OF_MEMORY;
    return out_of_time ? OUTCOME_OUT_OF_TIME : OUTCOME_OUT_OF_MEMORY;
}

/* Completes the record and adds it, unless the term is to be run again with more memory. Returns
 * NULL, or the reason why there can be no record. */
static const char *add_term_record(TermRunner *runner, Record *record, Status printed) {
    const Normalizer *normalizer = runner->normalizer;
    if (printed == STATUS_TROUBLE)
        return printer_problem(normalizer->printer);
    record->has_counts = normalizer->program.has_counts;
    record->counts = normalizer_counts(normalizer);
    record->size = normalizer_term_size(normalizer);
    record->outcome = outcome_of_term(&normalizer->run, printed);
    if (record->outcome == OUTCOME_FINISHED) {
        record->result = printer_text(normalizer->printer, &record->result_size);
        /* The text and its escaped copy, which may be twice as long, must both fit in the cap. */
        if (--record->result_size <= normalizer->engine_options.max_memory / 3 &&
            records_add(&runner->records, record))
            return NULL;
        record->outcome = OUTCOME_OUT_OF_MEMORY;
        record->result_size = 0;
    }
    if (record->outcome == OUTCOME_OUT_OF_MEMORY && normalizer->engine_options.memory_is_share)
        return NULL;
    return records_add(&runner->records, record) ? NULL : "out of memory";
}

Status term_runner_run(TermRunner *runner, size_t index, uint64_t number) {
    Normalizer *normalizer = runner->normalizer;
    if (normalizer->options->limits.timeout > 0)
        runner->began = clock_seconds();
    Status printed = normalizer_run(normalizer, index);
    bool ended = runner->failure != STATUS_OK || stop_reason() == STOP_INTERRUPT;
    Record record = {.term = number, .line = normalizer->program.lines[index]};
    const char *error = ended ? NULL : add_term_record(runner, &record, printed);
    normalizer_release(normalizer);
    if (runner->deadline_set)
        stop_clear_deadline();
    runner->deadline_set = false;
    if (error)
        snprintf(runner->records.error, sizeof runner->records.error,
                 "term %" PRIu64 ", on line %" PRIu64 ": %s", number, record.line, error);
    if (ended || error) {
        term_runner_deliver(runner);
        return runner->failure ? runner->failure : error ? STATUS_TROUBLE : STATUS_LIMIT;
    }
    if (record.outcome == OUTCOME_OUT_OF_MEMORY && normalizer->engine_options.memory_is_share)
        return deliver_records(runner, NEXT_NEEDS_ALL_MEMORY);
    if (runner->records.text.count >= RUNNER_DELIVERY_SIZE ||
        flush_timer_due(&runner->flush_timer, normalizer->tables[0].size))
        return term_runner_deliver(runner);
    return STATUS_OK;
}
