/* A whole input of binary lambda calculus: its terms, and what follows them. */
#include "frontend/diagnostic.h"
#include "frontend/read/blc.h"
#include "frontend/read/text/feed.h"

/* Makes the table of the latest term last. A huge one is taken over, and not copied. */
static CodeTable blc_lasting(BlcReader *reader, Builder *builder, CodeTable table) {
    bool huge = table.size >= READER_PROGRESS_NODES;
    void *nodes = builder_alloc(builder, huge ? 0 : table.size, sizeof(CodeNode));
    if (nodes && !huge) {
        table.nodes = memcpy(nodes, table.nodes, table.size * sizeof(CodeNode));
    } else if (nodes && arena_adopt(builder->arena, reader->nodes.items)) {
        reader->nodes.items = NULL;
        reader->nodes.capacity = 0;
    } else {
        builder->failed = true;
    }
    if (table.names != reader->names.items)
        return table;
    const char **names = (const char **)builder_alloc(builder, table.name_count, sizeof *names);
    for (uint32_t i = 0; names && i < table.name_count; i++) {
        names[i] = arena_copy(builder->arena, table.names[i], strlen(table.names[i]));
        builder->failed |= !names[i];
    }
    table.names = names;
    return table;
}

static BlcSign blc_keep_term(BlcReader *reader, Builder *builder, SourcePlace *place) {
    if (!reader->packed)
        source_advance(reader->source, place, reader->at);
    CodeTable table;
    BlcSign sign = blc_term(reader, &table);
    if (sign != BLC_FINE)
        return sign;
    reader->total += table.size;
    return builder_keep(builder, blc_lasting(reader, builder, table), place->line) ? BLC_FINE
                                                                                   : BLC_NO_MEMORY;
}

/* What follows the first term is more terms if it is nothing but terms that each start a line.
 * Otherwise it is input, and the reader is put back. */
static BlcSign blc_terms(BlcReader *reader, Builder *builder) {
    SourcePlace place = {.line = 1};
    if (!reader->packed)
        blc_skip_spaces(reader->source, &reader->at);
    BlcSign sign = blc_keep_term(reader, builder, &place);
    if (sign != BLC_FINE || reader->packed || reader->source->partial)
        return sign;
    size_t first_end = reader->at;
    while (sign == BLC_FINE) {
        bool newline = blc_skip_spaces(reader->source, &reader->at);
        if (reader->at == reader->source->size)
            return BLC_FINE;
        sign = newline ? blc_keep_term(reader, builder, &place) : BLC_STRAY;
    }
    if (sign == BLC_LARGE || sign == BLC_NO_MEMORY)
        return sign;
    reader->at = first_end;
    builder->tables.count = 1;
    return BLC_FINE;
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
    terms->rest_size =
        reader->packed || reader->source->partial ? size : blc_ascii_input(reader, rest);
    return STATUS_OK;
}

static bool blc_looks_unpacked(const Source *source) {
    size_t owed = 1;
    return blc_skip_terms(&(BlcReader){.source = source}, &owed) == BLC_FINE;
}

Status blc_read(Source *source, bool packed, bool open, Terms *terms) {
    BlcReader reader = {.source = source, .packed = packed, .open = open};
    Builder builder = {0};
    Status status = packed ? STATUS_OK : source_decode(source, FEED_PROBE_BITS);
    if (status == STATUS_OK) {
        BlcSign sign = blc_terms(&reader, &builder);
        status = sign == BLC_FINE ? STATUS_OK : blc_report(&reader, sign);
        if (sign == BLC_FREE && packed && blc_looks_unpacked(source))
            diagnostic_note(source, 0, "bits that are written as 0 and 1 need --from blc");
    }
    blc_free(&reader);
    status = builder_finish(&builder, status, terms);
    return status == STATUS_OK ? blc_keep_rest(&reader, terms) : status;
}
