/* The terms of a stream, in every syntax but BLC. */
#ifndef LAMC_FRONTEND_READ_STREAM_ITEM_STREAM_H
#define LAMC_FRONTEND_READ_STREAM_ITEM_STREAM_H

#include "frontend/read/stream/stream_state.h"

/* Sets the next term or the end, or else sets needs_input. */
Status item_stream_next(TermStream *stream, StreamTerm *term);

/* Frees the reader and the expander. */
void item_stream_free(TermStream *stream);

#endif
