/* Numerals, booleans and sizes, a piece at a time. */
#include "frontend/print/word_writer.h"

static void word_writer_end(Outlet *outlet, uint64_t number) {
    outlet_put_number(outlet, number);
    outlet_end_line(outlet);
}

static bool word_writer_sees(Piece piece, uint64_t level, uint32_t arity) {
    return piece.kind == PIECE_VARIABLE && piece.level == level && piece.arity == arity;
}

/* \f.\x.f (... (f x)), or \f.f for 1. */
static void word_writer_take_nat(WordWriter *writer, Outlet *outlet, Piece piece) {
    if (writer->level == 2 && word_writer_sees(piece, 0, 1))
        writer->count++;
    else if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION)
        writer->level++;
    else if (writer->level > 0 && word_writer_sees(piece, writer->level - 1, 0))
        word_writer_end(outlet, writer->level == 1 ? 1 : writer->count);
    else
        outlet_refuse(outlet, STATUS_NO, "the normal form is not a Church numeral");
}

static void word_writer_take_bool(WordWriter *writer, Outlet *outlet, Piece piece) {
    if (writer->level < 2 && piece.kind == PIECE_ABSTRACTION) {
        writer->level++;
    } else if (writer->level == 2 && piece.kind == PIECE_VARIABLE && piece.arity == 0) {
        outlet_put_text(outlet, piece.level == 0 ? "true" : "false");
        outlet_end_line(outlet);
    } else {
        outlet_refuse(outlet, STATUS_NO, "the normal form is not a boolean");
    }
}

static void word_writer_take_size(WordWriter *writer, Outlet *outlet, Piece piece) {
    writer->count++;
    if (piece.kind == PIECE_ABSTRACTION)
        return;
    writer->count += piece.arity;
    writer->arguments += piece.arity;
    if (writer->arguments-- == 0)
        word_writer_end(outlet, writer->count);
}

void word_writer_write(WordWriter *writer, Outlet *outlet, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && outlet->busy; i++) {
        if (writer->format == FORMAT_NAT)
            word_writer_take_nat(writer, outlet, pieces[i]);
        else if (writer->format == FORMAT_BOOL)
            word_writer_take_bool(writer, outlet, pieces[i]);
        else
            word_writer_take_size(writer, outlet, pieces[i]);
    }
}
