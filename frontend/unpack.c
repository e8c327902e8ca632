/* Walks the terms' headers, and points each table at its nodes and its list of names. */
#include "frontend/unpack.h"

#include <string.h>

static const char *const *unpack_names(const char *text, size_t size, Arena *arena) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !text[i];
    const char **names = arena_alloc(arena, count, sizeof *names);
    for (size_t i = 0; names && i < count; i++, text += strlen(text) + 1)
        names[i] = text;
    return names;
}

UnpackedTerms unpack_terms(const uint32_t *words, const char *names, size_t names_size,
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
