/* Follows the calls whose head is known, on this course at least. Its code runs in the label, where
 * its arguments need no stack and its closure may need no entry.
 *
 * With those of guessed_heads.c, the functions recur once for each entry on a course, and once for
 * each branch, which leaves at most two thirds of the stretches.
 */
#include "codegen/lower/hot/policy.h"
#include "codegen/lower/hot/transitions.h"

/* NOLINTBEGIN(misc-no-recursion) */

enum { LEAST_REPETITIONS = 8 }; /* fewer are crossed one by one */

void course_enter(Course *course, const Activation *activation) {
    const Info *info = info_of_body(course, activation->body);
    if (info)
        trail_pass(course->trail, info);
    course->path.depth++;
    take_parameters(&course->path, activation);
    policy_make_stored(course, activation);
    course_run(course, activation);
}

static void end_at(Course *course, Item head, const Body *body) {
    Path *path = &course->path;
    Operand self = path_word(path, head);
    if (body->kind == KIND_KNOT && body == path->lowering->root.body) {
        course_count(course);
        if (path_repeat(path, self))
            return;
    }
    course_dispatch(course, number(statics_info(&path->lowering->statics, body)), self);
}

static void follow_underflow(Course *course, Item head, const Activation *activation) {
    Operand self = path_word(&course->path, head);
    uint32_t memoizing = 0;
    for (uint32_t i = 0; i < course->trail.count; i++)
        memoizing +=
            !course->trail.next[i]->arguments && course->trail.next[i]->under == UNDER_THUNK;
    if (course->path.count || activation->body->kind == KIND_KNOT ||
        2 * memoizing < course->trail.count || !policy_goes_on(course, course->trail, false)) {
        course_underflow(course, self);
        return;
    }
    course_memoize(course, self);
    trail_pass_underflows(course->trail, 1);
    course->path.depth++;
    course_follow_function(course, head, activation);
}

static void follow_saturated(Course *course, Item head, const Activation *activation) {
    const Body *body = activation->body;
    if (!policy_goes_through(course, course->trail, body, path_is_unmade(&course->path, head))) {
        end_at(course, head, body);
        return;
    }
    if (body->self && !body->self->is_static)
        path_learn(&course->path, activation, body->self, head);
    course_enter(course, activation);
}

void course_follow_function(Course *course, Item head, const Activation *activation) {
    Path *path = &course->path;
    const Body *body = activation->body;
    bool saturated = body->arity <= path->count;
    if (trail_pass_underflows(course->trail, saturated ? UINT32_MAX : course->elided))
        course->elided = 0;
    if (saturated) {
        follow_saturated(course, head, activation);
        return;
    }
    if (!policy_goes_through(course, course->trail, body, path_is_unmade(path, head))) {
        end_at(course, head, body);
        return;
    }
    Trail lacking = trail_take_underflows(&course->trail), enough = course->trail;
    bool lacks = lacking.count > enough.count;
    Course *branch = course_branch(course, lacks ? OP_IF_AT_MOST : OP_IF_ABOVE, load_floor(path),
                                   floor_under(path, body->arity - path->count));
    branch->trail = lacks ? enough : lacking;
    (lacks ? follow_saturated : follow_underflow)(branch, head, activation);
    course_close(branch);
    course->trail = lacks ? lacking : enough;
    (lacks ? follow_underflow : follow_saturated)(course, head, activation);
}

/* e, for each link of the head's chain. */
void course_follow(Course *course, Item head) {
    Path *path = &course->path;
    path->cost.e += (uint32_t)head.chain;
    head.chain = 0;
    if (!is_closure(head)) {
        course_follow_unknown(course, head);
        return;
    }
    const Body *body = head.entry->body;
    Activation activation = activation_of(head);
    if (body->kind != KIND_THUNK) {
        if (!is_own(head) && !head.entry->is_static)
            activation.address = path_word(path, head);
        course_follow_function(course, head, &activation);
    } else if (path_is_unmade(path, head) && !activation.copied &&
               policy_goes_through(course, course->trail, body, true)) {
        course->elided += course->trail.count && course->trail.next[0]->body == body &&
                          course->trail.next[0]->framed;
        course_enter(course, &activation);
    } else {
        course_follow_unknown(course, head);
    }
}

/* A long f (f (... x)) with an open f is better crossed at once. */
static void take_repetition(Course *course, const Activation *activation) {
    Trail rest = course->trail;
    if (!trail_take_info(&rest, (const Info *)(course->guide->profile->heap + INFO_OPEN)).count)
        return;
    Repetition repetition = find_repetition(&course->path, activation);
    if (repetition.count >= LEAST_REPETITIONS) {
        course_count(course);
        lower_repetition(&course->path, &repetition);
        course->trail = rest;
    }
}

void course_run(Course *course, const Activation *activation) {
    Path *path = &course->path;
    const Body *callee = callee_of(&activation->body->call);
    Item head = start_call(path, activation);
    if (!callee || callee->kind != KIND_KNOT) {
        take_repetition(course, activation);
        policy_push_buried(course);
        course_follow(course, head);
        return;
    }
    Activation knot = {.body = callee};
    if (is_own(head))
        knot = activation_of(head);
    else if (callee->capture_count)
        knot.address = address_of(path, path_word(path, unchained(head)));
    knot.copied = true;
    course_follow_function(course, head, &knot);
}

/* NOLINTEND(misc-no-recursion) */
