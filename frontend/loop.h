/* The result of searching for a proof that a term has no normal form. reference/ does the search
 * and driver/ acts on the result; neither includes the other. */
#ifndef LAMC_FRONTEND_LOOP_H
#define LAMC_FRONTEND_LOOP_H

#include "frontend/code.h"

typedef enum {
    LOOP_UNKNOWN, /* the fuel, or memory, ran out */
    LOOP_NONE,    /* the term has a normal form */
    LOOP_ENDLESS, /* it has none, and its pieces may go on for ever */
    LOOP_SILENT   /* it has none, and yields a finite number of pieces */
} LoopKind;

typedef struct {
    LoopKind kind;
    uint64_t pieces; /* that number, for LOOP_SILENT */
    char redex[200]; /* the redex that recurs, cut short if need be; _ is any free variable */
} Loop;

/* A unit of fuel pays for a few nanoseconds of search, and at most this many bytes of memory. */
enum { LOOP_BYTES_PER_FUEL = 64 };

/* Tests the first table applied to the others. The same tables and fuel give the same answer. */
typedef void LoopTest(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop);

#endif
