/* Returns the terms of an input one at a time, and reads more text when the next term needs it. */
#include "frontend/stream.h"

#include "frontend/read/blc/blc_file.h"
#include "frontend/read/pipeline/pipeline.h"
#include "frontend/read/stream/item_stream.h"

/* The stream takes over the file, also after a failure. */
static Status stream_open(InputFile file, const ReadOptions *options, TermStream **opened) {
    TermStream *stream = *opened = calloc(1, sizeof *stream);
    if (!stream) {
        input_file_close(&file);
        return report_no_memory();
    }
    stream->prescan.syntax = pipeline_syntax(options, file.path);
    stream->prescan.options = *options;
    bool packed = stream->prescan.syntax == SYNTAX_BLC8;
    bool bits = packed || stream->prescan.syntax == SYNTAX_BLC;
    if (bits)
        stream->prescan.pass = PRESCAN_DONE;
    stream->window.file = file;
    stream->window.file.packed = packed;
    stream->window.probe = bits ? SOURCE_PROBE_BLC : SOURCE_PROBE;
    window_start(&stream->window);
    stream->bits = (BlcReader){.source = &stream->window.source, .open = options->open};
    stream->needs_input = true;
    return STATUS_OK;
}

Status stream_open_file(const char *path, const ReadOptions *options, TermStream **stream) {
    *stream = NULL;
    InputFile file;
    Status status = input_file_open(path, false, &file);
    return status == STATUS_OK ? stream_open(file, options, stream) : status;
}

Status stream_open_text(const char *label, const char *text, size_t size,
                        const ReadOptions *options, TermStream **stream) {
    *stream = NULL;
    InputFile file = {.label = label, .handle.descriptor = -1, .ended = true};
    if (size > SOURCE_MAX_SIZE)
        return input_file_too_large(label);
    if (!text_buffer_append(&file.bytes, text, size))
        return report_no_memory();
    return stream_open(file, options, stream);
}

void stream_before_error(TermStream *stream, void (*call)(void *context), void *context) {
    stream->before_error = call;
    stream->context = context;
}

int stream_descriptor(const TermStream *stream) {
    return stream->window.file.handle.descriptor;
}

/* Packed bits hold one term. */
static Status stream_next_packed(TermStream *stream, StreamTerm *term) {
    InputFile *file = &stream->window.file;
    Status status = input_file_read(file, SIZE_MAX, 0);
    if (status != STATUS_OK || !file->ended)
        return status;
    stream->ended = true;
    term->state = STREAM_END;
    if (file->bytes.count == 0)
        return STATUS_OK;
    Source source = {.label = file->label, .text = file->bytes.items, .size = file->bytes.count};
    status = blc_file_read(&source, true, stream->prescan.options.open, &stream->whole);
    if (status != STATUS_OK)
        return status;
    diagnostic_unused_rest(stream->whole.rest_size);
    *term = (StreamTerm){STREAM_TERM, stream->whole.tables[0], 1};
    return STATUS_OK;
}

/* A term must end its line. What follows the first on its line is input, as in a whole file. */
static Status stream_next_bits(TermStream *stream, StreamTerm *term) {
    const Source *source = &stream->window.source;
    BlcReader *bits = &stream->bits;
    size_t start = stream->at;
    blc_skip_spaces(source, &start);
    bits->at = start;
    BlcResult result = blc_term(bits, &term->table);
    size_t next = bits->at;
    bool newline = result == BLC_OK && blc_skip_spaces(source, &next);
    stream->needs_input =
        source->partial &&
        (result == BLC_END || (result == BLC_OK && !newline && next == source->size));
    if (stream->needs_input)
        return STATUS_OK;
    if (start == source->size) {
        term->state = STREAM_END;
        return STATUS_OK;
    }
    if (result == BLC_END)
        return diagnostic_error(source, start, "the bits end before this term does");
    if (result != BLC_OK)
        return blc_report(bits, result);
    if (!newline && next < source->size) {
        if (stream->given > 0)
            return diagnostic_error(source, start, "this term does not end where a line does");
        diagnostic_warning(source, next, "ignoring all from here on: it is input, and not a term");
        stream->ended = true;
    }
    stream->at = bits->at;
    term->state = STREAM_TERM;
    term->line = window_place(&stream->window, start).line;
    return STATUS_OK;
}

/* Reads more text. needs_input stays set if none has come, or if the prescan of a file has had
 * it. */
static Status stream_refill(TermStream *stream) {
    TextWindow *window = &stream->window;
    bool prescanning = stream->prescan.pass != PRESCAN_DONE;
    if (prescanning && window->file.handle.regular)
        return prescan_file(&stream->prescan, window);
    /* Until a term has been given, the prescan may yet have to start again. */
    if (stream->given > 0 || !prescanning) {
        window_slide(window, stream->at);
        stream->at = 0;
    }
    size_t old_size = window->source.size;
    bool grown = false;
    Status status = window_grow(window, &grown);
    stream->needs_input = !grown;
    stream->parsing = false;
    return status == STATUS_OK && grown && prescanning
               ? prescan_window(&stream->prescan, window, old_size)
               : status;
}

static Status stream_step(TermStream *stream, StreamTerm *term) {
    if (stream->prescan.syntax == SYNTAX_BLC8)
        return stream_next_packed(stream, term);
    for (;;) {
        Status status = stream->needs_input ? stream_refill(stream) : STATUS_OK;
        if (status != STATUS_OK || stream->needs_input)
            return status;
        status = stream->prescan.syntax == SYNTAX_BLC ? stream_next_bits(stream, term)
                                                      : item_stream_next(stream, term);
        if (status != STATUS_OK || !stream->needs_input)
            return status;
    }
}

Status stream_next(TermStream *stream, StreamTerm *term) {
    if (stream->holds_peeked) {
        stream->holds_peeked = false;
        *term = stream->peeked;
        return STATUS_OK;
    }
    term->state = stream->ended ? STREAM_END : STREAM_WAITING;
    if (stream->ended)
        return STATUS_OK;
    report_before_error(stream->before_error, stream->context);
    Status status = stream_step(stream, term);
    report_before_error(NULL, NULL);
    stream->given += term->state == STREAM_TERM;
    return status;
}

CodeTable stream_definitions(const TermStream *stream, uint64_t *version) {
    *version = stream->definitions_text;
    return stream->definitions.count ? stream->definitions.tables[0] : (CodeTable){0};
}

Status stream_peek(TermStream *stream, StreamState *state) {
    Status status = stream_next(stream, &stream->peeked);
    *state = stream->peeked.state;
    stream->holds_peeked = status == STATUS_OK && *state == STREAM_TERM;
    return status;
}

void stream_close(TermStream *stream) {
    if (!stream)
        return;
    item_stream_free(stream);
    parser_free(&stream->parser);
    resolved_names_free(&stream->resolved);
    terms_free(&stream->whole);
    terms_free(&stream->definitions);
    blc_free(&stream->bits);
    prescan_free(&stream->prescan);
    input_file_close(&stream->window.file);
    free(stream);
}
