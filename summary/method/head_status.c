/* Follows a hole out through the enclosing substitutions. Each sum on the way remembers the answer,
 * so that no path is followed twice. */
#include "summary/method/head_status.h"

size_t head_status_context(const Totalling *totalling) {
    if (!totalling->sums.count)
        return 0;
    const PendingSum *sum = &ARRAY_LAST(totalling->sums);
    return sum->stage == SUM_INNER ? totalling->sums.count : sum->enclosing;
}

static HeadStatus head_status_within(Totalling *totalling, uint32_t hole, size_t within) {
    const PendingSum *sum = within ? &totalling->sums.items[within - 1] : NULL;
    if (!sum || !set_has(sum->thunk->inner->holes, hole) || set_has(sum->neutral_holes, hole))
        return HEAD_NEUTRAL;
    if (set_has(sum->redex_holes, hole))
        return HEAD_REDEX;
    POOL_PUSH(&totalling->forcing->heap->space.pool, totalling->queries, (HeadQuery){hole, within});
    return HEAD_UNKNOWN;
}

HeadStatus head_status_of_hole(Totalling *totalling, uint32_t hole) {
    return head_status_within(totalling, hole, head_status_context(totalling));
}

void head_status_step(Totalling *totalling) {
    HeadQuery query = ARRAY_LAST(totalling->queries);
    const PendingSum *sum = &totalling->sums.items[query.within - 1];
    const Substitution *part = substitution_of(sum->thunk->substitution, query.hole);
    if (part && !force(totalling->forcing, part->argument))
        return;
    HeadStatus status =
        part && thunk_is_abstraction(part->argument)
            ? HEAD_REDEX
            : head_status_within(totalling, part ? part->argument->head->hole : query.hole,
                                 sum->enclosing);
    while (status != HEAD_UNKNOWN && totalling->queries.count) {
        query = ARRAY_POP(totalling->queries);
        PendingSum *passed = &totalling->sums.items[query.within - 1];
        const Set **known = status == HEAD_NEUTRAL ? &passed->neutral_holes : &passed->redex_holes;
        *known = set_with(&totalling->forcing->heap->space, *known, query.hole);
    }
}

void head_status_restart_sum(Totalling *totalling, size_t number) {
    PendingSum *sum = &totalling->sums.items[number - 1];
    sum->thunk->by_value = true;
    sum->stage = SUM_VALUE;
    totalling->sums.count = number;
    totalling->parts.count = sum->part_floor;
    totalling->uses.count = sum->use_floor;
}

void head_status_restart_for_hole(Totalling *totalling, uint32_t hole) {
    for (size_t within = head_status_context(totalling);;
         within = totalling->sums.items[within - 1].enclosing) {
        const Substitution *part =
            substitution_of(totalling->sums.items[within - 1].thunk->substitution, hole);
        if (part && thunk_is_abstraction(part->argument)) {
            head_status_restart_sum(totalling, within);
            return;
        }
        hole = part ? part->argument->head->hole : hole;
    }
}

HeadStatus head_status_of_value(Totalling *totalling, const Thunk *thunk) {
    if (!thunk->head || thunk_is_abstraction(thunk) || !thunk->spine)
        return HEAD_NEUTRAL;
    HeadStatus status = head_status_of_hole(totalling, thunk->head->hole);
    if (status != HEAD_REDEX || totalling->may_defer)
        return status;
    head_status_restart_for_hole(totalling, thunk->head->hole);
    return HEAD_UNKNOWN;
}
