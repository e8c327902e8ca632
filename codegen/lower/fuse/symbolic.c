/* The transitions that are made when compiling.
 *
 * Each is a transition of the machine itself, with its cost, so none can change a count. The rules
 * only decide where to stop: before repeating work that -O2 would share, and before copying more
 * code than the fuel pays for.
 */
#include "codegen/lower/fuse/symbolic.h"

enum {
    SMALL_ABSTRACTION = 24, /* nodes */
    MAX_NESTING = 1,
    ITERATED = 4,         /* more applications of the same variable */
    MAX_FLAT_COPIES = 12, /* in one body */
    TRIAL_STEPS = 160,
    MAX_EXAMINING = 12,    /* bounds the recursion through examinations */
    MAX_OWN_CLOSURES = 24, /* made by a body's own code */
    MAX_CLOSURES = 200,    /* with those that examinations move into it */
    LARGEST_TWIN = 64,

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
    Value value;
} Scope;

static const Scope outermost = {&outermost, &outermost, 0, 0, 0, {{NULL, 0}, false, false}};

void symbolic_bind(Fuser *fuser, Code *code, Value value) {
    const Scope *parent = code->scope ? code->scope : &outermost, *near = parent->jump;
    bool merges = parent->depth - near->depth == near->depth - near->jump->depth;
    bool single = fuser->survey->sites[code->position].uses == 1;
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

static Value look_up(const Code *code, Position binder) {
    const Scope *scope = code->scope;
    while (scope->binder != binder)
        scope = scope->jump->depth && scope->jump->binder >= binder ? scope->jump : scope->parent;
    Value value = scope->value;
    value.once &= scope->region == code->region;
    return value;
}

/* A constant is counted like a variable whose scope is open. */
static Value leaf_value(Fuser *fuser, const Code *code, Position leaf) {
    const CodeTable *table = fuser->survey->table;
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
    return (Value){.atom = {fuser->constants[link], 0}};
}

Closure *symbolic_closure(Fuser *fuser, Draft *owner, Code code, Form form) {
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

static bool is_abstraction_at(const Survey *survey, Position position) {
    return code_kind(survey->table, position) == CODE_ABSTRACTION;
}

static bool can_be_knot(const Survey *survey, Position position) {
    const Site *site = &survey->sites[position];
    return is_abstraction_at(survey, position) && site->self_uses &&
           site->uses == 2 * site->self_uses;
}

const Body *symbolic_unrolled(const Fuser *fuser, const Code *code) {
    const CodeTable *table = fuser->survey->table;
    if (!is_self_application(table, code->position))
        return NULL;
    const Entry *x = look_up(code, code_link(table, code->position + 1)).atom.entry;
    return x->kind == ENTRY_SELF ? x->owner : NULL;
}

/* Whether the application is (\x.t) (\x.t), as in the usual fixed-point combinator. */
static bool has_twin_sides(const Survey *survey, Position position) {
    const CodeTable *table = survey->table;
    Position left = position + 1, right = code_link(table, position);
    uint32_t size = right - left;
    if (size > LARGEST_TWIN || size != survey->sites[right].size)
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

static bool has_room(const Attempt *attempt) {
    return attempt->own_closures < MAX_OWN_CLOSURES && attempt->owner->made_count < MAX_CLOSURES;
}

/* c1:  t u, π  →  t, u:π */
static Halt push_argument(Fuser *fuser, Attempt *attempt) {
    const Survey *survey = fuser->survey;
    Code *code = &attempt->code, argument = *code;
    argument.position = code_link(survey->table, code->position);
    bool leaf = survey->sites[argument.position].size == 1;
    bool is_first = !attempt->trial && !attempt->own_closures;
    if (attempt->count == MAX_STACK || costs_more(code->cost, MAX_BODY_COST) ||
        !(leaf || is_first || has_room(attempt)))
        return HALT_FULL;
    if (leaf) {
        Value value = leaf_value(fuser, code, argument.position);
        value.atom.chain++;
        attempt->stack[attempt->count++] = value;
    } else if (can_be_knot(survey, argument.position) && has_twin_sides(survey, code->position)) {
        attempt->head =
            (Atom){&symbolic_closure(fuser, attempt->owner, argument, FORM_KNOT)->entry, 0};
        return HALT_CALL;
    } else {
        Form form =
            is_abstraction_at(survey, argument.position) ? FORM_ABSTRACTION : FORM_UNEXAMINED;
        Closure *closure = symbolic_closure(fuser, attempt->owner, argument, form);
        attempt->own_closures++;
        attempt->stack[attempt->count++] = (Value){{&closure->entry, 0}, true, true};
    }
    code->position++;
    return HALT_NONE;
}

static void go_to_code(Attempt *attempt, const Code *code) {
    Cost cost = attempt->code.cost;
    attempt->code = *code;
    add_cost(&attempt->code.cost, cost);
}

static bool takes_unrolling(const Fuser *fuser, const Attempt *attempt) {
    Entry *first = attempt->stack[attempt->count - 1].atom.entry;
    return first->kind == ENTRY_CLOSURE && closure_of(first)->form != FORM_ABSTRACTION &&
           symbolic_unrolled(fuser, &closure_of(first)->code);
}

/* Whether the abstraction only rearranges variables. A copy of it makes no new label. */
static bool is_flat(const Survey *survey, Position position) {
    Position end = position + survey->sites[position].size, p = position;
    if (end - position > SMALL_ABSTRACTION)
        return false;
    while (is_abstraction_at(survey, p))
        p++;
    while (code_kind(survey->table, p) == CODE_APPLICATION &&
           survey->sites[code_link(survey->table, p)].size == 1)
        p++;
    return survey->sites[p].size == 1;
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

static bool inline_abstraction(Fuser *fuser, Attempt *attempt, Value value) {
    Closure *closure = closure_of(value.atom.entry);
    Code code = closure->code;
    if (!value.once) {
        if (!attempt->count || !fuser->copying)
            return false;
        /* The function of a fixed point becomes the knot's body, and then calls itself directly. */
        bool ties = takes_unrolling(fuser, attempt);
        uint32_t size = fuser->survey->sites[code.position].size;
        if (attempt->flat_copies < MAX_FLAT_COPIES && is_flat(fuser->survey, code.position)) {
            attempt->flat_copies++;
        } else if (closure->inlined || !(value.sole || ties)) {
            bool small = size <= SMALL_ABSTRACTION && attempt->code.nesting < MAX_NESTING &&
                         !is_iterated(fuser->survey->table, attempt->code.position);
            if (!(small || ties) || size > fuser->fuel)
                return false;
            fuser->fuel -= size;
            attempt->own_fuel += size;
            code.nesting = ties ? code.nesting : attempt->code.nesting + 1;
        }
        closure->inlined |= !attempt->trial;
        code.region = ++fuser->regions;
    }
    go_to_code(attempt, &code);
    return true;
}

/* The head is \x.t and so is its argument. The knot is then \x.t with that m still to be made. */
static bool tie_knot(Fuser *fuser, Attempt *attempt, Closure *closure) {
    Draft *owner = (Draft *)closure->entry.owner;
    if (!attempt->count || attempt->stack[attempt->count - 1].atom.entry != &closure->entry ||
        !can_be_knot(fuser->survey, closure->code.position))
        return false;
    if (!closure->knot && owner->made_count < MAX_CLOSURES) {
        closure->knot = symbolic_closure(fuser, owner, closure->code, FORM_KNOT);
        closure->knot->code.cost = closure->code.cost;
    }
    if (closure->knot)
        attempt->head = (Atom){&closure->knot->entry, attempt->stack[--attempt->count].atom.chain};
    return closure->knot;
}

static bool unfold_partial(Attempt *attempt, const Closure *closure) {
    if (attempt->count + closure->partial.count > MAX_STACK)
        return false;
    add_cost(&attempt->code.cost, closure->code.cost);
    for (uint32_t i = 0; i < closure->partial.count; i++)
        attempt->stack[attempt->count++] = (Value){.atom = closure->partial.arguments[i]};
    attempt->head = closure->partial.head;
    return true;
}

/* An examination is a run inside a run, at most MAX_EXAMINING deep. */
/* NOLINTBEGIN(misc-no-recursion) */

/* e:  x, π  →  E(x), π  for each link of the chain */
static Halt use_variable(Fuser *fuser, Attempt *attempt) {
    Value value = leaf_value(fuser, &attempt->code, attempt->code.position);
    attempt->code.cost.e += value.atom.chain + 1;
    attempt->head = (Atom){value.atom.entry, 0};
    if (value.atom.entry->kind == ENTRY_SELF)
        attempt->head = attempt->stack[--attempt->count].atom;
    if (value.atom.entry->kind != ENTRY_CLOSURE)
        return HALT_CALL;

    Closure *closure = closure_of(value.atom.entry);
    if (value.once && (closure->form == FORM_UNEXAMINED || closure->form == FORM_WORK)) {
        closure->consumed = !attempt->trial;
        go_to_code(attempt, &closure->code);
        return HALT_NONE;
    }
    if (symbolic_examine(fuser, closure) == FORM_PARTIAL && unfold_partial(attempt, closure)) {
        value = (Value){.atom = attempt->head};
        if (value.atom.entry->kind != ENTRY_CLOSURE)
            return HALT_CALL;
        closure = closure_of(value.atom.entry);
    }
    if (closure->form != FORM_ABSTRACTION || tie_knot(fuser, attempt, closure))
        return HALT_CALL;
    return inline_abstraction(fuser, attempt, value) ? HALT_NONE : HALT_CALL;
}

static Halt make_step(Fuser *fuser, Attempt *attempt) {
    const Survey *survey = fuser->survey;
    Position position = attempt->code.position;
    switch (code_kind(survey->table, position)) {
    case CODE_APPLICATION:
        return push_argument(fuser, attempt);
    case CODE_ABSTRACTION:
        /* m:  λx.t, u:π  →  t, π, [x←u] */
        if (!attempt->count)
            return HALT_ABSTRACTION;
        symbolic_bind(fuser, &attempt->code, attempt->stack[--attempt->count]);
        return HALT_NONE;
    default:
        return use_variable(fuser, attempt);
    }
}

Halt symbolic_run(Fuser *fuser, Attempt *attempt) {
    Halt halt = HALT_NONE;
    for (uint32_t steps = 0; halt == HALT_NONE; steps++, fuser->steps++)
        halt = attempt->trial && steps == TRIAL_STEPS ? HALT_FULL : make_step(fuser, attempt);
    return halt;
}

Call symbolic_call(Fuser *fuser, const Attempt *attempt) {
    Call call = {attempt->head, POOL_NEW(fuser->pool, Atom, attempt->count), attempt->count};
    for (uint32_t i = 0; i < attempt->count; i++)
        call.arguments[i] = attempt->stack[i].atom;
    return call;
}

bool symbolic_is_partial(Fuser *fuser, const Attempt *attempt) {
    Entry *head = attempt->head.entry;
    if (head->kind == ENTRY_SELF)
        return attempt->count < head->owner->arity;
    if (head->kind != ENTRY_CLOSURE)
        return false;
    Closure *closure = closure_of(head);
    if (closure->form == FORM_KNOT && (head->body || fuser->examining < MAX_EXAMINING)) {
        fuser->examining++;
        uint32_t arity = fuser->make_body(fuser, closure)->arity;
        fuser->examining--;
        return attempt->count < arity;
    }
    for (uint32_t i = 0; closure->form == FORM_ABSTRACTION && i <= attempt->count; i++)
        if (!is_abstraction_at(fuser->survey, closure->code.position + i))
            return false;
    return closure->form == FORM_ABSTRACTION;
}

/* The entries that a successful trial makes go to the closure's owner, so that they are shared
 * just as they would be once the closure had been memoized. */
Form symbolic_examine(Fuser *fuser, Closure *closure) {
    if (closure->form != FORM_UNEXAMINED || fuser->examining >= MAX_EXAMINING)
        return closure->form;
    Draft *owner = (Draft *)closure->entry.owner;
    Attempt trial = {.code = closure->code, .owner = owner, .trial = true};
    closure->form = FORM_WORK;
    fuser->examining++;
    Halt halt = symbolic_run(fuser, &trial);
    if (costs_more(trial.code.cost, MAX_EXAMINED_COST))
        halt = HALT_FULL;
    if (halt == HALT_ABSTRACTION) {
        closure->form = FORM_ABSTRACTION;
        closure->code = trial.code;
    } else if (halt == HALT_CALL && symbolic_is_partial(fuser, &trial)) {
        closure->form = FORM_PARTIAL;
        closure->code.cost = trial.code.cost;
        closure->partial = symbolic_call(fuser, &trial);
    } else {
        owner->made_count -= trial.own_closures;
        fuser->fuel += trial.own_fuel;
    }
    fuser->examining--;
    return closure->form;
}

/* NOLINTEND(misc-no-recursion) */
