/* The buffer between a printer and its stream. */
#include "frontend/print/outlet.h"

#include <errno.h>
#include <stdarg.h>

bool outlet_open(Outlet *outlet, FILE *stream, bool quiet, Budget budget) {
    char *buffer = malloc(OUTLET_BUFFER);
    if (!buffer)
        return false;
    *outlet = (Outlet){buffer, buffer + OUTLET_BUFFER, buffer,       stream, budget,
                       quiet,  .start = buffer,        .problem = ""};
    return true;
}

void outlet_close(Outlet *outlet) {
    free(outlet->buffer);
}

static void outlet_shrink(Outlet *outlet) {
    outlet->budget.used -= (size_t)(outlet->end - outlet->buffer) - OUTLET_BUFFER;
    char *smaller = realloc(outlet->buffer, OUTLET_BUFFER);
    if (smaller)
        outlet->buffer = smaller;
    outlet->end = outlet->buffer + OUTLET_BUFFER;
}

void outlet_begin(Outlet *outlet) {
    if (outlet->end - outlet->buffer > OUTLET_BUFFER)
        outlet_shrink(outlet);
    if (!outlet->stream)
        outlet->at = outlet->buffer;
    outlet->start = outlet->at;
    outlet->busy = !outlet->write_failed;
    outlet->drained = false;
    outlet->status = outlet->write_failed ? STATUS_TROUBLE : STATUS_OK;
    outlet->problem = "";
    outlet->budget.shortage = SHORTAGE_NONE;
}

void outlet_end_line(Outlet *outlet) {
    outlet_put(outlet, '\n');
    outlet->busy = outlet->drained = false;
    outlet->start = outlet->at;
}

static void outlet_write_failed(Outlet *outlet) {
    if (errno != EPIPE)
        report_failed_write();
    outlet->write_failed = true;
    outlet->busy = false;
    outlet->status = STATUS_TROUBLE;
}

static void outlet_drain(Outlet *outlet) {
    size_t size = (size_t)(outlet->at - outlet->buffer);
    if (!outlet->write_failed && fwrite(outlet->buffer, 1, size, outlet->stream) != size)
        outlet_write_failed(outlet);
    outlet->drained = outlet_has_text(outlet);
    outlet->at = outlet->start = outlet->buffer;
}

bool outlet_flush(Outlet *outlet) {
    if (!outlet->stream)
        return true;
    outlet_drain(outlet);
    if (!outlet->write_failed && fflush(outlet->stream) != 0)
        outlet_write_failed(outlet);
    return !outlet->write_failed;
}

void outlet_make_room(Outlet *outlet) {
    if (outlet->stream) {
        outlet_drain(outlet);
        return;
    }
    size_t size = (size_t)(outlet->end - outlet->buffer), capacity = size;
    outlet->buffer = budget_grow(&outlet->budget, outlet->buffer, &capacity, size + 1, 1);
    outlet->start = outlet->buffer;
    outlet->end = outlet->buffer + capacity;
    outlet->at = outlet->buffer + (capacity > size ? size : 0);
    if (capacity == size)
        outlet_lack(outlet, outlet->budget.shortage, "is too long");
}

void outlet_put_number(Outlet *outlet, uint64_t number) {
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    for (; start < sizeof digits; start++)
        outlet_put(outlet, digits[start]);
}

void outlet_fill(Outlet *outlet, char character, uint64_t count) {
    while (count > 0 && outlet->busy) {
        if (outlet->at == outlet->end)
            outlet_make_room(outlet);
        size_t room = (size_t)(outlet->end - outlet->at);
        size_t size = count < room ? (size_t)count : room;
        memset(outlet->at, character, size);
        outlet->at += size;
        count -= size;
    }
}

void outlet_refuse(Outlet *outlet, Status status, const char *problem) {
    if (outlet->status != STATUS_OK)
        return;
    outlet->busy = false;
    outlet->status = status;
    outlet->problem = problem;
    if (!outlet->quiet && *problem)
        report_failure(status, "%s", problem);
}

void outlet_refuse_with(Outlet *outlet, Status status, const char *format, ...) {
    if (outlet->status != STATUS_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outlet->words, sizeof outlet->words, format, arguments);
    va_end(arguments);
    outlet_refuse(outlet, status, outlet->words);
}

void outlet_lack(Outlet *outlet, Shortage shortage, const char *excess) {
    if (shortage == SHORTAGE_CAP)
        outlet_refuse_with(outlet, STATUS_LIMIT,
                           "out of memory: the normal form %s for --max-memory", excess);
    else
        outlet_refuse(outlet, STATUS_LIMIT, shortage == SHORTAGE_STOPPED ? "" : "out of memory");
}

bool outlet_too_deep(Outlet *outlet) {
    outlet_lack(outlet, outlet->budget.shortage, "is nested too deeply");
    return false;
}
