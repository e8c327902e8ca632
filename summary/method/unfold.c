/* A variable's piece needs the level of its binder. One level for each hole is enough, because a
 * generic body never leads back to its own abstraction: a hole is bound only once on the path to
 * any subterm. */
#include "summary/method/unfold.h"

#include "summary/method/spine.h"

void unfold_start(Unfolding *unfolding, Thunk *thunk) {
    POOL_PUSH(&unfolding->forcing->heap->space.pool, unfolding->pending, (UnfoldItem){thunk, 0});
}

static Piece open_abstraction(Unfolding *unfolding, Thunk *abstraction, uint64_t level) {
    ThunkHeap *heap = unfolding->forcing->heap;
    Thunk *body = thunk_body(heap, abstraction);
    while (unfolding->levels.count <= abstraction->binder->hole)
        POOL_PUSH(&heap->space.pool, unfolding->levels, 0);
    unfolding->levels.items[abstraction->binder->hole] = level;
    POOL_PUSH(&heap->space.pool, unfolding->pending, (UnfoldItem){body, level + 1});
    unfolding->tally.abstractions++;
    return (Piece){.kind = PIECE_ABSTRACTION,
                   .name = heap->table.names[code_link(&heap->table, abstraction->position)]};
}

static Piece open_spine(Unfolding *unfolding, Thunk *value, uint64_t level) {
    ThunkHeap *heap = unfolding->forcing->heap;
    uint32_t hole = value->head->hole, arity = 0;
    value->spine = spine_flat(heap, value->spine);
    for (const Spine *spine = value->spine; spine; spine = spine->earlier) {
        if (++arity == UINT32_MAX)
            pool_exhausted(&heap->space.pool);
        POOL_PUSH(&heap->space.pool, unfolding->pending, (UnfoldItem){spine->argument, level});
    }
    unfolding->tally.applications += arity;
    if (hole < heap->table.name_count)
        return (Piece){.kind = PIECE_CONSTANT, .name = heap->table.names[hole], .arity = arity};
    return (Piece){.kind = PIECE_VARIABLE, .level = unfolding->levels.items[hole], .arity = arity};
}

bool unfold_step(Unfolding *unfolding, Piece *piece) {
    Workspace *space = &unfolding->forcing->heap->space;
    UnfoldItem item = ARRAY_LAST(unfolding->pending);
    if (!force(unfolding->forcing, item.thunk))
        return false;
    unfolding->pending.count--;
    unfolding->tally.m = number_add(space, unfolding->tally.m, item.thunk->m);
    unfolding->tally.e = number_add(space, unfolding->tally.e, item.thunk->e);
    *piece = thunk_is_abstraction(item.thunk)
                 ? open_abstraction(unfolding, item.thunk->head, item.level)
                 : open_spine(unfolding, item.thunk, item.level);
    return true;
}
