/* Decodes the output list of a program that runs under --io, and writes its bytes or bits.
 *
 * A cell is \z.z head tail. It may be η-expanded, with extra binders that come back as extra
 * arguments: \z.\v.\w.z head tail v w has three binders, of which two are extra. So may a bit, and
 * the end of a list. The v and w arrive only after the whole tail, so such cells are remembered
 * until then.
 */
#ifndef LAMC_FRONTEND_PRINT_LIST_WRITER_H
#define LAMC_FRONTEND_PRINT_LIST_WRITER_H

#include "frontend/print/sink.h"

/* Cells in a row that are alike. Five of the example above are {3, 2, 5}. */
typedef struct {
    uint64_t binders, extra, repeat;
} ListCells;

/* A list that has begun and not ended. A bit is treated as a list that has only its end. */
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

    /* The output list, the byte that is being read, and its bit that is being read. In the middle
     * of a bit of "hi", all three are open. FORMAT_IO_BITS has no use for the second. */
    OpenList lists[3];
    unsigned list;       /* which of them the next piece belongs to */
    unsigned bits, byte; /* how many bits of the byte have come, and their value */
} ListWriter;

/* Takes pieces for as long as the sink is busy. */
void list_writer_write(ListWriter *writer, const Piece *pieces, size_t count);

void list_writer_release(ListWriter *writer);

#endif
