/* Grows and shrinks the stack, and moves its watermark. */
#include "runtime/heap/stack.h"

#include "base/os/pages.h"

/* The bottom frame is put above a gap, so that a watermark at the start is never near the top. */
static bool open_stack(Storage *storage, size_t capacity) {
    Word *start = pages_map(NULL, word_bytes(capacity));
    if (!start)
        return false;
    storage->stack = (Stack){.start = start, .capacity = capacity, .watermark = start};
    storage->registers.sp = push_frame(storage, start + STACK_GAP, FRAME_BOTTOM, 0, 0);
    return true;
}

static bool resize_stack(Storage *storage, size_t capacity) {
    Stack *stack = &storage->stack;
    Word before = (Word)stack->start, mark = (Word)(stack->watermark - stack->start);
    Word top = (Word)(storage->registers.sp - stack->start);
    stack_clear_watermark(storage);
    Word *start = pages_remap(stack->start, word_bytes(stack->capacity), word_bytes(capacity));
    if (!start) {
        stack_set_watermark(storage, stack->start + mark);
        return false;
    }
    if (top > HUGE_WORDS / 2)
        pages_advise_huge(start, word_bytes(capacity));
    *stack = (Stack){.start = start, .capacity = capacity, .watermark = start};
    storage->registers.sp = start + top;
    for (Word *link = &storage->registers.floor; *link;) {
        *link += (Word)start - before;
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    }
    stack_set_watermark(storage, start + mark);
    return true;
}

bool stack_reserve(Storage *storage, size_t words) {
    Stack *stack = &storage->stack;
    size_t needed = words + (stack->start ? (size_t)(storage->registers.sp - stack->start) : 0);
    size_t capacity = heap_round(needed + needed / 2);
    if (!stack->start)
        return open_stack(storage, capacity);
    bool wasteful = capacity < stack->capacity / 2 && !heap_fits(storage, 4 * stack->capacity);
    bool suits = needed <= stack->capacity && !wasteful;
    if (suits || resize_stack(storage, capacity))
        return true;
    /* Addresses are short, as under `ulimit -v`. */
    heap_unmap_old(storage, 0);
    return resize_stack(storage, heap_round(needed + needed / 32));
}

void stack_set_watermark(Storage *storage, Word *mark) {
    Stack *stack = &storage->stack;
    Word *link = &storage->registers.floor;
    while ((Word *)*link > mark) {
        Word *frame = (Word *)*link - FRAME_SIZE;
        if (frame[FRAME_ENTRY] == FRAME_BOTTOM)
            return;
        mark = frame < mark ? frame : mark;
        link = &frame[FRAME_FLOOR];
    }
    stack->real_floor = (Word *)*link;
    stack->watermark = mark;
    *link = (Word)mark;
}

void stack_clear_watermark(Storage *storage) {
    Stack *stack = &storage->stack;
    if (stack->watermark == stack->start)
        return;
    Word *link = &storage->registers.floor;
    while ((Word *)*link != stack->watermark)
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    *link = (Word)stack->real_floor;
    stack->watermark = stack->start;
}

void stack_lower_watermark(Storage *storage) {
    Stack *stack = &storage->stack;
    ptrdiff_t height = stack->watermark - stack->start;
    stack_clear_watermark(storage);
    if (height > STACK_CHUNK)
        stack_set_watermark(storage, stack->start + height - STACK_CHUNK);
}

Word stack_arguments(const Storage *storage) {
    const Stack *stack = &storage->stack;
    Word count = storage->hidden_arguments;
    const Word *top = storage->registers.sp;
    for (const Word *floor = floor_of(storage); floor; floor = (Word *)top[FRAME_FLOOR]) {
        floor = floor == stack->watermark ? stack->real_floor : floor;
        count += (Word)(top - floor);
        top = floor - FRAME_SIZE;
    }
    return count;
}
