/* Reads a BLC program from a pipe that also brings its input. The program has to start before
 * the pipe ends, so the input cannot be trimmed all at once as blc/blc_file.c does it. */
#include "frontend/read.h"

#include "frontend/read/blc/blc_file.h"
#include "frontend/read/decode/input_file.h"

/* Up to this many chunks that follow an unpacked term without a pause are read with it. If the
 * pipe ends among them, it means exactly what a file would. */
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

/* The input that has come so far shows whether it is bits or text. If none has, `bits` decides. */
static void io_trim_rest(Terms *terms, bool bits) {
    Source rest = {.text = (const char *)terms->rest, .size = terms->rest_size};
    BlcReader reader = {.source = &rest};
    BlcResult result = blc_bit(&reader);
    for (; result == BLC_ZERO || result == BLC_ONE; result = blc_bit(&reader))
        bits = true;
    io_trim = bits && result == BLC_END ? TRIM_LAYOUT : TRIM_LINE_END;
    terms->rest_size = read_trim_input((uint8_t *)terms->rest, terms->rest_size);
}

static Status io_read_term(InputFile *file) {
    BlcReader reader = {.packed = file->packed};
    Status status = STATUS_OK;
    BlcResult result = BLC_END;
    for (size_t remaining = 1; result == BLC_END && status == STATUS_OK && !file->ended;) {
        status = input_file_read(file, file->bytes.count + 1, FILES_NO_TIMEOUT);
        Source so_far = {.text = file->bytes.items, .size = file->bytes.count};
        reader.source = &so_far;
        result = blc_skip_terms(&reader, &remaining);
    }
    /* The text may be UTF-16 or UTF-32, which is decoded only as a whole. */
    if (status == STATUS_OK && result == BLC_STRAY)
        return input_file_read(file, SIZE_MAX, FILES_NO_TIMEOUT);
    return status == STATUS_OK && !file->packed ? input_file_read_burst(file, SIZE_MAX, IO_CHUNKS)
                                                : status;
}

Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms) {
    bool packed = options->syntax == SYNTAX_BLC8;
    InputFile file;
    if (strcmp(path, "-") != 0 || (!packed && options->syntax != SYNTAX_BLC) ||
        input_file_open(path, packed, &file) != STATUS_OK || file.handle.regular)
        return read_file(path, options, terms);
    *terms = (Terms){0};
    Status status = io_read_term(&file);
    Source source = {file.label, NULL, file.bytes.items, file.bytes.count, .partial = !file.ended};

    if (status == STATUS_OK)
        status = blc_file_read(&source, packed, options->open, terms);
    if (status == STATUS_OK && source.partial && !packed)
        io_trim_rest(terms, bits);
    source_free(&source);
    input_file_close(&file);
    return status;
}
