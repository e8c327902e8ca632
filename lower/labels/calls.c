/* Lowers the call that ends a body.
 *
 * Where a call looks like a case analysis, the label tests whether the head is a constructor and
 * goes straight on with the selected branch. The other branches are then never allocated.
 *
 * The functions recur once for each body that is inlined on a path, at most MAX_INLINED deep.
 */
#include "lower/labels/calls.h"

#include "lower/labels/cases.h"

/* NOLINTBEGIN(misc-no-recursion) */

enum {
    MAX_INLINED = 6,
    MAX_REPEATS = 1 << 20,
    MAX_LABEL = 200 /* instructions, before it stops branching */
};

static void enter(Path *path, Item head);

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
} Branch;

static Branch open_branch(Path *path, Op test, Operand a, Operand b) {
    path_emit(path, test, a, b);
    Branch branch = {*path, path->lowering->places.count, emitted(path),
                     path->lowering->state->spare};
    branch.path.depth++;
    return branch;
}

static void close_branch(Branch *branch) {
    Path *path = &branch->path;
    size_t size = emitted(path) - branch->emitted;
    path->lowering->state->spare = branch->spare > size ? branch->spare - size : 0;
    path_forget(path->lowering, branch->learned);
    end_if(path);
}

static void add_to(Path *path, uint32_t counter, Operand amount) {
    path_assign(path, counter, OP_ADD, variable(counter), amount);
}

/* Counts the part of a reference's chain that is known only when running. */
static void count_chain(Path *path, Operand reference) {
    if (is_counting(path))
        add_to(path, VARIABLE_E, path_compute(path, OP_SHIFT, reference, number(CHAIN_SHIFT)));
}

static Operand load_info(Path *path, Operand address) {
    return path_compute(path, OP_AND, path_load(path, address, 0), number(HEADER_MASK));
}

static Word room_of(const Body *body) {
    Word room = body->shares ? (MAX_CAPTURES + MAX_ARITY + 1) * RENAMING_SIZE : 0;
    for (const Entry *closure = body->closures; closure; closure = closure->next)
        room += 1 + MAX_CAPTURES + RENAMING_SIZE;
    return room;
}

void take_parameters(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    path->room += room_of(body);
    unit_emit(path->lowering->statics.unit,
              (Instruction){.op = OP_NOTE, .detail = body->entry->position});
    for (uint32_t i = 0; i < body->arity; i++) {
        if (body->parameters[i]->uses) {
            Item argument = path_take(path);
            argument.copied |= body->parameters[i]->uses > 1;
            path_learn(path, activation, body->parameters[i], argument);
        } else if (path->count) {
            path->count--;
        } else {
            path->taken++;
        }
    }
}

/* Whether the closure's code can run here in its place. No other atom names it, so no sharing is
 * lost, and its captures are all within reach. */
static bool can_inline(const Path *path, Item item) {
    const Entry *closure = item.entry;
    const Body *body = closure->body;
    return closure->uses == 1 && !item.copied &&
           (closure->is_static || path_is_unmade(path, item)) && !body->wide && !body->shares &&
           path->depth < MAX_INLINED && path->count + body->call.count <= MAX_PENDING &&
           path->room + room_of(body) < HEAP_SLACK;
}

static void inline_body(Path *path, Item head) {
    const Activation activation = activation_of(head);
    path->depth++;
    take_parameters(path, &activation);
    lower_call(path, &activation);
}

static void enter_case(Path *path, Operand address, Operand info, Case selected) {
    if (is_counting(path)) {
        add_to(path, VARIABLE_M, path_load(path, info, INFO_FIELD(m)));
        add_to(path, VARIABLE_E, path_load(path, info, INFO_FIELD(e)));
    }
    Item branch = path->pending[path->count - 1 - selected.selected];
    path->count -= selected.branches;
    for (uint32_t field = selected.fields; field; field--)
        path->pending[path->count++] = (Item){.word = path_load(path, address, field)};
    enter(path, branch);
}

/* If the entry has been memoized, counts its cost and goes on to its value. */
static void skip_evaluated(Path *path, Operand address, Operand info) {
    path_emit(path, OP_IF_EQUAL, path_load(path, info, INFO_FIELD(shape)), number(SHAPE_EVALUATED));
    if (is_counting(path)) {
        add_to(path, VARIABLE_M,
               path_compute(path, OP_AND, path_load(path, address, 1), number(HEADER_MASK)));
        add_to(path, VARIABLE_E,
               path_compute(path, OP_SHIFT, path_load(path, address, 1), number(HEADER_SHIFT)));
    }
    path_assign(path, address.variable, OP_SHIFT, path_load(path, address, 0),
                number(HEADER_SHIFT));
    path_assign(path, info.variable, OP_SET, load_info(path, address), number(0));
    end_if(path);
}

static void dispatch(Path *path, Operand info, Operand self) {
    path_leave(path, self);
    path_emit(path, OP_DISPATCH, info, number(0));
}

static void enter_unknown(Path *path, Operand address) {
    Case cases[MAX_CASES];
    uint32_t count =
        may_branch(path) ? guess_cases(&path->lowering->state->shapes, path, cases) : 0;
    Operand info = load_info(path, address);
    if (count) {
        address = path_compute(path, OP_SET, address, number(0));
        if (path->lowering->statics.unit->options.level == 2)
            skip_evaluated(path, address, info);
        Operand shape = path_load(path, info, INFO_FIELD(shape));
        for (const Case *next = cases; next < cases + count; next++) {
            Branch branch =
                open_branch(path, OP_IF_EQUAL, shape,
                            number(SHAPE(next->branches, next->selected, next->fields)));
            enter_case(&branch.path, address, info, *next);
            close_branch(&branch);
        }
    }
    dispatch(path, info, address);
}

static void jump_to(Path *path, const Body *body, Operand self) {
    Statics *statics = &path->lowering->statics;
    path_leave(path, self);
    path_emit(path, OP_JUMP, symbol_address(statics_label(statics, body)), number(0));
}

static void enter_closure(Path *path, Item head) {
    Entry *closure = head.entry;
    const Body *body = closure->body;
    if (can_inline(path, head) && path->count >= body->arity) {
        inline_body(path, head);
        return;
    }
    if (can_inline(path, head) && may_branch(path) && !closure->is_static) {
        Branch branch = open_branch(path, OP_IF_AT_MOST, load_floor(path),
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
static void enter(Path *path, Item head) {
    path->cost.e += (uint32_t)head.chain;
    head.chain = 0;
    if (is_closure(head)) {
        enter_closure(path, head);
        return;
    }
    Operand reference = path_word(path, head);
    if (head.entry && head.entry->kind == ENTRY_CONSTANT) {
        dispatch(path, load_info(path, reference), reference);
        return;
    }
    count_chain(path, reference);
    enter_unknown(path, address_of(path, reference));
}

static bool applies_once(const Body *body, const Entry *head) {
    return body->call.count == 1 && body->call.head.entry == head;
}

/* The closure's body, if that is `head x` and can run here. */
static const Body *repetition(const Path *path, Item item, const Entry *head) {
    if (!is_closure(item) || !can_inline(path, item))
        return NULL;
    const Body *body = item.entry->body;
    return !body->arity && body->kind != KIND_KNOT && applies_once(body, head) ? body : NULL;
}

/* Only backtracking ever enters the argument of an open variable. So in f (f (f ... x)) one entry
 * can stand for all that lies above x, with the sum of the costs. */
static void lower_repetitions(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    Entry *f = body->call.head.entry;
    Item head = path_item(path, activation, body->call.head), end = path->pending[path->count - 1];
    if ((head.entry && head.entry->kind != ENTRY_PARAMETER) ||
        (!body->arity && applies_once(body->entry->owner, f)))
        return;
    Word count = 0, m = 0, e = 0;
    const Body *last = NULL;
    bool ended = false;
    for (const Body *next = NULL;
         !ended && count < MAX_REPEATS && (m | e) < INT32_MAX && (next = repetition(path, end, f));
         count++) {
        last = next;
        m += last->cost.m;
        e += end.chain + last->cost.e + head.chain;
        Activation *inner = POOL_NEW(&path->lowering->statics.unit->pool, Activation, 1);
        *inner = activation_of(end);
        end = path_item(path, inner, last->call.arguments[0]);
        /* The path has room for the other entries of the last one only. */
        ended = last->closures && (last->closures != end.entry || last->closures->next);
    }
    if (count < 2 || (m | e) > HEADER_MASK)
        return;
    Operand reference = path_word(path, unchained(head));
    Operand address = address_of(path, reference);
    Branch branch = open_branch(path, OP_IF_EQUAL, load_info(path, address), number(INFO_OPEN));
    Path *open = &branch.path;
    open->room += room_of(last) + REPEAT_SIZE;
    Operand words[REPEAT_SIZE] = {
        number(INFO_REPEAT | count << HEADER_SHIFT), [REPEAT_CHAIN] = reference,
        [REPEAT_COST] = number(m | e << HEADER_SHIFT)};
    words[REPEAT_END] = path_word(open, end);
    words[REPEAT_LEVEL] = path_load(open, address, 1);
    open->pending[open->count - 1] = (Item){.word = path_entry(open, words, REPEAT_SIZE)};
    open->cost.e += (uint32_t)head.chain;
    count_chain(open, reference);
    dispatch(open, number(INFO_OPEN), address);
    close_branch(&branch);
}

void lower_call(Path *path, const Activation *activation) {
    const Body *body = activation->body;
    const Call *call = &body->call;
    const Body *callee = callee_of(call);
    path->cost.m += body->cost.m;
    path->cost.e += body->cost.e;
    for (uint32_t i = 0; i < call->count; i++) {
        /* A constructor's own entry holds its arguments ready made. */
        bool is_field = body->shape && activation->address.variable;
        Item item = is_field ? (Item){.word = path_load(path, activation->address, call->count - i)}
                             : path_item(path, activation, call->arguments[i]);
        path->pending[path->count++] = item;
    }
    if (call->count == 1 && call->head.entry->kind == ENTRY_PARAMETER && may_branch(path))
        lower_repetitions(path, activation);
    if (!callee || callee->kind != KIND_KNOT) {
        enter(path, path_item(path, activation, call->head));
        return;
    }
    if (call->head.entry->kind == ENTRY_SELF)
        count_chain(path,
                    path_word(path, path_item(path, activation, (Atom){call->head.entry, 0})));
    Operand self = path_word(path, path_item(path, activation, call->head));
    if (callee != path->lowering->root.body || !path_repeat(path, self))
        jump_to(path, callee, self);
}

/* NOLINTEND(misc-no-recursion) */
