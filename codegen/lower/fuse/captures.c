/* Numbers the entries, and finds each body's free entries from the innermost body outwards. */
#include "codegen/lower/fuse/captures.h"

#include "base/sorted_set.h"

/* Each round lets the knots that were found static make those inside them static too. */
enum { STATIC_ROUNDS = 3, MAX_FIELDS = 8 };

typedef ARRAY(Body *) Bodies;

static void rank_entry(Pool *pool, Fused *fused, Entry *entry) {
    entry->rank = (uint32_t)fused->entries.count;
    POOL_PUSH(pool, fused->entries, entry);
}

static void rank_entries(Pool *pool, Fused *fused) {
    rank_entry(pool, fused, fused->bodies.items[0]->entry);
    for (uint32_t index = 0; index < fused->bodies.count; index++) {
        Body *body = fused->bodies.items[index];
        body->index = index;
        body->first_rank = (uint32_t)fused->entries.count;
        if (body->self)
            rank_entry(pool, fused, body->self);
        for (uint32_t i = 0; i < body->arity; i++)
            rank_entry(pool, fused, body->parameters[i]);
        for (Entry *closure = body->closures; closure; closure = closure->next)
            rank_entry(pool, fused, closure);
    }
}

/* Orders the bodies so that each comes after its closures and after the bodies that it names. Only
 * a knot names itself, and it does so through its self, so there is no cycle. */
static Bodies dependency_order(Pool *pool, const Fused *fused) {
    enum { UNSEEN, OPEN, PLACED };
    uint8_t *states = POOL_NEW(pool, uint8_t, fused->bodies.count);
    Bodies order = {0}, waiting = {0};
    POOL_PUSH(pool, waiting, fused->bodies.items[0]);
    while (waiting.count) {
        Body *body = ARRAY_LAST(waiting);
        if (states[body->index] != UNSEEN) {
            if (states[body->index] == OPEN)
                POOL_PUSH(pool, order, body);
            states[body->index] = PLACED;
            waiting.count--;
            continue;
        }
        states[body->index] = OPEN;
        for (Entry *closure = body->closures; closure; closure = closure->next)
            if (states[closure->body->index] == UNSEEN)
                POOL_PUSH(pool, waiting, closure->body);
        for (uint32_t i = 0; i <= body->call.count; i++) {
            Body *named = call_atom(&body->call, i).entry->body;
            if (named && states[named->index] == UNSEEN)
                POOL_PUSH(pool, waiting, named);
        }
    }
    return order;
}

static void add_captures(Body *body, const uint32_t *ranks, uint32_t count) {
    while (count && ranks[count - 1] >= body->first_rank)
        count--;
    uint32_t merged[KEPT_VARIABLES];
    body->capture_count = sorted_set_union((SortedSet){body->captures, body->capture_count},
                                           (SortedSet){ranks, count}, KEPT_VARIABLES, merged);
    memcpy(body->captures, merged, body->capture_count * sizeof *merged);
}

/* A thunk is never static: it is written to, and would hold its value for ever. */
static void find_body_captures(Body *body) {
    body->capture_count = 0;
    body->shares = false;
    for (uint32_t i = 0; i <= body->call.count; i++) {
        const Entry *entry = call_atom(&body->call, i).entry;
        if (!entry->is_static)
            add_captures(body, &entry->rank, 1);
    }
    for (const Entry *closure = body->closures; closure; closure = closure->next) {
        add_captures(body, closure->body->captures, closure->body->capture_count);
        body->shares |= closure->body->wide;
    }
    body->wide = body->capture_count > MAX_CAPTURES;
    body->entry->is_static = !body->capture_count && body->kind != KIND_THUNK;
}

/* The entries of a block exist already, in the table walker's layout. */
static void keep_walked_layout(const Fragment *fragment, Body *root) {
    root->entry->is_static = false;
    root->wide = fragment->keys != NULL;
    root->capture_count = root->wide ? KEPT_VARIABLES : fragment->outer;
    for (uint32_t i = 0; i < root->capture_count; i++)
        root->captures[i] = 1 + i;
}

static void find_shared(Pool *pool, const Fused *fused) {
    /* For each body, the first rank of the nearest wide body around it, itself included. */
    uint32_t *wide_from = POOL_NEW(pool, uint32_t, fused->bodies.count);
    for (size_t index = 1; index < fused->bodies.count; index++) {
        const Body *body = fused->bodies.items[index];
        wide_from[index] = body->wide ? body->first_rank : wide_from[body->entry->owner->index];
        for (uint32_t i = 0; i <= body->call.count; i++) {
            Entry *entry = call_atom(&body->call, i).entry;
            entry->is_shared |= !entry->is_static && entry->rank < wide_from[index];
        }
    }
}

static Word constructor_shape(const Body *body) {
    const Call *call = &body->call;
    const Entry *head = call->head.entry;
    bool is_identity = body->arity == 1 && !call->count;
    if (body->kind != KIND_FUNCTION || head->kind != ENTRY_PARAMETER || head->owner != body ||
        call->count > MAX_FIELDS || is_identity)
        return SHAPE_NONE;
    for (uint32_t i = 0; i < call->count; i++)
        if (call->arguments[i].entry->owner == body && !call->arguments[i].entry->is_static)
            return SHAPE_NONE;
    return SHAPE(body->arity, head->rank - body->first_rank, call->count);
}

void captures_find(Pool *pool, Fused *fused, bool counts) {
    rank_entries(pool, fused);
    Bodies order = dependency_order(pool, fused);
    for (int round = 0; round < (counts ? 1 : STATIC_ROUNDS); round++) {
        for (size_t i = 0; i < order.count; i++)
            if (order.items[i]->self)
                order.items[i]->self->is_static = order.items[i]->entry->is_static;
        for (size_t i = 0; i < order.count; i++)
            find_body_captures(order.items[i]);
    }
    for (size_t i = 0; i < order.count; i++)
        order.items[i]->shape = constructor_shape(order.items[i]);
    if (fused->fragment->is_block) {
        keep_walked_layout(fused->fragment, fused->bodies.items[BODY_ROOT]);
        fused->bodies.items[BODY_ROOT]->shape = SHAPE_NONE;
    }
    find_shared(pool, fused);
}
