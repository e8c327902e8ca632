/* A code table is in prefix order, and so is each notation. So a term is written in one pass over
 * its positions, which keeps the binders in scope and a stack of the arguments still to come. */
#include "frontend/convert.h"

#include "frontend/print/diagram.h"
#include "frontend/print/namer.h"

/* What a subterm is to its parent, which decides whether it needs parentheses. */
typedef enum { CONVERT_BODY, CONVERT_FUNCTION, CONVERT_ARGUMENT } ConvertRole;

/* An argument still to come: how many binders are around it, and how many parentheses close after
 * it. */
typedef struct {
    uint32_t level, closes;
} ConvertArgument;

typedef struct {
    ConvertOptions options;
    TextSink sink;
    BinderNamer namer;
    ARRAY(Position) binders; /* those in scope, the outermost first */
    ARRAY(ConvertArgument) arguments;

    /* Of the current term. */
    const CodeTable *table;
    ConvertRole role; /* of the next position */
    uint32_t closes;  /* parentheses that end where the current subterm does */
    uint64_t bits;    /* so far; there are at most CODE_MAX_NODES squared */
    uint8_t byte;     /* the latest bits, for CONVERT_BLC8 */
} Converter;

static bool convert_is_binary(ConvertFormat format) {
    return format == CONVERT_BLC || format == CONVERT_BLC8 || format == CONVERT_BITS;
}

/* The de Bruijn index of a variable, from 1. The binders in scope are in the order of their
 * positions, so bisection finds its own. */
static uint32_t convert_index(const Converter *converter, Position variable) {
    Position binder = code_link(converter->table, variable);
    size_t low = 0, high = converter->binders.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (converter->binders.items[middle] <= binder)
            low = middle;
        else
            high = middle;
    }
    return (uint32_t)(converter->binders.count - low);
}

static void convert_put_text(Converter *converter, Position position) {
    TextSink *sink = &converter->sink;
    const CodeTable *table = converter->table;
    CodeKind kind = code_kind(table, position);
    bool named = converter->options.format == CONVERT_NAMED;
    if (converter->role == CONVERT_ARGUMENT)
        sink_put(sink, ' ');
    if ((kind == CODE_ABSTRACTION && converter->role != CONVERT_BODY) ||
        (kind == CODE_APPLICATION && converter->role == CONVERT_ARGUMENT)) {
        sink_put(sink, '(');
        converter->closes++;
    }
    if (kind == CODE_ABSTRACTION) {
        sink_put_lambda(sink, converter->options.unicode);
        if (named && namer_bind(&converter->namer, sink, table->names[code_link(table, position)]))
            sink_put(sink, '.');
    } else if (kind == CODE_CONSTANT) {
        sink_put_text(sink, table->names[code_link(table, position)]);
    } else if (kind == CODE_VARIABLE && named) {
        namer_put(&converter->namer, sink,
                  converter->binders.count - convert_index(converter, position));
    } else if (kind == CODE_VARIABLE) {
        sink_put_number(sink, convert_index(converter, position));
    }
}

static void convert_put_bits(Converter *converter, bool bit, uint32_t count) {
    if (converter->options.format == CONVERT_BLC)
        sink_fill(&converter->sink, bit ? '1' : '0', count);
    for (uint32_t i = 1; converter->options.format == CONVERT_BLC8 && i <= count; i++) {
        converter->byte = (uint8_t)(converter->byte << 1 | bit);
        if ((converter->bits + i) % 8 == 0)
            sink_put(&converter->sink, (char)converter->byte);
    }
    converter->bits += count;
}

static void convert_put_binary(Converter *converter, Position position) {
    CodeKind kind = code_kind(converter->table, position);
    if (kind == CODE_VARIABLE) {
        convert_put_bits(converter, true, convert_index(converter, position));
        convert_put_bits(converter, false, 1);
    } else {
        convert_put_bits(converter, false, 1);
        convert_put_bits(converter, kind == CODE_APPLICATION, 1);
    }
}

/* A leaf ends its subterm, so the next position is the latest argument that is still to come. */
static void convert_end_subterm(Converter *converter) {
    sink_fill(&converter->sink, ')', converter->closes);
    converter->closes = 0;
    if (converter->arguments.count == 0)
        return;
    ConvertArgument argument = ARRAY_POP(converter->arguments);
    converter->role = CONVERT_ARGUMENT;
    converter->closes = argument.closes;
    converter->binders.count = argument.level;
    namer_leave(&converter->namer, argument.level);
}

/* Moves past a position that has been written. Returns false when memory runs out. */
static bool convert_advance(Converter *converter, Position position) {
    CodeKind kind = code_kind(converter->table, position);
    if (kind == CODE_ABSTRACTION) {
        converter->role = CONVERT_BODY;
        return ARRAY_PUSH(converter->binders, position);
    }
    if (kind == CODE_APPLICATION) {
        ConvertArgument argument = {(uint32_t)converter->binders.count, converter->closes};
        converter->role = CONVERT_FUNCTION;
        converter->closes = 0;
        return ARRAY_PUSH(converter->arguments, argument);
    }
    convert_end_subterm(converter);
    return true;
}

/* This comes before any bit is written, as half a packed program would pass for a whole file. */
static void convert_refuse_constants(TextSink *sink, const CodeTable *table) {
    for (Position position = 0; position < table->size && sink->busy; position++)
        if (code_kind(table, position) == CODE_CONSTANT)
            sink_fail(sink, STATUS_TROUBLE,
                      "binary lambda calculus has no code for the free variable '%.80s'",
                      table->names[code_link(table, position)]);
}

static void convert_walk(Converter *converter, const CodeTable *table) {
    TextSink *sink = &converter->sink;
    bool binary = convert_is_binary(converter->options.format);
    converter->table = table;
    converter->role = CONVERT_BODY;
    converter->bits = converter->binders.count = 0;
    if (binary)
        convert_refuse_constants(sink, table);
    else if (converter->options.format == CONVERT_NAMED)
        namer_begin(&converter->namer, sink, table, 1);
    for (Position position = 0; position < table->size && sink->busy; position++) {
        if (binary)
            convert_put_binary(converter, position);
        else
            convert_put_text(converter, position);
        if (!convert_advance(converter, position))
            sink_fail_shortage(sink, SHORTAGE_SYSTEM, NULL);
    }
}

static void convert_term(Converter *converter, const CodeTable *table) {
    TextSink *sink = &converter->sink;
    ConvertFormat format = converter->options.format;
    sink_begin(sink);
    if (format == CONVERT_SVG) {
        Diagram diagram = {0};
        diagram_write_table(&diagram, sink, table, table->size);
        diagram_release(&diagram, sink);
    } else if (format == CONVERT_SIZE) {
        sink_put_number(sink, table->size);
    } else {
        convert_walk(converter, table);
    }
    if (sink->busy && format == CONVERT_BITS)
        sink_put_number(sink, converter->bits);
    if (sink->busy && format == CONVERT_BLC8)
        convert_put_bits(converter, false, (uint32_t)(-converter->bits % 8));
    else if (sink_has_text(sink) && format != CONVERT_BLC8)
        sink_end_line(sink);
}

Status convert_write(const CodeTable *tables, size_t count, const ConvertOptions *options,
                     FILE *out) {
    Converter converter = {.options = *options};
    TextSink *sink = &converter.sink;
    if (!sink_open(sink, out, false, (Budget){.cap = SIZE_MAX}))
        return report_no_memory();
    for (size_t i = 0; i < count && sink->status == STATUS_OK; i++)
        convert_term(&converter, &tables[i]);
    sink_flush(sink);
    namer_release(&converter.namer, sink);
    ARRAY_FREE(converter.binders);
    ARRAY_FREE(converter.arguments);
    sink_close(sink);
    return sink->status;
}
