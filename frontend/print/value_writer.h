/* FORMAT_VALUE: a normal form as a person would write it, with numerals, strings, lists and the
 * names of definitions. frontend/value/decoder.h makes the choices. */
#ifndef LAMC_FRONTEND_PRINT_VALUE_WRITER_H
#define LAMC_FRONTEND_PRINT_VALUE_WRITER_H

#include "frontend/print/namer.h"
#include "frontend/value/dictionary.h"

typedef struct {
    TextSink *sink;
    BinderNamer *namer; /* begun by the caller for each term */
    bool unicode;
    CodeTable definitions;
    Dictionary dictionary; /* filled when it is first needed */
    NormalForm form;

    /* While the term may still be one numeral, its applications are only counted. */
    uint64_t applications;
} ValueWriter;

void value_writer_open(ValueWriter *writer, TextSink *sink, BinderNamer *namer, bool unicode);

/* The table is as in frontend/definitions.h, and must stay in place while it is used. */
void value_writer_define(ValueWriter *writer, CodeTable definitions);

/* Takes pieces for as long as the sink is busy. Nothing is written before the last. */
void value_writer_write(ValueWriter *writer, const Piece *pieces, size_t count);

/* Forgets the current term, and keeps what is known of the definitions. */
void value_writer_release(ValueWriter *writer);

#endif
