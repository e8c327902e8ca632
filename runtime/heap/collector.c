/* The minor collection, which copies the live young entries.
 *
 * An entry that outlives the nursery goes to a survivor space, and only at the next collection to
 * the old space. Without that wait the newest cell of a lazy list would be promoted, and once
 * memoized it would keep every later cell alive. When the old space has grown enough, compactor.c
 * collects it first.
 *
 * After a collection:
 * - an old entry that refers to a young one is in the remembered set;
 * - nothing under the stack's watermark refers to a young entry;
 * - no chain is long enough to overflow before the next collection, but for those of knots. The
 *   nth unrolling of a knot costs n steps, so the total passes 2^64 before its chain wraps.
 */
#include "runtime/heap/collector.h"

#include "runtime/heap/compactor.h"
#include "runtime/heap/run_length.h"
#include "runtime/heap/stack.h"

enum {
    IDLE_RATIO = 32,         /* a major collection is due after allocating so many old spaces */
    TENURED_COLLECTIONS = 8, /* that skip the survivor spaces, once those have not paid */
    SURVIVOR_SHARE = 8,      /* one part in so many of a survivor space is used */
    STRESSED_MAJORS = 5      /* under stress, one collection in so many is major */
};

/* The loops work on a local copy, which the compiler can keep in registers. */
typedef struct {
    Storage *storage;
    Word *heap;
    Span from; /* all the young spaces; nothing refers to the one being filled yet */
    Word nursery_end;
    Word old_end, old_scanned;
    Word young_end, young_scanned;
    Word young_limit; /* survivors past it are promoted too, which keeps their spaces small */
    Word long_chain;  /* a reference above this has its chain split off */
    bool counting, failed;
} Collection;

/* What an old entry refers to is promoted with it, whatever its age. */
ALWAYS_INLINE Word copy_entry(Collection *collection, Word address, Word size, bool promoting) {
    Word copy = 0;
    if (!promoting && address < collection->nursery_end &&
        collection->young_end < collection->young_limit) {
        copy = collection->young_end;
        collection->young_end += size;
    } else {
        copy = collection->old_end;
        collection->old_end += size;
    }
    copy_words(collection->heap + copy, collection->heap + address, size);
    collection->heap[address] = copy << HEADER_SHIFT;
    return copy;
}

/* Sets *address to where its entry is now. Gives the entry's info if it is still to be copied, and
 * otherwise NULL. A moved entry's header has no info, and the new address in its high half. */
ALWAYS_INLINE const Info *find_uncopied(const Collection *collection, Word *address,
                                        bool promoting) {
    while (span_has(collection->from, *address)) {
        Word header = collection->heap[*address], high = header >> HEADER_SHIFT;
        if (!(header & HEADER_MASK)) {
            *address = high;
            break;
        }
        Info *info = info_at(collection->heap, header & HEADER_MASK);
        if (!high || info->kind != KIND_EVALUATED)
            return info;
        if (!promoting)
            info->survivors++;
        if (collection->counting)
            return info;
        *address = high; /* with no cost to keep, the value can stand for the entry */
    }
    return NULL;
}

ALWAYS_INLINE bool is_list_cell(const Info *info) {
    return info->shape >= FIRST_CONSTRUCTOR_SHAPE && info->references > 1;
}

/* Promotes the rest of a list right behind its first cell, by way of each cell's last field. In the
 * order of the scan, the cells of many lists would alternate, and each would miss the cache. */
ALWAYS_INLINE void promote_tail(Collection *collection, Word cell) {
    Word *heap = collection->heap;
    for (const Info *info = info_of(heap, cell);
         is_list_cell(info) || info->kind == KIND_EVALUATED;) {
        /* A memoized entry has no references: it leads on by the high half of its header. */
        Word *link = heap + cell + info->references;
        unsigned shift = info->references ? 0 : HEADER_SHIFT;
        Word tail = *link >> shift & ADDRESS_MASK, next = tail;
        if (!(info = find_uncopied(collection, &next, true)))
            return;
        cell = copy_entry(collection, next, info->size, true);
        *link += (cell - tail) << shift;
    }
}

/* Gives the new address. */
ALWAYS_INLINE Word evacuate(Collection *collection, Word address, bool promoting) {
    const Info *info = find_uncopied(collection, &address, promoting);
    if (!info)
        return address;
    Word copy = copy_entry(collection, address, info->size, promoting);
    if (promoting && RARELY(is_list_cell(info)))
        promote_tail(collection, copy);
    return copy;
}

ALWAYS_INLINE bool is_knot(const Collection *collection, Word address) {
    Word header = collection->heap[address];
    if (!(header & HEADER_MASK))
        header = collection->heap[header >> HEADER_SHIFT];
    return info_at(collection->heap, header & HEADER_MASK)->kind == KIND_KNOT;
}

/* Moves the length of a chain that might overflow into the cost of a new memoized entry. That entry
 * is old, as promotion_bound has made room there, and its value is moved when it is scanned. */
ALWAYS_INLINE Word split_chain(Collection *collection, Word reference) {
    Word split = collection->old_end;
    collection->old_end += COSTLY_SIZE;
    collection->heap[split] = INFO_COSTLY | (reference & ADDRESS_MASK) << HEADER_SHIFT;
    collection->heap[split + 1] = 0;
    collection->heap[split + 2] = reference >> CHAIN_SHIFT;
    return split;
}

ALWAYS_INLINE Word forward(Collection *collection, Word reference, bool promoting) {
    Word address = reference & ADDRESS_MASK;
    if (RARELY(reference > collection->long_chain) && !is_knot(collection, address))
        return split_chain(collection, reference);
    return reference - address + evacuate(collection, address, promoting);
}

ALWAYS_INLINE bool is_young(const Collection *collection, Word reference) {
    return span_has(collection->from, reference & ADDRESS_MASK);
}

/* Forwards what the entry refers to, and gives its size. */
ALWAYS_INLINE Word scan_entry(Collection *collection, Word *entry, bool promoting,
                              bool *refers_to_young) {
    Word header = entry[0];
    const Info *info = info_at(collection->heap, header & HEADER_MASK);
    Word size = info->size, references = info->references;
    if (info->kind == KIND_EVALUATED) {
        Word value = evacuate(collection, header >> HEADER_SHIFT, promoting);
        entry[0] = (header & HEADER_MASK) | value << HEADER_SHIFT;
        *refers_to_young |= is_young(collection, value);
    }
    for (Word i = 1; i <= references; i++) {
        entry[i] = forward(collection, entry[i], promoting);
        *refers_to_young |= is_young(collection, entry[i]);
    }
    return size;
}

ALWAYS_INLINE void scan_old(Collection *collection, bool any_young) {
    while (collection->old_scanned < collection->old_end) {
        Word address = collection->old_scanned;
        bool young = false;
        collection->old_scanned += scan_entry(collection, collection->heap + address, true, &young);
        if (any_young && RARELY(young))
            collection->failed |= !heap_remember(&collection->storage->spaces, address);
    }
}

/* The remembered set is scanned first, so that all that it leads to is promoted. */
static NOINLINE void scan_remembered(Collection *shared) {
    Collection collection = *shared;
    Spaces *spaces = &collection.storage->spaces;
    bool young = false;
    for (size_t i = 0; i < spaces->remembered.count; i++)
        scan_entry(&collection, collection.heap + spaces->remembered.items[i], true, &young);
    spaces->remembered.count = 0;
    scan_old(&collection, false);
    *shared = collection;
}

static NOINLINE void scan_young_copies(Collection *shared) {
    Collection collection = *shared;
    bool young = false;
    while (collection.young_scanned < collection.young_end)
        collection.young_scanned +=
            scan_entry(&collection, collection.heap + collection.young_scanned, false, &young);
    *shared = collection;
}

static NOINLINE void scan_old_copies(Collection *shared) {
    Collection collection = *shared;
    scan_old(&collection, true);
    *shared = collection;
}

/* The part of the stack above the watermark. During the scan each frame links to the one above. */
typedef struct {
    Word *bottom, *first_frame;
    Word floor;               /* the true floor of the code that the bottom belongs to */
    const Word *lowest_young; /* of the arguments, or else the top of the stack */
} StackSegment;

/* The first of these arguments that is young or has too long a chain, or else their end. A numeral
 * may have pushed millions that are neither, so this loop does nothing but look. */
ALWAYS_INLINE Word *next_to_forward(const Collection *collection, Word *slot, const Word *end) {
    while (slot < end && !is_young(collection, *slot) && *slot <= collection->long_chain)
        slot++;
    return slot;
}

static StackSegment scan_stack(Collection *collection) {
    Storage *storage = collection->storage;
    Word *top = storage->registers.sp, *floor = floor_of(storage), *above = NULL;
    for (const Word *young = top;;) {
        for (Word *slot = floor; (slot = next_to_forward(collection, slot, top)) < top; slot++) {
            *slot = forward(collection, *slot, false);
            young = is_young(collection, *slot) && slot < young ? slot : young;
        }
        if (floor == storage->stack.watermark)
            return (StackSegment){floor, above, (Word)storage->stack.real_floor, young};
        if (frame_entry(floor) == FRAME_BOTTOM)
            return (StackSegment){floor, above, (Word)floor, young};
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

/* Closes the gaps of the dropped frames, links the others downwards again, and sets the watermark.
 */
static void rebuild_stack(const Collection *collection, StackSegment segment) {
    Storage *storage = collection->storage;
    Word *from = segment.bottom, *to = from, *lowest_young = NULL;
    storage->registers.floor = segment.floor;
    for (Word *frame = segment.first_frame;;) {
        const Word *end = frame ? frame : storage->registers.sp;
        if (!lowest_young && segment.lowest_young < end)
            lowest_young = to + (segment.lowest_young - from);
        if (to == from)
            to += end - from;
        else
            while (from < end)
                *to++ = *from++;
        if (!frame)
            break;
        Word *next = (Word *)frame[FRAME_FLOOR];
        if (follow_frame(collection, frame)) {
            if (!lowest_young && is_young(collection, frame[FRAME_ENTRY]))
                lowest_young = to;
            to = push_frame(storage, to, frame[FRAME_ENTRY], frame[FRAME_M], frame[FRAME_E]);
        }
        from = frame + FRAME_SIZE;
        frame = next;
    }
    storage->registers.sp = to;
    storage->stack.watermark = storage->stack.start;
    Word *changed = run_length_encode(storage, segment.bottom);
    Word *mark = storage->registers.sp - STACK_GAP;
    mark = changed < mark ? changed : mark;
    stack_set_watermark(storage, lowest_young && lowest_young < mark ? lowest_young : mark);
}

/* The most that a collection can add to the old space: all that is young, and a split chain for
 * each word of the nursery and each that is above the stack's watermark. */
static Word promotion_bound(const Storage *storage) {
    const Spaces *spaces = &storage->spaces;
    Word nursery = spaces->nursery_size + HEAP_SLACK;
    Word young = nursery + (spaces->survivors.end - spaces->survivors.start);
    Word stack = (Word)(storage->registers.sp - storage->stack.watermark);
    return young + (storage->counting ? (nursery + stack) * COSTLY_SIZE : 0);
}

static bool collect_young(Storage *storage) {
    Spaces *spaces = &storage->spaces;
    Word first = spaces->nursery + spaces->young_size;
    Word survivors = spaces->survivors.start == first ? first + spaces->young_size : first;
    Word long_chain = storage->stressed ? 4 * CHAIN_LINK : (Word)1 << 63;
    Collection collection = {.storage = storage,
                             .heap = heap_of(storage),
                             .from = {spaces->nursery, spaces->old.start},
                             .nursery_end = spaces->tenuring ? 0 : first,
                             .old_end = spaces->old.end,
                             .old_scanned = spaces->old.end,
                             .young_end = survivors,
                             .young_scanned = survivors,
                             .young_limit = survivors + spaces->young_size / SURVIVOR_SHARE,
                             .long_chain = storage->counting ? long_chain - 1 : UINT64_MAX,
                             .counting = storage->counting};
    scan_remembered(&collection);
    storage->registers.self = forward(&collection, storage->registers.self, false);
    StackSegment segment = scan_stack(&collection);
    scan_young_copies(&collection);
    scan_old_copies(&collection);
    rebuild_stack(&collection, segment);
    spaces->old.end = collection.old_end;
    spaces->survivors = (Span){survivors, collection.young_end};
    return !collection.failed;
}

/* A small nursery stays in the cache, and a large one gives its entries time to die. Where nearly
 * all the survivors went on to be promoted, the next few collections spare them the wait. */
static void adapt_young(Spaces *spaces, Word aged, Word promoted) {
    Word size = spaces->nursery_size;
    Word copied = promoted + spaces->survivors.end - spaces->survivors.start;
    if (spaces->tenuring)
        spaces->tenuring--;
    else if (aged > size / 32 && promoted > aged - aged / 8)
        spaces->tenuring = TENURED_COLLECTIONS;
    Word share = size < 4 * CACHED_NURSERY ? 32 : 8;
    if (copied > size / share && 2 * size + HEAP_SLACK <= spaces->young_size)
        spaces->nursery_size *= 2;
    else if (copied < size / 128 && size > CACHED_NURSERY)
        spaces->nursery_size /= 2;
}

static bool collect_old(Storage *storage, Word promotion) {
    Spaces *spaces = &storage->spaces;
    Word before = spaces->old.end;
    bool is_tight =
        !heap_fits(storage, before - spaces->old.start) || !heap_map_old(storage, promotion);
    if (!compactor_run(storage, is_tight))
        return false;
    Word live = spaces->old.end - spaces->old.start;
    Word work = live + (Word)(storage->registers.sp - storage->stack.start);
    spaces->old_limit = spaces->old.end + SMALLEST_OLD + 2 * work;
    spaces->tenuring = spaces->allocated = 0;
    heap_release_pages(storage, before);
    /* With less room than this, the run would do little else than collect. */
    Word room = 2 * spaces->nursery_size + work / 16;
    return heap_fits(storage, room) && heap_map_old(storage, promotion + room);
}

bool collector_make_room(Storage *storage) {
    heap_empty_nursery(storage);
    Spaces *spaces = &storage->spaces;
    Word size = storage->registers.limit - spaces->nursery;
    return ARRAY_RESERVE(spaces->remembered, spaces->remembered.count + size + HEAP_SLACK) &&
           stack_reserve(storage, size * STACK_PER_WORD + HEAP_SLACK);
}

bool collector_run(Storage *storage) {
    Spaces *spaces = &storage->spaces;
    storage->collections++;
    /* An old space that hardly grows is still worth a look now and then: it drops what was memoized
     * after its promotion, and a dead entry that holds on to young ones. */
    spaces->allocated += spaces->nursery_size;
    bool idle = spaces->allocated / IDLE_RATIO > spaces->old_limit - spaces->old.start;
    Word promotion = promotion_bound(storage);
    bool major = idle || spaces->old.end > spaces->old_limit || !heap_map_old(storage, promotion) ||
                 !heap_fits(storage, 2 * spaces->nursery_size) ||
                 (storage->stressed && storage->collections % STRESSED_MAJORS == 0);
    if (major && !collect_old(storage, promotion))
        return false;
    Word before = spaces->old.end, aged = spaces->survivors.end - spaces->survivors.start;
    if (!collect_young(storage))
        return false;
    adapt_young(spaces, aged, spaces->old.end - before);
    if (!collector_make_room(storage))
        return false;
    if (storage->verify)
        storage->verify(storage);
    return true;
}
