/* Memory for machine code. No page is ever writable and executable at once. */
#ifndef LAMC_BASE_OS_EXECUTABLE_H
#define LAMC_BASE_OS_EXECUTABLE_H

#include "base/array.h"

#include <stdint.h>

enum { CODE_ALIGNMENT = 64 }; /* a line of the cache */

typedef struct {
    uint8_t *start;
    size_t size, used;
} CodeChunk;

/* All zeros is empty. */
typedef struct {
    ARRAY(CodeChunk) chunks;
    bool lost; /* code that was added could not be made executable again */
} Executable;

/* Gives the copy, aligned, or NULL if memory has run out or the system forbids it. None of the
 * code may be running. */
uint8_t *executable_add(Executable *executable, const uint8_t *code, size_t size);
void executable_free(Executable *executable);

#endif
