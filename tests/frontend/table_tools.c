/* The scan for free variables, and packing terms. */
#include "frontend/free_variables.h"
#include "frontend/packed_terms.h"
#include "frontend/read.h"
#include "tests/support/tap.h"

static Terms read_or_abort(const char *text) {
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){.open = true}, &terms) != STATUS_OK)
        abort();
    return terms;
}

static uint32_t subterm_size(const CodeTable *table, Position start) {
    Position p = start;
    while (code_kind(table, p) == CODE_ABSTRACTION || code_kind(table, p) == CODE_APPLICATION)
        p = code_kind(table, p) == CODE_ABSTRACTION ? p + 1 : code_link(table, p);
    return p + 1 - start;
}

/* Gives the size of the largest set, or 0 if the scan and the direct search ever differ. */
static uint32_t scan_agrees(const CodeTable *table, uint32_t limit) {
    Budget budget = {.cap = SIZE_MAX};
    FreeVariableScan scan = {table, table->size, limit, .budget = &budget};
    Position room[64];
    uint32_t largest = 0;
    bool agrees = true;
    while (agrees && scan.position && free_variables_step(&scan)) {
        SortedSet found = free_variables_current(&scan);
        SortedSet whole =
            free_variables_of(table, scan.position, subterm_size(table, scan.position), room);
        agrees =
            found.count == (whole.count < limit ? whole.count : limit) &&
            (!found.count || !memcmp(found.items, whole.items, found.count * sizeof(uint32_t)));
        largest = found.count > largest ? found.count : largest;
    }
    BUDGET_FREE(&budget, scan.stack);
    return agrees && !scan.position ? largest : 0;
}

static bool is_same_table(const CodeTable *a, const CodeTable *b) {
    bool same = a->size == b->size && a->name_count == b->name_count &&
                !memcmp(a->nodes, b->nodes, a->size * sizeof(CodeNode));
    for (uint32_t i = 0; same && i < a->name_count; i++)
        same = !strcmp(a->names[i], b->names[i]);
    return same;
}

static void check_packing(void) {
    /* Each list of names extends, shortens or replaces the one before. */
    static const char *const lists[][3] = {{"a"},       {"a", "b", "c"}, {"a", "b"},
                                           {"a", "bb"}, {"z"},           {"z"}};
    static const uint32_t counts[] = {1, 3, 2, 2, 1, 1};
    enum { COUNT = sizeof counts / sizeof *counts };
    const CodeNode nodes[] = {code_node(CODE_ABSTRACTION, 0), code_node(CODE_VARIABLE, 0)};
    CodeTable tables[COUNT];
    PackedTerms packed = {0};
    bool right = true;
    for (size_t i = 0; i < COUNT; i++) {
        tables[i] = (CodeTable){nodes, 2, lists[i], counts[i]};
        right &= packed_terms_add(&packed, &tables[i], (uint64_t)i << 31, i == COUNT - 1);
    }
    tap_ok(packed.names.count == sizeof "a b c a bb z", "terms in a row share their names");
    Arena *arena = arena_open(NULL);
    UnpackedTerms back =
        unpack_terms(packed.words.items, packed.names.items, packed.names.count, COUNT, arena);
    for (size_t i = 0; i < COUNT; i++)
        right &= is_same_table(&back.tables[i], &tables[i]) && back.lines[i] == (uint64_t)i << 31;
    tap_ok(right, "packed terms come back with their names and lines");
    arena_close(arena);
    packed_terms_free(&packed);
}

int main(void) {
    Terms terms =
        read_or_abort("\\a b c d e. e (\\x. d k x) (\\y. c (\\z. y b) a) (\\u. \\v. v e) a");
    tap_ok(scan_agrees(terms.tables, UINT32_MAX) == 5,
           "a scan finds each subterm's free variables");
    tap_ok(scan_agrees(terms.tables, 2) == 2, "with a limit it finds the outermost");
    terms_free(&terms);
    check_packing();
    return tap_done();
}
