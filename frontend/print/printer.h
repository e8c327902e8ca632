/* The inside of a printer, for the files that make it up: print.c has its buffer and the formats
 * that are one word, print_term.c the terms, print_names.c their names, print_list.c --io. */
#ifndef LAMC_FRONTEND_PRINTER_H
#define LAMC_FRONTEND_PRINTER_H

#include "frontend/base/names.h"
#include "frontend/print.h"

enum { PRINTER_BUFFER = 1 << 16, PRINTER_CACHE = 256 };

/* A source name. Its nth binder in scope, counting from 0, is written as the stem and n. */
typedef struct {
    const char *stem;  /* NULL until it is needed */
    uint32_t in_scope; /* a constant counts as a binder that is always there */
    bool is_stem;      /* of a name that ends in digits, or of another name's suffixes */
} PrinterName;

typedef struct {
    uint32_t name, suffix;
} PrinterBinder;

/* A head with more arguments to come after the current one. A last argument needs no record, which
 * is why f (f (f ...)) takes constant memory. */
typedef struct {
    uint64_t level, closes;
    uint32_t arguments;
} PrinterHead;

/* A row of cells of a list that have the same number of binders. */
typedef struct {
    uint64_t binders, extra, repeat;
} PrinterCells;

/* The output list, one of its bytes, or one bit. */
typedef struct {
    uint64_t level;   /* outside the current cell */
    uint64_t binders; /* of the current cell so far */
    uint64_t checked; /* how many extra arguments of the innermost cell have come */
    bool ended;       /* only extra arguments are still to come */
    ARRAY(PrinterCells) expanded;
} PrinterList;

struct Printer {
    FILE *out;
    Format format;
    bool unicode;
    Status status; /* the first failure, after which pieces are ignored */
    bool write_failed, begun, done;
    size_t memory_left;

    uint64_t level;
    uint64_t count; /* of nodes, or of a numeral's applications */
    uint64_t owed;  /* subterms, for FORMAT_SIZE */

    uint64_t closes; /* parentheses that end where the current subterm does */
    bool argument;   /* the next piece begins an argument */
    ARRAY(PrinterHead) heads;

    Names names;
    ARRAY(PrinterName) spellings;
    ARRAY(PrinterBinder) scope;
    struct {
        const char *text;
        uint32_t name;
    } cache[PRINTER_CACHE];

    PrinterList lists[3];
    unsigned list, bits, byte;

    size_t size;
    char buffer[]; /* of PRINTER_BUFFER bytes */
};

/* Hands the buffer to the stream. */
void printer_drain(Printer *printer);

void printer_put_text(Printer *printer, const char *text, size_t size);
void printer_put_number(Printer *printer, uint64_t number);

static inline void printer_put(Printer *printer, char character) {
    size_t size = printer->size;
    if (size == PRINTER_BUFFER) {
        printer_drain(printer);
        size = 0;
    }
    /* The size is stored last. A character may alias it, and would force a load for the next. */
    printer->buffer[size] = character;
    printer->size = size + 1;
}

/* Takes bytes from the printer's allowance, or fails. */
bool printer_afford(Printer *printer, size_t bytes);

/* Fails unless memory was had. Gives whether it was. */
bool printer_allocated(Printer *printer, bool allocated);

/* ARRAY_PUSH within the allowance. An array grows by half. */
#define PRINTER_PUSH(printer, array, ...)                                                          \
    (((array).count < (array).capacity ||                                                          \
      printer_afford(printer, ((array).capacity / 2 + 16) * sizeof((array).items[0]))) &&          \
     (ARRAY_PUSH(array, __VA_ARGS__) || printer_allocated(printer, false)))

/* Each takes pieces until the printer is done or has failed. */
void printer_write_term(Printer *printer, const Piece *pieces, size_t count);
void printer_write_list(Printer *printer, const Piece *pieces, size_t count);

/* Notes the names and constants of a table. Gives false when memory runs out. */
bool printer_learn_names(Printer *printer, const CodeTable *table);

/* Brings a binder into scope under a name that hides no other, or fails. */
bool printer_bind(Printer *printer, const char *text);

#endif
