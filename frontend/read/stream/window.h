/* The part of an input that a stream has in memory: a sliding window over its decoded text. The
 * window is a partial Source that never ends within a name or a symbol. */
#ifndef LAMC_FRONTEND_READ_STREAM_WINDOW_H
#define LAMC_FRONTEND_READ_STREAM_WINDOW_H

#include "frontend/read/decode/input_file.h"

/* A window points into itself, so it must not be moved after window_start. */
typedef struct {
    InputFile file;
    size_t probe; /* as for source_file_decode */
    Source source;
    uint64_t base;           /* how many bytes of text have been dropped before it */
    SourcePlace mark, place; /* of the window's start, and of the latest offset asked for */
} TextWindow;

/* Empties the window. Its file must be at the start. */
void window_start(TextWindow *window);

/* Drops the text before an offset, so that offsets count from there. */
void window_slide(TextWindow *window, size_t offset);

/* Adds what can be read now, and says whether that changed the source. It tries to double the
 * size, so that parsing a long item again after each call takes linear time in all. */
Status window_grow(TextWindow *window, bool *grown);

/* Finds the line and column of an offset. That is cheap if the offsets come in order. */
SourcePlace window_place(TextWindow *window, size_t offset);

#endif
