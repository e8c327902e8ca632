/* Makes thunks and their copies; thunk.h explains them. Nothing here evaluates. */
#include "summary/method/thunk.h"

void thunk_heap_start(ThunkHeap *heap, const CodeTable *table) {
    Workspace *space = &heap->space;
    heap->table = *table;
    heap->free_variables = workspace_alloc(space, table->size * sizeof(Set *));
    heap->bound = workspace_alloc(space, table->size * sizeof(Thunk *));
    heap->constants = workspace_alloc(space, table->name_count * sizeof(Thunk *));
    heap->scan =
        (FreeVariableScan){.table = &heap->table, table->size, UINT32_MAX, &space->pool.budget};
    heap->hole_count = table->name_count;
}

void thunk_heap_end(ThunkHeap *heap) {
    ARRAY_FREE(heap->copies);
    ARRAY_FREE(heap->scan.stack);
}

/* A position shares the set of a child where the two are equal. One of them always includes the
 * other, so comparing their sizes is enough. */
bool thunk_heap_scan(ThunkHeap *heap) {
    FreeVariableScan *scan = &heap->scan;
    if (!free_variables_step(scan))
        pool_exhausted(&heap->space.pool);
    SortedSet found = free_variables_current(scan);
    Position at = scan->position;
    CodeKind kind = code_kind(&heap->table, at);
    const Set **sets = heap->free_variables, *child = NULL;
    if (kind == CODE_ABSTRACTION || kind == CODE_APPLICATION)
        child = sets[at + 1];
    if (kind == CODE_APPLICATION && set_count(child) != found.count)
        child = sets[code_link(&heap->table, at)];
    sets[at] = set_count(child) == found.count ? child : set_copy(&heap->space, found);
    heap->space.steps += found.count / 16;
    if (at == 0)
        BUDGET_FREE(scan->budget, scan->stack);
    return at > 0;
}

static Thunk *hole_new(ThunkHeap *heap, uint32_t number) {
    Thunk *hole = workspace_alloc(&heap->space, sizeof *hole);
    hole->kind = THUNK_HOLE;
    hole->hole = number;
    hole->head = hole;
    return hole;
}

static Thunk *hole_fresh(ThunkHeap *heap) {
    if (heap->hole_count == UINT32_MAX)
        pool_exhausted(&heap->space.pool);
    Thunk *hole = hole_new(heap, heap->hole_count++);
    hole->holes = set_with(&heap->space, NULL, hole->hole);
    return hole;
}

Thunk *thunk_of_variable(ThunkHeap *heap, Position position) {
    uint32_t link = code_link(&heap->table, position);
    if (code_kind(&heap->table, position) == CODE_VARIABLE)
        return heap->bound[link];
    if (!heap->constants[link])
        heap->constants[link] = hole_new(heap, link);
    return heap->constants[link];
}

static Thunk *thunk_new(ThunkHeap *heap, ThunkKind kind, Position position) {
    Thunk *thunk = workspace_alloc(&heap->space, sizeof *thunk);
    thunk->kind = (uint8_t)kind;
    thunk->position = position;
    if (code_kind(&heap->table, position) == CODE_ABSTRACTION)
        thunk->head = thunk;
    return thunk;
}

Thunk *thunk_capture(ThunkHeap *heap, Position position) {
    const Set *variables = heap->free_variables[position];
    Thunk *thunk = thunk_new(heap, THUNK_CODE, position);
    thunk->renaming = workspace_alloc(&heap->space, set_count(variables) * sizeof(Thunk *));
    for (uint32_t i = 0; i < set_count(variables); i++) {
        thunk->renaming[i] = heap->bound[variables->items[i]];
        set_union_add(&heap->space, &heap->gathered, thunk->renaming[i]->holes);
    }
    thunk->holes = set_union_end(&heap->space, &heap->gathered);
    return thunk;
}

Substitution *substitution_new(ThunkHeap *heap, const Thunk *hole, Thunk *argument,
                               Substitution *rest) {
    Substitution *substitution = workspace_alloc(&heap->space, sizeof *substitution);
    *substitution = (Substitution){rest, argument, hole->hole, false};
    return substitution;
}

Substitution *substitution_for(ThunkHeap *heap, Substitution *substitution, const Thunk *thunk) {
    if (!thunk->holes)
        return NULL;
    for (; substitution && !set_has(thunk->holes, substitution->hole); heap->space.steps++)
        substitution = substitution->rest;
    return substitution;
}

Substitution *substitution_of(Substitution *substitution, uint32_t hole) {
    while (substitution && substitution->hole != hole)
        substitution = substitution->rest;
    return substitution;
}

/* The slot that holds the copy or call, or else the empty one where it belongs. The key is the
 * substitution of a copy, or the spine of a call. */
static Thunk **copy_slot(const ThunkHeap *heap, const Thunk *inner, const void *key) {
    static const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    size_t at = (size_t)(((uintptr_t)inner * odd + (uintptr_t)key) * odd >> 32);
    for (;; at++) {
        Thunk **slot = &heap->copies.items[at & (heap->copies.count - 1)];
        if (!*slot || ((*slot)->inner == inner && (*slot)->substitution == key))
            return slot;
    }
}

static void grow_copies(ThunkHeap *heap) {
    Budget *budget = &heap->space.pool.budget;
    CopyTable old = heap->copies, grown = {0};
    size_t size = old.count ? 2 * old.count : 256;
    if (!BUDGET_EXTEND(budget, grown, size) || !grown.items)
        pool_exhausted(&heap->space.pool);
    heap->copies = grown;
    for (size_t i = 0; i < old.count; i++)
        if (old.items[i])
            *copy_slot(heap, old.items[i]->inner, old.items[i]->substitution) = old.items[i];
    BUDGET_FREE(budget, old);
}

/* As copy_slot, but counts an empty slot as taken, so the caller must fill it. */
static Thunk **claim_slot(ThunkHeap *heap, const Thunk *inner, const void *key) {
    if (heap->copy_count >= heap->copies.count / 2)
        grow_copies(heap);
    Thunk **slot = copy_slot(heap, inner, key);
    heap->copy_count += !*slot;
    return slot;
}

Thunk *thunk_call(ThunkHeap *heap, Thunk *abstraction, const Thunk *bundle) {
    Thunk **slot = claim_slot(heap, abstraction, bundle->arguments);
    if (!*slot) {
        *slot = workspace_alloc(&heap->space, sizeof(Thunk));
        **slot = (Thunk){.kind = THUNK_CALL, .inner = abstraction, .arguments = bundle->arguments};
    }
    return *slot;
}

static const Set *holes_under(ThunkHeap *heap, const Set *holes, const Substitution *substitution) {
    Workspace *space = &heap->space;
    SortedSet replaced = {0};
    heap->replaced.count = 0;
    while (substitution && replaced.count < holes->count) {
        for (; substitution && heap->replaced.count < holes->count;
             substitution = substitution->rest, space->steps++)
            if (set_has(holes, substitution->hole)) {
                POOL_PUSH(&space->pool, heap->replaced, substitution->hole);
                set_union_add(space, &heap->gathered, substitution->argument->holes);
            }
        /* Two parts may have the same hole, and then there is more to look for. */
        replaced = sorted_set_make(heap->replaced.items, (uint32_t)heap->replaced.count);
        heap->replaced.count = replaced.count;
    }
    set_union_add(space, &heap->gathered, set_without(space, holes, replaced));
    return set_union_end(space, &heap->gathered);
}

Thunk *thunk_under(ThunkHeap *heap, Thunk *thunk, Substitution *substitution) {
    substitution = substitution_for(heap, substitution, thunk);
    if (!substitution)
        return thunk;
    if (thunk->kind == THUNK_HOLE)
        return substitution->argument;
    Thunk **slot = claim_slot(heap, thunk, substitution);
    if (!*slot) {
        Thunk *copy = thunk_new(heap, THUNK_COPY, thunk->position);
        copy->inner = thunk;
        copy->substitution = substitution;
        copy->holes = holes_under(heap, thunk->holes, substitution);
        *slot = copy;
    }
    return *slot;
}

/* A copy of a copy of ... a code gets its renaming from the innermost layer outwards. */
void thunk_load(ThunkHeap *heap, Thunk *thunk, Substitution *substitution) {
    const Set *variables = heap->free_variables[thunk->position];
    size_t floor = heap->layers.count;
    Thunk *layer = thunk;
    for (; layer->inner && !layer->renaming; layer = layer->inner)
        POOL_PUSH(&heap->space.pool, heap->layers, layer);
    Thunk **renaming = layer->renaming;
    while (heap->layers.count > floor) {
        Thunk *copy = ARRAY_POP(heap->layers);
        copy->renaming = workspace_alloc(&heap->space, set_count(variables) * sizeof(Thunk *));
        for (uint32_t i = 0; i < set_count(variables); i++)
            copy->renaming[i] = thunk_under(heap, renaming[i], copy->substitution);
        renaming = copy->renaming;
    }
    for (uint32_t i = 0; i < set_count(variables); i++)
        heap->bound[variables->items[i]] = thunk_under(heap, renaming[i], substitution);
    heap->space.steps += set_count(variables) / 4;
}

/* The generic body of a copy is a copy of the inner abstraction's generic body, so that the two
 * share their work. Each layer gets a hole of its own. */
Thunk *thunk_body(ThunkHeap *heap, Thunk *abstraction) {
    for (Thunk *layer = abstraction; !layer->body; layer = layer->inner) {
        POOL_PUSH(&heap->space.pool, heap->layers, layer);
        if (!layer->inner)
            break;
    }
    while (heap->layers.count) {
        Thunk *layer = ARRAY_POP(heap->layers), *inner = layer->inner;
        layer->binder = hole_fresh(heap);
        if (inner) {
            layer->body = thunk_under(
                heap, inner->body,
                substitution_new(heap, inner->binder, layer->binder, layer->substitution));
        } else {
            thunk_load(heap, layer, NULL);
            heap->bound[layer->position] = layer->binder;
            layer->body = thunk_capture(heap, layer->position + 1);
        }
    }
    return abstraction->body;
}
