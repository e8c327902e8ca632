/* The generational copying collector.
 *
 * An entry that outlives the nursery goes to a survivor space, and only at the next collection to
 * the old space. Without that wait the end of a lazy list would be promoted, and once memoized it
 * would hold on to every later cell. A major collection copies the old space too, through scratch
 * memory, and leaves the young entries young.
 *
 * After a collection:
 * - an old entry that refers to a young one is in the remembered set;
 * - nothing under the stack's mark refers to a young entry;
 * - no chain is long enough to overflow before the next collection, but for those of knots. The
 *   nth unrolling of a knot costs n steps, so the total passes 2^64 before its chain wraps.
 */
#include "runtime/machine.h"

enum {
    COPY_OVERRUN = 4,     /* small entries are copied as if they had this size */
    SURVIVOR_CREDIT = 32, /* a memoized thunk that is still held may well be used again */
    SMALLEST_OLD = 1 << 18,
    STRESSED_MAJORS = 5
};

typedef struct {
    Machine *machine;
    Word *heap;
    Word *old_to; /* the old space's address 0, where it is being written */
    Span from;    /* takes in the survivors' new space too, but nothing refers there */
    Word nursery_end;
    Word old_start, old_end, old_scanned;
    Word young_end, young_scanned;
    Word long_chain; /* the least reference that is split */
    bool promoting;  /* an old entry is being scanned, so what it refers to is old too */
    bool counting, failed;
} Collection;

static Word copy_entry(Collection *collection, Word address, const Info *info) {
    const Word *from = collection->heap + address;
    Word size = info->size, copy = 0, *to = NULL;
    if (address < collection->nursery_end && !collection->promoting) {
        to = collection->heap + (copy = collection->young_end);
        collection->young_end += size;
    } else {
        to = collection->old_to + (copy = collection->old_end);
        collection->old_end += size;
    }
    /* Word by word: the entry may have been written a moment ago. */
    for (Word i = 0; i < COPY_OVERRUN; i++)
        to[i] = from[i];
    for (Word i = COPY_OVERRUN; i < size; i++)
        to[i] = from[i];
    collection->heap[address] = copy << HEADER_SHIFT;
    return copy;
}

/* Gives the new address. A moved entry's header has no info, and that address in its high half. */
static inline Word evacuate(Collection *collection, Word address) {
    Word *heap = collection->heap;
    while (span_has(collection->from, address)) {
        Word header = heap[address], info = header & HEADER_MASK, high = header >> HEADER_SHIFT;
        if (!info)
            return high;
        if (info_at(heap, info)->kind != KIND_EVALUATED || !high)
            return copy_entry(collection, address, info_at(heap, info));
        if (info != INFO_MEMO)
            info_at(heap, info - INFO_EVALUATED)->credit += SURVIVOR_CREDIT;
        if (collection->counting)
            return copy_entry(collection, address, info_at(heap, info));
        address = high; /* with no cost to keep, the value can stand for the entry */
    }
    return address;
}

static const Word *moved_entry(const Collection *collection, Word address) {
    return (address >= collection->old_start ? collection->old_to : collection->heap) + address;
}

static void remember_after(Collection *collection, Word address) {
    if (!ARRAY_PUSH(collection->machine->spaces.remembered, (uint32_t)address))
        collection->failed = true;
}

/* Moves a chain's length into the cost of a new entry. That entry is old, where there is room
 * for one to each reference, and its value is moved when it is scanned. */
static APART Word split_chain(Collection *collection, Word reference) {
    Word *heap = collection->heap;
    Word address = reference & ADDRESS_MASK, header = heap[address];
    if (span_has(collection->from, address) && !(header & HEADER_MASK))
        header = *moved_entry(collection, header >> HEADER_SHIFT);
    if (info_at(heap, header & HEADER_MASK)->kind == KIND_KNOT)
        return evacuate(collection, address) | (reference & ~ADDRESS_MASK);
    Word split = collection->old_end;
    collection->old_end += EVALUATED_SIZE;
    collection->old_to[split] = INFO_MEMO | address << HEADER_SHIFT;
    collection->old_to[split + 1] = 0;
    collection->old_to[split + 2] = reference >> CHAIN_SHIFT;
    return split;
}

static inline Word forward(Collection *collection, Word reference) {
    if (RARELY(reference > collection->long_chain))
        return split_chain(collection, reference);
    return evacuate(collection, reference & ADDRESS_MASK) | (reference & ~ADDRESS_MASK);
}

static bool is_young(const Collection *collection, Word reference) {
    return span_has((Span){collection->from.start, collection->old_start},
                    reference & ADDRESS_MASK);
}

/* Forwards what the entry refers to, and gives its size. */
static inline Word scan_entry(Collection *collection, Word *entry, bool *refers_to_young) {
    const Info *info = info_at(collection->heap, entry[0] & HEADER_MASK);
    if (info->kind == KIND_EVALUATED) {
        Word value = evacuate(collection, entry[0] >> HEADER_SHIFT);
        entry[0] = (entry[0] & HEADER_MASK) | value << HEADER_SHIFT;
        *refers_to_young |= is_young(collection, value);
    }
    for (Word i = 1, last = info->references; i <= last; i++) {
        entry[i] = forward(collection, entry[i]);
        *refers_to_young |= is_young(collection, entry[i]);
    }
    return info->size;
}

static void scan_old(Collection *collection, bool promoting) {
    collection->promoting = promoting;
    while (collection->old_scanned < collection->old_end) {
        Word address = collection->old_scanned;
        bool young = false;
        collection->old_scanned += scan_entry(collection, collection->old_to + address, &young);
        if (young)
            remember_after(collection, address);
    }
    collection->promoting = false;
}

static void scan_remembered(Collection *collection) {
    Spaces *spaces = &collection->machine->spaces;
    bool young = false;
    collection->promoting = true;
    for (size_t i = 0; i < spaces->remembered.count; i++)
        scan_entry(collection, collection->heap + spaces->remembered.items[i], &young);
    spaces->remembered.count = 0;
    scan_old(collection, true);
}

static void scan_copies(Collection *collection, bool major) {
    while (collection->young_scanned < collection->young_end ||
           collection->old_scanned < collection->old_end) {
        bool young = false;
        while (collection->young_scanned < collection->young_end)
            collection->young_scanned +=
                scan_entry(collection, collection->heap + collection->young_scanned, &young);
        scan_old(collection, !major);
    }
}

/* The part of the stack above the mark. While it is collected, its frames are linked upwards. */
typedef struct {
    Word *bottom, *first_frame;
    Word floor; /* the true floor of the code that the bottom belongs to */
} Segment;

static Segment scan_stack(Collection *collection) {
    Machine *machine = collection->machine;
    Word *top = machine->registers.sp, *floor = floor_of(machine), *above = NULL;
    for (;;) {
        for (Word *slot = floor; slot < top; slot++)
            *slot = forward(collection, *slot);
        if (floor == machine->stack.mark)
            return (Segment){floor, above, (Word)machine->stack.hidden_floor};
        if (frame_entry(floor) == FRAME_BOTTOM)
            return (Segment){floor, above, (Word)floor};
        top = floor - FRAME_SIZE;
        floor = (Word *)top[FRAME_FLOOR];
        top[FRAME_FLOOR] = (Word)above;
        above = top;
    }
}

/* A frame does not keep its thunk alive. If nothing else does, there is nothing to memoize. */
static bool follow_frame(const Collection *collection, Word *frame) {
    Word entry = frame[FRAME_ENTRY];
    if (!span_has(collection->from, entry))
        return true;
    frame[FRAME_ENTRY] = collection->heap[entry] >> HEADER_SHIFT;
    return !(collection->heap[entry] & HEADER_MASK);
}

/* Closes the gaps of the dropped frames, links the others again, and places the mark. */
static void rebuild_stack(const Collection *collection, Segment segment) {
    Machine *machine = collection->machine;
    Word *from = segment.bottom, *to = from, *lowest_young = NULL;
    machine->registers.floor = segment.floor;
    for (Word *frame = segment.first_frame;;) {
        for (Word *end = frame ? frame : machine->registers.sp; from < end; *to++ = *from++)
            if (!lowest_young && is_young(collection, *from))
                lowest_young = to;
        if (!frame)
            break;
        Word *next = (Word *)frame[FRAME_FLOOR];
        if (follow_frame(collection, frame)) {
            if (!lowest_young && is_young(collection, frame[FRAME_ENTRY]))
                lowest_young = to;
            to = push_frame(machine, to, frame[FRAME_ENTRY], frame[FRAME_M], frame[FRAME_E]);
        }
        from = frame + FRAME_SIZE;
        frame = next;
    }
    machine->registers.sp = to;
    machine->stack.mark = machine->stack.start;
    Word *mark = to - STACK_GAP;
    stack_hide(machine, lowest_young && lowest_young < mark ? lowest_young : mark);
}

/* The most that a collection can add to the old space: all that is young, and a split chain for
 * each of its words and of the stack's. */
static Word promotion_bound(const Machine *machine) {
    const Spaces *spaces = &machine->spaces;
    Word nursery = spaces->nursery_size + HEAP_SLACK;
    Word young = nursery + (spaces->survivors.end - spaces->survivors.start);
    Word stack = (Word)(machine->registers.sp - machine->stack.mark);
    return young + (machine->counting ? (nursery + stack) * EVALUATED_SIZE : 0);
}

static bool collect_spaces(Machine *machine, bool major) {
    Spaces *spaces = &machine->spaces;
    Word *heap = heap_of(machine);
    Word bound = promotion_bound(machine), old_size = spaces->old.end - spaces->old.start;
    if (spaces->old.end + bound > spaces->mapped ||
        (major && !heap_reserve_scratch(machine, old_size + bound)))
        return false;
    Word first = spaces->nursery + spaces->young_size;
    Word survivors = spaces->survivors.start == first ? first + spaces->young_size : first;
    Word old_end = major ? spaces->old.start : spaces->old.end;
    Word long_chain = machine->stressed ? 4 * CHAIN_LINK : (Word)1 << 63;
    Collection collection = {
        .machine = machine,
        .heap = heap,
        .old_to = major ? (Word *)((Word)spaces->scratch - old_end * sizeof(Word)) : heap,
        .from = {spaces->nursery, major ? spaces->old.end : spaces->old.start},
        .nursery_end = first,
        .old_start = spaces->old.start,
        .old_end = old_end,
        .old_scanned = old_end,
        .young_end = survivors,
        .young_scanned = survivors,
        .long_chain = machine->counting ? long_chain - 1 : UINT64_MAX,
        .counting = machine->counting};

    if (major) {
        stack_reveal(machine);
        spaces->remembered.count = 0;
    } else {
        scan_remembered(&collection);
    }
    machine->registers.self = forward(&collection, machine->registers.self);
    Segment segment = scan_stack(&collection);
    scan_copies(&collection, major);
    rebuild_stack(&collection, segment);

    if (major)
        memcpy(heap + old_end, spaces->scratch, (collection.old_end - old_end) * sizeof(Word));
    spaces->old.end = collection.old_end;
    spaces->survivors = (Span){survivors, collection.young_end};
    return !collection.failed;
}

/* A small nursery stays in the cache, and a large one gives its entries time to die. */
static void fit_nursery(Spaces *spaces, Word copied) {
    enum { CACHED = 1 << 16 };
    if (copied > spaces->nursery_size / 8 && 2 * spaces->nursery_size < spaces->young_size)
        spaces->nursery_size *= 2;
    else if (copied < spaces->nursery_size / 64 && spaces->nursery_size > CACHED)
        spaces->nursery_size /= 2;
}

bool collect(Machine *machine) {
    Spaces *spaces = &machine->spaces;
    Word before = spaces->old.end;
    machine->collections++;
    bool major = before > spaces->old_limit || !heap_fits(machine, 2 * spaces->nursery_size) ||
                 (machine->stressed && machine->collections % STRESSED_MAJORS == 0);
    if (!collect_spaces(machine, major))
        return false;
    if (major) {
        Word live = spaces->old.end - spaces->old.start;
        Word work = live + (Word)(machine->registers.sp - machine->stack.start);
        spaces->old_limit = spaces->old.end + SMALLEST_OLD + 2 * work;
        heap_release(machine);
        /* With less room than this, the run would do little else than collect. */
        if (!heap_fits(machine, 2 * spaces->nursery_size + work / 16))
            return false;
    } else {
        fit_nursery(spaces,
                    spaces->old.end - before + spaces->survivors.end - spaces->survivors.start);
    }
    if (!heap_renew_nursery(machine))
        return false;
    if (machine->stressed)
        verify_heap(machine);
    return true;
}
