/* Decodes the output list of a program that runs under --io, and writes its bytes or bits. */
#ifndef LAMC_FRONTEND_PRINT_LIST_WRITER_H
#define LAMC_FRONTEND_PRINT_LIST_WRITER_H

#include "frontend/print/sink.h"

/* A run of `repeat` cells in a row, each with this many binders, of which `extra` come from
 * η-expansion. */
typedef struct {
    uint64_t binders, extra, repeat;
} ListCells;

/* The output list, one of its bytes, or one bit. */
typedef struct {
    uint64_t level;   /* outside the current cell */
    uint64_t binders; /* of the current cell so far */
    uint64_t checked; /* how many extra arguments of the innermost cell have come */
    bool ended;       /* only extra arguments are still to come */
    ARRAY(ListCells) expanded;
} OpenList;

/* For each term, set the first two fields and zero the rest. */
typedef struct {
    Format format;
    TextSink *sink;
    uint64_t count; /* of the elements written */
    OpenList lists[3];
    unsigned list, bits, byte;
} ListWriter;

/* Takes pieces for as long as the sink is busy. */
void list_writer_write(ListWriter *writer, const Piece *pieces, size_t count);

void list_writer_release(ListWriter *writer);

#endif
