/* Chooses the bodies that get hot labels: each time the one that is entered most, not counting
 * where the labels so far have run through it. */
#include "lower/hot/hot_labels.h"

#include "lower/hot/course.h"
#include "lower/labels/labels.h"

enum {
    LEAST_SHARE_OF_SAMPLES = 256, /* one in so many */
    MAX_HOT_LABELS = 64,
    MAX_HOT_INSTRUCTIONS = 40000
};

static bool needs_label(const Guide *guide, const Visit *visit) {
    return visit->body && !guide->is_hot[visit->body->index] && !visit_underflows(visit) &&
           (!visit->passed || visit->resumed);
}

/* Gives the visits of the next body, in the memory of the trail. */
static Trail hottest_trail(const Guide *guide, const Visits *visits, uint32_t *counts, Trail trail) {
    const Body *hottest = NULL;
    for (const Visit *visit = visits->items; visit < visits->items + visits->count; visit++) {
        if (!needs_label(guide, visit))
            continue;
        counts[visit->body->index]++;
        if (!hottest || counts[visit->body->index] > counts[hottest->index])
            hottest = visit->body;
    }
    trail.count = 0;
    for (Visit *visit = visits->items; visit < visits->items + visits->count; visit++) {
        if (!needs_label(guide, visit))
            continue;
        counts[visit->body->index] = 0;
        if (visit->body == hottest)
            trail.next[trail.count++] = visit;
    }
    return trail;
}

/* Gives the label's instructions, or 0 if it needs something that the running code has not. */
static size_t lower_hot_label(Lowering *lowering, const Guide *guide, Trail trail) {
    Statics *statics = &lowering->statics;
    const Body *body = trail.next[0]->body;
    statics->lacking = false;
    Course course = {open_label(lowering, body), guide, .trail = trail};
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

    Visits visits = visits_of(pool, fused, profile);
    const Guide guide = {profile, (uint32_t)(visits.count / LEAST_SHARE_OF_SAMPLES) + 1,
                         POOL_NEW(pool, bool, fused->bodies.count)};
    uint32_t *counts = POOL_NEW(pool, uint32_t, fused->bodies.count);
    Trail trail = {POOL_NEW(pool, Visit *, visits.count), 0};
    for (size_t labels = 0, size = 0; labels < MAX_HOT_LABELS && size < MAX_HOT_INSTRUCTIONS;
         labels++) {
        trail = hottest_trail(&guide, &visits, counts, trail);
        if (trail.count < guide.least)
            break;
        guide.is_hot[trail.next[0]->body->index] = true;
        size += lower_hot_label(&lowering, &guide, trail);
    }
    return statics_close(&lowering.statics, 0);
}
