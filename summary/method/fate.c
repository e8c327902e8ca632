/* Follows a hole out through the substitutions that enclose it, and remembers the answer in each.
 */
#include "summary/method/fate.h"

size_t fate_context(const Totalling *totalling) {
    if (!totalling->sums.count)
        return 0;
    const Sum *sum = &ARRAY_LAST(totalling->sums);
    return sum->stage == SUM_INNER ? totalling->sums.count : sum->enclosing;
}

static Fate fate_within(Totalling *totalling, uint32_t hole, size_t within) {
    const Sum *sum = within ? &totalling->sums.items[within - 1] : NULL;
    if (!sum || !set_has(sum->entry->inner->holes, hole) || set_has(sum->inert, hole))
        return FATE_INERT;
    if (set_has(sum->active, hole))
        return FATE_ACTIVE;
    SUPPLY_PUSH(&totalling->forcing->store->supply, totalling->tests, (Test){hole, within});
    return FATE_UNKNOWN;
}

Fate fate_of_hole(Totalling *totalling, uint32_t hole) {
    return fate_within(totalling, hole, fate_context(totalling));
}

void fate_step(Totalling *totalling) {
    Test test = ARRAY_LAST(totalling->tests);
    const Sum *sum = &totalling->sums.items[test.within - 1];
    const Substitution *part = substitution_of(sum->entry->substitution, test.hole);
    if (part && !force(totalling->forcing, part->argument))
        return;
    Fate fate =
        part && entry_is_abstraction(part->argument)
            ? FATE_ACTIVE
            : fate_within(totalling, part ? part->argument->head->hole : test.hole, sum->enclosing);
    while (fate != FATE_UNKNOWN && totalling->tests.count) {
        test = ARRAY_POP(totalling->tests);
        Sum *passed = &totalling->sums.items[test.within - 1];
        const Set **known = fate == FATE_INERT ? &passed->inert : &passed->active;
        *known = set_with(&totalling->forcing->store->supply, *known, test.hole);
    }
}

void fate_walk(Totalling *totalling, size_t number) {
    Sum *sum = &totalling->sums.items[number - 1];
    sum->entry->walked = true;
    sum->stage = SUM_VALUE;
    totalling->sums.count = number;
    totalling->parts.count = sum->part_floor;
    totalling->uses.count = sum->use_floor;
}

void fate_give_way(Totalling *totalling, uint32_t hole) {
    for (size_t within = fate_context(totalling);;
         within = totalling->sums.items[within - 1].enclosing) {
        const Substitution *part =
            substitution_of(totalling->sums.items[within - 1].entry->substitution, hole);
        if (part && entry_is_abstraction(part->argument)) {
            fate_walk(totalling, within);
            return;
        }
        hole = part ? part->argument->head->hole : hole;
    }
}

Fate fate_of_head(Totalling *totalling, const Entry *entry) {
    if (!entry->head || entry_is_abstraction(entry) || !entry->spine)
        return FATE_INERT;
    Fate fate = fate_of_hole(totalling, entry->head->hole);
    if (fate != FATE_ACTIVE || totalling->leaves_sites)
        return fate;
    fate_give_way(totalling, entry->head->hole);
    return FATE_UNKNOWN;
}
