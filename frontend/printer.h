/* Turns normal forms back into text, as their pieces arrive. Most formats need memory only for
 * the nesting of the term, and not for its size. */
#ifndef LAMC_FRONTEND_PRINTER_H
#define LAMC_FRONTEND_PRINTER_H

#include "base/status.h"
#include "frontend/code.h"
#include "frontend/format.h"
#include "frontend/graph.h"
#include "frontend/piece.h"

#include <stdio.h>

typedef struct {
    Format format;
    bool unicode;
    bool eta;   /* the βη-normal form, of which nothing is written before the last piece */
    bool quiet; /* only a failed write is reported; printer_problem has the other failures */
    size_t max_memory;
    bool (*stopped)(void); /* may be NULL; if true, long work ends in a silent STATUS_LIMIT */
    bool keeps_line_open;  /* no newline is written, so that the caller can add to the line */
} PrintOptions;

typedef struct Printer Printer;

/* A printer for any number of normal forms, each after a printer_begin. If out is NULL, the text
 * stays in memory, within the cap, for printer_text. NULL when memory runs out. */
Printer *printer_create(FILE *out, const PrintOptions *options);

/* Sets the definitions whose names FORMAT_VALUE may use (definitions.h), between two terms. The
 * table must stay in place until the next such call, or until the printer is closed. */
void printer_define(Printer *printer, CodeTable definitions);

/* Starts a normal form, and forgets the previous one, finished or not. The tables are those of
 * the program, whose constants no binder may capture. They must stay in place while it is
 * printed. */
Status printer_begin(Printer *printer, const CodeTable *tables, size_t table_count);

/* Each of these returns STATUS_NO for what is not a numeral or a boolean; STATUS_TROUBLE for a
 * failed write, a constant in FORMAT_BLC or FORMAT_BITS, or an output that is not a list; and
 * STATUS_LIMIT for a lack of memory or a term too large to draw. Every failure but a closed pipe
 * is reported. The last piece ends the line. Text may wait in a buffer until printer_flush. */
Status printer_write(Printer *printer, const Piece *pieces, size_t count);
Status printer_flush(Printer *printer);

/* Instead of pieces, prints a closed normal form from a graph whose binders have their names.
 * FORMAT_LET, FORMAT_SIZE and FORMAT_BITS then take time by the size of the graph, not of the
 * term. */
Status printer_write_graph(Printer *printer, Graph *graph, GraphTerm term);

/* Instead of pieces, prints a text that is known already, such as a number, and ends the line. */
Status printer_write_line(Printer *printer, const char *text);

/* Instead of pieces, prints the diagram of any term, normal or not. If `marked` is a position of
 * the table, the subterm there is an SVG path of its own, of the class "marked". */
Status printer_draw(Printer *printer, const CodeTable *table, Position marked);

/* For a printer without a stream: the text since printer_begin, with its line end if it is
 * complete, and with no zero byte after it. It is valid until the next call on the printer. */
const char *printer_text(const Printer *printer, size_t *size);

/* The message for the current term's failure. Empty if there is none, or if printing was
 * stopped. */
const char *printer_problem(const Printer *printer);

/* How many more bytes the printer may allocate. */
size_t printer_memory_left(const Printer *printer);

/* Ends a line that was begun and not finished, flushes, and frees the printer. */
Status printer_close(Printer *printer);

#endif
