/* Follows the calls whose head only the run can tell. It is tested for what the trail meets most
 * often, then for what is most common in the rest, and so on for as long as that pays. */
#include "codegen/lower/hot/policy.h"
#include "codegen/lower/hot/transitions.h"

/* NOLINTBEGIN(misc-no-recursion) */

/* An entry that is to be guessed. The known item is its closure, if the fused code can tell. */
typedef struct {
    Item known;
    Operand self, address; /* they differ for a knot */
    uint32_t variable;     /* that refers to it, or none */
} Unknown;

static Activation activation_at(const Body *body, Unknown entry) {
    if (is_own(entry.known) && entry.known.entry->body == body)
        return activation_of(entry.known);
    return (Activation){body, .address = body->entry->is_static ? number(0) : entry.address};
}

static void follow_thunk(Course *course, const Body *body, Unknown entry) {
    course_start_thunk(course, statics_info(&course->path.lowering->statics, body), entry.address);
    const Activation activation = activation_at(body, entry);
    course_enter(course, &activation);
}

static void follow_open(Course *course, Operand address) {
    Item argument = course_backtrack(course, address);
    trail_pass(course->trail, NULL);
    course->path.depth++;
    course_follow(course, argument);
}

static void guess(Course *course, Unknown entry);

static void follow_partial(Course *course, const Info *info, Operand address) {
    Path *path = &course->path;
    for (Word i = 0; i < info->arity; i++)
        path->pending[path->count++] = (Item){.word = path_load(path, address, 2 + i)};
    Operand function = path_load(path, address, 1);
    trail_pass(course->trail, NULL);
    path->depth++;
    guess(course, (Unknown){.self = function, .address = address_of(path, function)});
}

static bool is_one_body(Trail trail) {
    for (uint32_t i = 0; i < trail.count; i++)
        if (!trail.next[i]->body || trail.next[i]->body != trail.next[0]->body)
            return false;
    return true;
}

static void follow_guess(Course *course, Unknown entry) {
    const Visit *visit = course->trail.next[0];
    const Body *body = visit->body;
    if (body && body->kind == KIND_THUNK) {
        follow_thunk(course, body, entry);
        return;
    }
    if (visit->info->kind == KIND_PARTIAL) {
        follow_partial(course, visit->info, entry.address);
        return;
    }
    const Activation activation = body ? activation_at(body, entry) : (Activation){0};
    const Fact fact = {course->facts, entry.variable, entry.address, body ? &activation : NULL};
    if (entry.variable && !(body && body->kind == KIND_KNOT))
        course->facts = &fact;
    if (body)
        course_follow_function(course, (Item){.word = body->self ? entry.self : entry.address},
                               &activation);
    else
        follow_open(course, entry.address);
}

static void guess(Course *course, Unknown entry) {
    Path *path = &course->path;
    Trail likely = trail_take_commonest(&course->trail, path->count);
    const Info *info = likely.count ? likely.next[0]->info : NULL;
    bool by_shape = info_selects(info, path->count) && !is_one_body(likely);
    if (!info || !policy_guesses(course, likely, by_shape)) {
        trail_leave(likely);
        course_dispatch(course, load_info(path, entry.address), entry.self);
        return;
    }
    Word info_at = (Word)((const Word *)info - course->guide->profile->heap);
    Operand found = by_shape ? load_info(path, entry.address) : path_load(path, entry.address, 0);
    Operand tested = by_shape ? path_load(path, found, INFO_FIELD(shape)) : found;
    Course *miss =
        course_branch(course, OP_IF_UNEQUAL, tested, number(by_shape ? info->shape : info_at));
    miss->trail = course->trail;
    guess(miss, entry);
    course_close(miss);
    course->trail = likely;
    if (!by_shape) {
        follow_guess(course, entry);
        return;
    }
    trail_pass(likely, NULL);
    path->depth++;
    course_follow(course, select_case(path, entry.address, found, case_of(info->shape)));
}

static bool follow_fact(Course *course, Operand reference) {
    const Fact *fact = course->facts;
    while (fact && (fact->variable != reference.variable || reference.number))
        fact = fact->earlier;
    if (!fact)
        return false;
    if (fact->function) {
        const Activation *first = fact->function;
        const Activation again = {first->body, first, .address = first->address};
        course_follow_function(course, (Item){.word = fact->address}, &again);
    } else if (policy_backtracks(course, course->trail)) {
        follow_open(course, fact->address);
    } else {
        course_dispatch(course, number(INFO_OPEN), fact->address);
    }
    return true;
}

void course_follow_unknown(Course *course, Item head) {
    Path *path = &course->path;
    Operand reference = path_word(path, head), address = reference;
    if (!is_closure(head)) {
        address = address_of(path, reference);
        count_chain(path, reference);
        if (reference.variable >= FIRST_TEMPORARY && follow_fact(course, reference))
            return;
    }
    bool is_named = reference.variable >= FIRST_TEMPORARY && !reference.number;
    Unknown entry = {head, address, address, is_named ? reference.variable : VARIABLE_NONE};
    if (policy_goes_on(course, course->trail, true) && trail_pass_evaluated(course->trail)) {
        address = path_compute(path, OP_SET, address, number(0));
        skip_evaluated(path, address, load_info(path, address));
        entry = (Unknown){.self = address, .address = address};
    }
    guess(course, entry);
}

/* NOLINTEND(misc-no-recursion) */
