/* Finds the other names of a result, for the REPL and the playground: the number, if the result is
 * a Church numeral, and each definition that has the same normal form. */
#ifndef LAMC_DRIVER_RESULT_NAMES_H
#define LAMC_DRIVER_RESULT_NAMES_H

#include "base/array.h"
#include "frontend/session.h"
#include "runtime/engine.h"

/* All zeros is empty. The owner frees the pieces. */
typedef struct {
    ARRAY(Piece) pieces;
    bool too_long; /* there were too many pieces to keep, so the result gets no names */

    /* NULL, or the owner's array with a flag for each name of the session. A flag is set when its
     * definition is too slow to compare, so that later results do not wait for it again. */
    bool *too_slow;
} NamedResult;

/* Appends pieces to a NamedResult. This fits the on_pieces of an EngineRun. */
void result_names_record(void *result, const Piece *pieces, size_t count);

/* Writes the names of a finished result, as in "  -- 2, two", or nothing if it has none. */
void result_names_write(FILE *out, const NamedResult *result, Session *session, size_t max_memory);

#endif
