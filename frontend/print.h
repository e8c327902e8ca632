/* Normal forms back to text, as their pieces arrive. */
#ifndef LAMC_FRONTEND_PRINT_H
#define LAMC_FRONTEND_PRINT_H

#include "base/status.h"
#include "frontend/code.h"
#include "frontend/graph.h"
#include "frontend/piece.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    FORMAT_NAMED,
    FORMAT_DEBRUIJN,
    FORMAT_BLC,
    FORMAT_NAT,
    FORMAT_BOOL,
    FORMAT_SIZE,
    FORMAT_BITS,     /* the length of FORMAT_BLC */
    FORMAT_LET,      /* named, with each repeated subterm bound once */
    FORMAT_SVG,      /* a Tromp diagram, on one line */
    FORMAT_IO_BYTES, /* the normal form is the output list of a stream program */
    FORMAT_IO_BITS
} Format;

/* The values of --format, in the order of Format. */
#define FORMAT_CHOICES "named|debruijn|blc|nat|bool|size|bits|let|svg"

/* The most nodes that FORMAT_SVG draws. */
enum { PRINT_MAX_DRAWN = 100000 };

typedef struct {
    Format format;
    bool unicode;
    bool eta;   /* the βη-normal form, of which nothing is written before the last piece */
    bool quiet; /* only a failed write is reported; printer_problem has the other failures */
    size_t max_memory;
    bool (*stopped)(void); /* may be NULL; if true, long work ends in a silent STATUS_LIMIT */
} PrintOptions;

typedef struct Printer Printer;

/* A printer for any number of normal forms, each after a printer_begin. If out is NULL, the text
 * stays in memory, within the cap, for printer_text. NULL when memory runs out. */
Printer *printer_create(FILE *out, const PrintOptions *options);

/* Starts on a normal form of the given tables, whose constants no binder may capture, and forgets
 * the last one, finished or not. It is cheap. The tables stay in place while it is printed. */
Status printer_begin(Printer *printer, const CodeTable *tables, size_t table_count);

/* printer_create and printer_begin in one. */
Printer *printer_open(FILE *out, Format format, bool unicode, const CodeTable *tables,
                      size_t table_count, size_t max_memory);

/* These say why on standard error when they fail, except for a closed pipe: STATUS_NO for what is
 * not a numeral or a boolean, STATUS_TROUBLE for a failed write, a constant in FORMAT_BLC or
 * FORMAT_BITS or an output that is not a list, STATUS_LIMIT for memory or a term too large to draw.
 * The last piece ends the line. Text waits in a buffer until printer_flush. */
Status printer_write(Printer *printer, const Piece *pieces, size_t count);
Status printer_flush(Printer *printer);

/* In place of all the pieces: a closed normal form whose binders have their names. The text is the
 * same, but FORMAT_LET, FORMAT_SIZE and FORMAT_BITS take time by the graph, not by the term. */
Status printer_write_graph(Printer *printer, Graph *graph, GraphTerm term);

/* In place of all the pieces: the line itself, without its end, such as a number known already. */
Status printer_write_line(Printer *printer, const char *text);

/* In place of all the pieces: the diagram of any term, with or without redexes. The subterm at
 * `marked`, if that is a position of the table, is a path of its own, of the class "marked". */
Status printer_draw(Printer *printer, const CodeTable *table, Position marked);

/* For a printer without a stream: the text since printer_begin, with its line end if it is whole,
 * and no zero byte after it. It is good until the next call on the printer. */
const char *printer_text(const Printer *printer, size_t *size);

/* Why it failed, as it was or would have been reported. Empty if it has not, or was stopped. */
const char *printer_problem(const Printer *printer);

/* How many more bytes it may take. */
size_t printer_memory_left(const Printer *printer);

/* Ends a line that was begun and not finished, flushes, and frees the printer. */
Status printer_close(Printer *printer);

#endif
