/* A cell is \z.z head tail, the end is \a.\b.b, and a bit is \a.\b.a or \a.\b.b. The output list,
 * but not a byte, may also end in \x.x. list_writer.h says how each may be η-expanded. */
#include "frontend/print/list_writer.h"

#include <inttypes.h>

enum { LIST_OUTPUT, LIST_BYTE, LIST_BIT };

static void list_writer_fail(ListWriter *writer, const char *problem) {
    sink_fail(writer->sink, STATUS_TROUBLE,
              "the result is not a list of %s: after %" PRIu64 " of them, %s",
              writer->format == FORMAT_IO_BYTES ? "bytes" : "bits", writer->count, problem);
}

static void list_writer_put_element(ListWriter *writer, unsigned element) {
    sink_put(writer->sink, (char)element);
    writer->count++;
}

/* The current cell's binders stay in scope for all that follows in its list. */
static void list_writer_enter_cell(ListWriter *writer, OpenList *list, uint64_t extra) {
    ListCells cells = {list->binders, extra, 1};
    list->level += list->binders;
    list->binders = 0;
    bool any = list->expanded.count > 0;
    if (any && ARRAY_LAST(list->expanded).binders == cells.binders &&
        ARRAY_LAST(list->expanded).extra == extra)
        ARRAY_LAST(list->expanded).repeat++;
    else if ((any || extra > 0) && !BUDGET_PUSH(&writer->sink->budget, list->expanded, cells))
        sink_too_deep(writer->sink);
}

/* Leaves the cells that need no more arguments, and then the list itself if none is left. */
static void list_writer_leave_cells(ListWriter *writer) {
    OpenList *list = &writer->lists[writer->list];
    list->ended = true;
    while (list->expanded.count > 0) {
        ListCells *cells = &ARRAY_LAST(list->expanded);
        if (list->checked < cells->extra)
            return;
        uint64_t left = cells->extra == 0 ? cells->repeat : 1;
        list->checked = 0;
        list->level -= left * cells->binders;
        cells->repeat -= left;
        list->expanded.count -= cells->repeat == 0;
    }
    list->ended = false;
    if (writer->list == LIST_OUTPUT)
        writer->sink->busy = false;
    bool in_byte = writer->list == LIST_BIT && writer->format == FORMAT_IO_BYTES;
    writer->list = in_byte ? LIST_BYTE : LIST_OUTPUT;
}

static void list_writer_take_extra(ListWriter *writer, OpenList *list, Piece piece) {
    uint64_t level = list->level - ARRAY_LAST(list->expanded).extra + list->checked++;
    if (piece_is_variable(piece, level, 0))
        list_writer_leave_cells(writer);
    else
        list_writer_fail(writer, "a cell or a bit has an argument too many");
}

/* Returns 0 for the head of \a.\b.a, 1 for that of \a.\b.b, and 2 for any other. */
static uint64_t list_writer_selected(const OpenList *list, Piece head) {
    bool selects = head.kind == PIECE_VARIABLE && head.arity + (uint64_t)2 == list->binders;
    return selects && head.level - list->level < 2 ? head.level - list->level : 2;
}

static void list_writer_take_bit(ListWriter *writer, OpenList *list, Piece head) {
    unsigned bit = (unsigned)list_writer_selected(list, head);
    if (bit > 1) {
        list_writer_fail(writer, "a bit is neither \\a.\\b.a nor \\a.\\b.b");
        return;
    }
    if (writer->format == FORMAT_IO_BITS)
        list_writer_put_element(writer, '0' + bit);
    writer->byte = writer->byte << 1 | bit;
    writer->bits++;
    list_writer_enter_cell(writer, list, head.arity);
    list_writer_leave_cells(writer);
}

static void list_writer_take_cell(ListWriter *writer, OpenList *list, Piece head) {
    bool in_byte = writer->list == LIST_BYTE;
    bool cell = head.kind == PIECE_VARIABLE && head.level == list->level && list->binders > 0 &&
                head.arity == list->binders + 1;
    bool identity = !in_byte && head.kind == PIECE_VARIABLE && head.level == list->level &&
                    head.arity + (uint64_t)1 == list->binders;
    if (!cell && !identity && list_writer_selected(list, head) != 1) {
        list_writer_fail(writer, in_byte ? "an element is not a list of bits"
                                         : "it is neither \\z.z head tail nor \\a.\\b.b");
    } else if (in_byte && cell == (writer->bits == 8)) {
        list_writer_fail(writer, cell ? "an element has more than 8 bits"
                                      : "an element has fewer than 8 bits");
    } else if (cell) {
        list_writer_enter_cell(writer, list, list->binders - 1);
        writer->bits = in_byte ? writer->bits : 0;
        writer->list = in_byte || writer->format == FORMAT_IO_BITS ? LIST_BIT : LIST_BYTE;
        writer->lists[writer->list].level = list->level;
    } else {
        if (in_byte)
            list_writer_put_element(writer, writer->byte);
        list_writer_enter_cell(writer, list, head.arity);
        list_writer_leave_cells(writer);
    }
}

static void list_writer_take(ListWriter *writer, Piece piece) {
    OpenList *list = &writer->lists[writer->list];
    if (!writer->sink->busy)
        return;
    if (list->ended)
        list_writer_take_extra(writer, list, piece);
    else if (piece.kind == PIECE_ABSTRACTION)
        list->binders++;
    else if (writer->list == LIST_BIT)
        list_writer_take_bit(writer, list, piece);
    else
        list_writer_take_cell(writer, list, piece);
}

static void list_writer_take_binders(ListWriter *writer, unsigned binders, uint64_t head,
                                     uint32_t arity) {
    for (unsigned i = 0; i < binders; i++)
        list_writer_take(writer, (Piece){.kind = PIECE_ABSTRACTION});
    list_writer_take(writer, (Piece){.kind = PIECE_VARIABLE, .level = head, .arity = arity});
}

/* A byte that is not a whole element of the output is taken as the pieces that it stands for. */
static void list_writer_take_byte(ListWriter *writer, unsigned byte) {
    const OpenList *list = &writer->lists[writer->list];
    if (writer->list == LIST_BYTE && writer->bits == 0 && list->binders == 0) {
        list_writer_put_element(writer, byte);
        writer->list = LIST_OUTPUT;
        return;
    }
    uint64_t level = list->level + list->binders;
    for (int bit = 7; bit >= 0; bit--) {
        list_writer_take_binders(writer, 1, level++, 2);
        list_writer_take_binders(writer, 2, level + (byte >> bit & 1), 0);
    }
    list_writer_take_binders(writer, 2, level + 1, 0);
}

void list_writer_write(ListWriter *writer, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && writer->sink->busy; i++) {
        if (pieces[i].kind == PIECE_BYTE)
            list_writer_take_byte(writer, (unsigned)pieces[i].level);
        else
            list_writer_take(writer, pieces[i]);
    }
}

void list_writer_release(ListWriter *writer) {
    for (size_t i = 0; i < sizeof writer->lists / sizeof writer->lists[0]; i++)
        BUDGET_FREE(&writer->sink->budget, writer->lists[i].expanded);
}
