/* The formats that show a normal form in full: named, debruijn and blc. */
#include "frontend/print/printer.h"
#include "frontend/report.h"

static void printer_fill(Printer *printer, char character, uint64_t count) {
    while (count > 0 && !printer->write_failed) {
        if (printer->size == PRINTER_BUFFER)
            printer_drain(printer);
        size_t room = PRINTER_BUFFER - printer->size;
        size_t size = count < room ? (size_t)count : room;
        memset(printer->buffer + printer->size, character, size);
        printer->size += size;
        count -= size;
    }
}

static inline void printer_repeat(Printer *printer, char character, uint64_t count) {
    if (count >= 8)
        printer_fill(printer, character, count);
    else
        for (; count > 0; count--)
            printer_put(printer, character);
}

static inline void printer_put_binder(Printer *printer, PrinterBinder binder) {
    const char *text = binder.suffix == 0 ? names_text(&printer->names, binder.name)
                                          : printer->spellings.items[binder.name].stem;
    for (; *text; text++)
        printer_put(printer, *text);
    if (binder.suffix != 0)
        printer_put_number(printer, binder.suffix);
}

static void printer_put_abstraction(Printer *printer, const char *name) {
    printer->level++;
    if (printer->format == FORMAT_BLC) {
        printer_repeat(printer, '0', 2);
        return;
    }
    if (printer->unicode)
        printer_put_text(printer, "λ", strlen("λ"));
    else
        printer_put(printer, '\\');
    if (printer->format == FORMAT_NAMED && printer_bind(printer, name)) {
        printer_put_binder(printer, ARRAY_LAST(printer->scope));
        printer_put(printer, '.');
    }
}

static void printer_put_bits(Printer *printer, Piece head) {
    if (head.kind == PIECE_CONSTANT) {
        printer->status = report_failure(
            STATUS_TROUBLE, "--format blc cannot show the free variable '%.80s'", head.name);
        return;
    }
    for (uint32_t i = 0; i < head.arity; i++) {
        printer_put(printer, '0');
        printer_put(printer, '1');
    }
    printer_repeat(printer, '1', printer->level - head.level);
    printer_put(printer, '0');
}

static void printer_put_head(Printer *printer, Piece head) {
    if (printer->format == FORMAT_BLC)
        printer_put_bits(printer, head);
    else if (head.kind == PIECE_CONSTANT)
        printer_put_text(printer, head.name, strlen(head.name));
    else if (printer->format == FORMAT_NAMED)
        printer_put_binder(printer, printer->scope.items[head.level]);
    else if (printer->level - head.level < 10)
        printer_put(printer, (char)('0' + (printer->level - head.level)));
    else
        printer_put_number(printer, printer->level - head.level);
}

/* A subterm has ended, so go on with the next argument of the innermost head that has one. */
static void printer_end_subterm(Printer *printer) {
    printer_repeat(printer, ')', printer->closes);
    printer->closes = 0;
    if (printer->heads.count == 0) {
        printer_put(printer, '\n');
        printer->done = true;
        return;
    }
    PrinterHead *head = &ARRAY_LAST(printer->heads);
    printer->level = head->level;
    while (printer->scope.count > head->level)
        printer->spellings.items[ARRAY_POP(printer->scope).name].in_scope--;
    if (--head->arguments == 0)
        printer->closes = ARRAY_POP(printer->heads).closes;
}

static void printer_take_term(Printer *printer, Piece piece) {
    bool abstraction = piece.kind == PIECE_ABSTRACTION;
    if (printer->argument && printer->format != FORMAT_BLC) {
        printer_put(printer, ' ');
        if (abstraction || piece.arity > 0) {
            printer_put(printer, '(');
            printer->closes++;
        }
    }
    printer->argument = !abstraction;
    if (abstraction) {
        printer_put_abstraction(printer, piece.name);
        return;
    }
    printer_put_head(printer, piece);
    if (piece.arity == 0 && printer->status == STATUS_OK) {
        printer_end_subterm(printer);
    } else if (piece.arity > 1) {
        PrinterHead head = {printer->level, printer->closes, piece.arity - 1};
        if (PRINTER_PUSH(printer, printer->heads, head))
            printer->closes = 0;
    }
}

void printer_write_term(Printer *printer, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && !printer->done && printer->status == STATUS_OK; i++) {
        printer_take_term(printer, pieces[i]);
        printer->begun |= printer->size > 0;
    }
}
