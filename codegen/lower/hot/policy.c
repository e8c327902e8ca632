/* The numbers are tuned on Church and Scott arithmetic, lists and sieves. */
#include "codegen/lower/hot/policy.h"

enum {
    /* Lengths in entries. Only a short path inlines the body of another hot label. A long one goes
     * on only where that saves making an entry. */
    SHORT_PATH = 12,
    LONG_PATH = 30,
    MAX_PATH = 40,
    LOOKAHEAD = 6,
    VALUE_LOOKAHEAD = 10, /* a thunk's frame is put off if its value comes so soon */
    MAX_PENDING_FRAMES = 3,

    SAVING_FACTOR = 4,    /* so many times fewer cursors are enough for that */
    LEAST_SHARE = 3,      /* a guess must be right one time in so many */
    MAX_HOT_LABEL = 12000 /* instructions in a label, after which every path ends */
};

bool policy_goes_on(const HotPath *hot, SampleCursors cursors, bool saves) {
    uint32_t min_samples = hot->shared->min_samples, depth = hot->path.depth;
    if (hot->path.lowering->statics.unit->instructions.count > MAX_HOT_LABEL)
        return false;
    return saves ? cursors.count * SAVING_FACTOR >= min_samples && depth < MAX_PATH
                 : cursors.count >= min_samples && depth < LONG_PATH;
}

bool policy_goes_through(const HotPath *hot, SampleCursors cursors, const Body *body,
                         bool is_unmade) {
    const Path *path = &hot->path;
    bool saves = is_unmade || (body->shape && body->arity <= path->count);
    if (!calls_have_room_for(path, body))
        return false;
    if (!info_of_body(hot, body))
        return path->depth < MAX_PATH; /* it has no label to end at */
    return policy_goes_on(hot, cursors, saves) &&
           (saves || path->depth < SHORT_PATH || !hot->shared->is_hot[body->index]);
}

bool policy_backtracks(const HotPath *hot, SampleCursors cursors) {
    uint32_t arguments = cursors_usual_arguments(cursors), usual = 0;
    for (uint32_t i = 0; i < cursors.count; i++)
        usual += cursors.next[i]->arguments == arguments &&
                 cursors.next[i]->frame == ABOVE_BACKTRACKING_FRAME;
    return hot->path.count <= arguments && arguments <= MAX_ARITY && 2 * usual > cursors.count &&
           policy_goes_on(hot, cursors, hot->path.count);
}

bool policy_defers_frame(const HotPath *hot) {
    uint32_t frames = 0;
    for (const PendingFrame *frame = hot->path.frame; frame; frame = frame->below)
        frames++;
    return frames < MAX_PENDING_FRAMES && cursors_reach_value(hot->cursors, VALUE_LOOKAHEAD);
}

bool policy_has_room_to_underflow(const HotPath *hot) {
    return hot->path.room + 2 * MAX_ARITY + 2 < HEAP_SLACK;
}

static bool is_worth_a_guard(const HotPath *hot, SampleCursors likely) {
    return likely.count * LEAST_SHARE >= likely.count + hot->cursors.count;
}

bool policy_inlines_underflow(const HotPath *hot, SampleCursors likely) {
    return likely.count && is_worth_a_guard(hot, likely) && policy_has_room_to_underflow(hot) &&
           policy_goes_on(hot, likely, true);
}

bool policy_guesses(const HotPath *hot, SampleCursors likely, bool by_shape) {
    const Visit *visit = likely.next[0];
    if (!is_worth_a_guard(hot, likely))
        return false;
    if (visit->body && !by_shape)
        return policy_goes_through(hot, likely, visit->body, false);
    if (visit->info->shape == SHAPE_OPEN)
        return policy_backtracks(hot, likely);
    return hot->path.count + MAX_ARITY <= MAX_PENDING &&
           (by_shape || visit->info->kind == KIND_PARTIAL) && policy_goes_on(hot, likely, by_shape);
}

void policy_make_stored(HotPath *hot, const Activation *activation) {
    Path *path = &hot->path;
    const Body *body = activation->body;
    for (const Entry *closure = body->closures; closure; closure = closure->next)
        for (uint32_t i = 0; !closure->body->wide && i < closure->body->capture_count; i++) {
            Entry *captured =
                path->lowering->statics.fused->entries.items[closure->body->captures[i]];
            if (captured->kind != ENTRY_PARAMETER || captured->owner != body)
                continue;
            PathValue value = unchained(path_value(path, activation, (Atom){captured, 0}));
            if (path_is_unmade(path, value) &&
                !cursors_meet(hot->cursors, value.entry->body, LOOKAHEAD))
                path_word(path, value);
        }
}

void policy_push_buried(HotPath *hot) {
    Path *path = &hot->path;
    uint32_t taken = cursors_arguments_taken(hot->cursors, LOOKAHEAD);
    if (path->count > taken)
        path_flush(path, path->count - taken);
}
