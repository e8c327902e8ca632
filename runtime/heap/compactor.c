/* The major collection: marks what is alive in every space, and slides the old entries together.
 *
 * It needs a bit for each word, and no second copy of the heap. Young entries stay where they are
 * for the minor collection that follows, which finds only live old entries in the remembered set.
 * Sliding takes about as long as marking, so it is left out where it would free next to nothing.
 */
#include "runtime/heap/compactor.h"

#include "runtime/heap/stack.h"

enum {
    BLOCK_WORDS = 64,
    RING_SIZE = 8,
    NEAR_WORDS = 256,
    DEAD_SHARE = 16 /* sliding is worth its time once one word in so many is dead */
};

typedef struct {
    Word bits;  /* one for each live word */
    Word start; /* in the old space: where the first of them goes */
} MarkBlock;

/* A word that refers to an entry. Its name is twice its address, plus 1 if it is a header whose
 * high half is the reference. No slot has the name 0. */
typedef struct {
    uint32_t name;
    Word target;
} ReferenceSlot;

typedef struct {
    Storage *storage;
    Word *heap;
    MarkBlock *blocks;
    Word first;                /* the address of the first block */
    Word movable;              /* the first address that is not static */
    Word old_start;            /* the young entries lie between these two */
    Word settled;              /* nothing below it moves */
    ARRAY(uint32_t) unscanned; /* the names of slots */
    bool counting, failed;
} Compaction;

ALWAYS_INLINE MarkBlock *block_of(const Compaction *compaction, Word address) {
    return &compaction->blocks[(address - compaction->first) / BLOCK_WORDS];
}

ALWAYS_INLINE bool is_marked(const Compaction *compaction, Word address) {
    return block_of(compaction, address)->bits >> address % BLOCK_WORDS & 1;
}

/* The caller has made room. */
ALWAYS_INLINE void push_unscanned(Compaction *compaction, ReferenceSlot slot) {
    compaction->unscanned.items[compaction->unscanned.count++] = slot.name;
}

ALWAYS_INLINE bool needs_mark(const Compaction *compaction, Word address) {
    return address >= compaction->movable && !is_marked(compaction, address);
}

/* Marks the entry and gives its address; or, if there is no cost to keep, that of its value. Of its
 * slots that lead to unmarked entries, the first goes to *first and the others are pushed. So a
 * list's head is marked before its tail, and the heads do not pile up. */
ALWAYS_INLINE Word mark_entry(Compaction *compaction, Word address, ReferenceSlot *first) {
    while (needs_mark(compaction, address)) {
        Word header = compaction->heap[address], value = header >> HEADER_SHIFT;
        Info *info = info_at(compaction->heap, header & HEADER_MASK);
        if (value && info->kind == KIND_EVALUATED) {
            info->survivors++;
            /* An old entry must not come to refer to a young one, as it is not remembered. */
            if (!compaction->counting &&
                (address < compaction->old_start || value >= compaction->old_start ||
                 value < compaction->movable)) {
                address = value;
                continue;
            }
            *first = (ReferenceSlot){(uint32_t)address << 1 | 1, value};
        }
        MarkBlock *block = block_of(compaction, address);
        Word bits = ((Word)1 << info->size) - 1, offset = address % BLOCK_WORDS;
        block[0].bits |= bits << offset;
        if (RARELY(offset + info->size > BLOCK_WORDS))
            block[1].bits |= bits >> (BLOCK_WORDS - offset);
        for (Word word = address + 1, end = word + info->references; word < end; word++) {
            const ReferenceSlot slot = {(uint32_t)word << 1, compaction->heap[word] & ADDRESS_MASK};
            if (!needs_mark(compaction, slot.target))
                continue;
            if (first->name)
                push_unscanned(compaction, slot);
            else
                *first = slot;
        }
        break;
    }
    return address;
}

static NOINLINE bool widen_unscanned(Compaction *compaction) {
    return ARRAY_RESERVE(compaction->unscanned, compaction->unscanned.count + 2 * MAX_CAPTURES);
}

ALWAYS_INLINE ReferenceSlot slot_named(const Compaction *compaction, uint32_t name) {
    Word word = compaction->heap[name >> 1];
    return (ReferenceSlot){name, name & 1 ? word >> HEADER_SHIFT : word & ADDRESS_MASK};
}

/* Marks from the slot on, for as long as the next entry is near, and so likely to be in the cache.
 * It works on a copy of the shared state, and gives false if there is no room for more slots. */
ALWAYS_INLINE bool mark_nearby(Compaction *compaction, Compaction *shared, ReferenceSlot slot) {
    while (slot.name) {
        if (RARELY(compaction->unscanned.count + MAX_CAPTURES > compaction->unscanned.capacity)) {
            shared->unscanned = compaction->unscanned;
            if (!widen_unscanned(shared))
                return false;
            compaction->unscanned = shared->unscanned;
        }
        ReferenceSlot next = {0};
        Word marked = mark_entry(compaction, slot.target, &next);
        if (marked != slot.target)
            compaction->heap[slot.name >> 1] += (marked - slot.target)
                                                << (slot.name & 1 ? HEADER_SHIFT : 0);
        if (next.name && next.target + NEAR_WORDS - marked > 2 * NEAR_WORDS) {
            push_unscanned(compaction, next);
            break;
        }
        slot = next;
    }
    return true;
}

/* Marking waits for memory more than for anything else. So an entry that is far away is fetched
 * some turns before it is looked at, and waits in a ring meanwhile. */
static NOINLINE void mark_unscanned(Compaction *shared) {
    Compaction compaction = *shared;
    uint32_t ring[RING_SIZE];
    for (size_t first = 0, end = 0; first < end || compaction.unscanned.count; first++) {
        for (; end - first < RING_SIZE && compaction.unscanned.count; end++) {
            uint32_t name = ring[end % RING_SIZE] = ARRAY_POP(compaction.unscanned);
            __builtin_prefetch(compaction.heap + slot_named(&compaction, name).target);
        }
        if (!mark_nearby(&compaction, shared, slot_named(&compaction, ring[first % RING_SIZE]))) {
            shared->failed = true;
            break;
        }
    }
    shared->unscanned.count = 0;
}

static void mark_root(Compaction *compaction, Word *root) {
    Word address = *root & ADDRESS_MASK;
    ReferenceSlot first = {0};
    *root += mark_entry(compaction, address, &first) - address;
    if (first.name)
        push_unscanned(compaction, first);
    if (compaction->unscanned.count > MAX_CAPTURES)
        mark_unscanned(compaction);
}

ALWAYS_INLINE Word slid(const Compaction *compaction, Word reference) {
    Word address = reference & ADDRESS_MASK;
    if (address < compaction->settled)
        return reference;
    const MarkBlock *block = block_of(compaction, address);
    Word before = block->bits & (((Word)1 << address % BLOCK_WORDS) - 1);
    return reference - address + block->start + (Word)__builtin_popcountll(before);
}

static void slide_root(Compaction *compaction, Word *root) {
    *root = slid(compaction, *root);
}

/* The frame of a dead thunk is pointed at an unused young word, so the minor collection drops it.
 */
static void slide_frame(Compaction *compaction, Word *frame) {
    const Spaces *spaces = &compaction->storage->spaces;
    Word thunk = frame[FRAME_ENTRY], nobody = spaces->nursery + spaces->young_size - 1;
    if (thunk < compaction->movable) /* it is a tag */
        return;
    compaction->heap[nobody] = INFO_COSTLY;
    frame[FRAME_ENTRY] = is_marked(compaction, thunk) ? slid(compaction, thunk) : nobody;
}

/* A deep stack is mostly a row of static arguments, which need no visit. */
static void visit_roots(Compaction *compaction, void (*visit)(Compaction *, Word *),
                        void (*visit_frame)(Compaction *, Word *)) {
    const Word movable = compaction->movable;
    Registers *registers = &compaction->storage->registers;
    visit(compaction, &registers->self);
    Word *top = registers->sp;
    for (Word *floor = (Word *)registers->floor; floor; floor = (Word *)top[FRAME_FLOOR]) {
        for (Word *slot = floor; slot < top; slot++)
            if ((*slot & ADDRESS_MASK) >= movable)
                visit(compaction, slot);
        top = floor - FRAME_SIZE;
        if (visit_frame)
            visit_frame(compaction, top);
    }
}

/* Finds where each block's live words go, and gives the old space's new end. */
static Word plan_slide(Compaction *compaction, Span old) {
    Word end = compaction->settled = old.start;
    for (Word address = old.start; address < old.end; address += BLOCK_WORDS) {
        MarkBlock *block = block_of(compaction, address);
        block->start = end;
        end += (Word)__builtin_popcountll(block->bits);
        if (end == address + BLOCK_WORDS)
            compaction->settled = end;
    }
    return end;
}

/* Updates the references of a space's live entries, and moves the entries if it is the old one. */
static void slide_space(Compaction *shared, Span space, bool is_old) {
    const Compaction compaction = *shared;
    Spaces *spaces = &compaction.storage->spaces;
    const Span young = {spaces->nursery, spaces->old.start};
    for (Word address = space.start, next = space.start; address < space.end;) {
        Word bits = block_of(&compaction, address)->bits >> address % BLOCK_WORDS;
        if (!(bits & 1)) {
            address += bits ? (Word)__builtin_ctzll(bits) : BLOCK_WORDS - address % BLOCK_WORDS;
            continue;
        }
        const Word *from = compaction.heap + address;
        Word header = from[0], *to = compaction.heap + (is_old ? next : address);
        const Info *info = info_at(compaction.heap, header & HEADER_MASK);
        Word size = info->size, references = info->references, i = 1;
        bool refers_to_young = false;
        if (info->kind == KIND_EVALUATED) {
            refers_to_young = span_has(young, header >> HEADER_SHIFT);
            header = (header & HEADER_MASK) | slid(&compaction, header >> HEADER_SHIFT)
                                                  << HEADER_SHIFT;
        }
        to[0] = header;
        for (; i <= references; i++) {
            refers_to_young |= span_has(young, from[i] & ADDRESS_MASK);
            to[i] = slid(&compaction, from[i]);
        }
        for (; i < size; i++)
            to[i] = ((const volatile Word *)from)[i]; /* too few for a call to memmove */
        if (is_old && RARELY(refers_to_young))
            shared->failed |= !heap_remember(spaces, next);
        address += size;
        next += size;
    }
}

static void slide_spaces(Compaction *compaction, Word end) {
    Spaces *spaces = &compaction->storage->spaces;
    Span nursery = {spaces->nursery, spaces->nursery + spaces->nursery_size + HEAP_SLACK};
    spaces->remembered.count = 0;
    visit_roots(compaction, slide_root, slide_frame);
    slide_space(compaction, nursery, false);
    slide_space(compaction, spaces->survivors, false);
    slide_space(compaction, spaces->old, true);
    spaces->old.end = end;
}

/* Where nothing moves, it is enough that the dead entries keep nothing alive. */
static void forget_dead(Compaction *compaction) {
    Spaces *spaces = &compaction->storage->spaces;
    compaction->settled = spaces->old.end;
    visit_roots(compaction, slide_root, slide_frame);
    size_t count = 0;
    for (size_t i = 0; i < spaces->remembered.count; i++)
        if (is_marked(compaction, spaces->remembered.items[i]))
            spaces->remembered.items[count++] = spaces->remembered.items[i];
    spaces->remembered.count = count;
}

bool compactor_run(Storage *storage, bool must_slide) {
    Spaces *spaces = &storage->spaces;
    Word first = spaces->nursery / BLOCK_WORDS * BLOCK_WORDS;
    Compaction compaction = {
        .storage = storage,
        .heap = heap_of(storage),
        .blocks = calloc((spaces->old.end - first) / BLOCK_WORDS + 1, sizeof(MarkBlock)),
        .first = first,
        .movable = spaces->nursery,
        .old_start = spaces->old.start,
        .counting = storage->counting};
    compaction.failed = !compaction.blocks || !widen_unscanned(&compaction);
    stack_clear_watermark(storage);
    if (!compaction.failed) {
        visit_roots(&compaction, mark_root, NULL);
        mark_unscanned(&compaction);
    }
    if (!compaction.failed) {
        Word end = plan_slide(&compaction, spaces->old);
        if (must_slide ||
            (spaces->old.end - end) * DEAD_SHARE > spaces->old.end - spaces->old.start)
            slide_spaces(&compaction, end);
        else
            forget_dead(&compaction);
    }
    free(compaction.blocks);
    ARRAY_FREE(compaction.unscanned);
    return !compaction.failed;
}
