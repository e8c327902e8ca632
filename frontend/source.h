/* The text of one input in memory, and the lines and columns of places in it. */
#ifndef LAMC_FRONTEND_SOURCE_H
#define LAMC_FRONTEND_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most bytes of one input. An offset into it fits in 32 bits, also after decoding. */
#define SOURCE_MAX_SIZE ((size_t)1 << 30)

/* Lines and columns count from 1. */
typedef struct {
    size_t offset, line_start;
    uint64_t line, column;
} SourcePlace;

typedef struct {
    const char *label; /* the caller's; names the input in messages */
    const char *path;  /* the caller's; NULL unless the input is a named file */
    const char *text;
    size_t size;
    char *owned; /* the block that source_free frees, or NULL if the text is borrowed */
    bool quiet;  /* messages about places in the text are dropped */

    /* A stream has only parts of its input in memory. Each mark then says at which line and column
     * of the input the text from the mark's offset on stood. */
    const SourcePlace *marks;
    size_t mark_count;
    bool partial; /* more of the input may follow the text */
} Source;

void source_free(Source *source);

/* Finds the line and the column of an offset, in time proportional to the offset. */
SourcePlace source_place(const Source *source, size_t offset);

/* Moves a place forward, in time proportional to the distance. It must not pass a mark. */
void source_advance(const Source *source, SourcePlace *place, size_t offset);

/* Whether any of the words occurs in the text, at or after an offset. The list ends with NULL. */
bool source_holds(const Source *source, size_t from, const char *const *words);

#endif
