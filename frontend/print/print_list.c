/* Decodes the output list of a stream program, and writes its bytes or bits.
 *
 * A cell is \z.z head tail, the end is \a.\b.b, and a bit is \a.\b.a or \a.\b.b. Each may be
 * η-expanded, with extra binders that come back as extra arguments: \z.\w.z head tail w. Those of
 * a cell arrive only after the whole tail, so such cells are remembered, as runs of equal ones.
 */
#include "frontend/print/printer.h"
#include "frontend/report.h"

#include <inttypes.h>

enum { LIST_OUTPUT, LIST_BYTE, LIST_BIT };

static void printer_refuse_list(Printer *printer, const char *problem) {
    printer->status = report_failure(
        STATUS_TROUBLE, "the result is not a list of %s: after %" PRIu64 " of them, %s",
        printer->format == FORMAT_IO_BYTES ? "bytes" : "bits", printer->count, problem);
}

static void printer_put_element(Printer *printer, unsigned element) {
    printer_put(printer, (char)element);
    printer->count++;
}

/* The current cell's binders stay in scope for all that follows in its list. */
static void printer_enter_cell(Printer *printer, PrinterList *list, uint64_t extra) {
    PrinterCells cells = {list->binders, extra, 1};
    list->level += list->binders;
    list->binders = 0;
    bool any = list->expanded.count > 0;
    if (any && ARRAY_LAST(list->expanded).binders == cells.binders &&
        ARRAY_LAST(list->expanded).extra == extra)
        ARRAY_LAST(list->expanded).repeat++;
    else if (any || extra > 0)
        (void)PRINTER_PUSH(printer, list->expanded, cells);
}

/* Leaves the cells that need no more arguments, and then the list itself if none is left. */
static void printer_leave_cells(Printer *printer) {
    PrinterList *list = &printer->lists[printer->list];
    list->ended = true;
    while (list->expanded.count > 0) {
        PrinterCells *cells = &ARRAY_LAST(list->expanded);
        if (list->checked < cells->extra)
            return;
        uint64_t left = cells->extra == 0 ? cells->repeat : 1;
        list->checked = 0;
        list->level -= left * cells->binders;
        cells->repeat -= left;
        list->expanded.count -= cells->repeat == 0;
    }
    list->ended = false;
    printer->done = printer->list == LIST_OUTPUT;
    bool in_byte = printer->list == LIST_BIT && printer->format == FORMAT_IO_BYTES;
    printer->list = in_byte ? LIST_BYTE : LIST_OUTPUT;
}

static void printer_take_extra(Printer *printer, PrinterList *list, Piece piece) {
    uint64_t level = list->level - ARRAY_LAST(list->expanded).extra + list->checked++;
    if (piece.kind == PIECE_VARIABLE && piece.arity == 0 && piece.level == level)
        printer_leave_cells(printer);
    else
        printer_refuse_list(printer, "a cell or a bit has an argument too many");
}

/* The head of \a.\b.a or \a.\b.b gives 0 or 1, and any other gives 2. */
static uint64_t printer_selected(const PrinterList *list, Piece head) {
    bool selects = head.kind == PIECE_VARIABLE && head.arity + (uint64_t)2 == list->binders;
    return selects && head.level - list->level < 2 ? head.level - list->level : 2;
}

static void printer_take_bit(Printer *printer, PrinterList *list, Piece head) {
    unsigned bit = (unsigned)printer_selected(list, head);
    if (bit > 1) {
        printer_refuse_list(printer, "a bit is neither \\a.\\b.a nor \\a.\\b.b");
        return;
    }
    if (printer->format == FORMAT_IO_BITS)
        printer_put_element(printer, '0' + bit);
    printer->byte = printer->byte << 1 | bit;
    printer->bits++;
    printer_enter_cell(printer, list, head.arity);
    printer_leave_cells(printer);
}

static void printer_take_cell(Printer *printer, PrinterList *list, Piece head) {
    bool in_byte = printer->list == LIST_BYTE;
    bool cell = head.kind == PIECE_VARIABLE && head.level == list->level && list->binders > 0 &&
                head.arity == list->binders + 1;
    if (!cell && printer_selected(list, head) != 1) {
        printer_refuse_list(printer, in_byte ? "an element is not a list of bits"
                                             : "it is neither \\z.z head tail nor \\a.\\b.b");
    } else if (in_byte && cell == (printer->bits == 8)) {
        printer_refuse_list(printer, cell ? "an element has more than 8 bits"
                                          : "an element has fewer than 8 bits");
    } else if (cell) {
        printer_enter_cell(printer, list, list->binders - 1);
        printer->bits = in_byte ? printer->bits : 0;
        printer->list = in_byte || printer->format == FORMAT_IO_BITS ? LIST_BIT : LIST_BYTE;
        printer->lists[printer->list].level = list->level;
    } else {
        if (in_byte)
            printer_put_element(printer, printer->byte);
        printer_enter_cell(printer, list, head.arity);
        printer_leave_cells(printer);
    }
}

static void printer_take_list(Printer *printer, Piece piece) {
    PrinterList *list = &printer->lists[printer->list];
    if (printer->status != STATUS_OK || printer->done)
        return;
    if (list->ended)
        printer_take_extra(printer, list, piece);
    else if (piece.kind == PIECE_ABSTRACTION)
        list->binders++;
    else if (printer->list == LIST_BIT)
        printer_take_bit(printer, list, piece);
    else
        printer_take_cell(printer, list, piece);
}

static void printer_take_binders(Printer *printer, unsigned binders, uint64_t head,
                                 uint32_t arity) {
    for (unsigned i = 0; i < binders; i++)
        printer_take_list(printer, (Piece){.kind = PIECE_ABSTRACTION});
    printer_take_list(printer, (Piece){.kind = PIECE_VARIABLE, .level = head, .arity = arity});
}

/* A byte that is not a whole element of the output is taken as the pieces that it stands for. */
static void printer_take_byte(Printer *printer, unsigned byte) {
    const PrinterList *list = &printer->lists[printer->list];
    if (printer->list == LIST_BYTE && printer->bits == 0 && list->binders == 0) {
        printer_put_element(printer, byte);
        printer->list = LIST_OUTPUT;
        return;
    }
    uint64_t level = list->level + list->binders;
    for (int bit = 7; bit >= 0; bit--) {
        printer_take_binders(printer, 1, level++, 2);
        printer_take_binders(printer, 2, level + (byte >> bit & 1), 0);
    }
    printer_take_binders(printer, 2, level + 1, 0);
}

void printer_write_list(Printer *printer, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && !printer->done && printer->status == STATUS_OK; i++) {
        if (pieces[i].kind == PIECE_BYTE)
            printer_take_byte(printer, (unsigned)pieces[i].level);
        else
            printer_take_list(printer, pieces[i]);
    }
}
