/* Reads the terms of an input one at a time, in memory that does not grow with their number.
 *
 * The terms mean what they mean to read_file. On a pipe, later text can show that a term which
 * was already returned meant something else, and that is an error. Unlike read_file, a stream
 * accepts an input with no terms, and never takes what follows a second BLC term for input.
 * Statuses and messages are those of read.h.
 */
#ifndef LAMC_FRONTEND_STREAM_H
#define LAMC_FRONTEND_STREAM_H

#include "frontend/read_types.h"

/* The path and the label must outlive the stream. The text is copied. */
Status stream_open_file(const char *path, const ReadOptions *options, TermStream **stream);
Status stream_open_text(const char *label, const char *text, size_t size,
                        const ReadOptions *options, TermStream **stream);

/* Sets a function that stream_next calls just before it reports an error, so that the output of the
 * earlier terms can come first. The function must not use the stream. */
void stream_before_error(TermStream *stream, void (*call)(void *context), void *context);

/* Returns STREAM_WAITING rather than wait long for input. After a failure the stream can only be
 * closed. */
Status stream_next(TermStream *stream, StreamTerm *term);
int stream_descriptor(const TermStream *stream);

/* If the options ask for them: the definitions that have been seen so far (definitions.h). The
 * table lives until the next call of stream_next, and the number changes whenever the table does.
 */
CodeTable stream_definitions(const TermStream *stream, uint64_t *version);

/* As stream_next, but a term is kept for the next call. The definitions that it sees are then
 * known. */
Status stream_peek(TermStream *stream, StreamState *state);

/* The stream may be NULL. */
void stream_close(TermStream *stream);

#endif
