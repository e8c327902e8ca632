/* Adds up the totals of a thunk, by one of two routes.
 *
 * By value: force the thunk, and add to its cost the totals of the value's parts. The parts of a
 * hole with a spine are its arguments, and the part of an abstraction is its generic body.
 *
 * By arithmetic, for a copy: start from the totals of the inner thunk. Wherever its normal form has
 * a replaced hole, the machine would make one e and then normalize the argument. So add one e and
 * the argument's totals, times the number of occurrences. The normal form is never visited. For
 * example:
 *
 *                                         m        e             applications   uses
 *     B = f y y                           0        0             2              f 1, y 2
 *     u = f ((\z.z) f)                    1        1             1              f 2
 *     B{y:=u}, with 2 occurrences of y    0 + 2·1  0 + 2·(1+1)   2 + 2·1        f 1 + 2·2
 *
 * With the m of the application itself, (\y.f y y) u takes m = 3 and e = 4, and its normal form has
 * 4 applications. A use also keeps the depths of its occurrences, so that binding the hole yields
 * the sum of their de Bruijn indices, which the size in bits needs.
 *
 * The arithmetic fails if an abstraction replaces a hole that has arguments, because that makes a
 * new redex. head_status.h finds these cases. In g (h a) under h := \z.z, the subterm `h a` is then
 * deferred: the inner totals leave it out and only count its occurrences, and the copy adds the
 * totals of (\z.z) a for each. Where deferring is not possible, the copy goes by value.
 *
 * Sums that wait for each other are kept on a stack, not in recursive calls. A function that lacks
 * something starts the work on it and returns, and is called again afterwards.
 */
#include "summary/method/totals.h"

#include "summary/method/head_status.h"
#include "summary/method/spine.h"

/* Deferred subterms may double with each substitution. Past this many uses, going by value is no
 * worse. */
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

/* True if the part has totals, and no enclosing substitution turns one of its applied holes into a
 * redex. Otherwise the work that is missing has been started, or an enclosing sum restarted. */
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

/* Adds a use to the sum, merging it with an equal one. Only those below `end` can be equal. */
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

/* Adds a thunk's totals once for each of the occurrences in `places`, or defers the thunk. False if
 * that needs more steps first. */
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
        /* If the part is a lone variable, it gets the arguments of the hole that it replaces. */
        use.applied |= places.applied && part->tally.applications == 0;
        use.depths = number_multiply(space, use.depths, places.count);
        use.depths = number_add_product(space, use.depths, use.count, places.depths);
        use.count = number_multiply(space, use.count, places.count);
        add_use(totalling, sum, use, end);
    }
    return true;
}

/* Turns the sum of a body into that of its abstraction. Every use is now one abstraction deeper,
 * and the depths of the bound hole are its de Bruijn indices. */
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

/* Decides on the deferred subterm at next_use. It stays deferred, and the result is true, if an
 * enclosing substitution will still make it a redex, it does not mention the binder of this sum,
 * and the uses are few. If it makes no redex any more, its totals replace its use. Otherwise the
 * copy that makes the redex is restarted by value. */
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

/* Handles one use of the inner totals: passes it on if the substitution leaves it alone, and
 * otherwise adds the totals of what replaces it. */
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

/* Starts a sum by value, once the thunk is forced. The part of an abstraction is its generic body.
 * The part of a thunk that evaluates to an abstraction is that abstraction, and the parts of one
 * that evaluates to a hole are the hole's arguments. */
static void list_parts(Totalling *totalling, PendingSum *sum) {
    Workspace *space = space_of(totalling);
    Thunk *thunk = sum->thunk, *head = thunk->head;
    HeadStatus status = head_status_of_value(totalling, thunk);
    if (status != HEAD_NEUTRAL) {
        totalling->sums.count -=
            status == HEAD_REDEX; /* the sum before this one will defer the thunk */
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
