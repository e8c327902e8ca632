/* The buffer between a printer and its stream. */
#include "frontend/print/sink.h"

#include <errno.h>

bool sink_open(TextSink *sink, FILE *stream, bool quiet, Budget budget) {
    char *buffer = malloc(SINK_BUFFER);
    if (!buffer)
        return false;
    *sink =
        (TextSink){buffer, buffer + SINK_BUFFER, buffer, stream, budget, quiet, .start = buffer};
    return true;
}

void sink_close(TextSink *sink) {
    free(sink->buffer);
}

static void sink_shrink(TextSink *sink) {
    sink->budget.used -= (size_t)(sink->end - sink->buffer) - SINK_BUFFER;
    char *smaller = realloc(sink->buffer, SINK_BUFFER);
    if (smaller)
        sink->buffer = smaller;
    sink->end = sink->buffer + SINK_BUFFER;
}

void sink_begin(TextSink *sink) {
    if (sink->end - sink->buffer > SINK_BUFFER)
        sink_shrink(sink);
    if (!sink->stream)
        sink->at = sink->buffer;
    sink->start = sink->at;
    sink->busy = !sink->write_failed;
    sink->drained = false;
    sink->status = sink->write_failed ? STATUS_TROUBLE : STATUS_OK;
    sink->problem[0] = '\0';
    sink->budget.shortage = SHORTAGE_NONE;
}

void sink_end_line(TextSink *sink) {
    if (!sink->keeps_line_open)
        sink_put(sink, '\n');
    sink->busy = sink->drained = false;
    sink->start = sink->at;
}

/* Only a request to stop interrupts a write. The run is about to end, so the text is dropped. */
static void sink_write_failed(TextSink *sink) {
    if (errno == EINTR) {
        clearerr(sink->stream);
        return;
    }
    if (errno != EPIPE)
        report_failed_write();
    sink->write_failed = true;
    sink->busy = false;
    sink->status = STATUS_TROUBLE;
}

static void sink_drain(TextSink *sink) {
    size_t size = (size_t)(sink->at - sink->buffer);
    if (!sink->write_failed && fwrite(sink->buffer, 1, size, sink->stream) != size)
        sink_write_failed(sink);
    sink->drained = sink_has_text(sink);
    sink->at = sink->start = sink->buffer;
}

bool sink_flush(TextSink *sink) {
    if (!sink->stream)
        return true;
    sink_drain(sink);
    if (!sink->write_failed && fflush(sink->stream) != 0)
        sink_write_failed(sink);
    return !sink->write_failed;
}

void sink_make_room(TextSink *sink) {
    if (sink->stream) {
        sink_drain(sink);
        return;
    }
    size_t size = (size_t)(sink->end - sink->buffer), capacity = size;
    sink->buffer = budget_grow(&sink->budget, sink->buffer, &capacity, size + 1, 1);
    sink->start = sink->buffer;
    sink->end = sink->buffer + capacity;
    sink->at = sink->buffer + (capacity > size ? size : 0);
    if (capacity == size)
        sink_fail_shortage(sink, sink->budget.shortage, "is too long");
}

void sink_put_number(TextSink *sink, uint64_t number) {
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    for (; start < sizeof digits; start++)
        sink_put(sink, digits[start]);
}

void sink_fill(TextSink *sink, char character, uint64_t count) {
    while (count > 0 && sink->busy) {
        if (sink->at == sink->end)
            sink_make_room(sink);
        size_t room = (size_t)(sink->end - sink->at);
        size_t size = count < room ? (size_t)count : room;
        memset(sink->at, character, size);
        sink->at += size;
        count -= size;
    }
}

void sink_fail(TextSink *sink, Status status, const char *format, ...) {
    if (sink->status != STATUS_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sink->problem, sizeof sink->problem, format, arguments);
    va_end(arguments);
    sink->busy = false;
    sink->status = status;
    if (!sink->quiet && *sink->problem)
        report_failure(status, "%s", sink->problem);
}

void sink_fail_shortage(TextSink *sink, Shortage shortage, const char *excess) {
    if (shortage == SHORTAGE_CAP)
        sink_fail(sink, STATUS_LIMIT, "out of memory: the normal form %s for --max-memory", excess);
    else
        sink_fail(sink, STATUS_LIMIT, "%s", shortage == SHORTAGE_STOPPED ? "" : "out of memory");
}

void sink_too_deep(TextSink *sink) {
    sink_fail_shortage(sink, sink->budget.shortage, "is nested too deeply");
}

void sink_put_limbs(TextSink *sink, const uint64_t *limbs, size_t count) {
    sink_put_number(sink, limbs[count - 1]);
    for (size_t i = count - 1; i-- > 0;)
        for (uint64_t unit = LIMB_BASE / 10; unit > 0; unit /= 10)
            sink_put(sink, (char)('0' + limbs[i] / unit % 10));
}

void sink_fail_constant(TextSink *sink, Format format, const char *name) {
    sink_fail(sink, STATUS_TROUBLE, "--format %s the free variable '%.80s'",
              format == FORMAT_BLC ? "blc cannot show" : "bits cannot count", name);
}
