/* A BLC program on a pipe, which must start before its input has ended. */
#include "frontend/read/blc.h"
#include "frontend/read/text/feed.h"

/* Input that comes on the heels of a term in characters is waited for, in at most so many pieces:
 * if it ends there, it means just what it would in a file. */
enum { IO_PIECES = 20 };

/* What is still to be dropped from standard input. */
static enum { TRIM_NOTHING, TRIM_LINE_END, TRIM_LINE_FEED, TRIM_LAYOUT } io_trim;

size_t read_trim_input(uint8_t *bytes, size_t size) {
    size_t at = 0, kept = 0;
    for (; at < size && io_trim != TRIM_NOTHING; at++) {
        uint8_t byte = bytes[at];
        bool layout = byte == ' ' || (byte >= '\t' && byte <= '\r');
        bool drops = io_trim == TRIM_LAYOUT
                         ? layout
                         : byte == '\n' || (byte == '\r' && io_trim == TRIM_LINE_END);
        if (!drops)
            bytes[kept++] = byte;
        if (io_trim != TRIM_LAYOUT)
            io_trim = drops && byte == '\r' ? TRIM_LINE_FEED : TRIM_NOTHING;
        else if (!layout && byte != '0' && byte != '1')
            io_trim = TRIM_NOTHING;
    }
    if (kept < at)
        memmove(bytes + kept, bytes + at, size - at);
    return kept + size - at;
}

/* What has come so far says whether the input is bits or text. If nothing has, --io does. */
static void io_trim_rest(Terms *terms, bool bits) {
    Source rest = {.text = (const char *)terms->rest, .size = terms->rest_size};
    BlcReader reader = {.source = &rest};
    BlcSign sign = blc_bit(&reader);
    for (; sign == BLC_ZERO || sign == BLC_ONE; sign = blc_bit(&reader))
        bits = true;
    io_trim = bits && sign == BLC_END ? TRIM_LAYOUT : TRIM_LINE_END;
    terms->rest_size = read_trim_input((uint8_t *)terms->rest, terms->rest_size);
}

static Status io_read_term(Feed *feed, Source *source) {
    BlcReader reader = {.source = source, .packed = feed->packed};
    Status status = STATUS_OK;
    BlcSign sign = BLC_END;
    for (size_t owed = 1; sign == BLC_END && status == STATUS_OK && !feed->ended;) {
        status = feed_wait(feed);
        source->text = feed->bytes.items;
        source->size = feed->bytes.count;
        sign = blc_skip_terms(&reader, &owed);
    }
    /* It may be in another encoding, which only the whole can be read in. */
    if (status == STATUS_OK && sign == BLC_STRAY)
        return feed_read(feed, SIZE_MAX, FEED_FOR_EVER);
    return status == STATUS_OK && !feed->packed ? feed_linger(feed, SIZE_MAX, IO_PIECES) : status;
}

Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms) {
    bool packed = options->syntax == SYNTAX_BLC8;
    Feed feed;
    if (strcmp(path, "-") != 0 || (!packed && options->syntax != SYNTAX_BLC) ||
        feed_open(path, packed, &feed) != STATUS_OK || feed.start >= 0)
        return read_file(path, options, terms);
    *terms = (Terms){0};
    Source source = {.label = feed.label};
    Status status = io_read_term(&feed, &source);
    source.text = feed.bytes.items;
    source.size = feed.bytes.count;
    source.partial = !feed.ended;
    if (status == STATUS_OK)
        status = blc_read(&source, packed, options->open, terms);
    if (status == STATUS_OK && source.partial && !packed)
        io_trim_rest(terms, bits);
    source_free(&source);
    feed_close(&feed);
    return status;
}
