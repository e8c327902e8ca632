/* Interned strings: a set of strings, numbered from 0 in the order in which they were added. */
#ifndef LAMC_BASE_NAMES_H
#define LAMC_BASE_NAMES_H

#include "base/arena.h"
#include "base/array.h"

#include <stdint.h>

#define NAME_NONE UINT32_MAX

typedef struct {
    const char *text;
    uint32_t size, hash;
} NameEntry;

/* All zeros is the empty set. It owns copies of its strings until names_free. */
typedef struct {
    ARRAY(NameEntry) entries;
    uint32_t *slots; /* open addressing: a number plus 1, or 0 */
    size_t slot_count;
    Arena *arena;
    size_t bytes, longest; /* roughly the memory in use, and the size of the longest string */
} Names;

/* Returns the number of a string, after adding it if it is new; or NAME_NONE when memory runs
 * out. */
uint32_t names_add(Names *names, const char *text, size_t size);
uint32_t names_add_string(Names *names, const char *text);

/* Returns NAME_NONE if the string is not in the set. */
uint32_t names_find(const Names *names, const char *text, size_t size);

void names_free(Names *names);

static inline const char *names_text(const Names *names, uint32_t name) {
    return names->entries.items[name].text;
}

#endif
