/* The functions here recur once for each body that is inlined on a path, at most MAX_INLINED deep.
 */
#include "codegen/lower/labels/calls.h"

/* NOLINTBEGIN(misc-no-recursion) */

enum {
    MAX_REPEATS = 1 << 20,
    MAX_LABEL = 200 /* instructions in a label, after which it adds no more branches */
};

static void enter(Path *path, PathValue head);

static size_t emitted(const Path *path) {
    return path->lowering->statics.unit->instructions.count;
}

static bool may_branch(const Path *path) {
    return path->lowering->state->spare && emitted(path) < MAX_LABEL && path->depth < MAX_INLINED;
}

/* A branch is a copy of the path inside an `if`. */
typedef struct {
    Path path;
    size_t learned, emitted, spare;
} PathBranch;

static PathBranch open_branch(Path *path, TestReason reason, Op test, Operand a, Operand b) {
    begin_if(path, reason, test, a, b);
    PathBranch branch = {*path, path->lowering->locations.count, emitted(path),
                         path->lowering->state->spare};
    branch.path.depth++;
    return branch;
}

static void close_branch(PathBranch *branch) {
    Path *path = &branch->path;
    size_t size = emitted(path) - branch->emitted;
    path->lowering->state->spare = branch->spare > size ? branch->spare - size : 0;
    path_forget(path->lowering, branch->learned);
    end_if(path);
}

static Word room_of(const Body *body) {
    Word room = body->shares ? (MAX_CAPTURES + MAX_ARITY + 1) * RENAMING_SIZE : 0;
    for (const Entry *closure = body->closures; closure; closure = closure->next)
        room += 1 + MAX_CAPTURES + RENAMING_SIZE;
    return room;
}

void calls_take_parameters(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    path->room += room_of(body);
    unit_emit(path->lowering->statics.unit,
              (Instruction){.op = OP_NOTE, .detail = body->entry->position});
    for (uint32_t i = 0; i < body->arity; i++) {
        if (body->parameters[i]->uses) {
            bool is_on_stack = !path->count;
            PathValue argument = path_take(path);
            if (is_on_stack)
                path_remark(path, REMARK_TAKE, body->parameters[i]);
            argument.aliased |= body->parameters[i]->uses > 1;
            path_learn(path, activation, body->parameters[i], argument);
        } else if (path->count) {
            path->count--;
        } else {
            path->taken++;
        }
    }
}

bool calls_have_room_for(const Path *path, const Body *body) {
    return !body->wide && !body->shares && path->count + body->call.count <= MAX_PENDING &&
           path->room + room_of(body) < HEAP_SLACK;
}

/* Whether the closure's code can run on this path, which must have all that it captures. */
static bool runs_in_place(const Path *path, PathValue value) {
    const Entry *closure = value.entry;
    return is_inlinable(closure) && !value.aliased &&
           (closure->is_static || path_is_unmade(path, value)) &&
           calls_have_room_for(path, closure->body);
}

static bool can_inline(const Path *path, PathValue value) {
    return path->depth < MAX_INLINED && runs_in_place(path, value);
}

static void inline_body(Path *path, PathValue head) {
    const Activation activation = activation_of(head);
    path->depth++;
    calls_take_parameters(path, &activation);
    calls_lower(path, &activation);
}

PathValue calls_select_case(Path *path, Operand address, Operand info, CaseShape selected) {
    if (is_counting(path)) {
        add_to(path, VARIABLE_M, load_field(path, info, NAMED_FIELD_M));
        add_to(path, VARIABLE_E, load_field(path, info, NAMED_FIELD_E));
    }
    PathValue branch = path->pending[path->count - 1 - selected.selected];
    path->count -= selected.branches;
    for (uint32_t field = selected.fields; field; field--)
        path->pending[path->count++] = (PathValue){.word = path_load(path, address, field)};
    return branch;
}

void calls_skip_evaluated(Path *path, Operand address, Operand info) {
    begin_if(path, TEST_EVALUATED, OP_IF_EQUAL, load_field(path, info, NAMED_FIELD_SHAPE),
             number(SHAPE_EVALUATED));
    if (is_counting(path)) {
        add_to(path, VARIABLE_M,
               path_compute(path, OP_AND, path_load(path, address, 1), number(HEADER_MASK)));
        add_to(
            path, VARIABLE_E,
            path_compute(path, OP_SHIFT_RIGHT, path_load(path, address, 1), number(HEADER_SHIFT)));
    }
    path_assign(path, address.variable, OP_SHIFT_RIGHT, path_load(path, address, 0),
                number(HEADER_SHIFT));
    path_assign(path, info.variable, OP_SET, load_info(path, address), number(0));
    end_if(path);
}

static void dispatch(Path *path, Operand info, Operand self) {
    path_leave(path, self);
    path_emit(path, OP_DISPATCH, info, number(0));
    path_remark(path, REMARK_ENTER, path->head);
}

static void jump(Path *path, size_t label, Operand self) {
    path_leave(path, self);
    path_emit(path, OP_JUMP, symbol_address(label), number(0));
    path_remark(path, REMARK_ENTER, path->head);
}

static void enter_unknown(Path *path, Operand address) {
    CaseShape cases[MAX_CASES];
    uint32_t count =
        may_branch(path) ? cases_guess(&path->lowering->state->shapes, path, cases) : 0;
    Operand info = load_info(path, address);
    if (count) {
        address = path_compute(path, OP_SET, address, number(0));
        if (path->lowering->statics.unit->options.level == 2)
            calls_skip_evaluated(path, address, info);
        Operand shape = load_field(path, info, NAMED_FIELD_SHAPE);
        for (const CaseShape *next = cases; next < cases + count; next++) {
            PathBranch branch =
                open_branch(path, TEST_CASE, OP_IF_EQUAL, shape,
                            number(SHAPE(next->branches, next->selected, next->fields)));
            enter(&branch.path, calls_select_case(&branch.path, address, info, *next));
            close_branch(&branch);
        }
    }
    dispatch(path, info, address);
}

/* A direct jump passes over the body's info, and so over any hot label that has been put there. But
 * every cycle of known calls has a knot, and calls_lower enters a knot through its info. So no loop
 * runs for long in a plain label that has a hot one. */
static void jump_to(Path *path, const Body *body, Operand self) {
    statics_info(&path->lowering->statics, body);
    path->jumps_directly = true;
    jump(path, statics_label(&path->lowering->statics, body), self);
}

static void enter_closure(Path *path, PathValue head) {
    Entry *closure = head.entry;
    const Body *body = closure->body;
    if (can_inline(path, head) && path->count >= body->arity) {
        inline_body(path, head);
        return;
    }
    if (can_inline(path, head) && may_branch(path) && !closure->is_static) {
        PathBranch branch =
            open_branch(path, TEST_ENOUGH_ARGUMENTS, OP_IF_AT_MOST, load_floor(path),
                        floor_under(path, body->arity - path->count));
        inline_body(&branch.path, head);
        close_branch(&branch);
        path_leave(path, path_word(path, head));
        path_emit(path, OP_JUMP, symbol_address(SYMBOL_UNDERFLOW), number(0));
        return;
    }
    Operand address = path_word(path, head);
    if (body->kind == KIND_THUNK && address.variable != VARIABLE_HP)
        enter_unknown(path, address);
    else
        jump_to(path, body, address);
}

/* e, for each link of the head's chain. The last link is in the cost of the body that calls. */
static void enter(Path *path, PathValue head) {
    path->cost.e += (uint32_t)head.chain;
    head.chain = 0;
    path->head = head.source;
    if (is_closure(head)) {
        enter_closure(path, head);
        return;
    }
    Operand reference = path_word(path, head);
    if (head.entry && head.entry->kind == ENTRY_CONSTANT) {
        jump(path, SYMBOL_BACKTRACK, reference);
        return;
    }
    Operand address = address_of(path, reference);
    count_chain(path, reference);
    enter_unknown(path, address);
}

static bool applies_once(const Body *body, const Entry *head) {
    return body->call.count == 1 && body->call.head.entry == head;
}

/* Whether the value is a closure `f x` that can run here, with the f of the repetition. */
static bool repeats(const Path *path, PathValue value, Entry *f, PathValue head) {
    if (!is_closure(value) || !runs_in_place(path, value))
        return false;
    const Body *body = value.entry->body;
    if (body->arity || body->kind == KIND_KNOT || !applies_once(body, f))
        return false;
    const Activation inner = activation_of(value);
    PathValue own = path_value(path, &inner, body->call.head);
    return own.entry == head.entry && own.home == head.home && own.chain == head.chain &&
           own.word.variable == head.word.variable && own.word.number == head.word.number;
}

/* Only backtracking ever enters the argument of an open variable. So in f (f (f ... x)) one entry
 * can stand for all that lies above x, with the sum of the costs. */
Repetition calls_find_repetition(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    Entry *f = body->call.head.entry;
    Repetition found = {.head = path_value(path, activation, body->call.head)};
    if (body->call.count != 1 || f->kind != ENTRY_PARAMETER ||
        (found.head.entry && found.head.entry->kind != ENTRY_PARAMETER) ||
        (!body->arity && applies_once(body->entry->owner, f)))
        return found;
    if (body->strided.count && body->strided.count <= MAX_REPEATS) {
        Word count = body->strided.count, m = count * body->strided.cost.m;
        Word e = count * (body->strided.cost.e + found.head.chain);
        return (Repetition){.head = found.head,
                            .end = path_value(path, activation, body->strided.end),
                            .last = body,
                            .count = (m | e) > HEADER_MASK ? 0 : count,
                            .m = m,
                            .e = e};
    }
    found.end = path->pending[path->count - 1];
    const Activation *previous = NULL;
    for (bool ended = false;
         !ended && found.count < MAX_REPEATS && (found.m | found.e) < INT32_MAX &&
         repeats(path, found.end, f, found.head);
         found.count++) {
        Activation *inner = POOL_NEW(path->lowering->statics.unit->pool, Activation, 1);
        *inner = activation_of(found.end);
        /* The previous body has made nothing but this closure, so look-ups can pass it by.
         * Otherwise each would walk a chain as long as the repetition. */
        if (previous && inner->outer == previous)
            inner->outer = previous->outer;
        previous = inner;
        const Body *last = found.last = inner->body;
        found.m += last->cost.m;
        found.e += found.end.chain + last->cost.e + found.head.chain;
        found.end = path_value(path, inner, last->call.arguments[0]);
        /* The path has room for the other entries of the last one only. */
        ended = last->closures && (last->closures != found.end.entry || last->closures->next);
    }
    found.count = (found.m | found.e) > HEADER_MASK ? 0 : found.count;
    return found;
}

void calls_lower_repetition(Path *path, const Repetition *repetition) {
    Operand reference = path_word(path, unchained(repetition->head));
    Operand address = address_of(path, reference);
    Operand shape = load_field(path, load_info(path, address), NAMED_FIELD_SHAPE);
    PathBranch branch = open_branch(path, TEST_REPETITION, OP_IF_EQUAL, shape, number(SHAPE_OPEN));
    Path *open = &branch.path;
    open->room += room_of(repetition->last) + REPEAT_SIZE;
    Operand words[REPEAT_SIZE] = {
        number(INFO_REPEAT | repetition->count << HEADER_SHIFT), [REPEAT_CHAIN] = reference,
        [REPEAT_COST] = number(repetition->m | repetition->e << HEADER_SHIFT)};
    words[REPEAT_END] = path_word(open, repetition->end);
    words[REPEAT_LEVEL] = path_load(open, address, 1);
    open->pending[open->count - 1] = (PathValue){.word = path_entry(open, words, REPEAT_SIZE)};
    open->cost.e += (uint32_t)repetition->head.chain;
    count_chain(open, reference);
    open->head = repetition->head.source;
    jump(open, SYMBOL_BACKTRACK, address);
    close_branch(&branch);
}

PathValue calls_start(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    const Call *call = &body->call;
    path->cost.m += body->cost.m;
    path->cost.e += body->cost.e;
    for (uint32_t i = 0; i < call->count; i++) {
        /* A constructor's own entry holds its arguments ready made. */
        bool is_field = body->shape && activation->address.variable;
        PathValue value =
            is_field ? (PathValue){.word = path_load(path, activation->address, call->count - i)}
                     : path_value(path, activation, call->arguments[i]);
        path->pending[path->count++] = value;
    }
    if (call->head.entry->kind == ENTRY_SELF && is_counting(path)) {
        PathValue self = path_value(path, activation, (Atom){call->head.entry, 0});
        path->cost.e += (uint32_t)self.chain;
        if (!is_closure(self))
            count_chain(path, path_word(path, unchained(self)));
    }
    return path_value(path, activation, call->head);
}

void calls_lower(Path *path, const Activation *activation) {
    const Body *callee = callee_of(&activation->body->call);
    PathValue head = calls_start(path, activation);
    if (callee && callee->kind == KIND_KNOT) {
        Operand self = path_word(path, head);
        path->head = callee->entry;
        if (callee != path->lowering->root.body || !path_loop(path, self))
            dispatch(path, number(statics_info(&path->lowering->statics, callee)), self);
        return;
    }
    Repetition repetition =
        may_branch(path) ? calls_find_repetition(path, activation) : (Repetition){0};
    if (repetition.count > 1)
        calls_lower_repetition(path, &repetition);
    enter(path, head);
}

/* NOLINTEND(misc-no-recursion) */
