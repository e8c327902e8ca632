/* A binder whose name is in scope already is written as a stem and a number. A stem does not end
 * in a digit, belongs to one name, and is not what any source name has before its last digits. So
 * no two spellings in scope are alike, and finding one takes no search.
 */
#include "frontend/print/speller.h"

/* More names than this are not kept for the next term. */
enum { SPELLER_KEPT = 64 };

/* The number of a text that has a place in spellings, or NAME_NONE. */
static uint32_t speller_know(Speller *speller, const char *text, size_t size) {
    uint32_t name = names_add(&speller->names, text, size);
    return name != NAME_NONE && ARRAY_EXTEND(speller->spellings, (size_t)name + 1) ? name
                                                                                   : NAME_NONE;
}

static size_t speller_size_before_digits(const char *text, size_t size) {
    while (size > 0 && text[size - 1] >= '0' && text[size - 1] <= '9')
        size--;
    return size;
}

/* Pieces point at the same few strings again and again, so their addresses are cached. */
static uint32_t speller_find_by_address(Speller *speller, const char *text) {
    size_t slot = (size_t)((uintptr_t)text * 0x9E3779B97F4A7C15U >> (64 - SPELLER_CACHE_BITS));
    if (speller->cache[slot].text != text || speller->cache[slot].term != speller->term) {
        uint32_t name = speller_know(speller, text, strlen(text));
        if (name == NAME_NONE)
            return NAME_NONE;
        speller->cache[slot].text = text;
        speller->cache[slot].name = name;
        speller->cache[slot].term = speller->term;
    }
    return speller->cache[slot].name;
}

/* Most names are one letter, and those are found with no hash even in a new term. */
static inline uint32_t speller_find(Speller *speller, const char *text) {
    if (text[0] == '\0' || text[1] != '\0')
        return speller_find_by_address(speller, text);
    uint32_t *known = &speller->letters[text[0] & 0x7F];
    if (*known == 0)
        *known = speller_know(speller, text, 1) + 1;
    return *known - 1;
}

static bool speller_learn(Speller *speller, const CodeTable *table) {
    for (uint32_t i = 0; i < table->name_count; i++) {
        const char *text = table->names[i];
        if (text[0] > '9' && text[1] == '\0')
            continue;
        size_t size = speller_size_before_digits(text, strlen(text));
        if (text[size] == '\0')
            continue;
        uint32_t stem = speller_know(speller, text, size);
        if (stem == NAME_NONE)
            return false;
        speller->spellings.items[stem].is_stem = true;
    }
    for (Position position = 0; position < table->size; position++) {
        if (code_kind(table, position) != CODE_CONSTANT)
            continue;
        uint32_t name = speller_find(speller, table->names[code_link(table, position)]);
        if (name == NAME_NONE)
            return false;
        speller->spellings.items[name].in_scope = 1;
    }
    return true;
}

void speller_release(Speller *speller, Outlet *outlet) {
    names_free(&speller->names);
    ARRAY_FREE(speller->spellings);
    memset(speller->letters, 0, sizeof speller->letters);
    BUDGET_FREE(&outlet->budget, speller->scope);
}

void speller_begin(Speller *speller, Outlet *outlet, const CodeTable *tables, size_t count) {
    if (speller->names.entries.count > SPELLER_KEPT)
        speller_release(speller, outlet);
    if (speller->spellings.count > 0)
        memset(speller->spellings.items, 0, speller->spellings.count * sizeof(SpeltName));
    speller->scope.count = 0;
    if (++speller->term == 0)
        memset(speller->cache, 0, sizeof speller->cache);
    for (size_t i = 0; i < count; i++)
        if (!speller_learn(speller, &tables[i]))
            outlet_lack(outlet, SHORTAGE_SYSTEM, NULL);
}

/* The stem is the name, less a last ? or !, with as few underscores after it as will do. */
static bool speller_choose_stem(Speller *speller, uint32_t name) {
    NameEntry entry = speller->names.entries.items[name];
    size_t size = entry.size;
    while (size > 0 && (entry.text[size - 1] == '?' || entry.text[size - 1] == '!'))
        size--;
    bool needs_more = size == 0 || speller_size_before_digits(entry.text, size) < size;
    uint32_t stem = size == entry.size ? name : speller_know(speller, entry.text, size);
    ARRAY(char) text = {0};
    while (stem != NAME_NONE && (needs_more || speller->spellings.items[stem].is_stem)) {
        needs_more = false;
        stem = NAME_NONE;
        if (ARRAY_EXTEND(text, size) && ARRAY_PUSH(text, '_')) {
            memcpy(text.items, entry.text, size);
            stem = speller_know(speller, text.items, text.count);
        }
    }
    ARRAY_FREE(text);
    if (stem == NAME_NONE)
        return false;
    speller->spellings.items[stem].is_stem = true;
    speller->spellings.items[name].stem = names_text(&speller->names, stem);
    return true;
}

bool speller_bind(Speller *speller, Outlet *outlet, const char *text) {
    uint32_t name = speller_find(speller, text);
    uint32_t suffix = name == NAME_NONE ? UINT32_MAX : speller->spellings.items[name].in_scope;
    if (suffix == UINT32_MAX || (suffix > 0 && !speller->spellings.items[name].stem &&
                                 !speller_choose_stem(speller, name))) {
        outlet_lack(outlet, SHORTAGE_SYSTEM, NULL);
        return false;
    }
    if (!OUTLET_PUSH(outlet, speller->scope, (SpeltBinder){name, suffix}))
        return false;
    speller->spellings.items[name].in_scope++;
    speller_put(speller, outlet, speller->scope.count - 1);
    return true;
}
