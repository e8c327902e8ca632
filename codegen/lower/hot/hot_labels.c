/* Chooses the bodies that get hot labels: those that are entered often, not counting the visits
 * that the hot labels made so far have inlined. */
#include "codegen/lower/hot/hot_labels.h"

#include "codegen/lower/hot/inlined_runtime.h"
#include "codegen/lower/hot/known_heads.h"
#include "codegen/lower/labels/labels.h"

enum {
    /* A branch gets code if it has one in so many of all the visits, plus one in so many of its
       label's. */
    LEAST_SHARE_OF_VISITS = 512,
    LEAST_SHARE_OF_LABEL = 128,
    ATTEMPTS = 6, /* that a body gets at a label, as a later label may end at it */
    MAX_HOT_INSTRUCTIONS = 40000
};

/* The visits of each body that has enough of them, the most visited first. */
typedef ARRAY(SampleCursors) Candidates;

static int by_visits(const void *a, const void *b) {
    const SampleCursors *first = a, *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return (first->next > second->next) - (first->next < second->next);
}

/* A knot's label is a loop, which starts after its arguments have been taken. */
static bool may_start_label(const Visit *visit) {
    return visit->body && (!visit_underflows(visit) || visit->body->kind == KIND_FUNCTION);
}

static Candidates find_candidates(Pool *pool, const Fused *fused, Visits visits,
                                  uint32_t min_samples) {
    SampleCursors *by_body = POOL_NEW(pool, SampleCursors, fused->bodies.count);
    Visit *end = visits.items + visits.count, **room = POOL_NEW(pool, Visit *, visits.count);
    for (const Visit *visit = visits.items; visit < end; visit++)
        if (may_start_label(visit))
            by_body[visit->body->index].count++;
    Candidates candidates = {0};
    for (size_t i = 0; i < fused->bodies.count; i++) {
        by_body[i].next = room;
        room += by_body[i].count;
        if (by_body[i].count >= min_samples)
            POOL_PUSH(pool, candidates, by_body[i]);
    }
    for (Visit *visit = visits.items; visit < end; visit++)
        if (may_start_label(visit))
            *by_body[visit->body->index].next++ = visit;
    if (candidates.count)
        qsort(candidates.items, candidates.count, sizeof(SampleCursors), by_visits);
    return candidates;
}

/* Those of the candidate's visits that no hot label has inlined, as cursors in the given memory. */
static SampleCursors cursors_in_need(SampleCursors candidate, Visit **memory) {
    SampleCursors cursors = {memory, 0};
    for (uint32_t i = 0; i < candidate.count; i++)
        if (!candidate.next[i]->inlined || candidate.next[i]->wants_label)
            cursors.next[cursors.count++] = candidate.next[i];
    return cursors;
}

/* Gives the number of the label's instructions, or 0 if it needs an info that the running code
 * lacks. */
static size_t lower_hot_label(LabelLowering *lowering, HotLowering *shared, SampleCursors cursors) {
    Statics *statics = &lowering->statics;
    const Body *body = cursors.next[0]->body;
    statics->refused = false;
    /* While its code is on trial, a thunk starts as in a plain label. The guard of
     * inlined_start_thunk would jump to this very label when the trial ends. */
    Word credit = cursors.next[0]->info->credit;
    bool is_thunk = body->kind == KIND_THUNK, on_trial = credit && credit <= TRIAL_CREDIT;
    HotPath hot = {labels_open(lowering, body), shared, .cursors = cursors};
    SampleCursors underflowing = cursors_take_underflows(&hot.cursors);
    if (underflowing.count)
        known_heads_check_arguments(&hot, underflowing);
    else
        labels_check_arguments(&hot.path);
    labels_enter(&hot.path, is_thunk && on_trial);
    if (is_thunk && !on_trial)
        inlined_start_thunk(&hot, statics_info(statics, body), variable(VARIABLE_SELF));
    cursors_pass(hot.cursors, NULL);
    known_heads_run(&hot, &lowering->root);
    labels_close(lowering);
    size_t size = statics->unit->instructions.count;
    if (statics->refused) {
        statics->unit->instructions.count = 0;
        return 0;
    }
    size_t label = statics_declare_label(statics, body);
    unit_define(statics->unit, label, lowering->variables);
    statics_describe(statics, body, label);
    return size;
}

/* A plain label jumps straight to its callee's plain label. If hot labels have inlined all the
 * callers of a body, a run that has once left them would never come back. So such a caller gets a
 * label with a single cursor, which is short and jumps through the callee's info. A knot needs no
 * such help, as it is always entered through its info. For a constructor, which jumps on at once,
 * it would cost more than it saves. */
static bool bypasses_hot_label(const HotLowering *shared, const Body *body) {
    const Body *callee = callee_of(&body->call);
    return !shared->is_hot[body->index] && callee && callee->kind != KIND_KNOT && !callee->shape &&
           shared->is_hot[callee->index];
}

Image hot_labels_lower(Unit *unit, const Fused *fused, const Profile *profile) {
    Pool *pool = unit->pool;
    LabelLowering lowering = {.statics = statics_open(unit, fused, 0),
                              .state = POOL_NEW(pool, LowerState, 1),
                              .counting = profile->counting,
                              .latest = POOL_NEW(pool, uint32_t, fused->entries.count)};
    lowering.statics.frozen = true;
    for (size_t i = 0; i < profile->infos.count; i++)
        lowering.statics.placements[profile->bodies[i]].info = profile->infos.items[i];

    Visits visits = cursors_read_samples(pool, &lowering.statics, profile);
    uint32_t min_samples = (uint32_t)(visits.count / LEAST_SHARE_OF_VISITS) + 1;
    Candidates candidates = find_candidates(pool, fused, visits, min_samples);
    HotLowering shared = {profile, .is_hot = POOL_NEW(pool, bool, fused->bodies.count)};
    Visit **memory = POOL_NEW(pool, Visit *, visits.count);
    size_t size = 0;
    for (size_t i = 0; i < ATTEMPTS * candidates.count && size < MAX_HOT_INSTRUCTIONS; i++) {
        SampleCursors candidate = candidates.items[i % candidates.count];
        SampleCursors cursors = cursors_in_need(candidate, memory);
        bool *is_hot = &shared.is_hot[candidate.next[0]->body->index];
        if (*is_hot || cursors.count < min_samples)
            continue;
        *is_hot = true;
        shared.min_samples = min_samples + cursors.count / LEAST_SHARE_OF_LABEL;
        size += lower_hot_label(&lowering, &shared, cursors);
    }
    for (size_t i = 0; i < candidates.count && size < MAX_HOT_INSTRUCTIONS; i++)
        if (bypasses_hot_label(&shared, candidates.items[i].next[0]->body))
            size +=
                lower_hot_label(&lowering, &shared, (SampleCursors){candidates.items[i].next, 1});
    return statics_close(&lowering.statics, 0);
}
