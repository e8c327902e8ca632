/* Compares two normal forms as their pieces arrive, and builds neither. Memory grows only with the
 * arguments that are still to come, so f (f (... x)) takes none, however deep it is. */
#ifndef LAMC_FRONTEND_EQUALITY_H
#define LAMC_FRONTEND_EQUALITY_H

#include "frontend/code.h"
#include "frontend/piece.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct PieceStream PieceStream;

/* A buffer of pieces, and a way to get more. No piece may be a PIECE_BYTE. */
struct PieceStream {
    const Piece *next, *end;
    bool (*refill)(PieceStream *stream); /* makes next < end, or gives false; may be NULL */
};

typedef enum {
    EQUALITY_EQUAL,
    EQUALITY_DIFFERENT,
    EQUALITY_CUT_SHORT, /* a refill failed */
    EQUALITY_OUT_OF_MEMORY
} Equality;

typedef struct {
    uint64_t nesting; /* how many arguments enclose the place */
    Piece found[2];   /* under eta, with the levels and arities of the expanded terms */
} Difference;

/* Compares up to the names of binders and, if asked, eta. For EQUALITY_DIFFERENT it describes
 * the first difference, and takes no piece after that. */
Equality equality_decide(PieceStream *first, PieceStream *second, bool eta, size_t max_memory,
                         Difference *difference);

/* Whether two terms, normal or not, are the same up to the names of binders. */
bool equality_of_tables(const CodeTable *first, const CodeTable *second);

#endif
