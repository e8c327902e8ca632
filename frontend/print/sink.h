/* The output buffer that the writers of all formats share. It also records the failure of the
 * current term, so a writer need not check each call: it stops when the sink is no longer busy. */
#ifndef LAMC_FRONTEND_PRINT_SINK_H
#define LAMC_FRONTEND_PRINT_SINK_H

#include "base/budget.h"
#include "base/report.h"
#include "frontend/code.h"
#include "frontend/format.h"
#include "frontend/piece.h"

#include <stdio.h>

enum { SINK_BUFFER = 1 << 16, SINK_PROBLEM = 200 };

typedef struct {
    char *at, *end; /* the room that is left in the buffer */
    char *buffer;
    FILE *stream;  /* if NULL the buffer grows, to hold all the text of a term */
    Budget budget; /* also for the writers' own arrays */
    bool quiet, keeps_line_open, write_failed;

    /* Of the current term. */
    bool busy;                  /* the term has neither ended nor failed */
    bool drained;               /* some of its text has gone to the stream */
    char *start;                /* of its text in the buffer */
    Status status;              /* the first failure */
    char problem[SINK_PROBLEM]; /* the failure's message, or "" */
} TextSink;

/* False when memory runs out. The first SINK_BUFFER bytes are not taken from the budget. */
bool sink_open(TextSink *sink, FILE *stream, bool quiet, Budget budget);
void sink_close(TextSink *sink);

/* Starts a term. Without a stream, the text of the previous one is dropped. */
void sink_begin(TextSink *sink);

/* Ends the line, and with it the term. */
void sink_end_line(TextSink *sink);

/* Whether the term has any text yet. */
static inline bool sink_has_text(const TextSink *sink) {
    return sink->drained || sink->at > sink->start;
}

/* Hands all text to the system, if there is a stream. False if any write has failed. */
bool sink_flush(TextSink *sink);

/* Empties the buffer or enlarges it. If text cannot be kept, the term fails. */
void sink_make_room(TextSink *sink);

static inline void sink_put(TextSink *sink, char character) {
    if (sink->at == sink->end)
        sink_make_room(sink);
    /* The pointer is stored last. A character may alias it, and would force a load for the next. */
    char *at = sink->at;
    *at = character;
    sink->at = at + 1;
}

static inline void sink_put_text(TextSink *sink, const char *text) {
    for (; *text; text++)
        sink_put(sink, *text);
}

void sink_put_number(TextSink *sink, uint64_t number);
void sink_fill(TextSink *sink, char character, uint64_t count);

static inline void sink_put_lambda(TextSink *sink, bool unicode) {
    if (unicode)
        sink_put_text(sink, "λ");
    else
        sink_put(sink, '\\');
}

/* Fails the term, unless it has failed already. */
void sink_fail(TextSink *sink, Status status, const char *format, ...) REPORT_FORMAT(3);

/* Fails the term for a shortage. If that is the cap, `excess` completes "the normal form ...". */
void sink_fail_shortage(TextSink *sink, Shortage shortage, const char *excess);

/* A number of any length is an array of limbs, or digits in this base, the lowest first. */
#define LIMB_BASE UINT64_C(1000000000000000000)

void sink_put_limbs(TextSink *sink, const uint64_t *limbs, size_t count);

/* Fails the term, as FORMAT_BLC and FORMAT_BITS have no code for a constant. */
void sink_fail_constant(TextSink *sink, Format format, const char *name);

/* As sink_fail_shortage, for a writer's stack that could not grow. */
void sink_too_deep(TextSink *sink);

#endif
