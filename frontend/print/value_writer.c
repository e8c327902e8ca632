/* Numerals, booleans and sizes, a piece at a time. */
#include "frontend/print/value_writer.h"

static void value_writer_end(TextSink *sink, uint64_t number) {
    sink_put_number(sink, number);
    sink_end_line(sink);
}

/* \f.\x.f (... (f x)), or \f.f for 1. */
static void value_writer_take_nat(ValueWriter *writer, TextSink *sink, Piece piece) {
    if (writer->level == 2 && piece_is_variable(piece, 0, 1))
        writer->count++;
    else if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION)
        writer->level++;
    else if (writer->level > 0 && piece_is_variable(piece, writer->level - 1, 0))
        value_writer_end(sink, writer->level == 1 ? 1 : writer->count);
    else
        sink_fail(sink, STATUS_NO, "the normal form is not a Church numeral");
}

static void value_writer_take_bool(ValueWriter *writer, TextSink *sink, Piece piece) {
    if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION) {
        writer->level++;
    } else if (writer->level == 2 && piece.kind == PIECE_VARIABLE && piece.arity == 0) {
        sink_put_text(sink, piece.level == 0 ? "true" : "false");
        sink_end_line(sink);
    } else {
        sink_fail(sink, STATUS_NO, "the normal form is not a boolean");
    }
}

static void value_writer_take_size(ValueWriter *writer, TextSink *sink, Piece piece) {
    writer->count++;
    if (piece.kind == PIECE_ABSTRACTION)
        return;
    writer->count += piece.arity;
    writer->arguments += piece.arity;
    if (writer->arguments-- == 0)
        value_writer_end(sink, writer->count);
}

void value_writer_write(ValueWriter *writer, TextSink *sink, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && sink->busy; i++) {
        if (writer->format == FORMAT_NAT)
            value_writer_take_nat(writer, sink, pieces[i]);
        else if (writer->format == FORMAT_BOOL)
            value_writer_take_bool(writer, sink, pieces[i]);
        else
            value_writer_take_size(writer, sink, pieces[i]);
    }
}
