/* Runs the code of each closure that is used (symbolic.h), and keeps what is left as its body. */
#include "codegen/lower/fuse/fuse.h"

#include "codegen/lower/fuse/symbolic.h"
#include "codegen/lower/unit.h"

/* For a term of n nodes, inlining may copy FUEL_PER_NODE * n + FREE_FUEL of them. */
enum { FUEL_PER_NODE = 1, FREE_FUEL = 600, STEPS_PER_NODE = 32, FREE_STEPS = 20000 };

/* Whether any closure made since *asked has work to share. If one has, an abstraction that comes
 * after it must be a value of its own. Were its binder to join the body's, the closure would be
 * made anew at each call, and its work repeated. */
static bool made_work(Fuser *fuser, BodyBuilder *builder, const Closure **asked) {
    while (fuser->memoize && builder->made != *asked) {
        const Closure *newest = builder->made;
        for (Closure *closure = builder->made; closure && closure != *asked;
             closure = closure->earlier) {
            /* With one more binder, unrolling this very knot is a partial application. */
            if (closure->consumed || (closure->form == FORM_UNEXAMINED &&
                                      symbolic_unrolled(fuser, &closure->code) == &builder->body))
                continue;
            ClosureForm form = symbolic_examine(fuser, closure);
            if (form == FORM_UNEXAMINED || form == FORM_WORK)
                return true;
        }
        *asked = newest;
    }
    return false;
}

static Entry *bind_unknown(Fuser *fuser, SymbolicState *state, EntryKind kind) {
    Entry *entry = POOL_NEW(fuser->pool, Entry, 1);
    *entry = (Entry){.kind = kind, .owner = &state->owner->body, .position = state->code.position};
    state->code.region = ++fuser->regions;
    symbolic_bind(fuser, &state->code, (SymbolicValue){.atom = {entry, 0}});
    return entry;
}

/* Runs the code to its call, taking as parameters the binders that it meets with no argument. */
static void run_body(Fuser *fuser, SymbolicState *state) {
    Body *body = &state->owner->body;
    const Closure *asked = NULL;
    Entry *parameters[MAX_ARITY];
    Halt halt = HALT_NONE;
    while ((halt = symbolic_run(fuser, state)) == HALT_ABSTRACTION && body->arity < MAX_ARITY &&
           !made_work(fuser, state->owner, &asked)) {
        Entry *parameter = bind_unknown(fuser, state, ENTRY_PARAMETER);
        parameters[body->arity++] = parameter;
    }
    body->parameters = POOL_NEW(fuser->pool, Entry *, body->arity);
    memcpy((void *)body->parameters, (void *)parameters, body->arity * sizeof(Entry *));
    if (halt != HALT_CALL) {
        ClosureForm form = halt == HALT_FULL ? FORM_REST : FORM_ABSTRACTION;
        state->head = (Atom){&symbolic_closure(fuser, state->owner, state->code, form)->entry, 0};
    }
    if (body->kind == KIND_THUNK &&
        (body->arity || (halt == HALT_CALL && symbolic_is_partial(fuser, state) &&
                         !made_work(fuser, state->owner, &asked))))
        body->kind = KIND_FUNCTION;
    body->cost = state->code.cost;
    body->call = symbolic_call(fuser, state);
}

static Body *fuse_body(Fuser *fuser, Closure *closure) {
    if (closure->entry.body)
        return closure->entry.body;
    BodyBuilder *builder = POOL_NEW(fuser->pool, BodyBuilder, 1);
    Body *body = closure->entry.body = &builder->body;
    body->entry = &closure->entry;
    if (closure->form == FORM_PARTIAL) {
        body->cost = closure->code.cost;
        body->call = closure->partial;
        return body;
    }
    SymbolicState state = {.code = closure->code, .owner = builder};
    if (closure->form == FORM_KNOT) {
        body->kind = KIND_KNOT;
        body->self = bind_unknown(fuser, &state, ENTRY_SELF);
    } else if (fuser->memoize && (closure->form == FORM_UNEXAMINED || closure->form == FORM_WORK)) {
        body->kind = KIND_THUNK;
    }
    run_body(fuser, &state);
    if (body->kind == KIND_THUNK)
        closure->form = FORM_WORK;
    return body;
}

/* Binds what the fragment's root may use, and gives a closure whose body calls that root. */
static Closure *fuse_outside(Fuser *fuser, const Fragment *fragment) {
    const CodeTable *table = &fragment->table;
    Closure *outside = symbolic_closure(fuser, NULL, (Code){0}, FORM_REST);
    SymbolicState state = {.owner = POOL_NEW(fuser->pool, BodyBuilder, 1)};
    Body *body = outside->entry.body = &state.owner->body;
    body->entry = &outside->entry;
    body->parameters = POOL_NEW(fuser->pool, Entry *, fragment->outer);
    while (body->arity < fragment->outer)
        body->parameters[body->arity++] = bind_unknown(fuser, &state, ENTRY_PARAMETER);
    for (uint32_t i = 0; i < fragment->definitions; i++) {
        Code value = state.code;
        value.position = code_link(table, state.code.position++);
        Closure *closure = symbolic_closure(fuser, state.owner, value, FORM_ABSTRACTION);
        symbolic_bind(fuser, &state.code, (SymbolicValue){{&closure->entry, 0}, .sole = true});
    }
    ClosureForm form = fragment->is_block ? FORM_UNEXAMINED : FORM_REST;
    body->call.head.entry = &symbolic_closure(fuser, state.owner, state.code, form)->entry;
    return outside;
}

/* Fuses every body that is used. Gives false if that takes too many steps: the fuel does not bound
 * the copies of code that was inlined for being used in one place only. */
static bool fuse_live(Fuser *fuser, Fused *fused) {
    uint64_t most_steps = (uint64_t)fuser->occurrences->table->size * STEPS_PER_NODE + FREE_STEPS;
    ARRAY(Closure *) live = {0};
    POOL_PUSH(fuser->pool, live, fuse_outside(fuser, fused->fragment));
    for (size_t next = 0; next < live.count; next++) {
        if (fuser->copying && fuser->steps > most_steps)
            return false;
        give_up_if_stopped(fuser->pool);
        Body *body = fuse_body(fuser, live.items[next]);
        POOL_PUSH(fuser->pool, fused->bodies, body);
        for (uint32_t i = body->call.count + 1; i--;) {
            Entry *entry = call_atom(&body->call, i).entry;
            if (entry->uses++ || entry->kind != ENTRY_CLOSURE)
                continue;
            entry->next = entry->owner->closures;
            entry->owner->closures = entry;
            POOL_PUSH(fuser->pool, live, closure_of(entry));
        }
    }
    return true;
}

Fused fuse(Pool *pool, const Fragment *fragment, const Occurrences *occurrences, bool memoize) {
    for (bool copying = true;; copying = false) {
        Fuser fuser = {.pool = pool,
                       .occurrences = occurrences,
                       .memoize = memoize,
                       .copying = copying,
                       .fuel = occurrences->table->size * FUEL_PER_NODE + FREE_FUEL,
                       .make_body = fuse_body};
        Fused fused = {.fragment = fragment};
        if (fuse_live(&fuser, &fused))
            return fused;
    }
}
