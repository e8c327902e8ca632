/* An engine is anything that normalizes a term: the machine, the reference interpreter, summaries.
 *
 * It runs for a few milliseconds at a time, and hands over the pieces of the normal form that it
 * has found (frontend/piece.h). Between two turns its caller prints, looks at the clock and answers
 * signals, so no engine does any of that. */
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

/* What the caller wants to know of the normal form. An engine that can tell without writing all the
 * pieces sets `answered` as it finishes. The caller then drops the pieces so far, and takes the
 * answer from the fields after that one. The engine owns the answer. */
typedef struct {
    Goal goal;
    bool eta; /* of the beta-eta-normal form */

    bool answered;
    const char *number;  /* in decimal; NULL if there is a graph, or no numeral for GOAL_NAT */
    struct Graph *graph; /* the beta-normal form, for GOAL_GRAPH or under eta */
    uint32_t root;
} ResultRequest;

typedef struct {
    bool limit_steps;
    uint64_t max_steps;
    bool stop_promptly; /* stop at that limit, even where finishing the run would be quick */
    size_t max_memory;
    bool memory_is_share; /* a term that runs out of it will be run again with more, as under -j */
    InputMode input;    /* if not INPUT_NONE, the term's last argument is the list given by feed */
    bool ignores_names; /* the caller never looks at the names of the binders in the pieces */
    FILE *trace;        /* if not NULL, gets the kind of each transition, one a line */
    SummarySettings summaries;
    ResultRequest *request; /* NULL if every piece is wanted; it must outlive the engine */
} EngineOptions;

typedef struct Engine Engine;

struct Engine {
    /* Runs one turn, and stores the *count pieces found, also when it ends at a limit. If pieces is
     * NULL the normal form is only counted. The capacity is at least 64. The outcome is one of
     * RUNNING, FINISHED, NEEDS_INPUT, OUT_OF_STEPS and OUT_OF_MEMORY. */
    Outcome (*advance)(Engine *engine, Piece *pieces, size_t capacity, size_t *count);

    /* Gives the next bytes of input, which must stay in place until the engine asks again. A size
     * of 0 is the end of the input. */
    void (*feed)(Engine *engine, const uint8_t *bytes, size_t size);

    /* The counts so far. c2 + c3 + c6, the size of a finished normal form, is right even in a
     * program without counters. */
    Counts (*counts)(const Engine *engine);

    size_t (*memory)(const Engine *engine);
    void (*close)(Engine *engine);
};

#endif
