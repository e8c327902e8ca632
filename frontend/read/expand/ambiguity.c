/* Two definitions are equal if their own trees match, and the definitions that they use at the
 * same places are equal in turn. A pair is assumed equal as soon as it is queued for comparison,
 * so recursive definitions do not make the search loop. Any mismatch ends the whole search. This
 * is how Hopcroft and Karp compare automata. */
#include "frontend/read/expand/ambiguity.h"

#include "frontend/read/expand/expand.h"

typedef struct {
    uint32_t first, second;
} DefinitionPair;

typedef struct {
    uint32_t *joined; /* a union-find forest: each definition's parent plus 1, or 0 at a root */
    ARRAY(DefinitionPair) pending;
    bool fits; /* memory has not run out */
} PairSearch;

static uint32_t ambiguity_root(PairSearch *search, uint32_t definition) {
    for (uint32_t *joined = search->joined; joined[definition];) {
        uint32_t parent = joined[definition] - 1;
        joined[definition] = joined[parent] ? joined[parent] : joined[definition];
        definition = parent;
    }
    return definition;
}

static void ambiguity_assume(PairSearch *search, uint32_t first, uint32_t second) {
    uint32_t a = ambiguity_root(search, first), b = ambiguity_root(search, second);
    if (a == b)
        return;
    search->joined[a] = b + 1;
    search->fits &= ARRAY_PUSH(search->pending, (DefinitionPair){first, second});
}

static bool ambiguity_match_tables(PairSearch *search, const CodeTable *a, const CodeTable *b) {
    bool same = a->size == b->size;
    for (Position position = 0; same && position < a->size; position++) {
        CodeKind kind = code_kind(a, position);
        uint32_t x = code_link(a, position), y = code_link(b, position);
        if (kind != code_kind(b, position))
            same = false;
        else if (kind == CODE_CONSTANT)
            same = strcmp(a->names[x], b->names[y]) == 0;
        else if (kind == CODE_VARIABLE && x >= a->size && y >= a->size)
            ambiguity_assume(search, x - a->size, y - a->size);
        else if (kind != CODE_ABSTRACTION)
            same = x == y;
    }
    return same;
}

/* Follows definitions of the form `a = b` to the first that is more than a name. */
static uint32_t ambiguity_unalias(const Reader *reader, uint32_t definition) {
    for (size_t steps = 0; steps < reader->definitions.count; steps++) {
        uint32_t root = reader->definitions.items[definition].root;
        if (tree_kind(reader, root) != TREE_USE ||
            reader->uses.items[tree_link(reader, root)].kind != USE_DEFINITION)
            break;
        definition = reader->uses.items[tree_link(reader, root)].target;
    }
    return definition;
}

static Status ambiguity_compare(Reader *reader, uint32_t first, uint32_t second, bool *same) {
    PairSearch search = {.joined = calloc(reader->definitions.count, sizeof(uint32_t))};
    search.fits = search.joined;
    if (search.fits)
        ambiguity_assume(&search, first, second);
    Status status = STATUS_OK;
    for (*same = true; *same && search.fits && status == STATUS_OK && search.pending.count > 0;) {
        DefinitionPair pair = ARRAY_POP(search.pending);
        Terms a = {0}, b = {0};
        status = expand_alone(reader, ambiguity_unalias(reader, pair.first), &a);
        if (status == STATUS_OK)
            status = expand_alone(reader, ambiguity_unalias(reader, pair.second), &b);
        *same = status == STATUS_OK && ambiguity_match_tables(&search, a.tables, b.tables);
        terms_free(&a);
        terms_free(&b);
    }
    free(search.joined);
    ARRAY_FREE(search.pending);
    return search.fits ? status : report_no_memory();
}

Status ambiguity_find(Reader *reader, const ReaderModule *module, uint32_t name, uint32_t *other) {
    uint32_t first = reader->meanings.items[name].imported - 1;
    *other = READER_NONE;
    for (size_t i = 0; i < module->imports.count; i++) {
        const IndexArray *exports = &reader->modules.items[module->imports.items[i].module].exports;
        for (size_t j = 0; j < exports->count; j++) {
            if (exports->items[j] == first ||
                reader->definitions.items[exports->items[j]].name != name)
                continue;
            bool same;
            Status status = ambiguity_compare(reader, first, exports->items[j], &same);
            if (status != STATUS_OK || !same) {
                *other = status == STATUS_OK ? exports->items[j] : READER_NONE;
                return status;
            }
        }
    }
    reader->meanings.items[name].conflict = 0;
    return STATUS_OK;
}
