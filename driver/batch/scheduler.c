/* Hands terms out to workers, and puts their records back in order.
 *
 * The terms that have been read and whose records are not yet written form a list of ranges:
 *
 *     1-7 finished | 8 running | 9-60 running | 61-100 finished | 101-2500 waiting
 *
 * An idle worker gets the front of the first waiting range, which is split off. A reply may cover
 * only part of a range (worker.h), and then the rest is split off and waits again. Finished ranges
 * at the head of the list are written; here that is 1-7, while 61-100 is held until its turn.
 */
#include "driver/batch/scheduler.h"

#include "base/os/channel.h"
#include "base/os/clock.h"
#include "base/os/stop.h"
#include "base/report.h"
#include "driver/batch/worker.h"

#include <errno.h>
#include <inttypes.h>

enum {
    MOST_WORKERS = CHANNEL_MOST_AWAITED - 1,
    LEAST_WORKER_MEMORY = 128 << 20, /* room for a machine, and for the summaries beside it */
    MOST_HELD_BYTES = 48 << 20,      /* once this much is held behind a slow term, no more start */
    RANGE_OVERHEAD_BYTES = 1 << 14,  /* counted for each held range, to keep the list short */
    RANGES_READ_AHEAD = 6,           /* so that no worker waits while a chunk is being read */
    WORK_CHUNK_TERMS = 2500,         /* about a millisecond of small terms */
    WORK_CHUNK_BYTES = 5 << 16
};

/* A worker is asked for as many terms as should take this long. */
static const double request_seconds = 0.005;

/* Consecutive terms that are all waiting, all with one worker, or all finished. */
typedef struct TermRange {
    enum { RANGE_WAITING, RANGE_RUNNING, RANGE_FINISHED } state;
    uint64_t first, count;
    bool alone;       /* it is one term that needs all of the memory */
    WorkChunk *chunk; /* has its terms, until it is finished */
    Records records;
    struct TermRange *next;
} TermRange;

typedef struct {
    Worker worker;
    TermRange *range; /* NULL if the worker is idle */
    double requested_at;
} WorkerSlot;

typedef struct {
    Normalizer *normalizer;
    RecordTotals *totals;
    Status failure;

    TermStream *stream; /* NULL once nothing more is to be read */
    bool stream_waits;  /* it has no term for now */
    PackedTerms packed; /* the terms that have been read and are in no range yet */
    uint64_t queued;    /* how many terms have been put in ranges */

    TermRange *ranges, *last;
    size_t waiting;        /* the number of waiting ranges */
    size_t held;           /* the bytes of the finished ranges */
    uint64_t request_size; /* in terms */
    size_t share;          /* of the memory, for each worker */

    WorkerSlot *slots;
    size_t slot_count, most_slots;
} Scheduler;

static void scheduler_lack_memory(Scheduler *scheduler) {
    if (scheduler->failure == STATUS_OK)
        scheduler->failure = report_no_memory();
}

/* The range no longer needs its terms. The last range of a chunk frees the chunk. */
static void release_range_terms(const TermRange *range) {
    range->chunk->unfinished -= range->count;
    if (range->chunk->unfinished == 0) {
        packed_terms_free(&range->chunk->terms);
        free(range->chunk);
    }
}

/* Makes a chunk of the packed terms, and appends a waiting range for it. */
static void queue_chunk(Scheduler *scheduler, uint64_t count) {
    if (count == 0)
        return;
    WorkChunk *chunk = malloc(sizeof *chunk);
    TermRange *range = chunk ? malloc(sizeof *range) : NULL;
    if (!range) {
        free(chunk);
        scheduler_lack_memory(scheduler);
        return;
    }
    *chunk = (WorkChunk){scheduler->packed, scheduler->queued + 1, count};
    *range = (TermRange){.first = chunk->first, .count = count, .chunk = chunk};
    *(scheduler->ranges ? &scheduler->last->next : &scheduler->ranges) = range;
    scheduler->last = range;
    scheduler->packed = (PackedTerms){0};
    scheduler->queued += count;
    scheduler->waiting++;
}

/* Leaves the range `count` terms. Any others become a waiting range of their own. */
static bool split_range(Scheduler *scheduler, TermRange *range, uint64_t count) {
    if (count >= range->count)
        return true;
    TermRange *rest = malloc(sizeof *rest);
    if (!rest) {
        scheduler_lack_memory(scheduler);
        return false;
    }
    *rest = (TermRange){RANGE_WAITING, range->first + count, range->count - count,
                        .chunk = range->chunk, .next = range->next};
    range->count = count;
    range->next = rest;
    if (scheduler->last == range)
        scheduler->last = rest;
    scheduler->waiting++;
    return true;
}

/* A message to or from the worker has failed, so this ends the worker and reports why. */
static Status lose_worker(WorkerSlot *slot) {
    const char *signal_name = ipc_end(&slot->worker.link);
    if (stop_requested())
        return STATUS_LIMIT;
    return report_failure(STATUS_TROUBLE, "the process that ran term %" PRIu64 "%s was lost: %s",
                          slot->range->first, slot->range->count > 1 ? " and those after it" : "",
                          signal_name ? signal_name : "out of memory");
}

/* Finds an idle worker that may run the range now, or returns NULL. Workers are started as they are
 * needed. If the system allows no more, the run goes on with those that it has. */
static WorkerSlot *find_worker(Scheduler *scheduler, const TermRange *range) {
    WorkerSlot *idle = NULL, *end = scheduler->slots + scheduler->slot_count;
    for (WorkerSlot *slot = scheduler->slots; slot < end; slot++) {
        if (slot->range && (range->alone || slot->range->alone))
            return NULL;
        if (!slot->range && !idle)
            idle = slot;
    }
    if (idle || scheduler->slot_count == scheduler->most_slots)
        return idle;
    if (worker_start(&end->worker, scheduler->normalizer))
        return &scheduler->slots[scheduler->slot_count++];
    if (scheduler->slot_count == 0)
        scheduler->failure =
            report_failure(STATUS_TROUBLE, "cannot start a process for -j: %s", strerror(errno));
    scheduler->most_slots = scheduler->slot_count;
    return NULL;
}

static void assign_ranges(Scheduler *scheduler) {
    TermRange *range = scheduler->ranges;
    for (; range && scheduler->waiting && !scheduler->failure; range = range->next) {
        if (range != scheduler->ranges && scheduler->held >= MOST_HELD_BYTES)
            return;
        if (range->state != RANGE_WAITING)
            continue;
        WorkerSlot *slot = find_worker(scheduler, range);
        if (!slot || !split_range(scheduler, range, scheduler->request_size))
            return;
        range->state = RANGE_RUNNING;
        scheduler->waiting--;
        slot->range = range;
        slot->requested_at = clock_seconds();
        size_t whole = scheduler->normalizer->engine_options.max_memory;
        if (!worker_request(&slot->worker, range->chunk, range->first, range->count,
                            range->alone ? whole : scheduler->share))
            scheduler->failure = lose_worker(slot);
    }
}

/* The size follows the speed of the last request, but grows at most fourfold at a time. */
static uint64_t next_request_size(uint64_t size, uint64_t finished, double seconds) {
    double fitting = (double)finished * request_seconds / (seconds + 1e-9) + 1;
    uint64_t most = size < WORK_CHUNK_TERMS / 4 ? 4 * size : WORK_CHUNK_TERMS;
    return fitting < (double)most ? (uint64_t)fitting : most;
}

static size_t held_bytes(const TermRange *range) {
    return range->records.text.capacity + RANGE_OVERHEAD_BYTES;
}

static void receive_reply(Scheduler *scheduler, WorkerSlot *slot) {
    TermRange *range = slot->range;
    NextTerm next = NEXT_NOT_STARTED;
    if (!worker_receive(&slot->worker, &range->records, &next)) {
        scheduler->failure = lose_worker(slot);
        return;
    }
    slot->range = NULL;
    uint64_t finished = range->records.count + (*range->records.error != '\0');
    if (finished) {
        scheduler->request_size = next_request_size(scheduler->request_size, finished,
                                                    clock_seconds() - slot->requested_at);
        if (!split_range(scheduler, range, finished))
            return;
        range->state = RANGE_FINISHED;
        release_range_terms(range);
        scheduler->held += held_bytes(range);
        if (next == NEXT_NOT_STARTED)
            return;
        range = range->next;
        scheduler->waiting--;
    }
    /* The first term of this range is still running, or must be run again alone. */
    split_range(scheduler, range, 1);
    if (next == NEXT_RUNNING) {
        range->state = RANGE_RUNNING;
        slot->range = range;
    } else {
        range->state = RANGE_WAITING;
        range->alone = true;
        scheduler->waiting++;
    }
}

static void drop_first_range(Scheduler *scheduler) {
    TermRange *range = scheduler->ranges;
    scheduler->ranges = range->next;
    if (range->state == RANGE_FINISHED)
        scheduler->held -= held_bytes(range);
    else
        release_range_terms(range);
    ARRAY_FREE(range->records.text);
    free(range);
}

static bool scheduler_goes_on(const Scheduler *scheduler) {
    return !scheduler->failure && !stop_requested() && (scheduler->ranges || scheduler->stream);
}

static bool scheduler_wants_terms(const Scheduler *scheduler) {
    return scheduler->stream && scheduler->waiting < RANGES_READ_AHEAD;
}

/* Waits for replies, unless there are terms to read. Then it takes the replies, gives the workers
 * more terms, and writes the records that are next in order. */
static void scheduler_step(Scheduler *scheduler) {
    enum { PROGRESS_MILLISECONDS = 250 };
    assign_ranges(scheduler);
    if (scheduler->failure)
        return;
    int inputs[MOST_WORKERS + 1];
    size_t count = scheduler->slot_count;
    for (size_t i = 0; i < count; i++)
        inputs[i] = scheduler->slots[i].range ? scheduler->slots[i].worker.link.socket : -1;
    bool wanted = scheduler_wants_terms(scheduler), can_read = wanted && !scheduler->stream_waits;
    inputs[count] = wanted && !can_read ? stream_descriptor(scheduler->stream) : -1;
    if (channel_await_input(inputs, count + 1, can_read ? 0 : PROGRESS_MILLISECONDS) == 0)
        records_write(&(Records){0}, scheduler->totals); /* only for the progress line */
    scheduler->stream_waits &= inputs[count] < 0;
    for (size_t i = 0; i < count && !scheduler->failure; i++)
        if (scheduler->slots[i].range && inputs[i] >= 0)
            receive_reply(scheduler, &scheduler->slots[i]);
    assign_ranges(scheduler);
    while (scheduler->ranges && scheduler->ranges->state == RANGE_FINISHED && !scheduler->failure) {
        scheduler->failure = records_write(&scheduler->ranges->records, scheduler->totals);
        drop_first_range(scheduler);
    }
}

/* The stream is about to report a bad term. The records of all earlier terms must come first. */
static void scheduler_before_error(void *context) {
    Scheduler *scheduler = context;
    scheduler->stream = NULL;
    queue_chunk(scheduler, scheduler->packed.count);
    while (scheduler_goes_on(scheduler))
        scheduler_step(scheduler);
}

static void read_chunk(Scheduler *scheduler) {
    PackedTerms *packed = &scheduler->packed;
    Status status = STATUS_OK;
    StreamTerm term = {.state = STREAM_TERM};
    while (status == STATUS_OK && term.state == STREAM_TERM && packed->count < WORK_CHUNK_TERMS &&
           packed->words.count * sizeof(CodeNode) + packed->names.count < WORK_CHUNK_BYTES) {
        status = stream_next(scheduler->stream, &term);
        if (status == STATUS_OK && term.state == STREAM_TERM &&
            !packed_terms_add(packed, &term.table, term.line, false))
            status = report_no_memory();
    }
    queue_chunk(scheduler, packed->count);
    scheduler->stream_waits = term.state == STREAM_WAITING;
    if (term.state == STREAM_END)
        scheduler->stream = NULL;
    if (!scheduler->failure)
        scheduler->failure = status;
}

Status scheduler_run(Normalizer *normalizer, TermStream *stream, RecordTotals *totals) {
    uint64_t asked = normalizer->options->jobs.value;
    Scheduler scheduler = {normalizer, totals, .stream = stream, .request_size = 1,
                           .most_slots = asked < MOST_WORKERS ? (size_t)asked : MOST_WORKERS};
    size_t whole = normalizer->engine_options.max_memory;
    size_t shared = limits_for_workers(),
           least = whole < LEAST_WORKER_MEMORY ? whole : LEAST_WORKER_MEMORY;
    if (least && scheduler.most_slots > shared / least)
        scheduler.most_slots = shared > least ? shared / least : 1;
    size_t share = scheduler.most_slots > 1 ? shared / scheduler.most_slots : whole;
    scheduler.share = share < whole ? share : whole;
    scheduler.slots = calloc(scheduler.most_slots, sizeof *scheduler.slots);
    if (!scheduler.slots)
        return report_no_memory();
    if (stream)
        stream_before_error(stream, scheduler_before_error, &scheduler);
    else
        queue_chunk(&scheduler, normalizer->program.term_count);

    while (scheduler_goes_on(&scheduler)) {
        if (scheduler_wants_terms(&scheduler) && !scheduler.stream_waits)
            read_chunk(&scheduler);
        if (scheduler_goes_on(&scheduler))
            scheduler_step(&scheduler);
    }
    for (size_t i = 0; i < scheduler.slot_count; i++)
        if (scheduler.slots[i].worker.link.child)
            ipc_end(&scheduler.slots[i].worker.link);
    while (scheduler.ranges)
        drop_first_range(&scheduler);
    packed_terms_free(&scheduler.packed);
    free(scheduler.slots);
    return scheduler.failure;
}
