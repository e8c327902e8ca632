/* Under a substitution, totals are arithmetic: the inner totals, and for each occurrence of a hole
 * one e and the totals of its argument. That holds unless an abstraction is put for an applied
 * hole. So each applied hole is tested as it is met, before its arguments, which the abstraction
 * might drop: nothing is visited that the machine would not visit. */
#include "summary/method/totals.h"

#include "summary/method/spine.h"

static Supply *supply_of(const Totalling *totalling) {
    return &totalling->forcing->store->supply;
}

/* The innermost sum whose substitution will apply to the parts of the last one. */
static size_t context(const Totalling *totalling) {
    if (!totalling->sums.count)
        return 0;
    const Sum *sum = &ARRAY_LAST(totalling->sums);
    return sum->stage == SUM_INNER ? totalling->sums.count : sum->enclosing;
}

void totals_start(Totalling *totalling, Entry *entry) {
    SUPPLY_PUSH(supply_of(totalling), totalling->sums,
                (Sum){.entry = entry,
                      .stage = totals_are_arithmetic(entry) ? SUM_INNER : SUM_VALUE,
                      .enclosing = context(totalling),
                      .part_floor = totalling->parts.count,
                      .use_floor = totalling->uses.count});
}

/* True if the hole may be applied within that sum. If that is not known yet, it is tested next. */
static bool is_inert(Totalling *totalling, uint32_t hole, size_t within) {
    const Sum *sum = within ? &totalling->sums.items[within - 1] : NULL;
    bool known = !sum || !set_has(sum->entry->inner->holes, hole) || set_has(sum->inert, hole);
    totalling->tested_hole = hole;
    totalling->tested_in = known ? 0 : within;
    return known;
}

/* Takes the tested hole out through one substitution. If it becomes an abstraction there, that
 * sum starts again from its value, and those within it are dropped. */
static void test_step(Totalling *totalling) {
    Sum *sum = &totalling->sums.items[totalling->tested_in - 1];
    uint32_t hole = totalling->tested_hole;
    const Substitution *part = substitution_of(sum->entry->substitution, hole);
    if (part && !force(totalling->forcing, part->argument))
        return;
    if (part && entry_is_abstraction(part->argument)) {
        sum->entry->walked = true;
        sum->stage = SUM_VALUE;
        totalling->sums.count = totalling->tested_in;
        totalling->parts.count = sum->part_floor;
        totalling->uses.count = sum->use_floor;
        totalling->tested_in = 0;
        return;
    }
    sum->inert = set_with(supply_of(totalling), sum->inert, hole);
    is_inert(totalling, part ? part->argument->head->hole : hole, sum->enclosing);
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
        if (use->applied && !is_inert(totalling, use->hole, context(totalling)))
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
        if (known->hole == use.hole && known->applied == use.applied) {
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

/* Adds a normal form once for each of the places. */
static void add_part(Totalling *totalling, Sum *sum, const Totals *part, Use places) {
    Supply *supply = supply_of(totalling);
    add_numbers(supply, sum, part, places.count);
    size_t end = totalling->uses.count;
    for (uint32_t i = 0; i < part->use_count; i++) {
        Use use = part->uses[i];
        /* A lone variable takes over the arguments of its place. */
        use.applied |= places.applied && part->tally.applications == 0;
        use.depths = number_multiply(supply, use.depths, places.count);
        use.depths = number_add_product(supply, use.depths, use.count, places.depths);
        use.count = number_multiply(supply, use.count, places.count);
        add_use(totalling, sum, use, end);
    }
}

static void add_abstraction(Totalling *totalling, Sum *sum, const Entry *abstraction) {
    Supply *supply = supply_of(totalling);
    const Totals *body = abstraction->body->totals;
    sum->tally.abstractions = 1;
    add_numbers(supply, sum, body, 1);
    for (uint32_t i = 0; i < body->use_count; i++) {
        Use use = body->uses[i];
        use.depths = number_add(supply, use.depths, use.count);
        if (use.hole == abstraction->binder->hole)
            sum->indices = number_add(supply, sum->indices, use.depths);
        else
            SUPPLY_PUSH(supply, totalling->uses, use);
    }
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

static void add_next_argument(Totalling *totalling, Sum *sum) {
    const Totals *inner = sum->entry->inner->totals;
    if (sum->next_use == inner->use_count) {
        finish_sum(totalling, sum);
        return;
    }
    Use use = inner->uses[sum->next_use];
    const Substitution *part = substitution_of(sum->entry->substitution, use.hole);
    if (!part) {
        add_use(totalling, sum, use, totalling->uses.count);
    } else if (is_ready(totalling, part->argument)) {
        if (part->argument->kind != ENTRY_HOLE)
            sum->tally.e = number_add(supply_of(totalling), sum->tally.e, use.count);
        add_part(totalling, sum, part->argument->totals, use);
    } else {
        return;
    }
    sum->next_use++;
}

/* The part of an abstraction is its generic body. An entry whose value is an abstraction has that
 * as its part, and one whose value is a hole has the hole's arguments. */
static void list_parts(Totalling *totalling, Sum *sum) {
    Supply *supply = supply_of(totalling);
    Entry *entry = sum->entry, *head = entry->head;
    if (entry_is_abstraction(entry)) {
        Entry *part = head == entry ? entry_body(totalling->forcing->store, entry) : head;
        SUPPLY_PUSH(supply, totalling->parts, part);
    } else if (!entry->spine || is_inert(totalling, head->hole, sum->enclosing)) {
        entry->spine = spine_flat(totalling->forcing->store, entry->spine);
        for (const Spine *spine = entry->spine; spine; spine = spine->earlier)
            SUPPLY_PUSH(supply, totalling->parts, spine->argument);
        SUPPLY_PUSH(supply, totalling->uses, (Use){head->hole, entry->spine != NULL, 1, 0});
        sum->tally.applications = totalling->parts.count - sum->part_floor;
    } else {
        return;
    }
    sum->tally.m = entry->m;
    sum->tally.e = entry->e;
    sum->stage = SUM_PARTS;
}

static void add_next_part(Totalling *totalling, Sum *sum) {
    if (totalling->parts.count == sum->part_floor) {
        finish_sum(totalling, sum);
    } else if (is_ready(totalling, ARRAY_LAST(totalling->parts))) {
        const Entry *part = ARRAY_POP(totalling->parts);
        if (sum->entry->head == sum->entry)
            add_abstraction(totalling, sum, sum->entry);
        else
            add_part(totalling, sum, part->totals, (Use){.count = 1});
    }
}

void totals_step(Totalling *totalling) {
    Sum *sum = &ARRAY_LAST(totalling->sums);
    if (totalling->tested_in) {
        test_step(totalling);
    } else if (sum->stage == SUM_INNER) {
        if (is_ready(totalling, sum->entry->inner)) {
            add_numbers(supply_of(totalling), sum, sum->entry->inner->totals, 1);
            sum->stage = SUM_ARGUMENTS;
        }
    } else if (sum->stage == SUM_ARGUMENTS) {
        add_next_argument(totalling, sum);
    } else if (sum->stage == SUM_PARTS) {
        add_next_part(totalling, sum);
    } else if (force(totalling->forcing, sum->entry)) {
        list_parts(totalling, sum);
    }
}

void totals_end(Totalling *totalling) {
    ARRAY_FREE(totalling->sums);
    ARRAY_FREE(totalling->parts);
    ARRAY_FREE(totalling->uses);
}
