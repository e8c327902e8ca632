/* Deals terms out to workers, and puts their records back in order. */
#include "driver/batch/jobs.h"

#include "base/os/watch.h"
#include "base/report.h"
#include "driver/batch/worker.h"

#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <poll.h>
#include <sys/wait.h>

/* Records wait behind a slow term until they take JOBS_HELD_BYTES; then the other workers do. */
enum { JOBS_MOST = 1024, JOBS_HELD_BYTES = 48 << 20, JOBS_SPAN_BYTES = 1 << 14 };
enum { JOBS_LARGEST_GRAIN = PARCEL_TERMS };

/* A worker is given as many terms as should take this long. */
static const double jobs_order_seconds = 0.005;

typedef struct {
    Parcel parcel;
    uint64_t unfinished;
} JobsParcel;

/* Terms in a row that are all waiting, all with one worker, or all finished. */
typedef struct JobsSpan {
    enum { SPAN_WAITING, SPAN_RUNNING, SPAN_FINISHED } state;
    uint64_t first, count;
    bool alone;         /* one term that needs all of the memory, so nothing may run beside it */
    JobsParcel *source; /* until it is finished */
    Records records;
    struct JobsSpan *next;
} JobsSpan;

typedef struct {
    Worker worker;
    JobsSpan *span; /* NULL if it is idle */
    double ordered_at;
} JobsSeat;

typedef struct {
    Driver *driver;
    Ledger *ledger;
    Status failure;

    TermStream *stream; /* NULL once nothing more is to be read */
    bool starved;       /* it has nothing for now */
    JobsParcel *filling;
    uint64_t read;

    JobsSpan *spans, *last; /* all that has been read and not written */
    size_t waiting, held;   /* spans, and bytes of finished ones */
    uint64_t grain;
    size_t share; /* of the memory, for each worker */

    JobsSeat *seats;
    struct pollfd *polls;
    size_t seat_count, most_seats;
} Jobs;

static void jobs_lack_memory(Jobs *jobs) {
    if (jobs->failure == STATUS_OK)
        jobs->failure = report_no_memory();
}

static void jobs_let_go(JobsParcel *source, uint64_t count) {
    source->unfinished -= count;
    if (source->unfinished == 0) {
        parcel_free(&source->parcel);
        free(source);
    }
}

/* Queues the parcel that is being filled, which has so many terms. */
static void jobs_queue(Jobs *jobs, uint64_t count) {
    JobsSpan *span = count ? malloc(sizeof *span) : NULL;
    if (span) {
        *span = (JobsSpan){.first = jobs->read + 1, .count = count, .source = jobs->filling};
        span->source->parcel.first = span->first;
        span->source->unfinished = count;
        *(jobs->spans ? &jobs->last->next : &jobs->spans) = span;
        jobs->last = span;
        jobs->read += count;
        jobs->waiting++;
    } else {
        jobs_let_go(jobs->filling, 0);
        if (count)
            jobs_lack_memory(jobs);
    }
    jobs->filling = NULL;
}

/* The terms after the first so many become a waiting span of their own. */
static bool jobs_split(Jobs *jobs, JobsSpan *span, uint64_t count) {
    if (count >= span->count)
        return true;
    JobsSpan *rest = malloc(sizeof *rest);
    if (!rest) {
        jobs_lack_memory(jobs);
        return false;
    }
    *rest = (JobsSpan){SPAN_WAITING, span->first + count, span->count - count,
                       .source = span->source, .next = span->next};
    span->count = count;
    span->next = rest;
    if (jobs->last == span)
        jobs->last = rest;
    jobs->waiting++;
    return true;
}

static void jobs_lose(Jobs *jobs, JobsSeat *seat) {
    int status = worker_end(&seat->worker);
    if (watch_stop() != STOP_NONE)
        jobs->failure = STATUS_LIMIT;
    else
        jobs->failure =
            report_failure(STATUS_TROUBLE, "the process that ran term %" PRIu64 "%s was lost: %s",
                           seat->span->first, seat->span->count > 1 ? " and those after it" : "",
                           WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "out of memory");
}

/* Workers start as they are needed. If the system allows no more, those that there are will do. */
static JobsSeat *jobs_idle_seat(Jobs *jobs) {
    for (size_t i = 0; i < jobs->seat_count; i++)
        if (!jobs->seats[i].span)
            return &jobs->seats[i];
    if (jobs->seat_count == jobs->most_seats)
        return NULL;
    if (worker_start(&jobs->seats[jobs->seat_count].worker, jobs->driver))
        return &jobs->seats[jobs->seat_count++];
    if (jobs->seat_count == 0)
        jobs->failure =
            report_failure(STATUS_TROUBLE, "cannot start a process for -j: %s", strerror(errno));
    jobs->most_seats = jobs->seat_count;
    return NULL;
}

static bool jobs_can_add(const Jobs *jobs, const JobsSpan *span) {
    for (size_t i = 0; i < jobs->seat_count; i++)
        if (jobs->seats[i].span && (span->alone || jobs->seats[i].span->alone))
            return false;
    return true;
}

static void jobs_deal(Jobs *jobs) {
    for (JobsSpan *span = jobs->spans; span && jobs->waiting && !jobs->failure; span = span->next) {
        if (span != jobs->spans && jobs->held >= JOBS_HELD_BYTES)
            return;
        if (span->state != SPAN_WAITING)
            continue;
        JobsSeat *seat = jobs_can_add(jobs, span) ? jobs_idle_seat(jobs) : NULL;
        if (!seat || !jobs_split(jobs, span, jobs->grain))
            return;
        span->state = SPAN_RUNNING;
        jobs->waiting--;
        seat->span = span;
        seat->ordered_at = watch_clock();
        if (!worker_order(&seat->worker, &span->source->parcel, span->first, span->count,
                          span->alone ? jobs->driver->engine_options.max_memory : jobs->share))
            jobs_lose(jobs, seat);
    }
}

static void jobs_adjust_grain(Jobs *jobs, uint64_t finished, double seconds) {
    double fitting = (double)finished * jobs_order_seconds / (seconds + 1e-9) + 1;
    uint64_t most = jobs->grain < JOBS_LARGEST_GRAIN / 4 ? 4 * jobs->grain : JOBS_LARGEST_GRAIN;
    jobs->grain = fitting < (double)most ? (uint64_t)fitting : most;
}

static size_t jobs_weight(const JobsSpan *span) {
    return span->records.text.capacity + JOBS_SPAN_BYTES;
}

static void jobs_hear(Jobs *jobs, JobsSeat *seat) {
    JobsSpan *span = seat->span;
    NextTerm next = NEXT_UNTOUCHED;
    if (!worker_hear(&seat->worker, &span->records, &next)) {
        jobs_lose(jobs, seat);
        return;
    }
    uint64_t finished = span->records.count + (*span->records.trouble != '\0');
    if (finished)
        jobs_adjust_grain(jobs, finished, watch_clock() - seat->ordered_at);
    seat->span = NULL;
    if (finished) {
        if (!jobs_split(jobs, span, finished))
            return;
        span->state = SPAN_FINISHED;
        jobs_let_go(span->source, finished);
        jobs->held += jobs_weight(span);
        if (next == NEXT_UNTOUCHED)
            return;
        span = span->next;
        jobs->waiting--;
    }
    jobs_split(jobs, span, 1);
    if (next == NEXT_RUNNING) {
        span->state = SPAN_RUNNING;
        seat->span = span;
    } else {
        span->state = SPAN_WAITING;
        span->alone = true;
        jobs->waiting++;
    }
}

static void jobs_drop_first(Jobs *jobs) {
    JobsSpan *span = jobs->spans;
    jobs->spans = span->next;
    if (span->state == SPAN_FINISHED)
        jobs->held -= jobs_weight(span);
    else
        jobs_let_go(span->source, span->count);
    ARRAY_FREE(span->records.text);
    free(span);
}

static void jobs_write(Jobs *jobs) {
    while (jobs->spans && jobs->spans->state == SPAN_FINISHED && !jobs->failure) {
        jobs->failure = ledger_write(jobs->ledger, &jobs->spans->records);
        jobs_drop_first(jobs);
    }
}

static bool jobs_go_on(const Jobs *jobs) {
    return !jobs->failure && watch_stop() == STOP_NONE && (jobs->spans || jobs->stream);
}

static bool jobs_want_terms(const Jobs *jobs) {
    return jobs->stream && jobs->waiting < 2;
}

/* Waits, unless there is reading to do, and then hears, deals and writes whatever it can. */
static void jobs_turn(Jobs *jobs) {
    enum { PROGRESS_MILLISECONDS = 250 };
    jobs_deal(jobs);
    if (jobs->failure)
        return;
    size_t count = jobs->seat_count;
    for (size_t i = 0; i < count; i++)
        jobs->polls[i] = (struct pollfd){
            .fd = jobs->seats[i].span ? jobs->seats[i].worker.wire.socket : -1, .events = POLLIN};
    bool wanted = jobs_want_terms(jobs);
    jobs->polls[count] = (struct pollfd){
        .fd = wanted && jobs->starved ? stream_descriptor(jobs->stream) : -1, .events = POLLIN};
    if (poll(jobs->polls, count + 1, wanted && !jobs->starved ? 0 : PROGRESS_MILLISECONDS) == 0)
        ledger_write(jobs->ledger, &(Records){0});
    jobs->starved &= !jobs->polls[count].revents;
    for (size_t i = 0; i < count && !jobs->failure; i++)
        if (jobs->seats[i].span && jobs->polls[i].revents)
            jobs_hear(jobs, &jobs->seats[i]);
    jobs_deal(jobs);
    jobs_write(jobs);
}

/* The stream is about to report a bad term, which comes after the records of all before it. */
static void jobs_before_error(void *context) {
    Jobs *jobs = context;
    jobs->stream = NULL;
    jobs_queue(jobs, jobs->filling->parcel.terms.count);
    while (jobs_go_on(jobs))
        jobs_turn(jobs);
}

static void jobs_read_parcel(Jobs *jobs) {
    Status status = STATUS_OK;
    StreamTerm term = {.state = STREAM_TERM};
    while (status == STATUS_OK && term.state == STREAM_TERM &&
           !parcel_is_full(&jobs->filling->parcel)) {
        status = stream_next(jobs->stream, &term);
        if (status == STATUS_OK && term.state == STREAM_TERM &&
            !parcel_add(&jobs->filling->parcel, &term.table, term.line))
            status = report_no_memory();
    }
    if (jobs->filling)
        jobs_queue(jobs, jobs->filling->parcel.terms.count);
    jobs->starved = term.state == STREAM_WAITING;
    if (term.state == STREAM_END)
        jobs->stream = NULL;
    if (!jobs->failure)
        jobs->failure = status;
}

static bool jobs_new_parcel(Jobs *jobs) {
    jobs->filling = calloc(1, sizeof *jobs->filling);
    if (!jobs->filling)
        jobs_lack_memory(jobs);
    return jobs->filling;
}

Status jobs_drive(Driver *driver, TermStream *stream, Ledger *ledger) {
    uint64_t asked = driver->options->jobs.value;
    Jobs jobs = {driver, ledger, .stream = stream, .grain = 1,
                 .most_seats = asked < JOBS_MOST ? (size_t)asked : JOBS_MOST};
    size_t whole = driver->engine_options.max_memory;
    size_t share = limits_for_engine(&(Limits){0}).max_memory / jobs.most_seats;
    jobs.share = share < whole ? share : whole;
#ifdef M_TRIM_THRESHOLD /* or glibc maps fresh pages for each parcel and its records */
    mallopt(M_MMAP_THRESHOLD, 4 * WIRE_SLOT_SIZE);
    mallopt(M_TRIM_THRESHOLD, 32 * WIRE_SLOT_SIZE);
#endif
    jobs.seats = calloc(jobs.most_seats, sizeof *jobs.seats);
    jobs.polls = calloc(jobs.most_seats + 1, sizeof *jobs.polls);
    if (!jobs.seats || !jobs.polls)
        jobs_lack_memory(&jobs);
    else if (stream)
        stream_before_error(stream, jobs_before_error, &jobs);
    else if (jobs_new_parcel(&jobs))
        jobs_queue(&jobs, driver->program.term_count);

    while (jobs_go_on(&jobs)) {
        if (jobs_want_terms(&jobs) && !jobs.starved && jobs_new_parcel(&jobs))
            jobs_read_parcel(&jobs);
        if (jobs_go_on(&jobs))
            jobs_turn(&jobs);
    }
    for (size_t i = 0; i < jobs.seat_count; i++)
        if (jobs.seats[i].worker.process)
            worker_end(&jobs.seats[i].worker);
    while (jobs.spans)
        jobs_drop_first(&jobs);
    free(jobs.seats);
    free(jobs.polls);
    return jobs.failure;
}
