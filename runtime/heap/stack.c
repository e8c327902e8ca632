/* The stack of arguments and frames: its growth, and the mark that spares the collector its depth.
 */
#include "runtime/machine/machine.h"

enum { STACK_CHUNK = 256 };

/* The bottom frame stands off the start, so that a mark at the start is never near the top. */
static bool open_stack(Machine *machine, size_t capacity) {
    Word *start = heap_map(NULL, capacity);
    if (!start)
        return false;
    machine->stack = (Stack){.start = start, .capacity = capacity, .mark = start};
    machine->registers.sp = push_frame(machine, start + STACK_GAP, FRAME_BOTTOM, 0, 0);
    return true;
}

static bool resize_stack(Machine *machine, size_t capacity) {
    Stack *stack = &machine->stack;
    Word before = (Word)stack->start, mark = (Word)(stack->mark - stack->start);
    Word top = (Word)(machine->registers.sp - stack->start);
    stack_reveal(machine);
    Word *start = heap_remap(stack->start, stack->capacity, capacity);
    if (!start) {
        stack_hide(machine, stack->start + mark);
        return false;
    }
    *stack = (Stack){.start = start, .capacity = capacity, .mark = start};
    machine->registers.sp = start + top;
    for (Word *link = &machine->registers.floor; *link;) {
        *link += (Word)start - before;
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    }
    stack_hide(machine, start + mark);
    return true;
}

bool stack_reserve(Machine *machine, size_t words) {
    Stack *stack = &machine->stack;
    size_t needed = words + (stack->start ? (size_t)(machine->registers.sp - stack->start) : 0);
    size_t capacity = heap_round(needed + needed / 2);
    if (!stack->start)
        return open_stack(machine, capacity);
    bool wasteful = capacity < stack->capacity / 2 && !heap_fits(machine, 4 * stack->capacity);
    bool suits = needed <= stack->capacity && !wasteful;
    if (suits || resize_stack(machine, capacity))
        return true;
    /* Addresses are short, as under `ulimit -v`. */
    heap_trim(machine, 0);
    return resize_stack(machine, heap_round(needed + needed / 32));
}

/* Puts the mark at the given place or, if that is inside a frame, under the frame. It takes time
 * for the frames above, and no floor may be hidden yet. */
void stack_hide(Machine *machine, Word *mark) {
    Stack *stack = &machine->stack;
    Word *link = &machine->registers.floor;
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

void stack_reveal(Machine *machine) {
    Stack *stack = &machine->stack;
    if (stack->mark == stack->start)
        return;
    Word *link = &machine->registers.floor;
    while ((Word *)*link != stack->mark)
        link = (Word *)*link - FRAME_SIZE + FRAME_FLOOR;
    *link = (Word)stack->hidden_floor;
    stack->mark = stack->start;
}

void stack_lower_mark(Machine *machine) {
    Stack *stack = &machine->stack;
    ptrdiff_t height = stack->mark - stack->start;
    stack_reveal(machine);
    if (height > STACK_CHUNK)
        stack_hide(machine, stack->start + height - STACK_CHUNK);
}

/* Those of the current code and of all the frames. */
Word stack_arguments(const Machine *machine) {
    const Stack *stack = &machine->stack;
    Word count = 0;
    const Word *top = machine->registers.sp;
    for (const Word *floor = floor_of(machine); floor; floor = (Word *)top[FRAME_FLOOR]) {
        floor = floor == stack->mark ? stack->hidden_floor : floor;
        count += (Word)(top - floor);
        top = floor - FRAME_SIZE;
    }
    return count;
}

/* Unwinding a deep stack need not allocate, so it pays its toll here. */
LABEL(stack_dig) {
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    stack_lower_mark(machine_of(heap));
    hp += STACK_CHUNK / STACK_PER_WORD;
    ENTER_SELF;
}
