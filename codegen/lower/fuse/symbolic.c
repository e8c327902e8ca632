/* The transitions that are made when compiling.
 *
 * Each is a transition of the machine itself, with its cost, so none can change a count. The rules
 * only decide where to stop: before repeating work that -O2 would share, and before copying more
 * code than the fuel pays for.
 */
#include "codegen/lower/fuse/symbolic.h"

enum {
    SMALL_ABSTRACTION = 24, /* nodes that may be copied for any call */
    MAX_NESTING = 1,        /* of such copies inside each other */
    ITERATED = 4,           /* more applications of the same variable make a numeral */
    MAX_FLAT_COPIES = 12,   /* in one body */
    EXAMINATION_STEPS = 160,
    MAX_EXAMINING = 12,    /* bounds the recursion through examinations */
    MAX_OWN_CLOSURES = 24, /* made by a body's own code */
    MAX_CLOSURES = 200,    /* with those that examinations move into it */
    LARGEST_TWIN = 64,     /* nodes of the \x.t in (\x.t) (\x.t) */

    /* Costs double with each level of sharing, and the runtime expects a label to add little. */
    MAX_EXAMINED_COST = 1 << 20,
    MAX_BODY_COST = 1 << 24
};

_Static_assert((MAX_CLOSURES + MAX_OWN_CLOSURES + MAX_CAPTURES + MAX_ARITY + 2) *
                       (1 + MAX_CAPTURES + RENAMING_SIZE) <
                   HEAP_SLACK,
               "a body's entries fit the slack");

/* A renaming, shared and searched like the runtime's. */
typedef struct Scope {
    const struct Scope *parent, *jump;
    uint32_t depth;
    Position binder;
    uint32_t region;
    SymbolicValue value;
} Scope;

static const Scope outermost = {&outermost, &outermost, 0, 0, 0, {{NULL, 0}, false, false}};

void symbolic_bind(Fuser *fuser, Code *code, SymbolicValue value) {
    const Scope *parent = code->scope ? code->scope : &outermost, *near = parent->jump;
    bool merges = parent->depth - near->depth == near->depth - near->jump->depth;
    bool single = fuser->occurrences->nodes[code->position].uses == 1;
    Scope *scope = POOL_NEW(fuser->pool, Scope, 1);
    *scope = (Scope){.parent = parent,
                     .jump = merges ? near->jump : parent,
                     .depth = parent->depth + 1,
                     .binder = code->position,
                     .region = code->region,
                     .value = {value.atom, value.sole && single, value.once && single}};
    code->scope = scope;
    code->position++;
    code->cost.m++;
}

static SymbolicValue look_up(const Code *code, Position binder) {
    const Scope *scope = code->scope;
    while (scope->binder != binder)
        scope = scope->jump->depth && scope->jump->binder >= binder ? scope->jump : scope->parent;
    SymbolicValue value = scope->value;
    value.once &= scope->region == code->region;
    return value;
}

/* A constant is counted like a variable whose scope is open. */
static SymbolicValue leaf_value(Fuser *fuser, const Code *code, Position leaf) {
    const CodeTable *table = fuser->occurrences->table;
    uint32_t link = code_link(table, leaf);
    if (code_kind(table, leaf) == CODE_VARIABLE)
        return look_up(code, link);
    if (!fuser->constants)
        fuser->constants = POOL_NEW(fuser->pool, Entry *, table->name_count);
    if (!fuser->constants[link]) {
        fuser->constants[link] = POOL_NEW(fuser->pool, Entry, 1);
        *fuser->constants[link] =
            (Entry){.kind = ENTRY_CONSTANT, .position = leaf, .is_static = true};
    }
    return (SymbolicValue){.atom = {fuser->constants[link], 0}};
}

Closure *symbolic_closure(Fuser *fuser, BodyBuilder *owner, Code code, ClosureForm form) {
    Closure *closure = POOL_NEW(fuser->pool, Closure, 1);
    code.cost = (Cost){0, 0};
    *closure = (Closure){
        .entry = {.kind = ENTRY_CLOSURE, .owner = (Body *)owner, .position = code.position},
        .form = form,
        .code = code};
    if (owner) {
        closure->earlier = owner->made;
        owner->made = closure;
        owner->made_count++;
    }
    return closure;
}

static bool is_abstraction_at(const Occurrences *occurrences, Position position) {
    return code_kind(occurrences->table, position) == CODE_ABSTRACTION;
}

static bool can_be_knot(const Occurrences *occurrences, Position position) {
    const NodeFacts *facts = &occurrences->nodes[position];
    return is_abstraction_at(occurrences, position) && facts->self_uses &&
           facts->uses == 2 * facts->self_uses;
}

const Body *symbolic_unrolled(const Fuser *fuser, const Code *code) {
    const CodeTable *table = fuser->occurrences->table;
    if (!occurrences_is_self_application(table, code->position))
        return NULL;
    const Entry *x = look_up(code, code_link(table, code->position + 1)).atom.entry;
    return x->kind == ENTRY_SELF ? x->owner : NULL;
}

/* Whether the application is (\x.t) (\x.t), as in the usual fixed-point combinator. */
static bool has_twin_sides(const Occurrences *occurrences, Position position) {
    const CodeTable *table = occurrences->table;
    Position left = position + 1, right = code_link(table, position);
    uint32_t size = right - left;
    if (size > LARGEST_TWIN || size != occurrences->nodes[right].size)
        return false;
    for (uint32_t i = 0; i < size; i++) {
        CodeKind kind = code_kind(table, left + i);
        uint32_t link = code_link(table, left + i);
        bool inner = kind == CODE_APPLICATION || (kind == CODE_VARIABLE && link >= left);
        /* The name of the outermost binder is never printed, but another may be. */
        if (kind != code_kind(table, right + i) ||
            (i && code_link(table, right + i) != link + (inner ? size : 0)))
            return false;
    }
    return true;
}

static void add_cost(Cost *cost, Cost more) {
    cost->m += more.m;
    cost->e += more.e;
}

static bool costs_more(Cost cost, uint32_t most) {
    return cost.m > most || cost.e > most;
}

static bool has_room(const SymbolicState *state) {
    return state->own_closures < MAX_OWN_CLOSURES && state->owner->made_count < MAX_CLOSURES;
}

/* c1:  t u, π  →  t, u:π */
static Halt push_argument(Fuser *fuser, SymbolicState *state) {
    const Occurrences *occurrences = fuser->occurrences;
    Code *code = &state->code, argument = *code;
    argument.position = code_link(occurrences->table, code->position);
    bool leaf = occurrences->nodes[argument.position].size == 1;
    bool is_first = !state->speculative && !state->own_closures;
    if (state->count == MAX_STACK || costs_more(code->cost, MAX_BODY_COST) ||
        !(leaf || is_first || has_room(state)))
        return HALT_FULL;
    if (leaf) {
        SymbolicValue value = leaf_value(fuser, code, argument.position);
        value.atom.chain++;
        state->stack[state->count++] = value;
    } else if (can_be_knot(occurrences, argument.position) &&
               has_twin_sides(occurrences, code->position)) {
        state->head = (Atom){&symbolic_closure(fuser, state->owner, argument, FORM_KNOT)->entry, 0};
        return HALT_CALL;
    } else {
        ClosureForm form =
            is_abstraction_at(occurrences, argument.position) ? FORM_ABSTRACTION : FORM_UNEXAMINED;
        Closure *closure = symbolic_closure(fuser, state->owner, argument, form);
        state->own_closures++;
        state->stack[state->count++] = (SymbolicValue){{&closure->entry, 0}, true, true};
    }
    code->position++;
    return HALT_NONE;
}

static void go_to_code(SymbolicState *state, const Code *code) {
    Cost cost = state->code.cost;
    state->code = *code;
    add_cost(&state->code.cost, cost);
}

/* Whether the first argument is the `x x` of a knot. */
static bool takes_unrolling(const Fuser *fuser, const SymbolicState *state) {
    Entry *first = state->stack[state->count - 1].atom.entry;
    return first->kind == ENTRY_CLOSURE && closure_of(first)->form != FORM_ABSTRACTION &&
           symbolic_unrolled(fuser, &closure_of(first)->code);
}

/* Whether the abstraction only rearranges variables. A copy of it makes no new label. */
static bool is_flat(const Occurrences *occurrences, Position position) {
    Position end = position + occurrences->nodes[position].size, p = position;
    if (end - position > SMALL_ABSTRACTION)
        return false;
    while (is_abstraction_at(occurrences, p))
        p++;
    while (code_kind(occurrences->table, p) == CODE_APPLICATION &&
           occurrences->nodes[code_link(occurrences->table, p)].size == 1)
        p++;
    return occurrences->nodes[p].size == 1;
}

/* Whether the variable at hand is applied as the f of a long f (f (f ..., as in a numeral. A copy
 * of its code for each would spread a hot loop over many labels. */
static bool is_iterated(const CodeTable *table, Position variable) {
    for (uint32_t i = 0, at = variable; i < ITERATED; i++, at += 2)
        if (at + 2 >= table->size || code_kind(table, at + 1) != CODE_APPLICATION ||
            table->nodes[at + 2] != table->nodes[variable])
            return false;
    return true;
}

static bool inline_abstraction(Fuser *fuser, SymbolicState *state, SymbolicValue value) {
    Closure *closure = closure_of(value.atom.entry);
    Code code = closure->code;
    if (!value.once) {
        if (!state->count || !fuser->copying)
            return false;
        /* The function of a fixed point becomes the knot's body, and then calls itself directly. */
        bool ties = takes_unrolling(fuser, state);
        uint32_t size = fuser->occurrences->nodes[code.position].size;
        if (state->flat_copies < MAX_FLAT_COPIES && is_flat(fuser->occurrences, code.position)) {
            state->flat_copies++;
        } else if (closure->inlined || !(value.sole || ties)) {
            bool small = size <= SMALL_ABSTRACTION && state->code.nesting < MAX_NESTING &&
                         !is_iterated(fuser->occurrences->table, state->code.position);
            if (!(small || ties) || size > fuser->fuel)
                return false;
            fuser->fuel -= size;
            state->own_fuel += size;
            code.nesting = ties ? code.nesting : state->code.nesting + 1;
        }
        closure->inlined |= !state->speculative;
        code.region = ++fuser->regions;
    }
    go_to_code(state, &code);
    return true;
}

/* The head is \x.t and so is its argument. The knot is then \x.t with that m still to be made. */
static bool tie_knot(Fuser *fuser, SymbolicState *state, Closure *closure) {
    BodyBuilder *owner = (BodyBuilder *)closure->entry.owner;
    if (!state->count || state->stack[state->count - 1].atom.entry != &closure->entry ||
        !can_be_knot(fuser->occurrences, closure->code.position))
        return false;
    if (!closure->knot && owner->made_count < MAX_CLOSURES) {
        closure->knot = symbolic_closure(fuser, owner, closure->code, FORM_KNOT);
        closure->knot->code.cost = closure->code.cost;
    }
    if (closure->knot)
        state->head = (Atom){&closure->knot->entry, state->stack[--state->count].atom.chain};
    return closure->knot;
}

static bool unfold_partial(SymbolicState *state, const Closure *closure) {
    if (state->count + closure->partial.count > MAX_STACK)
        return false;
    add_cost(&state->code.cost, closure->code.cost);
    for (uint32_t i = 0; i < closure->partial.count; i++)
        state->stack[state->count++] = (SymbolicValue){.atom = closure->partial.arguments[i]};
    state->head = closure->partial.head;
    return true;
}

/* An examination is a run inside a run, at most MAX_EXAMINING deep. */
/* NOLINTBEGIN(misc-no-recursion) */

/* e:  x, π  →  E(x), π  for each link of the chain */
static Halt use_variable(Fuser *fuser, SymbolicState *state) {
    SymbolicValue value = leaf_value(fuser, &state->code, state->code.position);
    state->code.cost.e += value.atom.chain + 1;
    state->head = (Atom){value.atom.entry, 0};
    if (value.atom.entry->kind == ENTRY_SELF)
        state->head = state->stack[--state->count].atom;
    if (value.atom.entry->kind != ENTRY_CLOSURE)
        return HALT_CALL;

    Closure *closure = closure_of(value.atom.entry);
    if (value.once && (closure->form == FORM_UNEXAMINED || closure->form == FORM_WORK)) {
        closure->consumed = !state->speculative;
        go_to_code(state, &closure->code);
        return HALT_NONE;
    }
    if (symbolic_examine(fuser, closure) == FORM_PARTIAL && unfold_partial(state, closure)) {
        value = (SymbolicValue){.atom = state->head};
        if (value.atom.entry->kind != ENTRY_CLOSURE)
            return HALT_CALL;
        closure = closure_of(value.atom.entry);
    }
    if (closure->form != FORM_ABSTRACTION || tie_knot(fuser, state, closure))
        return HALT_CALL;
    return inline_abstraction(fuser, state, value) ? HALT_NONE : HALT_CALL;
}

static Halt make_step(Fuser *fuser, SymbolicState *state) {
    const Occurrences *occurrences = fuser->occurrences;
    Position position = state->code.position;
    switch (code_kind(occurrences->table, position)) {
    case CODE_APPLICATION:
        return push_argument(fuser, state);
    case CODE_ABSTRACTION:
        /* m:  λx.t, u:π  →  t, π, [x←u] */
        if (!state->count)
            return HALT_ABSTRACTION;
        symbolic_bind(fuser, &state->code, state->stack[--state->count]);
        return HALT_NONE;
    default:
        return use_variable(fuser, state);
    }
}

Halt symbolic_run(Fuser *fuser, SymbolicState *state) {
    Halt halt = HALT_NONE;
    for (uint32_t steps = 0; halt == HALT_NONE; steps++, fuser->steps++)
        halt =
            state->speculative && steps == EXAMINATION_STEPS ? HALT_FULL : make_step(fuser, state);
    return halt;
}

Call symbolic_call(Fuser *fuser, const SymbolicState *state) {
    Call call = {state->head, POOL_NEW(fuser->pool, Atom, state->count), state->count};
    for (uint32_t i = 0; i < state->count; i++)
        call.arguments[i] = state->stack[i].atom;
    return call;
}

bool symbolic_is_partial(Fuser *fuser, const SymbolicState *state) {
    Entry *head = state->head.entry;
    if (head->kind == ENTRY_SELF)
        return state->count < head->owner->arity;
    if (head->kind != ENTRY_CLOSURE)
        return false;
    Closure *closure = closure_of(head);
    if (closure->form == FORM_KNOT && (head->body || fuser->examining < MAX_EXAMINING)) {
        fuser->examining++;
        uint32_t arity = fuser->make_body(fuser, closure)->arity;
        fuser->examining--;
        return state->count < arity;
    }
    for (uint32_t i = 0; closure->form == FORM_ABSTRACTION && i <= state->count; i++)
        if (!is_abstraction_at(fuser->occurrences, closure->code.position + i))
            return false;
    return closure->form == FORM_ABSTRACTION;
}

/* The entries that a successful examination makes go to the closure's owner. So they are shared
 * just as they would be once the closure had been memoized. */
ClosureForm symbolic_examine(Fuser *fuser, Closure *closure) {
    if (closure->form != FORM_UNEXAMINED || fuser->examining >= MAX_EXAMINING)
        return closure->form;
    BodyBuilder *owner = (BodyBuilder *)closure->entry.owner;
    SymbolicState speculative = {.code = closure->code, .owner = owner, .speculative = true};
    closure->form = FORM_WORK;
    fuser->examining++;
    Halt halt = symbolic_run(fuser, &speculative);
    if (costs_more(speculative.code.cost, MAX_EXAMINED_COST))
        halt = HALT_FULL;
    if (halt == HALT_ABSTRACTION) {
        closure->form = FORM_ABSTRACTION;
        closure->code = speculative.code;
    } else if (halt == HALT_CALL && symbolic_is_partial(fuser, &speculative)) {
        closure->form = FORM_PARTIAL;
        closure->code.cost = speculative.code.cost;
        closure->partial = symbolic_call(fuser, &speculative);
    } else {
        owner->made_count -= speculative.own_closures;
        fuser->fuel += speculative.own_fuel;
    }
    fuser->examining--;
    return closure->form;
}

/* NOLINTEND(misc-no-recursion) */
