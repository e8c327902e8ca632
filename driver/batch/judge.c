/* Gives a term its verdict. Only a term that pauses costs a system call. */
#include "driver/batch/judge.h"

#include "base/os/watch.h"

#include <inttypes.h>
#include <signal.h>

/* More than the records of a parcel of small terms, and less than a slot of a wire. */
enum { JUDGE_DELIVERY_SIZE = 448 << 10 };

static Status judge_hand_over(Judge *judge, NextTerm next) {
    if (judge->failure == STATUS_OK)
        judge->failure = judge->deliver(judge, next);
    records_clear(&judge->records);
    return judge->failure;
}

Status judge_deliver(Judge *judge) {
    return judge_hand_over(judge, NEXT_UNTOUCHED);
}

/* Lifts the term's deadline, and forgets that it has passed, but not a Ctrl-C. */
static void judge_lift_deadline(Judge *judge) {
    sigset_t interrupt, before;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, &before);
    if (watch_stop() != STOP_INTERRUPT)
        watch_forget();
    sigprocmask(SIG_SETMASK, &before, NULL);
    judge->timer_set = false;
}

static Status judge_pause(void *observer) {
    Judge *judge = observer;
    double timeout = judge->driver->options->limits.timeout;
    if (timeout > 0 && !judge->timer_set) {
        /* Waiting for a reader is not the term's time, so the earlier records go first. */
        double left = judge->began + timeout - watch_clock();
        judge_hand_over(judge, NEXT_RUNNING);
        watch_deadline(left > 1e-6 ? left : 1e-6);
        judge->timer_set = true;
    } else if (pace_due(&judge->pace, PACE_NOW)) {
        judge_hand_over(judge, NEXT_RUNNING);
    }
    return judge->failure;
}

void judge_start(Judge *judge) {
    Run *blank = &judge->driver->blank;
    blank->on_pause = judge_pause;
    blank->observer = judge;
    blank->hides_progress = true;
}

static Verdict verdict_of_run(const Run *run, Status printed) {
    if (printed == STATUS_NO)
        return VERDICT_NO;
    if (printed == STATUS_OK && run->state == OUTCOME_FINISHED)
        return VERDICT_OK;
    if (run->loops.proved)
        return VERDICT_LOOPS;
    if (printed == STATUS_OK && run->state == OUTCOME_OUT_OF_STEPS)
        return VERDICT_MAX_STEPS;
    bool out_of_time = watch_stop() == STOP_DEADLINE && run->state != OUTCOME_OUT_OF_MEMORY;
    return out_of_time ? VERDICT_TIMEOUT : VERDICT_MAX_MEMORY;
}

/* Gives why there can be no record, or NULL. */
static const char *judge_record(Judge *judge, Record *record, Status printed) {
    const Driver *driver = judge->driver;
    if (printed == STATUS_TROUBLE)
        return printer_problem(driver->printer);
    record->has_counts = driver->program.has_counts;
    record->counts = answer_counts(driver);
    record->size = answer_size(driver);
    record->verdict = verdict_of_run(&driver->run, printed);
    if (record->verdict == VERDICT_OK) {
        record->result = printer_text(driver->printer, &record->result_size);
        /* The text and its escaped copy are both held. */
        if (--record->result_size <= driver->engine_options.max_memory / 3 &&
            records_add(&judge->records, record))
            return NULL;
        record->verdict = VERDICT_MAX_MEMORY;
        record->result_size = 0;
    }
    if (record->verdict == VERDICT_MAX_MEMORY && judge->has_share)
        return NULL;
    return records_add(&judge->records, record) ? NULL : "out of memory";
}

Status judge_term(Judge *judge, uint64_t number, const CodeTable *table, uint64_t line) {
    Driver *driver = judge->driver;
    if (table) {
        driver->program.tables = table;
        driver->program.term_count = 1;
    } else {
        line = driver->program.lines[number - 1];
    }
    if (driver->options->limits.timeout > 0)
        judge->began = watch_clock();
    Status printed = answer_term(driver, table ? 0 : (size_t)number - 1);
    bool ended = judge->failure != STATUS_OK || watch_stop() == STOP_INTERRUPT;
    Record record = {.term = number, .line = line};
    const char *trouble = ended ? NULL : judge_record(judge, &record, printed);
    answer_release(driver);
    if (judge->timer_set)
        judge_lift_deadline(judge);
    if (trouble)
        snprintf(judge->records.trouble, sizeof judge->records.trouble,
                 "term %" PRIu64 ", on line %" PRIu64 ": %s", number, line, trouble);
    if (ended || trouble) {
        judge_deliver(judge);
        return judge->failure ? judge->failure : trouble ? STATUS_TROUBLE : STATUS_LIMIT;
    }
    if (record.verdict == VERDICT_MAX_MEMORY && judge->has_share)
        return judge_hand_over(judge, NEXT_CRAMPED);
    if (judge->records.text.count >= JUDGE_DELIVERY_SIZE ||
        pace_due(&judge->pace, driver->tables[0].size))
        return judge_deliver(judge);
    return STATUS_OK;
}
