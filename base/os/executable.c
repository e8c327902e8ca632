/* Packs code into chunks, whose last page is made writable for a moment to add more. */
#include "base/os/executable.h"

#include "base/os/pages.h"

#include <unistd.h>

enum { CHUNK_BYTES = 1 << 18 };

static size_t code_page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static CodeChunk *chunk_with_room(Executable *executable, size_t size) {
    if (executable->chunks.count &&
        ARRAY_LAST(executable->chunks).size - ARRAY_LAST(executable->chunks).used >= size)
        return &ARRAY_LAST(executable->chunks);
    /* Sanitizers look at the bytes before a function. */
    CodeChunk chunk = {.size =
                           round_up(size + CODE_ALIGNMENT, round_up(CHUNK_BYTES, code_page_size())),
                       .used = CODE_ALIGNMENT};
    chunk.start = pages_map(NULL, chunk.size);
    if (chunk.start && ARRAY_PUSH(executable->chunks, chunk))
        return &ARRAY_LAST(executable->chunks);
    if (chunk.start)
        pages_unmap(chunk.start, chunk.size);
    return NULL;
}

uint8_t *executable_add(Executable *executable, const uint8_t *code, size_t size) {
    CodeChunk *chunk = chunk_with_room(executable, round_up(size, CODE_ALIGNMENT));
    if (!chunk)
        return NULL;
    size_t page = code_page_size(), first = chunk->used / page * page;
    size_t length = round_up(chunk->used + size, page) - first;
    uint8_t *pages = chunk->start + first;
    bool holds_code = chunk->used > CODE_ALIGNMENT;
    if (holds_code && !pages_protect(pages, length, false))
        return NULL;
    uint8_t *copy = memcpy(chunk->start + chunk->used, code, size);
    if (!pages_protect(pages, length, true)) {
        executable->lost = holds_code;
        return NULL;
    }
    chunk->used += round_up(size, CODE_ALIGNMENT);
    return copy;
}

void executable_free(Executable *executable) {
    for (size_t i = 0; i < executable->chunks.count; i++)
        pages_unmap(executable->chunks.items[i].start, executable->chunks.items[i].size);
    ARRAY_FREE(executable->chunks);
}
