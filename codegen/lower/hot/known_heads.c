/* These functions and those of guessed_heads.c call each other: once for each entry on a path, and
 * once for each branch, which has at most two thirds of the cursors. */
#include "codegen/lower/hot/known_heads.h"

#include "codegen/lower/hot/guessed_heads.h"
#include "codegen/lower/hot/inlined_backtrack.h"
#include "codegen/lower/hot/inlined_runtime.h"
#include "codegen/lower/hot/policy.h"

/* NOLINTBEGIN(misc-no-recursion) */

enum { LEAST_REPETITIONS = 8 }; /* fewer are crossed one by one */

void known_heads_enter(HotPath *hot, const Activation *activation) {
    const Info *info = info_of_body(hot, activation->body);
    if (info)
        cursors_pass(hot->cursors, info);
    hot->path.depth++;
    calls_take_parameters(&hot->path, activation);
    policy_make_stored(hot, activation);
    known_heads_run(hot, activation);
}

static void end_at(HotPath *hot, PathValue head, const Body *body) {
    Path *path = &hot->path;
    Operand self = path_word(path, head);
    if (body->kind == KIND_KNOT && body == path->lowering->root.body) {
        hot_path_count_c6(hot);
        if (path_loop(path, self))
            return;
    }
    hot_path_dispatch(hot, number(statics_info(&path->lowering->statics, body)), self);
}

/* The function has met the frame under so many arguments. It is memoized, or the machine goes under
 * it, and either way it is then entered again. */
static void follow_frame_met(HotPath *hot, PathValue head, const Activation *activation,
                             FrameKind frame, uint32_t arguments) {
    if (frame == ABOVE_UPDATE_FRAME)
        inlined_memoize(hot, path_word(&hot->path, head), arguments,
                        activation->body->kind == KIND_KNOT);
    else
        inlined_abstraction(hot, head, activation->body, arguments);
    cursors_pass_underflows(hot->cursors, 1);
    hot->path.depth++;
    known_heads_follow_function(hot, head, activation);
}

/* The function has too few arguments. Each number of them that is common gets a branch. */
static void follow_underflow(HotPath *hot, PathValue head, const Activation *activation) {
    SampleCursors likely = cursors_take_usual_underflow(&hot->cursors, hot->path.count);
    if (!policy_inlines_underflow(hot, likely)) {
        cursors_pass_underflows(likely, UINT32_MAX);
        cursors_leave(likely);
        hot_path_underflow(hot, path_word(&hot->path, head));
        return;
    }
    const Visit usual = *likely.next[0];
    HotPath *miss = hot_path_branch(hot, OP_IF_UNEQUAL, load_floor(&hot->path),
                                    floor_under(&hot->path, usual.arguments - hot->path.count));
    miss->cursors = hot->cursors;
    follow_underflow(miss, head, activation);
    hot_path_close(miss);
    hot->cursors = likely;
    follow_frame_met(hot, head, activation, (FrameKind)usual.frame, usual.arguments);
}

void known_heads_check_arguments(HotPath *hot, SampleCursors underflowing) {
    const Activation *root = &hot->path.lowering->root;
    HotPath *branch = hot_path_branch(hot, OP_IF_ABOVE, load_floor(&hot->path),
                                      floor_under(&hot->path, root->body->arity));
    branch->cursors = underflowing;
    branch->is_at_start = true;
    follow_underflow(branch, (PathValue){.word = root->address}, root);
    hot_path_close(branch);
}

/* The function has too few arguments, and the frame that it meets is pending. */
static void follow_pending_frame(HotPath *hot, PathValue head, const Activation *activation) {
    Path *path = &hot->path;
    if (!policy_has_room_to_underflow(hot) || path->count + path->frame->count > MAX_PENDING) {
        hot_path_underflow(hot, path_word(path, head));
        return;
    }
    follow_frame_met(hot, head, activation, ABOVE_UPDATE_FRAME, path->count);
}

static void follow_saturated(HotPath *hot, PathValue head, const Activation *activation) {
    const Body *body = activation->body;
    if (!policy_goes_through(hot, hot->cursors, body, path_is_unmade(&hot->path, head))) {
        end_at(hot, head, body);
        return;
    }
    if (body->self && !body->self->is_static)
        path_learn(&hot->path, activation, body->self, head);
    known_heads_enter(hot, activation);
}

void known_heads_follow_function(HotPath *hot, PathValue head, const Activation *activation) {
    Path *path = &hot->path;
    const Body *body = activation->body;
    bool saturated = body->arity <= path->count;
    if (cursors_pass_underflows(hot->cursors, saturated ? UINT32_MAX : hot->elided))
        hot->elided = 0;
    if (saturated) {
        follow_saturated(hot, head, activation);
        return;
    }
    if (path->frame) {
        follow_pending_frame(hot, head, activation);
        return;
    }
    if (!policy_goes_through(hot, hot->cursors, body, path_is_unmade(path, head))) {
        end_at(hot, head, body);
        return;
    }
    SampleCursors underflowing = cursors_take_underflows(&hot->cursors), enough = hot->cursors;
    bool lacks = underflowing.count > enough.count;
    HotPath *branch = hot_path_branch(hot, lacks ? OP_IF_AT_MOST : OP_IF_ABOVE, load_floor(path),
                                      floor_under(path, body->arity - path->count));
    branch->cursors = lacks ? enough : underflowing;
    (lacks ? follow_saturated : follow_underflow)(branch, head, activation);
    hot_path_close(branch);
    hot->cursors = lacks ? underflowing : enough;
    (lacks ? follow_underflow : follow_saturated)(hot, head, activation);
}

/* e, for each link of the head's chain. */
void known_heads_follow(HotPath *hot, PathValue head) {
    Path *path = &hot->path;
    path->cost.e += (uint32_t)head.chain;
    head.chain = 0;
    if (!is_closure(head)) {
        guessed_heads_follow(hot, head);
        return;
    }
    const Body *body = head.entry->body;
    Activation activation = activation_of(head);
    if (body->kind != KIND_THUNK) {
        if (!is_own(head) && !head.entry->is_static)
            activation.address = path_word(path, head);
        known_heads_follow_function(hot, head, &activation);
    } else if (path_is_unmade(path, head) && !activation.aliased &&
               policy_goes_through(hot, hot->cursors, body, true)) {
        hot->elided += hot->cursors.count && hot->cursors.next[0]->body == body &&
                       hot->cursors.next[0]->pushed_frame;
        known_heads_enter(hot, &activation);
    } else {
        guessed_heads_follow(hot, head);
    }
}

/* A long f (f (... x)) with an open f is better crossed at once. */
static void take_repetition(HotPath *hot, const Activation *activation) {
    SampleCursors rest = hot->cursors;
    if (!cursors_take_info(&rest, (const Info *)(hot->shared->profile->heap + INFO_OPEN)).count)
        return;
    Repetition repetition = calls_find_repetition(&hot->path, activation);
    if (repetition.count >= LEAST_REPETITIONS) {
        hot_path_count_c6(hot);
        calls_lower_repetition(&hot->path, &repetition);
        hot->cursors = rest;
    }
}

void known_heads_run(HotPath *hot, const Activation *activation) {
    Path *path = &hot->path;
    const Body *callee = callee_of(&activation->body->call);
    PathValue head = calls_start(path, activation);
    if (!callee || callee->kind != KIND_KNOT) {
        take_repetition(hot, activation);
        policy_push_buried(hot);
        known_heads_follow(hot, head);
        return;
    }
    Activation knot = {.body = callee};
    if (is_own(head))
        knot = activation_of(head);
    else if (callee->capture_count)
        knot.address = address_of(path, path_word(path, unchained(head)));
    knot.aliased = true;
    known_heads_follow_function(hot, head, &knot);
}

/* NOLINTEND(misc-no-recursion) */
