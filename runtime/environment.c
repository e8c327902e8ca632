/* The global environment: what becomes of an entry once it has been used.
 *
 * The paper's machine evaluates an entry again at each use. In (\x.x x) u it evaluates u twice.
 * Here an entry with such work to do is a thunk, and is memoized, as in call-by-need. Entering it
 * pushes an update frame with the counters. The weak head normal form that meets this frame is
 * stored in the entry, with the difference of the counters. Each later use adds that cost, so the
 * counts are those of doing the work again.
 *
 * Memoizing takes time, and is wasted on a thunk that is used once. It never changes a count, so
 * each code finds out by trial whether it pays. A code starts by memoizing its thunks. If hundreds
 * of them have been neither used again nor kept alive, it stops, and only marks them as used. A
 * code that passes gets a second trial much later, in which only young thunks count, as a few early
 * ones may be all that it shares. As soon as a marked thunk is used again, its code memoizes for
 * good. So a code changes its mind at most twice, which bounds the repeated work.
 */
#include "runtime/environment.h"

#include "runtime/backtrack.h"
#include "runtime/heap/run_length.h"

enum {
    TRIAL_THUNKS = 256, /* that a code memoizes before its trial is decided */
    STRESSED_TRIAL_THUNKS = 2,
    RETRIAL_FACTOR = 128, /* the second trial comes after so many times TRIAL_THUNKS */
    KEPT_SHARE = 16,      /* a code passes if one in so many of its thunks outlives a collection */
    REVIEWS = 32,         /* codes that are looked at after each collection */
    FOLDED_ARGUMENTS = 8  /* the most in one entry of a neutral application */
};

enum { FIRST_TRIAL, BETWEEN_TRIALS, SECOND_TRIAL };

/* If the limit was only lowered, self is entered through its info after all. */
NOINLINE LABEL(lamc_collect) {
    Storage *storage = storage_of(heap);
    if (hp > storage->spaces.nursery_limit)
        LEAVE(EVENT_COLLECT);
    storage->registers.limit = storage->spaces.nursery_limit;
    ENTER_SELF;
}

/* Puts an application's arguments back on the stack. The usual numbers have labels of their own,
 * so that the stack's top does not wait for the count to be loaded. */
#define UNFOLDING(name, number)                                                                    \
    static LABEL(name) {                                                                           \
        if (HEAP_IS_FULL)                                                                          \
            GO(lamc_collect);                                                                      \
        for (Word i = 0, count = (number); i < count; i++)                                         \
            *sp++ = ((const volatile Word *)heap)[self + 2 + i];                                   \
        hp += MAX_ARITY / STACK_PER_WORD;                                                          \
        self = heap[self + 1];                                                                     \
        ENTER_SELF;                                                                                \
    }

UNFOLDING(unfold_one, 1)
UNFOLDING(unfold_two, 2)
UNFOLDING(unfold_three, 3)
UNFOLDING(unfold_application, info_of(heap, self)->arity)

/* A cost of two words may wrap a counter by itself, so the counters are noted on both sides. */
static LABEL(evaluated_costly) {
    machine_note_counts(machine_of(heap), m, e);
    m += heap[self + 1];
    e += heap[self + 2];
    machine_note_counts(machine_of(heap), m, e);
    self = heap[self] >> HEADER_SHIFT;
    ENTER_SELF;
}

static LABEL(evaluated) {
    m += heap[self + 1] & HEADER_MASK;
    e += heap[self + 1] >> HEADER_SHIFT;
    self = heap[self] >> HEADER_SHIFT;
    ENTER_SELF;
}

/* While a trial must see each reuse, a memoized info has no shape, so that labels enter it. With
 * its shape, they take its value by themselves. */
static void stop_detecting_reuse(Info *memoized) {
    memoized->label = evaluated;
    memoized->shape = SHAPE_EVALUATED;
}

static LABEL(evaluated_on_trial) {
    Word address = heap[self] & HEADER_MASK;
    Info *memoized = info_at(heap, address);
    if (memoized->stage == FIRST_TRIAL) {
        memoized->stage = BETWEEN_TRIALS;
        stop_detecting_reuse(memoized);
    } else if (self < storage_of(heap)->spaces.old.start) {
        info_at(heap, address - INFO_EVALUATED)->credit = ENDLESS_CREDIT;
        stop_detecting_reuse(memoized);
    }
    GO(evaluated);
}

static LABEL(reuse_used_thunk) {
    heap[self] -= INFO_USED;
    Info *fresh = info_of(heap, self);
    if (!fresh->credit && machine_of(heap)->hooks)
        machine_of(heap)->hooks->memoizing_resumed(machine_of(heap), heap[self]);
    fresh->credit = ENDLESS_CREDIT;
    ENTER_SELF;
}

/* Stores the value in the entry of the top frame, and pops the frame. Gives the new hp. */
ALWAYS_INLINE Word memoize(Word *heap, Word hp, const Word *frame, Word value, Word m, Word e) {
    Machine *machine = machine_of(heap);
    Word thunk = frame[FRAME_ENTRY];
    if (machine->storage.counting) {
        m -= frame[FRAME_M];
        e -= frame[FRAME_E];
        if (RARELY((m | e) > HEADER_MASK)) {
            heap[hp] = INFO_COSTLY | value << HEADER_SHIFT;
            heap[hp + 1] = m;
            heap[hp + 2] = e;
            value = hp;
            hp += COSTLY_SIZE;
            m = e = 0;
        }
        heap[thunk + 1] = m | e << HEADER_SHIFT;
    }
    heap[thunk] |= value << HEADER_SHIFT;
    machine->storage.registers.floor = frame[FRAME_FLOOR];
    if (RARELY(thunk >= machine->storage.spaces.old.start)) {
        heap_remember_quickly(&machine->storage, thunk);
        hp++;
    }
    return hp;
}

/* An application that is a value: the function, then its arguments as they lie on the stack. */
static Word store_application(Word *heap, Word hp, Word infos, Word function, const Word *arguments,
                              Word count) {
    heap[hp] = infos + count * INFO_SIZE;
    heap[hp + 1] = function;
    copy_words(heap + hp + 2, arguments, count);
    return hp + 2 + count;
}

/* The function has too few arguments, or is a knot whose chain must not be lost. */
static NOINLINE LABEL(memoize_partial) {
    Word *floor = floor_of(storage_of(heap)), *frame = floor - FRAME_SIZE;
    Word count = (Word)(sp - floor), value = hp;
    hp = store_application(heap, hp, INFO_PARTIAL, self, floor, count);
    hp = memoize(heap, hp, frame, value, m, e);
    copy_words(frame, floor, count);
    sp = frame + count;
    ENTER_SELF;
}

static NOINLINE LABEL(restore_hidden_arguments) {
    sp = run_length_decode(storage_of(heap), sp);
    hp += RUN_LENGTH_GROUP / STACK_PER_WORD;
    ENTER_SELF;
}

LABEL(lamc_underflow) {
    Word *floor = floor_of(storage_of(heap));
    if (RARELY(floor == storage_of(heap)->stack.watermark))
        GO(backtrack_lower_watermark);
    if (frame_entry(floor) < FRAME_TAGS)
        GO(backtrack_abstraction);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (RARELY(frame_entry(floor) == FRAME_RUN_LENGTH))
        GO(restore_hidden_arguments);
    if (sp != floor || self > ADDRESS_MASK)
        GO(memoize_partial);
    sp -= FRAME_SIZE;
    hp = memoize(heap, hp, sp, self, m, e);
    ENTER_SELF;
}

/* The arguments are folded into self, a few at a time, and stay folded from one update frame to
 * the next. Otherwise a long spine would be copied at each. */
NOINLINE LABEL(environment_fold) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (sp - machine->storage.stack.watermark < FOLDED_ARGUMENTS)
        GO(backtrack_lower_watermark);
    Word count = (Word)(sp - true_floor(&machine->storage));
    if (count) {
        count = count < FOLDED_ARGUMENTS ? count : FOLDED_ARGUMENTS;
        Word function = self;
        sp -= count;
        self = hp;
        hp = store_application(heap, hp, INFO_NEUTRAL, function, sp, count);
    } else if (RARELY(frame_entry(sp) == FRAME_RUN_LENGTH)) {
        /* Backtracking needs all of a head's arguments on the stack, so no more are hidden. */
        machine->storage.encodes_stack = false;
        GO(restore_hidden_arguments);
    } else {
        sp -= FRAME_SIZE;
        hp = memoize(heap, hp, sp, self, m, e);
    }
    ENTER_SELF;
}

static LABEL(neutral_application) {
    if (frame_entry(true_floor(storage_of(heap))) >= FRAME_TAGS)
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
    static Label *const unfoldings[4] = {unfold_application, unfold_one, unfold_two, unfold_three};
    *info_at(heap, INFO_MEMO) = evaluated_info(heap, evaluated, SHAPE_EVALUATED);
    *info_at(heap, INFO_COSTLY) =
        (Info){.label = evaluated_costly, .kind = KIND_EVALUATED, .size = COSTLY_SIZE};
    for (Word count = 0; count < MAX_ARITY; count++) {
        Info info = builtin_info(count < 4 ? unfoldings[count] : unfold_application, 2u + count,
                                 1u + count);
        info.arity = (uint8_t)count;
        *info_at(heap, INFO_PARTIAL + count * INFO_SIZE) = info;
        info_at(heap, INFO_PARTIAL + count * INFO_SIZE)->kind = KIND_PARTIAL;
        info.label = neutral_application;
        *info_at(heap, INFO_NEUTRAL + count * INFO_SIZE) = info;
    }
}

void environment_install_thunk(Word *heap, Word address) {
    Info *fresh = info_at(heap, address), *used = info_at(heap, address + INFO_USED);
    *used = builtin_info(reuse_used_thunk, fresh->size, fresh->references);
    *info_at(heap, address + INFO_EVALUATED) = evaluated_info(heap, evaluated_on_trial, SHAPE_NONE);
    fresh->credit = TRIAL_CREDIT;
    fresh->next_on_trial = machine_of(heap)->on_trial;
    machine_of(heap)->on_trial = address;
}

/* Decides the trial of the code with this info, if it is due. Gives whether its trials are over. */
static bool review_code(Machine *machine, Word address) {
    Word *heap = heap_of(&machine->storage);
    Info *fresh = info_at(heap, address), *memoized = info_at(heap, address + INFO_EVALUATED);
    bool stressed = machine->storage.stressed;
    Word thunks = TRIAL_CREDIT - fresh->credit;
    Word enough = stressed ? STRESSED_TRIAL_THUNKS : TRIAL_THUNKS;
    if (fresh->credit <= TRIAL_CREDIT) {
        if (memoized->stage == BETWEEN_TRIALS &&
            thunks >= enough * (stressed ? 1 : RETRIAL_FACTOR)) {
            *memoized = evaluated_info(heap, evaluated_on_trial, SHAPE_NONE);
            memoized->stage = SECOND_TRIAL;
            fresh->credit = TRIAL_CREDIT;
            return false;
        }
        if (memoized->stage == BETWEEN_TRIALS ||
            (memoized->stage == FIRST_TRIAL && thunks < enough))
            return false;
        bool kept = memoized->survivors * KEPT_SHARE > thunks && !stressed;
        fresh->credit = kept || thunks < enough ? ENDLESS_CREDIT : 0;
    }
    stop_detecting_reuse(memoized);
    return true;
}

void environment_review(Machine *machine) {
    Word *link = machine->reviewed && *machine->reviewed ? machine->reviewed : &machine->on_trial;
    for (int i = 0; i < REVIEWS && *link; i++) {
        Word *next = &info_at(heap_of(&machine->storage), *link)->next_on_trial;
        if (review_code(machine, *link))
            *link = *next;
        else
            link = next;
    }
    machine->reviewed = link;
}
