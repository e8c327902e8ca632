/* Terms in full, a piece at a time. */
#include "frontend/print/term_writer.h"

void term_writer_begin(TermWriter *writer) {
    writer->argument = false;
    writer->level = writer->closes = writer->bits[0] = writer->bits[1] = 0;
    writer->heads.count = 0;
}

void term_writer_release(TermWriter *writer, TextSink *sink) {
    BUDGET_FREE(&sink->budget, writer->heads);
}

static inline void term_writer_repeat(TextSink *sink, char character, uint64_t count) {
    if (count >= 8)
        sink_fill(sink, character, count);
    else
        for (; count > 0; count--)
            sink_put(sink, character);
}

/* A subterm has ended, so go on with the next argument of the innermost head that has one. */
static void term_writer_end_subterm(TermWriter *writer, TextSink *sink) {
    term_writer_repeat(sink, ')', writer->closes);
    writer->closes = 0;
    if (writer->heads.count == 0) {
        if (writer->format == FORMAT_BITS)
            sink_put_limbs(sink, writer->bits, writer->bits[1] > 0 ? 2 : 1);
        sink_end_line(sink);
        return;
    }
    OpenHead *head = &ARRAY_LAST(writer->heads);
    writer->level = head->level;
    if (writer->format == FORMAT_NAMED)
        namer_leave(writer->namer, head->level);
    if (--head->arguments == 0)
        writer->closes = ARRAY_POP(writer->heads).closes;
}

__attribute__((always_inline)) static inline void
term_writer_after_head(TermWriter *writer, TextSink *sink, uint32_t arity) {
    if (arity == 0 && sink->busy)
        term_writer_end_subterm(writer, sink);
    if (arity <= 1)
        return;
    if (!BUDGET_PUSH(&sink->budget, writer->heads,
                     (OpenHead){writer->level, writer->closes, arity - 1}))
        sink_too_deep(sink);
    writer->closes = 0;
}

static void term_writer_take_text(TermWriter *writer, TextSink *sink, Piece piece) {
    bool abstraction = piece.kind == PIECE_ABSTRACTION;
    if (writer->argument) {
        sink_put(sink, ' ');
        if (abstraction || piece.arity > 0) {
            sink_put(sink, '(');
            writer->closes++;
        }
    }
    writer->argument = !abstraction;
    if (abstraction) {
        writer->level++;
        sink_put_lambda(sink, writer->unicode);
        if (writer->format == FORMAT_NAMED && namer_bind(writer->namer, sink, piece.name))
            sink_put(sink, '.');
        return;
    }
    if (piece.kind == PIECE_CONSTANT)
        sink_put_text(sink, piece.name);
    else if (writer->format == FORMAT_NAMED)
        namer_put(writer->namer, sink, (size_t)piece.level);
    else if (writer->level - piece.level < 10)
        sink_put(sink, (char)('0' + (writer->level - piece.level)));
    else
        sink_put_number(sink, writer->level - piece.level);
    term_writer_after_head(writer, sink, piece.arity);
}

/* FORMAT_BITS adds up the lengths of what FORMAT_BLC writes. */
static void term_writer_take_blc(TermWriter *writer, TextSink *sink, Piece piece) {
    if (piece.kind == PIECE_CONSTANT) {
        sink_fail_constant(sink, writer->format, piece.name);
        return;
    }
    bool abstraction = piece.kind == PIECE_ABSTRACTION;
    if (writer->format == FORMAT_BITS) {
        writer->bits[0] +=
            abstraction ? 2 : 2 * (uint64_t)piece.arity + writer->level - piece.level + 1;
        for (; writer->bits[0] >= LIMB_BASE; writer->bits[0] -= LIMB_BASE)
            writer->bits[1]++;
    } else if (abstraction) {
        term_writer_repeat(sink, '0', 2);
    } else {
        for (uint32_t i = 0; i < piece.arity; i++) {
            sink_put(sink, '0');
            sink_put(sink, '1');
        }
        term_writer_repeat(sink, '1', writer->level - piece.level);
        sink_put(sink, '0');
    }
    if (abstraction)
        writer->level++;
    else
        term_writer_after_head(writer, sink, piece.arity);
}

void term_writer_write(TermWriter *writer, TextSink *sink, const Piece *pieces, size_t count) {
    if (writer->format == FORMAT_NAMED || writer->format == FORMAT_DEBRUIJN)
        for (size_t i = 0; i < count && sink->busy; i++)
            term_writer_take_text(writer, sink, pieces[i]);
    else
        for (size_t i = 0; i < count && sink->busy; i++)
            term_writer_take_blc(writer, sink, pieces[i]);
}
