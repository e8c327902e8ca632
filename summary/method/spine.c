/* Makes bundles, and takes them apart; spine.h explains them. */
#include "summary/method/spine.h"

enum { SHORTEST_BUNDLE = 6 };

const Spine *spine_with(ThunkHeap *heap, const Spine *earlier, Thunk *argument) {
    Spine *spine = workspace_alloc(&heap->space, sizeof *spine);
    *spine = (Spine){earlier, argument};
    return spine;
}

static Number argument_count(ThunkHeap *heap, const Spine *spine) {
    Number count = 0;
    for (; spine; spine = spine->earlier)
        count = number_add(&heap->space, count,
                           spine->argument->kind == THUNK_BUNDLE ? spine->argument->m : 1);
    return count;
}

Thunk *spine_bundle(ThunkHeap *heap, const Spine *spine, Substitution *substitution) {
    size_t length = 0;
    for (const Spine *rest = spine; rest; rest = rest->earlier, length++)
        if (substitution_for(heap, substitution, rest->argument))
            return NULL;
    heap->space.steps += length;
    if (length < SHORTEST_BUNDLE)
        return NULL;
    Thunk *bundle = workspace_alloc(&heap->space, sizeof *bundle);
    *bundle = (Thunk){.kind = THUNK_BUNDLE, .arguments = spine, .m = argument_count(heap, spine)};
    for (; spine; spine = spine->earlier)
        set_union_add(&heap->space, &heap->gathered, spine->argument->holes);
    bundle->holes = set_union_end(&heap->space, &heap->gathered);
    return bundle;
}

static void push_spine(ThunkHeap *heap, const Spine *spine) {
    for (; spine; spine = spine->earlier)
        POOL_PUSH(&heap->space.pool, heap->layers, spine->argument);
}

static const Spine *flatten(ThunkHeap *heap, const Spine *spine) {
    if (argument_count(heap, spine) > heap->space.pool.budget.cap / sizeof(Spine))
        pool_exhausted(&heap->space.pool);
    const Spine *flat = NULL;
    push_spine(heap, spine);
    while (heap->layers.count) {
        Thunk *argument = ARRAY_POP(heap->layers);
        if (argument->kind == THUNK_BUNDLE)
            push_spine(heap, argument->arguments);
        else
            flat = spine_with(heap, flat, argument);
    }
    return flat;
}

const Spine *spine_unbundled(ThunkHeap *heap, const Spine *spine, Substitution *substitution) {
    for (const Spine *rest = spine; rest; rest = rest->earlier)
        if (rest->argument->kind == THUNK_BUNDLE &&
            substitution_for(heap, substitution, rest->argument))
            return flatten(heap, spine);
    return spine;
}

const Spine *spine_flat(ThunkHeap *heap, const Spine *spine) {
    for (const Spine *rest = spine; rest; rest = rest->earlier)
        if (rest->argument->kind == THUNK_BUNDLE)
            return flatten(heap, spine);
    return spine;
}
