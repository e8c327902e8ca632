/* Checks the collector's invariants after each collection of a stressed machine. A broken one is
 * a bug, so it aborts. */
#include "runtime/heap/spaces.h"

#include <inttypes.h>
#include <stdio.h>

static void require_of_heap(bool holds, const char *what, Word address) {
    if (holds)
        return;
    fprintf(stderr, "lamc: the heap is broken: %s (address %" PRIu64 ")\n", what, address);
    abort();
}

/* A memoized entry shrinks in place, so the spaces cannot be walked; the live entries are traced.
 */
typedef struct {
    Storage *storage;
    ARRAY(bool) seen; /* the survivors, then the old space */
    ARRAY(Word) unchecked;
} Audit;

/* Gives whether the reference is to a young entry. */
static bool verify_reference(Audit *audit, Word reference) {
    const Spaces *spaces = &audit->storage->spaces;
    Word *heap = heap_of(audit->storage), address = reference & ADDRESS_MASK;
    if (!address)
        return false;
    bool young = span_has(spaces->survivors, address), old = span_has(spaces->old, address);
    require_of_heap(young || old || span_has((Span){PROGRAM_BASE, spaces->statics_end}, address),
                    "a reference leads outside the live spaces", address);
    Word info = heap[address] & HEADER_MASK;
    require_of_heap(span_has((Span){INFO_OPEN, spaces->statics_end}, info) &&
                        info_at(heap, info)->size,
                    "an entry has no info", address);
    Word index =
        young ? address - spaces->survivors.start
              : address - spaces->old.start + spaces->survivors.end - spaces->survivors.start;
    /* Without memory for the check, less is checked. */
    if ((young || old) && ARRAY_EXTEND(audit->seen, index + 1) && audit->seen.items &&
        !audit->seen.items[index])
        audit->seen.items[index] = ARRAY_PUSH(audit->unchecked, address);
    return young;
}

static bool is_remembered(const Spaces *spaces, Word address) {
    for (size_t i = 0; i < spaces->remembered.count; i++)
        if (spaces->remembered.items[i] == address)
            return true;
    return false;
}

static void verify_entry(Audit *audit, Word address) {
    const Spaces *spaces = &audit->storage->spaces;
    Word *heap = heap_of(audit->storage);
    const Info *info = info_of(heap, address);
    bool young =
        info->kind == KIND_EVALUATED && verify_reference(audit, heap[address] >> HEADER_SHIFT);
    for (Word i = 1; i <= info->references; i++)
        young |= verify_reference(audit, heap[address + i]);
    require_of_heap(!young || address < spaces->old.start || is_remembered(spaces, address),
                    "an old entry refers to a young one and is not remembered", address);
}

static void verify_slot(Audit *audit, const Word *slot) {
    require_of_heap(!verify_reference(audit, *slot) || slot >= audit->storage->stack.mark,
                    "the stack refers to a young entry under its mark", *slot & ADDRESS_MASK);
}

static void verify_stack(Audit *audit) {
    Storage *storage = audit->storage;
    const Stack *stack = &storage->stack;
    const Word *top = storage->registers.sp;
    for (const Word *floor = floor_of(storage); floor; floor = (Word *)top[FRAME_FLOOR]) {
        floor = floor == stack->mark ? stack->hidden_floor : floor;
        require_of_heap(stack->start < floor && floor <= top, "the frames are out of order", 0);
        for (const Word *slot = floor; slot < top; slot++)
            verify_slot(audit, slot);
        top = floor - FRAME_SIZE;
        Word thunk = top[FRAME_ENTRY];
        if (thunk < FRAME_TAGS)
            continue;
        verify_slot(audit, &top[FRAME_ENTRY]);
        require_of_heap(info_of(heap_of(storage), thunk)->kind == KIND_EVALUATED &&
                            !(heap_of(storage)[thunk] >> HEADER_SHIFT),
                        "a frame's thunk is not waiting for its value", thunk);
    }
}

void verify_heap(Storage *storage) {
    Audit audit = {.storage = storage};
    verify_reference(&audit, storage->registers.self);
    verify_stack(&audit);
    while (audit.unchecked.count)
        verify_entry(&audit, ARRAY_POP(audit.unchecked));
    ARRAY_FREE(audit.seen);
    ARRAY_FREE(audit.unchecked);
}
