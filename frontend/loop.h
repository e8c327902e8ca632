/* What a search for a loop finds. The reference searches, and the runtime acts on the answer. */
#ifndef LAMC_FRONTEND_LOOP_H
#define LAMC_FRONTEND_LOOP_H

#include "frontend/code.h"

typedef enum {
    LOOP_UNKNOWN, /* the fuel, or memory, ran out */
    LOOP_NONE,    /* the term has a normal form */
    LOOP_ENDLESS, /* it has none, and its pieces may go on for ever */
    LOOP_SILENT   /* it has none, and only so many pieces */
} LoopKind;

typedef struct {
    LoopKind kind;
    uint64_t pieces; /* of a silent loop */
    char redex[200]; /* that comes back, cut short if need be; _ is any free variable */
} Loop;

/* A unit of fuel is a few nanoseconds, and at most this many bytes. */
enum { LOOP_BYTES_PER_FUEL = 64 };

/* Tests the first table applied to the others. The same tables and fuel give the same answer. */
typedef void LoopTest(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop);

#endif
