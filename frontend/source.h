/* The contents of one input, and their decoding into UTF-8. Failures are reported here. */
#ifndef LAMC_FRONTEND_SOURCE_H
#define LAMC_FRONTEND_SOURCE_H

#include "base/status.h"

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
    char *owned; /* what source_free frees */
    bool quiet;  /* nothing is reported about places in it */
    /* For a text that is only a part of its input: whether more may follow it, and where each of
     * its stretches was. */
    bool partial;
    const SourcePlace *marks;
    size_t mark_count;
} Source;

/* Reads a file, or standard input for "-". Unless it is packed, a file that starts with zero
 * bytes is refused without reading on. There is nothing to free after a failure. */
Status source_load(const char *path, bool packed, Source *source);

/* Drops a byte-order mark, and converts UTF-16 and UTF-32. Where there is no mark, zeros among
 * the first probe bytes give these away. Any other bytes stay as they are. */
Status source_decode(Source *source, size_t probe);

void source_free(Source *source);

/* The place of an offset takes time in proportion to it. A place moves on, within one stretch, in
 * proportion to the distance. */
SourcePlace source_place(const Source *source, size_t offset);
void source_advance(const Source *source, SourcePlace *place, size_t offset);

/* Whether a word is anywhere from an offset on. */
bool source_holds(const Source *source, size_t from, const char *word);

#endif
