/* Under a substitution, totals are arithmetic: the inner totals, and for each occurrence of a hole
 * one e and the totals of its argument. That fails where an abstraction is put for an applied hole.
 * Such a part is left out of the inner totals as a deferred, and is totalled after the
 * substitution. */
#include "summary/method/totals.h"

#include "summary/method/head_status.h"
#include "summary/method/spine.h"

/* Sites may double with each substitution. Past so many uses, walking is no worse. */
enum { MOST_USES_WHEN_DEFERRING = 16 };

static Workspace *space_of(const Totalling *totalling) {
    return &totalling->forcing->heap->space;
}

void totals_start(Totalling *totalling, Thunk *thunk) {
    POOL_PUSH(&space_of(totalling)->pool, totalling->sums,
              (PendingSum){.thunk = thunk,
                           .stage = totals_are_arithmetic(thunk) ? SUM_INNER : SUM_VALUE,
                           .enclosing = head_status_context(totalling),
                           .part_floor = totalling->parts.count,
                           .use_floor = totalling->uses.count});
}

/* True if a part of the last sum has totals that hold here. Otherwise work on that is begun. */
static bool is_ready(Totalling *totalling, Thunk *part) {
    if (!part->totals) {
        totals_start(totalling, part);
        return false;
    }
    space_of(totalling)->steps += part->totals->use_count;
    for (uint32_t i = 0; i < part->totals->use_count; i++) {
        const HoleUse *use = &part->totals->uses[i];
        HeadStatus status = use->applied && !use->deferred
                                ? head_status_of_hole(totalling, use->hole)
                                : HEAD_NEUTRAL;
        if (status == HEAD_REDEX)
            head_status_restart_for_hole(totalling, use->hole);
        if (status != HEAD_NEUTRAL)
            return false;
    }
    return true;
}

/* Only the uses below `end` can be the same. */
static void add_use(Totalling *totalling, const PendingSum *sum, HoleUse use, size_t end) {
    Workspace *space = space_of(totalling);
    space->steps += (end - sum->use_floor) / 16;
    for (size_t i = sum->use_floor; i < end; i++) {
        HoleUse *known = &totalling->uses.items[i];
        if (known->hole == use.hole && known->applied == use.applied &&
            known->deferred == use.deferred) {
            known->count = number_add(space, known->count, use.count);
            known->depths = number_add(space, known->depths, use.depths);
            return;
        }
    }
    POOL_PUSH(&space->pool, totalling->uses, use);
}

static void add_numbers(Workspace *space, PendingSum *sum, const Totals *part, Number times) {
    Tally *to = &sum->tally;
    const Tally *from = &part->tally;
    to->m = number_add_product(space, to->m, from->m, times);
    to->e = number_add_product(space, to->e, from->e, times);
    to->abstractions = number_add_product(space, to->abstractions, from->abstractions, times);
    to->applications = number_add_product(space, to->applications, from->applications, times);
    sum->indices = number_add_product(space, sum->indices, part->indices, times);
}

/* Adds a part's normal form once for each of the places. False if that needs more steps first. */
static bool add_part(Totalling *totalling, PendingSum *sum, Thunk *thunk, HoleUse places) {
    Workspace *space = space_of(totalling);
    size_t end = totalling->uses.count;
    HeadStatus status = head_status_of_value(totalling, thunk);
    if (status == HEAD_REDEX) {
        add_use(totalling, sum,
                (HoleUse){thunk->head->hole, true, thunk, places.count, places.depths}, end);
        return true;
    }
    if (status == HEAD_UNKNOWN || !is_ready(totalling, thunk))
        return false;
    const Totals *part = thunk->totals;
    add_numbers(space, sum, part, places.count);
    for (uint32_t i = 0; i < part->use_count; i++) {
        HoleUse use = part->uses[i];
        /* A lone variable takes over the arguments of its place. */
        use.applied |= places.applied && part->tally.applications == 0;
        use.depths = number_multiply(space, use.depths, places.count);
        use.depths = number_add_product(space, use.depths, use.count, places.depths);
        use.count = number_multiply(space, use.count, places.count);
        add_use(totalling, sum, use, end);
    }
    return true;
}

/* From the sum of a body to that of its abstraction. */
static void bind_hole(Totalling *totalling, PendingSum *sum, uint32_t hole) {
    Workspace *space = space_of(totalling);
    size_t end = sum->use_floor;
    sum->tally.abstractions = number_add(space, sum->tally.abstractions, 1);
    for (size_t i = sum->use_floor; i < totalling->uses.count; i++) {
        HoleUse use = totalling->uses.items[i];
        use.depths = number_add(space, use.depths, use.count);
        if (use.hole == hole)
            sum->indices = number_add(space, sum->indices, use.depths);
        else
            totalling->uses.items[end++] = use;
    }
    totalling->uses.count = end;
}

static void finish_sum(Totalling *totalling, const PendingSum *sum) {
    size_t count = totalling->uses.count - sum->use_floor;
    Totals *totals = workspace_alloc(space_of(totalling), sizeof *totals + count * sizeof(HoleUse));
    totals->tally = sum->tally;
    totals->indices = sum->indices;
    totals->use_count = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        totals->uses[i] = totalling->uses.items[sum->use_floor + i];
    sum->thunk->totals = totals;
    if (sum->tally.applications > totalling->most_applications)
        totalling->most_applications = sum->tally.applications;
    totalling->uses.count = sum->use_floor;
    totalling->sums.count--;
}

static void start_deferred(PendingSum *sum) {
    sum->stage = SUM_DEFERRED;
    sum->next_use = sum->use_floor;
}

/* A deferred stays if its hole is redex_holes here, and its variables are free. False after any
 * other. */
static bool keep_or_add_deferred(Totalling *totalling, PendingSum *sum, const Thunk *binder) {
    HoleUse use = totalling->uses.items[sum->next_use];
    HeadStatus status = head_status_of_value(totalling, use.deferred);
    if (status == HEAD_REDEX) {
        if (!(binder && set_has(use.deferred->holes, binder->hole)) &&
            sum->next_use - sum->use_floor < MOST_USES_WHEN_DEFERRING)
            return true;
        head_status_restart_for_hole(totalling, use.hole);
    } else if (status == HEAD_NEUTRAL && add_part(totalling, sum, use.deferred, use)) {
        HoleUse *uses = totalling->uses.items + sum->next_use;
        memmove(uses, uses + 1, (--totalling->uses.count - sum->next_use) * sizeof *uses);
    }
    return false;
}

static void add_all_deferred(Totalling *totalling, PendingSum *sum) {
    const Thunk *thunk = sum->thunk;
    bool opened = thunk->head == thunk && !totals_are_arithmetic(thunk);
    const Thunk *binder = opened ? thunk->binder : NULL;
    for (; sum->next_use < totalling->uses.count; sum->next_use++)
        if (totalling->uses.items[sum->next_use].deferred &&
            !keep_or_add_deferred(totalling, sum, binder))
            return;
    if (binder)
        bind_hole(totalling, sum, binder->hole);
    finish_sum(totalling, sum);
}

static void add_inner(Totalling *totalling, PendingSum *sum) {
    Thunk *inner = sum->thunk->inner;
    HeadStatus status = head_status_of_value(totalling, inner);
    if (status == HEAD_REDEX) {
        head_status_restart_sum(totalling, totalling->sums.count);
    } else if (status == HEAD_NEUTRAL && is_ready(totalling, inner)) {
        add_numbers(space_of(totalling), sum, inner->totals, 1);
        sum->stage = SUM_ARGUMENTS;
    }
}

static void add_next_argument(Totalling *totalling, PendingSum *sum) {
    const Totals *inner = sum->thunk->inner->totals;
    if (sum->next_use == inner->use_count) {
        start_deferred(sum);
        return;
    }
    HoleUse use = inner->uses[sum->next_use];
    Substitution *substitution = sum->thunk->substitution;
    const Substitution *part = substitution_of(substitution, use.hole);
    if (use.deferred) {
        Thunk *deferred = thunk_under(totalling->forcing->heap, use.deferred, substitution);
        if (!add_part(totalling, sum, deferred,
                      (HoleUse){.count = use.count, .depths = use.depths}))
            return;
    } else if (!part) {
        add_use(totalling, sum, use, totalling->uses.count);
    } else if (!add_part(totalling, sum, part->argument, use)) {
        return;
    } else if (part->argument->kind != THUNK_HOLE) {
        sum->tally.e = number_add(space_of(totalling), sum->tally.e, use.count);
    }
    sum->next_use++;
}

/* The part of an abstraction is its generic body. An thunk whose value is an abstraction has that
 * as its part, and one whose value is a hole has the hole's arguments. */
static void list_parts(Totalling *totalling, PendingSum *sum) {
    Workspace *space = space_of(totalling);
    Thunk *thunk = sum->thunk, *head = thunk->head;
    HeadStatus status = head_status_of_value(totalling, thunk);
    if (status != HEAD_NEUTRAL) {
        totalling->sums.count -= status == HEAD_REDEX; /* the sum before takes it as a deferred */
        return;
    }
    if (thunk_is_abstraction(thunk)) {
        Thunk *part = head == thunk ? thunk_body(totalling->forcing->heap, thunk) : head;
        POOL_PUSH(&space->pool, totalling->parts, part);
    } else {
        thunk->spine = spine_flat(totalling->forcing->heap, thunk->spine);
        for (const Spine *spine = thunk->spine; spine; spine = spine->earlier)
            POOL_PUSH(&space->pool, totalling->parts, spine->argument);
        POOL_PUSH(&space->pool, totalling->uses,
                  (HoleUse){head->hole, thunk->spine != NULL, NULL, 1, 0});
        sum->tally.applications = totalling->parts.count - sum->part_floor;
    }
    sum->tally.m = thunk->m;
    sum->tally.e = thunk->e;
    sum->stage = SUM_PARTS;
}

static void add_next_part(Totalling *totalling, PendingSum *sum) {
    if (totalling->parts.count == sum->part_floor)
        start_deferred(sum);
    else if (add_part(totalling, sum, ARRAY_LAST(totalling->parts), (HoleUse){.count = 1}))
        totalling->parts.count--;
}

void totals_step(Totalling *totalling) {
    PendingSum *sum = &ARRAY_LAST(totalling->sums);
    if (totalling->queries.count)
        head_status_step(totalling);
    else if (sum->stage == SUM_INNER)
        add_inner(totalling, sum);
    else if (sum->stage == SUM_ARGUMENTS)
        add_next_argument(totalling, sum);
    else if (sum->stage == SUM_PARTS)
        add_next_part(totalling, sum);
    else if (sum->stage == SUM_DEFERRED)
        add_all_deferred(totalling, sum);
    else if (force(totalling->forcing, sum->thunk))
        list_parts(totalling, sum);
}
