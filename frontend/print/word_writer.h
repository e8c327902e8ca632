/* The formats that show a normal form as one word, in constant memory: nat, bool and size. */
#ifndef LAMC_FRONTEND_PRINT_WORD_WRITER_H
#define LAMC_FRONTEND_PRINT_WORD_WRITER_H

#include "frontend/print/sink.h"

/* For each term, set the format and zero the rest. */
typedef struct {
    Format format;
    uint64_t level;
    uint64_t count;     /* of nodes, or of a numeral's applications */
    uint64_t arguments; /* that are pending, for FORMAT_SIZE */
} WordWriter;

/* Takes pieces for as long as the sink is busy. */
void word_writer_write(WordWriter *writer, TextSink *sink, const Piece *pieces, size_t count);

#endif
