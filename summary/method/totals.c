/* Under a substitution, totals are arithmetic: the inner totals, and for each occurrence of a hole
 * one e and the totals of its argument. That fails where an abstraction is put for an applied hole.
 * Such a part is left out of the inner totals as a site, and is totalled after the substitution. */
#include "summary/method/totals.h"

#include "summary/method/fate.h"
#include "summary/method/spine.h"

/* Sites may double with each substitution. Past so many uses, walking is no worse. */
enum { MOST_USES_WITH_SITES = 16 };

static Supply *supply_of(const Totalling *totalling) {
    return &totalling->forcing->store->supply;
}

void totals_start(Totalling *totalling, Entry *entry) {
    SUPPLY_PUSH(supply_of(totalling), totalling->sums,
                (Sum){.entry = entry,
                      .stage = totals_are_arithmetic(entry) ? SUM_INNER : SUM_VALUE,
                      .enclosing = fate_context(totalling),
                      .part_floor = totalling->parts.count,
                      .use_floor = totalling->uses.count});
}

/* True if a part of the last sum has totals that hold here. Otherwise work on that is begun. */
static bool is_ready(Totalling *totalling, Entry *part) {
    if (!part->totals) {
        totals_start(totalling, part);
        return false;
    }
    supply_of(totalling)->work += part->totals->use_count;
    for (uint32_t i = 0; i < part->totals->use_count; i++) {
        const Use *use = &part->totals->uses[i];
        Fate fate = use->applied && !use->site ? fate_of_hole(totalling, use->hole) : FATE_INERT;
        if (fate == FATE_ACTIVE)
            fate_give_way(totalling, use->hole);
        if (fate != FATE_INERT)
            return false;
    }
    return true;
}

/* Only the uses below `end` can be the same. */
static void add_use(Totalling *totalling, const Sum *sum, Use use, size_t end) {
    Supply *supply = supply_of(totalling);
    supply->work += (end - sum->use_floor) / 16;
    for (size_t i = sum->use_floor; i < end; i++) {
        Use *known = &totalling->uses.items[i];
        if (known->hole == use.hole && known->applied == use.applied && known->site == use.site) {
            known->count = number_add(supply, known->count, use.count);
            known->depths = number_add(supply, known->depths, use.depths);
            return;
        }
    }
    SUPPLY_PUSH(supply, totalling->uses, use);
}

static void add_numbers(Supply *supply, Sum *sum, const Totals *part, Number times) {
    Tally *to = &sum->tally;
    const Tally *from = &part->tally;
    to->m = number_add_product(supply, to->m, from->m, times);
    to->e = number_add_product(supply, to->e, from->e, times);
    to->abstractions = number_add_product(supply, to->abstractions, from->abstractions, times);
    to->applications = number_add_product(supply, to->applications, from->applications, times);
    sum->indices = number_add_product(supply, sum->indices, part->indices, times);
}

/* Adds a part's normal form once for each of the places. False if that needs more steps first. */
static bool add_part(Totalling *totalling, Sum *sum, Entry *entry, Use places) {
    Supply *supply = supply_of(totalling);
    size_t end = totalling->uses.count;
    Fate fate = fate_of_head(totalling, entry);
    if (fate == FATE_ACTIVE) {
        add_use(totalling, sum, (Use){entry->head->hole, true, entry, places.count, places.depths},
                end);
        return true;
    }
    if (fate == FATE_UNKNOWN || !is_ready(totalling, entry))
        return false;
    const Totals *part = entry->totals;
    add_numbers(supply, sum, part, places.count);
    for (uint32_t i = 0; i < part->use_count; i++) {
        Use use = part->uses[i];
        /* A lone variable takes over the arguments of its place. */
        use.applied |= places.applied && part->tally.applications == 0;
        use.depths = number_multiply(supply, use.depths, places.count);
        use.depths = number_add_product(supply, use.depths, use.count, places.depths);
        use.count = number_multiply(supply, use.count, places.count);
        add_use(totalling, sum, use, end);
    }
    return true;
}

/* From the sum of a body to that of its abstraction. */
static void bind_hole(Totalling *totalling, Sum *sum, uint32_t hole) {
    Supply *supply = supply_of(totalling);
    size_t end = sum->use_floor;
    sum->tally.abstractions = number_add(supply, sum->tally.abstractions, 1);
    for (size_t i = sum->use_floor; i < totalling->uses.count; i++) {
        Use use = totalling->uses.items[i];
        use.depths = number_add(supply, use.depths, use.count);
        if (use.hole == hole)
            sum->indices = number_add(supply, sum->indices, use.depths);
        else
            totalling->uses.items[end++] = use;
    }
    totalling->uses.count = end;
}

static void finish_sum(Totalling *totalling, const Sum *sum) {
    size_t count = totalling->uses.count - sum->use_floor;
    Totals *totals = supply_take(supply_of(totalling), sizeof *totals + count * sizeof(Use));
    totals->tally = sum->tally;
    totals->indices = sum->indices;
    totals->use_count = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        totals->uses[i] = totalling->uses.items[sum->use_floor + i];
    sum->entry->totals = totals;
    if (sum->tally.applications > totalling->most_applications)
        totalling->most_applications = sum->tally.applications;
    totalling->uses.count = sum->use_floor;
    totalling->sums.count--;
}

static void start_sites(Sum *sum) {
    sum->stage = SUM_SITES;
    sum->next_use = sum->use_floor;
}

/* A site stays if its hole is active here, and its variables are free. False after any other. */
static bool settle_site(Totalling *totalling, Sum *sum, const Entry *binder) {
    Use use = totalling->uses.items[sum->next_use];
    Fate fate = fate_of_head(totalling, use.site);
    if (fate == FATE_ACTIVE) {
        if (!(binder && set_has(use.site->holes, binder->hole)) &&
            sum->next_use - sum->use_floor < MOST_USES_WITH_SITES)
            return true;
        fate_give_way(totalling, use.hole);
    } else if (fate == FATE_INERT && add_part(totalling, sum, use.site, use)) {
        Use *uses = totalling->uses.items + sum->next_use;
        memmove(uses, uses + 1, (--totalling->uses.count - sum->next_use) * sizeof *uses);
    }
    return false;
}

static void settle_sites(Totalling *totalling, Sum *sum) {
    const Entry *entry = sum->entry;
    bool opened = entry->head == entry && !totals_are_arithmetic(entry);
    const Entry *binder = opened ? entry->binder : NULL;
    for (; sum->next_use < totalling->uses.count; sum->next_use++)
        if (totalling->uses.items[sum->next_use].site && !settle_site(totalling, sum, binder))
            return;
    if (binder)
        bind_hole(totalling, sum, binder->hole);
    finish_sum(totalling, sum);
}

static void add_inner(Totalling *totalling, Sum *sum) {
    Entry *inner = sum->entry->inner;
    Fate fate = fate_of_head(totalling, inner);
    if (fate == FATE_ACTIVE) {
        fate_walk(totalling, totalling->sums.count);
    } else if (fate == FATE_INERT && is_ready(totalling, inner)) {
        add_numbers(supply_of(totalling), sum, inner->totals, 1);
        sum->stage = SUM_ARGUMENTS;
    }
}

static void add_next_argument(Totalling *totalling, Sum *sum) {
    const Totals *inner = sum->entry->inner->totals;
    if (sum->next_use == inner->use_count) {
        start_sites(sum);
        return;
    }
    Use use = inner->uses[sum->next_use];
    Substitution *substitution = sum->entry->substitution;
    const Substitution *part = substitution_of(substitution, use.hole);
    if (use.site) {
        Entry *site = entry_under(totalling->forcing->store, use.site, substitution);
        if (!add_part(totalling, sum, site, (Use){.count = use.count, .depths = use.depths}))
            return;
    } else if (!part) {
        add_use(totalling, sum, use, totalling->uses.count);
    } else if (!add_part(totalling, sum, part->argument, use)) {
        return;
    } else if (part->argument->kind != ENTRY_HOLE) {
        sum->tally.e = number_add(supply_of(totalling), sum->tally.e, use.count);
    }
    sum->next_use++;
}

/* The part of an abstraction is its generic body. An entry whose value is an abstraction has that
 * as its part, and one whose value is a hole has the hole's arguments. */
static void list_parts(Totalling *totalling, Sum *sum) {
    Supply *supply = supply_of(totalling);
    Entry *entry = sum->entry, *head = entry->head;
    Fate fate = fate_of_head(totalling, entry);
    if (fate != FATE_INERT) {
        totalling->sums.count -= fate == FATE_ACTIVE; /* the sum before takes it as a site */
        return;
    }
    if (entry_is_abstraction(entry)) {
        Entry *part = head == entry ? entry_body(totalling->forcing->store, entry) : head;
        SUPPLY_PUSH(supply, totalling->parts, part);
    } else {
        entry->spine = spine_flat(totalling->forcing->store, entry->spine);
        for (const Spine *spine = entry->spine; spine; spine = spine->earlier)
            SUPPLY_PUSH(supply, totalling->parts, spine->argument);
        SUPPLY_PUSH(supply, totalling->uses, (Use){head->hole, entry->spine != NULL, NULL, 1, 0});
        sum->tally.applications = totalling->parts.count - sum->part_floor;
    }
    sum->tally.m = entry->m;
    sum->tally.e = entry->e;
    sum->stage = SUM_PARTS;
}

static void add_next_part(Totalling *totalling, Sum *sum) {
    if (totalling->parts.count == sum->part_floor)
        start_sites(sum);
    else if (add_part(totalling, sum, ARRAY_LAST(totalling->parts), (Use){.count = 1}))
        totalling->parts.count--;
}

void totals_step(Totalling *totalling) {
    Sum *sum = &ARRAY_LAST(totalling->sums);
    if (totalling->tests.count)
        fate_step(totalling);
    else if (sum->stage == SUM_INNER)
        add_inner(totalling, sum);
    else if (sum->stage == SUM_ARGUMENTS)
        add_next_argument(totalling, sum);
    else if (sum->stage == SUM_PARTS)
        add_next_part(totalling, sum);
    else if (sum->stage == SUM_SITES)
        settle_sites(totalling, sum);
    else if (force(totalling->forcing, sum->entry))
        list_parts(totalling, sum);
}

void totals_end(Totalling *totalling) {
    ARRAY_FREE(totalling->sums);
    ARRAY_FREE(totalling->parts);
    ARRAY_FREE(totalling->uses);
    ARRAY_FREE(totalling->tests);
}
