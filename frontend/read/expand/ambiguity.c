/* Whether two definitions are the same term but for the names of binders. The definitions that they
 * use must be the same in turn; a pair is taken to be so while it is compared, which ends cycles.
 */
#include "base/report.h"
#include "frontend/read/common/reader.h"

typedef struct {
    uint32_t first, second;
} SamePair;

typedef struct {
    uint32_t *joined; /* a union-find forest: a definition plus 1, or 0 at a root */
    ARRAY(SamePair) pending;
    bool fits;
} SameSearch;

static uint32_t same_root(SameSearch *search, uint32_t definition) {
    for (uint32_t *joined = search->joined; joined[definition];) {
        uint32_t parent = joined[definition] - 1;
        joined[definition] = joined[parent] ? joined[parent] : joined[definition];
        definition = parent;
    }
    return definition;
}

static void same_assume(SameSearch *search, uint32_t first, uint32_t second) {
    uint32_t a = same_root(search, first), b = same_root(search, second);
    if (a == b)
        return;
    search->joined[a] = b + 1;
    search->fits &= ARRAY_PUSH(search->pending, (SamePair){first, second});
}

static bool same_tables(SameSearch *search, const CodeTable *a, const CodeTable *b) {
    bool same = a->size == b->size;
    for (Position position = 0; same && position < a->size; position++) {
        CodeKind kind = code_kind(a, position);
        uint32_t x = code_link(a, position), y = code_link(b, position);
        if (kind != code_kind(b, position))
            same = false;
        else if (kind == CODE_CONSTANT)
            same = strcmp(a->names[x], b->names[y]) == 0;
        else if (kind == CODE_VARIABLE && x >= a->size && y >= a->size)
            same_assume(search, x - a->size, y - a->size);
        else if (kind != CODE_ABSTRACTION)
            same = x == y;
    }
    return same;
}

/* The definition that one stands for, if it is only another's name. */
static uint32_t same_unalias(const Reader *reader, uint32_t definition) {
    for (size_t steps = 0; steps < reader->definitions.count; steps++) {
        uint32_t root = reader->definitions.items[definition].root;
        if (tree_kind(reader, root) != TREE_USE ||
            reader->uses.items[tree_link(reader, root)].kind != USE_DEFINITION)
            break;
        definition = reader->uses.items[tree_link(reader, root)].target;
    }
    return definition;
}

Status same_definitions(Reader *reader, uint32_t first, uint32_t second, bool *same) {
    SameSearch search = {.joined = calloc(reader->definitions.count, sizeof(uint32_t))};
    search.fits = search.joined;
    if (search.fits)
        same_assume(&search, first, second);
    Status status = STATUS_OK;
    for (*same = true; *same && search.fits && status == STATUS_OK && search.pending.count > 0;) {
        SamePair pair = ARRAY_POP(search.pending);
        Terms a = {0}, b = {0};
        status = expand_alone(reader, same_unalias(reader, pair.first), &a);
        if (status == STATUS_OK)
            status = expand_alone(reader, same_unalias(reader, pair.second), &b);
        *same = status == STATUS_OK && same_tables(&search, a.tables, b.tables);
        terms_free(&a);
        terms_free(&b);
    }
    free(search.joined);
    ARRAY_FREE(search.pending);
    return search.fits ? status : report_no_memory();
}
