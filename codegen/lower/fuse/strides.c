/* Finds the runs of thunks `f t`, and builds the strides out of their own bodies. */
#include "codegen/lower/fuse/strides.h"

enum { STRIDE = 8, LEAST_STRIDES = 3 };

typedef ARRAY(Body *) NestedThunks;

/* The body of the call's one argument, if that is a thunk of this body that makes the same call. */
static Body *next_in_run(const Body *body) {
    if (body->call.count != 1)
        return NULL;
    const Entry *argument = body->call.arguments[0].entry;
    Body *next = argument->body;
    bool continues = next && argument->owner == body && argument->uses == 1 &&
                     next->kind == KIND_THUNK && next->call.count == 1 &&
                     next->call.head.entry == body->call.head.entry &&
                     !body->call.arguments[0].chain;
    return continues ? next : NULL;
}

/* The thunks of a run have one cost, and each makes at most one entry. */
static void find_run(Pool *pool, const Body *start, NestedThunks *run) {
    run->count = 0;
    for (Body *next = next_in_run(start); next; next = next_in_run(next)) {
        const Body *first = run->count ? run->items[0] : next;
        if ((next->closures && next->closures->next) || next->cost.m != first->cost.m ||
            next->cost.e != first->cost.e)
            return;
        POOL_PUSH(pool, *run, next);
    }
}

static void give_entry(Body *owner, Entry *entry) {
    entry->owner = owner;
    entry->next = NULL;
    owner->closures = entry;
    owner->call.arguments[0] = (Atom){entry, 0};
}

/* Makes g of so many thunks in a row, and gives its entry. */
static Entry *make_stride_function(Pool *pool, Body *const *bodies, Position binder) {
    Body *function = bodies[0], *last = bodies[STRIDE - 1];
    Entry *parameter = POOL_NEW(pool, Entry, 1);
    *parameter = (Entry){ENTRY_PARAMETER, function, binder, .uses = 1};
    function->kind = KIND_FUNCTION;
    function->arity = 1;
    function->parameters = POOL_NEW(pool, Entry *, 1);
    function->parameters[0] = parameter;
    last->closures = NULL;
    last->call.arguments[0] = (Atom){parameter, 0};
    return function->entry;
}

/* The first thunk makes g, out of the eight after it. Each stride then takes over one more thunk,
 * with the position of the code that it stands for. So a body still comes after the one that makes
 * it. The last few thunks stay as they are, and those before them are marked as dropped. */
static void cut_run(Pool *pool, NestedThunks run, Position binder) {
    size_t strides = (run.count - 1) / STRIDE;
    Entry *function = make_stride_function(pool, run.items + 1, binder);
    Body *first = run.items[0], *stride = first;
    for (size_t i = 1; i <= strides; i++) {
        Body *next = run.items[i < strides ? STRIDE + i : i * STRIDE];
        next->entry->position = run.items[i * STRIDE]->entry->position;
        stride->cost = (Cost){0, 0};
        stride->call.head = (Atom){function, 0};
        give_entry(stride, next->entry);
        stride = next;
    }
    function->uses = (uint32_t)strides;
    function->next = first->closures;
    first->closures = function;
    for (size_t i = STRIDE + strides; i < strides * STRIDE; i++)
        run.items[i]->entry->uses = 0;
}

/* Cuts the run in the body's argument, if it has a long one. */
static void cut_argument(Pool *pool, Body *body, NestedThunks *run) {
    const Entry *f = body->call.head.entry;
    bool is_known = f->kind == ENTRY_CLOSURE;
    if (is_known ? f->body->kind != KIND_FUNCTION || !f->body->arity : f->kind != ENTRY_PARAMETER)
        return;
    /* A run is looked for only at its start, or a short one would be walked many times. */
    if (body->kind == KIND_THUNK && body->entry->owner && next_in_run(body->entry->owner) == body)
        return;
    find_run(pool, body, run);
    if (run->count <= LEAST_STRIDES * STRIDE)
        return;
    const Body *last = ARRAY_LAST(*run);
    if (!is_known && last->closures)
        return; /* a repetition could not tell where it ends */
    body->strided = (StridedArgument){(uint32_t)run->count, last->cost, last->call.arguments[0]};
    /* The y of g needs a binder for its name, which is never printed. */
    cut_run(pool, *run, is_known ? f->body->parameters[0]->position : f->position);
}

void strides_cut(Pool *pool, Fused *fused) {
    NestedThunks run = {0};
    size_t kept = BODY_ROOT;
    for (size_t i = BODY_ROOT; i < fused->bodies.count; i++) {
        Body *body = fused->bodies.items[i];
        if (!body->entry->uses)
            continue;
        fused->bodies.items[kept++] = body;
        cut_argument(pool, body, &run);
    }
    fused->bodies.count = kept;
}
