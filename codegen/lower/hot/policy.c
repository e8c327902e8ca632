/* The numbers have been tuned on Church and Scott arithmetic, lists and sieves. */
#include "codegen/lower/hot/policy.h"

enum {
    /* In entries. Up to the first a course goes through other hot labels' bodies, and after the
     * second it goes on only where that saves making an entry. */
    SHORT_COURSE = 12,
    LONG_COURSE = 30,
    MAX_COURSE = 40,
    FORESIGHT = 6,

    SAVING_FACTOR = 4,    /* so many times fewer stretches are enough for that */
    LEAST_SHARE = 3,      /* a guess must be right one time in so many */
    MAX_HOT_LABEL = 12000 /* instructions, before every course ends */
};

bool policy_goes_on(const Course *course, Trail trail, bool saves) {
    uint32_t least = course->guide->least, depth = course->path.depth;
    if (course->path.lowering->statics.unit->instructions.count > MAX_HOT_LABEL)
        return false;
    return saves ? trail.count * SAVING_FACTOR >= least && depth < MAX_COURSE
                 : trail.count >= least && depth < LONG_COURSE;
}

bool policy_goes_through(const Course *course, Trail trail, const Body *body, bool is_unmade) {
    const Path *path = &course->path;
    bool saves = is_unmade || (body->shape && body->arity <= path->count);
    if (!path_has_room_for(path, body))
        return false;
    if (!info_of_body(course, body))
        return path->depth < MAX_COURSE; /* it has no label to end at */
    return policy_goes_on(course, trail, saves) &&
           (saves || path->depth < SHORT_COURSE || !course->guide->is_hot[body->index]);
}

bool policy_backtracks(const Course *course, Trail trail) {
    uint32_t single = 0;
    for (uint32_t i = 0; i < trail.count; i++)
        single += trail.next[i]->arguments == 1 && trail.next[i]->under == UNDER_BACKTRACKING;
    return course->path.count <= 1 && 2 * single > trail.count &&
           policy_goes_on(course, trail, course->path.count);
}

bool policy_guesses(const Course *course, Trail likely, bool by_shape) {
    const Visit *visit = likely.next[0];
    if (likely.count * LEAST_SHARE < likely.count + course->trail.count)
        return false;
    if (visit->body && !by_shape)
        return policy_goes_through(course, likely, visit->body, false);
    if (visit->info->shape == SHAPE_OPEN)
        return policy_backtracks(course, likely);
    return course->path.count + MAX_ARITY <= MAX_PENDING &&
           (by_shape || visit->info->kind == KIND_PARTIAL) &&
           policy_goes_on(course, likely, by_shape);
}

void policy_make_stored(Course *course, const Activation *activation) {
    Path *path = &course->path;
    const Body *body = activation->body;
    for (const Entry *closure = body->closures; closure; closure = closure->next)
        for (uint32_t i = 0; !closure->body->wide && i < closure->body->capture_count; i++) {
            Entry *captured =
                path->lowering->statics.fused->entries.items[closure->body->captures[i]];
            if (captured->kind != ENTRY_PARAMETER || captured->owner != body)
                continue;
            Item item = unchained(path_item(path, activation, (Atom){captured, 0}));
            if (path_is_unmade(path, item) &&
                !trail_meets(course->trail, item.entry->body, FORESIGHT))
                path_word(path, item);
        }
}

void policy_push_buried(Course *course) {
    Path *path = &course->path;
    uint32_t taken = trail_reach(course->trail, FORESIGHT);
    if (path->count > taken)
        path_flush(path, path->count - taken);
}
