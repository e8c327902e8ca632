/* Terms in full, a piece at a time. */
#include "frontend/print/term_writer.h"

#include "frontend/print/measure.h"

void term_writer_begin(TermWriter *writer) {
    writer->argument = false;
    writer->level = writer->closes = writer->bits[0] = writer->bits[1] = 0;
    writer->heads.count = 0;
}

void term_writer_release(TermWriter *writer, Outlet *outlet) {
    BUDGET_FREE(&outlet->budget, writer->heads);
}

static inline void term_writer_repeat(Outlet *outlet, char character, uint64_t count) {
    if (count >= 8)
        outlet_fill(outlet, character, count);
    else
        for (; count > 0; count--)
            outlet_put(outlet, character);
}

/* A subterm has ended, so go on with the next argument of the innermost head that has one. */
static void term_writer_end_subterm(TermWriter *writer, Outlet *outlet) {
    term_writer_repeat(outlet, ')', writer->closes);
    writer->closes = 0;
    if (writer->heads.count == 0) {
        if (writer->format == FORMAT_BITS)
            measure_put(outlet, writer->bits, writer->bits[1] > 0 ? 2 : 1);
        outlet_end_line(outlet);
        return;
    }
    OpenHead *head = &ARRAY_LAST(writer->heads);
    writer->level = head->level;
    if (writer->format == FORMAT_NAMED)
        speller_leave(writer->speller, head->level);
    if (--head->arguments == 0)
        writer->closes = ARRAY_POP(writer->heads).closes;
}

__attribute__((always_inline)) static inline void
term_writer_after_head(TermWriter *writer, Outlet *outlet, uint32_t arity) {
    if (arity == 0 && outlet->busy)
        term_writer_end_subterm(writer, outlet);
    else if (arity > 1 && OUTLET_PUSH(outlet, writer->heads,
                                      (OpenHead){writer->level, writer->closes, arity - 1}))
        writer->closes = 0;
}

static void term_writer_take_text(TermWriter *writer, Outlet *outlet, Piece piece) {
    bool abstraction = piece.kind == PIECE_ABSTRACTION;
    if (writer->argument) {
        outlet_put(outlet, ' ');
        if (abstraction || piece.arity > 0) {
            outlet_put(outlet, '(');
            writer->closes++;
        }
    }
    writer->argument = !abstraction;
    if (abstraction) {
        writer->level++;
        outlet_put_lambda(outlet, writer->unicode);
        if (writer->format == FORMAT_NAMED && speller_bind(writer->speller, outlet, piece.name))
            outlet_put(outlet, '.');
        return;
    }
    if (piece.kind == PIECE_CONSTANT)
        outlet_put_text(outlet, piece.name);
    else if (writer->format == FORMAT_NAMED)
        speller_put(writer->speller, outlet, (size_t)piece.level);
    else if (writer->level - piece.level < 10)
        outlet_put(outlet, (char)('0' + (writer->level - piece.level)));
    else
        outlet_put_number(outlet, writer->level - piece.level);
    term_writer_after_head(writer, outlet, piece.arity);
}

static void term_writer_count_bits(TermWriter *writer, uint64_t bits) {
    writer->bits[0] += bits;
    for (; writer->bits[0] >= MEASURE_BASE; writer->bits[0] -= MEASURE_BASE)
        writer->bits[1]++;
}

static void term_writer_take_blc(TermWriter *writer, Outlet *outlet, Piece piece) {
    if (piece.kind == PIECE_ABSTRACTION) {
        writer->level++;
        term_writer_repeat(outlet, '0', 2);
    } else if (piece.kind == PIECE_CONSTANT) {
        measure_refuse_constant(outlet, FORMAT_BLC, piece.name);
    } else {
        for (uint32_t i = 0; i < piece.arity; i++) {
            outlet_put(outlet, '0');
            outlet_put(outlet, '1');
        }
        term_writer_repeat(outlet, '1', writer->level - piece.level);
        outlet_put(outlet, '0');
        term_writer_after_head(writer, outlet, piece.arity);
    }
}

static void term_writer_take_bits(TermWriter *writer, Outlet *outlet, Piece piece) {
    if (piece.kind == PIECE_ABSTRACTION) {
        writer->level++;
        term_writer_count_bits(writer, 2);
    } else if (piece.kind == PIECE_CONSTANT) {
        measure_refuse_constant(outlet, FORMAT_BITS, piece.name);
    } else {
        term_writer_count_bits(writer, 2 * (uint64_t)piece.arity + writer->level - piece.level + 1);
        term_writer_after_head(writer, outlet, piece.arity);
    }
}

void term_writer_write(TermWriter *writer, Outlet *outlet, const Piece *pieces, size_t count) {
    if (writer->format == FORMAT_NAMED || writer->format == FORMAT_DEBRUIJN)
        for (size_t i = 0; i < count && outlet->busy; i++)
            term_writer_take_text(writer, outlet, pieces[i]);
    else if (writer->format == FORMAT_BLC)
        for (size_t i = 0; i < count && outlet->busy; i++)
            term_writer_take_blc(writer, outlet, pieces[i]);
    else
        for (size_t i = 0; i < count && outlet->busy; i++)
            term_writer_take_bits(writer, outlet, pieces[i]);
}
