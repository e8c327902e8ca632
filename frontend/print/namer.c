/* A binder whose name is in scope already is written as a stem and a number. A stem does not end
 * in a digit, belongs to one name, and is not what any source name has before its last digits:
 * if the source has x1, the stem of x is x_. So no two printed names in scope are alike, and
 * choosing one takes no search. */
#include "frontend/print/namer.h"

/* More names than this are not kept for the next term. */
enum { NAMER_KEPT = 64 };

/* Returns the number of a text, which then has a state; or NAME_NONE when memory runs out. */
static uint32_t namer_intern(BinderNamer *namer, const char *text, size_t size) {
    uint32_t name = names_add(&namer->names, text, size);
    return name != NAME_NONE && ARRAY_EXTEND(namer->states, (size_t)name + 1) ? name : NAME_NONE;
}

static size_t namer_size_before_digits(const char *text, size_t size) {
    while (size > 0 && text[size - 1] >= '0' && text[size - 1] <= '9')
        size--;
    return size;
}

/* Pieces point at the same few strings again and again, so their addresses are cached. */
static uint32_t namer_find_by_address(BinderNamer *namer, const char *text) {
    size_t slot = (size_t)((uintptr_t)text * 0x9E3779B97F4A7C15U >> (64 - NAMER_CACHE_BITS));
    if (namer->cache[slot].text != text || namer->cache[slot].term != namer->term) {
        uint32_t name = namer_intern(namer, text, strlen(text));
        if (name == NAME_NONE)
            return NAME_NONE;
        namer->cache[slot].text = text;
        namer->cache[slot].name = name;
        namer->cache[slot].term = namer->term;
    }
    return namer->cache[slot].name;
}

/* Most names are one letter, and those are found with no hash even in a new term. */
static inline uint32_t namer_find(BinderNamer *namer, const char *text) {
    if (text[0] == '\0' || text[1] != '\0')
        return namer_find_by_address(namer, text);
    uint32_t *known = &namer->letters[text[0] & 0x7F];
    if (*known == 0)
        *known = namer_intern(namer, text, 1) + 1;
    return *known - 1;
}

/* If a name ends in digits, what comes before them can be no stem. */
static inline bool namer_note_digits(BinderNamer *namer, const char *text) {
    if (text[0] > '9' && text[1] == '\0')
        return true;
    size_t size = namer_size_before_digits(text, strlen(text));
    if (text[size] == '\0')
        return true;
    uint32_t stem = namer_intern(namer, text, size);
    if (stem != NAME_NONE)
        namer->states.items[stem].is_stem = true;
    return stem != NAME_NONE;
}

static bool namer_add_constant(BinderNamer *namer, const char *text) {
    uint32_t name = namer_find(namer, text);
    if (name != NAME_NONE && namer->states.items[name].in_scope == 0)
        namer->states.items[name].in_scope = 1;
    return name != NAME_NONE;
}

static bool namer_add_table(BinderNamer *namer, const CodeTable *table) {
    for (uint32_t i = 0; i < table->name_count; i++)
        if (!namer_note_digits(namer, table->names[i]))
            return false;
    for (Position position = 0; position < table->size; position++)
        if (code_kind(table, position) == CODE_CONSTANT &&
            !namer_add_constant(namer, table->names[code_link(table, position)]))
            return false;
    return true;
}

void namer_reserve(BinderNamer *namer, TextSink *sink, const char *text) {
    if (!namer_note_digits(namer, text) || !namer_add_constant(namer, text))
        sink_fail_shortage(sink, SHORTAGE_SYSTEM, NULL);
}

void namer_release(BinderNamer *namer, TextSink *sink) {
    names_free(&namer->names);
    ARRAY_FREE(namer->states);
    memset(namer->letters, 0, sizeof namer->letters);
    BUDGET_FREE(&sink->budget, namer->scope);
}

void namer_begin(BinderNamer *namer, TextSink *sink, const CodeTable *tables, size_t count) {
    if (namer->names.entries.count > NAMER_KEPT)
        namer_release(namer, sink);
    if (namer->states.count > 0)
        memset(namer->states.items, 0, namer->states.count * sizeof(NameState));
    namer->scope.count = 0;
    if (++namer->term == 0)
        memset(namer->cache, 0, sizeof namer->cache);
    for (size_t i = 0; i < count; i++)
        if (!namer_add_table(namer, &tables[i]))
            sink_fail_shortage(sink, SHORTAGE_SYSTEM, NULL);
}

/* The stem is the name, less a last ? or !, with as few underscores after it as will do. */
static bool namer_choose_stem(BinderNamer *namer, uint32_t name) {
    NameEntry entry = namer->names.entries.items[name];
    size_t size = entry.size;
    while (size > 0 && (entry.text[size - 1] == '?' || entry.text[size - 1] == '!'))
        size--;
    bool needs_more = size == 0 || namer_size_before_digits(entry.text, size) < size;
    uint32_t stem = size == entry.size ? name : namer_intern(namer, entry.text, size);
    ARRAY(char) text = {0};
    while (stem != NAME_NONE && (needs_more || namer->states.items[stem].is_stem)) {
        needs_more = false;
        stem = NAME_NONE;
        if (ARRAY_EXTEND(text, size) && ARRAY_PUSH(text, '_')) {
            memcpy(text.items, entry.text, size);
            stem = namer_intern(namer, text.items, text.count);
        }
    }
    ARRAY_FREE(text);
    if (stem == NAME_NONE)
        return false;
    namer->states.items[stem].is_stem = true;
    namer->states.items[name].stem = names_text(&namer->names, stem);
    return true;
}

bool namer_bind(BinderNamer *namer, TextSink *sink, const char *text) {
    uint32_t name = namer_find(namer, text);
    uint32_t suffix = name == NAME_NONE ? UINT32_MAX : namer->states.items[name].in_scope;
    if (suffix == UINT32_MAX ||
        (suffix > 0 && !namer->states.items[name].stem && !namer_choose_stem(namer, name))) {
        sink_fail_shortage(sink, SHORTAGE_SYSTEM, NULL);
        return false;
    }
    if (!BUDGET_PUSH(&sink->budget, namer->scope, (PrintedBinder){name, suffix})) {
        sink_too_deep(sink);
        return false;
    }
    namer->states.items[name].in_scope++;
    namer_put(namer, sink, namer->scope.count - 1);
    return true;
}
