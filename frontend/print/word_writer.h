/* The formats that show a normal form as one word, in constant memory: nat, bool and size. */
#ifndef LAMC_FRONTEND_PRINT_WORD_WRITER_H
#define LAMC_FRONTEND_PRINT_WORD_WRITER_H

#include "frontend/print.h"
#include "frontend/print/outlet.h"

/* Set the format, and the rest to zeros, for each term. */
typedef struct {
    Format format;
    uint64_t level;
    uint64_t count;     /* of nodes, or of a numeral's applications */
    uint64_t arguments; /* that are owed, for FORMAT_SIZE */
} WordWriter;

/* Takes pieces for as long as the outlet is busy. */
void word_writer_write(WordWriter *writer, Outlet *outlet, const Piece *pieces, size_t count);

#endif
