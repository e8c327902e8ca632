/* Follows calls through the profile. A head that is likely to be one thing is tested for it, and
 * its code runs in the label, where its arguments need no stack and its closures may need no entry.
 *
 * The functions recur once for each entry on a course, at most MAX_COURSE deep, and once for each
 * guess that fails, which leaves fewer stretches.
 */
#include "lower/hot/course.h"

/* NOLINTBEGIN(misc-no-recursion) */

enum {
    /* In entries. Up to the first a course goes through other hot labels' bodies, and after the
     * second it goes on only where that saves making an entry. */
    SHORT_COURSE = 12,
    LONG_COURSE = 30,
    MAX_COURSE = 40,
    SAVING_FACTOR = 4,    /* so many times fewer stretches are then enough */
    FORESIGHT = 6,        /* entries that it looks ahead, to see what is not worth putting off */
    LEAST_SHARE = 3,      /* a guess must be right one time in so many */
    LEAST_REPETITIONS = 8 /* fewer are crossed one by one */
};

static void follow(Course *course, Item head);

static const Info *info_of_body(const Course *course, const Body *body) {
    Word info = course->path.lowering->statics.placements[body->index].info;
    return info ? (const Info *)(course->guide->profile->heap + info) : NULL;
}

static Word address_of_info(const Course *course, const Info *info) {
    return (Word)((const Word *)info - course->guide->profile->heap);
}

static bool is_worth(const Course *course, Trail trail, bool saves) {
    uint32_t least = course->guide->least, depth = course->path.depth;
    return saves ? trail.count * SAVING_FACTOR >= least && depth < MAX_COURSE
                 : trail.count >= least && depth < LONG_COURSE;
}

static bool goes_through(const Course *course, Trail trail, const Body *body, bool is_unmade) {
    const Path *path = &course->path;
    bool saves = is_unmade || (body->shape && body->arity <= path->count);
    if (!path_has_room_for(path, body))
        return false;
    if (!info_of_body(course, body))
        return path->depth < MAX_COURSE; /* it has no label to end at */
    return is_worth(course, trail, saves) &&
           (saves || path->depth < SHORT_COURSE || !course->guide->is_hot[body->index]);
}

/* A closure that waits to be made holds on to registers. One that a body only stores, and that will
 * not run soon, has nothing to gain by it. */
static void make_stored_closures(Course *course, const Activation *activation) {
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

static void run_activation(Course *course, const Activation *activation) {
    const Info *info = info_of_body(course, activation->body);
    if (info)
        trail_pass(course->trail, info);
    course->path.depth++;
    take_parameters(&course->path, activation);
    make_stored_closures(course, activation);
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

static void follow_function(Course *course, Item head, const Activation *activation);

static void follow_underflow(Course *course, Item head, const Activation *activation) {
    Operand self = path_word(&course->path, head);
    uint32_t memoizing = 0;
    for (uint32_t i = 0; i < course->trail.count; i++)
        memoizing +=
            !course->trail.next[i]->arguments && course->trail.next[i]->under == UNDER_THUNK;
    if (course->path.count || activation->body->kind == KIND_KNOT ||
        2 * memoizing < course->trail.count || !is_worth(course, course->trail, false)) {
        course_jump(course, SYMBOL_UNDERFLOW, self);
        return;
    }
    course_memoize(course, self);
    trail_pass_underflows(course->trail, 1);
    course->path.depth++;
    follow_function(course, head, activation);
}

static void follow_saturated(Course *course, Item head, const Activation *activation) {
    const Body *body = activation->body;
    if (!goes_through(course, course->trail, body, path_is_unmade(&course->path, head))) {
        end_at(course, head, body);
        return;
    }
    if (body->self && !body->self->is_static)
        path_learn(&course->path, activation, body->self, head);
    run_activation(course, activation);
}

/* A knot's head has its chain, and any other has none. */
static void follow_function(Course *course, Item head, const Activation *activation) {
    Path *path = &course->path;
    const Body *body = activation->body;
    bool saturated = body->arity <= path->count;
    if (trail_pass_underflows(course->trail, saturated ? UINT32_MAX : course->elided))
        course->elided = 0;
    if (saturated) {
        follow_saturated(course, head, activation);
        return;
    }
    if (!goes_through(course, course->trail, body, path_is_unmade(path, head))) {
        end_at(course, head, body);
        return;
    }
    Trail lacking = trail_take_underflows(&course->trail), enough = course->trail;
    bool lacks = lacking.count > enough.count;
    Course branch = course_branch(course, lacks ? OP_IF_AT_MOST : OP_IF_ABOVE, load_floor(path),
                                  floor_under(path, body->arity - path->count));
    branch.trail = lacks ? enough : lacking;
    (lacks ? follow_saturated : follow_underflow)(&branch, head, activation);
    course_close(&branch);
    course->trail = lacks ? lacking : enough;
    (lacks ? follow_underflow : follow_saturated)(course, head, activation);
}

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
    run_activation(course, &activation);
}

static void follow_open(Course *course, Operand address) {
    Item argument = course_backtrack(course, address);
    trail_pass(course->trail, NULL);
    course->path.depth++;
    follow(course, argument);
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

static bool is_open(const Course *course, const Info *info) {
    return address_of_info(course, info) == INFO_OPEN;
}

static bool backtracks_in_line(const Course *course, Trail trail) {
    uint32_t single = 0;
    for (uint32_t i = 0; i < trail.count; i++)
        single += trail.next[i]->arguments == 1 && trail.next[i]->under == UNDER_BACKTRACKING;
    return course->path.count <= 1 && 2 * single > trail.count &&
           is_worth(course, trail, course->path.count);
}

static bool is_worth_guessing(const Course *course, Trail likely, bool by_shape) {
    const Visit *visit = likely.next[0];
    if (likely.count * LEAST_SHARE < likely.count + course->trail.count)
        return false;
    if (visit->body && !by_shape)
        return goes_through(course, likely, visit->body, false);
    if (is_open(course, visit->info))
        return backtracks_in_line(course, likely);
    return course->path.count + MAX_ARITY <= MAX_PENDING &&
           (by_shape || visit->info->kind == KIND_PARTIAL) && is_worth(course, likely, by_shape);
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
        follow_function(course, (Item){.word = body->self ? entry.self : entry.address},
                        &activation);
    else
        follow_open(course, entry.address);
}

static void guess(Course *course, Unknown entry) {
    Path *path = &course->path;
    Trail likely = trail_take_commonest(&course->trail, path->count);
    const Info *info = likely.count ? likely.next[0]->info : NULL;
    bool by_shape = info && info->shape >= FIRST_CONSTRUCTOR_SHAPE && info->arity <= path->count &&
                    !is_one_body(likely);
    if (!info || !is_worth_guessing(course, likely, by_shape)) {
        trail_leave(likely);
        course_dispatch(course, load_info(path, entry.address), entry.self);
        return;
    }
    Word info_at = address_of_info(course, info);
    Operand found = by_shape ? load_info(path, entry.address) : path_load(path, entry.address, 0);
    Operand tested = by_shape ? path_load(path, found, INFO_FIELD(shape)) : found;
    Course miss =
        course_branch(course, OP_IF_UNEQUAL, tested, number(by_shape ? info->shape : info_at));
    miss.trail = course->trail;
    guess(&miss, entry);
    course_close(&miss);
    course->trail = likely;
    if (!by_shape) {
        follow_guess(course, entry);
        return;
    }
    trail_pass(likely, NULL);
    path->depth++;
    follow(course, select_case(path, entry.address, found, case_of(info->shape)));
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
        follow_function(course, (Item){.word = fact->address}, &again);
    } else if (backtracks_in_line(course, course->trail)) {
        follow_open(course, fact->address);
    } else {
        course_dispatch(course, number(INFO_OPEN), fact->address);
    }
    return true;
}

static void follow_unknown(Course *course, Item head) {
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
    if (is_worth(course, course->trail, true) && trail_pass_evaluated(course->trail)) {
        address = path_compute(path, OP_SET, address, number(0));
        skip_evaluated(path, address, load_info(path, address));
        entry = (Unknown){.self = address, .address = address};
    }
    guess(course, entry);
}

/* e, for each link of the head's chain. */
static void follow(Course *course, Item head) {
    Path *path = &course->path;
    path->cost.e += (uint32_t)head.chain;
    head.chain = 0;
    if (!is_closure(head)) {
        follow_unknown(course, head);
        return;
    }
    const Body *body = head.entry->body;
    Activation activation = activation_of(head);
    if (body->kind != KIND_THUNK) {
        if (!is_own(head) && !head.entry->is_static)
            activation.address = path_word(path, head);
        follow_function(course, head, &activation);
    } else if (path_is_unmade(path, head) && !activation.copied &&
               goes_through(course, course->trail, body, true)) {
        course->elided += course->trail.count && course->trail.next[0]->body == body &&
                          course->trail.next[0]->framed;
        run_activation(course, &activation);
    } else {
        follow_unknown(course, head);
    }
}

/* Likewise for the arguments that nothing will take soon. */
static void push_buried_arguments(Course *course) {
    Path *path = &course->path;
    uint32_t taken = trail_reach(course->trail, FORESIGHT);
    if (path->count > taken) {
        path_flush(path, path->count - taken);
        course->backtracking = false;
    }
}

/* A long f (f (... x)) with an open f is better crossed at once. */
static void take_repetition(Course *course, const Activation *activation) {
    Repetition repetition = find_repetition(&course->path, activation);
    const Info *open = (const Info *)(course->guide->profile->heap + INFO_OPEN);
    if (repetition.count >= LEAST_REPETITIONS && trail_take_info(&course->trail, open).count) {
        course_count(course);
        lower_repetition(&course->path, &repetition);
    }
}

void course_run(Course *course, const Activation *activation) {
    Path *path = &course->path;
    const Body *callee = callee_of(&activation->body->call);
    Item head = start_call(path, activation);
    if (!callee || callee->kind != KIND_KNOT) {
        take_repetition(course, activation);
        push_buried_arguments(course);
        follow(course, head);
        return;
    }
    Activation knot = {.body = callee};
    if (is_own(head))
        knot = activation_of(head);
    else if (callee->capture_count)
        knot.address = address_of(path, path_word(path, unchained(head)));
    knot.copied = true;
    follow_function(course, head, &knot);
}

/* NOLINTEND(misc-no-recursion) */
