/* Gives the terms of an input one at a time. */
#include "frontend/read.h"
#include "frontend/report.h"

#include <stdlib.h>

struct TermStream {
    Terms terms;
    size_t given;
};

Status stream_open_file(const char *path, const ReadOptions *options, TermStream **stream) {
    *stream = calloc(1, sizeof **stream);
    return *stream ? read_file(path, options, &(*stream)->terms) : report_no_memory();
}

Status stream_open_text(const char *label, const char *text, size_t size,
                        const ReadOptions *options, TermStream **stream) {
    *stream = calloc(1, sizeof **stream);
    return *stream ? read_text(label, text, size, options, &(*stream)->terms) : report_no_memory();
}

void stream_before_error(TermStream *stream, void (*call)(void *context), void *context) {
    (void)stream, (void)call, (void)context;
}

int stream_descriptor(const TermStream *stream) {
    (void)stream;
    return -1;
}

Status stream_next(TermStream *stream, StreamTerm *term) {
    *term = (StreamTerm){STREAM_END, .line = stream->given + 1};
    if (stream->given < stream->terms.count)
        *term = (StreamTerm){STREAM_TERM, stream->terms.tables[stream->given++], term->line};
    return STATUS_OK;
}

void stream_close(TermStream *stream) {
    if (stream)
        terms_free(&stream->terms);
    free(stream);
}

Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms) {
    (void)bits;
    return read_file(path, options, terms);
}

size_t read_trim_input(uint8_t *bytes, size_t size) {
    (void)bytes;
    return size;
}
