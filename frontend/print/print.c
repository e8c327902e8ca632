/* The printer's buffer and failures, and the formats that show a normal form as one word. */
#include "frontend/print/printer.h"
#include "frontend/report.h"

#include <errno.h>

static void printer_free(Printer *printer) {
    ARRAY_FREE(printer->heads);
    ARRAY_FREE(printer->spellings);
    ARRAY_FREE(printer->scope);
    names_free(&printer->names);
    for (size_t i = 0; i < sizeof printer->lists / sizeof printer->lists[0]; i++)
        ARRAY_FREE(printer->lists[i].expanded);
    free(printer);
}

Printer *printer_open(FILE *out, Format format, bool unicode, const CodeTable *tables,
                      size_t table_count, size_t max_memory) {
    Printer *printer = malloc(sizeof(Printer) + PRINTER_BUFFER);
    if (!printer)
        return NULL;
    *printer = (Printer){out, format, unicode, .memory_left = max_memory, .owed = 1};
    for (size_t i = 0; i < table_count && format == FORMAT_NAMED; i++) {
        if (!printer_learn_names(printer, &tables[i])) {
            printer_free(printer);
            return NULL;
        }
    }
    return printer;
}

static void printer_write_failed(Printer *printer) {
    if (errno != EPIPE)
        report_failed_write();
    printer->write_failed = true;
    printer->status = STATUS_TROUBLE;
}

void printer_drain(Printer *printer) {
    if (!printer->write_failed &&
        fwrite(printer->buffer, 1, printer->size, printer->out) != printer->size)
        printer_write_failed(printer);
    printer->size = 0;
}

void printer_put_text(Printer *printer, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++)
        printer_put(printer, text[i]);
}

void printer_put_number(Printer *printer, uint64_t number) {
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    printer_put_text(printer, digits + start, sizeof digits - start);
}

bool printer_afford(Printer *printer, size_t bytes) {
    if (bytes > printer->memory_left) {
        printer->status = report_failure(
            STATUS_LIMIT, "out of memory: the normal form is nested too deeply for --max-memory");
        return false;
    }
    printer->memory_left -= bytes;
    return true;
}

bool printer_allocated(Printer *printer, bool allocated) {
    if (!allocated)
        printer->status = report_no_memory();
    return allocated;
}

static void printer_end_with_number(Printer *printer, uint64_t number) {
    printer_put_number(printer, number);
    printer_put(printer, '\n');
    printer->done = true;
}

static bool printer_is_variable(Piece piece, uint64_t level, uint32_t arity) {
    return piece.kind == PIECE_VARIABLE && piece.level == level && piece.arity == arity;
}

/* \f.\x.f (... (f x)), or \f.f for 1. */
static void printer_take_nat(Printer *printer, Piece piece) {
    if (printer->level == 2 && printer_is_variable(piece, 0, 1))
        printer->count++;
    else if (printer->level < 2 && piece.kind == PIECE_ABSTRACTION)
        printer->level++;
    else if (printer->level > 0 && printer_is_variable(piece, printer->level - 1, 0))
        printer_end_with_number(printer, printer->level == 1 ? 1 : printer->count);
    else
        printer->status = report_failure(STATUS_NO, "the normal form is not a Church numeral");
}

static void printer_take_bool(Printer *printer, Piece piece) {
    if (printer->level < 2 && piece.kind == PIECE_ABSTRACTION) {
        printer->level++;
    } else if (printer->level == 2 && piece.kind == PIECE_VARIABLE && piece.arity == 0) {
        const char *line = piece.level == 0 ? "true\n" : "false\n";
        printer_put_text(printer, line, strlen(line));
        printer->done = true;
    } else {
        printer->status = report_failure(STATUS_NO, "the normal form is not a boolean");
    }
}

static void printer_take_size(Printer *printer, Piece piece) {
    printer->count++;
    if (piece.kind == PIECE_ABSTRACTION)
        return;
    printer->count += piece.arity;
    printer->owed = printer->owed + piece.arity - 1;
    if (printer->owed == 0)
        printer_end_with_number(printer, printer->count);
}

static void printer_write_word(Printer *printer, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && !printer->done && printer->status == STATUS_OK; i++) {
        if (printer->format == FORMAT_NAT)
            printer_take_nat(printer, pieces[i]);
        else if (printer->format == FORMAT_BOOL)
            printer_take_bool(printer, pieces[i]);
        else
            printer_take_size(printer, pieces[i]);
    }
}

Status printer_write(Printer *printer, const Piece *pieces, size_t count) {
    switch (printer->format) {
    case FORMAT_NAMED:
    case FORMAT_DEBRUIJN:
    case FORMAT_BLC:
        printer_write_term(printer, pieces, count);
        break;
    case FORMAT_NAT:
    case FORMAT_BOOL:
    case FORMAT_SIZE:
        printer_write_word(printer, pieces, count);
        break;
    default:
        printer_write_list(printer, pieces, count);
        break;
    }
    return printer->status;
}

Status printer_flush(Printer *printer) {
    printer_drain(printer);
    if (!printer->write_failed && fflush(printer->out) != 0)
        printer_write_failed(printer);
    return printer->write_failed ? STATUS_TROUBLE : STATUS_OK;
}

size_t printer_memory_left(const Printer *printer) {
    return printer->memory_left;
}

Status printer_close(Printer *printer) {
    if (printer->begun && !printer->done)
        printer_put(printer, '\n');
    Status status = printer_flush(printer);
    printer_free(printer);
    return status;
}
