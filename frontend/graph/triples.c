/* The hash table behind a set of triples. */
#include "frontend/graph/triples.h"

static size_t triples_hash(Triple triple) {
    uint64_t hash = ((uint64_t)triple.a << 32 | triple.b) * 0x9E3779B97F4A7C15U;
    return (size_t)(((hash ^ hash >> 32) + triple.c) * 0xD6E8FEB86659FD93U >> 32);
}

/* The old slots are freed first, so that both tables are never held at once. */
static bool triples_grow(Triples *triples, Budget *budget) {
    if (triples->slots.count > INT32_MAX)
        return budget_fail(budget, SHORTAGE_SYSTEM);
    size_t count = triples->slots.count == 0 ? 64 : triples->slots.count * 2;
    BUDGET_FREE(budget, triples->slots);
    if (!BUDGET_EXTEND(budget, triples->slots, count) || !triples->slots.items)
        return false;
    for (uint32_t number = 0; number < triples->entries.count; number++) {
        if (!budget_tick(budget))
            return false;
        size_t slot = triples_hash(triples->entries.items[number]) & (count - 1);
        while (triples->slots.items[slot] != 0)
            slot = (slot + 1) & (count - 1);
        triples->slots.items[slot] = number + 1;
    }
    return true;
}

/* The slot that has the triple, or else the empty one where it belongs. */
static inline size_t triples_slot(const Triples *triples, Triple triple) {
    const uint32_t *slots = triples->slots.items;
    size_t mask = triples->slots.count - 1;
    size_t slot = triples_hash(triple) & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
        Triple found = triples->entries.items[slots[slot] - 1];
        if (found.a == triple.a && found.b == triple.b && found.c == triple.c)
            break;
    }
    return slot;
}

uint32_t triples_find(const Triples *triples, Triple triple) {
    return triples->slots.count ? triples->slots.items[triples_slot(triples, triple)] - 1
                                : TRIPLE_NONE;
}

uint32_t triples_add(Triples *triples, Budget *budget, Triple triple) {
    if (!budget_tick(budget) ||
        (triples->entries.count >= triples->slots.count / 2 && !triples_grow(triples, budget)))
        return TRIPLE_NONE;
    uint32_t *slots = triples->slots.items;
    size_t slot = triples_slot(triples, triple);
    if (slots[slot] != 0)
        return slots[slot] - 1;
    if (!BUDGET_PUSH(budget, triples->entries, triple))
        return TRIPLE_NONE;
    slots[slot] = (uint32_t)triples->entries.count;
    return slots[slot] - 1;
}

void triples_free(Triples *triples, Budget *budget) {
    BUDGET_FREE(budget, triples->entries);
    BUDGET_FREE(budget, triples->slots);
}
