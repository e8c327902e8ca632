/* What the driver asks of anything that normalizes a term: pieces, a few at a time, and counts. */
#ifndef LAMC_RUNTIME_ENGINE_H
#define LAMC_RUNTIME_ENGINE_H

#include "frontend/piece.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    uint64_t m, e, c1, c2, c3, c4, c5, c6;
    bool overflow; /* the total has passed 2^64 - 1; m, e and c1 then mean nothing */
} Counts;

typedef enum { INPUT_NONE, INPUT_BYTES, INPUT_BITS } InputMode;

typedef struct {
    bool limit_steps;
    uint64_t max_steps;
    size_t max_memory;
    InputMode input; /* if not INPUT_NONE, the term's last argument is the list given by feed */
    FILE *trace;     /* if not NULL, gets the kind of each transition, one a line */
} EngineOptions;

typedef enum {
    ENGINE_PAUSED, /* the buffer is full, or some milliseconds have passed; advance again */
    ENGINE_DONE,
    ENGINE_NEEDS_INPUT, /* feed, then advance again */
    ENGINE_OUT_OF_STEPS,
    ENGINE_OUT_OF_MEMORY
} EngineState;

typedef struct Engine Engine;

struct Engine {
    /* Runs for a short while and stores the *count pieces found, also when it ends at a limit. So
     * the caller can flush, look at the clock and answer signals, and engines need do none of it.
     * If pieces is NULL the normal form is walked and only counted. The capacity is at least 64. */
    EngineState (*advance)(Engine *engine, Piece *pieces, size_t capacity, size_t *count);

    /* The next bytes of input, which must stay in place until it asks again; none is the end. */
    void (*feed)(Engine *engine, const uint8_t *bytes, size_t size);

    /* The counts so far. c2 + c3 + c6, the size of a finished normal form, is right even in a
     * program without counters. */
    Counts (*counts)(const Engine *engine);

    size_t (*memory)(const Engine *engine);
    void (*close)(Engine *engine);
};

#endif
