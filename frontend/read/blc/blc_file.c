/* Decides whether what follows the first term is more terms or input, and keeps it. */
#include "frontend/read/blc/blc_file.h"

/* Moves the latest table into the builder's arena. The nodes of a huge one are not copied. */
static CodeTable blc_keep_table(BlcReader *reader, TableBuilder *builder, CodeTable table) {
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

static BlcResult blc_keep_term(BlcReader *reader, TableBuilder *builder, SourcePlace *place) {
    if (!reader->packed)
        source_advance(reader->source, place, reader->at);
    CodeTable table;
    BlcResult result = blc_term(reader, &table);
    if (result != BLC_OK)
        return result;
    reader->total += table.size;
    return builder_keep(builder, blc_keep_table(reader, builder, table), place->line)
               ? BLC_OK
               : BLC_NO_MEMORY;
}

/* What follows the first term is more terms if it consists of terms that each start a line.
 * Otherwise it is input, and the reader is moved back to the end of the first term. */
static BlcResult blc_terms(BlcReader *reader, TableBuilder *builder) {
    SourcePlace place = {.line = 1};
    if (!reader->packed)
        blc_skip_spaces(reader->source, &reader->at);
    BlcResult result = blc_keep_term(reader, builder, &place);
    if (result != BLC_OK || reader->packed || reader->source->partial)
        return result;
    size_t first_end = reader->at;
    while (result == BLC_OK) {
        bool newline = blc_skip_spaces(reader->source, &reader->at);
        if (reader->at == reader->source->size)
            return BLC_OK;
        result = newline ? blc_keep_term(reader, builder, &place) : BLC_STRAY;
    }
    if (result == BLC_LARGE || result == BLC_NO_MEMORY)
        return result;
    reader->at = first_end;
    builder->tables.count = 1;
    return BLC_OK;
}

/* Copies the input that follows an unpacked term, and returns its size. If it is all bits, the
 * spaces among them are dropped. Other text loses only the end of the term's own line. */
static size_t blc_ascii_input(const BlcReader *reader, uint8_t *input) {
    BlcReader bits = {.source = reader->source, .at = reader->at};
    size_t count = 0;
    BlcResult result = blc_bit(&bits);
    for (; result == BLC_ZERO || result == BLC_ONE; result = blc_bit(&bits))
        input[count++] = result == BLC_ONE ? '1' : '0';
    if (result == BLC_END)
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
    size_t remaining = 1;
    return blc_skip_terms(&(BlcReader){.source = source}, &remaining) == BLC_OK;
}

Status blc_file_read(Source *source, bool packed, bool open, Terms *terms) {
    BlcReader reader = {.source = source, .packed = packed, .open = open};
    TableBuilder builder = {0};
    Status status = packed ? STATUS_OK : source_file_decode(source, SOURCE_PROBE_BLC);
    if (status == STATUS_OK) {
        BlcResult result = blc_terms(&reader, &builder);
        status = result == BLC_OK ? STATUS_OK : blc_report(&reader, result);
        if (result == BLC_FREE && packed && blc_looks_unpacked(source))
            diagnostic_note(source, 0, "bits that are written as 0 and 1 need --from blc");
    }
    blc_free(&reader);
    status = builder_finish(&builder, status, terms);
    return status == STATUS_OK ? blc_keep_rest(&reader, terms) : status;
}
