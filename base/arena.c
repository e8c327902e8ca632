/* Arenas: a list of blocks, the newest of which is handed out from front to back. */
#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ARENA_BLOCK_WORDS = 2048 };

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    void *adopted;
    uint64_t words[];
} ArenaBlock;

struct Arena {
    ArenaBlock *blocks;
    uint64_t *room;
    size_t room_words;
};

Arena *arena_open(void) {
    return calloc(1, sizeof(Arena));
}

static uint64_t *arena_add_block(Arena *arena, size_t words) {
    ArenaBlock *block = calloc(1, sizeof(ArenaBlock) + words * sizeof(uint64_t));
    if (!block)
        return NULL;
    block->next = arena->blocks;
    arena->blocks = block;
    return block->words;
}

void *arena_alloc(Arena *arena, size_t count, size_t item_size) {
    if (item_size != 0 && count > SIZE_MAX / 2 / item_size)
        return NULL;
    size_t size = count * item_size;
    size_t words = size == 0 ? 1 : (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    if (words > ARENA_BLOCK_WORDS / 8)
        return arena_add_block(arena, words);
    if (words > arena->room_words) {
        uint64_t *room = arena_add_block(arena, ARENA_BLOCK_WORDS);
        if (!room)
            return NULL;
        arena->room = room;
        arena->room_words = ARENA_BLOCK_WORDS;
    }
    void *result = arena->room;
    arena->room += words;
    arena->room_words -= words;
    return result;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
    void *copy = arena_alloc(arena, size + 1, 1);
    if (copy && size != 0)
        memcpy(copy, bytes, size);
    return copy;
}

bool arena_adopt(Arena *arena, void *block) {
    if (!arena_add_block(arena, 0))
        return false;
    arena->blocks->adopted = block;
    return true;
}

void arena_close(Arena *arena) {
    if (!arena)
        return;
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block->adopted);
        free(block);
    }
    free(arena);
}
