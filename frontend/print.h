/* Normal forms back to text, as their pieces arrive. */
#ifndef LAMC_FRONTEND_PRINT_H
#define LAMC_FRONTEND_PRINT_H

#include "frontend/code.h"
#include "frontend/piece.h"
#include "frontend/status.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    FORMAT_NAMED,
    FORMAT_DEBRUIJN,
    FORMAT_BLC,
    FORMAT_NAT,
    FORMAT_BOOL,
    FORMAT_SIZE,
    FORMAT_IO_BYTES, /* the normal form is the output list of a stream program */
    FORMAT_IO_BITS
} Format;

typedef struct Printer Printer;

/* A printer for one normal form of the given tables, whose constants no binder may capture.
 * NULL when memory runs out. It holds at most max_memory bytes. */
Printer *printer_open(FILE *out, Format format, bool unicode, const CodeTable *tables,
                      size_t table_count, size_t max_memory);

/* These say why on standard error when they fail, except for a closed pipe: STATUS_NO for what is
 * not a numeral or a boolean, STATUS_TROUBLE for a failed write, a constant in FORMAT_BLC or an
 * output that is not a list, STATUS_LIMIT for memory. The last piece ends the line. Text waits in
 * a buffer until printer_flush. */
Status printer_write(Printer *printer, const Piece *pieces, size_t count);
Status printer_flush(Printer *printer);

/* How many more bytes it may take. */
size_t printer_memory_left(const Printer *printer);

/* Ends a line that was begun and not finished, flushes, and frees the printer. */
Status printer_close(Printer *printer);

#endif
