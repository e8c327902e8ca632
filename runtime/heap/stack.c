/* The stack of arguments and frames: its growth, and the mark that spares the collector its depth.
 */
#include "runtime/heap/spaces.h"

#include "base/os/pages.h"

/* The bottom frame stands off the start, so that a mark at the start is never near the top. */
static bool open_stack(Storage *storage, size_t capacity) {
    Word *start = pages_map(NULL, word_bytes(capacity));
    if (!start)
        return false;
    storage->stack = (Stack){.start = start, .capacity = capacity, .mark = start};
    storage->registers.sp = push_frame(storage, start + STACK_GAP, FRAME_BOTTOM, 0, 0);
    return true;
}

static bool resize_stack(Storage *storage, size_t capacity) {
    Stack *stack = &storage->stack;
    Word before = (Word)stack->start, mark = (Word)(stack->mark - stack->start);
    Word top = (Word)(storage->registers.sp - stack->start);
    stack_reveal(storage);
    Word *start = pages_remap(stack->start, word_bytes(stack->capacity), word_bytes(capacity));
    if (!start) {
        stack_hide(storage, stack->start + mark);
        return false;
    }
    if (top > HUGE_WORDS / 2)
        pages_advise_huge(start, word_bytes(capacity));
    *stack = (Stack){.start = start, .capacity = capacity, .mark = start};
    storage->registers.sp = start + top;
    for (Word *link = &storage->registers.floor; *link;) {
        *link += (Word)start - before;
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    }
    stack_hide(storage, start + mark);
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
    heap_trim(storage, 0);
    return resize_stack(storage, heap_round(needed + needed / 32));
}

/* Puts the mark at the given place or, if that is inside a frame, under the frame. It takes time
 * for the frames above, and no floor may be hidden yet. */
void stack_hide(Storage *storage, Word *mark) {
    Stack *stack = &storage->stack;
    Word *link = &storage->registers.floor;
    while ((Word *)*link > mark) {
        Word *frame = (Word *)*link - FRAME_SIZE;
        if (frame[FRAME_ENTRY] == FRAME_BOTTOM)
            return;
        mark = frame < mark ? frame : mark;
        link = &frame[FRAME_FLOOR];
    }
    stack->hidden_floor = (Word *)*link;
    stack->mark = mark;
    *link = (Word)mark;
}

void stack_reveal(Storage *storage) {
    Stack *stack = &storage->stack;
    if (stack->mark == stack->start)
        return;
    Word *link = &storage->registers.floor;
    while ((Word *)*link != stack->mark)
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    *link = (Word)stack->hidden_floor;
    stack->mark = stack->start;
}

void stack_lower_mark(Storage *storage) {
    Stack *stack = &storage->stack;
    ptrdiff_t height = stack->mark - stack->start;
    stack_reveal(storage);
    if (height > STACK_CHUNK)
        stack_hide(storage, stack->start + height - STACK_CHUNK);
}

Word stack_arguments(const Storage *storage) {
    const Stack *stack = &storage->stack;
    Word count = 0;
    const Word *top = storage->registers.sp;
    for (const Word *floor = floor_of(storage); floor; floor = (Word *)top[FRAME_FLOOR]) {
        floor = floor == stack->mark ? stack->hidden_floor : floor;
        count += (Word)(top - floor);
        top = floor - FRAME_SIZE;
    }
    return count;
}
