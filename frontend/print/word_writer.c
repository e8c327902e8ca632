/* Numerals, booleans and sizes, a piece at a time. */
#include "frontend/print/word_writer.h"

static void word_writer_end(TextSink *sink, uint64_t number) {
    sink_put_number(sink, number);
    sink_end_line(sink);
}

/* \f.\x.f (... (f x)), or \f.f for 1. */
static void word_writer_take_nat(WordWriter *writer, TextSink *sink, Piece piece) {
    if (writer->level == 2 && piece_is_variable(piece, 0, 1))
        writer->count++;
    else if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION)
        writer->level++;
    else if (writer->level > 0 && piece_is_variable(piece, writer->level - 1, 0))
        word_writer_end(sink, writer->level == 1 ? 1 : writer->count);
    else
        sink_fail(sink, STATUS_NO, "the normal form is not a Church numeral");
}

static void word_writer_take_bool(WordWriter *writer, TextSink *sink, Piece piece) {
    if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION) {
        writer->level++;
    } else if (writer->level == 2 && piece.kind == PIECE_VARIABLE && piece.arity == 0) {
        sink_put_text(sink, piece.level == 0 ? "true" : "false");
        sink_end_line(sink);
    } else {
        sink_fail(sink, STATUS_NO, "the normal form is not a boolean");
    }
}

static void word_writer_take_size(WordWriter *writer, TextSink *sink, Piece piece) {
    writer->count++;
    if (piece.kind == PIECE_ABSTRACTION)
        return;
    writer->count += piece.arity;
    writer->arguments += piece.arity;
    if (writer->arguments-- == 0)
        word_writer_end(sink, writer->count);
}

void word_writer_write(WordWriter *writer, TextSink *sink, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && sink->busy; i++) {
        if (writer->format == FORMAT_NAT)
            word_writer_take_nat(writer, sink, pieces[i]);
        else if (writer->format == FORMAT_BOOL)
            word_writer_take_bool(writer, sink, pieces[i]);
        else
            word_writer_take_size(writer, sink, pieces[i]);
    }
}
