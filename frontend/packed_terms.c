/* Packs terms, and finds them again. */
#include "frontend/packed_terms.h"

/* A term's header. PACKED_NAMES is twice the number of its names, plus 1 if they start a list. */
enum { PACKED_SIZE, PACKED_LINE_LOW, PACKED_LINE_HIGH, PACKED_NAMES, PACKED_HEADER };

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

static const char *const *unpack_names(const char *text, size_t size, Arena *arena) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !text[i];
    const char **names = arena_alloc(arena, count, sizeof *names);
    for (size_t i = 0; names && i < count; i++, text += strlen(text) + 1)
        names[i] = text;
    return names;
}

UnpackedTerms packed_terms_unpack(const uint32_t *words, const char *names, size_t names_size,
                                  size_t count, Arena *arena) {
    CodeTable *tables = arena_alloc(arena, count, sizeof *tables);
    uint64_t *lines = arena_alloc(arena, count, sizeof *lines);
    const char *const *list = unpack_names(names, names_size, arena);
    if (!tables || !lines || !list)
        return (UnpackedTerms){0};
    uint32_t list_count = 0;
    for (size_t i = 0; i < count; i++, words += PACKED_HEADER + words[PACKED_SIZE]) {
        uint32_t name_count = words[PACKED_NAMES] >> 1;
        bool starts_list = words[PACKED_NAMES] & 1;
        list += starts_list ? list_count : 0;
        list_count = starts_list || name_count > list_count ? name_count : list_count;
        tables[i] = (CodeTable){words + PACKED_HEADER, words[PACKED_SIZE], list, name_count};
        lines[i] = (uint64_t)words[PACKED_LINE_HIGH] << 32 | words[PACKED_LINE_LOW];
    }
    return (UnpackedTerms){tables, lines};
}
