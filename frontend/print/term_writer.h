/* The formats that follow a normal form's binders as it streams by: named, debruijn, blc, and bits,
 * which counts what blc would write. */
#ifndef LAMC_FRONTEND_PRINT_TERM_WRITER_H
#define LAMC_FRONTEND_PRINT_TERM_WRITER_H

#include "frontend/print/namer.h"

/* A head with more arguments to come after the current one. A last argument needs no record, which
 * is why f (f (f ...)) takes constant memory. */
typedef struct {
    uint64_t level, closes;
    uint32_t arguments;
} OpenHead;

/* A new writer is all zeros, but for the first three fields. */
typedef struct {
    Format format;
    bool unicode;
    BinderNamer *namer; /* begun by the caller, for FORMAT_NAMED */

    bool argument; /* the next piece begins an argument */
    uint64_t level;
    uint64_t closes;  /* parentheses that end where the current subterm does */
    uint64_t bits[2]; /* two limbs for sink_put_limbs, the low one first */
    ARRAY(OpenHead) heads;
} TermWriter;

void term_writer_begin(TermWriter *writer);

/* Takes pieces for as long as the sink is busy. */
void term_writer_write(TermWriter *writer, TextSink *sink, const Piece *pieces, size_t count);

/* Frees the writer's memory. It can still be given to term_writer_begin. */
void term_writer_release(TermWriter *writer, TextSink *sink);

#endif
