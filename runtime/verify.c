/* Checks the invariants that collector.c states. */
#include "runtime/verify.h"

#include "runtime/heap/run_length.h"

#include <inttypes.h>
#include <stdio.h>

static void require_of_heap(bool holds, const char *what, Word address) {
    if (holds)
        return;
    fprintf(stderr, "lamc: the heap is broken: %s (address %" PRIu64 ")\n", what, address);
    abort();
}

/* A memoized entry shrinks in place, so a space cannot be walked. The live entries are traced. */
typedef struct {
    Storage *storage;
    ARRAY(bool) seen; /* the survivors, then the old space */
    ARRAY(Word) unchecked;
} HeapCheck;

/* Gives whether the reference is to a young entry. */
static bool verify_reference(HeapCheck *check, Word reference) {
    const Spaces *spaces = &check->storage->spaces;
    Word *heap = heap_of(check->storage), address = reference & ADDRESS_MASK;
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
    if ((young || old) && ARRAY_EXTEND(check->seen, index + 1) && check->seen.items &&
        !check->seen.items[index])
        check->seen.items[index] = ARRAY_PUSH(check->unchecked, address);
    return young;
}

static bool is_remembered(const Spaces *spaces, Word address) {
    for (size_t i = 0; i < spaces->remembered.count; i++)
        if (spaces->remembered.items[i] == address)
            return true;
    return false;
}

static void verify_entry(HeapCheck *check, Word address) {
    const Spaces *spaces = &check->storage->spaces;
    Word *heap = heap_of(check->storage);
    const Info *info = info_of(heap, address);
    bool young =
        info->kind == KIND_EVALUATED && verify_reference(check, heap[address] >> HEADER_SHIFT);
    for (Word i = 1; i <= info->references; i++)
        young |= verify_reference(check, heap[address + i]);
    require_of_heap(!young || address < spaces->old.start || is_remembered(spaces, address),
                    "an old entry refers to a young one and is not remembered", address);
}

static void verify_slot(HeapCheck *check, const Word *slot) {
    require_of_heap(!verify_reference(check, *slot) || slot >= check->storage->stack.watermark,
                    "the stack refers to a young entry under its watermark", *slot & ADDRESS_MASK);
}

static void verify_stack(HeapCheck *check) {
    Storage *storage = check->storage;
    const Stack *stack = &storage->stack;
    const Word *top = storage->registers.sp;
    for (const Word *floor = floor_of(storage); floor; floor = (Word *)top[FRAME_FLOOR]) {
        floor = floor == stack->watermark ? stack->real_floor : floor;
        require_of_heap(stack->start < floor && floor <= top, "the frames are out of order", 0);
        for (const Word *slot = floor; slot < top; slot++)
            verify_slot(check, slot);
        top = floor - FRAME_SIZE;
        Word thunk = top[FRAME_ENTRY];
        if (thunk <= FRAME_RUN_LENGTH)
            continue;
        verify_slot(check, &top[FRAME_ENTRY]);
        require_of_heap(info_of(heap_of(storage), thunk)->kind == KIND_EVALUATED &&
                            !(heap_of(storage)[thunk] >> HEADER_SHIFT),
                        "a frame's thunk is not waiting for its value", thunk);
    }
}

void verify_heap(Storage *storage) {
    HeapCheck check = {.storage = storage};
    verify_reference(&check, storage->registers.self);
    verify_stack(&check);
    while (check.unchecked.count)
        verify_entry(&check, ARRAY_POP(check.unchecked));
    ARRAY_FREE(check.seen);
    ARRAY_FREE(check.unchecked);
}
