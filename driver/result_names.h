/* For the REPL and the playground: keeps a result's pieces, and finds what else it is called. */
#ifndef LAMC_DRIVER_RESULT_NAMES_H
#define LAMC_DRIVER_RESULT_NAMES_H

#include "base/array.h"
#include "frontend/session.h"
#include "runtime/engine.h"

/* All zeros is empty. The owner frees the pieces. */
typedef struct {
    ARRAY(Piece) pieces;
    bool too_long;

    /* NULL, or the owner's flag for each name of the session, where those that were passed over
     * are noted. Then the next result does not wait for them again. */
    bool *silent;
} NamedResult;

/* An observer for a Run, given a NamedResult. */
void naming_record(void *result, const Piece *pieces, size_t count);

/* Writes "  -- 2, two": the numeral and the definitions that equal a finished result, if any do. */
void naming_write(FILE *out, const NamedResult *result, Session *session, size_t max_memory);

#endif
