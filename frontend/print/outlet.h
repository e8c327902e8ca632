/* Where the writers of all formats put their text, and their failures. */
#ifndef LAMC_FRONTEND_PRINT_OUTLET_H
#define LAMC_FRONTEND_PRINT_OUTLET_H

#include "base/budget.h"
#include "base/report.h"

#include <stdio.h>

enum { OUTLET_BUFFER = 1 << 16, OUTLET_PROBLEM = 200 };

typedef struct {
    char *at, *end; /* the room that is left in the buffer */
    char *buffer;
    FILE *stream;  /* if NULL the buffer grows, to hold all the text of a term */
    Budget budget; /* also for the writers' own arrays */
    bool quiet, write_failed;

    /* Of the current term. */
    bool busy;     /* it has neither ended nor failed */
    bool drained;  /* the stream has had some of it */
    char *start;   /* of the rest of it */
    Status status; /* the first failure */
    const char *problem;
    char words[OUTLET_PROBLEM];
} Outlet;

/* False when memory runs out. The first OUTLET_BUFFER bytes are not taken from the budget. */
bool outlet_open(Outlet *outlet, FILE *stream, bool quiet, Budget budget);
void outlet_close(Outlet *outlet);

/* Starts a term. Without a stream, the text of the last is dropped. */
void outlet_begin(Outlet *outlet);

/* Ends the line, and with it the term. */
void outlet_end_line(Outlet *outlet);

/* Whether the term has any text yet. */
static inline bool outlet_has_text(const Outlet *outlet) {
    return outlet->drained || outlet->at > outlet->start;
}

/* Hands all text to the system, if there is a stream. False if any write has failed. */
bool outlet_flush(Outlet *outlet);

/* Empties the buffer or enlarges it. If text cannot be kept, the term fails. */
void outlet_make_room(Outlet *outlet);

static inline void outlet_put(Outlet *outlet, char character) {
    if (outlet->at == outlet->end)
        outlet_make_room(outlet);
    /* The pointer is stored last. A character may alias it, and would force a load for the next. */
    char *at = outlet->at;
    *at = character;
    outlet->at = at + 1;
}

static inline void outlet_put_text(Outlet *outlet, const char *text) {
    for (; *text; text++)
        outlet_put(outlet, *text);
}

void outlet_put_number(Outlet *outlet, uint64_t number);
void outlet_fill(Outlet *outlet, char character, uint64_t count);

static inline void outlet_put_lambda(Outlet *outlet, bool unicode) {
    if (unicode)
        outlet_put_text(outlet, "λ");
    else
        outlet_put(outlet, '\\');
}

/* These fail the term, unless it has failed already. The first keeps the pointer. */
void outlet_refuse(Outlet *outlet, Status status, const char *problem);
void outlet_refuse_with(Outlet *outlet, Status status, const char *format, ...) REPORT_FORMAT(3);

/* Fails the term for a shortage. What is too large is said as "the normal form ...". */
void outlet_lack(Outlet *outlet, Shortage shortage, const char *excess);

/* As outlet_lack, for a writer's stack that could not grow. Gives false. */
bool outlet_too_deep(Outlet *outlet);

/* ARRAY_PUSH within the budget. If it gives false, the term has failed. */
#define OUTLET_PUSH(outlet, array, ...)                                                            \
    (BUDGET_PUSH(&(outlet)->budget, array, __VA_ARGS__) || outlet_too_deep(outlet))

#endif
