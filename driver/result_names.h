/* Finds the other names of a result, for the REPL and the playground: the number, if the result is
 * a Church numeral, and each definition that has the same normal form. */
#ifndef LAMC_DRIVER_RESULT_NAMES_H
#define LAMC_DRIVER_RESULT_NAMES_H

#include "base/array.h"
#include "frontend/session.h"
#include "runtime/engine.h"

/* What earlier results have shown of a definition's normal form. */
typedef struct {
    uint64_t hash;     /* of its first pieces */
    uint32_t length;   /* how many those are */
    uint32_t number;   /* of the definition plus 1, or 0 while nothing is known */
    bool needs_engine; /* frontend/evaluator.h has run out of fuel on it */
    bool too_slow;     /* so has an engine of time, and it is not tried again */
} KnownPrefix;

/* All zeros is empty. One NamedResult serves all the results of one session. */
typedef struct {
    ARRAY(Piece) pieces;
    bool too_long;            /* there were too many pieces to keep, so the result gets no names */
    ARRAY(KnownPrefix) known; /* for each name of the session */
} NamedResult;

/* Forgets the pieces, for the next result. */
void result_names_begin(NamedResult *result);

/* Appends pieces to a NamedResult. This fits the on_pieces of an EngineRun. */
void result_names_record(void *result, const Piece *pieces, size_t count);

/* Writes the names of a finished result, as in "  -- 2, two", or nothing if it has none. The name
 * `shown` is left out; it may be NULL. */
void result_names_write(FILE *out, NamedResult *result, Session *session, const char *shown,
                        size_t max_memory);

void result_names_free(NamedResult *result);

#endif
