/* Only hashes are kept of earlier terms, so a long reduction takes little memory. */
#include "reference/textbook/repeats.h"

/* Terms that are equal up to α have the same hash. */
static uint64_t hash_of_term(const Term *term) {
    uint64_t hash = 0;
    for (TermPlace place = 0; place < term_size(term) && budget_tick(term->budget); place++) {
        const TermNode *node = term_at(term, place);
        uint64_t link = node->kind == TERM_VARIABLE   ? node->binder
                        : node->kind == TERM_CONSTANT ? node->variable
                                                      : 0;
        hash = (hash + (link << 2 | node->kind) + 1) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return hash;
}

uint64_t repeats_find_line(Repeats *repeats, const Term *term, uint64_t line) {
    uint64_t hash = hash_of_term(term);
    size_t before = repeats->hashes.bytes;
    uint32_t number = names_add(&repeats->hashes, (const char *)&hash, sizeof hash);
    size_t added = repeats->hashes.bytes - before;
    budget_affords(repeats->budget, added);
    repeats->budget->used += added;
    if (number < repeats->lines.count) {
        uint64_t earlier = repeats->lines.items[number];
        repeats->lines.items[number] = line;
        return earlier;
    }
    if (number == NAME_NONE || !BUDGET_PUSH(repeats->budget, repeats->lines, line))
        budget_fail(repeats->budget, SHORTAGE_SYSTEM);
    return line;
}

bool repeats_unfolding(Repeats *repeats, const Term *term, TermPlace next) {
    const TermNode *node = term_at(term, next);
    if (node->kind == TERM_APPLICATION) {
        repeats->open.count = 0;
        return false;
    }
    OpenFold fold = {node->origin, next > 0 && node[-1].kind == TERM_APPLICATION, next,
                     term_size(term) - next - 1};
    /* An innermost strategy goes back to the left, to unfold the function of a redex. */
    while (repeats->open.count > 0 &&
           (ARRAY_LAST(repeats->open).after > fold.after || ARRAY_LAST(repeats->open).place > next))
        repeats->open.count--;
    for (size_t i = 0; i < repeats->open.count; i++)
        if (repeats->open.items[i].fold == fold.fold &&
            repeats->open.items[i].is_applied == fold.is_applied)
            return true;
    (void)BUDGET_PUSH(repeats->budget, repeats->open, fold);
    return false;
}

void repeats_clear(Repeats *repeats) {
    repeats->budget->used -= repeats->hashes.bytes;
    names_free(&repeats->hashes);
    repeats->hashes = (Names){0};
    BUDGET_FREE(repeats->budget, repeats->lines);
    BUDGET_FREE(repeats->budget, repeats->open);
}
