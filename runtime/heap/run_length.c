/* Hides equal groups of arguments, and puts them back. */
#include "runtime/heap/run_length.h"

#include "runtime/heap/stack.h"

static ptrdiff_t run_length_group(const Storage *storage) {
    return storage->stressed ? STRESSED_RUN_LENGTH_GROUP : RUN_LENGTH_GROUP;
}

/* Gives the end of the words in their new place. */
static Word *move_words(Word *to, const Word *from, ptrdiff_t count) {
    if (to != from)
        memmove(to, from, (size_t)count * sizeof(Word));
    return to + count;
}

/* The top STACK_GAP words stay, so a function that has just been given its arguments keeps them. */
Word *run_length_encode(Storage *storage, Word *fresh) {
    const ptrdiff_t group = run_length_group(storage);
    Word *floor = floor_of(storage), *top = storage->registers.sp, *changed = top;
    Word *from = fresh - floor > 2 * group ? fresh - 2 * group : floor, *to = from;
    for (; storage->encodes_stack && top - from >= group + STACK_GAP; from += group) {
        bool has_frame = to == floor && frame_entry(floor) == FRAME_RUN_LENGTH;
        if ((!has_frame && to - floor < group) ||
            memcmp(to - group - (has_frame ? FRAME_SIZE : 0), from, word_bytes((Word)group)) != 0) {
            to = move_words(to, from, group);
            continue;
        }
        changed = to < changed ? to : changed;
        if (!has_frame)
            floor = to = push_frame(storage, to, FRAME_RUN_LENGTH, 0, 0);
        floor[FRAME_COPIES - FRAME_SIZE]++;
        storage->hidden_arguments += (Word)group;
    }
    storage->registers.sp = move_words(to, from, top - from);
    return changed;
}

Word *run_length_decode(Storage *storage, Word *sp) {
    const ptrdiff_t group = run_length_group(storage);
    Word *floor = floor_of(storage), *frame = floor - FRAME_SIZE;
    if (!frame[FRAME_COPIES]) {
        storage->registers.floor = frame[FRAME_FLOOR];
        return move_words(frame, floor, sp - floor);
    }
    frame[FRAME_COPIES]--;
    storage->hidden_arguments -= (Word)group;
    sp = move_words(floor + group, floor, sp - floor);
    move_words(floor, frame - group, group);
    return sp;
}
