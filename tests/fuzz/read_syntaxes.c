/* Fuzzes the syntax that the first byte picks. A stream must agree with the whole reading. */
#include "frontend/read.h"
#include "frontend/stream.h"
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* As in readback_fuzz, imports and large numerals are left out. */
static bool is_quick(const uint8_t *data, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size && digits <= 4; i++)
        digits = data[i] >= '0' && data[i] <= '9' ? digits + 1 : 0;
    return digits <= 4 && !memmem(data, size, "import", strlen("import")) &&
           !memmem(data, size, "require", strlen("require"));
}

static void compare_stream(const char *text, size_t size, const ReadOptions *options) {
    Terms whole;
    Status expected = read_text("fuzz", text, size, options, &whole);
    TermStream *stream;
    Status status = stream_open_text("fuzz", text, size, options, &stream);
    size_t given = 0;
    for (StreamTerm term; status == STATUS_OK; given++) {
        status = stream_next(stream, &term);
        if (status != STATUS_OK || term.state == STREAM_END)
            break;
        if (expected == STATUS_OK &&
            (given == whole.count || term.table.size != whole.tables[given].size ||
             term.line != whole.lines[given]))
            abort();
    }
    if (expected == STATUS_OK ? status != STATUS_OK || given != whole.count
                              : status == STATUS_OK && given > 0)
        abort();
    stream_close(stream);
    terms_free(&whole);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Syntax syntaxes[] = {SYNTAX_LAM, SYNTAX_DEBRUIJN, SYNTAX_DEBRUIJN0, SYNTAX_LETTERS,
                                      SYNTAX_SEXP};
    if (size == 0 || !is_quick(data, size))
        return 0;
    ReadOptions options = {syntaxes[data[0] / 4 % 5], .open = data[0] & 1};
    readback_fuzz(data, size, options.syntax, options.syntax == SYNTAX_SEXP);
    compare_stream((const char *)data + 1, size - 1, &options);
    return 0;
}
