/* The hash table behind a set of names. */
#include "base/names.h"

#include <string.h>

/* FNV-1a, with its better half folded in. */
static uint32_t names_hash(const char *text, size_t size) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)text[i]) * 0x100000001B3U;
    return (uint32_t)(hash ^ hash >> 32);
}

static bool names_grow(Names *names) {
    size_t count = names->slot_count == 0 ? 64 : names->slot_count * 2;
    uint32_t *slots = calloc(count, sizeof *slots);
    if (!slots)
        return false;
    for (uint32_t name = 0; name < names->entries.count; name++) {
        size_t slot = names->entries.items[name].hash & (count - 1);
        while (slots[slot] != 0)
            slot = (slot + 1) & (count - 1);
        slots[slot] = name + 1;
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = count;
    return true;
}

/* The slot that holds a string, or else the empty one where it belongs. */
static size_t names_slot(const Names *names, const char *text, size_t size, uint32_t hash) {
    size_t mask = names->slot_count - 1;
    size_t slot = hash & mask;
    for (; names->slots[slot] != 0; slot = (slot + 1) & mask) {
        const NameEntry *entry = &names->entries.items[names->slots[slot] - 1];
        if (entry->hash == hash && entry->size == size && memcmp(entry->text, text, size) == 0)
            break;
    }
    return slot;
}

uint32_t names_find(const Names *names, const char *text, size_t size) {
    if (names->slot_count == 0 || size > names->longest)
        return NAME_NONE;
    return names->slots[names_slot(names, text, size, names_hash(text, size))] - 1;
}

uint32_t names_add(Names *names, const char *text, size_t size) {
    if (names->entries.count >= names->slot_count / 2 && !names_grow(names))
        return NAME_NONE;
    uint32_t hash = names_hash(text, size);
    size_t slot = names_slot(names, text, size, hash);
    if (names->slots[slot] != 0)
        return names->slots[slot] - 1;
    if (!names->arena)
        names->arena = arena_open(NULL);
    const char *copy = names->arena ? arena_copy(names->arena, text, size) : NULL;
    if (!copy || !ARRAY_PUSH(names->entries, (NameEntry){copy, (uint32_t)size, hash}))
        return NAME_NONE;
    names->slots[slot] = (uint32_t)names->entries.count;
    names->bytes += size + 2 * sizeof(NameEntry);
    names->longest = size > names->longest ? size : names->longest;
    return names->slots[slot] - 1;
}

uint32_t names_add_string(Names *names, const char *text) {
    return names_add(names, text, strlen(text));
}

void names_free(Names *names) {
    ARRAY_FREE(names->entries);
    free(names->slots);
    arena_close(names->arena);
    *names = (Names){0};
}
