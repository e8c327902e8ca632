/* Packs terms; unpack.c finds them again. */
#include "frontend/packed_terms.h"

/* How many of the table's first names are also the first of the last list. */
static uint32_t count_shared_names(const PackedTerms *packed, const CodeTable *table) {
    uint32_t shared = 0;
    for (size_t at = packed->list_start; shared < packed->list_count && shared < table->name_count;
         shared++) {
        const char *name = table->names[shared];
        do {
            if (packed->names.items[at++] != *name)
                return shared;
        } while (*name++);
    }
    return shared;
}

bool packed_terms_add(PackedTerms *packed, const CodeTable *table, uint64_t line, bool same_names) {
    uint32_t shared = same_names ? table->name_count : count_shared_names(packed, table);
    bool starts_list = shared < table->name_count && shared < packed->list_count;
    if (starts_list) {
        packed->list_start = packed->names.count;
        packed->list_count = 0;
    }
    for (; packed->list_count < table->name_count; packed->list_count++) {
        const char *name = table->names[packed->list_count];
        if (!text_buffer_append(&packed->names, name, strlen(name) + 1))
            return false;
    }
    if (!ARRAY_RESERVE(packed->words, packed->words.count + PACKED_HEADER + table->size))
        return false;
    uint32_t *header = packed->words.items + packed->words.count;
    header[PACKED_SIZE] = table->size;
    header[PACKED_LINE_LOW] = (uint32_t)line;
    header[PACKED_LINE_HIGH] = (uint32_t)(line >> 32);
    header[PACKED_NAMES] = table->name_count << 1 | starts_list;
    memcpy(header + PACKED_HEADER, table->nodes, table->size * sizeof(CodeNode));
    packed->words.count += PACKED_HEADER + table->size;
    packed->count++;
    return true;
}

void packed_terms_free(PackedTerms *packed) {
    ARRAY_FREE(packed->words);
    ARRAY_FREE(packed->names);
}
