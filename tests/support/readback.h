/* Reading, normalizing and printing in memory, for the front end's tests and fuzzers. */
#ifndef LAMC_TESTS_SUPPORT_READBACK_H
#define LAMC_TESTS_SUPPORT_READBACK_H

#include "base/array.h"
#include "frontend/printer.h"
#include "frontend/read.h"

typedef ARRAY(Piece) PieceArray;

/* Whether a table is one term in prefix order, its variables in scope and its names distinct. */
bool readback_is_well_named(const CodeTable *table);

/* Appends the pieces of a normal form. Gives false if the interpreter needs more steps. */
bool readback_normalize(const CodeTable *table, uint64_t max_steps, PieceArray *pieces);

/* What a printer writes for some pieces, as a string to free, and its status. */
char *readback_print(const CodeTable *table, const PieceArray *pieces, Format format,
                     Status *status);

/* Whether a normal form reads back as itself from each format that can show it. */
bool readback_holds(const CodeTable *table, const PieceArray *pieces);

/* For a fuzzer: reads any bytes, and aborts unless they are refused or give well-named tables. The
 * first byte chooses the options. With print, normal forms must also read back. */
void readback_fuzz(const uint8_t *data, size_t size, Syntax syntax, bool print);

/* Standard error goes to a temporary file from begin to end. The text is the caller's to free. */
void messages_begin(void);
char *messages_end(void);

#endif
