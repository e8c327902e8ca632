/* Going under abstractions, and backtracking.
 *
 * To go under \x.t, the machine gives it a new open variable as its argument. When an open variable
 * comes to the head, it is written out, and its arguments are normalized in turn.
 *
 * The normal form is written as it is found and never built. So the frame holds only what is still
 * to do: the arguments that a head has left, and how many abstractions and applications were open
 * at that head. A last argument leaves no frame, so f (f (f x)) needs none. The c4 and c5
 * transitions that close it are counted all at once, from those numbers, when a frame resumes.
 */
#include "runtime/backtrack.h"

#include "runtime/environment.h"
#include "runtime/heap/stack.h"

enum { OPEN_SIZE = 2 };

static const char *binder_name(Machine *machine, Word function, Word binder) {
    Word *heap = heap_of(&machine->storage);
    const Info *info = info_of(heap, function);
    if (info->kind == KIND_BUILTIN)
        return "x";
    if (info->kind != KIND_TABLE)
        return machine->binders.items[info->binders + binder];
    TableCode code = machine->hooks->find_code(machine, function);
    return code.table->names[code_link(code.table, code.position + (Position)binder)];
}

static Word function_arity(Machine *machine, Word function) {
    const Info *info = info_of(heap_of(&machine->storage), function);
    return info->kind == KIND_TABLE ? machine->hooks->find_code(machine, function).arity
                                    : info->arity;
}

/* c2:  F, λx.t, ε, ▼  →  x:F, t, ε, ▼
 * Each binder without an argument gets an open variable as one, under those that are there. */
NOINLINE LABEL(backtrack_abstraction) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (pieces_buffer_lacks(machine, MAX_ARITY))
        LEAVE(EVENT_FULL);
    Word *floor = floor_of(&machine->storage);
    Word arity = function_arity(machine, self), present = (Word)(sp - floor);
    for (Word i = 0; i < present; i++)
        floor[arity - 1 - i] = floor[present - 1 - i];
    for (Word binder = present; binder < arity; binder++, hp += OPEN_SIZE) {
        heap[hp] = INFO_OPEN;
        heap[hp + 1] = machine->counts.c2++ - machine->counts.c4;
        floor[arity - 1 - binder] = hp;
        if (machine->piece)
            *machine->piece++ =
                (Piece){.kind = PIECE_ABSTRACTION, .name = binder_name(machine, self, binder)};
    }
    sp = floor + arity;
    ENTER_SELF;
}

/* c4:  x:F, t, ε, ▲  →  F, λx.t, ε, ▲
 * c5:  (t,π):F, u, ε, ▲  →  F, t u, π, ▲
 * As many as there are, and then the c6 of the frame's next argument. */
NOINLINE LABEL(backtrack_resume) {
    Machine *machine = machine_of(heap);
    Word *frame = sp - FRAME_SIZE;
    Word depth = frame[FRAME_DEPTH], nesting = frame[FRAME_NESTING], below = frame[FRAME_FLOOR];
    machine->counts.c4 = machine->counts.c2 - depth;
    machine->counts.c5 = machine->counts.c6 - nesting;
    if (RARELY(frame[FRAME_ENTRY] == FRAME_BOTTOM))
        LEAVE(EVENT_DONE);
    machine->counts.c6++;
    self = frame[-1];
    sp = frame - 1;
    machine->storage.registers.floor = below;
    if ((Word)sp != below)
        sp = push_frame(&machine->storage, sp, FRAME_ARGUMENTS, depth, nesting);
    e += self >> CHAIN_SHIFT;
    self &= ADDRESS_MASK;
    ENTER_SELF;
}

/* c6:  F, t, u:π, ▲  →  (t,π):F, u, ε, ▼ */
static inline LABEL(backtrack_first_argument) {
    Machine *machine = machine_of(heap);
    Counts *counts = &machine->counts;
    self = *--sp;
    if (sp != floor_of(&machine->storage))
        sp = push_frame(&machine->storage, sp, FRAME_ARGUMENTS, counts->c2 - counts->c4,
                        counts->c6 - counts->c5);
    counts->c6++;
    hp++;
    e += self >> CHAIN_SHIFT;
    self &= ADDRESS_MASK;
    ENTER_SELF;
}

/* The entry holds the variable's level or the constant's name, which share a field of the piece. */
static NOINLINE LABEL(backtrack_write_head) {
    Machine *machine = machine_of(heap);
    if (RARELY(machine->piece == machine->pieces_end))
        LEAVE(EVENT_FULL);
    Word arity = (Word)(sp - true_floor(&machine->storage));
    *machine->piece++ = (Piece){.kind = heap[self] == INFO_OPEN ? PIECE_VARIABLE : PIECE_CONSTANT,
                                .level = heap[self + 1],
                                .arity = (uint32_t)arity};
    if (!arity)
        GO(backtrack_resume);
    GO(backtrack_first_argument);
}

/* c3:  F, x, π, ▼  →  F, x, π, ▲ */
LABEL(lamc_backtrack) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (RARELY(near_watermark(machine, sp)))
        GO(backtrack_lower_watermark);
    Word *floor = true_floor(&machine->storage);
    if (RARELY(frame_entry(floor) >= FRAME_TAGS))
        GO(environment_fold);
    if (machine->piece)
        GO(backtrack_write_head);
    if (sp == floor)
        GO(backtrack_resume);
    GO(backtrack_first_argument);
}

static Word write_repetitions(Machine *machine, const Word *entry, Word count) {
    Word room = (Word)(machine->pieces_end - machine->piece);
    count = count < room ? count : room;
    const Piece head = {.kind = PIECE_VARIABLE, .level = entry[REPEAT_LEVEL], .arity = 1};
    /* As a structure it would be stored a member at a time. */
    uint8_t __attribute__((vector_size(sizeof head))) bytes;
    memcpy(&bytes, &head, sizeof head);
    Piece *first = machine->piece;
    machine->piece += count;
    for (Word i = 0; i < count; i++)
        memcpy(first + i, &bytes, sizeof head);
    return count;
}

/* In f (f (... x)) each f is a c3 and a c6 that leave no frame. */
static LABEL(backtrack_repeat) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    const Word *entry = heap + self;
    Word count = entry[0] >> HEADER_SHIFT;
    Word done = machine->piece ? write_repetitions(machine, entry, count) : count;
    machine->counts.c6 += done;
    e += done * (entry[REPEAT_CHAIN] >> CHAIN_SHIFT);
    hp += 1 + done / LINKS_PER_WORD;
    if (RARELY(done < count)) {
        memcpy(heap + hp, entry, REPEAT_SIZE * sizeof(Word));
        heap[hp] -= done << HEADER_SHIFT;
        self = hp;
        hp += REPEAT_SIZE;
        LEAVE(EVENT_FULL);
    }
    m += entry[REPEAT_COST] & HEADER_MASK;
    e += (entry[REPEAT_COST] >> HEADER_SHIFT) + (entry[REPEAT_END] >> CHAIN_SHIFT);
    self = entry[REPEAT_END] & ADDRESS_MASK;
    ENTER_SELF;
}

void backtrack_install(Word *heap) {
    *info_at(heap, INFO_OPEN) = builtin_info(lamc_backtrack, OPEN_SIZE, 0);
    info_at(heap, INFO_OPEN)->shape = SHAPE_OPEN;
    *info_at(heap, INFO_REPEAT) = builtin_info(backtrack_repeat, REPEAT_SIZE, REPEAT_END);
    *info_at(heap, INFO_CONSTANT) = builtin_info(lamc_backtrack, OPEN_SIZE, 0);
}

/* Unwinding a deep stack need not allocate. Advancing hp here brings it to the collector in time.
 */
LABEL(backtrack_lower_watermark) {
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    stack_lower_watermark(storage_of(heap));
    hp += STACK_CHUNK / STACK_PER_WORD;
    ENTER_SELF;
}
