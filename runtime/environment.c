/* The global environment: what becomes of an entry once it has been used.
 *
 * A thunk is an entry whose code has work to do before its weak head normal form. It is memoized
 * by pushing a frame with the counters. The value that meets the frame is stored in the entry
 * with the difference of the counters, and each later use adds that cost.
 *
 * Memoizing or not never changes a count, so it is decided by trial. Each code starts with some
 * credit, and spends one for each thunk that it memoizes. One that runs out only marks its thunks
 * as spent. As soon as a thunk is used for a second time, in either state, its code memoizes for
 * good.
 */
#include "runtime/machine.h"

enum { FIRST_CREDIT = 1 << 17, STRESSED_CREDIT = 2, FOLDED_ARGUMENTS = 8 };

static const Word endless_credit = (Word)1 << 62;

APART LABEL(lamc_collect) {
    LEAVE(EVENT_COLLECT);
}

static APART LABEL(evaluated_near_overflow) {
    machine_note_counts(machine_of(heap), m, e);
    m += heap[self + 1];
    e += heap[self + 2];
    machine_note_counts(machine_of(heap), m, e);
    self = heap[self] >> HEADER_SHIFT;
    ENTER_SELF;
}

/* A cost has been counted before, so it is no larger than its counter. */
static LABEL(evaluated) {
    if (RARELY((m | e) > machine_of(heap)->registers.calm))
        GO(evaluated_near_overflow);
    m += heap[self + 1];
    e += heap[self + 2];
    self = heap[self] >> HEADER_SHIFT;
    ENTER_SELF;
}

static LABEL(evaluated_first_reuse) {
    Word info = heap[self] & HEADER_MASK;
    info_at(heap, info - INFO_EVALUATED)->credit = endless_credit;
    info_at(heap, info)->label = evaluated;
    info_at(heap, info)->shape = SHAPE_EVALUATED;
    GO(evaluated);
}

static LABEL(spent_reuse) {
    heap[self] -= INFO_SPENT;
    info_of(heap, self)->credit = endless_credit;
    ENTER_SELF;
}

/* Stores the value in the entry of the top frame, and pops the frame. Gives the new hp. */
static inline Word memoize(Word *heap, Word hp, const Word *frame, Word value, Word m, Word e) {
    Machine *machine = machine_of(heap);
    Word thunk = frame[FRAME_ENTRY];
    heap[thunk] |= value << HEADER_SHIFT;
    if (machine->counting) {
        heap[thunk + 1] = m - frame[FRAME_M];
        heap[thunk + 2] = e - frame[FRAME_E];
    }
    machine->registers.floor = frame[FRAME_FLOOR];
    if (RARELY(thunk >= machine->spaces.old.start)) {
        remember(machine, thunk);
        hp++;
    }
    return hp;
}

/* An application that is a value: the function, then its arguments as they lie on the stack. */
static Word store_application(Word *heap, Word hp, Word infos, Word function, const Word *arguments,
                              Word count) {
    heap[hp] = infos + count * INFO_SIZE;
    heap[hp + 1] = function;
    for (Word i = 0; i < count; i++)
        heap[hp + 2 + i] = arguments[i];
    return hp + 2 + count;
}

static LABEL(unfold_application) {
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    Word count = info_of(heap, self)->arity;
    for (Word i = 0; i < count; i++)
        *sp++ = heap[self + 2 + i];
    hp += MAX_ARITY / STACK_PER_WORD;
    self = heap[self + 1];
    ENTER_SELF;
}

/* The function has too few arguments, or is a knot whose chain must not be lost. */
static APART LABEL(memoize_partial) {
    Word *floor = floor_of(machine_of(heap)), *frame = floor - FRAME_SIZE;
    Word count = (Word)(sp - floor), value = hp;
    hp = store_application(heap, hp, INFO_PARTIAL, self, floor, count);
    hp = memoize(heap, hp, frame, value, m, e);
    for (sp = frame; count--; sp++)
        sp[0] = sp[FRAME_SIZE];
    ENTER_SELF;
}

LABEL(lamc_underflow) {
    Word *floor = floor_of(machine_of(heap));
    if (RARELY(floor == machine_of(heap)->stack.mark))
        GO(stack_dig);
    if (frame_entry(floor) < FRAME_TAGS)
        GO(backtrack_abstraction);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (sp != floor || self > ADDRESS_MASK)
        GO(memoize_partial);
    sp -= FRAME_SIZE;
    hp = memoize(heap, hp, sp, self, m, e);
    ENTER_SELF;
}

/* Self is neutral and the top frame waits for a value. The arguments stay folded into self from
 * one such frame to the next, or a long spine would be copied at each. */
APART LABEL(environment_fold) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (sp - machine->stack.mark < FOLDED_ARGUMENTS)
        GO(stack_dig);
    Word count = (Word)(sp - true_floor(machine));
    if (count) {
        count = count < FOLDED_ARGUMENTS ? count : FOLDED_ARGUMENTS;
        Word function = self;
        sp -= count;
        self = hp;
        hp = store_application(heap, hp, INFO_NEUTRAL, function, sp, count);
    } else {
        sp -= FRAME_SIZE;
        hp = memoize(heap, hp, sp, self, m, e);
    }
    ENTER_SELF;
}

static LABEL(neutral_application) {
    if (frame_entry(true_floor(machine_of(heap))) >= FRAME_TAGS)
        GO(environment_fold);
    GO(unfold_application);
}

static Info evaluated_info(Word *heap, Label *label, Word shape) {
    return (Info){.label = label,
                  .shape = shape,
                  .kind = KIND_EVALUATED,
                  .size = machine_of(heap)->link ? EVALUATED_SIZE : 1};
}

void environment_install(Word *heap) {
    *info_at(heap, INFO_MEMO) = evaluated_info(heap, evaluated, SHAPE_EVALUATED);
    for (uint8_t count = 0; count < MAX_ARITY; count++) {
        Info info = builtin_info(unfold_application, 2u + count, 1u + count);
        info.arity = count;
        *info_at(heap, INFO_PARTIAL + (Word)count * INFO_SIZE) = info;
        info.label = neutral_application;
        *info_at(heap, INFO_NEUTRAL + (Word)count * INFO_SIZE) = info;
    }
}

void environment_install_thunk(Word *heap, Word address) {
    Info *fresh = info_at(heap, address), *spent = info_at(heap, address + INFO_SPENT);
    *spent = builtin_info(spent_reuse, fresh->size, fresh->references);
    *info_at(heap, address + INFO_EVALUATED) =
        evaluated_info(heap, evaluated_first_reuse, SHAPE_NONE);
    fresh->credit = machine_of(heap)->stressed ? STRESSED_CREDIT : FIRST_CREDIT;
}
