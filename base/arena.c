/* An arena is a list of blocks from calloc. Small requests share a block, which is handed out from
 * front to back. A large request gets a block of its own, which can grow by realloc. */
#include "base/arena.h"

enum { ARENA_SHARED_SIZE = 1 << 14, ARENA_LARGEST_SHARER = ARENA_SHARED_SIZE / 8 };

typedef struct ArenaBlock {
    struct ArenaBlock *next, **link; /* the link is the pointer that leads here */
    size_t size;
    void *adopted;
    uint64_t words[];
} ArenaBlock;

Arena *arena_open(Budget *budget) {
    Arena *arena = calloc(1, sizeof *arena);
    if (arena)
        arena->budget = budget;
    else if (budget)
        budget_fail(budget, SHORTAGE_SYSTEM);
    return arena;
}

/* Gives the block with so many more bytes, or a new one if it is NULL. */
static ArenaBlock *arena_enlarge_block(Arena *arena, ArenaBlock *old, size_t more) {
    Budget uncapped = {.cap = SIZE_MAX}, *budget = arena->budget ? arena->budget : &uncapped;
    more += old ? 0 : sizeof *old;
    if (more > SIZE_MAX / 4 ? !budget_fail(budget, SHORTAGE_CAP) : !budget_affords(budget, more))
        return NULL;
    ArenaBlock *block = old ? realloc(old, old->size + more) : calloc(1, more);
    if (!block) {
        budget_fail(budget, SHORTAGE_SYSTEM);
        return NULL;
    }
    if (!block->link)
        *block = (ArenaBlock){.next = arena->blocks, .link = &arena->blocks};
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
    block->size += more;
    budget->used += more;
    return block;
}

void *arena_alloc_slowly(Arena *arena, size_t size) {
    bool shares = size <= ARENA_LARGEST_SHARER;
    ArenaBlock *block = arena_enlarge_block(arena, NULL, shares ? ARENA_SHARED_SIZE : size);
    if (block && shares) {
        arena->room = (char *)block->words + size;
        arena->room_size = ARENA_SHARED_SIZE - size;
    }
    return block ? block->words : NULL;
}

void *arena_grow(Arena *arena, void *bytes, size_t size, size_t new_size) {
    if (size < ARENA_SHARED_SIZE) { /* it may lie in a shared block */
        void *grown = arena_alloc(arena, new_size, 1);
        return grown && size ? memcpy(grown, bytes, size) : grown;
    }
    ArenaBlock *block = arena_enlarge_block(arena, (ArenaBlock *)bytes - 1, new_size - size);
    return block ? block->words : NULL;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
    void *copy = arena_alloc(arena, size + 1, 1);
    if (copy && size != 0)
        memcpy(copy, bytes, size);
    return copy;
}

bool arena_adopt(Arena *arena, void *block) {
    ArenaBlock *owner = arena_enlarge_block(arena, NULL, 0);
    if (owner)
        owner->adopted = block;
    return owner;
}

void arena_close(Arena *arena) {
    while (arena && arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        if (arena->budget)
            arena->budget->used -= block->size;
        free(block->adopted);
        free(block);
    }
    free(arena);
}
