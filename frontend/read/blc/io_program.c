/* A BLC program on a pipe, which must start before its input has ended. */
#include "frontend/read/blc/blc.h"
#include "frontend/read/decode/input_file.h"

/* Input that comes on the heels of a term in characters is waited for, in at most so many chunks:
 * if it ends there, it means just what it would in a file. */
enum { IO_CHUNKS = 20 };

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
    BlcResult result = blc_bit(&reader);
    for (; result == BLC_ZERO || result == BLC_ONE; result = blc_bit(&reader))
        bits = true;
    io_trim = bits && result == BLC_END ? TRIM_LAYOUT : TRIM_LINE_END;
    terms->rest_size = read_trim_input((uint8_t *)terms->rest, terms->rest_size);
}

static Status io_read_term(InputFile *file, Source *source) {
    BlcReader reader = {.source = source, .packed = file->packed};
    Status status = STATUS_OK;
    BlcResult result = BLC_END;
    for (size_t remaining = 1; result == BLC_END && status == STATUS_OK && !file->ended;) {
        status = input_file_wait(file);
        source->text = file->bytes.items;
        source->size = file->bytes.count;
        result = blc_skip_terms(&reader, &remaining);
    }
    /* It may be in another encoding, which only the whole can be read in. */
    if (status == STATUS_OK && result == BLC_STRAY)
        return input_file_read(file, SIZE_MAX, INPUT_FILE_NO_TIMEOUT);
    return status == STATUS_OK && !file->packed ? input_file_read_burst(file, SIZE_MAX, IO_CHUNKS)
                                                : status;
}

Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms) {
    bool packed = options->syntax == SYNTAX_BLC8;
    InputFile file;
    if (strcmp(path, "-") != 0 || (!packed && options->syntax != SYNTAX_BLC) ||
        input_file_open(path, packed, &file) != STATUS_OK || file.start >= 0)
        return read_file(path, options, terms);
    *terms = (Terms){0};
    Source source = {.label = file.label};
    Status status = io_read_term(&file, &source);
    source.text = file.bytes.items;
    source.size = file.bytes.count;
    source.partial = !file.ended;
    if (status == STATUS_OK)
        status = blc_file_read(&source, packed, options->open, terms);
    if (status == STATUS_OK && source.partial && !packed)
        io_trim_rest(terms, bits);
    source_free(&source);
    input_file_close(&file);
    return status;
}
