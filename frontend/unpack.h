/* Finds the code tables of packed terms (packed_terms.h) again. The small runtime needs only this
 * half. */
#ifndef LAMC_FRONTEND_UNPACK_H
#define LAMC_FRONTEND_UNPACK_H

#include "base/arena.h"
#include "frontend/code.h"

/* A term's header. PACKED_NAMES is twice the number of its names, plus 1 if they start a list. */
enum { PACKED_SIZE, PACKED_LINE_LOW, PACKED_LINE_HIGH, PACKED_NAMES, PACKED_HEADER };

typedef struct {
    const CodeTable *tables; /* NULL if memory ran out */
    const uint64_t *lines;
} UnpackedTerms;

/* Returns the tables of `count` terms. They live in the arena, and refer to the words and the
 * names. */
UnpackedTerms unpack_terms(const uint32_t *words, const char *names, size_t names_size,
                           size_t count, Arena *arena);

#endif
