/* Reads binary lambda calculus in two passes: one measures a term, and one builds its table. */
#include "frontend/read/blc.h"

#include "frontend/read/builder.h"
#include "frontend/report.h"
#include "frontend/unicode.h"

/* What is found in place of a bit, and why a term could not be read. */
typedef enum { BLC_ZERO, BLC_ONE, BLC_FINE, BLC_END, BLC_STRAY, BLC_FREE, BLC_LARGE } BlcSign;

typedef struct {
    Position application;
    uint32_t level;
} BlcArgument;

typedef struct {
    const Source *source;
    bool packed, open;
    size_t at;    /* in bits if packed, else in bytes */
    size_t node;  /* where the latest node began */
    size_t total; /* the nodes of the tables made so far */
    Builder builder;
    ARRAY(Position) binders;
    ARRAY(BlcArgument) pending;
} BlcReader;

/* Moves past spaces, and gives whether a line ended among them. */
static bool blc_skip_spaces(const Source *source, size_t *at) {
    bool newline = false;
    for (size_t next = *at; *at < source->size; *at = next) {
        CharacterClass class = unicode_class(unicode_next(source->text, source->size, &next));
        if (class != CHARACTER_SPACE && class != CHARACTER_NEWLINE && class != CHARACTER_INVISIBLE)
            break;
        newline |= class == CHARACTER_NEWLINE;
    }
    return newline;
}

static bool blc_at_digit(const Source *source, size_t at) {
    return at < source->size && (source->text[at] == '0' || source->text[at] == '1');
}

static BlcSign blc_bit(BlcReader *reader) {
    const Source *source = reader->source;
    if (reader->packed) {
        if (reader->at / 8 == source->size)
            return BLC_END;
        size_t bit = reader->at++;
        return (unsigned char)source->text[bit / 8] >> (7 - bit % 8) & 1 ? BLC_ONE : BLC_ZERO;
    }
    if (!blc_at_digit(source, reader->at)) {
        blc_skip_spaces(source, &reader->at);
        if (!blc_at_digit(source, reader->at))
            return reader->at == source->size ? BLC_END : BLC_STRAY;
    }
    return source->text[reader->at++] == '1' ? BLC_ONE : BLC_ZERO;
}

static BlcSign blc_node(BlcReader *reader, CodeKind *kind, size_t *index) {
    reader->node = reader->at;
    BlcSign bit = blc_bit(reader);
    *kind = CODE_VARIABLE;
    if (bit == BLC_ZERO) {
        bit = blc_bit(reader);
        *kind = bit == BLC_ONE ? CODE_APPLICATION : CODE_ABSTRACTION;
    } else {
        for (*index = 0; bit == BLC_ONE; ++*index)
            bit = blc_bit(reader);
    }
    return bit == BLC_ZERO || bit == BLC_ONE ? BLC_FINE : bit;
}

static BlcSign blc_measure(BlcReader *reader, size_t *size) {
    for (size_t owed = 1; owed > 0; ++*size) {
        CodeKind kind;
        size_t index = 0;
        BlcSign sign = blc_node(reader, &kind, &index);
        if (sign != BLC_FINE)
            return sign;
        if (reader->total + *size == CODE_MAX_NODES)
            return BLC_LARGE;
        owed = owed + (kind == CODE_APPLICATION) - (kind == CODE_VARIABLE);
    }
    return BLC_FINE;
}

static BlcSign blc_build(BlcReader *reader, size_t size) {
    Builder *builder = &reader->builder;
    reader->binders.count = 0;
    while (builder->size < size && !builder->failed) {
        CodeKind kind;
        size_t index = 0;
        size_t level = reader->binders.count;
        blc_node(reader, &kind, &index);
        if (kind == CODE_ABSTRACTION) {
            Position binder = builder_named(builder, kind, nameless_binder(builder->names, level));
            builder->failed |= !ARRAY_PUSH(reader->binders, binder);
            continue;
        }
        if (kind == CODE_APPLICATION) {
            BlcArgument argument = {builder_add(builder, kind, 0), (uint32_t)level};
            builder->failed |= !ARRAY_PUSH(reader->pending, argument);
            continue;
        }
        if (index <= level)
            builder_add(builder, kind, reader->binders.items[level - index]);
        else if (reader->open)
            builder_named(builder, CODE_CONSTANT, nameless_constant(builder->names, index - level));
        else
            return BLC_FREE;
        if (reader->pending.count > 0) {
            BlcArgument argument = ARRAY_POP(reader->pending);
            builder_link(builder, argument.application);
            reader->binders.count = argument.level;
        }
    }
    return BLC_FINE;
}

static BlcSign blc_term(BlcReader *reader) {
    size_t start = reader->at;
    size_t size = 0;
    BlcSign sign = blc_measure(reader, &size);
    if (sign != BLC_FINE || !builder_begin(&reader->builder, size))
        return sign;
    reader->at = start;
    reader->total += size;
    sign = blc_build(reader, size);
    if (sign == BLC_FINE)
        builder_end(&reader->builder);
    return sign;
}

/* What follows the first term is more terms if it is nothing but terms that each start a line.
 * Otherwise it is input, and the reader is put back. */
static BlcSign blc_more_terms(BlcReader *reader) {
    size_t first_end = reader->at;
    BlcSign sign = BLC_FINE;
    while (sign == BLC_FINE && !reader->builder.failed) {
        bool newline = blc_skip_spaces(reader->source, &reader->at);
        if (reader->at == reader->source->size)
            return BLC_FINE;
        sign = newline ? blc_term(reader) : BLC_STRAY;
    }
    if (sign == BLC_LARGE)
        return sign;
    reader->at = first_end;
    reader->builder.tables.count = 1;
    return BLC_FINE;
}

static Status blc_report(const BlcReader *reader, BlcSign sign) {
    const Source *source = reader->source;
    const char *problem = sign == BLC_END     ? "the bits end before the term does"
                          : sign == BLC_STRAY ? "expected 0 or 1 (packed bits need --from blc8)"
                                              : "this index has no binder (--open allows that)";
    size_t at = sign == BLC_FREE ? reader->node : reader->at;
    if (sign == BLC_LARGE)
        return report_too_large(reader->packed ? NULL : source, at);
    if (reader->packed)
        return report_failure(STATUS_TROUBLE, "%s, bit %zu: %s", source->label, at + 1, problem);
    blc_skip_spaces(source, &at);
    return report_error(source, at, "%s", problem);
}

/* Copies the input that follows a term in ASCII. Bits lose their layout. Other text is kept as it
 * is, less the end of the term's own line. */
static size_t blc_ascii_input(const BlcReader *reader, uint8_t *input) {
    BlcReader bits = {.source = reader->source, .at = reader->at};
    size_t count = 0;
    BlcSign sign = blc_bit(&bits);
    for (; sign == BLC_ZERO || sign == BLC_ONE; sign = blc_bit(&bits))
        input[count++] = sign == BLC_ONE ? '1' : '0';
    if (sign == BLC_END)
        return count;
    size_t at = reader->at;
    at += reader->source->text[at] == '\r';
    at += reader->source->text[at] == '\n';
    memcpy(input, reader->source->text + at, reader->source->size - at);
    return reader->source->size - at;
}

static Status blc_keep_rest(const BlcReader *reader, Terms *terms) {
    size_t start = reader->packed ? (reader->at + 7) / 8 : reader->at;
    size_t size = reader->source->size - start;
    uint8_t *rest = arena_copy(terms->arena, reader->source->text + start, size);
    if (!rest) {
        terms_free(terms);
        return report_no_memory();
    }
    terms->rest = rest;
    terms->rest_size = reader->packed ? size : blc_ascii_input(reader, rest);
    return STATUS_OK;
}

static bool blc_looks_unpacked(const Source *source) {
    BlcReader bits = {.source = source};
    size_t size = 0;
    return blc_measure(&bits, &size) == BLC_FINE;
}

Status blc_read(Source *source, bool packed, bool open, Terms *terms) {
    Names names = {0};
    BlcReader reader = {source, packed, open, .builder = {.names = &names}};
    Status status = packed ? STATUS_OK : source_decode(source, 4);
    if (status == STATUS_OK) {
        BlcSign sign = blc_term(&reader);
        if (sign == BLC_FINE && !packed && !reader.builder.failed)
            sign = blc_more_terms(&reader);
        status = sign == BLC_FINE ? STATUS_OK : blc_report(&reader, sign);
        if (sign == BLC_FREE && packed && blc_looks_unpacked(source))
            report_note(source, 0, "bits that are written as 0 and 1 need --from blc");
    }
    ARRAY_FREE(reader.binders);
    ARRAY_FREE(reader.pending);
    names_free(&names);
    status = builder_finish(&reader.builder, status, terms);
    return status == STATUS_OK ? blc_keep_rest(&reader, terms) : status;
}
