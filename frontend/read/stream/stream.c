/* Gives the terms of an input one at a time, and reads more of it when the next needs that. */
#include "frontend/read/stream/stream.h"

#include "frontend/diagnostic.h"

/* Takes over the feed. */
static Status stream_open(Feed feed, const ReadOptions *options, TermStream **opened) {
    TermStream *stream = *opened = calloc(1, sizeof *stream);
    if (!stream) {
        feed_close(&feed);
        return report_no_memory();
    }
    stream->scout.syntax = reader_syntax(options, feed.path);
    stream->scout.options = *options;
    bool packed = stream->scout.syntax == SYNTAX_BLC8;
    bool bits = packed || stream->scout.syntax == SYNTAX_BLC;
    if (bits)
        stream->scout.pass = SCOUT_DONE;
    stream->window.feed = feed;
    stream->window.feed.packed = packed;
    stream->window.probe = bits ? FEED_PROBE_BITS : FEED_PROBE;
    window_start(&stream->window);
    stream->bits = (BlcReader){.source = &stream->window.source, .open = options->open};
    stream->hungry = true;
    return STATUS_OK;
}

Status stream_open_file(const char *path, const ReadOptions *options, TermStream **stream) {
    *stream = NULL;
    Feed feed;
    Status status = feed_open(path, false, &feed);
    return status == STATUS_OK ? stream_open(feed, options, stream) : status;
}

Status stream_open_text(const char *label, const char *text, size_t size,
                        const ReadOptions *options, TermStream **stream) {
    *stream = NULL;
    Feed feed = {.label = label, .descriptor = -1, .start = -1, .ended = true};
    if (size > SOURCE_MAX_SIZE)
        return feed_diagnostic_too_large(label);
    if (!ARRAY_RESERVE(feed.bytes, size + 1))
        return report_no_memory();
    memcpy(feed.bytes.items, text, feed.bytes.count = size);
    return stream_open(feed, options, stream);
}

void stream_before_error(TermStream *stream, void (*call)(void *context), void *context) {
    stream->before_error = call;
    stream->context = context;
}

int stream_descriptor(const TermStream *stream) {
    return stream->window.feed.descriptor;
}

/* Packed bits hold one term. */
static Status stream_next_packed(TermStream *stream, StreamTerm *term) {
    Feed *feed = &stream->window.feed;
    Status status = feed_read(feed, SIZE_MAX, 0);
    if (status != STATUS_OK || !feed->ended)
        return status;
    stream->ended = true;
    term->state = STREAM_END;
    if (feed->bytes.count == 0)
        return STATUS_OK;
    Source source = {.label = feed->label, .text = feed->bytes.items, .size = feed->bytes.count};
    status = blc_read(&source, true, stream->scout.options.open, &stream->whole);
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
    BlcSign sign = blc_term(bits, &term->table);
    size_t next = bits->at;
    bool newline = sign == BLC_FINE && blc_skip_spaces(source, &next);
    stream->hungry = source->partial &&
                     (sign == BLC_END || (sign == BLC_FINE && !newline && next == source->size));
    if (stream->hungry)
        return STATUS_OK;
    if (start == source->size) {
        term->state = STREAM_END;
        return STATUS_OK;
    }
    if (sign == BLC_END)
        return diagnostic_error(source, start, "the bits end before this term does");
    if (sign != BLC_FINE)
        return blc_report(bits, sign);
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

/* The stream stays hungry if nothing has come. */
static Status stream_feed(TermStream *stream) {
    Window *window = &stream->window;
    bool scouting = stream->scout.pass != SCOUT_DONE;
    if (scouting && window->feed.start >= 0)
        return scout_file(&stream->scout, window);
    /* Until a term has been given, the scout may yet have to start again. */
    if (stream->given > 0 || !scouting) {
        window_slide(window, stream->at);
        stream->at = 0;
    }
    size_t old_size = window->source.size;
    bool grown = false;
    Status status = window_grow(window, &grown);
    stream->hungry = !grown;
    stream->parsing = false;
    return status == STATUS_OK && grown && scouting ? scout_window(&stream->scout, window, old_size)
                                                    : status;
}

static Status stream_step(TermStream *stream, StreamTerm *term) {
    if (stream->scout.syntax == SYNTAX_BLC8)
        return stream_next_packed(stream, term);
    for (;;) {
        Status status = stream->hungry ? stream_feed(stream) : STATUS_OK;
        if (status != STATUS_OK || stream->hungry)
            return status;
        status = stream->scout.syntax == SYNTAX_BLC ? stream_next_bits(stream, term)
                                                    : items_next(stream, term);
        if (status != STATUS_OK || !stream->hungry)
            return status;
    }
}

Status stream_next(TermStream *stream, StreamTerm *term) {
    term->state = stream->ended ? STREAM_END : STREAM_WAITING;
    if (stream->ended)
        return STATUS_OK;
    report_before_error(stream->before_error, stream->context);
    Status status = stream_step(stream, term);
    report_before_error(NULL, NULL);
    stream->given += term->state == STREAM_TERM;
    return status;
}

void stream_close(TermStream *stream) {
    if (!stream)
        return;
    items_free(stream);
    parser_free(&stream->parser);
    settled_free(&stream->settled);
    terms_free(&stream->whole);
    blc_free(&stream->bits);
    scout_free(&stream->scout);
    feed_close(&stream->window.feed);
    free(stream);
}
