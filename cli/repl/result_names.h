/* For the REPL: keeps a result's pieces, and finds what else it is called. */
#ifndef LAMC_CLI_NAMING_H
#define LAMC_CLI_NAMING_H

#include "frontend/array.h"
#include "frontend/session.h"
#include "runtime/engine.h"

/* All zeros is empty. The owner frees the pieces. */
typedef struct {
    ARRAY(Piece) pieces;
    bool too_long;
} Result;

/* An observer for a Run, given a Result. */
void naming_record(void *result, const Piece *pieces, size_t count);

/* Writes "  -- 2, two": the numeral and the definitions that equal a finished result, if any do. */
void naming_write(FILE *out, const Result *result, Session *session, size_t max_memory);

#endif
