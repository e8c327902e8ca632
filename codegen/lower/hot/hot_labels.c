/* Chooses the bodies that get hot labels: those that are entered often, not counting where the
 * labels so far have run through them. */
#include "codegen/lower/hot/hot_labels.h"

#include "codegen/lower/hot/transitions.h"
#include "codegen/lower/labels/labels.h"

enum {
    /* A branch must be taken by one in so many of all the visits, and of its label's. */
    LEAST_SHARE_OF_VISITS = 512,
    LEAST_SHARE_OF_LABEL = 128,
    TURNS = 2, /* that a body gets, as a later label may end at it */
    MAX_HOT_INSTRUCTIONS = 40000
};

/* The visits of each body that has enough of them, the most visited first. */
typedef ARRAY(Trail) Candidates;

static int by_visits(const void *a, const void *b) {
    const Trail *first = a, *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return (first->next > second->next) - (first->next < second->next);
}

static Candidates find_candidates(Pool *pool, const Fused *fused, Visits visits, uint32_t least) {
    Trail *trails = POOL_NEW(pool, Trail, fused->bodies.count);
    Visit *end = visits.items + visits.count, **room = POOL_NEW(pool, Visit *, visits.count);
    for (const Visit *visit = visits.items; visit < end; visit++)
        if (visit->body && !visit_underflows(visit))
            trails[visit->body->index].count++;
    Candidates candidates = {0};
    for (size_t i = 0; i < fused->bodies.count; i++) {
        trails[i].next = room;
        room += trails[i].count;
        if (trails[i].count >= least)
            POOL_PUSH(pool, candidates, trails[i]);
    }
    for (Visit *visit = visits.items; visit < end; visit++)
        if (visit->body && !visit_underflows(visit))
            *trails[visit->body->index].next++ = visit;
    if (candidates.count)
        qsort(candidates.items, candidates.count, sizeof(Trail), by_visits);
    return candidates;
}

/* Those of its visits that no hot label has dealt with, in the given memory. */
static Trail trail_in_need(Trail candidate, Visit **memory) {
    Trail trail = {memory, 0};
    for (uint32_t i = 0; i < candidate.count; i++)
        if (!candidate.next[i]->passed || candidate.next[i]->resumed)
            trail.next[trail.count++] = candidate.next[i];
    return trail;
}

/* Gives the label's instructions, or 0 if it needs something that the running code has not. */
static size_t lower_hot_label(Lowering *lowering, Guide *guide, Trail trail) {
    Statics *statics = &lowering->statics;
    const Body *body = trail.next[0]->body;
    statics->lacking = false;
    /* A course would leave for this very label when a trial ends. */
    Word credit = trail.next[0]->info->credit;
    bool is_thunk = body->kind == KIND_THUNK, on_trial = credit && credit <= TRIAL_CREDIT;
    Course course = {open_label(lowering, body, is_thunk && on_trial), guide, .trail = trail};
    if (is_thunk && !on_trial)
        course_start_thunk(&course, statics_info(statics, body), variable(VARIABLE_SELF));
    trail_pass(trail, NULL);
    course_run(&course, &lowering->root);
    close_label(lowering);
    size_t size = statics->unit->instructions.count;
    if (statics->lacking) {
        statics->unit->instructions.count = 0;
        return 0;
    }
    size_t label = unit_declare(statics->unit, TYPE_LABEL, statics->table, body->entry->position);
    unit_define(statics->unit, label, lowering->variables);
    statics_describe(statics, body, label);
    return size;
}

ImageFields lower_hot_labels(Unit *unit, const Fused *fused, const Profile *profile) {
    Pool *pool = &unit->pool;
    Lowering lowering = {.statics = statics_open(unit, fused, 0),
                         .state = POOL_NEW(pool, LowerState, 1),
                         .counting = profile->counting,
                         .latest = POOL_NEW(pool, uint32_t, fused->entries.count)};
    lowering.statics.frozen = true;
    for (size_t i = 0; i < profile->placed_count; i++)
        lowering.statics.placements[profile->placed[i].body].info = profile->placed[i].info;

    Visits visits = visits_of(pool, &lowering.statics, profile);
    uint32_t least = (uint32_t)(visits.count / LEAST_SHARE_OF_VISITS) + 1;
    Candidates candidates = find_candidates(pool, fused, visits, least);
    Guide guide = {profile, .is_hot = POOL_NEW(pool, bool, fused->bodies.count)};
    Visit **memory = POOL_NEW(pool, Visit *, visits.count);
    size_t size = 0;
    for (size_t i = 0; i < TURNS * candidates.count && size < MAX_HOT_INSTRUCTIONS; i++) {
        Trail candidate = candidates.items[i % candidates.count];
        Trail trail = trail_in_need(candidate, memory);
        bool *is_hot = &guide.is_hot[candidate.next[0]->body->index];
        if (*is_hot || trail.count < least)
            continue;
        *is_hot = true;
        guide.least = least + trail.count / LEAST_SHARE_OF_LABEL;
        size += lower_hot_label(&lowering, &guide, trail);
    }
    return statics_close(&lowering.statics, 0);
}
