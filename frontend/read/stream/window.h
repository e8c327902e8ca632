/* The part of an input that a stream has in memory, as a source that ends between two tokens. */
#ifndef LAMC_FRONTEND_READ_STREAM_WINDOW_H
#define LAMC_FRONTEND_READ_STREAM_WINDOW_H

#include "frontend/read/decode/input_file.h"

/* It points into itself, so it cannot be moved once it has started. */
typedef struct {
    InputFile file;
    size_t probe; /* as for source_decode */
    Source source;
    uint64_t base;           /* how much text has been dropped */
    SourcePlace mark, place; /* of its start, and of the latest offset asked for */
} TextWindow;

/* Makes it empty, at the start of its file. */
void window_start(TextWindow *window);

/* Drops the text before an offset, so that offsets count from there. */
void window_slide(TextWindow *window, size_t offset);

/* Adds what can be read now, and says whether that changed the source. It tries to double it, so
 * that parsing a long item again after each call takes linear time in all. */
Status window_grow(TextWindow *window, bool *grown);

/* Cheap for offsets that come in order. */
SourcePlace window_place(TextWindow *window, size_t offset);

#endif
