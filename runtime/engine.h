/* What the driver asks of anything that normalizes a term: pieces, a few at a time, and counts. */
#ifndef LAMC_RUNTIME_ENGINE_H
#define LAMC_RUNTIME_ENGINE_H

#include "base/outcome.h"
#include "frontend/piece.h"
#include "runtime/counts.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef enum { INPUT_NONE, INPUT_BYTES, INPUT_BITS } InputMode;

typedef enum { SUMMARIES_DEFAULT, SUMMARIES_AUTO, SUMMARIES_ONLY, SUMMARIES_OFF } SummaryMode;

typedef struct {
    SummaryMode mode;
    bool exact; /* counts that overflow are wanted as digits */
} SummarySettings;

typedef enum { GOAL_PIECES, GOAL_SIZE, GOAL_BITS, GOAL_NAT, GOAL_GRAPH } Goal;

/* What the caller will make of the pieces. An engine that has a short cut to it sets `answered` as
 * it gives OUTCOME_FINISHED. The pieces so far are then only a beginning, and are to be dropped.
 * The answer is one of the last three, and the engine owns it. */
typedef struct {
    Goal goal;
    bool eta; /* of the beta-eta-normal form */

    bool answered;
    const char *number;  /* in decimal; NULL if there is a graph, or no numeral for GOAL_NAT */
    struct Graph *graph; /* the beta-normal form, for GOAL_GRAPH or under eta */
    uint32_t root;
} Question;

typedef struct {
    bool limit_steps;
    uint64_t max_steps;
    bool stop_promptly; /* what lies past that limit is not shown, so it need not be found */
    size_t max_memory;
    InputMode input; /* if not INPUT_NONE, the term's last argument is the list given by feed */
    FILE *trace;     /* if not NULL, gets the kind of each transition, one a line */
    SummarySettings summaries;
    Question *question; /* NULL if every piece is wanted; it must outlive the engine */
} EngineOptions;

typedef struct Engine Engine;

struct Engine {
    /* Runs for a short while and stores the *count pieces found, also when it ends at a limit. So
     * the caller can flush, look at the clock and answer signals, and engines need do none of it.
     * If pieces is NULL the normal form is walked and only counted. The capacity is at least 64. */
    Outcome (*advance)(Engine *engine, Piece *pieces, size_t capacity, size_t *count);

    /* The next bytes of input, which must stay in place until it asks again; none is the end. */
    void (*feed)(Engine *engine, const uint8_t *bytes, size_t size);

    /* The counts so far. c2 + c3 + c6, the size of a finished normal form, is right even in a
     * program without counters. */
    Counts (*counts)(const Engine *engine);

    size_t (*memory)(const Engine *engine);
    void (*close)(Engine *engine);
};

#endif
